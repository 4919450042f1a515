use toxfmt_model::{Config, Role};
use toxfmt_syntax::{Entry, Node};
use toxfmt_tox::keys::Runner;

use crate::rule::{Report, Rule};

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
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    let (layout, wording) = (&config.layout, report.wording);
    // A base may hold a key for those of its heirs that switch the other off.
    let is_set_twice = |name| {
        layout.settings.iter().filter(|setting| setting.key.is_some_and(|key| key.name == name)).nth(1).is_some()
    };
    let may_differ = ["skip_install", "package", "use_develop"].into_iter().any(is_set_twice);
    for (at, section) in layout.sections.iter().enumerate() {
        if let Some(python) = section.own("base_python").filter(|_| section.is_only_read_by(Runner::Script)) {
            report.add(
                &python.key_span,
                "a PEP 723 runner fails if `base_python` is set",
                "put `requires-python` into the script's metadata",
            );
        }
        if !section.is_only_read_by(Runner::Installing) {
            continue;
        }
        let filled = |key| layout.inherited(at, key).filter(is_filled);
        if let Some((pylock, deps)) = filled("pylock").zip(filled("deps")) {
            let own = if section.own("pylock").is_some() { pylock } else { deps };
            report.add(
                &own.key_span,
                "tox refuses an environment that has both `pylock` and `deps`",
                format!("keep one; {} drops inherited ones", wording.emptied("deps")),
            );
        }
        // Under `no_package` all of these are dead, which is a finding of its own.
        if (section.role == Role::Env || !may_differ) && !packages_nothing(config) {
            undone(config, at, report);
        }
    }
}

fn undone(config: &Config, at: usize, report: &mut Report) {
    let (layout, section) = (&config.layout, &config.layout.sections[at]);
    let is_true = |key| layout.inherited(at, key).is_some_and(|entry| entry.node.is_true());
    let mode = layout.inherited(at, "package").and_then(|entry| entry.node.as_str());
    let is_skipped = is_true("skip_install") || (mode == Some("skip") && layout.inherited(at, "use_develop").is_none());
    if let Some(extras) =
        section.own("extras").filter(|extras| is_skipped && is_filled(extras) && !config.is_used(&extras.node))
    {
        let remedy = format!(
            "to install only what they need, write {} and do not skip the install",
            report.wording.setting("package", "deps-only")
        );
        report.add(&extras.key_span, "tox installs no `extras`, since this environment skips the project", remedy);
    }
    let is_overruled = is_true("use_develop") && !is_skipped && mode.is_some_and(|mode| !mode.starts_with("editable"));
    if let Some(package) = section.own("package").filter(|package| is_overruled && is_filled(package)) {
        let remedy = format!(
            "set `use_develop = false` here, or use {} in its place",
            report.wording.setting("package", "editable")
        );
        report.add(&package.key_span, "tox ignores `package`, because `use_develop` is on", remedy);
    }
}

/// Whether it holds something whatever the conditions and substitutions give.
pub(super) fn is_filled(entry: &&Entry) -> bool {
    let has_text = |node: &Node| node.as_str().is_some_and(|text| !text.is_empty() && !text.contains('{'));
    has_text(&entry.node) || entry.node.items().iter().take(16).any(has_text)
}

pub(super) fn packages_nothing(config: &Config) -> bool {
    config.layout.sections[0].own("no_package").is_some_and(|entry| entry.node.is_true())
}
