//! Keeps the run order that tox takes from the order of tables.
//!
//! tox lists the names of `env_list`, then the other `[env.NAME]` tables as they stand in the file. `tox -m LABEL`,
//! `tox -f FACTOR` and `tox -e ALL` run them in that order. The tables of `env_base` come last, and never move.

use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use toxfmt_model::{Layout, plain_strings};
use toxfmt_syntax::Node;
use toxfmt_tox::tables::Table;

use super::env_list;
use super::meaning::Meaning;
use super::setting::lists_environments;
use crate::diagnostic::Warning;
use crate::passes::context::Context;
use crate::syntax::{Document, Section, Text};

const REMEDY: &str = "put `# toxfmt: keep-order` above the header of any environment";

/// Every environment inherits the labels of its base, so more than these count as unknown, to keep the work linear.
const MOST_LABELS: usize = 32;

/// Stands for all the environments of an `[env]` under `# toxfmt: keep-inline`, which move as one.
static INLINE: Text = Text { value: Cow::Borrowed("[env]"), raw: "", span: 0..0 };

/// For each environment that is not in `env_list`, its place among those in the file.
type Places<'d, 'a> = HashMap<&'d Text<'a>, usize>;

/// Amends `order`, a new order of the sections, so that the environments that must keep their run order do.
pub(super) fn keep(order: &mut Vec<usize>, document: &Document, context: &mut Context) {
    let listed = env_list::certain_names(document);
    let mut places = Places::default();
    for name in document.sections.iter().filter_map(env_name).filter(|&name| !listed.contains(&**name)) {
        let place = places.len();
        places.entry(name).or_insert(place);
    }
    let names = order.iter().filter_map(|&index| env_name(&document.sections[index]));
    let mut sorted: Vec<&Text> = names.filter(|name| places.contains_key(name)).collect();
    sorted.dedup();
    if first_swap(&sorted, &places).is_none() {
        return;
    }
    let is_asked = |section: &Section| {
        lists_environments(section) || (env_name(section).is_some() && section.comments.has_directive("keep-order"))
    };
    // tox-toml-fmt sorts the tables by name, so in its style only what would change a label's run order is held back.
    let kept = match context.options.mimics() && !document.sections.iter().any(is_asked) {
        true => kept_for_labels(&sorted, &places, document, context),
        false => sorted.iter().copied().collect(),
    };
    let result = restored(&sorted, |name| kept.contains(name), |name| places[name]);
    if let Some((early, late)) = first_swap(&result, &places) {
        let (early_name, late) = (early.escape_debug(), late.escape_debug());
        let message = format!("sorting the tables makes `tox -e ALL` and `tox -f` run `{early_name}` before `{late}`");
        let remedy = format!("if that order matters, restore it and {REMEDY}");
        context.warnings.push(Warning::new("env-order", message, remedy, early.span.clone()));
    }
    // An environment moves together with its sub-tables.
    let name_at = |index: usize| env_name(&document.sections[index]);
    let tables: Vec<&[usize]> = order.chunk_by(|&one, &next| name_at(one) == name_at(next)).collect();
    let is_kept = |table: &[usize]| name_at(table[0]).is_some_and(|name| kept.contains(name));
    *order = restored(&tables, is_kept, |table| name_at(table[0]).map(|name| places[name])).concat();
}

/// `items`, in which the places of the kept ones are filled with those in their old order.
fn restored<T: Copy, K: Ord>(items: &[T], is_kept: impl Fn(T) -> bool, old_place: impl Fn(T) -> K) -> Vec<T> {
    let mut kept: Vec<T> = items.iter().copied().filter(|&item| is_kept(item)).collect();
    kept.sort_by_cached_key(|&item| old_place(item));
    let mut kept = kept.into_iter();
    items.iter().filter_map(|&item| if is_kept(item) { kept.next() } else { Some(item) }).collect()
}

/// Two neighbours that stood the other way round.
fn first_swap<'d, 'a>(names: &[&'d Text<'a>], places: &Places) -> Option<(&'d Text<'a>, &'d Text<'a>)> {
    names.windows(2).find(|pair| places[pair[0]] > places[pair[1]]).map(|pair| (pair[0], pair[1]))
}

/// All that share a label with another, if sorting would change the order of any label. Warns that they stay.
fn kept_for_labels<'d, 'a>(
    sorted: &[&'d Text<'a>],
    places: &Places,
    document: &'d Document<'a>,
    context: &mut Context,
) -> HashSet<&'d Text<'a>> {
    let meaning = Meaning::of(document, context.options);
    let groups = meaning.layout().map(|layout| by_label(sorted, &layout)).unwrap_or_default();
    let swap = groups.iter().find_map(|(label, names)| Some((label, first_swap(names, places)?)));
    let Some((label, (late, early))) = swap else { return HashSet::default() };
    let (label, early, late_name) =
        (label.unwrap_or("LABEL").escape_debug(), early.escape_debug(), late.escape_debug());
    let message =
        format!("`{late_name}` is not sorted before `{early}`, because `tox -m {label}` runs them in this order");
    let remedy = format!("if this order is meant, {REMEDY}; if not, move the table");
    context.warnings.push(Warning::new("label-order", message, remedy, late.span.clone()));
    groups.into_values().filter(|names| names.len() > 1).flatten().collect()
}

/// The `names` that have each label. If a label is known only when tox runs, all that may have one are under `None`.
fn by_label<'l, 'd, 'a>(names: &[&'d Text<'a>], layout: &Layout<'l>) -> BTreeMap<Option<&'l str>, Vec<&'d Text<'a>>> {
    let from_root = root_labels(layout.root).filter(|_| layout.knows_every_base());
    let labels_of = |name: &Text| {
        let mut labels = from_root.as_ref()?.get(&**name).cloned().unwrap_or_default();
        if let Some(entry) = layout.effective(name, "labels") {
            labels.extend(plain_strings(&entry.node).filter(|own| own.len() <= MOST_LABELS)?);
        }
        Some(labels)
    };
    let labelled: Vec<_> = names.iter().map(|&name| (name, labels_of(name))).collect();
    let is_certain = labelled.iter().all(|(_, labels)| labels.is_some());
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (name, labels) in labelled {
        for label in labels.unwrap_or(vec![""]) {
            groups.entry(is_certain.then_some(label)).or_default().push(name);
        }
    }
    groups.values_mut().for_each(Vec::dedup);
    groups
}

/// The labels that the root's `labels` gives each environment; `None` unless they are all plain lists of names.
fn root_labels<'l>(root: &'l Node) -> Option<HashMap<&'l str, Vec<&'l str>>> {
    let mut labels = HashMap::<_, Vec<_>>::default();
    for label in root.get("labels").map_or(&[][..], Node::entries) {
        plain_strings(&label.node)?.into_iter().for_each(|name| labels.entry(name).or_default().push(&*label.key));
    }
    Some(labels)
}

fn env_name<'d, 'a>(section: &'d Section<'a>) -> Option<&'d Text<'a>> {
    let own = section.path.get(1).filter(|_| Table::of(&section.path) == Table::Env);
    own.or_else(|| lists_environments(section).then_some(&INLINE))
}
