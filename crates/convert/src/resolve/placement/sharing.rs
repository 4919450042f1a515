//! How the environments of a generative section share one table.

use foldhash::{HashMap, HashSet};
use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{self, Scope as KeyScope, ValueType};

use super::home::{Home, HomeKind, Stem};
use crate::Error;
use crate::limits::Budget;
use crate::read::config::Config;
use crate::resolve::scope::{Scope, for_name};
use crate::resolve::shape::has_empty_default;

/// With more names than this, a table for each would be hard to keep in step.
const FEW: usize = 3;

/// `is_free` takes the names that an `env_base` may have, and `is_own` the first factors that no other section needs.
pub(super) fn kind(
    config: &Config<'_>,
    names: &[String],
    chain: &[usize],
    is_free: &dyn Fn(&str) -> bool,
    is_own: &dyn Fn(&str) -> bool,
) -> HomeKind {
    // An environment that `env_base` generates always inherits from `env_run_base`.
    if config.slot(chain[0], "base").is_none() {
        let one = common_stem(names).filter(|stem| is_free(stem)).map(|name| vec![stem(name, names)]);
        let several = Some(first_factors(names)).filter(|stems| {
            // A reference's path is split at dots.
            stems.len() > 1
                && !stems[0].name.contains('.')
                && stems.iter().all(|stem| is_free(&stem.name) && is_own(&stem.name))
        });
        let keys = config.own_slots(chain[0]).count();
        // Each name that no stem generates costs a `base` line, and each further stem a reference for every key.
        let lines = |stems: &Vec<Stem>| {
            let heirs = names.len() - stems.iter().map(|stem| stem.factors.len()).sum::<usize>();
            heirs + (stems.len() - 1) * (keys + 4)
        };
        if let Some(stems) = one.into_iter().chain(several).min_by_key(lines).filter(|stems| lines(stems) < names.len())
        {
            return HomeKind::EnvBase(stems);
        }
    }
    // `base = ["lint"]` reads naturally only among a few names, or where the others are variants of the first.
    let first_leads = names.len() <= FEW || names.iter().all(|name| name.starts_with(&names[0]));
    if first_leads && !may_leak(config, names, chain) { HomeKind::Env } else { HomeKind::Shared }
}

/// A key that only some environments set must not reach the others through one of them.
fn may_leak(config: &Config<'_>, names: &[String], chain: &[usize]) -> bool {
    let scope = Scope::named(names.to_vec(), Vec::new());
    chain.iter().flat_map(|&section| config.slots(section)).any(|slot| {
        let key = keys::find(KeyScope::Env, &config.entry(slot).key);
        let has_plain_default = key
            .is_none_or(|key| has_empty_default(key) || (key.value_type == ValueType::Bool && key.name != "recreate"));
        !has_plain_default && !matches!(scope.resolve(&config.lines(slot).presence()), Guard::Always | Guard::Never)
    })
}

fn stem(name: &str, names: &[String]) -> Stem {
    let factors = names.iter().filter_map(|other| other.strip_prefix(name)?.strip_prefix('-'));
    Stem { name: name.to_owned(), factors: factors.map(str::to_owned).collect() }
}

fn first_factors(names: &[String]) -> Vec<Stem> {
    let (mut stems, mut places) = (Vec::<Stem>::new(), HashMap::default());
    for (first, rest) in names.iter().filter_map(|name| name.split_once('-')) {
        let place = *places.entry(first).or_insert(stems.len());
        stems.extend((place == stems.len()).then(|| Stem { name: first.to_owned(), factors: Vec::new() }));
        stems[place].factors.push(rest.to_owned());
    }
    stems
}

/// What to call the table that these environments share: the factors that all have, else how all start or end.
pub(super) fn table_name(names: &[String]) -> String {
    let sets: Vec<HashSet<&str>> = names.iter().map(|name| name.split('-').collect()).collect();
    let common: Vec<&str> = names[0].split('-').filter(|factor| sets.iter().all(|set| set.contains(factor))).collect();
    let mut start = names[0].trim_end_matches(|c: char| !c.is_alphabetic());
    // Shorten the first name until all start with it. Trailing digits go too, so `py310` and `py311` give `py`.
    while !names.iter().all(|name| name.starts_with(start)) {
        start = start[..start.char_indices().next_back().map_or(0, |(at, _)| at)]
            .trim_end_matches(|c: char| !c.is_alphabetic());
    }
    let mut lasts: Vec<&str> = names.iter().filter_map(|name| Some(name.rsplit_once('-')?.1)).collect();
    lasts.sort_unstable();
    lasts.dedup();
    // `py` says nothing about the environments, so their last factors name the table if those are few.
    match (common.is_empty(), start) {
        (false, _) => common.join("_"),
        (true, "" | "py") if matches!(lasts.len(), 1..=3) => lasts.join("_"),
        (true, "" | "py") => "tests".to_owned(),
        (true, start) => start.to_owned(),
    }
}

/// The longest run of whole factors that starts the most names, if those are at least two and more than half.
fn common_stem<S: AsRef<str>>(names: &[S]) -> Option<&str> {
    let mut counts: HashMap<&str, usize> = HashMap::default();
    for name in names.iter().map(S::as_ref) {
        name.match_indices('-').for_each(|(at, _)| *counts.entry(&name[..at]).or_default() += 1);
    }
    let (stem, count) = counts.into_iter().max_by_key(|&(stem, count)| (count, stem.len(), stem))?;
    (count >= 2 && count * 2 > names.len()).then_some(stem)
}

/// Compares the bytes of one shared table, with its conditions, to those of a table for each environment.
pub(super) fn is_sharing_shorter(config: &Config<'_>, home: &Home, budget: &Budget) -> Result<bool, Error> {
    const CONDITION: usize = 70;
    const HEADER: usize = 20;
    const BASE_KEY: usize = 40;
    let names = home.scope.names.as_deref().unwrap_or_default();
    let lines = config.own_slots(home.section).flat_map(|slot| &config.lines(slot).lines);
    // Each copy of a common line is one more to keep in step.
    if lines.filter(|line| line.guard == Guard::Always).count() * (names.len() - 1) >= FEW {
        return Ok(true);
    }
    // Both sides are rough counts of bytes. Quotes and commas add about half to the text of a line.
    let mut shared = home.heirs().len() * (HEADER + BASE_KEY) + HEADER + names.len() * 8;
    let mut apart = names.len() * HEADER;
    for slot in config.own_slots(home.section) {
        let key = config.entry(slot).key.len() + 5;
        (shared, apart) = (shared + key, apart + key * names.len());
        for line in &config.lines(slot).lines {
            let size = line.text.size() * 3 / 2;
            shared += size;
            if line.guard == Guard::Always {
                apart += size * names.len();
            } else {
                budget.spend(names.len())?;
                shared += CONDITION;
                apart += size * names.iter().filter(|name| for_name(&line.guard, name) != Guard::Never).count();
            }
        }
    }
    Ok(shared < apart)
}
