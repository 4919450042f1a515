//! What a target cannot say is refused, with its line and the first release that can.

use super::migrate;

/// Returns the message, once it has seen that `later` takes the file.
#[track_caller]
fn refusal(ini: &str, target: &str, later: &str, line: usize) -> String {
    migrate(ini, &["--target-tox", later]).assert_success();
    let run = migrate(ini, &["--target-tox", target]).assert_code(5);
    assert!(run.stderr.contains(later) && run.stderr.contains(&format!("tox.ini:{line}:")), "{run}");
    assert_eq!(run.stdout, "");
    run.stderr
}

#[test]
fn a_construct_with_no_older_spelling() {
    for (ini, later, line, construct) in [
        ("[testenv]\ndeps = pytest\nconstraints = pins.txt\n", "4.28", 3, "this key"),
        ("[testenv]\nset_env = TOOLS = {env_bin_dir}\n", "4.39", 2, "a variable that depends on the interpreter"),
        ("[testenv:py3.12]\ncommands = pytest\n", "4.37", 2, "the table of a name with a dot"),
        ("[tox]\nrequires = tox>=4.32\n", "4.32", 2, "the file asks for"),
        ("[tox]\nrequires = virtualenv<20.22\n", "4.42", 2, "needs a newer virtualenv"),
    ] {
        assert!(refusal(ini, "4.25.0", later, line).contains(construct), "{ini}");
        migrate(ini, &["--target-tox", "4.25.0", "--force"]).assert_code(5);
    }
}

#[test]
fn a_loss_that_a_plain_call_would_feel_takes_force() {
    for (ini, later) in [
        ("[testenv]\ncommands = ls {env:HOME}\n", "4.40"),
        ("[testenv]\ncommands = pytest {env:GITHUB_SHA:-x -q}\n", "4.40"),
        ("[testenv]\ncommands = pytest {env:FLAG:}\nset_env = file|local.env\n", "4.40"),
    ] {
        assert!(refusal(ini, "4.30.3", later, 2).contains("--force"), "{ini}");
        let forced = migrate(ini, &["--target-tox", "4.30.3", "--force"]).assert_success();
        assert!(forced.stdout.contains("# toxfmt: review: tox 4.30.3"), "{forced}");
    }
}

#[test]
fn a_loss_that_no_known_call_would_feel_is_one_mark() {
    for (line, mark, value) in [
        ("commands = pytest {env:FLAG:}", "the caller's FLAG is left out", r#"[["pytest"]]"#),
        ("commands = pytest {env:FLAGS:-x -q}", "cannot choose by FLAGS", r#"[["pytest", "-x", "-q"]]"#),
        ("commands = pytest {env:A:} {env:B:{env:C:}}", "count as unset here", r#"[["pytest"]]"#),
        ("commands = sphinx {tty:--color} docs", "without a terminal", r#"[["sphinx", "docs"]]"#),
        ("commands = mypy {tty::--plain}", "without a terminal", r#"[["mypy", "--plain"]]"#),
        (r"commands = find -exec ls \;", "this backslash", r#"[["find", "-exec", "ls", ";"]]"#),
    ] {
        let run = migrate(&format!("[testenv]\n{line}\n"), &["--target-tox", "4.30.3"]).assert_success();
        assert!(run.stdout.contains(mark) && run.stdout.contains(value), "{run}");
        assert_eq!(
            (run.stdout.matches("toxfmt: review").count(), run.stderr.matches("review[").count()),
            (1, 1),
            "{run}"
        );
    }
}

#[test]
fn a_target_that_reads_no_toml() {
    let run = migrate("[testenv]\ndeps = pytest\n", &["--target-tox", "4.11.4"]);
    assert!(run.code != 0 && run.stderr.contains("4.21.1"), "{run}");
}
