//! `toxfmt format`: its modes, the files that it takes, and what it prints.

use serde_json::{Value, json};

use crate::support::{Project, TOXFMT, repository};

pub(crate) const MESSY: &str = "envlist=['a']\n";
pub(crate) const TIDY: &str = "env_list = [\"a\"]\n";

/// The files that `--check` lists.
fn would_reformat(project: &Project, args: &[&str]) -> Vec<String> {
    let run = project.toxfmt(&[&["format", "--check"], args].concat());
    assert_eq!(run.code, i32::from(!run.stdout.is_empty()), "{run}");
    run.stdout.lines().map(|line| line.strip_prefix("would reformat ").unwrap().to_owned()).collect()
}

#[test]
fn rewrites_the_tox_toml_of_the_current_folder() {
    let project = Project::with_files(&[("tox.toml", MESSY)]);
    let run = project.toxfmt(&["fmt"]).assert_success();
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("", "reformatted tox.toml\n1 file reformatted\n"));
    assert_eq!(project.read("tox.toml"), TIDY);
    assert_eq!(project.toxfmt(&["format", "--check"]).assert_success().stderr, "1 file already formatted\n");
}

#[test]
fn check_diff_and_stdout_write_nothing() {
    let project = Project::with_files(&[("tox.toml", MESSY)]);
    let stdout = |args: &[&str], code| project.toxfmt(&[&["format"], args].concat()).assert_code(code).stdout;
    assert_eq!(stdout(&["--check"], 1), "would reformat tox.toml\n");
    assert_eq!(stdout(&["--diff"], 1), format!("--- tox.toml\n+++ tox.toml\n@@ -1 +1 @@\n-{MESSY}+{TIDY}"));
    assert_eq!(stdout(&["--diff", "-n"], 1), "would reformat tox.toml\n");
    assert_eq!(stdout(&["-s", "tox.toml"], 0), TIDY);
    assert_eq!(stdout(&["--stdout", "--check"], 2), "");
    assert_eq!(project.read("tox.toml"), MESSY);
}

#[test]
fn standard_input_is_a_tox_toml_unless_it_is_named() {
    let project = Project::with_files(&[("wide/toxfmt.toml", "indent = 4\n")]);
    let run = |args: &[&str], input| project.toxfmt_with_input(&[&["format"], args].concat(), input);
    assert_eq!(run(&["-"], MESSY).assert_success().stdout, TIDY);
    assert_eq!(run(&["-", "--check"], MESSY).assert_code(1).stdout, "would reformat <stdin>\n");
    assert_eq!(run(&["-", "--stdin-filename", "pyproject.toml"], MESSY).assert_success().stdout, MESSY);
    assert_eq!(run(&["--stdin-filename", "wide/a.toml"], "a=[1,]").assert_success().stdout, "a = [\n    1,\n]\n");
    assert_eq!(run(&["-"], "a = [").assert_code(4).stdout, "");
    run(&["wide", "--stdin-filename", "tox.toml"], MESSY).assert_code(2);
}

#[test]
fn a_folder_gives_tox_files_that_git_does_not_ignore() {
    let project = Project::with_files(&[
        (".gitignore", "build/\n"),
        (".config/tox.toml", MESSY),
        (".tox/py/tox.toml", MESSY),
        ("Cargo.toml", "a=1\n"),
        ("a/pyproject.toml", "[tool.tox]\nenvlist=['a']\n"),
        ("b/pyproject.toml", "[project]\nname='b'\n"),
        ("build/tox.toml", MESSY),
        ("c/TOX.TOML", MESSY),
        ("env/lib/site-packages/x/tox.toml", MESSY),
    ]);
    assert_eq!(would_reformat(&project, &[]), [".config/tox.toml", "a/pyproject.toml", "c/TOX.TOML"]);
    assert_eq!(would_reformat(&project, &["c", "Cargo.toml", "build/tox.toml", "./c/TOX.TOML"]).len(), 3);
}

#[test]
fn a_gitignore_above_the_repository_does_not_count() {
    let project = Project::with_files(&[(".gitignore", "*\n"), ("repo/.git/HEAD", ""), ("repo/tox.toml", MESSY)]);
    assert_eq!(would_reformat(&project, &["repo"]), ["repo/tox.toml"]);
}

#[test]
fn include_adds_files_and_exclude_removes_them() {
    let project = Project::with_files(&[
        ("toxfmt.toml", "include = [\"conf/**\", \"Pipfile\"]\nexclude = [\"vendor\"]\n"),
        ("conf/a.toml", "a=1\n"),
        ("conf/README.md", "Not TOML.\n"),
        ("other.toml", "a=1\n"),
        ("sub/Pipfile", "a=1\n"),
        ("tox.toml", MESSY),
        ("vendor/a/tox.toml", MESSY),
        ("vendor/b/tox.toml", MESSY),
        ("vendor/b/toxfmt.toml", "not even valid\n"),
    ]);
    assert_eq!(would_reformat(&project, &[]), ["conf/a.toml", "sub/Pipfile", "tox.toml"]);
    assert_eq!(would_reformat(&project, &["--include", "o*.toml"]), ["other.toml", "tox.toml"]);
    assert_eq!(would_reformat(&project, &["vendor/a/tox.toml"]), ["vendor/a/tox.toml"]);
    assert_eq!(would_reformat(&project, &["vendor/a/tox.toml", "--force-exclude"]), [""; 0]);

    let args = ["format", "--force-exclude", "--stdin-filename", "vendor/tox.toml"];
    assert_eq!(project.toxfmt_with_input(&args, MESSY).assert_success().stdout, MESSY);
}

#[test]
fn many_files_are_reported_in_order() {
    let project = Project::new();
    let names: Vec<_> = (100..160).map(|number| format!("p{number}/tox.toml")).collect();
    // Earlier files take longer.
    for (index, name) in names.iter().enumerate() {
        project.write(name, "# a comment\n".repeat(10 * (names.len() - index)) + MESSY);
    }
    assert_eq!(would_reformat(&project, &[]), names);
}

#[test]
fn a_bad_file_does_not_stop_the_rest() {
    let project = Project::with_files(&[("a/tox.toml", "deps = [\"a\" \"b\"]\n"), ("b/tox.toml", MESSY)]);
    // Each system has its own words for a missing file.
    let missing = std::fs::read(project.path("missing.toml")).unwrap_err().to_string();
    let output = project.toxfmt(&["format", "missing.toml", "."]).to_string();
    insta::assert_snapshot!(output.replace(missing.split(" (os error").next().unwrap(), "No such file or directory"));
    assert_eq!(project.read("b/tox.toml"), TIDY);
}

#[test]
fn tolerating_errors_formats_around_the_broken_part() {
    let project =
        Project::with_files(&[("pyproject.toml", "[tool.toxfmt]\nindent = 1\n\n[tool.tox]\na=[1,]\nb = = 2\n")]);
    project.toxfmt(&["format"]).assert_code(4);
    project.toxfmt(&["format", "--tolerate-parsing-errors", "--skip-idempotence"]).assert_success();
    assert_eq!(project.read("pyproject.toml"), "[tool.toxfmt]\nindent = 1\n\n[tool.tox]\na = [\n 1,\n]\nb = = 2\n");
}

#[test]
fn ini_is_sent_to_migrate() {
    let project = Project::with_files(&[("tox.ini", "[tox]\nskipsdist = true\n")]);
    assert!(project.toxfmt(&["format"]).assert_success().stderr.contains("`toxfmt migrate`"));
    assert!(project.toxfmt(&["format", "tox.ini"]).assert_code(4).stderr.contains("`toxfmt migrate`"));
}

#[test]
fn json_gives_results_and_messages_apart() {
    let project = Project::with_files(&[("a/tox.toml", MESSY), ("b/tox.toml", TIDY), ("c/tox.toml", "\"é\" = \0\n")]);
    let run = project.toxfmt(&["format", "--diff", "--output-format", "json"]).assert_code(4);
    let diff = format!("--- a/tox.toml\n+++ a/tox.toml\n@@ -1 +1 @@\n-{MESSY}+{TIDY}");
    let files = json!([
        { "file": "a/tox.toml", "status": "changed", "diff": diff },
        { "file": "b/tox.toml", "status": "unchanged" },
        { "file": "c/tox.toml", "status": "failed" },
    ]);
    assert_eq!(serde_json::from_str::<Value>(&run.stdout).unwrap(), json!({ "files": files }));
    let message = json!({
        "level": "error",
        "code": "invalid",
        "message": "the file has a NUL byte: it is damaged, or is not text",
        "remedy": "remove the byte, or restore the file",
        "file": "c/tox.toml",
        "start": { "line": 1, "column": 7 },
        "end": { "line": 1, "column": 8 },
    });
    assert_eq!(serde_json::from_str::<Value>(&run.stderr).unwrap(), message);
}

#[test]
fn verbosity_explains_files_settings_and_rules() {
    let settings = "exclude = [\"old\"]\n\n[[rule]]\nkeys = [\"labels\"]\nformatting.indent = 4\n";
    let project = Project::with_files(&[
        ("toxfmt.toml", settings),
        ("tox.toml", TIDY),
        ("old/tox.toml", ""),
        ("pyproject.toml", ""),
    ]);
    insta::assert_snapshot!(project.toxfmt(&["format", "-vv", "--line-width", "80"]));
    assert_eq!(project.toxfmt(&["format", "-v"]).stderr.lines().count(), 4);
    assert_eq!(project.toxfmt(&["format", "-q", "old/tox.toml"]).assert_success().stderr, "");
}

#[test]
fn colour_follows_the_flag_then_the_environment() {
    let project = Project::with_files(&[("tox.toml", MESSY)]);
    let is_coloured = |flag: &str, variables: &[&str]| {
        let mut command = project.command(TOXFMT);
        command
            .args(["format", "--diff", ".", "missing", "--color", flag])
            .envs(variables.iter().map(|name| (name, "1")));
        let run = project.run(&mut command);
        assert_eq!(run.stdout.contains('\x1b'), run.stderr.contains('\x1b'));
        run.stdout.contains('\x1b')
    };
    assert!(!is_coloured("auto", &[]));
    assert!(is_coloured("auto", &["CLICOLOR_FORCE"]));
    assert!(!is_coloured("auto", &["CLICOLOR_FORCE", "NO_COLOR"]));
    assert!(is_coloured("always", &["NO_COLOR"]));
    assert!(!is_coloured("never", &["CLICOLOR_FORCE"]));
}

#[test]
fn the_manual_shows_a_real_message() {
    let project = Project::with_files(&[("toxfmt.toml", "indnt = 4\n"), ("tox.toml", TIDY)]);
    let message = project.toxfmt(&["format", "--output-format", "json"]).assert_code(2).stderr;
    let manual = std::fs::read_to_string(repository("docs/command-line.md")).unwrap();
    assert!(manual.lines().any(|line| line == message.trim_end()), "{message}");
}

#[test]
fn takes_the_names_that_pre_commit_passes() {
    let project = Project::with_files(&[
        ("-d/tox.toml", "envlist=['a']\n"),
        ("template/pyproject.toml", "[project]\n{% if tests %}\n"),
        ("broken/pyproject.toml", "[tool.tox\n"),
    ]);
    project.toxfmt(&["format", "--force-exclude", "-d/tox.toml", "template/pyproject.toml"]).assert_success();
    assert_eq!(project.read("-d/tox.toml"), "env_list = [\"a\"]\n");
    project.toxfmt(&["format", "--force-exclude", "broken/pyproject.toml"]).assert_code(4);
}

#[test]
fn an_ignore_directive_silences_one_warning() {
    let text = "[env.a]\ncomands = []  # toxfmt: ignore[near-miss]\ndpes = []\nskip_install = 'yes'\n";
    let stderr = Project::new().toxfmt_with_input(&["format", "-"], text).assert_success().stderr;
    assert!(!stderr.contains("`comands`") && stderr.contains("`dpes`") && stderr.contains("[wrong-type]"), "{stderr}");
}

#[test]
fn an_open_range_moves_no_table_of_a_formatted_file() {
    let text = "env_list = [{ prefix = \"py3\", start = 12 }]\n\n[env.lint]\n\n[env.py313]\n\n[env.py312]\n";
    assert_eq!(Project::new().toxfmt_with_input(&["format", "-"], text).assert_success().stdout, text);
}
