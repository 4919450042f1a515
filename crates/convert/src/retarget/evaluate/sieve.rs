//! Passes over the items of a long list that cannot apply, so that `n` names and `n` conditions do not take `n²` steps.

use foldhash::HashMap;
use toxfmt_tox::platform;

use crate::tree::value::{Item, Value};

/// The places of a list's items, by what it takes for them to give anything.
#[derive(Default)]
pub(super) struct Sieve {
    always: Vec<usize>,
    by_factor: HashMap<String, Vec<usize>>,
}

impl Sieve {
    /// A shorter list is quicker to go through.
    pub(super) const FEWEST_ITEMS: usize = 32;

    pub(super) fn new(items: &[Item]) -> Self {
        let mut sieve = Self::default();
        for (place, item) in items.iter().enumerate() {
            match needed_factors(item) {
                Some(factors) => {
                    factors.for_each(|factor| sieve.by_factor.entry(factor.to_owned()).or_default().push(place))
                }
                None => sieve.always.push(place),
            }
        }
        sieve
    }

    /// The places of the items that may give something to a name with these factors, in order.
    pub(super) fn places(&self, factors: &[&str]) -> Vec<usize> {
        let asked = factors.iter().filter_map(|&factor| self.by_factor.get(factor)).flatten();
        let mut places: Vec<usize> = self.always.iter().chain(asked).copied().collect();
        places.sort_unstable();
        places.dedup();
        places
    }
}

/// Factors of which a name must have at least one to get anything from the item.
fn needed_factors(item: &Item) -> Option<impl Iterator<Item = &str>> {
    let Value::If { guard, otherwise: None, .. } = &item.value else { return None };
    // A condition on the platform or on a variable is a loss to be reported, whoever asks.
    let is_by_name = guard.atoms().iter().all(|atom| atom.factor().is_some_and(|name| !platform::is_implicit(name)));
    (item.extend && is_by_name && !guard.holds(&|_| false)).then(|| guard.factors())
}
