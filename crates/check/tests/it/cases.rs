//! The fixtures, and the example of each rule.

use toxfmt_check::{ErrorKind, FileKind, IniKind, Options, Safety, check, check_ini, find_rule, rules};

use crate::fixtures::{Case, cases};

#[test]
fn each_case_gets_its_findings_and_no_others() {
    let mut failures = Vec::new();
    for case in cases() {
        // Line ends make no difference, and a fix keeps them.
        for end in ["\n", "\r\n"] {
            let text = case.text.replace('\n', end);
            let findings = case.check(&text).unwrap_or_else(|error| panic!("{text}{error}"));
            let line = |offset: usize| text[..offset].matches('\n').count() + 1;
            let mut found: Vec<_> = findings.iter().map(|it| (line(it.span.start), it.rule.to_owned())).collect();
            found.sort();
            if found != case.expected {
                failures.push(format!("{}\n{text}expected {:?}\n   found {found:?}", case.file_name, case.expected));
                break;
            }
            for (expected, unsafe_fixes) in [(&case.fixed, false), (&case.all_fixed, true)] {
                let fixed = case.fix(&text, unsafe_fixes).unwrap().text;
                if expected.as_ref().is_some_and(|expected| expected.replace('\n', end) != fixed) {
                    failures.push(format!("{text}was fixed to (unsafe: {unsafe_fixes}, {end:?})\n{fixed}"));
                }
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn a_fix_is_no_safer_than_its_rule_says_and_keeps_every_comment() {
    for case in cases() {
        for finding in case.check(&case.text).unwrap() {
            let (Some(fix), rule) = (finding.fix, find_rule(finding.rule).unwrap()) else { continue };
            assert!(if fix.safety == Safety::Safe { rule.has_safe_fix } else { rule.has_fix }, "{}", rule.name);
        }
        let fixed = case.fix(&case.text, true).unwrap().text;
        assert_eq!(fixed.matches("# ").count(), case.text.matches("# ").count(), "{fixed}");
    }
}

#[test]
fn findings_in_ini_do_not_speak_of_toml() {
    for case in cases().iter().filter(|case| !case.file_name.ends_with(".toml")) {
        for finding in case.check(&case.text).unwrap() {
            let words = format!("{} {}", finding.message, finding.remedy);
            let of_toml = ["env_run_base", "env_pkg_base", "[env.", "table", "replace =", "= \"", "= []", "string"];
            assert!(!of_toml.iter().any(|word| words.contains(word)), "{}: {words}", finding.rule);
        }
    }
}

#[test]
fn each_example_has_its_own_mistake_and_its_remedy_has_none() {
    for rule in rules() {
        assert_eq!(Case::of_rule(rule, rule.remedy).check(rule.remedy).unwrap(), [], "{}", rule.name);

        let case = Case::of_rule(rule, rule.mistake);
        let findings = case.check(rule.mistake).unwrap();
        assert_eq!(findings.iter().map(|finding| finding.rule).collect::<Vec<_>>(), [rule.name]);
        for (unsafe_fixes, mends) in [(false, rule.has_safe_fix), (true, rule.has_fix)] {
            let fixed = case.fix(rule.mistake, unsafe_fixes).unwrap().text;
            assert_eq!(fixed, if mends { rule.remedy } else { rule.mistake }, "{}", rule.name);
        }
    }
}

#[test]
fn references_of_ini_that_double_are_refused() {
    let chain: String = (0..14).map(|n| format!("v{n} =\n{}", format!(" {{[vars]v{}}}\n", n + 1).repeat(8))).collect();
    let text = format!("[testenv]\ndeps = {{[vars]v0}}\n[vars]\n{chain}v14 = a\n");
    assert_eq!(check_ini(&text, IniKind::ToxIni, &Options::default()).unwrap_err().kind, ErrorKind::Limit);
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
