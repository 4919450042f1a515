//! Formatting of a document, of a range, and while typing.

use serde_json::{Value, json};

use super::editor::{Editor, range};
use crate::support::Project;

/// `text` after the answer to one request.
fn after(method: &str, name: &str, text: &str, params: Value) -> String {
    let project = Project::new();
    let mut editor = Editor::start(&project);
    editor.open(name, text);
    let edits = editor.ask(method, name, params);
    editor.edited(text, &edits)
}

/// The selection lies between the two `|`.
fn after_selecting(name: &str, marked: &str) -> String {
    let [before, selected, _] = marked.split('|').collect::<Vec<_>>()[..] else { panic!("mark both ends") };
    let selection = range(end_of(before), end_of(&[before, selected].concat()));
    after("rangeFormatting", name, &marked.replace('|', ""), json!({ "range": selection }))
}

/// The cursor is at `|`.
fn after_typing(character: &str, marked: &str) -> String {
    let (line, column) = end_of(marked.split('|').next().unwrap());
    let params = json!({ "position": { "line": line, "character": column }, "ch": character });
    after("onTypeFormatting", "tox.toml", &marked.replace('|', ""), params)
}

fn end_of(text: &str) -> (usize, usize) {
    (text.matches('\n').count(), text.rsplit('\n').next().unwrap().encode_utf16().count())
}

#[test]
fn a_document_becomes_what_the_command_line_prints() {
    let text = "[env.'é🐍']\ndeps=['b','a',]\ndescription='世界 🐍'   # é\n\n\n[env_run_base]\nsetenv={A='🐍',B='é'}";
    let project = Project::with_files(&[("café au lait/toxfmt.toml", "indent = 4\n")]);
    let name = "café au lait/tox.toml";
    for encoding in ["utf-8", "utf-16", "utf-32"] {
        let capabilities = json!({ "general": { "positionEncodings": ["utf-7", encoding] } });
        let mut editor = Editor::with_capabilities(&project, capabilities);
        assert_eq!(editor.capabilities["positionEncoding"], encoding);
        for text in [text.to_owned(), text.replace('\n', "\r\n"), text.replacen('\n', "\r\n", 2)] {
            let expected =
                project.toxfmt_with_input(&["format", "--stdin-filename", name], &text).assert_success().stdout;
            assert!(expected.contains("\n    \"a\","));
            editor.open(name, &text);
            let edits = editor.ask("formatting", name, json!({ "options": { "tabSize": 8, "insertSpaces": false } }));
            assert_eq!(editor.edited(&text, &edits), expected);
        }
    }
}

#[test]
fn edits_touch_only_what_changes() {
    let project = Project::new();
    let mut editor = Editor::start(&project);
    editor.open("tox.toml", "[env.a]\r\ndescription = \"🐍\"\r\ndeps = [\"🐍\",\"🐍🐍\"]\r\n");
    let edits = editor.ask("formatting", "tox.toml", json!({}));
    assert_eq!(edits, json!([{ "range": range((2, 13), (2, 13)), "newText": " " }]));
    editor.open("tox.toml", "no_package = true\n");
    assert_eq!(editor.ask("formatting", "tox.toml", json!({})), json!([]));
}

#[test]
fn a_change_of_settings_counts_at_once() {
    let project = Project::new();
    let mut editor = Editor::start(&project);
    let text = "a = [\n  1,\n]\n";
    editor.open("tox.toml", text);
    assert_eq!(editor.ask("formatting", "tox.toml", json!({})), json!([]));
    project.write("toxfmt.toml", "indent = 1\n");
    let edits = editor.ask("formatting", "tox.toml", json!({}));
    assert_eq!(editor.edited(text, &edits), "a = [\n 1,\n]\n");
    project.write("toxfmt.toml", "indent = 1\nexclude = ['tox.toml']\n");
    assert_eq!(editor.ask("formatting", "tox.toml", json!({})), Value::Null);
}

#[test]
fn a_half_typed_file_is_left_alone() {
    for text in ["a=1\nb=[\"x\",\nc=2\n", "a=1\nb=\"x\n", "a=1\n[env.\n", "a=1\na=2\n"] {
        assert_eq!(after("formatting", "tox.toml", text, json!({})), text);
        assert_eq!(after_selecting("tox.toml", &text.replacen("a=1", "|a=1|", 1)), text);
        assert_eq!(after_typing("\n", &text.replacen('\n', "\n|", 1)), text);
    }
}

#[test]
fn a_range_formats_whole_entries_and_nothing_else() {
    let select = |marked: &str| after_selecting("tox.toml", marked);
    assert_eq!(
        select("[env.a]\ncommands=[]\n|deps=['b','a']\ndescription='é'\n|runner='x'\n"),
        "[env.a]\ncommands=[]\ndescription = \"é\"\ndeps = [\"a\", \"b\"]\nrunner='x'\n"
    );
    assert_eq!(
        select("[env.a]\r\nx=1\r\n# why\r\ndeps=[\r\n'|b|',\r\n'a']  # both\r\ny=2"),
        "[env.a]\r\nx=1\r\n# why\r\ndeps = [\"a\", \"b\"]  # both\r\ny=2"
    );
    assert_eq!(select("x=1\n|\n|y=2\n"), "x=1\n\ny=2\n");
    assert_eq!(select("|[env.a]\nx=1\n[env_run_base]\ny=2\n|"), "[env_run_base]\ny = 2\n\n[env.a]\nx = 1\n");
}

#[test]
fn a_range_never_changes_what_the_rest_means() {
    let select = |marked: &str| after_selecting("tox.toml", marked);
    // In their canonical order, the two tables would swap the last entry.
    assert_eq!(
        select("|[env.a]\nx=1\n\n[env_run_base]\ny=2|\nz=3\n"),
        "[env.a]\nx = 1\n\n[env_run_base]\ny = 2\nz=3\n"
    );
    // A new name would break the reference.
    let reference = "\n[env.a]\npass_env = [{ replace = 'ref', of = ['env_run_base', 'passenv'], extend = true }]\n";
    assert_eq!(
        select(&format!("[env_run_base]\n|passenv=['A']|{reference}")),
        format!("[env_run_base]\npassenv = [\"A\"]{reference}")
    );
    assert_eq!(after_selecting("pyproject.toml", "[project]\n|a='1'|\n[tool.tox]\n"), "[project]\na='1'\n[tool.tox]\n");
}

#[test]
fn typing_lays_out_the_entry_just_finished_without_sorting_it() {
    let start = "[env.a]\nx=1\n";
    let typed = |character, marked: &str| after_typing(character, &format!("{start}{marked}")).replacen(start, "", 1);
    assert_eq!(typed("]", "deps=['é','a']|\ny=2\n"), "deps = [\"é\", \"a\"]\ny=2\n");
    assert_eq!(typed("}", "set_env={B='1'}|"), "set_env = { B = \"1\" }");
    assert_eq!(typed("\n", "deps=['b','a']\n  |\ny=2\n"), "deps = [\"b\", \"a\"]\n  \ny=2\n");
    for unfinished in ["commands=[['a']|]\n", "commands=[\n['a']|\n]\n", "y='[a]|'\n", "# [a]|\n"] {
        assert_eq!(typed("]", unfinished), unfinished.replace('|', ""));
    }
    for unfinished in ["deps=[\n|]\n", "\n\n\n|", "y='''a\n|'''\n"] {
        assert_eq!(typed("\n", unfinished), unfinished.replace('|', ""));
    }
}
