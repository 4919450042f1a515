//! Files, flags, settings and the forms of output.

use serde_json::{Value, json};

use crate::support::Project;

const MISTAKES: &str = "[env.\"é\"]\r\ncommands = [[\"pytest -q\"]] # why\r\ndepends = [\"50%\"]\r\n";

fn rules(project: &Project, args: &[&str]) -> Vec<String> {
    let run = project.toxfmt(&[&["check", "--output-format", "json"], args].concat());
    let output: Value = serde_json::from_str(&run.stdout).unwrap();
    let findings = output["findings"].as_array().unwrap();
    assert_eq!(run.code, i32::from(!findings.is_empty()), "{run}");
    findings.iter().map(|finding| finding["rule"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn findings_are_results_and_a_bad_file_does_not_stop_the_rest() {
    let project = Project::with_files(&[
        ("a/tox.toml", "env_list = [\n"),
        ("b/tox.toml", MISTAKES),
        ("c/pyproject.toml", "[tool.tox]\nenv_list = [\"py313\"]\n"),
        ("template/pyproject.toml", "name = {{ name }}\n"),
    ]);
    insta::assert_snapshot!(project.toxfmt(&["check"]).assert_code(4).to_string().replace('\r', ""));
    project.toxfmt(&["check", "c/pyproject.toml", "template/pyproject.toml"]).assert_success();
    assert_eq!(project.read("b/tox.toml"), MISTAKES);
}

#[test]
fn json_and_annotations_give_the_place() {
    let project = Project::with_files(&[("a,b/tox.toml", MISTAKES)]);
    let output: Value = serde_json::from_str(&project.toxfmt(&["check", "--output-format", "json"]).stdout).unwrap();
    let edit = json!({ "start": { "line": 2, "column": 14 }, "end": { "line": 2, "column": 25 }, "text": "\"pytest\", \"-q\"" });
    let expected = json!({
        "file": "a,b/tox.toml", "line": 2, "column": 14, "end_line": 2, "end_column": 25, "rule": "fused-words",
        "message": "tox looks for a program named `pytest -q`", "remedy": "write `\"pytest\", \"-q\"`",
        "fix": { "title": "Change to `\"pytest\", \"-q\"`", "edits": [edit], "safety": "safe" },
    });
    assert_eq!((&output["findings"][0], &output["findings"][1]["fix"]), (&expected, &Value::Null));

    let annotations = project.toxfmt(&["check", "--output-format", "github"]).assert_code(1).stdout;
    let expected = "::error title=toxfmt (unknown-environment),file=a%2Cb/tox.toml,line=3,endLine=3,col=12,endColumn=17::\
        a,b/tox.toml:3:12: no environment of this file matches `50%25`, so tox waits for nothing%0Ahelp: ";
    assert!(annotations.lines().nth(1).unwrap().starts_with(expected), "{annotations}");
}

#[test]
fn fix_changes_only_the_mistake_and_diff_changes_nothing() {
    let project = Project::with_files(&[("tox.toml", MISTAKES)]);
    let fixed = MISTAKES.replace("pytest -q", "pytest\", \"-q");
    let diff = project.toxfmt(&["check", "--diff"]).assert_code(1).stdout;
    assert!(diff.contains("\n+commands = [[\"pytest\", \"-q\"]] # why\r\n"), "{diff}");
    assert_eq!(project.toxfmt_with_input(&["check", "--fix", "-"], MISTAKES).assert_code(1).stdout, fixed);
    assert_eq!(project.read("tox.toml"), MISTAKES);

    let run = project.toxfmt(&["check", "--fix"]).assert_code(1);
    assert_eq!((project.read("tox.toml"), run.stderr.as_str()), (fixed, "1 mistake fixed, 1 left\n"));
    project.write("tox.toml", MISTAKES);
    project.toxfmt(&["check", "--fix", "--select", "fused-words"]).assert_success();
}

#[test]
fn flags_and_settings_choose_the_rules() {
    let project = Project::with_files(&[("tox.toml", MISTAKES)]);
    assert_eq!(rules(&project, &["--ignore", "fused-words,too-new"]), ["unknown-environment"]);
    project.write("toxfmt.toml", "ignore = [\"fused-words\"]\n");
    assert_eq!(rules(&project, &[]), ["unknown-environment"]);
    assert_eq!(rules(&project, &["--select", "fused-words"]), ["fused-words"]);
    project.write("toxfmt.toml", "select = [\"fused-words\"]\n");
    assert_eq!(rules(&project, &[]), ["fused-words"]);

    project.toxfmt(&["check", "--select", "nothing"]).assert_code(2);
    project.write("toxfmt.toml", "\nignore = [\"fused-word\"]\n");
    assert!(project.toxfmt(&["check"]).assert_code(2).stderr.contains("toxfmt.toml:2:11"));
}

#[test]
fn only_a_file_that_tox_prefers_hides_another() {
    for (name, text, hides) in [
        ("tox.ini", "", true),
        ("setup.cfg", "[tox:tox]\n", true),
        ("setup.cfg", "[metadata]\n", false),
        ("pyproject.toml", "[tool.tox]\nlegacy_tox_ini = ''\n", true),
        ("pyproject.toml", "[tool.tox]\n[tool.toxfmt]\n", false),
    ] {
        let project = Project::with_files(&[("tox.toml", "env_list = [\"py313\"]\n"), (name, text)]);
        assert_eq!(rules(&project, &[]) == ["hidden-file"], hides, "{name}: {text}");
    }
}

#[test]
fn an_unsafe_fix_waits_for_its_flag() {
    let text = "[env.a]\ncommands = [[\"pytest -q\"], [\"My Tool\"]]\n";
    let project = Project::with_files(&[("tox.toml", text)]);
    let output: Value = serde_json::from_str(&project.toxfmt(&["check", "--output-format", "json"]).stdout).unwrap();
    assert_eq!(output["findings"][1]["fix"]["safety"], "unsafe");
    assert_eq!(project.toxfmt(&["check"]).stderr, "2 mistakes in 1 file; --fix mends 1; 1 fix needs --unsafe-fixes\n");
    assert!(project.toxfmt(&["check", "--diff", "--unsafe-fixes"]).stdout.contains(r#"["My", "Tool"]"#));

    project.toxfmt(&["check", "--fix"]).assert_code(1);
    assert_eq!(project.read("tox.toml"), text.replace(" -q", "\", \"-q"));
    project.toxfmt(&["check", "--fix", "--unsafe-fixes"]).assert_success();
}

#[test]
fn advice_is_off_until_selected() {
    let project = Project::with_files(&[("tox.toml", "env_list = [\"a\", \"a\"]\nSkipsdist = true\n")]);
    assert_eq!(rules(&project, &[]), ["near-miss"]);
    assert_eq!(rules(&project, &["--select", "ALL"]), ["duplicate-item", "near-miss"]);
    assert_eq!(rules(&project, &["--select", "ALL", "--ignore", "near-miss"]), ["duplicate-item"]);
    assert_eq!(rules(&project, &["--extend-select", "duplicate-item"]), ["duplicate-item", "near-miss"]);
    project.write("toxfmt.toml", "extend_select = [\"duplicate-item\"]\n");
    assert_eq!(rules(&project, &[]), ["duplicate-item", "near-miss"]);
    assert_eq!(rules(&project, &["--select", "near-miss"]), ["near-miss"]);
}

#[test]
fn ini_is_read_if_it_is_named_or_the_folder_has_no_toml_for_tox() {
    let legacy = "[tool.tox]\nlegacy_tox_ini = '''\n[testenv]\npassenv = A B\n'''\n";
    let project = Project::with_files(&[
        ("a/tox.ini", "[testenv]\ncomands = pytest\nextras = tests\n"),
        ("a/pyproject.toml", "[project]\noptional-dependencies.test = []\n"),
        ("a/setup.cfg", "not INI at all"),
        ("b/setup.cfg", "[tox:tox]\ndeps = pytest\n"),
        ("c/pyproject.toml", legacy),
        ("tests/fixtures/tox.ini", "broken on purpose"),
    ]);
    assert_eq!(rules(&project, &[]), ["near-miss", "unknown-extra", "wrong-table", "fused-items"]);

    project.write("tox.toml", "env_list = []\n");
    project.toxfmt(&["check"]).assert_success();
    assert_eq!(rules(&project, &["b/setup.cfg", "c/pyproject.toml"]), ["wrong-table", "fused-items"]);
    assert!(project.toxfmt(&["check", "tests/fixtures/tox.ini"]).assert_code(4).stderr.contains("section header"));

    project.toxfmt(&["check", "--fix", "c"]).assert_success();
    assert_eq!(project.read("c/pyproject.toml"), legacy.replace("A B", "A\n    B"));
    let piped = project.toxfmt_with_input(&["check", "--fix", "-"], "[testenv]\ncomands = pytest\n");
    assert_eq!(piped.assert_success().stdout, "[testenv]\ncommands = pytest\n");
}

#[test]
fn migrate_tells_each_old_mistake_once_and_still_succeeds() {
    let ini = "[testenv]\ncomands = pytest\npass_env = [\"CI\"]\nextras =\n  a,\n  b\ncommands = a\u{a0}b\n";
    let run = Project::with_files(&[("tox.ini", ini)]).toxfmt(&["migrate", "--strict", "--output-format", "json"]);
    let output: Value = serde_json::from_str(&run.assert_success().stdout).unwrap();
    let notes = output["migrations"][0]["notes"].as_array().unwrap().iter().filter(|note| note["level"] == "warning");
    let mut notes: Vec<_> = notes.map(|note| (note["start"]["line"].as_u64().unwrap(), &note["code"])).collect();
    notes.sort_by_key(|(line, _)| *line);
    assert_eq!(notes.iter().map(|(line, _)| *line).collect::<Vec<_>>(), [2, 3, 5, 7], "{notes:?}");
    assert_eq!(notes[1].1, "bracketed-list");
}

#[test]
fn format_knows_ini_without_its_name() {
    let run = Project::new().toxfmt_with_input(&["format", "-"], "[tox]\nenvlist = py312\n").assert_code(4);
    assert!(run.stderr.contains("this is INI, not TOML"), "{run}");
    let run = Project::new().toxfmt_with_input(&["format", "-"], "[testenv]\ndeps = [\"a\"\n").assert_code(4);
    assert!(!run.stderr.contains("INI"), "{run}");
}
