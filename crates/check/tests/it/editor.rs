//! Completion, hover and definitions. `|` is the cursor.

use toxfmt_check::FileKind;
use toxfmt_check::editor::{complete, definition, hover, outline};

const REST: &str = r#"
[env.lint]
deps = ["ruff"]
[env_base.test]
factors = [{ db = ["pg", "3.13"] }]
[vars]
src = "src"
"#;

fn parts(marked: &str) -> (String, FileKind, usize) {
    let is_pyproject = marked.contains("[tool.");
    let text = marked.replace('|', "") + if is_pyproject { "" } else { REST };
    (text, if is_pyproject { FileKind::Pyproject } else { FileKind::ToxToml }, marked.find('|').unwrap())
}

/// The cursor's line once the offer with this label is taken.
fn after_taking(marked: &str, label: &str) -> Option<String> {
    let (mut text, kind, offset) = parts(marked);
    let offer = complete(&text, kind, offset).into_iter().find(|offer| offer.label == label)?;
    text.replace_range(offer.span, &offer.text);
    text.lines().nth(marked[..offset].matches('\n').count()).map(str::to_owned)
}

#[test]
fn completes_what_belongs_at_the_cursor() {
    for (marked, label, line) in [
        ("env_l|", "env_list", "env_list"),
        ("[env.a]\ncomm|", "commands", "commands"),
        ("[env.a]\ndeps = [\n  \"a\",\nskip|", "skip_install", "skip_install"),
        ("env.a.|", "deps", "env.a.deps"),
        ("[env_r|]", "env_run_base", "[env_run_base]"),
        ("env_list = ['3.14']\n[env.|", "3.14", "[env.\"3.14\""),
        ("[tool.tox.|]", "env", "[tool.tox.env]"),
        ("[tool.tox.env.a]\n|", "deps", "deps"),
        ("[env.a]\npackage = \"wh|", "wheel", "package = \"wheel"),
        ("[env.a]\npackage = |", "wheel", "package = \"wheel\""),
        ("[env.a]\nrecreate = |", "true", "recreate = true"),
        ("[env.a]\ndepends = [\"l|x\"]", "test-pg", "depends = [\"test-pg\"]"),
        ("[env.a]\nbase = [\"|\"]", "env_base.test", "base = [\"env_base.test\"]"),
        ("[env.a]\ndeps = [{ | }]", "replace", "deps = [{ replace }]"),
        ("[env.a]\ndeps = [{ replace = \"|", "ref", "deps = [{ replace = \"ref"),
        ("[env.a]\ndeps = [{ replace = 'if', co|", "condition", "deps = [{ replace = 'if', condition"),
        ("[env.a]\ndeps = [{ replace = 'if', extend = |", "true", "deps = [{ replace = 'if', extend = true"),
        (
            "[env.a]\ndeps = { replace = 'ref', of = ['vars', '|'] }",
            "src",
            "deps = { replace = 'ref', of = ['vars', 'src'] }",
        ),
        ("[env.a]\ndeps = { replace = 'ref', env = '|' }", "lint", "deps = { replace = 'ref', env = 'lint' }"),
        (
            "[env.a]\ndeps = { replace = 'if', condition = 'not factor.|",
            "pg",
            "deps = { replace = 'if', condition = 'not factor.pg",
        ),
        (
            "[env.a]\ndeps = { replace = 'if', condition = \"factor['3.|",
            "3.13",
            "deps = { replace = 'if', condition = \"factor['3.13",
        ),
        ("[env.a]\ncommands = [['a/{env_t|}/b']]", "env_tmp_dir", "commands = [['a/{env_tmp_dir}/b']]"),
        ("[env.a]\ncommands = [['{[env.l|", "env.lint", "commands = [['{[env.lint"),
        ("[env.a]\ncommands = [['{[vars]|", "src", "commands = [['{[vars]src"),
        ("[env.a]\ndescription = '{factor:|}'", "db", "description = '{factor:db}'"),
    ] {
        assert_eq!(after_taking(marked, label).as_deref(), Some(line), "{marked}");
    }
}

#[test]
fn does_not_offer_what_cannot_stand_there() {
    for (marked, label) in [
        ("|", "commands"),
        ("[env.a]\n|", "env_list"),
        ("[env.a]\n|\nsetenv.A = '1'", "set_env"),
        ("[env.a]\n# |", "deps"),
        ("[env.a.set_env]\n|", "deps"),
        ("[env.a]\ndepends = ['|']", "a"),
        ("[env.a]\ndeps = [{ replace = 'posargs', |", "condition"),
        ("[tool.tox]\n[tool.ruff]\n|", "env_list"),
    ] {
        assert_eq!(after_taking(marked, label), None, "{marked}");
    }
}

#[test]
fn hover_explains_keys_substitutions_and_replacements() {
    for (marked, expected) in [
        (
            "[env.a]\nfail_|fast = true",
            "start no other.\n\n- Type: true or false\n- Default: `false`\n- Since tox 4.36",
        ),
        ("[env.a]\npass|env = [", "`pass_env`"),
        ("[env_|run_base]", "every environment inherits"),
        ("[env.a]\ndescription = '{env:A:{env_|python}}'", "The path of the environment's Python"),
        ("[env.a]\ndescription = '{work|_dir}'", "The folder that holds the environments"),
        ("[env.a]\ndeps = { replace = 'i|f' }", "Since tox 4.40"),
        ("[env.a]\ndeps = { replace = 'ref', ext|end = true }", "surrounding list"),
    ] {
        let (text, kind, offset) = parts(marked);
        let markdown = hover(&text, kind, offset).unwrap().markdown;
        assert!(markdown.contains(expected), "{marked}: {markdown}");
    }
    let (text, kind, offset) = parts("[env.a]\nset_env.de|ps = '1'");
    assert_eq!(hover(&text, kind, offset), None);
}

#[test]
fn definitions_lead_to_the_key_or_table() {
    for (marked, expected) in [
        ("env_list = ['li|nt']", Some("lint]")),
        ("env_list = ['test|-pg']", Some("test]")),
        ("env_list = ['no|ne']", None),
        ("[env.a]\ndepends = ['li|nt']", Some("lint]")),
        ("[env.a]\nbase = ['va|rs']", Some("vars]")),
        ("[env.a]\ndeps = ['{[vars]s|rc}']", Some("src = \"src\"")),
        ("[env.a]\ndeps = ['{[env.l|int]deps}']", Some("deps = [\"ruff\"]")),
        ("[env.a]\ndeps = { replace = 'ref', of = ['vars', 's|rc'] }", Some("src = \"src\"")),
        ("[env.a]\ndeps = { replace = 'ref', env = 'lint', key = 'de|ps' }", Some("deps = [\"ruff\"]")),
    ] {
        let (text, kind, offset) = parts(marked);
        assert_eq!(
            definition(&text, kind, offset).and_then(|span| text[span.start..].lines().next()),
            expected,
            "{marked}"
        );
    }
}

#[test]
fn the_outline_survives_a_broken_line() {
    let symbols = outline(&format!("env_list = ['a']\nrequires = [\n{REST}"), FileKind::ToxToml);
    let names: Vec<_> = symbols.iter().map(|symbol| (symbol.name.as_str(), symbol.children.len())).collect();
    assert_eq!(names, [("env_list", 0), ("env.lint", 1), ("env_base.test", 1), ("vars", 1)]);
}
