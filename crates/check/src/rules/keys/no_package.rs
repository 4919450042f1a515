use toxfmt_model::Config;
use toxfmt_tox::keys::Runner;

use super::conflicting_keys::{is_filled, packages_nothing};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "no-package",
    summary: "`no_package` beside a key that asks for the project",
    explanation: "With `no_package`, or `skipsdist`, tox 4 installs the project in no environment, whatever \
        `use_develop`, `package` and `extras` say. The tests then import what lies in the current folder, without the \
        project's dependencies. tox 3 did install it for `use_develop`.",
    mistake: r#"no_package = true

[env_run_base]
use_develop = true"#,
    remedy: r#"[env_run_base]
use_develop = true"#,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    let Some(switch) = config.layout.sections[0].own("no_package").filter(|_| packages_nothing(config)) else { return };
    for setting in &config.layout.settings {
        let entry = setting.entry;
        let asks_for_project = match setting.key.map(|key| key.name) {
            Some("use_develop") => entry.node.is_true(),
            Some("package") => is_filled(&entry) && entry.node.as_str() != Some("skip"),
            Some("extras") => is_filled(&entry) && !config.is_used(&entry.node),
            _ => false,
        };
        // The runners that install from a lock file or for a script do not look at `no_package`.
        if asks_for_project && config.layout.sections[setting.section].is_only_read_by(Runner::Installing) {
            let message =
                format!("tox ignores `{}` and installs no project, because `{}` is on", entry.key, switch.key);
            let remedy =
                format!("remove `{}`; `skip_install = true` leaves the project out of one environment", switch.key);
            report.add(&entry.key_span, message, remedy);
        }
    }
}
