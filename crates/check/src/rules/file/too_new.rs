use std::cmp::Reverse;

use toxfmt_model::Config;
use toxfmt_syntax::{Node, quoted};
use toxfmt_tox::floor::Construct;
use toxfmt_tox::release::Release;
use toxfmt_tox::requirement::{self, Operator};

use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "too-new",
    summary: "The file uses more than the oldest tox that it asks for",
    explanation: "`requires` or `min_version` lets a tox run that does not know a key or construct of this file. \
        Such a tox passes over it or fails, where with the right bound it would have installed a newer \
        tox. A file that names no version of tox gets no finding.",
    mistake: r#"requires = ["tox>=4.21"]

[env_run_base]
dependency_groups = ["test"]"#,
    remedy: r#"requires = ["tox>=4.22"]

[env_run_base]
dependency_groups = ["test"]"#,
    has_fix: true,
    run,
};

/// The lowest tox that the file allows.
struct Bound<'a> {
    release: Release,
    node: &'a Node<'a>,
    /// The string with another release in it, if nothing else in it could clash with that.
    prefix: Option<&'static str>,
}

fn run(config: &Config, report: &mut Report) {
    let Some(bound) = bounds(config).max_by_key(|bound| bound.release) else { return };
    let demands = config.demands_above(bound.release).into_iter().filter(|demand| demand.is_certain);
    // Of several that need the same tox, the first in the file is named.
    let Some(demand) = demands.min_by_key(|demand| Reverse(demand.release)) else { return };
    let release = demand.release;
    let what = match demand.construct {
        _ if !demand.written.is_empty() => code(demand.written),
        Construct::Condition => "the condition".to_owned(),
        construct => construct.describe().to_owned(),
    };
    let line = config.document.text[..demand.span.start].matches('\n').count() + 1;
    let message = format!("this lets tox {} run, but {what} on line {line} needs tox {release}", bound.release);
    let fix = bound.prefix.map(|prefix| Fix::replace(bound.node.span.clone(), quoted(&format!("{prefix}{release}"))));
    report.add(&bound.node.span, message, format!("ask for `tox>={release}`")).fixed_by(fix);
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
