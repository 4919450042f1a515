//! What a list has to do with each file once the source's settings have moved.

use std::collections::BTreeMap;

use super::list::{Clause, List, Purpose, SELECTED, Shipping, Treatment};
use crate::migration::is_metadata;
use crate::path;

/// The value of each aspect that has one.
pub(super) type Values = BTreeMap<String, String>;

/// A migration in the paths of one list.
pub(super) struct Move<'a> {
    pub(super) source: String,
    pub(super) source_stays: bool,
    /// The target first.
    pub(super) successors: Vec<Successor>,
    /// The other files that an entry for the source or for a successor could match.
    pub(super) bystanders: &'a dyn Fn() -> Vec<String>,
    /// The clauses of the list's owner, which come before its entries.
    pub(super) implied: Vec<Clause>,
    /// False if another list of the same group leaves the source out, so that this one cannot lose a successor.
    pub(super) is_carried: bool,
}

pub(super) struct Successor {
    pub(super) path: String,
    pub(super) is_new: bool,
}

pub(super) struct Goal<'a> {
    pub(super) successor: &'a Successor,
    pub(super) values: Values,
    /// Whether an entry has to say so, even if the values would be right without one.
    pub(super) needs_entry: bool,
    /// Whether the list does not give it these values yet.
    pub(super) is_change: bool,
}

pub(super) fn values(treatment: &Treatment) -> Values {
    treatment.iter().filter_map(|(aspect, (value, _))| Some(((*aspect).to_owned(), (*value)?.to_owned()))).collect()
}

/// A new file gets what the list said of the source in particular. What it says of all TOML files, or of all hidden
/// ones, stays in force, unless tox or a tool would lose its settings by that. Only such a loss changes what happens to
/// a file that is there already.
pub(super) fn goals<'a>(list: &List, moving: &'a Move) -> Vec<Goal<'a>> {
    let clauses: Vec<_> = moving.implied.iter().chain(list.clauses()).collect();
    let of_source = list.treatment(&clauses, &moving.source);
    let goal = |(index, successor): (usize, &'a Successor)| {
        let now = list.treatment(&clauses, &successor.path);
        let mut goal = Goal { successor, values: values(&now), needs_entry: false, is_change: false };
        if is_exempt(list, moving, successor, index == 0) {
            return goal;
        }
        for aspect in of_source.keys().chain(now.keys()) {
            let (old, decider) = of_source.get(aspect).map_or((None, None), |(value, by)| (*value, Some(*by)));
            let current = now.get(aspect).and_then(|(value, _)| *value);
            let entry = decider.filter(|by| *by >= moving.implied.len()).map(|by| clauses[by]);
            let is_particular = entry.is_some_and(|clause| !list.covers(clause, &successor.path));
            let is_loss = old != current
                && match list.purpose {
                    Purpose::Takes | Purpose::Keys | Purpose::Feeds => old.is_some() && moving.is_carried,
                    Purpose::LeavesOut => old.is_none() && moving.is_carried,
                    Purpose::Untracks => old.is_none() && entry.is_some() && successor.is_new,
                    Purpose::Owners => old.is_some() && successor.is_new,
                    Purpose::Attributes => *aspect == EXPORT_IGNORE && current.is_some() && successor.is_new,
                    Purpose::Skips => false,
                };
            let is_inherited = successor.is_new && is_particular && is_heritable(list, successor, aspect, old);
            if is_loss || is_inherited {
                match old {
                    Some(value) => goal.values.insert((*aspect).to_owned(), value.to_owned()),
                    None => goal.values.remove(*aspect),
                };
            }
            // check-manifest wants each file of the checkout named, whether it is shipped or not.
            goal.needs_entry |= is_inherited && list.shipping == Some(Shipping::Setuptools);
        }
        goal.is_change = goal.values != values(&now);
        goal
    };
    moving.successors.iter().enumerate().map(goal).collect()
}

/// What the entries of the list give a file.
pub(super) fn values_of(list: &List, file: &str) -> Values {
    values(&list.treatment(&list.clauses().collect::<Vec<_>>(), file))
}

/// Whether the list lets the source through, to be shipped, copied or watched.
pub(super) fn carries(list: &List, source: &str) -> bool {
    let is_selected = values_of(list, source).contains_key(SELECTED);
    if list.purpose == Purpose::LeavesOut { !is_selected } else { is_selected || list.entries.is_empty() }
}

const EXPORT_IGNORE: &str = "export-ignore";

/// Whether the list has no say about this successor.
fn is_exempt(list: &List, moving: &Move, successor: &Successor, is_target: bool) -> bool {
    let is_shipped_anyway = match list.shipping {
        Some(Shipping::Setuptools) => is_metadata(&successor.path),
        Some(Shipping::Sdist | Shipping::SdistAndWheel) => successor.path == "pyproject.toml",
        None => false,
    };
    // A source that stays is listed for its other settings too, so only what has to do with tox follows tox's.
    let is_for_the_rest = moving.source_stays && (!list.serves_tox || list.purpose == Purpose::Skips);
    is_shipped_anyway || is_for_the_rest || list.purpose == Purpose::Keys && !is_target
}

/// Whether a value that the source had for an aspect suits a new file.
fn is_heritable(list: &List, successor: &Successor, aspect: &str, value: Option<&str>) -> bool {
    let leaves_out = match list.purpose {
        Purpose::Takes | Purpose::Keys => value.is_none(),
        Purpose::LeavesOut | Purpose::Untracks => value.is_some(),
        Purpose::Attributes => aspect == EXPORT_IGNORE && value.is_some(),
        Purpose::Feeds | Purpose::Skips | Purpose::Owners => false,
    };
    // A file that may describe the package is never left out for tox's sake, and no new file is kept out of git.
    let is_needed = is_metadata(path::name(&successor.path)) || list.purpose == Purpose::Untracks;
    // As in `diff=ini` and `linguist-language=INI`.
    let names_the_format =
        list.purpose == Purpose::Attributes && value.is_some_and(|it| it.eq_ignore_ascii_case("=ini"));
    !(leaves_out && is_needed || names_the_format)
}
