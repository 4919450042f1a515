use toxfmt_model::{Config, Shape};
use toxfmt_syntax::quoted_items;
use toxfmt_tox::ini;

use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "fused-items",
    summary: "Several items in one string",
    explanation: "tox.ini splits a list at commas, but in TOML each string is one item. tox looks for one variable, \
        extra or environment with the whole text as its name.",
    mistake: r#"[env_run_base]
pass_env = ["CI,TOKEN"]"#,
    remedy: r#"[env_run_base]
pass_env = ["CI", "TOKEN"]"#,
    has_fix: true,
    run,
};

fn run(config: &Config, report: &mut Report) {
    for site in config
        .values
        .texts
        .iter()
        .filter(|site| matches!(site.shape, Shape::Text | Shape::TextOrTexts | Shape::EnvItem))
    {
        let text = site.text().trim();
        let separators: &[char] = match site.key.name {
            "pass_env" | "disallow_pass_env" | "extras" | "dependency_groups" | "env_list" | "depends" | "base"
            | "only_groups" => &[',', ' ', '\n'],
            "allowlist_externals" if !text.contains(['/', '\\']) => &[',', ' ', '\n'],
            "base_python" | "default_base_python" if !text.contains(['<', '>', '=', '/', '\\']) => &[',', '\n'],
            "labels" => &[',', '\n'],
            _ => continue,
        };
        let has_table = || config.layout.base(text).next().is_some();
        if !text.contains(separators) || text.contains('{') || ini::split_condition(text).is_some() || has_table() {
            continue;
        }
        let items = quoted_items(text.split(separators).map(str::trim).filter(|item| !item.is_empty()));
        let finding = report.add(
            &site.node.span,
            format!("tox takes {} for one item", code(text)),
            format!("write {}", code(&items)),
        );
        let has_one_answer = site.is_item() && !items.is_empty() && !text.contains('#');
        finding.fixed_by(has_one_answer.then(|| Fix::replace(site.node.span.clone(), items)));
    }
}
