use toxfmt_tox::keys::Runner;

use crate::model::{Config, Role};
use crate::rule::{Report, Rule};
use crate::syntax::{Entry, Node};

pub(super) static RULE: Rule = Rule {
    name: "conflicting-keys",
    summary: "One key undoes another",
    explanation: "tox refuses `pylock` together with `deps`. It installs no `extras` where the project is not \
        installed, and with `use_develop = true` it does not look at `package`.",
    mistake: r#"[env.docs]
skip_install = true
extras = ["docs"]"#,
    remedy: r#"[env.docs]
package = "deps-only"
extras = ["docs"]"#,
    has_fix: false,
    run,
};

fn run(config: &Config, report: &mut Report) {
    let layout = &config.layout;
    let has_text = |node: &Node| node.as_str().is_some_and(|text| !text.is_empty() && !text.contains('{'));
    let is_filled = |entry: &&Entry| has_text(&entry.node) || entry.node.items().iter().any(has_text);
    for (at, section) in
        layout.sections.iter().enumerate().filter(|(_, section)| section.is_only_read_by(Runner::Installing))
    {
        let inherited = |key| layout.inherited(at, key);
        let is_on = |key| inherited(key).is_some_and(|entry| entry.node.is_true());
        if let (Some(pylock), Some(deps)) = (inherited("pylock").filter(is_filled), inherited("deps").filter(is_filled))
        {
            let own = if section.own("pylock").is_some() { pylock } else { deps };
            report.add(
                &own.key_span,
                "tox refuses an environment that has both `pylock` and `deps`",
                "keep one; `deps = []` drops inherited ones",
            );
        }
        // A base may hold a key for those of its heirs that switch the other off.
        let is_for_heirs = |key| {
            section.role != Role::Env
                && layout
                    .settings
                    .iter()
                    .any(|other| other.section != at && other.key.is_some_and(|known| known.name == key))
        };
        let mode = inherited("package").and_then(|entry| entry.node.as_str());
        if let Some(extras) = section.own("extras").filter(is_filled)
            && (is_on("skip_install") || (mode == Some("skip") && inherited("use_develop").is_none()))
            && config.may_compare(layout.settings.len() * usize::from(section.role != Role::Env))
            && !is_for_heirs("skip_install")
            && !is_for_heirs("package")
            && !config.is_used(&extras.node)
        {
            let remedy = r#"to install only what they need, write `package = "deps-only"` and do not skip the install"#;
            report.add(&extras.key_span, "tox installs no `extras`, since this environment skips the project", remedy);
        }
        if let Some(package) = section.own("package").filter(is_filled)
            && is_on("use_develop")
            && !is_on("skip_install")
            && mode.is_some_and(|mode| !mode.starts_with("editable"))
            && config.may_compare(layout.settings.len() * usize::from(section.role != Role::Env))
            && !is_for_heirs("use_develop")
        {
            let remedy = r#"set `use_develop = false` here, or use `package = "editable"` in its place"#;
            report.add(&package.key_span, "tox ignores `package`, because `use_develop` is on", remedy);
        }
    }
}
