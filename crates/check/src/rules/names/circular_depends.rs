use toxfmt_model::{Config, graph};
use toxfmt_syntax::Node;
use wildmatch::WildMatch;

use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "circular-depends",
    summary: "Environments that wait for each other",
    explanation: "tox refuses a run in which `depends` forms a circle. A `depends` in `env_run_base` counts for the \
        environments that it names too, unless they set their own.",
    mistake: r#"env_list = ["unit", "report"]

[env.unit]
depends = ["report"]

[env.report]
depends = ["unit"]"#,
    remedy: r#"env_list = ["unit", "report"]

[env.report]
depends = ["unit"]"#,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    if !config.values.texts.iter().any(|site| site.key.name == "depends") {
        return;
    }
    // Only an environment that some list names can be on a circle.
    let named = config
        .values
        .texts
        .iter()
        .filter(|site| site.key.name == "depends")
        .flat_map(|site| matches(config, site.text()));
    for circle in graph::circles(named, |name| name, |name| waits_for(config, name)) {
        let remedy =
            format!("drop one of them from a `depends`; {} drops an inherited list", report.wording.emptied("depends"));
        let message = format!(
            "these environments wait for each other ({}), so tox refuses to run them together",
            graph::describe(circle.iter().map(|(_, name)| *name))
        );
        report.add(&circle[0].0.span, message, remedy);
    }
}

fn waits_for<'c>(config: &'c Config, environment: &str) -> Vec<(&'c str, (&'c Node<'c>, &'c str))> {
    let items = config.layout.effective(environment, "depends").map_or(&[][..], |entry| entry.node.items());
    let mut edges = Vec::new();
    for item in items.iter().take_while(|_| config.may_compare(1)) {
        let names = item.as_str().map(|pattern| matches(config, pattern)).unwrap_or_default();
        edges.extend(names.into_iter().filter(|name| *name != environment).map(|name| (name, (item, name))));
    }
    edges
}

fn matches<'c>(config: &'c Config, pattern: &str) -> Vec<&'c str> {
    let declared = &config.names().declared;
    if !pattern.contains(['*', '?']) {
        return declared.get(pattern).map(|name| &**name).into_iter().collect();
    }
    // A wildcard takes in whatever is in the run, which is `env_list` unless the user says otherwise.
    let listed = &config.names().listed;
    if !config.may_compare(listed.len() * (1 + pattern.len() / 16)) {
        return Vec::new();
    }
    let pattern = WildMatch::new(pattern);
    listed.iter().map(|name| &**name).filter(|name| pattern.matches(name)).collect()
}
