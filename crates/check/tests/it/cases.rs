//! The fixtures, and the example of each rule.

use toxfmt_check::{FileKind, Options, check, fix, rules};

use crate::fixtures::cases;

#[test]
fn each_case_gets_its_findings_and_no_others() {
    let mut failures = Vec::new();
    for case in cases() {
        let findings = check(&case.text, case.kind, &Options::default()).unwrap();
        let line = |offset: usize| case.text[..offset].matches('\n').count() + 1;
        let mut found: Vec<_> =
            findings.iter().map(|finding| (line(finding.span.start), finding.rule.to_owned())).collect();
        found.sort();
        if found != case.expected {
            failures.push(format!("{}\n{}expected {:?}\n   found {found:?}", case.file_name, case.text, case.expected));
        }
        let fixed = fix(&case.text, case.kind, &Options::default()).unwrap().text;
        if case.fixed.is_some_and(|expected| expected != fixed) {
            failures.push(format!("{}was fixed to\n{fixed}", case.text));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn each_example_has_its_own_mistake_and_its_remedy_has_none() {
    for rule in rules() {
        let mut options = Options::default();
        assert_eq!(check(rule.remedy, FileKind::ToxToml, &options).unwrap(), [], "{}", rule.name);

        options.hidden_by = (rule.name == "hidden-file").then(|| "tox.ini".to_owned());
        let findings = check(rule.mistake, FileKind::ToxToml, &options).unwrap();
        assert_eq!(findings.iter().map(|finding| finding.rule).collect::<Vec<_>>(), [rule.name]);
        let fixed = fix(rule.mistake, FileKind::ToxToml, &options).unwrap().text;
        assert_eq!(fixed, if rule.has_fix { rule.remedy } else { rule.mistake }, "{}", rule.name);
    }
}

#[test]
fn long_chains_and_large_products_are_survived() {
    let chain: String =
        (0..5_000).map(|n| format!("v{n} = {{ replace = 'ref', of = ['vars', 'v{}'] }}\n", (n + 1) % 5_000)).collect();
    let text = format!("env.a.deps = {{ replace = 'ref', of = ['vars', 'v0'] }}\n[vars]\n{chain}");
    let findings = check(&text, FileKind::ToxToml, &Options::default()).unwrap();
    assert_eq!(findings.iter().map(|finding| finding.rule).collect::<Vec<_>>(), ["circular-reference"]);

    let text = "env_list = [{ prefix = 'a', start = 0, stop = 9223372036854775807 }]\nenv.b.depends = ['c']";
    assert_eq!(check(text, FileKind::ToxToml, &Options::default()).unwrap(), []);
}
