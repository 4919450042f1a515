use foldhash::HashMap;
use toxfmt_model::{Config, Role};
use toxfmt_syntax::Node;

use super::command::words_of;
use crate::rule::{Report, Rule};
use crate::words::program_name;

pub(super) static RULE: Rule = Rule {
    name: "external-not-allowed",
    summary: "A program of the system that `allowlist_externals` lacks",
    explanation: "tox runs a program from outside the environment only if `allowlist_externals` matches it. The rule \
        knows the common programs that no Python package brings, such as `bash`, `make`, `git` and `rm`.",
    mistake: r#"[env_run_base]
commands = [["git", "--version"]]"#,
    remedy: r#"[env_run_base]
commands = [["git", "--version"]]
allowlist_externals = ["git"]"#,
    run,
    ..Rule::ANY
};

const SYSTEM_PROGRAMS: [&str; 23] = [
    "bash", "cat", "chmod", "cp", "curl", "docker", "echo", "find", "git", "grep", "ln", "ls", "make", "mkdir", "mv",
    "rm", "rmdir", "rsync", "sed", "sh", "tar", "touch", "wget",
];

fn run(config: &Config, report: &mut Report) {
    let layout = &config.layout;
    // In an old tox.ini, the key of tox 3 is the one mistake behind all of these.
    if report.ini.is_some() && config.strays().any(|setting| setting.entry.key == "whitelist_externals") {
        return;
    }
    let mut verdicts = HashMap::default();
    for word in words_of(config).filter(|word| word.is_program() && SYSTEM_PROGRAMS.contains(&word.site.text())) {
        let (program, section) = (word.site.text(), &layout.sections[word.site.section]);
        // The commands of a base run in its heirs, each with a list of its own.
        let is_own = section.role == Role::Env
            && section.node.get("base").is_none_or(|bases| bases.children().all(|base| base.as_str().is_some()));
        let list = if is_own {
            layout.inherited(word.site.section, "allowlist_externals").map(|entry| &entry.node)
        } else {
            None
        };
        let is_allowed = *verdicts.entry((is_own, list.map(Node::id), program)).or_insert_with(|| match is_own {
            true => list.is_some_and(|list| may_allow(list, program)),
            false => layout
                .sections
                .iter()
                .filter_map(|section| section.node.get("allowlist_externals"))
                .any(|list| may_allow(list, program)),
        });
        if !is_allowed && !config.requires_other_plugin() {
            let message = format!("`{program}` is not in `allowlist_externals`, so tox refuses to run it");
            let remedy = format!("add `{}` to `allowlist_externals`", report.wording.string(program));
            report.add(&word.site.node.span, message, remedy);
        }
    }
}

fn may_allow(list: &Node, program: &str) -> bool {
    let may_match = |pattern: &str| {
        pattern.contains(['*', '?', '[', '{'])
            || pattern.split([',', ' ', '\n']).any(|name| program_name(name) == program)
    };
    !list.is_array() || list.items().iter().any(|item| item.as_str().is_none_or(may_match))
}
