use toxfmt_model::Config;

use crate::finding::code;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "hidden-section",
    summary: "A section whose environments all have an earlier one",
    explanation: "tox reads only the first section that declares an environment, and does not merge a later one into it.",
    mistake: "[testenv:{lint,type}]\nskip_install = true\n\n[testenv:type]\ndeps = mypy",
    remedy: "[testenv:{lint,type}]\nskip_install = true\ndeps = type: mypy",
    run,
    ..Rule::INI
};

fn run(_: &Config, report: &mut Report) {
    let Some(ini) = report.ini else { return };
    for (at, section) in ini.sections.iter().enumerate() {
        let mut readers = section.names.iter().filter_map(|name| ini.environments.get(name).copied());
        let is_used = section.entries.iter().all(|entry| entry.is_referenced) || readers.clone().any(|it| it == at);
        if let Some(first) = readers.next().filter(|_| !is_used) {
            let first = code(&ini.text[ini.sections[first].header.clone()]);
            let message = format!("tox never reads this section, because {first} comes first");
            report.add(&section.header, message, "move its keys there, each line with a condition");
        }
    }
}
