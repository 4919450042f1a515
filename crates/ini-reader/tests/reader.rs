//! The reader against Python's own, and what it keeps beyond that: comments and positions.

#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used, reason = "a test fails by panicking")]

#[path = "../../../tests/oracles/oracle.rs"]
mod oracle;

use proptest::prelude::*;
use serde_json::{Map, Value, json};
use toxfmt_ini_reader::{Comment, ErrorKind, Ini, Section, parse};

/// Lines that are mostly INI, with the white space, delimiters and line ends that readers disagree about.
fn ini_text() -> impl Strategy<Value = String> {
    let line = prop_oneof![
        3 => r"\[(DEFAULT|[a-c :\]é]{0,3})\]( #x| y)?",
        9 => r"[a-gA-GİÉ]{1,2}[ \t]?[=:][ \t\u{a0}]?[a-z=:#;% \[\]]{0,6}",
        6 => r"[ \t\u{a0}\x0c\x1f]{1,3}[a-z=:#;\[\]\u{2028}\x0b ]{0,6}",
        3 => r"[ \t]{0,2}([#;][a-z= ]{0,4})?",
        1 => r"[a-b=:\[\] ]{0,3}",
    ];
    let ended = (line, prop_oneof![8 => Just("\n"), 1 => Just("\r\n"), 1 => Just("\r")]);
    (prop::bool::weighted(0.9), prop::collection::vec(ended, 0..10)).prop_map(|(has_header, lines)| {
        let start = if has_header { "[tox]\nfirst = 1\n" } else { "" };
        lines.into_iter().fold(start.to_owned(), |text, (line, end)| text + &line + end)
    })
}

fn as_python_has_it(ini: &Ini<'_>) -> Value {
    let section = |section: &Section<'_>| {
        let entries = ini.defaults().chain(&section.entries);
        json!([section.name, entries.map(|entry| (entry.key.to_string(), entry.value().into())).collect::<Map<_, _>>()])
    };
    ini.sections.iter().filter(|section| !section.is_default()).map(section).collect()
}

#[test]
fn reads_and_rejects_what_python_does() {
    let texts = oracle::sample(&ini_text(), 5_000);
    let answers = oracle::ask_python("read_ini", &texts);
    for (text, answer) in texts.iter().zip(&answers) {
        assert_eq!(&parse(text).map_or(Value::Null, |ini| as_python_has_it(&ini)), answer, "{text:?}");
    }
    let rejected = answers.iter().filter(|answer| answer.is_null()).count();
    assert!((500..4_000).contains(&rejected), "the sample is one-sided: {rejected} rejected");
}

#[test]
fn agrees_with_a_second_reader_on_an_ordinary_file() {
    let text = "[tox]\nEnvList = a, b\n\n# note\n[testenv]\ndeps =\n    one\n    two >= 2\ncommands: run --x=1\n";
    let mut other = configparser::ini::Ini::new();
    other.set_multiline(true);
    let theirs = other.read(text.to_owned()).unwrap();
    let ours = parse(text).unwrap();
    assert_eq!(ours.sections.len(), theirs.len());
    for section in &ours.sections {
        assert_eq!(section.entries.len(), theirs[section.name].len());
        for entry in &section.entries {
            // That crate joins lines with the platform's line end.
            let theirs = theirs[section.name][entry.key.as_ref()].as_ref().map(|value| value.replace("\r\n", "\n"));
            assert_eq!(theirs.as_deref().map(str::trim), Some(entry.value().trim()));
        }
    }
}

#[test]
fn each_comment_has_one_owner() {
    let text = "\
# opening

# leads a
[a] ; after the header
# leads key
key = 1
    # leads the line
    2
    # ends the value
# ends a

; leads b
[b]
# ends b
";
    let ini = parse(text).unwrap();
    let ([a, b], entry) = (&ini.sections[..], &ini.sections[0].entries[0]) else { panic!("two sections") };
    let texts =
        |comments: &[Comment<'_>]| comments.iter().map(|comment| &text[comment.span.clone()]).collect::<String>();
    let owners = [
        &ini.opening,
        &a.leading,
        a.after_header.as_slice(),
        &entry.leading,
        &entry.lines[1].leading,
        &entry.trailing,
        &a.trailing,
        &b.leading,
        &b.trailing,
    ];
    let expected = "# opening|# leads a|; after the header|# leads key|# leads the line|# ends the value|# ends a|; leads b|# ends b";
    assert_eq!(owners.map(texts).join("|"), expected);
    assert_eq!(&text[b.span.clone()], "; leads b\n[b]\n# ends b\n");
}

#[test]
fn an_error_has_its_kind_and_place() {
    for (text, kind, place) in [
        ("key = 1\n", ErrorKind::MissingSectionHeader, "key = 1"),
        ("[é]\nstray\n", ErrorKind::MissingDelimiter, "stray"),
        ("[a]\n= 1\n", ErrorKind::EmptyKey, "= 1"),
        ("[a]\n[a] again\n", ErrorKind::DuplicateSection { name: "a".into(), first: 0..3 }, "[a]"),
        ("[a]\nkey = 1\nKEY = 2\n", ErrorKind::DuplicateKey { key: "key".into(), first: 4..7 }, "KEY"),
    ] {
        let error = parse(text).unwrap_err();
        assert_eq!((error.kind, &text[error.span]), (kind, place));
    }
}
