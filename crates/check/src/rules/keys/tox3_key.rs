use toxfmt_model::{Config, Setting};

use super::renaming::{hides_inherited, rename};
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
    has_safe_fix: true,
    run,
    ..Rule::ANY
};

const ALLOWLIST: &str = "allowlist_externals";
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
    for setting @ Setting { entry, section, .. } in config.strays() {
        let Some(&(name, mut remedy)) = DROPPED.iter().find(|(name, _)| *name == entry.key) else { continue };
        let table = &config.layout.sections[*section];
        // A tox.ini may serve tox 3 too, and these two then give both the same.
        let is_for_both = name == "isolated_build" || (name == "whitelist_externals" && table.own(ALLOWLIST).is_some());
        if report.ini.is_some() && is_for_both {
            continue;
        }
        let fix = match name {
            "whitelist_externals" if *section > 0 && entry.node.is_array() => {
                if hides_inherited(config, *section, ALLOWLIST) {
                    remedy = "it is now `allowlist_externals`, which here must list the inherited programs too";
                }
                rename(config, report, setting, ALLOWLIST)
            }
            "isolated_build" if entry.node.is_true() => {
                let line = config.document.own_lines(&(entry.key_span.start..entry.node.span.end));
                line.map(|line| Fix::new("Remove the key", line, "").safe())
            }
            _ => None,
        };
        report.add(&entry.key_span, format!("tox ignores {}, a key of tox 3", code(name)), remedy).fixed_by(fix);
    }
}
