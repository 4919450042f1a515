//! What the specification asks of a server beside its features.

use serde_json::{Value, json};

use super::editor::Editor;
use crate::support::Project;

#[test]
fn nothing_is_served_before_initialize() {
    let project = Project::new();
    let mut editor = Editor::connect(&project);
    assert_eq!(editor.request("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(editor.exit(), Some(1));
}

#[test]
fn an_unreadable_message_does_not_end_the_session() {
    let project = Project::new();
    let mut editor = Editor::start(&project);
    editor.send_text(r#"{"jsonrpc": "2.0", "id": null, "error": {"code": 1, "message": ""}}"#);
    for (body, code) in [("not JSON", -32700), ("[]", -32600)] {
        editor.send_text(body);
        assert_eq!(editor.receive()["error"]["code"], code);
    }

    let document = json!({ "uri": editor.uri("tox.toml"), "version": 1, "text": "a='LONE' ?" });
    let open = json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }).to_string();
    editor.send_text(&open.replace("LONE", "\\ud83d"));
    assert_eq!(editor.diagnostics()[0]["range"]["start"]["character"], 6);
    // An edit could put U+FFFD in the place of the surrogate.
    editor.send_text(&open.replace("LONE' ?", "\\ud83d'"));
    assert_eq!(editor.ask("formatting", "tox.toml", json!({})), Value::Null);
}

#[test]
fn the_name_or_else_the_editor_tells_the_language() {
    let project = Project::new();
    let mut editor = Editor::start(&project);
    let (ini, editorconfig) = ("[tox]\nenvlist = a, b\n", "root = true\n[*]\nindent_style = space\n");
    for (uri, language, text, faults) in [
        (editor.uri(".editorconfig").as_str(), "ini", editorconfig, 0),
        ("untitled:1", "ini", ini, 0),
        ("untitled:2", "ini", "[tox]\nwords\n", 1),
        ("untitled:3", "toml", ini, 1),
        ("git:/x/tox.ini?{\"path\":\"/x/a.toml\"}", "plaintext", ini, 0),
        ("git:/x/tox.toml#1", "plaintext", "env_list = 'a'\n", 1),
    ] {
        editor.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": uri, "languageId": language, "version": 1, "text": text } }),
        );
        assert_eq!(editor.diagnostics().len(), faults, "{uri}");
    }
}

#[test]
fn other_toml_is_edited_only_if_the_settings_include_it() {
    let project = Project::with_files(&[("toxfmt.toml", "include = ['ruff.toml']\n")]);
    let mut editor = Editor::start(&project);
    for (name, is_edited) in [("uv.lock", false), ("Cargo.toml", false), ("ruff.toml", true)] {
        editor.open(name, "a=1\n");
        assert_eq!(editor.ask("formatting", name, json!({})).is_array(), is_edited, "{name}");
    }
}

#[test]
fn mended_settings_clear_their_diagnostic() {
    for can_watch in [true, false] {
        let project = Project::with_files(&[("toxfmt.toml", "indnt = 4\n")]);
        let capabilities = json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": can_watch } } });
        let mut editor = Editor::with_capabilities(&project, capabilities);
        editor.open("tox.toml", "no_package = true\n");
        assert_eq!(editor.diagnostics().len(), 1);

        project.write("toxfmt.toml", "indent = 4\n");
        if can_watch {
            let registration = editor.last("client/registerCapability")["registrations"][0].take();
            assert_eq!(registration["registerOptions"]["watchers"][0]["globPattern"], "**/toxfmt.toml");
            editor.notify(
                "workspace/didChangeWatchedFiles",
                json!({ "changes": [{ "uri": editor.uri("toxfmt.toml"), "type": 2 }] }),
            );
        }
        assert_eq!(editor.receive()["params"]["diagnostics"], json!([]));
    }
}
