//! Which lines of a value can apply together.
//!
//! TOML cannot join the strings of several conditions, so each combination is written out. That is done only for those
//! that a plausible name gives: one that tox lists, one that a condition spells out, or either with an interpreter.

use std::collections::BTreeSet;

use foldhash::HashMap;
use toxfmt_tox::condition::{Atom, Guard};
use toxfmt_tox::{names, platform};

use super::scope::for_name;
use super::view::View;
use crate::Error;

/// The indexes of the guards that hold together. Larger sets come first, so the first whose guards all hold is right.
pub(crate) fn combinations(guards: &[Guard], view: View<'_>) -> Result<Vec<Vec<usize>>, Error> {
    if guards.iter().all(|guard| *guard == Guard::Always) {
        return Ok(vec![(0..guards.len()).collect()]);
    }
    let mentioned: BTreeSet<&str> = guards.iter().flat_map(Guard::factors).collect();
    // The machine adds factors of its own to any name, such as `linux` and `x86_64`.
    let (calls, machines) = (plausible_names(guards, &mentioned, view)?, machines(&mentioned));

    // A guard can hold only if the call has one of its factors, or if it holds with none.
    let mut by_factor: HashMap<&str, Vec<usize>> = HashMap::default();
    for (index, guard) in guards.iter().enumerate() {
        guard.factors().for_each(|factor| by_factor.entry(factor).or_default().push(index));
    }
    let by_default: Vec<usize> = (0..guards.len()).filter(|&index| guards[index].holds(&|_| false)).collect();
    let mut found = BTreeSet::new();
    for (call, machine) in calls.iter().flat_map(|call| machines.iter().map(move |machine| (call, machine))) {
        let has =
            |atom: &Atom| matches!(atom, Atom::Factor(name) if call.contains(&**name) || machine.contains(&&**name));
        let near = call.iter().chain(machine).filter_map(|factor| by_factor.get(factor)).flatten();
        let candidates: BTreeSet<usize> = near.chain(&by_default).copied().collect();
        view.budget().spend(candidates.len())?;
        let combination: Vec<usize> = candidates.into_iter().filter(|&index| guards[index].holds(&has)).collect();
        found.insert((std::cmp::Reverse(combination.len()), combination));
    }
    Ok(found.into_iter().map(|(_, combination)| combination).collect())
}

/// Each plausible name, as those of its factors that the guards mention.
fn plausible_names<'g>(
    guards: &'g [Guard],
    mentioned: &BTreeSet<&'g str>,
    view: View<'_>,
) -> Result<BTreeSet<BTreeSet<&'g str>>, Error> {
    let names = view.names();
    view.budget().spend(names.len())?;
    let factors = |name: &&String| name.split('-').filter_map(|factor| mentioned.get(factor).copied()).collect();
    let mut calls: BTreeSet<BTreeSet<&str>> = names.iter().map(factors).collect();
    if view.serves_any_name() {
        // A base also serves names that are not listed, such as `py313-cov` for a line that starts with `cov:`.
        let mut spelt: BTreeSet<BTreeSet<&str>> = guards.iter().flat_map(witnesses).collect();
        spelt.extend(mentioned.iter().map(|&factor| BTreeSet::from([factor])).chain([BTreeSet::new()]));
        for interpreter in mentioned.iter().filter(|factor| names::is_interpreter(factor)) {
            let without = spelt.iter().filter(|call| !call.iter().any(|factor| names::is_interpreter(factor)));
            calls.extend(without.map(|call| call.iter().chain([interpreter]).copied().collect()));
        }
        calls.append(&mut spelt);
    }
    Ok(calls)
}

/// Whether the guard holds for a name that tox lists, with or without another interpreter.
pub(crate) fn is_plausible(guard: &Guard, view: View<'_>) -> Result<bool, Error> {
    let names = view.names();
    let is_open = view.serves_any_name();
    view.budget().spend(names.len() * guard.atoms().len())?;
    let holds = |name: &str| for_name(guard, name).is_possible();
    let interpreters = || guard.factors().filter(|factor| names::is_interpreter(factor));
    let with_interpreter =
        |factor: &str| !names::is_interpreter(factor) && interpreters().any(|py| holds(&format!("{py}-{factor}")));
    Ok(names.iter().any(|name| holds(name))
        || (is_open && holds(""))
        || (is_open && guard.factors().any(|factor| holds(factor) || with_interpreter(factor))))
}

/// The sets of implicit factors that one machine can have.
fn machines<'a>(mentioned: &BTreeSet<&'a str>) -> Vec<Vec<&'a str>> {
    let (platforms, others): (Vec<&str>, Vec<&str>) = mentioned
        .iter()
        .filter(|factor| platform::is_implicit(factor))
        .partition(|factor| platform::is_platform(factor));
    let or_none = |factors: &[&'a str]| factors.iter().copied().map(Some).chain([None]).collect::<Vec<_>>();
    let architectures = or_none(&others);
    let pairs = or_none(&platforms)
        .into_iter()
        .flat_map(|os| architectures.iter().map(move |cpu| os.into_iter().chain(*cpu).collect()));
    pairs.collect()
}

/// The smallest sets of factors that make the guard hold, up to a number that keeps this cheap.
fn witnesses(guard: &Guard) -> Vec<BTreeSet<&str>> {
    const MOST: usize = 64;
    match guard {
        Guard::Is(Atom::Factor(name)) => vec![BTreeSet::from([&**name])],
        Guard::Any(terms) => terms.iter().flat_map(witnesses).take(MOST).collect(),
        Guard::All(terms) => terms.iter().fold(vec![BTreeSet::new()], |sets, term| {
            let more = witnesses(term);
            sets.iter().flat_map(|set| more.iter().map(move |other| set | other)).take(MOST).collect()
        }),
        _ => vec![BTreeSet::new()],
    }
}
