use toxfmt_model::{Config, Setting};

use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "tox3-key",
    summary: "A key that tox 4 dropped",
    explanation: "tox ignores `whitelist_externals`, `isolated_build`, `indexserver`, `distdir`, `distshare`, \
        `sdistsrc` and `downloadcache`. The first has a new name; builds are now always isolated; an index \
        is set with `PIP_INDEX_URL`.",
    mistake: r#"[env_run_base]
whitelist_externals = ["make"]"#,
    remedy: r#"[env_run_base]
allowlist_externals = ["make"]"#,
    has_fix: true,
    run,
};

const DROPPED: [(&str, &str); 7] = [
    ("whitelist_externals", "it is now `allowlist_externals`"),
    ("isolated_build", "remove it; builds are always isolated"),
    ("indexserver", "set `PIP_INDEX_URL` in `set_env`"),
    ("distdir", "remove it"),
    ("distshare", "remove it"),
    ("sdistsrc", "remove it; `tox --installpkg` installs a package that is already built"),
    ("downloadcache", "remove it"),
];

pub(super) fn is_of_tox_3(name: &str) -> bool {
    DROPPED.iter().any(|(dropped, _)| *dropped == name)
}

fn run(config: &Config, report: &mut Report) {
    for Setting { entry, section, .. } in config.strays() {
        let Some((name, remedy)) = DROPPED.iter().find(|(name, _)| *name == entry.key) else { continue };
        let table = &config.layout.sections[*section];
        let fix = match *name {
            "whitelist_externals"
                if *section > 0 && table.own("allowlist_externals").is_none() && entry.node.is_array() =>
            {
                Some(Fix::replace(entry.key_span.clone(), "allowlist_externals"))
            }
            "isolated_build" if entry.node.is_true() => {
                let line = config.document.own_lines(&(entry.key_span.start..entry.node.span.end));
                line.map(|line| Fix::new("Remove the key", line, ""))
            }
            _ => None,
        };
        report.add(&entry.key_span, format!("tox ignores {}, a key of tox 3", code(name)), *remedy).fixed_by(fix);
    }
}
