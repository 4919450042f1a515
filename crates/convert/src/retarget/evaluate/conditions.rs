//! Settles the conditions that the target cannot read, as they come out in a plain call.

use foldhash::HashMap;
use toxfmt_marks::Mark;
use toxfmt_tox::condition::{Atom, Guard};
use toxfmt_tox::floor::condition_floor;
use toxfmt_tox::release::Release;
use toxfmt_tox::{platform, since};

use super::Evaluation;

impl<'a> Evaluation<'a, '_> {
    /// What is left of a condition once the parts that the target cannot read are settled.
    pub(super) fn guard(&mut self, guard: &'a Guard) -> Guard {
        let mut known = HashMap::default();
        for atom in guard.atoms() {
            self.work += 1;
            let floor = match atom {
                // Spelling the atom is slow, and an older target lacks every condition anyway.
                Atom::Factor(_) if self.target < since::FACTOR_IN_CONDITION => since::FACTOR_IN_CONDITION,
                _ => condition_floor(&Guard::Is(atom.clone()).spelt()),
            };
            if self.settles_all || self.lacks(floor) {
                known.insert(atom, self.atom(atom, floor));
            }
        }
        if known.is_empty() {
            return guard.clone();
        }
        let rest = guard.given(&|atom| known.get(atom).copied());
        if known.keys().all(|atom| atom.factor().is_some()) {
            self.found.conditions.push((guard, rest != Guard::Never));
        }
        rest
    }

    /// Whether an atom holds in a plain call. `needs` is the first tox that could have asked.
    fn atom(&mut self, atom: &Atom, needs: Release) -> bool {
        let target = self.target;
        match atom {
            Atom::Factor(factor) => {
                if self.all.context.is_for_backslashes(factor) {
                    self.lose(Mark::NoWindowsBackslash { target, needs });
                    return false;
                }
                // Where listed names have the factor, the condition is about those and not about the machine.
                if platform::is_implicit(factor) && !self.all.factors.contains(&**factor) {
                    self.lose(Mark::NoPlatformFactor { target, factor: factor.to_string(), needs });
                }
                self.found.depends_on_name = true;
                self.subject.factors.contains(&&**factor)
            }
            Atom::VariableSet(name) | Atom::VariableIs(name, _) => {
                self.lose(Mark::VariableCountsAsUnset { target, variable: name.clone(), needs });
                matches!(atom, Atom::VariableIs(_, ""))
            }
        }
    }
}
