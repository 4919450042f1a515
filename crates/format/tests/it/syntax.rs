//! Reading: kinds of file, errors, line ends, tolerance, the tree, and fixes.

use toxfmt_format::{ErrorKind, FileKind, Settings, SyntaxNode, format, has_tool_tox, lint, syntax_tree};

fn run(text: &str, kind: FileKind) -> String {
    format(text, kind, &Settings::default()).unwrap().text
}

#[test]
fn a_file_is_known_by_its_name_or_its_keys() {
    for (name, text, kind) in [
        ("TOX.toml", "", FileKind::ToxToml),
        ("pyproject.toml", "env_list = []", FileKind::Pyproject),
        ("ci.toml", "[env_run_base.set_env]", FileKind::ToxToml),
        ("ci.toml", "broken = [\nenv_list = []", FileKind::ToxToml),
        ("ci.toml", "[tool.'tox'.env.a]", FileKind::Pyproject),
        ("config.toml", "[env]\nA = 'env_list'\n[other]\nenv_list = []", FileKind::Other),
    ] {
        assert_eq!(FileKind::detect(name, text), kind, "{name}: {text}");
    }
    assert!(has_tool_tox("[tool]\ntox.env_list = []"));
    assert!(!has_tool_tox("[tool.toxfmt]\n# [tool.tox]"));
}

#[test]
fn an_error_points_at_its_cause() {
    for (text, cause) in [
        ("a = 1\nb = 2\na = 3", "a = 3"),
        ("[a]\n[b]\n[a]", "a]"),
        ("a.b = 1\n[a]", "a]"),
        ("[a.b]\n[a]\nb.c = 1", "b.c = 1"),
        ("a = {}\n[a.b]", "a.b]"),
        ("a = []\n[[a]]", "a]]"),
        ("a = [{ b = 1, b = 2 }]", "b = 2 }]"),
        ("a = pytest", "pytest"),
        ("a = 1979-02-30", "1979-02-30"),
        ("a = 9223372036854775808", "9223372036854775808"),
    ] {
        let error = format(text, FileKind::Other, &Settings::default()).unwrap_err();
        assert_eq!((error.kind, &text[error.span.unwrap().start..]), (ErrorKind::Invalid, cause));
    }
}

#[test]
fn the_commoner_line_end_wins_and_a_bom_stays() {
    assert_eq!(run("a=1\r\nb='''\nx\r\n'''\r\n", FileKind::Other), "a = 1\r\nb = '''\r\nx\r\n'''\r\n");
    assert_eq!(run("a=1\r\nb='''\nx\r\n'''\nc=2\n", FileKind::Other), "a = 1\nb = '''\nx\n'''\nc = 2\n");
    assert_eq!(run("\u{feff}# top\n\ta=1", FileKind::Other), "\u{feff}# top\na = 1\n");
    assert_eq!(run("a=1\r\n[tool.tox]", FileKind::Pyproject), "a=1\r\n[tool.tox]\r\n");
    assert_eq!(run(" \n\n", FileKind::ToxToml), "");
}

#[test]
fn a_broken_part_stays_byte_for_byte() {
    let mut settings = Settings::default();
    settings.tolerate_parsing_errors = true;
    for (text, expected) in [
        ("a=1\nb = [ 1,,\r\n  c=2 ]  \n\n# d\nd=3", "a = 1\nb = [ 1,,\r\n  c=2 ]  \n\n# d\nd = 3\n"),
        ("a=1\nb = \"\"\"open\nc=2\n[d]", "a = 1\nb = \"\"\"open\nc=2\n[d]"),
        ("a=1\nb = \"\"\"\\q\nc=2\n\"\"\"\nd=3", "a = 1\nb = \"\"\"\\q\nc=2\n\"\"\"\nd = 3\n"),
        (
            "[env.a]\nrunner='x'\n[env.b\npassenv=['b','a']",
            "[env.a]\nrunner = \"x\"\n[env.b\npassenv = [\"b\", \"a\"]\n",
        ),
        ("envlist=['b','a']\n[x]\ny = {[]envlist}", "envlist = [\"b\", \"a\"]\n\n[x]\ny = {[]envlist}"),
    ] {
        assert_eq!(format(text, FileKind::ToxToml, &settings).unwrap().text, expected);
    }
}

#[test]
fn the_tree_shows_who_owns_each_comment() {
    fn owners<'n>(node: &'n SyntaxNode, found: &mut Vec<(&'n str, &'n str, &'n str)>) {
        for child in &node.children {
            match child.kind.strip_suffix("-comment") {
                Some(role) => {
                    found.push((child.text.as_deref().unwrap(), role, node.text.as_deref().unwrap_or(node.kind)))
                }
                None => owners(child, found),
            }
        }
    }
    let tree = syntax_tree("#1\n\n#2\n[t] #3\n#4\nk = [ #5\n#6\n7, #7\n#8\n] #9\n#10\n\n#11\n").unwrap();
    let mut found = Vec::new();
    owners(&tree, &mut found);
    let expected = [
        ("#1", "leading", "document"),
        ("#2", "leading", "t"),
        ("#3", "trailing", "t"),
        ("#4", "leading", "k"),
        ("#5", "dangling", "array"),
        ("#6", "leading", "7"),
        ("#7", "trailing", "7"),
        ("#8", "dangling", "array"),
        ("#9", "trailing", "k"),
        ("#10", "dangling", "t"),
        ("#11", "dangling", "document"),
    ];
    assert_eq!(found, expected);
}

#[test]
fn a_fix_is_offered_only_where_one_edit_is_enough() {
    let fixes = |text: &str| -> Vec<_> {
        let fixed =
            |fix: toxfmt_format::Edit| [&text[..fix.span.start], &fix.replacement, &text[fix.span.end..]].concat();
        lint(text, FileKind::ToxToml)
            .unwrap()
            .into_iter()
            .map(|warning| (warning.code, warning.fix.map(fixed)))
            .collect()
    };
    assert_eq!(fixes("'envlist' = []"), [("old-name", Some("env_list = []".to_owned()))]);
    assert_eq!(fixes("[env.a]\ncomands = []"), [("near-miss", Some("[env.a]\ncommands = []".to_owned()))]);
    assert_eq!(fixes("[env.a]\ncomands = []\ncommands = []"), [("near-miss", None)]);
    assert_eq!(fixes("[env.a]\nsetenv.A = ''\nsetenv.B = ''"), [("old-name", None), ("old-name", None)]);
    assert_eq!(fixes("[env_run_base]\nenvdir = ''\nx = '{[env_run_base]envdir}'"), [("old-name", None)]);
}
