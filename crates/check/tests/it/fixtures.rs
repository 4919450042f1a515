//! Reads tests/fixtures/check. The binary's tests use this file too.

use std::fs;

use toxfmt_check::{Error, FileKind, Finding, Fixed, IniKind, Options, Rule};

pub(crate) struct Case {
    pub(crate) file_name: String,
    pub(crate) text: String,
    pub(crate) options: Options,
    /// Each finding's line, from 1, and rule; sorted.
    pub(crate) expected: Vec<(usize, String)>,
    pub(crate) fixed: Option<String>,
    /// With the unsafe fixes too.
    pub(crate) all_fixed: Option<String>,
}

impl Case {
    /// The example of a rule, with `text` for its mistake or its remedy.
    pub(crate) fn of_rule(rule: &Rule, text: &str) -> Self {
        let mut options = Options::default();
        options.extend_select.push(rule.name.to_owned());
        options.pyproject = rule.pyproject.map(str::to_owned);
        options.hidden_by = (rule.name == "hidden-file" && text == rule.mistake).then(|| "tox.ini".to_owned());
        let file_name = if rule.reads_toml { "tox.toml" } else { "tox.ini" }.to_owned();
        Self { file_name, text: text.to_owned(), options, expected: Vec::new(), fixed: None, all_fixed: None }
    }

    /// `None` for a tox.toml.
    pub(crate) fn ini_kind(&self) -> Option<IniKind> {
        match self.file_name.as_str() {
            "tox.ini" => Some(IniKind::ToxIni),
            "setup.cfg" => Some(IniKind::SetupCfg),
            "pyproject.toml" => Some(IniKind::Pyproject),
            _ => None,
        }
    }

    pub(crate) fn check(&self, text: &str) -> Result<Vec<Finding>, Error> {
        match self.ini_kind() {
            Some(kind) => toxfmt_check::check_ini(text, kind, &self.options),
            None => toxfmt_check::check(text, FileKind::ToxToml, &self.options),
        }
    }

    pub(crate) fn fix(&self, text: &str, unsafe_fixes: bool) -> Result<Fixed, Error> {
        let mut options = self.options.clone();
        options.unsafe_fixes = unsafe_fixes;
        match self.ini_kind() {
            Some(kind) => toxfmt_check::fix_ini(text, kind, &options),
            None => toxfmt_check::fix(text, FileKind::ToxToml, &options),
        }
    }
}

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures/check");

pub(crate) fn cases() -> Vec<Case> {
    let names = fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.filter(|name| name.ends_with(".txt")).flat_map(|name| cases_in(&name)).collect()
}

pub(crate) fn cases_in(file: &str) -> Vec<Case> {
    // The invisible characters of a case are spelt out, so that a reader sees them.
    let text = fs::read_to_string(format!("{FOLDER}/{file}")).unwrap();
    let text = text.replace("<ZWSP>", "\u{200b}").replace("<NBSP>", "\u{a0}").replace("<ZWJ>", "\u{200d}");
    let cases: Vec<_> = text.split("--- ").skip(1).map(case).collect();
    assert!(!cases.is_empty());
    cases
}

fn case(block: &str) -> Case {
    let (heading, rest) = block.split_once('\n').unwrap();
    let (mut words, mut parts) = (heading.split(' '), rest.split("=== "));
    let (file_name, marked) = (words.next().unwrap().to_owned(), parts.next().unwrap());
    let part =
        |name: &str| parts.clone().find_map(|part| part.strip_prefix(name)?.strip_prefix('\n')).map(str::to_owned);
    let mut options = Options::default();
    options.pyproject = part("pyproject.toml");
    for word in words {
        match word.strip_prefix("target_tox=") {
            Some(release) => options.target_tox = Some(release.parse().unwrap()),
            None => options.extend_select.push(word.to_owned()),
        }
    }
    let (mut text, mut expected) = (String::new(), Vec::new());
    for (line, number) in marked.lines().zip(1..) {
        let (code, rules) = line.split_once(" #! ").unwrap_or((line, ""));
        text.extend([code, "\n"]);
        expected.extend(rules.split_whitespace().map(|rule| (number, rule.to_owned())));
    }
    expected.sort();
    let or_same = |part: String| if part == "unchanged\n" { text.clone() } else { part };
    let (fixed, all_fixed) = (part("fixed").map(or_same), part("all fixed").map(or_same));
    Case { file_name, text, options, expected, fixed, all_fixed }
}
