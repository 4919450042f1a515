//! Finds the `deps` that go to an installer other than pip or uv, to which their spelling and order may matter.

use toxfmt_model::{Layout, Role};
use toxfmt_syntax::Node;
use toxfmt_tox::tables::{PKG_BASE, RUN_BASE};

use super::meaning::{self, Meaning};
use crate::options::Options;
use crate::syntax::{Document, Entry, Value};

const INSTALL_COMMAND: &str = "install_command";
const DEPS: &str = "deps";

/// The dotted paths of the tables whose `deps` such an installer may get.
pub(in crate::passes) fn tables_with_foreign_deps(document: &Document, options: &Options) -> Vec<String> {
    let in_header = || document.sections.iter().flat_map(|section| &section.path).any(|key| &**key == INSTALL_COMMAND);
    if !document.sections.iter().flat_map(|section| &section.entries).any(may_name_another) && !in_header() {
        return Vec::new();
    }
    let meaning = Meaning::of(document, options);
    let Some(layout) = meaning.layout() else { return Vec::new() };
    let found =
        if layout.knows_every_base() { with_foreign_deps(&layout) } else { (0..layout.sections.len()).collect() };
    found.into_iter().map(|at| layout.sections[at].path().join(".")).collect()
}

fn with_foreign_deps(layout: &Layout) -> Vec<usize> {
    let own = |at: usize, key| layout.sections[at].node.get(key);
    let is_foreign = |&at: &usize| own(at, INSTALL_COMMAND).is_some_and(|command| !is_pip_or_uv(command));
    let mut found = Vec::new();
    for (at, section) in layout.sections.iter().enumerate().filter(|(_, section)| section.role != Role::Root) {
        let mut chain = layout.chain_of_section(at);
        // tox's own environments have such names, and the file does not tell which kind each of them is.
        if section.role == Role::Env && section.name.starts_with('.') {
            chain.extend([RUN_BASE, PKG_BASE].iter().filter_map(|base| layout.find(Role::Shared, base)));
        }
        // An environment's own key hides those of its bases.
        let sources = |key| if own(at, key).is_some() { &chain[..1] } else { &chain[..] };
        if sources(INSTALL_COMMAND).iter().any(is_foreign) {
            found.extend(sources(DEPS));
        }
    }
    found
}

fn may_name_another(entry: &Entry) -> bool {
    match entry.keys.iter().any(|key| &**key == INSTALL_COMMAND) {
        true => !meaning::node(&entry.value).as_ref().is_some_and(is_pip_or_uv),
        false => matches!(entry.value, Value::Table(_)) && entry.value.children().iter().any(may_name_another),
    }
}

/// Whether a command has `pip` before its verb, as `python -m pip install` and `uv pip install` do.
fn is_pip_or_uv(command: &Node) -> bool {
    if command.get_str("replace") == Some("if") {
        return ["then", "else"].iter().all(|branch| command.get(branch).is_some_and(is_pip_or_uv));
    }
    let words = command.items().iter().filter_map(Node::as_str);
    words.take_while(|&word| word != "install").any(|word| {
        // The program may follow a folder, or a substitution such as `{env_bin_dir}{/}`.
        let program = word.rsplit(['/', '\\', '}']).next().unwrap_or(word);
        let version = program.strip_prefix("-m").unwrap_or(program).trim_end_matches(".exe").strip_prefix("pip");
        version.is_some_and(|version| version.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.'))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Recovery, parse};
    use crate::{FileKind, Settings};

    fn is_foreign(command: &str) -> bool {
        let source = format!("[env_run_base]\ninstall_command = {command}");
        let settings = Settings::default();
        let options = Options::new(&settings, FileKind::ToxToml);
        !tables_with_foreign_deps(&parse(&source, Recovery::Fail).unwrap(), &options).is_empty()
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
