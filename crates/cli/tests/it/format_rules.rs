//! A snapshot of each format rule, and the examples in the formatter's pages.

use std::fs;

use toml_edit::DocumentMut;

use crate::support::{Project, fixture, repository};

/// Each folder in tests/fixtures/format holds one file to format, and maybe a toxfmt.toml.
#[test]
fn each_fixture_matches_its_snapshot_and_is_stable() {
    let mut folders: Vec<_> = fs::read_dir(fixture("format")).unwrap().map(|folder| folder.unwrap().path()).collect();
    folders.sort();
    assert!(!folders.is_empty());
    for folder in folders {
        let project = Project::copy_of(&folder);
        let file = project.files().into_keys().find(|name| name != "toxfmt.toml").unwrap();
        let run = project.toxfmt(&["format", "--stdout", &file]).assert_success();
        let name = folder.file_name().unwrap().to_str().unwrap();
        insta::assert_snapshot!(name, format!("{}--- messages\n{}", run.stdout.replace('\r', "␍"), run.stderr));

        project.write(&file, &run.stdout);
        project.toxfmt(&["format", "--check", &file]).assert_success();
    }
}

/// A `toml` block that starts with `# Before` is formatted into what follows its `# After`.
#[test]
fn the_examples_in_the_docs_are_true() {
    for (page, style) in [("docs/formatting.md", "default"), ("docs/tox-toml-fmt.md", "tox-toml-fmt")] {
        let text = fs::read_to_string(repository(page)).unwrap();
        let blocks: Vec<_> =
            text.split("```toml\n# Before").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
        assert!(!blocks.is_empty(), "{page}");
        for block in blocks {
            let (flags, example) = block.split_once('\n').unwrap();
            let (before, after) = example.split_once("\n# After\n").unwrap();
            let mut args = vec!["format", "--style", style, "-"];
            args.extend(flags.trim_start_matches(", with").split_whitespace());
            assert_eq!(Project::new().toxfmt_with_input(&args, before.as_bytes()).stdout, after, "{page}");
        }
    }
}

/// Users run `format --check` in CI, so a new release must accept what an earlier one wrote.
#[test]
fn what_a_release_formatted_stays_unchanged() {
    let list: DocumentMut = fs::read_to_string(fixture("formatted-by-releases.toml")).unwrap().parse().unwrap();
    let files = list["file"].as_array_of_tables().unwrap();
    assert!(!files.is_empty());
    for file in files {
        let field = |key| file.get(key).and_then(|value| value.as_str()).unwrap_or_default();
        let (name, text) = (field("name"), field("text"));
        let project = Project::with_files(&[(name, text)]);
        if file.contains_key("settings") {
            project.write("toxfmt.toml", field("settings"));
        }
        assert_eq!(project.toxfmt(&["format", "--stdout", name]).assert_success().stdout, text);
    }
}
