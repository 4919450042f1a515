//! What must hold for any document and any settings, with toml_edit as a second reader.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use toml_edit::{DocumentMut, Item, Value};
use toxfmt_format::{ErrorKind, FileKind, Settings, format, lint, syntax_tree};

use crate::generate::Generator;

const COMMAND_WORDS: [&str; 8] = [
    "'-k'",
    "'value'",
    "'--option=with-its-value'",
    "'a/path/of/some/length'",
    "'a string with spaces that is longer than some of the lines that are meant to hold it'",
    "{ replace = 'posargs', extend = true }",
    "{ replace = 'env', name = 'NAME' }",
    "{ replace = 'posargs', default = ['one-default-word', 'another-default-word'], extend = true }",
];

/// `PROPTEST_CASES` asks for a longer run.
pub(crate) fn config() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

fn tape() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(any::<u8>(), 0..1200)
}

/// A document's data as text, the same however its tables are written and ordered.
fn data(text: &str) -> String {
    fn show(value: &Value) -> String {
        match value {
            Value::String(text) => format!("{:?}", text.value()),
            Value::Array(items) => format!("[{}]", items.iter().map(show).collect::<Vec<_>>().join(",")),
            Value::InlineTable(table) => {
                let mut entries: Vec<_> = table.iter().map(|(key, value)| format!("{key:?}={}", show(value))).collect();
                entries.sort();
                format!("{{{}}}", entries.join(","))
            }
            scalar => scalar.clone().decorated("", "").to_string(),
        }
    }
    let document: DocumentMut = text.replace("\r\n", "\n").parse().unwrap_or_else(|error| panic!("{error}\n{text}"));
    show(&Item::Table(document.into_table()).into_value().unwrap())
}

/// Formats a text, and checks that its `comments` are kept and that it is stable.
fn format_twice(text: &str, comments: usize, kind: FileKind, mut settings: Settings) -> String {
    settings.skip_idempotence = true;
    let run =
        |text: &str| format(text, kind, &settings).unwrap_or_else(|error| panic!("{error}\n{text}\n{settings:?}")).text;
    let once = run(text);
    for number in 0..comments {
        assert_eq!(once.matches(&format!("<{number}>")).count(), 1, "comment {number} of\n{text}\nin\n{once}");
    }
    let twice = run(&once);
    assert!(twice == once, "unstable:\n{text}\n--- once\n{once}\n--- twice\n{twice}\n{settings:?}");
    once
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn layout_and_order_keep_data_and_comments(tape in tape()) {
        let mut generator = Generator::new(&tape);
        let settings = generator.settings();
        let text = generator.document(&[]);
        for kind in [FileKind::ToxToml, FileKind::Other] {
            prop_assert_eq!(data(&format_twice(&text, generator.comments, kind, settings.clone())), data(&text));
        }
    }

    #[test]
    fn every_rule_keeps_comments_and_is_stable(tape in tape()) {
        let mut generator = Generator::new(&tape);
        generator.edited_keys = true;
        let settings = generator.settings();
        let text = generator.document(&[]);
        for kind in [FileKind::ToxToml, FileKind::Other] {
            prop_assert!(format_twice(&text, generator.comments, kind, settings.clone()).parse::<DocumentMut>().is_ok());
        }
        for warning in lint(&text, FileKind::ToxToml).unwrap() {
            prop_assert!(text.get(warning.span).is_some());
        }
    }

    #[test]
    fn pyproject_keeps_every_byte_outside_tool_tox(tape in tape()) {
        let mut generator = Generator::new(&tape);
        generator.edited_keys = true;
        let settings = generator.settings();
        let before = "\u{feff}[project]\r\nname   =  'x' \n";
        let after = "[tool.other]\nlist=[ 2,1 ]\n\n\n# last";
        let text = [before, &generator.document(&["tool", "tox"]), after].concat();
        let formatted = format_twice(&text, generator.comments, FileKind::Pyproject, settings);
        prop_assert!(formatted.starts_with(before) && formatted.ends_with(after), "{formatted}");
    }

    #[test]
    fn damaged_text_is_judged_as_toml_edit_judges_it_and_can_be_tolerated(
        tape in tape(),
        damage in prop::collection::vec((any::<prop::sample::Index>(), "[\\[\\]{}\"'=.,#\\\\\n\ra]{0,2}", 0..3_usize), 1..4),
    ) {
        let mut generator = Generator::new(&tape);
        generator.edited_keys = true;
        let mut settings = generator.settings();
        let kind = [FileKind::ToxToml, FileKind::Pyproject, FileKind::Other][generator.below(3)];
        let prefix: &[&str] = if kind == FileKind::Pyproject { &["tool", "tox"] } else { &[] };
        let mut chars: Vec<char> = generator.document(prefix).chars().collect();
        for (place, inserted, removed) in damage {
            let start = place.index(chars.len() + 1);
            chars.splice(start..chars.len().min(start + removed), inserted.chars());
        }
        let text = String::from_iter(chars);
        let verdict = format(&text, kind, &settings).map(|_| ()).map_err(|error| error.kind);
        prop_assert_eq!(verdict, text.parse::<DocumentMut>().map(|_| ()).map_err(|_| ErrorKind::Invalid), "{}", text);
        settings.tolerate_parsing_errors = true;
        let tolerated = format(&text, kind, &settings).unwrap_or_else(|error| panic!("{error}\n{text}\n{settings:?}"));
        prop_assert_eq!(tolerated.warnings.iter().any(|warning| warning.code == "invalid-toml"), verdict.is_err());
    }

    #[test]
    fn a_packed_command_fits_and_keeps_each_option_beside_its_value(
        words in prop::collection::vec((prop::sample::select(&COMMAND_WORDS[..]), 0..8_usize), 1..30),
        column_width in 64..100_usize,
    ) {
        let gap = |kind: usize| ["\n", " # why\n", "\n\n# what\n"].get(kind).copied().unwrap_or(" ");
        let line: String = words.iter().map(|&(word, kind)| format!("{word},{}", gap(kind))).collect();
        let text = format!("[env.a]\ncommands = [[\n'run', 'it', {line}]]\n");
        let mut settings = Settings::default();
        settings.column_width = column_width;
        let formatted = format_twice(&text, 0, FileKind::ToxToml, settings);
        prop_assert_eq!(data(&formatted), data(&text));
        prop_assert_eq!(formatted.matches("\"-k\", \"value\"").count(), text.matches("'-k', 'value'").count());
        let widest = formatted.lines().filter_map(|line| line.split("  #").next()).map(|code| code.trim_end().len()).max();
        prop_assert!(widest <= Some(column_width), "{formatted}");
    }

    #[test]
    fn changing_one_value_changes_only_its_lines(tape in tape(), which: prop::sample::Index, words in 0..60_usize) {
        let mut generator = Generator::new(&tape);
        let settings = generator.settings();
        let run = |text: &str| format(text, FileKind::ToxToml, &settings).unwrap().text;
        let text = run(&generator.document(&[]).replace("\r\n", "\n"));
        let tree = syntax_tree(&text).unwrap();
        let in_tables = tree.children.iter().flat_map(|table| &table.children);
        let entries: Vec<_> = tree.children.iter().chain(in_tables).filter(|node| node.kind == "entry").collect();
        if !entries.is_empty() {
            let value = which.get(&entries).children.iter().find(|node| !node.kind.ends_with("comment")).unwrap();
            let (before, after) = (&text[..value.span.start], &text[value.span.end..]);
            let changed = run(&format!("{before}[{}]{after}", vec!["'word'"; words].join(",")));
            prop_assert!(changed.starts_with(before) && changed.ends_with(after), "{text}\n---\n{changed}");
        }
    }
}
