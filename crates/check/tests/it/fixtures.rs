//! Reads tests/fixtures/check. The binary's tests use this file too.

use std::fs;

use toxfmt_check::FileKind;

pub(crate) struct Case {
    pub(crate) file_name: String,
    pub(crate) kind: FileKind,
    pub(crate) text: String,
    /// Each finding's line, from 1, and rule; sorted.
    pub(crate) expected: Vec<(usize, String)>,
    pub(crate) fixed: Option<String>,
}

pub(crate) fn cases() -> Vec<Case> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures/check");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.filter(|path| path.extension().is_some_and(|extension| extension == "txt"));
    let all: String = files.map(|path| fs::read_to_string(path).unwrap()).collect();
    let cases: Vec<_> = all.split("--- ").skip(1).map(case).collect();
    assert!(!cases.is_empty());
    cases
}

fn case(block: &str) -> Case {
    let (file_name, rest) = block.split_once('\n').unwrap();
    let (marked, fixed) = rest.split_once("=== fixed\n").map_or((rest, None), |(text, fixed)| (text, Some(fixed)));
    let (mut text, mut expected) = (String::new(), Vec::new());
    for (line, number) in marked.lines().zip(1..) {
        let (code, rules) = line.split_once(" #! ").unwrap_or((line, ""));
        text.extend([code, "\n"]);
        expected.extend(rules.split_whitespace().map(|rule| (number, rule.to_owned())));
    }
    expected.sort();
    let kind = if file_name == "pyproject.toml" { FileKind::Pyproject } else { FileKind::ToxToml };
    Case { file_name: file_name.to_owned(), kind, text, expected, fixed: fixed.map(str::to_owned) }
}
