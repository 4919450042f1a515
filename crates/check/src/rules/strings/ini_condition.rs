use toxfmt_model::{Config, Shape, Site};
use toxfmt_syntax::quoted;
use toxfmt_tox::ini;

use crate::finding::{Fix, Span, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "ini-condition",
    summary: "A condition in the syntax of tox.ini",
    explanation: "Only tox.ini reads `cov: pytest-cov` as a line for one factor. In TOML the prefix is a part of the \
        value, in every environment. An `if` table does the same job.",
    mistake: r#"env_list = ["unit", "unit-cov"]

[env_run_base]
deps = ["cov: pytest-cov"]"#,
    remedy: r#"env_list = ["unit", "unit-cov"]

[env_run_base]
deps = [{ replace = "if", condition = "factor.cov", then = ["pytest-cov"], extend = true }]"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    let mut add = |span: &Span, factors: &str, fix: Option<Fix>| {
        let condition = ini::to_expression(factors).unwrap_or_else(|| "...".to_owned());
        let remedy = format!(
            "write {}",
            code(&format!("{{ replace = \"if\", condition = {}, then = ... }}", quoted(&condition)))
        );
        report
            .add(
                span,
                format!("tox takes {} for a part of the value, not for a condition", code(&format!("{factors}:"))),
                remedy,
            )
            .fixed_by(fix);
    };
    for site in config
        .values
        .texts
        .iter()
        .filter(|site| !matches!(site.shape, Shape::Word | Shape::Any) && site.key.name != "description")
    {
        let Some((factors, value)) = site.text().lines().find_map(|line| ini::split_condition(line.trim())) else {
            continue;
        };
        // The value of a variable is free text.
        if site.key.name != "set_env" || are_factors(config, factors) {
            add(&site.node.span, factors, fix(site, factors, value));
        }
    }
    for first in config.values.commands.iter().filter_map(|site| site.node.items().first()) {
        if let Some((factors, _)) = first.as_str().and_then(ini::split_condition) {
            add(&first.span, factors, None);
        }
    }
    for site in config.values.texts.iter().filter(|site| site.shape == Shape::Word) {
        if let Some((factors, _)) = ini::split_condition(site.text())
            .filter(|(factors, value)| value.starts_with('-') && are_factors(config, factors))
        {
            add(&site.node.span, factors, None);
        }
    }
    for (_, entry) in &config.values.variables {
        if let Some((factors, _)) = ini::split_condition(&entry.key) {
            add(&entry.key_span, factors, None);
        }
    }
}

fn are_factors(config: &Config, factors: &str) -> bool {
    let is_known = |factor: &str| config.names().factors.contains(factor.trim_start_matches('!'));
    ini::few_names(factors).is_some_and(|names| names.iter().flat_map(|name| name.split('-')).all(is_known))
}

fn fix(site: &Site, factors: &str, value: &str) -> Option<Fix> {
    let is_whole_item =
        site.is_item() && !site.text().contains('\n') && !value.is_empty() && site.key.name != "env_list";
    let (condition, value) =
        (quoted(&ini::to_expression(factors).filter(|text| is_whole_item && !text.is_empty())?), quoted(value));
    let table = format!(r#"{{ replace = "if", condition = {condition}, then = [{value}], extend = true }}"#);
    Some(Fix::new("Use an `if` table", site.node.span.clone(), table).safe())
}
