//! Names that tox looks up in a table of pyproject.toml.

use foldhash::HashSet;
use toxfmt_model::{Config, Shape, did_you_mean};
use toxfmt_tox::requirement::canonical_name;

use crate::finding::code;
use crate::rule::Report;

/// Whether the pyproject.toml beside the configuration is the one that tox installs from.
pub(super) fn is_own_project(config: &Config) -> bool {
    let points_elsewhere = |name| matches!(name, "package_root" | "tox_root" | "uv_sync_flags");
    !config.layout.settings.iter().any(|setting| setting.key.is_some_and(|key| points_elsewhere(key.name)))
}

/// Reports each item of `keys` that is none of `defined`. `table` is where those stand.
pub(super) fn report_missing(config: &Config, keys: &[&str], defined: &[&str], table: &str, report: &mut Report) {
    let normalised: HashSet<_> = defined.iter().map(|name| canonical_name(name)).collect();
    let is_name = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
    let items = config.values.texts.iter().filter(|site| site.shape == Shape::Text && keys.contains(&site.key.name));
    for site in items.filter(|site| is_name(site.text()) && !normalised.contains(&canonical_name(site.text()))) {
        let otherwise = match defined.len() {
            1..=12 => format!("it has `{}`", defined.join("`, `")),
            _ => "add it there, or remove it here".to_owned(),
        };
        let message = format!("pyproject.toml has no {} in `[{table}]`, so the install fails", code(site.text()));
        report.add(
            &site.node.span,
            message,
            did_you_mean(config.closest(site.text(), defined.iter().copied()), otherwise),
        );
    }
}
