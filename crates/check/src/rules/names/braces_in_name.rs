use toxfmt_model::{Config, Role, Shape};
use toxfmt_syntax::{Node, quoted_items};
use toxfmt_tox::{braces, ini};

use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "braces-in-name",
    summary: "Braces in the name of an environment",
    explanation: "Only tox.ini expands `py{312,313}`. In TOML it is one environment with braces in its name. List \
        the names, or make them with `product` or an `env_base` table.",
    mistake: r#"env_list = ["py{312,313}"]"#,
    remedy: r#"env_list = ["py312", "py313"]"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    let mut add = |node: &Node, is_item: bool| {
        let Some(name) = node.as_str().filter(|name| has_group(name)) else { return };
        let items = ini::few_names(name).map(quoted_items);
        let remedy = items
            .as_ref()
            .map_or("make the names with `{ product = [...] }`".to_owned(), |items| format!("write {}", code(items)));
        let fix =
            items.filter(|_| is_item).map(|items| Fix::new("Write the names out", node.span.clone(), items).safe());
        report
            .add(
                &node.span,
                format!("tox does not expand braces in TOML, and takes {} for one name", code(name)),
                remedy,
            )
            .fixed_by(fix);
    };
    for site in config.values.texts.iter().filter(|site| site.shape == Shape::EnvItem) {
        add(site.node, site.is_item());
    }
    let factors = config.layout.with_role(Role::Template).filter_map(|section| section.node.get("factors"));
    let mut pending: Vec<_> = config.values.matrices.iter().map(|site| site.node).chain(factors).collect();
    while let Some(parent) = pending.pop() {
        parent.children().for_each(|node| add(node, parent.is_array()));
        pending.extend(parent.children());
    }
    for section in config
        .layout
        .sections
        .iter()
        .filter(|section| section.role != Role::Shared && (has_group(section.name) || section.name.contains(',')))
    {
        let message =
            format!("tox does not expand a table's name, and takes {} for one environment", code(section.name));
        report.add(
            &section.name_span,
            message,
            "use an `env_base` table with `factors`, or give each environment a table",
        );
    }
}

fn has_group(name: &str) -> bool {
    name.contains('}') && name.contains('{') && !braces::has_substitution(name) && ini::split_condition(name).is_none()
}
