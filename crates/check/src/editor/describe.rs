//! The rows of tox's tables, as Markdown for people.

use toxfmt_model::Shape;
use toxfmt_tox::keys::{Key, ValueType};
use toxfmt_tox::release::Release;
use toxfmt_tox::replacement::{Field, Kind};
use toxfmt_tox::substitution::Substitution;
use toxfmt_tox::{since, tables};

/// The tables of the root that hold environments.
pub(super) const TABLES: [(&str, &str); 4] = [
    (tables::RUN_BASE, "The settings that every environment inherits, unless it has a `base` of its own."),
    (tables::PKG_BASE, "The settings that the environments which build the package inherit."),
    ("env", "One table for each environment, as in `[env.lint]`."),
    ("env_base", "One table for each family of environments, which its `factors` make. Since tox 4.46."),
];

/// The keys of the tables that make names in a list of environments.
pub(super) const MATRIX_FIELDS: [(&str, &str); 7] = [
    ("product", "Groups of factors. Each way to pick one factor from each group is an environment."),
    ("exclude", "Whole names to leave out of the product."),
    ("prefix", "The text before each number of a range, such as `py3`."),
    ("start", "The first number of a range."),
    ("stop", "The last number of a range."),
    ("values", "The factors of a labelled group."),
    ("default", "The factor that `{factor:label}` gives in an environment that has none of the group."),
];

/// The keys of a variable's table in `set_env`.
pub(super) const VARIABLE_FIELDS: [(&str, &str); 2] =
    [("value", "The variable's value."), ("marker", "Set the variable only where this PEP 508 marker holds.")];

pub(super) fn type_name(value_type: ValueType) -> &'static str {
    match value_type {
        ValueType::Path => "a path",
        ValueType::Deps | ValueType::Requirements => "a list of requirements or files",
        ValueType::Factors => "a list of factors, or of groups of them",
        other => Shape::of(other).describe().0,
    }
}

pub(super) fn key(key: &Key) -> String {
    let mut facts = vec![format!("Type: {}", type_name(key.value_type))];
    if !key.choices.is_empty() {
        facts.push(format!("Values: `{}`", key.choices.join("`, `")));
    }
    facts.extend(key.default.map(|default| {
        let is_toml = default.starts_with(['"', '[', '{', '0']) || matches!(default, "true" | "false");
        if is_toml { format!("Default: `{default}`") } else { format!("Default: {default}") }
    }));
    facts.extend(key.aliases.iter().map(|alias| format!("Older name: `{alias}`")));
    facts.push(match key.plugin {
        Some(plugin) => format!("Read by {plugin}"),
        None => first_release(key.since.map_or(since::TOML, |(major, minor)| Release::new(major, minor, 0))),
    });
    card(key.name, key.about, &facts)
}

pub(super) fn substitution(row: &Substitution) -> String {
    let syntax = row.syntax.map_or_else(|| format!("{{{}}}", row.name), str::to_owned);
    let alias = row.alias.map(|alias| format!("Older name: `{alias}`"));
    card(&syntax, row.about, &alias.into_iter().chain([first_release(row.since)]).collect::<Vec<_>>())
}

pub(super) fn kind(kind: &Kind) -> String {
    let fields: Vec<_> = kind.fields().map(|field| field.name).filter(|name| *name != "replace").collect();
    let facts = [format!("Fields: `{}`", fields.join("`, `")), first_release(kind.since)];
    card(&format!("replace = \"{}\"", kind.name), kind.about, &facts)
}

pub(super) fn field(field: &Field) -> String {
    let facts: Vec<_> =
        field.value_type.map(|value_type| format!("Type: {}", type_name(value_type))).into_iter().collect();
    card(field.name, field.about, &facts)
}

pub(super) fn card(name: &str, about: &str, facts: &[String]) -> String {
    let list: String = facts.iter().flat_map(|fact| ["\n- ", fact]).collect();
    format!("`{name}`\n\n{about}\n{list}").trim_end().to_owned()
}

fn first_release(release: Release) -> String {
    if release > since::TOML {
        format!("Since tox {release}")
    } else {
        "Since tox 4.21, the first to read TOML".to_owned()
    }
}
