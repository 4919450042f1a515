use super::Lowering;
use super::setting::Outcome;
use crate::NoteLevel;
use crate::read::slot::Slot;
use crate::testing::{resolved, show};

/// The first key of `[testenv]`, and the codes of its review marks.
fn lower(body: &str) -> (String, Vec<&'static str>) {
    resolved(&format!("[testenv]\n{body}\n"), |file, _, sink| {
        let key = file.key_of(Slot { section: 0, owner: 0, entry: 0 }).unwrap();
        let setting = Lowering::new(file, sink).setting(0, key).unwrap().unwrap();
        let marks = setting.trace.notes.iter().filter(|note| note.level == NoteLevel::Review).map(|note| note.code);
        let value =
            if let Outcome::Value(value) = &setting.value { show(value) } else { "(for each environment)".to_owned() };
        (value, marks.collect())
    })
}

fn assert_exact(cases: &[(&str, &str)]) {
    for (ini, expected) in cases {
        assert_eq!(lower(ini), ((*expected).to_owned(), Vec::new()), "{ini}");
    }
}

#[test]
fn commands_become_words() {
    assert_exact(&[
        ("commands = -run 'a b' c\"d e\"", "[[-|run|a b|cd e]]"),
        ("commands = run {posargs:a b}", "[[run|*{replace=posargs default=[a|b]}]]"),
        ("commands = run \\\n cov: --cov \\\n x", "[[run|*if(factor.cov, [--cov])|x]]"),
    ]);
}

#[test]
fn windows_gets_the_words_that_it_had() {
    assert_exact(&[
        (r"commands = run a\b", r"[[run|*if(factor.win32, [a\b], [ab])]]"),
        (r"commands = run a\ b", r"[[run|*if(factor.win32, [a\|b], [a b])]]"),
        (r#"commands = run "a\b" c\\d"#, r"[[run|a\b|c\d]]"),
        ("commands = run \\\\host\\share dir\\ x\nplatform = win32", r"[[run|\\host\share|dir\|x]]"),
        ("commands =\n linux: find \\;", "[*if(factor.linux, [[find|;]])]"),
    ]);
}

#[test]
fn no_condition_is_asked_about_a_variable_that_it_cannot_see() {
    assert_exact(&[("commands = run {env:TOX_ENV_NAME:a b}", "[[run|{env:TOX_ENV_NAME}]]")]);
    assert!(lower("commands = run {env:X:a b}").0.contains("env.X"));
    assert!(!lower("commands = run {env:X:a b}\nsetenv = file|.env").0.contains("env.X"));
    assert!(lower("pip_pre = {env:X:false}\nsetenv = file|.env").1.contains(&"env-file"));
}

#[test]
fn an_empty_variable_gives_no_word() {
    assert_eq!(lower("commands = run {env:TEST_PATH:a/b}").0, "[[run|*{replace=env name=TEST_PATH default=a/b}]]");
    assert_exact(&[("commands = {env:PROGRAM:run} -n {env:JOBS:auto}", "[[{env:PROGRAM:run}|-n|{env:JOBS:auto}]]")]);
}

#[test]
fn words_that_the_file_adds_to_a_variable_stay_words() {
    let (words, _) = lower("commands = run {env:FLAGS}\nsetenv = FLAGS = {env:FLAGS:} -x");
    assert_eq!(words, "[[run|*if(env.FLAGS, [*{replace=env name=FLAGS}])|-x]]");
}

#[test]
fn a_default_is_written_only_if_it_is_the_runners() {
    let ini = "install_command =\n a: inst {opts} {packages}";
    assert_eq!(lower(&format!("{ini} \n[tox]\nrequires = tox-uv")).0, "(for each environment)");
    assert_exact(&[
        (ini, "[*if(factor.a, [inst], [python|-I|-m|pip|install])|{opts}|{packages}]"),
        ("pip_pre =\n a: true", "if(factor.a, true, false)"),
    ]);
    assert_eq!(lower("download =\n a: true\npassenv = VIRTUALENV_DOWNLOAD").0, "(for each environment)");
}

#[test]
fn a_list_splits_at_commas_only_on_one_line() {
    assert_exact(&[("extras = a, b", "[a|b]"), ("extras =\n a,b\n c", "[a,b|c]")]);
}

#[test]
fn a_computed_reference_stays_one_if_each_value_is_a_word() {
    let ini = "commands = run {[sizes]{env_name}}\n[sizes]\nsmall = 1\nlarge = ";
    assert_exact(&[(&format!("{ini}9"), "[[run|{[sizes]{env_name}}]]")]);
    assert_eq!(lower(&format!("{ini}9 9")).0, "(for each environment)");
}
