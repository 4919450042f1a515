//! Which environments to ask about.

use std::collections::{BTreeSet, HashSet};

use toxfmt_tox::platform;

use crate::answer::Listing;
use crate::report::Gap;

/// Names are limited, since each costs tox some milliseconds in each call.
const MOST_IN_THE_PLAIN_CALL: usize = 1000;
const MOST_IN_ALL_OTHER_CALLS: usize = 4000;
const MOST_UNLISTED: usize = 40;
/// tox goes through a value's lines for each name, so every so many bytes add the cost of one more name.
const BYTES_OF_A_LONG_FILE: usize = 50_000;

/// The factor that made-up names start with.
const PYTHON: &str = "py312";
const IMPLEMENTATIONS: [&str; 9] =
    ["", "py", "pypy", "python", "cpython", "graalpy", "ironpython", "jython", "rustpython"];

pub(crate) struct Names {
    /// What either side lists, without packaging environments. Any first few hold as many factors as they can.
    pub(crate) listed: Vec<String>,
    /// Names that `tox -e` may take all the same.
    pub(crate) unlisted: Vec<String>,
    /// Further names that the repository runs. Only the plain call and the repository's own ask about them.
    pub(crate) called: Vec<String>,
    /// What one name costs, where 1 is usual.
    cost: usize,
}

impl Names {
    /// `bytes` is the length of the longer configuration.
    pub(crate) fn of(listings: [&Listing; 2], bytes: usize) -> Self {
        let mut seen = HashSet::new();
        let mut is_new = |name: &String| !name.starts_with('.') && seen.insert(name.clone());
        let mut listed: Vec<_> =
            listings.iter().flat_map(|side| &side.listed).filter(|name| is_new(name)).cloned().collect();
        if listed.is_empty() {
            // What tox runs then.
            listed.extend(Some("py".to_owned()).filter(|name| is_new(name)));
        }

        let spelt_out = listings.iter().flat_map(|side| &side.only_in_conditions);
        let factors: BTreeSet<_> = listed.iter().chain(spelt_out.clone()).flat_map(|name| name.split('-')).collect();
        let made_up =
            factors.into_iter().filter(|factor| goes_with_python(factor)).map(|factor| format!("{PYTHON}-{factor}"));
        let unlisted = ["py", PYTHON].map(str::to_owned).into_iter().chain(spelt_out.cloned()).chain(made_up);
        let unlisted = unlisted.filter(|name| is_new(name)).collect();
        Self { listed: varied_first(listed), unlisted, called: Vec::new(), cost: 1 + bytes / BYTES_OF_A_LONG_FILE }
    }

    pub(crate) fn in_the_plain_call(&self) -> &[String] {
        &self.listed[..self.listed.len().min(MOST_IN_THE_PLAIN_CALL)]
    }

    pub(crate) fn in_other_calls(&self, calls: usize) -> &[String] {
        let listed = self.in_the_plain_call();
        &listed[..listed.len().min(MOST_IN_ALL_OTHER_CALLS / self.cost / calls.max(1))]
    }

    /// Says so if the calls after the first leave names out.
    pub(crate) fn gap(&self, in_other_calls: usize) -> Option<Gap> {
        let (all, plain) = (self.listed.len(), self.in_the_plain_call().len());
        let reason = match plain < all {
            true => {
                format!("all {all} environments: the plain call had {plain} of them, and any other {in_other_calls}")
            }
            false => {
                format!("all {all} environments in every call: those after the first had {in_other_calls} of them")
            }
        };
        (in_other_calls < all).then(|| Gap::new(reason, "none is needed: those names hold as many factors as they can"))
    }

    pub(crate) fn add_called<'n>(&mut self, names: impl Iterator<Item = &'n String>) {
        let mut seen: HashSet<_> = self.listed.iter().chain(&self.unlisted).cloned().collect();
        self.called.extend(names.filter(|&name| seen.insert(name.clone())).cloned());
    }

    /// The listed names whose settings another environment may refer to, judging by the texts.
    pub(crate) fn referred_to(&self, texts: &[String; 2]) -> Vec<&String> {
        let is_referred_to = |name: &&String| {
            let spellings = [
                format!("{{[testenv:{name}]"),
                format!("{{[env.{name}]"),
                format!("env = \"{name}\""),
                format!("{{[tool.tox.env.{name}]"),
            ];
            spellings.iter().any(|spelling| texts.iter().any(|text| text.contains(spelling)))
        };
        self.in_the_plain_call().iter().filter(is_referred_to).collect()
    }

    /// Keeps some of the unlisted names that the old side takes.
    pub(crate) fn drop_unlisted(&mut self, rejected: &BTreeSet<String>) {
        self.unlisted.retain(|name| !rejected.contains(name));
        self.unlisted = varied_first(std::mem::take(&mut self.unlisted));
        self.unlisted.truncate(MOST_UNLISTED / self.cost);
    }
}

/// A name with two interpreters or two platforms is of no use to anybody.
fn goes_with_python(factor: &str) -> bool {
    let stem = factor.trim_end_matches(['t', 'd']).trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    !IMPLEMENTATIONS.contains(&stem) && !platform::is_implicit(factor)
}

/// Moves to the front each name that has a factor which no name before it has.
fn varied_first(names: Vec<String>) -> Vec<String> {
    let mut seen = HashSet::new();
    let brings_a_factor =
        |name: &String| name.split('-').filter(|factor| seen.insert((*factor).to_owned())).count() > 0;
    let (varied, others): (Vec<_>, Vec<_>) = names.into_iter().partition(brings_a_factor);
    [varied, others].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_a_long_file_leaves_out_are_reported() {
        let listing = Listing { listed: (0..300).map(|number| format!("e{number}")).collect(), ..Listing::default() };
        let left_out = |bytes| {
            let names = Names::of([&listing, &listing], bytes);
            names.gap(names.in_other_calls(10).len()).map(|gap| gap.reason)
        };
        assert_eq!(left_out(1000), None);
        assert!(left_out(150_000).is_some_and(|reason| reason.ends_with("had 100 of them")));
    }

    #[test]
    fn each_factor_is_tried_early_and_beside_a_python() {
        let strings = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
        let listing = Listing {
            listed: strings(&["py39-a", "py39-b", "3.13t-a", "3.13t-b", ".pkg", "pypy3-linux"]),
            only_in_conditions: strings(&["a-b"]),
            ..Listing::default()
        };
        let names = Names::of([&listing, &Listing::default()], 0);
        assert_eq!(names.listed, ["py39-a", "py39-b", "3.13t-a", "pypy3-linux", "3.13t-b"]);
        assert_eq!(names.unlisted, ["py", "py312", "a-b", "py312-a", "py312-b"]);
    }
}
