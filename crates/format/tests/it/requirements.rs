//! Respelling, with pep508_rs as the judge of meaning.

use pep508_rs::Requirement;
use proptest::prelude::*;
use toxfmt_format::{FileKind, Settings, Style, format};

fn respelt(line: &str, style: Style) -> String {
    let text = format!("requires = [{}]", toml_edit::Value::from(line));
    let formatted = format(&text, FileKind::ToxToml, &Settings::for_style(style)).unwrap().text;
    formatted.parse::<toml_edit::DocumentMut>().unwrap()["requires"][0].as_str().unwrap().to_owned()
}

const NAME: &str = r" ?[A-Za-z]{1,3}([-_.]{1,2}[A-Z0-9]){0,2} ?(\[ ?[a-zA-Z]{2}( ?, ?[a-z]_[a-z])? ?\])? ?";
const SPECIFIER: &str = r" ?(==|~=|!=|<=|>=|<|>) ?[0-9]\.[0-9](\.0)?(rc1)? ?";
const MARKER: &str = r#"( ; ?(python_version ?(<|>=) ?"3\.10"|os_name ?== ?'a b'( and 'x' in sys_platform)?))?"#;

fn requirement() -> impl Strategy<Value = String> {
    let versions = (prop::collection::vec(SPECIFIER, 0..3), any::<bool>()).prop_map(|(specifiers, in_parentheses)| {
        let joined = specifiers.join(",");
        if in_parentheses && !joined.is_empty() { format!("({joined})") } else { joined }
    });
    (NAME, prop_oneof![3 => versions, 1 => "@ ?https://example\\.org/A_b@v1\\.0"], MARKER)
        .prop_map(|(name, version, marker)| name + &version + &marker)
}

proptest! {
    #![proptest_config(crate::properties::config())]

    #[test]
    fn a_respelt_requirement_means_the_same(line in requirement()) {
        let before: Requirement = line.parse().unwrap();
        for style in [Style::Default, Style::ToxTomlFmt] {
            prop_assert_eq!(&respelt(&line, style).parse::<Requirement>().unwrap(), &before);
        }
        let digits = |line: &str| line.matches(|char: char| char.is_ascii_digit()).collect::<String>();
        let after = respelt(&line, Style::Default);
        prop_assert_eq!(digits(&after), digits(&line));
        prop_assert!(after.starts_with(before.name.as_ref()), "{after}");
    }
}

#[test]
fn what_is_not_a_plain_requirement_keeps_its_spelling() {
    for line in [
        "My_Pkg-1.0-py3-none-any.whl",
        "My_Pkg-1.0.tar.gz[Extra]",
        "Vendor/My_Pkg",
        r"Vendor\My_Pkg",
        "git+https://example.org/My_Pkg.git#egg=My_Pkg",
        "Git@example.org:My_Pkg",
        "My_Pkg @ https://${TOKEN}@example.org/x",
        "My_Pkg == {env:VERSION}",
        "My_Pkg == 1 --hash=sha256:AB",
        "My_Pkg >= 1  # why",
        "My_Pkg >= 1 \\",
        "My_Pkg\nOther_Pkg",
        "My_Pkg = 1",
        "py312: My_Pkg",
        "-e My_Pkg",
        "",
    ] {
        assert_eq!(respelt(line, Style::Default), line);
    }
}
