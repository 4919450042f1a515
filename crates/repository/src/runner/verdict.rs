//! What each limit means for one migration.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use toxfmt_tox::release::Release;
use toxfmt_tox::since;

use super::limit::{Cause, Limit};
use super::requirement::{ANY, numbers};
use crate::finding::Report;
use crate::migration::Migration;
use crate::text;

/// They do nothing outside CI, so they can be required of everyone.
const HARMLESS_PLUGINS: [&str; 2] = ["tox-gh", "tox-gh-actions"];

#[derive(Debug, Default)]
pub struct Verdict {
    pub reports: Vec<Report>,
    /// The release to write for, so that all of the project that reads TOML at all can run the result.
    pub target: Option<Release>,
    /// Plugins that `requires` has to name, or a provisioned tox would lack them.
    pub plugins: Vec<String>,
}

/// What a tox does with the result, if not run it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Trouble {
    IgnoresToml,
    TooOld,
    StopsAtSetupCfg,
}

pub(super) fn judge(
    limits: &[&Limit],
    migration: &Migration,
    floor: Release,
    gap: Option<&RangeInclusive<Release>>,
) -> Verdict {
    // A tox below what the INI asked for never ran it either: it provisioned another, or is not the one in use.
    let asked = asked_for(migration.source_text);
    let provisioned = |limit: &Limit| Some(limit.newest) < asked;
    let pinned_below_gap =
        limits.iter().any(|limit| limit.is_pin() && gap.is_some_and(|gap| limit.newest < *gap.start()));
    let is_in_gap = |limit: &Limit| {
        gap.is_some_and(|gap| gap.contains(&exact(limit.newest)))
            && !limit.names_configuration
            && (limit.is_pin() || !pinned_below_gap)
    };
    let trouble = |limit: &Limit| match () {
        () if provisioned(limit) && !limit.is_pin() => None,
        () if limit.newest < since::TOML => Some(Trouble::IgnoresToml),
        () if is_in_gap(limit) => Some(Trouble::StopsAtSetupCfg),
        () => (limit.newest < floor && !provisioned(limit)).then_some(Trouble::TooOld),
    };
    let troubled: Vec<_> = limits.iter().filter_map(|limit| Some((*limit, trouble(limit)?))).collect();
    let helped = troubled.iter().filter(|(limit, _)| (since::TOML..floor).contains(&limit.newest));
    let mut verdict = Verdict { target: helped.map(|(limit, _)| exact(limit.newest)).min(), ..Verdict::default() };

    // The release to recommend lies past the gap.
    let lowest = gap.map_or(floor, |gap| floor.max(Release::new(gap.end().major, gap.end().minor + 1, 0)));
    let mut said = BTreeSet::new();
    for (limit, trouble) in troubled {
        let lost = if trouble == Trouble::TooOld { lost_plugins(limit, migration) } else { Vec::new() };
        let harmless = lost.iter().filter(|plugin| {
            HARMLESS_PLUGINS.contains(plugin) && !verdict.plugins.iter().any(|known| known == *plugin)
        });
        let harmless: Vec<_> = harmless.map(|plugin| (*plugin).to_owned()).collect();
        verdict.plugins.extend(harmless);
        // One note serves all the jobs of a file that have the same trouble.
        if said.insert((&limit.file, trouble, limit.is_pin().then_some(limit.newest))) {
            verdict.reports.push(report(limit, trouble, &lost, migration, (floor, lowest)));
        }
    }
    verdict
}

fn report(
    limit: &Limit,
    trouble: Trouble,
    lost: &[&str],
    migration: &Migration,
    (floor, lowest): (Release, Release),
) -> Report {
    let target = migration.target;
    let (code, cause, way_out) = describe(limit, lowest);
    let retarget = format!("migrate with `--target-tox {}`", exact(limit.newest));
    let (effect, remedy) = match trouble {
        Trouble::IgnoresToml if target == "pyproject.toml" || limit.newest.major < 4 => {
            (format!("that tox cannot read its settings from {target}"), way_out)
        }
        Trouble::IgnoresToml => (format!("that tox ignores {target}, and can pass without running a test"), way_out),
        Trouble::StopsAtSetupCfg => {
            let also = if limit.newest < floor { format!(" and {retarget}") } else { String::new() };
            (
                format!("that tox stops at setup.cfg, and never reaches {target}"),
                format!("{way_out}; or run `tox -c {target}`{also}"),
            )
        }
        Trouble::TooOld if limit.is_pin() => {
            let without = if lost.is_empty() { String::new() } else { format!(", without {}", lost.join(" and ")) };
            let require = if lost.is_empty() { "" } else { "; or name the plugins in `requires`" };
            let effect = format!("the result needs {floor}, so at best that tox downloads a newer one{without}");
            (effect, format!("{way_out}; or {retarget}{require}"))
        }
        Trouble::TooOld => (format!("the result needs {floor}"), format!("{way_out}; or {retarget}")),
    };
    Report::review(code, (&limit.file, limit.span.clone()), format!("{cause}; {effect}"), remedy)
}

/// The code of the report, what holds tox back, and how to get to `lowest`.
fn describe(limit: &Limit, lowest: Release) -> (&'static str, String, String) {
    match &limit.cause {
        Cause::Pin { written, is_lock: true, .. } => {
            ("old-tox", format!("{written} is locked here"), format!("update it to {lowest} or later"))
        }
        Cause::Pin { written, .. } => {
            ("old-tox", format!("{written} is pinned here"), format!("lift the pin to {lowest} or later"))
        }
        Cause::Python { major, minor } => {
            let (old, (new_major, new_minor)) = (format!("{major}.{minor}"), lowest.oldest_python());
            (
                "old-python",
                format!("CI runs tox on Python {old}, which installs tox {} at most", limit.newest),
                format!(
                    "run tox itself on Python {new_major}.{new_minor} or later, and keep {old} for its environments"
                ),
            )
        }
    }
}

/// The plugins beside a pinned tox that the result does not require.
fn lost_plugins<'a>(limit: &'a Limit, migration: &Migration) -> Vec<&'a str> {
    let Cause::Pin { plugins, .. } = &limit.cause else { return Vec::new() };
    let from_key =
        migration.target_text.split("\nrequires").skip(1).chain(migration.target_text.strip_prefix("requires"));
    let required: Vec<_> = from_key.flat_map(|rest| text::words(rest.split("]\n").next().unwrap_or(rest))).collect();
    let is_required =
        |plugin: &str| required.iter().any(|name| plugin.trim_end_matches("-bare") == name.trim_end_matches("-bare"));
    plugins.iter().map(String::as_str).filter(|plugin| !is_required(plugin)).collect()
}

/// A real release in the place of a bound such as 4.29.*.
fn exact(newest: Release) -> Release {
    match newest {
        Release { major, minor, patch: ANY } if minor != ANY => {
            Release::new(major, minor, 0).max(since::TOML.min(newest))
        }
        _ => newest,
    }
}

/// The lowest tox that an INI accepts, by `min_version` or by `requires`.
fn asked_for(ini: &str) -> Option<Release> {
    let (mut key, mut lowest) = (String::new(), None);
    for line in ini.lines().filter(|line| !text::is_comment(line.trim_start().get(..1).unwrap_or_default())) {
        let line = line.replace([' ', '\t'], "");
        let assigned =
            line.split_once('=').filter(|(name, _)| name.chars().all(text::is_word_character) && *name != "tox");
        let value = assigned.map_or(line.as_str(), |(name, value)| {
            name.clone_into(&mut key);
            value
        });
        let version = match key.as_str() {
            "min_version" | "minversion" => Some(value),
            "requires" => value.strip_prefix("tox>").map(|rest| rest.trim_start_matches('=')),
            _ => None,
        };
        let parts = numbers(version.unwrap_or_default());
        let part = |index: usize| parts.get(index).copied().unwrap_or(0);
        lowest = lowest.max((!parts.is_empty()).then(|| Release::new(part(0), part(1), part(2))));
    }
    lowest
}
