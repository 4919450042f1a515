//! `toxfmt lsp`, over the real protocol.

mod actions;
mod editor;
mod formatting;
mod language;
mod protocol;

use serde_json::{Value, json};

use self::editor::{Editor, range};
use crate::support::Project;

#[test]
fn the_session_survives_bad_requests_and_ends_as_the_protocol_says() {
    let project = Project::new();
    let mut editor = Editor::start(&project);
    let mut code = |method, params| editor.request(method, params)["error"]["code"].take();
    assert_eq!(code("textDocument/rename", json!({})), -32601);
    assert_eq!(code("textDocument/formatting", json!({ "textDocument": 1 })), -32602);
    assert_eq!(code("textDocument/formatting", json!({ "textDocument": { "uri": "file:///closed" } })), -32602);
    assert_eq!(code("shutdown", Value::Null), Value::Null);
    assert_eq!(code("textDocument/formatting", json!({})), -32600);
    assert_eq!(editor.exit(), Some(0));
    assert_eq!(Editor::start(&project).exit(), Some(1));
}

#[test]
fn diagnostics_follow_the_typing() {
    let project = Project::new();
    let mut editor = Editor::start(&project);
    let uri = editor.uri("tox.toml");
    editor.open("tox.toml", "# one\r\nenv_list = [\"🐍\"] ?\r\n");
    let errors = editor.diagnostics();
    assert_eq!((errors.len(), &errors[0]["severity"]), (1, &json!(1)));
    assert_eq!(errors[0]["range"]["start"], json!({ "line": 1, "character": 18 }));

    let changes = json!([
        { "range": range((1, 17), (1, 99)), "text": "" },
        { "range": range((2, 0), (2, 0)), "text": "[env.a]\r\ncommands = \"pytest\"\r\n" },
    ]);
    editor.notify(
        "textDocument/didChange",
        json!({ "textDocument": { "uri": uri, "version": 2 }, "contentChanges": changes }),
    );
    let warnings = editor.diagnostics();
    assert_eq!((warnings.len(), &warnings[0]["severity"]), (1, &json!(2)));
    assert_eq!(warnings[0]["range"]["start"]["line"], 3);
    assert_eq!(editor.last("textDocument/publishDiagnostics")["version"], 2);

    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    assert!(editor.diagnostics().is_empty());
}

#[test]
fn ini_is_checked_as_ini_and_never_formatted() {
    let project = Project::new();
    let mut editor = Editor::start(&project);
    editor.open("tox.ini", "[tox]\nskipsdist=true\n");
    assert!(editor.diagnostics().is_empty());
    assert_eq!(editor.ask("formatting", "tox.ini", json!({})), Value::Null);
    editor.open("tox.ini", "[tox]\nwords\n");
    assert_eq!(editor.diagnostics()[0]["range"], range((1, 0), (1, 5)));
}

#[test]
fn faulty_settings_are_shown_and_nothing_is_formatted() {
    let project = Project::with_files(&[("toxfmt.toml", "\nindnt = 4\n")]);
    let mut editor = Editor::start(&project);
    editor.open("tox.toml", "a=1\n");
    let message = "toxfmt.toml:2: unknown setting `indnt`\nhelp: did you mean `indent`?";
    assert_eq!(editor.diagnostics()[0]["message"], message);
    let params = json!({ "textDocument": { "uri": editor.uri("tox.toml") } });
    assert_eq!(editor.request("textDocument/formatting", params)["error"]["message"], message);
}
