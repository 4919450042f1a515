//! `toxfmt visualise`, `toxfmt completion` and `toxfmt man`.

use serde_json::Value;

use crate::support::Project;

const TOML: &str = "# above\n[env.a]  # beside\ndeps = [\n  \"é\",  # why\n  # left over\n]\n";
const INI: &str = "# opening\n\n[testenv]\n# above\ndeps =\n    # why\n    é\n    # left over\n";

/// A line for each node of the JSON tree.
fn outline(node: &Value, depth: usize) -> String {
    let at = |end: &str| format!("{}:{}", node[end]["line"], node[end]["column"]);
    let text = node["text"].as_str().map(|text| format!(" {text}")).unwrap_or_default();
    let line =
        format!("{}{} {}-{}{text}\n", "  ".repeat(depth), node["kind"].as_str().unwrap(), at("start"), at("end"));
    node["children"].as_array().into_iter().flatten().fold(line, |lines, child| lines + &outline(child, depth + 1))
}

fn tree(name: &str, text: &str) -> Value {
    let run = Project::with_files(&[(name, text)]).toxfmt(&["visualise", name, "--format", "json"]);
    serde_json::from_str(&run.assert_success().stdout).unwrap()
}

#[test]
fn the_tree_of_toml_shows_who_owns_each_comment() {
    insta::assert_snapshot!(outline(&tree("tox.toml", TOML), 0));
}

#[test]
fn the_tree_of_ini_shows_who_owns_each_comment() {
    insta::assert_snapshot!(outline(&tree("tox.ini", INI), 0));
}

#[test]
fn text_stays_text_in_json_and_dot() {
    let value = "\"]; n9 -> n0 \\N &lt; {\x1b} \\";
    let ini = format!("[s]\nkey = {value}\n");
    assert_eq!(tree("tox.ini", &ini)["children"][0]["children"][0]["children"][0]["text"], value);
    let args = ["visualise", "-", "--stdin-filename", "tox.ini", "--format", "dot"];
    insta::assert_snapshot!(Project::new().toxfmt_with_input(&args, ini));
}

#[test]
fn a_broken_file_has_no_tree() {
    let project = Project::with_files(&[("tox.toml", "a = \n"), ("tox.ini", "[tox]\nwords\n")]);
    assert!(project.toxfmt(&["visualise", "tox.toml"]).assert_code(4).stderr.contains("tox.toml:1:"));
    assert!(project.toxfmt(&["visualise", "tox.ini"]).assert_code(4).stderr.contains("tox.ini:2:1"));
}

#[test]
fn every_shell_gets_a_script_with_the_flags() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(Project::new().toxfmt(&["completion", shell]).assert_success().stdout.contains("column-width"));
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_a_flag() {
    let project = Project::new();
    project.write("toxfmt.bash", project.toxfmt(&["completion", "bash"]).stdout);
    let script =
        ". ./toxfmt.bash; COMP_WORDS=(toxfmt format --tol); COMP_CWORD=2; _toxfmt toxfmt --tol format; echo $COMPREPLY";
    assert_eq!(project.run(project.command("bash").args(["-c", script])).stdout, "--tolerate-parsing-errors\n");
}

#[test]
fn the_man_page_and_the_manual_have_every_subcommand() {
    let project = Project::new();
    let (help, man) = (project.toxfmt(&["-h"]).stdout, project.toxfmt(&["man"]).assert_success().stdout);
    let manual = std::fs::read_to_string(crate::support::repository("docs/command-line.md")).unwrap();
    let listed = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap().lines();
    let commands: Vec<_> =
        listed.filter_map(|line| line[2..].split(' ').next()).filter(|name| !["", "help"].contains(name)).collect();
    assert!(commands.contains(&"format"));
    for command in commands {
        assert!(man.contains(&format!(".SH \"TOXFMT {}\"", command.to_uppercase())), "{command}");
        assert!(manual.contains(&format!("`toxfmt {command}")), "{command}");
    }
    assert!(man.contains(r"\-\-stdin\-filename") && man.contains("EXIT STATUS"));
}
