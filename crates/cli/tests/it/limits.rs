//! Input that is past a limit is refused by the limit's name, in bounded memory. `ulimit -v` is Linux's.

#![cfg(target_os = "linux")]

use crate::support::{Project, TOXFMT};

const NAMES: &str = "100,000 environment names";
const DEPTH: &str = "80 levels";
const SIZE: &str = "16 MiB";

#[track_caller]
fn assert_refused(subcommand: &str, file: &str, text: &str, limit: &str) {
    let project = Project::with_files(&[(file, text)]);
    let mut capped = project.command("sh");
    capped.args(["-c", r#"ulimit -v 1048576 && exec "$@""#, "sh", TOXFMT, subcommand, file]);
    let run = project.run(&mut capped).assert_code(4);
    assert!(run.stderr.starts_with("error[limit]") && run.stderr.contains(limit), "{run}");
    assert!(project.file_names() == [file] && project.read(file) == text, "the project changed");
}

#[track_caller]
fn assert_ini_refused(text: &str, limit: &str) {
    assert_refused("migrate", "tox.ini", text, limit);
}

fn nested(open: &str, core: &str, close: &str) -> String {
    format!("{}{core}{}", open.repeat(100_000), close.repeat(100_000))
}

/// A configuration whose `key` refers to the last of `length` values, each of which `link` makes from the one before.
fn chain(key: &str, length: usize, link: impl Fn(&str) -> String) -> String {
    let links: String = (0..length).map(|n| format!("v{} = {}\n", n + 1, link(&format!("{{[vars]v{n}}}")))).collect();
    format!("[vars]\nv0 = a=b\n{links}[testenv]\n{key} = {{[vars]v{length}}}\n")
}

#[test]
fn brace_products_that_explode() {
    let product = ["{a,b,c,d}"; 30].join("-");
    assert_ini_refused(&format!("[tox]\nenvlist = {product}\n"), NAMES);
    assert_ini_refused(&format!("[testenv:{product}]\ndeps = a\n"), NAMES);
    assert_ini_refused(&format!("[testenv]\ndeps = {product}: a\n"), NAMES);
    assert_ini_refused(&format!("[testenv]\ndepends = {product}\n"), NAMES);
    assert_ini_refused(&format!("[tox]\nlabels = all = {product}\n"), NAMES);
}

#[test]
fn ranges_that_explode() {
    assert_ini_refused("[tox]\nenvlist = a{1-4000000000}\n", NAMES);
    assert_ini_refused("[tox]\nenvlist = a{1-99999999999999999999999}\n", NAMES);
    assert_ini_refused("[tox]\nenvlist = a{1-60000}, b{1-60000}\n", NAMES);
    let sections: String = (0..2_000).map(|n| format!("[testenv:s{n}-{{1-90000}}]\n")).collect();
    assert_ini_refused(&sections, NAMES);
}

#[test]
fn long_names_that_multiply() {
    assert_ini_refused(&format!("[tox]\nenvlist = {}-{{1-90000}}\n", "a".repeat(100_000)), SIZE);
}

#[test]
fn references_that_loop() {
    assert_ini_refused("[testenv]\ndeps = {[testenv]deps}\n", "loop");
    assert_ini_refused("[a]\nx = {[b]x}\n[b]\nx = {[a]x}\n[testenv]\ncommands = {[a]x}\n", "loop");
}

#[test]
fn references_that_double() {
    for key in ["commands", "deps", "description", "setenv"] {
        assert_ini_refused(&chain(key, 60, |before| format!("{before} {before}")), SIZE);
        assert_ini_refused(&chain(key, 60, |before| format!("\n  {before}\n  {before}")), SIZE);
    }
}

#[test]
fn deep_nesting_in_ini() {
    assert_ini_refused(&chain("deps", 50_000, str::to_owned), DEPTH);
    assert_ini_refused(&format!("[testenv]\ncommands = {}\n", nested("{env:A:", "a", "}")), DEPTH);
    assert_ini_refused(&format!("[testenv]\ncommands = {}\n", nested("{posargs:", "a", "}")), DEPTH);
}

#[test]
fn deep_nesting_in_toml() {
    assert_refused("format", "tox.toml", &format!("a = {}\n", nested("[", "", "]")), DEPTH);
    assert_refused("format", "tox.toml", &format!("a = {}\n", nested("{ a = ", "1", " }")), DEPTH);
    assert_refused("format", "tox.toml", &format!("{} = 1\n", nested("a.", "a", "")), DEPTH);
    assert_refused("format", "tox.toml", &format!("[{}]\n", nested("a.", "a", "")), DEPTH);
}

#[test]
fn huge_files() {
    let comments = "# filler\n".repeat(2_000_000);
    assert_refused("format", "tox.toml", &comments, SIZE);
    assert_ini_refused(&format!("[tox]\n{comments}"), SIZE);
}
