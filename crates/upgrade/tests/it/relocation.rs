use toxfmt_format::Settings;
use toxfmt_upgrade::{FileKind, Relocated, Surroundings, Unmovable, relocate};

const TOX_TOML: &str = r#"# The suites.
env_list = ["unit"]

[env_base.docs]
factors = ["html"]
deps = { replace = "ref", of = ["shared", "deps"] }

[env.unit]
description = "as {[shared]name}, but {[env.docs-html]deps}"
base = ["env_base.docs", "env_run_base"]

[shared]
name = "a"
deps = ["b"]
"#;

const IN_PYPROJECT: &str = r#"[tool.tox]
# The suites.
env_list = ["unit"]

[tool.tox.env_base.docs]
factors = ["html"]
deps = { replace = "ref", of = ["tool", "tox", "shared", "deps"] }

[tool.tox.env.unit]
description = "as {[tool.tox.shared]name}, but {[tool.tox.env.docs-html]deps}"
base = ["tool.tox.env_base.docs", "env_run_base"]

[tool.tox.shared]
name = "a"
deps = ["b"]
"#;

fn moved(text: &str, from: FileKind, pyproject: &str) -> Result<Relocated, Unmovable> {
    relocate(text, from, &Surroundings { pyproject, could_build: true }, &Settings::default())
}

#[test]
fn there_and_back_again_with_every_kind_of_reference() {
    for line_end in ["\n", "\r\n"] {
        let project = "[project]\nname='x'  # kept\n".replace('\n', line_end);
        let there = moved(TOX_TOML, FileKind::ToxToml, &project).unwrap();
        assert_eq!(there.pyproject, format!("{project}{}", format!("\n{IN_PYPROJECT}").replace('\n', line_end)));
        let back = moved(&there.pyproject, FileKind::Pyproject, "").unwrap();
        assert_eq!((back.tox_toml.unwrap(), back.pyproject), (TOX_TOML.replace('\n', line_end), project));
    }
}

#[test]
fn tables_around_tox_stay_with_their_comments() {
    let (before, after) = ("[project]\nname='x'\n\n", "# The linter.\n[tool.ruff]\nfix=true\n");
    let result =
        moved(&format!("{before}# The suites.\n[tool.tox.env.a]\n\n{after}"), FileKind::Pyproject, "").unwrap();
    assert_eq!((&*result.tox_toml.unwrap(), result.pyproject), ("# The suites.\n[env.a]\n", [before, after].concat()));
}

#[test]
fn the_formatters_own_table_goes_beside_tox() {
    let result = moved("env_list = []\n\n[toxfmt]\nindent = 4\n", FileKind::ToxToml, "").unwrap();
    assert_eq!(result.pyproject, "[tool.tox]\nenv_list = []\n\n[tool.toxfmt]\nindent = 4\n");
}

#[test]
fn what_reads_the_rest_of_pyproject_toml_cannot_leave_it() {
    for value in [r#"{ replace = "ref", of = ["project", "name"] }"#, r#""{[project]name}""#] {
        let text = format!("[project]\nname = 'x'\n[tool.tox.env.a]\ndescription = {value}\n");
        let Err(Unmovable::Reference(span)) = moved(&text, FileKind::Pyproject, "") else { panic!("{value} moved") };
        assert_eq!(&text[span], value);
    }
}

#[test]
fn a_pyproject_toml_with_its_own_tox_is_not_overwritten() {
    let result = moved(TOX_TOML, FileKind::ToxToml, "[tool.tox]\nenv_list = []\n");
    assert!(matches!(result, Err(Unmovable::Taken(table)) if table == "tool.tox"));
}
