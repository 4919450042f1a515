//! `use_develop = true` becomes `package = "editable"`, where no other environment can tell.
//!
//! tox looks each of the two keys up along an environment's bases, and a true `use_develop` wins wherever it stands. So
//! the change shows in an environment that has, before this table in its chain, another `package` or a `use_develop`
//! that is not plainly true.

use foldhash::HashSet;
use toxfmt_model::{Layout, Role};
use toxfmt_syntax::{Form, Node};
use toxfmt_tox::keys::Scope;
use toxfmt_tox::tables::RUN_BASE;

use super::env_list;
use super::meaning::Meaning;
use super::setting::{root_value, scope_of_entries};
use crate::diagnostic::Warning;
use crate::passes::context::Context;
use crate::syntax::{Document, Section, Text, Value};

const NAMES: [&str; 2] = ["use_develop", "usedevelop"];
const EDITABLE: &str = "editable";

pub(in crate::passes) fn upgrade_use_develop(document: &mut Document, context: &mut Context) {
    let is_candidate =
        |section: &Section| find(section).is_some() && !context.references.reach(&section.path, NAMES[0]);
    if !context.options.settings.upgrade_use_develop || !document.sections.iter().any(is_candidate) {
        return;
    }
    // Under `no_package` the key does nothing. `package = "editable"` would look as if it worked, and hide the mistake.
    if !context.options.mimics() && root_value(document, "no_package").is_some_and(Value::is_true) {
        return;
    }
    let meaning = Meaning::of(document, context.options);
    let Some(layout) = meaning.layout().filter(Layout::knows_every_base) else { return };
    let has_listed_names = env_list::find(document).is_some_and(|list| !list.children().is_empty());
    let blocked = blocked_tables(&layout, has_listed_names);
    let is_free =
        |section| is_candidate(section) && layout.at_path(&section.path).is_some_and(|at| !blocked.contains(&at));
    let chosen: Vec<bool> = document.sections.iter().map(is_free).collect();
    for (section, _) in document.sections.iter_mut().zip(chosen).filter(|&(_, is_chosen)| is_chosen) {
        upgrade(section, context);
    }
}

/// The place of `use_develop = true` in an environment's table.
fn find(section: &Section) -> Option<usize> {
    let index = section.entries.iter().position(|entry| entry.name() == Some(NAMES[0]) && entry.value.is_true())?;
    (scope_of_entries(section) == Some(Scope::Env)).then_some(index)
}

fn upgrade(section: &mut Section, context: &mut Context) {
    let Some(index) = find(section) else { return };
    context.is_digest_stale = true;
    let Some(package) = section.entries.iter().position(|entry| entry.name() == Some("package")) else {
        let entry = &mut section.entries[index];
        entry.keys[0].set("package");
        entry.value = Value::String(Text::new(EDITABLE, entry.value.span()));
        return;
    };
    let removed = section.entries.remove(index);
    let package = &mut section.entries[package - usize::from(package > index)];
    if package.value.as_str() != Some(EDITABLE) {
        let message = "`use_develop` is gone, so tox now obeys this `package`; until now it made an editable install";
        let remedy = "to keep the editable install, write `package = \"editable\"`";
        context.warnings.push(Warning::new("use-develop", message, remedy, package.span()));
    }
    package.comments.adopt(removed.comments);
}

/// The sections in which the change would show elsewhere.
fn blocked_tables(layout: &Layout, has_listed_names: bool) -> HashSet<usize> {
    let own = |at: usize, key| layout.sections[at].node.get(key);
    let is_unusual = |&at: &usize| own(at, NAMES[1]).is_some() || own(at, "package").is_some_and(is_spread_out);
    let mut blocked: HashSet<_> = (0..layout.sections.len()).filter(is_unusual).collect();
    let has_other_package = |at| own(at, "package").is_some_and(|mode| mode.as_str() != Some(EDITABLE));
    // A name with no table of its own has only the base.
    let run_base = layout.find(Role::Shared, RUN_BASE);
    blocked.extend(run_base.filter(|&at| has_listed_names && has_other_package(at)));

    let is_inheriting = |&at: &usize| matches!(layout.sections[at].role, Role::Env | Role::Template);
    for chain in (0..layout.sections.len()).filter(is_inheriting).map(|at| layout.chain_of_section(at)) {
        let mut would_show = false;
        for (place, at) in chain.into_iter().enumerate() {
            would_show |= has_other_package(at);
            // In an environment's own table the other `package` is in plain sight, so there a warning is enough.
            if would_show && (place > 0 || layout.sections[at].role == Role::Template) {
                blocked.insert(at);
            }
            would_show |= NAMES.iter().any(|name| own(at, name).is_some_and(|value| !value.is_true()));
        }
    }
    blocked
}

/// Whether a value is a table with dotted keys or a header, and so is not one entry that could take the comments.
fn is_spread_out(value: &Node) -> bool {
    value.form().is_some_and(|form| form != Form::Inline)
}
