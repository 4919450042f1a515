//! What is not edited is told, with the edit that toxfmt would suggest.

use super::{TOX, migrate, reviews};
use crate::support::Project;

const SETTINGS: &str = "[tool.anything]\npins = \"tox.ini\"\nmore = \"tox.ini\"\n";

#[test]
fn a_suggestion_is_shown_and_can_be_taken() {
    let project = Project::with_files(&[("tox.ini", TOX), ("a.toml", SETTINGS)]);
    let run = project.toxfmt(&["migrate", "--dry-run"]).assert_success();
    assert!(run.stderr.contains("= suggestion: pins = \"tox.toml\"\n"), "{run}");

    let document = migrate(&project, &["--answer", "suggestion:a.toml:2=apply"]);
    assert_eq!(project.read("a.toml"), SETTINGS.replacen("tox.ini", "tox.toml", 1));
    assert_eq!(reviews(&document), ["mention a.toml:3"]);
    let notes = document["migrations"][0]["notes"].as_array().unwrap();
    let suggestion = notes.iter().find_map(|note| note.get("suggestion")).unwrap();
    assert_eq!(
        *suggestion,
        serde_json::json!({"line": 3, "before": "more = \"tox.ini\"", "after": "more = \"tox.toml\""})
    );
}

#[test]
fn each_general_mention_has_its_place() {
    let project = Project::with_files(&[("tox.ini", TOX), ("CHANGES.md", "tox.ini\n\nAdd tox.ini\n")]);
    let run = project.toxfmt(&["migrate", "--dry-run", "--strict"]).assert_success();
    assert!(run.stderr.contains(": CHANGES.md:1, 3\n"), "{run}");
    assert_eq!(migrate(&project, &[])["migrations"][0]["left_alone"][1]["start"]["column"], 5);
}

#[test]
fn a_file_that_is_too_large_is_named_if_it_has_the_name() {
    let filler = "# a\n".repeat(300_000);
    let project =
        Project::with_files(&[("tox.ini", TOX), ("a.sh", &format!("{filler}tox -c tox.ini\n")), ("b.sh", &filler)]);
    assert_eq!(reviews(&migrate(&project, &[])), ["not-searched a.sh:null"]);
}

#[test]
fn a_section_that_moves_names_the_new_files() {
    let source = format!("{TOX}\n[check-manifest]\nignore =\n    tox.ini\n");
    let project = Project::with_files(&[("tox.ini", &source), ("setup.cfg", "[metadata]\n")]);
    migrate(&project, &["--answer", "foreign-section=setup.cfg"]);
    assert!(project.read("setup.cfg").ends_with("ignore =\n    tox.toml\n"), "{}", project.read("setup.cfg"));
}

#[test]
fn the_first_command_of_the_readme_reports_only_on_its_example() {
    // In two parts, since code that names the way to a project may well mean its file.
    let example = ["examples/web", "shop"].concat();
    let (project, root) = (Project::new(), std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."));
    let mut command = project.command(crate::support::TOXFMT);
    let run =
        project.run(command.current_dir(root).args(["migrate", "--dry-run", "--output-format", "json", &example]));
    let document: serde_json::Value = serde_json::from_str(&run.assert_success().stdout).unwrap();
    let (reviews, migration) = (reviews(&document), &document["migrations"][0]);
    assert!(!reviews.is_empty() && reviews.iter().all(|review| review.contains(&example)), "{reviews:?}");
    assert_eq!(migration["mentions"], serde_json::json!([]));
}
