//! The environments for which a value is translated.

use std::cell::OnceCell;
use std::rc::Rc;

use foldhash::HashMap;
use toxfmt_tox::condition::{Atom, Guard};
use toxfmt_tox::platform;

pub(crate) struct Scope {
    /// `None` for a base, which serves whatever name is given to `tox -e`.
    pub names: Option<Vec<String>>,
    /// The sections in which these environments look for a key, in order.
    pub chain: Vec<usize>,
    /// How many of the names hold each factor.
    factor_counts: HashMap<String, usize>,
    widened: OnceCell<Rc<Scope>>,
}

impl Scope {
    pub(crate) fn any_name(chain: Vec<usize>) -> Rc<Self> {
        Rc::new(Self { names: None, chain, factor_counts: HashMap::default(), widened: OnceCell::new() })
    }

    pub(crate) fn named(names: Vec<String>, chain: Vec<usize>) -> Rc<Self> {
        let mut factor_counts = HashMap::default();
        for name in &names {
            let mut factors: Vec<&str> = name.split('-').collect();
            factors.sort_unstable();
            factors.dedup();
            factors.into_iter().for_each(|factor| *factor_counts.entry(factor.to_owned()).or_default() += 1);
        }
        Rc::new(Self { names: Some(names), chain, factor_counts, widened: OnceCell::new() })
    }

    /// The same sections, for any name.
    pub(crate) fn widened(self: &Rc<Self>) -> Rc<Self> {
        let wide = || self.widened.get_or_init(|| Self::any_name(self.chain.clone()));
        Rc::clone(if self.names.is_none() { self } else { wide() })
    }

    pub(crate) fn sole_name(&self) -> Option<&str> {
        if let Some([name]) = self.names.as_deref() { Some(name) } else { None }
    }

    /// The guard without what is the same for all of these environments.
    pub(crate) fn resolve(&self, guard: &Guard) -> Guard {
        let Some(names) = self.names.as_ref().filter(|_| *guard != Guard::Always) else { return guard.clone() };
        // First settle each factor that all names have, or none. A platform can come from the machine, so it stays
        // open.
        let guard = guard.given(&|atom| {
            let Atom::Factor(factor) = atom else { return None };
            match self.factor_counts.get(&**factor) {
                Some(&count) => (count == names.len()).then_some(true),
                None => (!platform::is_implicit(factor)).then_some(false),
            }
        });
        // The rest can still be the same for all: `a or b` holds for both `x-a` and `x-b`.
        let mut by_name = names.iter().map(|name| for_name(&guard, name));
        let first = by_name.next().unwrap_or(Guard::Never);
        if by_name.all(|other| other == first) { first } else { guard }
    }
}

/// What is left of a guard for one environment: what depends on the machine or the caller.
pub(crate) fn for_name(guard: &Guard, name: &str) -> Guard {
    guard.given(&|atom| match atom {
        Atom::Factor(factor) if name.split('-').any(|part| part == &**factor) => Some(true),
        Atom::Factor(factor) if !platform::is_implicit(factor) => Some(false),
        _ => None,
    })
}
