use std::cmp::Reverse;

use toxfmt_model::Config;
use toxfmt_syntax::Node;
use toxfmt_tox::floor::{Construct, Demand};
use toxfmt_tox::release::Release;
use toxfmt_tox::requirement::{self, Operator};

use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "too-new",
    summary: "The file uses more than the oldest tox that it is for",
    explanation: "`requires` or `min_version` lets a tox run that does not know a key or construct of this file. \
        Such a tox passes over it or fails, where with the right bound it would have installed a newer \
        tox. The setting `target_tox` counts as such a bound too, and one that no fix raises.",
    mistake: r#"requires = ["tox>=4.21"]

[env_run_base]
dependency_groups = ["test"]"#,
    remedy: r#"requires = ["tox>=4.22"]

[env_run_base]
dependency_groups = ["test"]"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::ANY
};

/// The lowest tox that the file allows.
struct Bound<'a> {
    release: Release,
    node: &'a Node<'a>,
    /// The string with another release in it, if nothing else in it could clash with that.
    prefix: Option<&'static str>,
}

fn run(config: &Config, report: &mut Report) {
    let (bound, target) = (bounds(config).max_by_key(|bound| bound.release), report.options.target_tox);
    let Some(oldest) = bound.iter().map(|bound| bound.release).chain(target).min() else { return };
    // The tree of an INI file has constructs of TOML that the file does not.
    let is_written = |demand: &Demand| {
        report.ini.is_none()
            || matches!(demand.construct, Construct::Key | Construct::Substitution | Construct::PackageMode)
    };
    let demands = config.demands_above(oldest).into_iter().filter(|demand| demand.is_certain && is_written(demand));
    let (past_target, others): (Vec<_>, Vec<_>) =
        demands.partition(|it| target.is_some_and(|target| it.release > target));
    if let Some(target) = target {
        let remedy = format!("write it in a way that tox {target} reads, or raise `target_tox`");
        for demand in &past_target {
            let message = format!("{} needs tox {}, but `target_tox` is {target}", what(demand), demand.release);
            report.add(&demand.span, message, &remedy);
        }
        if let Some(bound) = bound.as_ref().filter(|bound| bound.release > target && past_target.is_empty()) {
            let message = format!("this asks for tox {}, but `target_tox` is {target}", bound.release);
            report.add(&bound.node.span, message, "lower the one, or raise the other");
        }
    }
    // Of several that need the same tox, the first in the file is named.
    let greatest = others.iter().min_by_key(|demand| Reverse(demand.release));
    if let Some((bound, demand)) = bound.zip(greatest).filter(|(bound, demand)| demand.release > bound.release) {
        let (release, line) = (demand.release, config.document.text[..demand.span.start].matches('\n').count() + 1);
        // The lines of `legacy_tox_ini` are not those of its file, so INI gets no number.
        let line = report.wording.pick(format!(" on line {line}"), String::new());
        let message = format!("this lets tox {} run, but {}{line} needs tox {release}", bound.release, what(demand));
        let raised = bound.prefix.map(|prefix| report.wording.string(&format!("{prefix}{release}")));
        let fix = raised.map(|raised| Fix::replace(bound.node.span.clone(), raised).safe());
        report.add(&bound.node.span, message, format!("ask for `tox>={release}`")).fixed_by(fix);
    }
}

fn what(demand: &Demand) -> String {
    match demand.construct {
        _ if !demand.written.is_empty() => code(demand.written),
        Construct::Condition => "the condition".to_owned(),
        construct => construct.describe().to_owned(),
    }
}

fn bounds<'a>(config: &Config<'a>) -> impl Iterator<Item = Bound<'a>> {
    config.values.texts.iter().filter_map(move |site| match site.key.name {
        "min_version" => Some(Bound { release: requirement::release(site.text())?, node: site.node, prefix: Some("") }),
        "requires" => {
            let tox = requirement::parse(site.text()).ok().filter(|requirement| requirement.is_for("tox"))?;
            let release = tox.specifiers.lowest()?;
            let is_at_least = tox.specifiers.iter().map(|specifier| specifier.operator).eq([Operator::AtLeast]);
            let is_plain = is_at_least && tox.marker.is_none() && tox.extras.is_none();
            Some(Bound { release, node: site.node, prefix: is_plain.then_some("tox>=") })
        }
        _ => None,
    })
}
