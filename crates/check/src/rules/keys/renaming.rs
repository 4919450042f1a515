//! The fix that gives a key which tox ignores a name that it reads.

use toxfmt_model::{Config, Found, Setting, Shape, is_replacement};
use toxfmt_tox::keys;

use crate::finding::{Edit, Fix};
use crate::rule::Report;

/// Lists in which an environment needs every item, so that losing the inherited ones can break it.
const ADDITIVE: [&str; 7] =
    ["allowlist_externals", "constraints", "dependency_groups", "deps", "extras", "pass_env", "set_env"];

/// `None` if the table has that key already.
pub(super) fn rename(config: &Config, report: &Report, setting: &Setting, name: &'static str) -> Option<Fix> {
    let (table, entry) = (&config.layout.sections[setting.section], setting.entry);
    // The tree of an INI file leaves out a key none of whose lines apply.
    let is_in_ini = report.ini.and_then(|ini| ini.section_at(entry.key_span.start)?.entry(name)).is_some();
    if table.own(name).is_some() || table.node.entry(name).is_some() || is_in_ini {
        return None;
    }
    let key = keys::find(setting.scope, name);
    let fits =
        |shape: Shape| shape.takes(Found::of(&entry.node)) || is_replacement(&entry.node) || report.ini.is_some();
    let is_safe =
        key.is_none_or(|key| fits(Shape::of(key.value_type))) && !hides_inherited(config, setting.section, name);
    let edits = entry.key_spans().map(|span| Edit::new(span.clone(), name)).collect();
    Some(Fix::with_edits(format!("Change to `{name}`"), edits).safe_if(is_safe))
}

/// Whether some environment would take the key from this table, and no longer from one further down its bases.
pub(super) fn hides_inherited(config: &Config, table: usize, name: &str) -> bool {
    let sections = &config.layout.sections;
    let is_hidden_for = |reader: usize| {
        let chain = || std::iter::once(reader).chain(sections[reader].bases.iter().copied());
        let giver = chain().position(|at| sections[at].own(name).is_some());
        // Where a replacement gives the bases, any table may be among them.
        let has_open_bases =
            sections[reader].node.get("base").is_some_and(|it| it.children().any(is_replacement) || !it.is_array());
        chain().position(|at| at == table).is_some_and(|own| has_open_bases || giver.is_some_and(|giver| own < giver))
    };
    ADDITIVE.contains(&name) && (!config.may_compare(sections.len()) || (0..sections.len()).any(is_hidden_for))
}
