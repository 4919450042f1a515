//! Finds the `deps` that go to an installer other than pip or uv, to which their spelling and order may matter.

use foldhash::HashSet;

use super::inheritance::{Inheritance, Path};
use crate::syntax::{Document, Entry, Value};

const INSTALL_COMMAND: &str = "install_command";
const DEPS: &str = "deps";

/// The dotted paths of the tables whose `deps` such an installer may get.
pub(in crate::passes) fn tables_with_foreign_deps(document: &Document, prefix: &'static [&'static str]) -> Vec<String> {
    let in_header = || document.sections.iter().flat_map(|section| &section.path).any(|key| &**key == INSTALL_COMMAND);
    if !document.sections.iter().flat_map(|section| &section.entries).any(may_name_another) && !in_header() {
        return Vec::new();
    }
    let tables = Inheritance::of(document, prefix);
    if tables.has_computed_base() {
        return tables.tables().map(|table| table.join(".")).collect();
    }
    let is_foreign = |table: &&Path| {
        tables.has(table, INSTALL_COMMAND) && !tables.value(table, INSTALL_COMMAND).is_some_and(is_pip_or_uv)
    };
    let foreign: HashSet<_> = tables.tables().filter(is_foreign).collect();
    // An environment's own key hides those of its bases.
    let sources = |chain: &[Path], key| if tables.has(&chain[0], key) { 1 } else { chain.len() };
    let packaging = tables.tables().filter(|table| matches!(table[..], ["env", name] if name.starts_with('.')));
    let packaging = packaging.map(|table| vec![table.clone(), vec!["env_pkg_base"]]);
    let bases = ["env_run_base", "env_pkg_base"].map(|base| vec![vec![base]]);
    let mut found = Vec::new();
    for chain in tables.chains().chain(packaging).chain(bases) {
        if chain[..sources(&chain, INSTALL_COMMAND)].iter().any(|table| foreign.contains(table)) {
            found.extend(chain[..sources(&chain, DEPS)].iter().map(|table| table.join(".")));
        }
    }
    found
}

fn may_name_another(entry: &Entry) -> bool {
    match entry.keys.iter().any(|key| &**key == INSTALL_COMMAND) {
        true => !is_pip_or_uv(&entry.value),
        false => matches!(entry.value, Value::Table(_)) && entry.value.children().iter().any(may_name_another),
    }
}

/// Whether a command has `pip` before its verb, as `python -m pip install` and `uv pip install` do.
fn is_pip_or_uv(command: &Value) -> bool {
    if command.get("replace").and_then(Value::as_str) == Some("if") {
        return ["then", "else"].iter().all(|branch| command.get(branch).is_some_and(is_pip_or_uv));
    }
    let words = command.items().into_iter().flatten().filter_map(Value::as_str);
    words.take_while(|&word| word != "install").any(|word| {
        let program = word.rsplit(['/', '\\', '}']).next().unwrap_or(word);
        let version = program.strip_prefix("-m").unwrap_or(program).trim_end_matches(".exe").strip_prefix("pip");
        version.is_some_and(|version| version.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.'))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Recovery, parse};

    fn is_foreign(command: &str) -> bool {
        let source = format!("[env_run_base]\ninstall_command = {command}");
        !tables_with_foreign_deps(&parse(&source, Recovery::Fail).unwrap(), &[]).is_empty()
    }

    #[test]
    fn pip_and_uv_are_known_however_they_are_started() {
        for start in ["'python', '-Im', 'pip'", "'python', '-mpip'", "'uv', 'pip'", "'pip3.13'", r"'bin\pip.exe'"] {
            assert!(!is_foreign(&format!("[{start}, 'install', '{{packages}}']")), "{start}");
        }
        assert!(!is_foreign("{ replace = 'if', condition = 'env.A', then = ['uv', 'pip'], else = ['pip'] }"));
    }

    #[test]
    fn whatever_may_be_another_installer_is_taken_for_one() {
        let commands = [
            "['conda', 'install', 'pip']",
            "['pipx', 'install']",
            "['python', 'tools/pip_install.py']",
            "['{env:INSTALLER:pip}', 'install']",
            "{ replace = 'if', condition = 'env.A', then = ['pip'], else = ['brew'] }",
        ];
        for command in commands {
            assert!(is_foreign(command), "{command}");
        }
    }
}
