use toxfmt_model::{Config, Shape};
use toxfmt_syntax::quoted_items;
use toxfmt_tox::ini;

use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};
use crate::rules::commands::command::words_of;

pub(super) static RULE: Rule = Rule {
    name: "fused-items",
    summary: "Several items in one string",
    explanation: "In TOML each string is one item. tox.ini splits a list at commas only if it has one line, and never \
        at spaces. tox looks for one variable, \
        extra or environment with the whole text as its name.",
    mistake: r#"[env_run_base]
pass_env = ["CI,TOKEN"]"#,
    remedy: r#"[env_run_base]
pass_env = ["CI", "TOKEN"]"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    if report.ini.is_some() {
        variables(config, report);
    }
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
        // A program may have a space in its name, and then some command names it.
        let is_program = || words_of(config).take_while(|_| config.may_compare(1)).any(|word| word.site.text() == text);
        if site.key.name == "allowlist_externals" && is_program() {
            continue;
        }
        let items: Vec<_> = text.split(separators).map(str::trim).filter(|item| !item.is_empty()).collect();
        let has_one_answer = site.is_item() && !items.is_empty() && !text.contains('#');
        let (why, remedy, replacement) = match report.ini {
            None => ("", format!("write {}", code(&quoted_items(&items))), Some(quoted_items(&items))),
            Some(ini) => {
                let why = if text.contains(',') {
                    ": commas part the items only in a value of one line"
                } else {
                    ": spaces do not part items"
                };
                let is_as_written = config.document.source(site.node) == text;
                let lines = ini.line_break_at(site.node.span.start).filter(|_| is_as_written).map(|it| items.join(&it));
                (why, "give each item a line of its own, without commas".to_owned(), lines)
            }
        };
        // A pattern such as `My Tool*` may be what lets a program run.
        let is_safe = site.key.name != "allowlist_externals" || !text.contains(['*', '?']) || text.contains(',');
        let fix = replacement.filter(|_| has_one_answer).map(|new| match report.ini {
            None => Fix::replace(site.node.span.clone(), new),
            Some(_) => Fix::new("Give each item a line", site.node.span.clone(), new),
        });
        let message = format!("tox takes {} for one item{why}", code(text));
        report.add(&site.node.span, message, remedy).fixed_by(fix.map(|fix| fix.safe_if(is_safe)));
    }
}

/// `A=1, B=2` on one line of `set_env`, or a comma that ends the line.
fn variables(config: &Config, report: &mut Report) {
    let starts_variable = |rest: &str| {
        let name = rest.split_once('=').map_or("", |(name, _)| name.trim_end());
        name.starts_with(|c: char| c.is_ascii_uppercase())
            && name.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || c == '_')
    };
    for (_, entry) in &config.values.variables {
        let Some((first, rest)) = entry.node.as_str().and_then(|value| value.split_once(',')) else { continue };
        let is_fused = rest.is_empty() || rest.strip_prefix(' ').is_some_and(starts_variable);
        if is_fused && !first.is_empty() && !first.contains(['=', '{', '"', '\'']) {
            let message = format!("the comma and all after it become a part of {}", code(&entry.key));
            report.add(&entry.node.span, message, "give each variable a line of its own, without commas");
        }
    }
}
