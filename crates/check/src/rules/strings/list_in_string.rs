use toxfmt_model::{Config, Found, Reference, Shape, Site};
use toxfmt_syntax::{Node, quoted, quoted_items};
use toxfmt_tox::braces::{Group, Subject};
use toxfmt_tox::keys::{self, Scope, ValueType};

use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};
use crate::rules::commands::command::takes_one_value;

pub(super) static RULE: Rule = Rule {
    name: "list-in-string",
    summary: "A list substituted into one string",
    explanation: "In tox.ini, `{[table]key}` brings in all lines of a list. In TOML it gives one string, with line \
        breaks between the items. Only `deps` and `constraints` split that again; everywhere else a `ref` \
        with `extend` does the job.",
    mistake: r#"[env_run_base]
extras = ["test", "cli"]

[env.docs]
extras = ["{[env_run_base]extras}", "docs"]"#,
    remedy: r#"[env_run_base]
extras = ["test", "cli"]

[env.docs]
extras = [{ replace = "ref", of = ["env_run_base", "extras"], extend = true }, "docs"]"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    for (site, group) in &config.values.groups {
        let is_whole_item = site.is_item() && group.span == (0..site.text().len()) && site.shape != Shape::Any;
        if !is_whole_item || site.key.value_type == ValueType::Deps {
            continue;
        }
        let Some(list) = list(config, site, group) else { continue };
        let source = match Reference::of_group(group, &config.layout) {
            Some(Reference::Path(path)) => Some(format!("of = [{}]", quoted_items(path))),
            Some(Reference::Env { name, key: Some(key) }) => {
                Some(format!("env = {}, key = {}", quoted(name), quoted(key)))
            }
            _ => None,
        };
        let table =
            format!(r#"{{ replace = "ref", {}, extend = true }}"#, source.as_deref().unwrap_or("env = ..., key = ..."));
        let fits = list.is_some_and(|list| Found::of(list) == Found::Words) && group.arguments.is_none();
        // After an option such as `-c`, the lines may be meant as one text.
        let items = site.parent.map_or(&[][..], Node::items);
        let previous = items[..items.partition_point(|item| item.span.start < site.node.span.start)].last();
        let is_safe = site.shape != Shape::Word || !previous.and_then(Node::as_str).is_some_and(takes_one_value);
        let finding = report.add(
            &site.node.span,
            format!("tox joins all of {} into one item", code(site.text())),
            format!("write {}", code(&table)),
        );
        finding.fixed_by(
            (source.is_some() && fits)
                .then(|| Fix::new("Use a `ref` table", site.node.span.clone(), table).safe_if(is_safe)),
        );
    }
}

/// The list that the group stands for, if it has several words; `Some(None)` if it is a default of tox.
fn list<'a>(config: &Config<'a>, site: &Site<'a>, group: &Group<'a>) -> Option<Option<&'a Node<'a>>> {
    let entry = match group.subject {
        Subject::Name(name) if keys::find(Scope::Env, name)?.value_type == ValueType::Command => return Some(None),
        Subject::Name(name) => config.layout.inherited(site.section, name)?,
        _ => Reference::of_group(group, &config.layout)?.entry(&config.layout)?,
    };
    let has_several = match entry.node.items() {
        [] => false,
        [only] => only.items().len() > 1,
        _ => true,
    };
    has_several.then_some(Some(&entry.node))
}
