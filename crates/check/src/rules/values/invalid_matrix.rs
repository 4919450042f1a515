use foldhash::HashSet;
use toxfmt_model::matrix::{self, Allowance, Group, Problem};
use toxfmt_model::{Config, Role, Shape, did_you_mean};
use toxfmt_syntax::Node;
use toxfmt_tox::braces;

use crate::finding::code;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "invalid-matrix",
    summary: "A `product`, range or `factors` that tox cannot expand",
    explanation: "A group of factors is a list of strings, a range with `prefix` and `start` or `stop`, or one of \
        these under a label. An `env_base` table needs `factors`. tox ignores any other key in a range, so \
        a misspelt `stop` leaves the range open, and it ignores an `exclude` that is not a whole name.",
    mistake: r#"env_list = [{ product = [{ prefix = "py3", start = 12, end = 13 }, ["unit"]] }]"#,
    remedy: r#"env_list = [{ product = [{ prefix = "py3", start = 12, stop = 13 }, ["unit"]] }]"#,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    if report.ini.is_some() {
        // What is left with a brace in it could not be expanded.
        let names = config.values.texts.iter().filter(|site| site.shape == Shape::EnvItem);
        for site in names.filter(|site| site.text().contains(['{', '}']) && !braces::has_substitution(site.text())) {
            let remedy = "close each `{` on its own line, and put no group inside another";
            report.add(&site.node.span, "tox cannot expand these braces, and rejects the list", remedy);
        }
        return;
    }
    let mut allowance = Allowance::new();
    for site in &config.values.matrices {
        match matrix::of_item(site.node) {
            Ok(groups) => excluded(config, site.node, &groups, &mut allowance, report),
            Err(problem) => add(problem, report),
        }
    }
    for section in config.layout.with_role(Role::Template) {
        match section.node.get("factors").map(matrix::of_factors) {
            Some(Ok(_)) => {}
            Some(Err(problem)) => add(problem, report),
            None => {
                let remedy = format!(
                    "add `factors`; for one environment, write {}",
                    config.layout.header(&["env", section.name])
                );
                report.add(&section.name_span, "an `env_base` table needs `factors`, so tox rejects the file", remedy);
            }
        }
    }
}

fn add(problem: Problem, report: &mut Report) {
    if let Problem::Fault { span, message, remedy } = problem {
        report.add(&span, message, remedy);
    }
}

fn excluded(config: &Config, item: &Node, groups: &[Group], allowance: &mut Allowance, report: &mut Report) {
    let Some((exclude, names)) =
        item.get("exclude").and_then(|exclude| Some((exclude, allowance.names(None, groups)?)))
    else {
        return;
    };
    if names.iter().any(|name| name.contains('{')) {
        return;
    }
    let all: HashSet<_> = names.iter().map(String::as_str).collect();
    for node in exclude.items() {
        if let Some(name) = node.as_str().filter(|name| !all.contains(name) && !name.contains('{')) {
            let remedy = did_you_mean(
                config.closest(name, names.iter().map(String::as_str)),
                "give whole names, without wildcards",
            );
            report.add(&node.span, format!("the product has no {}, so this excludes nothing", code(name)), remedy);
        }
    }
}
