//! Neighbouring conditions that give the same items become one.

use foldhash::HashSet;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{self, Scope, ValueType};

use super::notes::PolishNote;
use crate::resolve::scope::for_name;
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::document::Document;
use crate::tree::value::{Item, Value};

/// A plain list of alternatives stays easy to read when it is long.
const MOST_ALTERNATIVES: usize = 12;
/// A condition with `and` or `not` in it is hard to read with more factors than this.
const MOST_MIXED_FACTORS: usize = 6;
/// Trying more names than this for each pair of commands would not stay in step with the input.
const MOST_NAMES_TRIED: usize = 1000;

pub(super) fn join_equal_neighbours(document: &mut Document, file: &Resolved<'_>, sink: &Sink<'_>) {
    for row in document.tables.iter_mut().flat_map(|table| &mut table.rows) {
        let (Some(key), Value::Array(items)) = (keys::find(Scope::Env, &row.key), &mut row.value) else { continue };
        let counts_once = matches!(key.value_type, ValueType::StringSet | ValueType::Deps | ValueType::SetEnv)
            || matches!(key.name, "pass_env" | "allowlist_externals" | "depends");
        if counts_once {
            join(items, &|_, _| true);
        } else if key.value_type == ValueType::Commands {
            // Where both conditions hold, INI runs the command twice.
            let before = items.len();
            join(items, &|one, other| !can_hold(&one.and(other), file));
            if let Some(slot) = row.origin.filter(|_| items.len() < before) {
                sink.note(PolishNote::CommandsJoined, &file.config.entry(slot).key_span);
            }
        }
    }
}

fn join(items: &mut Vec<Item>, may_join: &dyn Fn(&Guard, &Guard) -> bool) {
    items.dedup_by(|next, previous| {
        let Some(either) = joined_guard(previous, next, may_join) else { return false };
        if let Value::If { guard, .. } = &mut previous.value {
            *guard = either;
        }
        true
    });
}

fn joined_guard(first: &Item, second: &Item, may_join: &dyn Fn(&Guard, &Guard) -> bool) -> Option<Guard> {
    let (Some((one, ours, [])), Some((other, theirs, []))) = (first.branches(), second.branches()) else { return None };
    // A comment may be about one of the conditions alone.
    let has_comments = !second.comments.is_empty()
        || first.comments.beside.is_some()
        || theirs.iter().any(|item| !item.comments.is_empty());
    if ours != theirs || has_comments {
        return None;
    }
    let either = Guard::any([one.clone(), other.clone()]).shortened(&Guard::Always);
    let is_plain = matches!(&either, Guard::Any(terms) if terms.iter().all(|term| matches!(term, Guard::Is(_))));
    let is_readable = either.atoms().len() <= if is_plain { MOST_ALTERNATIVES } else { MOST_MIXED_FACTORS };
    (is_readable && either != Guard::Always && may_join(one, other)).then_some(either)
}

/// Whether the guard holds for a name that someone is likely to run: one that tox lists, or a declared one with a
/// further factor that only conditions name, as in `py313-cov`.
fn can_hold(guard: &Guard, file: &Resolved<'_>) -> bool {
    if file.envs.known().nth(MOST_NAMES_TRIED).is_some() {
        return true;
    }
    let holds = |name: &str| for_name(guard, name).is_possible();
    let declared: HashSet<&str> = file.envs.listed.iter().flat_map(|name| name.split('-')).collect();
    let holds_with = |factor: &str| {
        // `tox -e` takes any interpreter, whether or not it is listed.
        let interpreters = guard.factors().filter(|other| toxfmt_tox::names::is_interpreter(other));
        let declared_names = file.envs.listed.iter().map(String::as_str).filter(|_| !declared.contains(factor));
        let others = interpreters.filter(|_| !toxfmt_tox::names::is_interpreter(factor));
        holds(factor) || declared_names.chain(others).any(|name| holds(&format!("{name}-{factor}")))
    };
    holds("") || file.envs.known().any(|name| holds(name)) || guard.factors().any(holds_with)
}
