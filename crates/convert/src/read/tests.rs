use super::lines::strip_comment;
use super::slot::Slot;
use crate::testing::{resolved, show};
use crate::tree::value::Value;

/// The lines of the first section's first key, each with its condition.
fn lines(ini: &str) -> Vec<(String, String)> {
    resolved(ini, |file, _, _| {
        let lines = &file.config.lines(Slot { section: 0, owner: 0, entry: 0 }).lines;
        lines.iter().map(|line| (line.guard.spelt(), show(&Value::Text(line.text.clone())))).collect()
    })
}

fn pairs(expected: &[(&str, &str)]) -> Vec<(String, String)> {
    expected.iter().map(|(guard, text)| ((*guard).to_owned(), (*text).to_owned())).collect()
}

#[test]
fn a_condition_becomes_a_formula() {
    assert_eq!(
        lines("[testenv]\ndeps =\n {a,b}-{x,y}: one\n a-!b: two\n https://example.org: three"),
        pairs(&[
            ("(factor.a or factor.b) and (factor.x or factor.y)", "one"),
            ("factor.a and not factor.b", "two"),
            ("env_name", "https://example.org: three"),
        ])
    );
}

#[test]
fn continued_lines_are_joined_and_old_names_renewed() {
    assert_eq!(
        lines("[testenv]\ncommands = run \\\n {envtmpdir} []"),
        pairs(&[("env_name", "run {env_tmp_dir} {posargs}")])
    );
}

#[test]
fn a_comment_needs_white_space_beside_its_sign() {
    for (line, code) in [("a # b", "a"), ("a#b", "a#b"), ("a# b", "a"), (r"a \# b", "a # b")] {
        assert_eq!(strip_comment(line, 0).0, code, "{line}");
    }
}

#[test]
fn a_line_that_restates_its_interpreter_is_switched_off() {
    let ini = "[testenv]\nbasepython =\n py39: python3.9\n py310: python3.11\n docs: python3.9\n";
    let guards = |ini: &str| lines(ini).into_iter().map(|(guard, _)| guard).collect::<Vec<_>>();
    assert_eq!(guards(ini), ["not env_name", "factor.py310", "factor.docs"]);
    // The text would change from python3.9 to py39.
    assert_eq!(guards(&format!("{ini}description = on {{basepython}}"))[0], "factor.py39");
    assert_eq!(guards(&ini.replace("docs: python3.9", "docs: /opt/python"))[0], "factor.py39");
}
