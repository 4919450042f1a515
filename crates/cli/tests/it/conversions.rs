//! Each conversion: its snapshot, what real tox makes of it, and the examples in the docs.

use std::path::PathBuf;
use std::{fs, thread};

use crate::support::{Project, PythonTools, fixture, repository};

/// Each file in tests/fixtures/convert, by its stem, as the tox.ini of a project.
fn projects() -> Vec<(String, Project)> {
    let mut paths: Vec<PathBuf> = fs::read_dir(fixture("convert")).unwrap().map(|file| file.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty());
    let project = |path: &PathBuf| {
        let ini = fs::read_to_string(path).unwrap();
        let project =
            Project::with_files(&[("tox.ini", &ini), ("setup.py", ""), ("settings.env", "EARLY=2\nLATE=2\n")]);
        (path.file_stem().unwrap().to_str().unwrap().to_owned(), project)
    };
    paths.iter().map(project).collect()
}

#[test]
fn each_fixture_matches_its_snapshot_and_is_formatted() {
    for (name, project) in projects() {
        let run = project.toxfmt(&["migrate", "--stdout", "--output-format", "json"]).assert_success();
        let json: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
        let migration = &json["migrations"][0];
        let note = |note: &serde_json::Value| {
            let [level, code, message] = ["level", "code", "message"].map(|field| note[field].as_str().unwrap());
            format!("line {}: {level}[{code}]: {message}\n", note["start"]["line"])
        };
        let notes: String = migration["notes"].as_array().unwrap().iter().map(note).collect();
        insta::assert_snapshot!(name, format!("{}--- notes\n{notes}", migration["toml"].as_str().unwrap()));

        project.toxfmt(&["migrate"]).assert_success();
        project.toxfmt(&["format", "--check", "tox.toml"]).assert_success();
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn real_tox_sees_no_unmarked_difference_in_either_target() {
    let tox = PythonTools::tox().program("tox");
    let verify = |target: &str, is_wanted: fn(&str) -> bool| {
        for (name, project) in projects().iter().filter(|(_, project)| is_wanted(&project.read("tox.ini"))) {
            let run = project.toxfmt(&["migrate", "--verify", "--tox", tox.to_str().unwrap(), "--to", target]);
            assert_eq!(run.code, 0, "{name} to {target}: {run}");
        }
    };
    thread::scope(|scope| {
        // Only what names a table is spelt differently in pyproject.toml.
        scope.spawn(|| verify("pyproject", |ini| ["{[", "base =", "[testenv:{"].iter().any(|text| ini.contains(text))));
        verify("tox.toml", |_| true);
    });
}

/// An `ini` block is migrated into the `toml` block after it. A `requires` that holds only tox's floor is left out.
#[test]
fn the_examples_in_the_docs_are_true() {
    for page in ["README.md", "docs/ini-to-toml.md"] {
        let text = fs::read_to_string(repository(page)).unwrap();
        let examples: Vec<_> = text.split("```ini\n").skip(1).collect();
        assert!(!examples.is_empty(), "{page}");
        for example in examples {
            let (ini, rest) = example.split_once("```\n").unwrap();
            let shown = rest.split_once("```toml\n").unwrap().1.split_once("```\n").unwrap().0;
            let toml = Project::new().toxfmt_with_input(&["migrate", "-"], ini).assert_success().stdout;
            let (first_line, others) = toml.split_once('\n').unwrap();
            let is_left_out = first_line.starts_with("requires") && !shown.starts_with("requires");
            assert_eq!(if is_left_out { others.trim_start() } else { &toml }, shown, "{page}");
        }
    }
}

#[test]
fn a_commented_out_item_is_switched_on_by_deleting_its_hash() {
    let ini = "[tox]\nenvlist = py313-{a,b}\n[testenv]\ndeps =\n  #a: mock\n  #pytest>=8\n\
        setenv =\n  A = 1\n  #B={toxinidir}\ncommands =\n  pytest\n  #python -m 'x y' {posargs}\n";
    let settings = |toml: &str| {
        let table = toml.split_once("[env_run_base]").unwrap().1;
        let code = table.lines().map(|line| line.split("  #").next().unwrap());
        code.collect::<String>().replace(' ', "").replace(",]", "]")
    };
    let migrate = |ini: &str| Project::new().toxfmt_with_input(&["migrate", "-"], ini).assert_success().stdout;
    let switched_on = migrate(ini).replace("\n  # ", "\n").replace("\n# set_env", "\nset_env");
    assert_eq!(settings(&switched_on), settings(&migrate(&ini.replace('#', ""))));
}
