//! Lays several lists over each other, to one list in which each part knows the environments that have it.

use foldhash::HashMap;
use toxfmt_model::resolve::Part;
use toxfmt_syntax::Span;

use super::guard::Set;

/// A list with more parts than this, from all its environments together, is no longer something to read.
const MOST_SLOTS: usize = 400;

pub(super) struct Slot<'a> {
    pub(super) part: Part<'a>,
    pub(super) users: Set,
    /// Where the part was written, in each list that has it. The first is that of `part`.
    pub(super) origins: Vec<Span>,
}

/// Each list can be read out of the result in its own order. The first list keeps its order and its spelling.
pub(super) fn merge<'a>(lists: &[(&[Part<'a>], &Set)]) -> Option<Vec<Slot<'a>>> {
    let mut slots: Vec<Slot<'a>> = Vec::new();
    // The longest lists show the most of the order, so that the shorter ones find their parts in place.
    let mut lists = lists.to_vec();
    if lists.iter().any(|(parts, _)| parts.iter().any(|part| !part.is_free)) {
        lists[1..].sort_by_key(|(parts, _)| std::cmp::Reverse(parts.len()));
    }
    for (parts, users) in &lists {
        if parts.len() > MOST_SLOTS || slots.len() > MOST_SLOTS {
            return None;
        }
        let matches = matches(&slots, parts);
        for (part, at) in parts.iter().zip(&matches).filter_map(|(part, at)| Some((part, (*at)?))) {
            slots[at].users.union_with(users);
            slots[at].origins.push(part.value.origin.span.clone());
        }
        // A new part goes directly before the next one that is there already and whose place counts.
        let mut new = HashMap::<usize, Vec<Slot>>::default();
        let mut before = slots.len();
        for (part, at) in parts.iter().zip(&matches).rev() {
            match at {
                Some(at) if !part.is_free => before = *at,
                Some(_) => {}
                None => {
                    let origins = vec![part.value.origin.span.clone()];
                    let slot = Slot { part: part.clone(), users: (*users).clone(), origins };
                    new.entry(if part.is_free { slots.len() } else { before }).or_default().push(slot);
                }
            }
        }
        let old = std::mem::take(&mut slots).into_iter().map(Some).chain([None]);
        for (at, slot) in old.enumerate() {
            slots.extend(new.remove(&at).into_iter().flat_map(|new| new.into_iter().rev()).chain(slot));
        }
    }
    Some(gathered(united(slots)))
}

/// For each part, the slot that it is. A free part matches anywhere, and the others as a longest common subsequence.
fn matches(slots: &[Slot], parts: &[Part]) -> Vec<Option<usize>> {
    let is_same = |slot: usize, part: usize| {
        let (ours, theirs) = (&slots[slot].part, &parts[part]);
        ours.digest == theirs.digest && ours.is_free == theirs.is_free
    };
    let free = |part: usize| (0..slots.len()).find(|&slot| parts[part].is_free && is_same(slot, part));
    let mut found: Vec<_> = (0..parts.len()).map(free).collect();

    let pairs = |slot: usize, part: usize| !parts[part].is_free && is_same(slot, part);
    let mut longest = vec![vec![0_u16; parts.len() + 1]; slots.len() + 1];
    for slot in (0..slots.len()).rev() {
        for part in (0..parts.len()).rev() {
            let skipped = longest[slot + 1][part].max(longest[slot][part + 1]);
            longest[slot][part] = if pairs(slot, part) { longest[slot + 1][part + 1] + 1 } else { skipped };
        }
    }
    let (mut slot, mut part) = (0, 0);
    while slot < slots.len() && part < parts.len() {
        if pairs(slot, part) {
            found[part] = Some(slot);
            (slot, part) = (slot + 1, part + 1);
        } else if longest[slot + 1][part] >= longest[slot][part + 1] {
            slot += 1;
        } else {
            part += 1;
        }
    }
    found
}

/// Two lists that never met can leave one part in two places. They become one where no environment could tell.
fn united(mut slots: Vec<Slot<'_>>) -> Vec<Slot<'_>> {
    let mut late = 1;
    while late < slots.len() {
        let twin = slots[..late].iter().rposition(|slot| slot.part.digest == slots[late].part.digest);
        let place = twin.filter(|&early| slots[early].users.is_disjoint(&slots[late].users)).and_then(|early| {
            // The early one may move down, and the late one up, past whatever its own users do not have.
            let blocks = |mover: usize, other: &usize| !slots[mover].users.is_disjoint(&slots[*other].users);
            let lowest = (early + 1..late).find(|other| blocks(early, other)).unwrap_or(late);
            (lowest..late).all(|other| !blocks(late, &other)).then_some((early, lowest))
        });
        let Some((early, lowest)) = place else {
            late += 1;
            continue;
        };
        let other = slots.remove(late);
        slots[early].users.union_with(&other.users);
        slots[early].origins.extend(other.origins);
        slots[early..lowest].rotate_left(1);
    }
    slots
}

/// Moves each part up to the last one with the same users, where no environment could tell, so that they share an `if`.
fn gathered(slots: Vec<Slot<'_>>) -> Vec<Slot<'_>> {
    let mut result: Vec<Slot> = Vec::with_capacity(slots.len());
    for slot in slots {
        let may_pass = |other: &Slot| slot.part.is_free || other.part.is_free || slot.users.is_disjoint(&other.users);
        let stop = result.iter().rposition(|other| other.users == slot.users || !may_pass(other));
        let at = stop.filter(|&at| result[at].users == slot.users).map_or(result.len(), |at| at + 1);
        result.insert(at, slot);
    }
    result
}
