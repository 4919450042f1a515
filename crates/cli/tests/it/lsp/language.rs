//! Findings, completion, hover, definitions and the outline. What they hold is tested in crates/check.

use serde_json::{Value, json};

use super::editor::{Editor, range};
use crate::support::Project;

fn at(line: usize, character: usize) -> Value {
    json!({ "position": { "line": line, "character": character } })
}

fn codes(editor: &mut Editor) -> Vec<Value> {
    editor.diagnostics().iter().map(|diagnostic| diagnostic["code"].clone()).collect()
}

#[test]
fn each_mistake_is_shown_once_and_obeys_the_settings() {
    let project = Project::new();
    let mut editor = Editor::start(&project);
    let text = "[env.a]\nrecreate = 'yes'\ncomands = []\npackage_tox_env_type = 4\ncommands_pre = [['🐍 b']]\n";
    editor.open("tox.toml", text);
    assert_eq!(codes(&mut editor), ["wrong-type", "near-miss", "ignored-key", "fused-words"]);

    let params = json!({ "range": range((0, 0), (0, 0)), "context": { "diagnostics": [], "only": ["source.fixAll"] } });
    let edits = editor.ask("codeAction", "tox.toml", params)[0]["edit"]["changes"][editor.uri("tox.toml")].clone();
    assert_eq!(editor.edited(text, &edits), project.toxfmt_with_input(&["check", "--fix", "-"], text).stdout);

    project.write("toxfmt.toml", "ignore = ['wrong-type', 'near-miss']\n");
    editor.open("tox.toml", text);
    assert_eq!(codes(&mut editor), ["ignored-key", "fused-words"]);
}

#[test]
fn a_half_typed_file_has_completion_hover_and_definitions() {
    let project = Project::new();
    let mut editor =
        Editor::with_capabilities(&project, json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } }));
    let text = "env_list = [\"🐍\", \"lint\"]\n[env.lint]\ndepends = [\"🐍\", \"\n";
    editor.open("tox.toml", &text.replace("[\"🐍\", \"\n", "[\n"));
    assert_eq!(
        editor.ask("completion", "tox.toml", at(2, 11))[0]["textEdit"],
        json!({ "range": range((2, 11), (2, 11)), "newText": "\"🐍\"" })
    );

    editor.open("tox.toml", text);
    let hover = editor.ask("hover", "tox.toml", at(2, 3));
    assert_eq!((&hover["range"], &hover["contents"]["kind"]), (&range((2, 0), (2, 7)), &json!("markdown")));
    assert_eq!(
        editor.ask("definition", "tox.toml", at(0, 20)),
        json!({ "uri": editor.uri("tox.toml"), "range": range((1, 5), (1, 9)) })
    );

    editor.open("Cargo.toml", "\n");
    assert_eq!(editor.ask("completion", "Cargo.toml", at(0, 0)), json!([]));
}

#[test]
fn the_outline_is_nested_only_for_a_client_that_can_show_that() {
    let project = Project::new();
    let symbols = |capabilities| {
        let mut editor = Editor::with_capabilities(&project, capabilities);
        editor.open("pyproject.toml", "[project]\nname = 'a'\n[tool.tox.env.lint]\ndeps = []\n");
        editor.ask("documentSymbol", "pyproject.toml", json!({}))
    };
    let nested =
        symbols(json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } }));
    assert_eq!((&nested[0]["name"], &nested[0]["range"]), (&json!("env.lint"), &range((2, 0), (3, 9))));
    assert_eq!(nested[0]["children"][0]["name"], "deps");
    assert_eq!(symbols(json!({}))[1]["containerName"], "env.lint");
}
