use crate::ErrorKind;
use crate::testing::arranged;

fn toml(ini: &str) -> String {
    arranged(ini, |document, file, request, sink| super::emit(document, file, request, sink).unwrap())
}

#[test]
fn a_continued_command_keeps_its_lines_and_their_comments() {
    let toml = toml("[testenv]\ncommands = run -W a -W b \\\n # why\n -W c \\\n last word\n");
    let expected = r#"
  [
    "run", "-W", "a", "-W", "b",
    # why
    "-W", "c",
    "last", "word",
  ],
"#;
    assert!(toml.contains(expected), "{toml}");
}

#[test]
fn a_comment_that_would_make_a_line_too_wide_moves_above_it() {
    let long = "y".repeat(110);
    assert_eq!(toml("[testenv]\nchangedir = docs # x\n"), "[env_run_base]\nchange_dir = \"docs\"  # x\n");
    assert_eq!(
        toml(&format!("[testenv]\nchangedir = docs # {long}\n")),
        format!("[env_run_base]\n# {long}\nchange_dir = \"docs\"\n")
    );
}

#[test]
fn a_lost_key_is_reported_as_a_bug() {
    arranged("[testenv]\ndeps = a\n", |mut document, file, request, sink| {
        document.tables.iter_mut().for_each(|table| table.rows.clear());
        assert_eq!(super::emit(document, file, request, sink).unwrap_err().kind, ErrorKind::Bug);
    });
}
