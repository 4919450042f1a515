//! What must hold for any input.

#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used, reason = "a test fails by panicking")]

#[path = "../../../tests/oracles/oracle.rs"]
mod oracle;

use proptest::prelude::*;
use serde_json::Value;
use toml_edit::{Array, DocumentMut};
use toxfmt_convert::{Error, ErrorKind, Folder, Options, Source, Target, plan};
use toxfmt_format::{FileKind, Settings, TableFormat, format};

fn migrate(ini: &str, target: Target, settings: &Settings) -> Result<String, Error> {
    let mut options = Options::default();
    options.target = Some(target);
    plan(Source { name: "tox.ini", text: ini }, &Folder::default(), &options, settings).map(|plan| plan.toml)
}

#[test]
fn commands_are_split_as_shlex_splits_them() {
    let lines = oracle::sample(&r#"run [ab \t'"\\é$;=-]{0,12} end"#, 3_000);
    let answers = oracle::ask_python("split_words", &lines);
    let accepted: Vec<_> = lines.iter().zip(answers).filter(|(_, words)| !words.is_null()).collect();
    assert!(accepted.len() > 1_000);
    for (line, expected) in accepted {
        let toml = migrate(&format!("[testenv]\ncommands = {line}\n"), Target::ToxToml, &Settings::default()).unwrap();
        let document: DocumentMut = toml.parse().unwrap();
        let words = document["env_run_base"]["commands"][0].as_array().unwrap();
        assert_eq!(Value::from(words_off_windows(words)), expected, "{line}");
    }
}

/// Windows keeps more backslashes than shlex does, so a word with one may be a choice by platform.
fn words_off_windows(words: &Array) -> Vec<&str> {
    let words = words.iter().flat_map(|word| match word.as_inline_table() {
        Some(choice) => {
            assert_eq!(choice["condition"].as_str(), Some("factor.win32"));
            choice.get("else").map_or_else(Vec::new, |other| words_off_windows(other.as_array().unwrap()))
        }
        None => vec![word.as_str().unwrap()],
    });
    words.collect()
}

/// Sections whose values mix conditions, substitutions, references, continuations and comments.
fn configuration() -> impl Strategy<Value = String> {
    let word = prop_oneof![
        4 => r"[A-Za-z][a-z_.]{0,30}(>=[1-9])?",
        1 => r#"-r|-[a-z]{2}|A=b|B = \{env:A\}|'a b'|"é\\"|a,b|true|\\\{"#,
        2 => r"\{(envname|toxinidir|/|posargs|posargs:a b|env:A|env:C:d e|tty:a:b|\[vars\]one|\[vars\]many)\}",
    ];
    let condition = prop_oneof![2 => Just(String::new()), 1 => r"!?(a|b|py312|linux)([,-]!?(a|b|c))?: "];
    let line = (condition, prop::collection::vec(word, 1..4), r"(  # note| \\|||||)")
        .prop_map(|(condition, words, end)| format!("\n    {condition}{}{end}", words.join(" ")));
    let key = "deps|commands|setenv|passenv|extras|description|changedir|basepython|depends|usedevelop|other";
    let value = prop::collection::vec(line, 0..4).prop_map(|lines| lines.concat());
    let header = r"testenv(:(a|b|lint|v1\.2|x-\{a,b,c\}))?|pkgenv";
    prop::collection::btree_map(header, prop::collection::btree_map(key, value, 0..4), 1..4).prop_map(|sections| {
        let start = "[tox]\nenvlist = lint, py3{11,12}-{a,b}\n[vars]\none = A=1\nmany =\n  a: C=2\n  D=3\n";
        sections.into_iter().fold(start.to_owned(), |text, (header, entries)| {
            let entries: String =
                entries.iter().map(|(key, value)| format!("# about {key}\n{key} ={value}\n")).collect();
            format!("{text}\n[{header}]\n{entries}")
        })
    })
}

#[test]
fn the_result_is_a_fixed_point_of_format() {
    let cases = oracle::sample(&(configuration(), any::<[bool; 2]>(), 30..130usize), 1_000);
    let mut migrated = 0;
    for (ini, [to_pyproject, long_tables], column_width) in &cases {
        let mut settings = Settings::default();
        settings.column_width = *column_width;
        settings.table_format = if *long_tables { TableFormat::Long } else { TableFormat::Short };
        let (target, kind) =
            if *to_pyproject { (Target::Pyproject, FileKind::Pyproject) } else { (Target::ToxToml, FileKind::ToxToml) };
        match migrate(ini, target, &settings) {
            Ok(toml) => {
                assert_eq!(format(&toml, kind, &settings).unwrap().text, toml, "{ini}");
                migrated += 1;
            }
            Err(error) => assert_ne!(error.kind, ErrorKind::Bug, "{error}\n{ini}"),
        }
    }
    assert!(migrated > cases.len() * 3 / 4, "only {migrated} were migrated");
}
