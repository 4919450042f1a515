use foldhash::HashSet;
use toxfmt_model::Config;

use crate::finding::code;
use crate::rule::{Report, Rule};
use crate::rules::names::unknown_factor::{is_stranger, meant_factor};

pub(super) static RULE: Rule = Rule {
    name: "unlisted-factor",
    summary: "A condition on a factor that only `tox -e` can give",
    explanation: "No name in `env_list` or in a header has the factor. The line is left over, unless someone asks for \
        it as in `tox -e py313-mysql`.",
    mistake: "[tox]\nenv_list = py313\n\n[testenv]\ndeps = mysql: mysqlclient",
    remedy: "[tox]\nenv_list = py313{,-mysql}\n\n[testenv]\ndeps = mysql: mysqlclient",
    reads_toml: false,
    run,
    ..Rule::ADVICE
};

fn run(config: &Config, report: &mut Report) {
    let (Some(ini), mut seen) = (report.ini, HashSet::default()) else { return };
    let shared = ini.values().filter(|(section, ..)| section.names.is_empty());
    for (written, guard) in shared.flat_map(|(_, entry, _)| &entry.lines).filter_map(|line| line.condition.as_ref()) {
        // One that looks like a slip has its own rule.
        let is_news = |factor: &&str| {
            is_stranger(config, factor) && seen.insert(factor.to_string()) && meant_factor(config, factor).is_none()
        };
        if let Some(factor) = guard.factors().find(is_news) {
            let message = format!("no listed environment has the factor {}", code(factor));
            report.add(&ini.place(written), message, "add one to `env_list`, or remove the lines for it");
        }
    }
}
