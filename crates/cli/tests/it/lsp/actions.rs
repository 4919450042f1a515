//! Quick fixes, and the migration as a code action.

use std::fs;

use serde_json::{Value, json};

use super::editor::{Editor, moving_files, range};
use crate::support::Project;

const INI: &str = "[tox]\r\nenvlist = a\r\n\r\n[testenv]\r\n# 世界 🐍\r\ncommands = pytest {posargs}\r\n\r\n\
                   [flake8]\r\nmax-line-length = 100\r\n\r\n[pytest]\r\naddopts = -q\r\n";

fn actions(editor: &mut Editor, name: &str, line: usize) -> Vec<Value> {
    let params = json!({ "range": range((line, 0), (line, 0)), "context": { "diagnostics": [] } });
    editor.ask("codeAction", name, params).as_array().unwrap().clone()
}

/// Carries out a workspace edit, and saves all files.
fn apply(editor: &Editor, project: &Project, edit: &Value) {
    let path = |uri: &Value| project.path(&editor.name_of(uri));
    for change in edit["documentChanges"].as_array().unwrap() {
        match change["kind"].as_str() {
            Some("create") => drop(fs::File::create_new(path(&change["uri"])).unwrap()),
            Some("rename") => fs::rename(path(&change["oldUri"]), path(&change["newUri"])).unwrap(),
            _ => {
                let name = editor.name_of(&change["textDocument"]["uri"]);
                project.write(&name, editor.edited(&project.read(&name), &change["edits"]));
            }
        }
    }
}

#[test]
fn old_names_and_near_misses_have_quick_fixes() {
    let project = Project::new();
    let mut editor = Editor::start(&project);
    let text = "[env.\"🐍\"]\r\npassenv = [\"A\"]\r\ncomands = []\r\n";
    editor.open("tox.toml", text);
    assert_eq!(editor.diagnostics().len(), 2);
    assert!(actions(&mut editor, "tox.toml", 0).is_empty());
    for (line, old, new) in [(1, "passenv", "pass_env"), (2, "comands", "commands")] {
        let [fix] = &actions(&mut editor, "tox.toml", line)[..] else { panic!("not one fix for {old}") };
        assert_eq!(fix["kind"], "quickfix");
        assert_eq!(editor.edited(text, &fix["edit"]["changes"][editor.uri("tox.toml")]), text.replace(old, new));
    }
}

#[test]
fn the_migration_changes_the_files_that_the_command_line_does() {
    let setup_cfg = "[metadata]\nname = é\n\n[tox:tox]\nenvlist = a\n";
    let neighbours =
        [("café/pyproject.toml", "[project]\nname = \"é\"\n"), ("café/toxfmt.toml", "column_width = 30\n")];
    for source in [("café/tox.ini", INI), ("café/setup.cfg", setup_cfg)] {
        let files = [&neighbours[..], &[source]].concat();
        let (project, expected) = (Project::with_files(&files), Project::with_files(&files));
        expected.toxfmt(&["migrate", source.0]).assert_success();

        let mut editor = Editor::start(&project);
        editor.open(source.0, source.1);
        let [action] = &actions(&mut editor, source.0, 0)[..] else { panic!("not one action") };
        assert_eq!(action["title"], "Migrate to tox.toml");
        assert_eq!(project.files().len(), files.len());
        apply(&editor, &project, &action["edit"]);
        assert_eq!(project.files(), expected.files());

        editor.result("workspace/executeCommand", action["command"].clone());
        assert!(editor.last("window/showMessage")["message"].as_str().unwrap().starts_with("Save all files"));
    }
}

#[test]
fn the_migration_takes_the_unsaved_text() {
    let project = Project::with_files(&[("tox.ini", "[tox]\nenvlist = saved\n")]);
    let mut editor = Editor::start(&project);
    editor.open("tox.ini", "[tox]\nenvlist = unsaved\n");
    let action = actions(&mut editor, "tox.ini", 0).remove(0);
    apply(&editor, &project, &action["edit"]);
    assert!(project.read("tox.toml").contains("env_list = [\"unsaved\"]"));
}

#[test]
fn the_migration_does_not_overwrite_unsaved_changes_elsewhere() {
    let project = Project::with_files(&[("tox.ini", INI), (".flake8", "# saved\n"), ("pyproject.toml", "")]);
    let mut editor = Editor::start(&project);
    editor.open("tox.ini", INI);
    editor.open(".flake8", "# unsaved\n");
    let action = actions(&mut editor, "tox.ini", 0).remove(0);
    assert_eq!(action["command"]["arguments"][0], ".flake8 has unsaved changes\nhelp: save it first");
    assert!(action.get("edit").is_none());
}

#[test]
fn a_refused_migration_gives_its_reason_and_no_edit() {
    let project = Project::with_files(&[("tox.ini", INI), ("tox.toml", "env_list = []\n")]);
    let offered = |capabilities| {
        let mut editor = Editor::with_capabilities(&project, capabilities);
        editor.open("tox.ini", INI);
        Value::from(actions(&mut editor, "tox.ini", 0))
    };
    let mut capabilities = moving_files();
    capabilities["textDocument"] = json!({ "codeAction": { "disabledSupport": true } });
    let disabled = offered(capabilities);
    let explained = offered(moving_files());
    assert!(disabled[0]["disabled"]["reason"].as_str().unwrap().contains("tox.toml"));
    assert_eq!(explained[0]["command"]["arguments"][0], disabled[0]["disabled"]["reason"]);
    assert!(disabled[0].get("edit").is_none() && explained[0].get("edit").is_none());
    assert_eq!(offered(json!({})), json!([]));
    assert_eq!(offered(json!({ "workspace": { "workspaceEdit": { "resourceOperations": [] } } })), json!([]));
}

#[test]
fn ini_gets_findings_and_an_unsafe_fix_says_so() {
    let (project, text) = (Project::new(), "[testenv]\npasenv = CI\nsetenv = A = \"🐍\"\n");
    let mut editor = Editor::with_capabilities(&project, json!({}));
    editor.open("tox.ini", text);
    let found = editor.diagnostics();
    assert_eq!(found.iter().map(|it| &it["code"]).collect::<Vec<_>>(), ["near-miss", "quoted-value"]);
    assert_eq!(found[1]["range"], range((2, 13), (2, 17)));

    let (safe, risky) = (actions(&mut editor, "tox.ini", 1), actions(&mut editor, "tox.ini", 2));
    assert_eq!((&safe[0]["title"], &safe[0]["isPreferred"]), (&json!("Change to `pass_env`"), &json!(true)));
    assert_eq!((&risky[0]["title"], &risky[0]["isPreferred"]), (&json!("Remove the quotes (unsafe)"), &json!(false)));

    let context = json!({ "diagnostics": [], "only": ["source.fixAll"] });
    let all = editor.ask("codeAction", "tox.ini", json!({ "range": range((0, 0), (0, 0)), "context": context }));
    let edits = &all[0]["edit"]["changes"][editor.uri("tox.ini")];
    assert_eq!(editor.edited(text, edits), text.replace("pasenv", "pass_env"));
}
