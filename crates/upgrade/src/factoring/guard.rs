//! A short condition on factors that holds for some environments and for none of certain others.

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::platform;

/// A condition with more factors than this is no easier to read than the tables that it would replace.
const MOST_FACTORS: usize = 12;
/// `not` takes a second look, and lets in factors that are added later, so it has to tell more to be chosen.
const WEIGHT_OF_NEGATION: f64 = 0.7;
/// For the same reason, a condition without `not` may have this many more factors.
const COST_OF_NEGATION: usize = 2;

/// Indices of environments.
pub(super) type Set = FixedBitSet;

/// Which environments have which factor. Environment 0 has none: it stands for a plain name such as `py`.
pub(super) struct Factors<'a> {
    names: Vec<&'a str>,
    of_environment: Vec<Vec<usize>>,
}

/// A factor, and whether it is asked for or ruled out.
type Literal = (usize, bool);

impl<'a> Factors<'a> {
    pub(super) fn new(environments: impl Iterator<Item = &'a str>) -> Self {
        let (mut names, mut indices) = (Vec::new(), HashMap::default());
        let mut index = |factor| {
            *indices.entry(factor).or_insert_with(|| {
                names.push(factor);
                names.len() - 1
            })
        };
        // The machine supplies `linux` or `arm64` to every environment, so those say nothing about a name.
        let is_usable = |factor: &&str| !factor.is_empty() && !platform::is_implicit(factor);
        let of_environment =
            environments.map(|name| name.split('-').filter(is_usable).map(&mut index).collect()).collect();
        Self { names, of_environment }
    }

    /// A condition that holds for `wanted` and fails for the rest of `among`; `None` if there is no short one.
    pub(super) fn guard(&self, wanted: &Set, among: &Set) -> Option<Guard> {
        let unwanted: Vec<_> = among.difference(wanted).collect();
        let wanted: Vec<_> = wanted.ones().collect();
        if unwanted.is_empty() {
            return Some(Guard::Always);
        }
        // No factor picks out the plain name, so what it has is said by who does not have it.
        if wanted.first() == Some(&0) {
            Some(!self.alternatives(&unwanted, &wanted)?)
        } else {
            self.alternatives(&wanted, &unwanted)
        }
    }

    fn alternatives(&self, wanted: &[usize], unwanted: &[usize]) -> Option<Guard> {
        let found = [false, true]
            .into_iter()
            .filter_map(|may_negate| Some((self.cover(wanted, unwanted, may_negate)?, may_negate)));
        found
            .min_by_key(|(guard, may_negate)| guard.atoms().len() + usize::from(*may_negate) * COST_OF_NEGATION)
            .map(|it| it.0)
    }

    /// Covers `wanted` greedily with conjunctions, then takes out what they all share.
    fn cover(&self, wanted: &[usize], unwanted: &[usize], may_negate: bool) -> Option<Guard> {
        let (mut terms, mut left) = (Vec::<Vec<Literal>>::new(), wanted.to_vec());
        while !left.is_empty() {
            let term = self.conjunction(&left, unwanted, may_negate).filter(|_| terms.len() < MOST_FACTORS)?;
            left.retain(|&environment| !self.holds(&term, environment));
            terms.push(term);
        }
        for at in (0..terms.len()).rev() {
            let term = terms.remove(at);
            if !wanted.iter().all(|&environment| terms.iter().any(|other| self.holds(other, environment))) {
                terms.insert(at, term);
            }
        }
        // Factors are numbered as the file first names them, which is the order that its author would write.
        terms.sort();
        let shared: Vec<_> = terms[0].iter().filter(|it| terms.iter().all(|term| term.contains(it))).copied().collect();
        let own = |term: &Vec<Literal>| self.all(term.iter().filter(|literal| !shared.contains(literal)));
        let guard = self.all(shared.iter()).and(&Guard::any(terms.iter().map(own)));
        (guard.atoms().len() <= MOST_FACTORS).then_some(guard)
    }

    /// Adds the most telling factor until nothing unwanted is left, then drops those that later ones made needless.
    fn conjunction(&self, wanted: &[usize], all_unwanted: &[usize], may_negate: bool) -> Option<Vec<Literal>> {
        let (mut term, mut wanted, mut unwanted) = (Vec::new(), wanted.to_vec(), all_unwanted.to_vec());
        while !unwanted.is_empty() {
            let literal = self.most_telling(&wanted, &unwanted, may_negate).filter(|_| term.len() < MOST_FACTORS)?;
            for side in [&mut wanted, &mut unwanted] {
                side.retain(|&environment| self.holds(&[literal], environment));
            }
            term.push(literal);
        }
        for at in (0..term.len()).rev() {
            let literal = term.remove(at);
            if all_unwanted.iter().any(|&environment| self.holds(&term, environment)) {
                term.insert(at, literal);
            }
        }
        term.sort_by_key(|&(factor, is_asked_for)| (!is_asked_for, factor));
        Some(term)
    }

    /// The literal with the highest information gain, as in the rule learner FOIL.
    fn most_telling(&self, wanted: &[usize], unwanted: &[usize], may_negate: bool) -> Option<Literal> {
        let mut counts = HashMap::<usize, [usize; 2]>::default();
        for (side, environments) in [wanted, unwanted].into_iter().enumerate() {
            for &factor in environments.iter().flat_map(|&environment| &self.of_environment[environment]) {
                counts.entry(factor).or_default()[side] += 1;
            }
        }
        let purity = |good: usize, bad: usize| (good as f64 / (good + bad) as f64).log2();
        let gain = |good: usize, bad: usize| good as f64 * (purity(good, bad) - purity(wanted.len(), unwanted.len()));
        let literals = counts.into_iter().flat_map(|(factor, [good, bad])| {
            let without = (wanted.len().saturating_sub(good), unwanted.len().saturating_sub(bad));
            [((factor, true), (good, bad), 1.0), ((factor, false), without, WEIGHT_OF_NEGATION)]
        });
        let useful = literals.filter(|&((_, is_asked_for), (good, bad), _)| {
            (is_asked_for || may_negate) && good > 0 && bad < unwanted.len()
        });
        let scored = useful.map(|(literal, (good, bad), weight)| (gain(good, bad) * weight, literal));
        scored.max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1))).map(|(_, literal)| literal)
    }

    fn holds(&self, term: &[Literal], environment: usize) -> bool {
        term.iter().all(|(factor, is_asked_for)| self.of_environment[environment].contains(factor) == *is_asked_for)
    }

    fn all<'l>(&self, literals: impl Iterator<Item = &'l Literal>) -> Guard {
        Guard::all(literals.map(|&(factor, is_asked_for)| {
            let guard = Guard::factor(self.names[factor]);
            if is_asked_for { guard } else { !guard }
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAMES: [&str; 8] = ["", "py312-a", "py312-b", "py313-a", "py313-b", "py314-a", "a-py314", "py314-win32"];

    fn guard(wanted: &[usize], among: usize) -> Option<String> {
        let guard = Factors::new(NAMES.into_iter()).guard(&wanted.iter().copied().collect(), &(0..among).collect());
        guard.map(|guard| guard.spelt())
    }

    #[test]
    fn says_it_with_few_factors() {
        assert_eq!(guard(&[1, 3, 5], 6).unwrap(), "factor.a");
        assert_eq!(guard(&[4], 6).unwrap(), "factor.b and factor.py313");
        assert_eq!(guard(&[1, 2, 3, 4], 6).unwrap(), "factor.py312 or factor.py313");
        assert_eq!(guard(&[0, 1, 3, 5], 6).unwrap(), "not factor.b");
    }

    #[test]
    fn has_none_for_names_that_conditions_cannot_tell_apart() {
        assert_eq!(guard(&[5], 7), None);
    }

    #[test]
    fn never_asks_for_a_factor_that_the_machine_supplies() {
        assert_eq!(guard(&[7], 8).unwrap(), "factor.py314 and not factor.a");
    }
}
