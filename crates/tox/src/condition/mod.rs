//! Conditions: [`parse`] reads one from a `replace = "if"`, and a [`Guard`] is one that toxfmt builds, shortens and writes.

mod expression;
mod parse;
mod spelling;

use std::ops::Not;
use std::rc::Rc;

pub use expression::Expression;
pub use parse::{Fault, Parsed, parse};
pub use spelling::{factor, is_attribute};

/// A fact about one call of tox.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Atom {
    Factor(Rc<str>),
    /// The caller's environment gives the variable a value.
    VariableSet(String),
    VariableIs(String, &'static str),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Guard {
    Always,
    Never,
    Is(Atom),
    Not(Box<Guard>),
    All(Rc<[Guard]>),
    Any(Rc<[Guard]>),
}

/// Longer formulas are left as they are: shortening them costs more than it gives.
const MOST_TERMS_SHORTENED: usize = 48;

impl Atom {
    pub fn factor(&self) -> Option<&str> {
        if let Self::Factor(name) = self { Some(name) } else { None }
    }
}

impl Not for Guard {
    type Output = Self;

    fn not(self) -> Self {
        let is_negated = |term: &Self| matches!(term, Self::Not(_));
        match self {
            Self::Always => Self::Never,
            Self::Never => Self::Always,
            Self::Not(inner) => *inner,
            // The negation moves inwards only where it cancels another, so that the formula stays short.
            Self::All(terms) if terms.iter().any(is_negated) => Self::any(terms.iter().cloned().map(Not::not)),
            Self::Any(terms) if terms.iter().any(is_negated) => Self::all(terms.iter().cloned().map(Not::not)),
            other => Self::Not(Box::new(other)),
        }
    }
}

impl Guard {
    pub fn factor(name: &str) -> Self {
        Self::Is(Atom::Factor(name.into()))
    }

    pub fn all(terms: impl IntoIterator<Item = Self>) -> Self {
        Self::join(terms, true)
    }

    pub fn any(terms: impl IntoIterator<Item = Self>) -> Self {
        Self::join(terms, false)
    }

    pub fn and(&self, other: &Self) -> Self {
        Self::all([self.clone(), other.clone()])
    }

    fn join(terms: impl IntoIterator<Item = Self>, all: bool) -> Self {
        let mut kept: Vec<Self> = Vec::new();
        for term in terms {
            let parts = match &term {
                // A constant either changes nothing, or decides the whole.
                Self::Always | Self::Never if (term == Self::Always) == all => continue,
                Self::Always | Self::Never => return term,
                Self::All(parts) if all => parts,
                Self::Any(parts) if !all => parts,
                other => std::slice::from_ref(other),
            };
            for part in parts {
                if kept.len() > MOST_TERMS_SHORTENED || !kept.contains(part) {
                    kept.push(part.clone());
                }
            }
        }
        match kept.len() {
            0 => Self::constant(all),
            1 => kept.swap_remove(0),
            _ if all => Self::All(kept.into()),
            _ => Self::Any(kept.into()),
        }
    }

    pub fn constant(value: bool) -> Self {
        if value { Self::Always } else { Self::Never }
    }

    pub fn holds(&self, is_true: &impl Fn(&Atom) -> bool) -> bool {
        match self {
            Self::Always => true,
            Self::Never => false,
            Self::Is(atom) => is_true(atom),
            Self::Not(inner) => !inner.holds(is_true),
            Self::All(terms) => terms.iter().all(|term| term.holds(is_true)),
            Self::Any(terms) => terms.iter().any(|term| term.holds(is_true)),
        }
    }

    /// What is left once the atoms that `known` decides are filled in.
    pub fn given(&self, known: &impl Fn(&Atom) -> Option<bool>) -> Self {
        match self {
            Self::Always | Self::Never => self.clone(),
            Self::Is(atom) => known(atom).map_or_else(|| self.clone(), Self::constant),
            Self::Not(inner) => !inner.given(known),
            Self::All(terms) => Self::all(terms.iter().map(|term| term.given(known))),
            Self::Any(terms) => Self::any(terms.iter().map(|term| term.given(known))),
        }
    }

    /// Each mention of an atom, in order.
    pub fn atoms(&self) -> Vec<&Atom> {
        fn collect<'a>(guard: &'a Guard, atoms: &mut Vec<&'a Atom>) {
            match guard {
                Guard::Always | Guard::Never => {}
                Guard::Is(atom) => atoms.push(atom),
                Guard::Not(inner) => collect(inner, atoms),
                Guard::All(terms) | Guard::Any(terms) => terms.iter().for_each(|term| collect(term, atoms)),
            }
        }
        let mut atoms = Vec::new();
        collect(self, &mut atoms);
        atoms
    }

    pub fn factors(&self) -> impl Iterator<Item = &str> {
        self.atoms().into_iter().filter_map(Atom::factor)
    }

    /// False only if no call of tox makes the guard hold; a formula too hard to decide counts as possible.
    pub fn is_possible(&self) -> bool {
        self.search(&mut 200)
    }

    fn search(&self, steps: &mut usize) -> bool {
        let Some(&atom) = self.atoms().first() else { return *self == Self::Always };
        if *steps == 0 {
            return true;
        }
        *steps -= 1;
        // Try both values of the first atom, and simplify what is left.
        [true, false].into_iter().any(|value| self.given(&|other| (other == atom).then_some(value)).search(steps))
    }

    /// A formula that is no longer, and means the same wherever `context` holds.
    pub fn shortened(&self, context: &Self) -> Self {
        if matches!(self, Self::Always | Self::Never) || self == context {
            return Self::constant(*self != Self::Never);
        }
        if self.atoms().len() + context.atoms().len() > MOST_TERMS_SHORTENED {
            return self.clone();
        }
        if !context.and(self).is_possible() {
            return Self::Never;
        }
        if !context.and(&!self.clone()).is_possible() {
            return Self::Always;
        }
        match self {
            Self::Not(inner) => !inner.shortened(context),
            Self::All(terms) => Self::all(Self::shorten_each(terms, context, Self::clone)),
            Self::Any(terms) => Self::any(Self::shorten_each(terms, context, |term| !term.clone())),
            other => other.clone(),
        }
    }

    /// A term matters only where its siblings leave the result open, which `open` expresses.
    fn shorten_each(terms: &[Self], context: &Self, open: fn(&Self) -> Self) -> Vec<Self> {
        let mut terms = terms.to_vec();
        for index in (0..terms.len()).rev() {
            let siblings = terms.iter().enumerate().filter(|&(other, _)| other != index).map(|(_, term)| open(term));
            let context = context.and(&Self::all(siblings));
            terms[index] = terms[index].shortened(&context);
        }
        terms
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn guard() -> impl Strategy<Value = Guard> {
        "[a-d]".prop_map(|name| Guard::factor(&name)).prop_recursive(3, 12, 3, |inner| {
            prop_oneof![
                inner.clone().prop_map(|guard| !guard),
                prop::collection::vec(inner.clone(), 2..4).prop_map(Guard::all),
                prop::collection::vec(inner, 2..4).prop_map(Guard::any),
            ]
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn shortening_keeps_the_meaning_within_the_context(guard in guard(), context in guard()) {
            let short = guard.shortened(&context);
            prop_assert!(short.atoms().len() <= guard.atoms().len());
            for bits in 0..16u8 {
                let is_true = |atom: &Atom| matches!(atom, Atom::Factor(name) if bits >> (name.as_bytes()[0] - b'a') & 1 == 1);
                prop_assert!(!context.holds(&is_true) || short.holds(&is_true) == guard.holds(&is_true));
            }
        }
    }

    #[test]
    fn shortening_drops_what_the_context_or_a_sibling_says() {
        let [a, b] = ["a", "b"].map(Guard::factor);
        assert_eq!(a.and(&b).shortened(&a), b);
        assert_eq!(Guard::any([a.clone(), a.and(&b)]).shortened(&Guard::Always), a);
    }
}
