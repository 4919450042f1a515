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
fn a_choice_by_the_caller_or_the_machine_takes_force() {
    for (ini, later) in [
        ("[testenv]\ncommands = pytest {env:FLAG:}\n", "4.40"),
        ("[testenv]\ncommands = pytest {env:FLAGS:-x -q}\n", "4.40"),
        ("[testenv]\ndeps = win32: colorama\n", "4.42"),
    ] {
        assert!(refusal(ini, "4.30.3", later, 2).contains("--force"), "{ini}");
        let forced = migrate(ini, &["--target-tox", "4.30.3", "--force"]).assert_success();
        assert!(forced.stdout.contains("# toxfmt: review: tox 4.30.3"), "{forced}");
    }
}

#[test]
fn a_target_that_reads_no_toml() {
    let run = migrate("[testenv]\ndeps = pytest\n", &["--target-tox", "4.11.4"]);
    assert!(run.code != 0 && run.stderr.contains("4.21.1"), "{run}");
}
