//! Finds, for each call that a repository had, the call that it has become.

use std::collections::BTreeMap;

use super::invocation::Invocation;

pub(super) enum Pair {
    Both(Box<[Invocation; 2]>),
    Gone(Invocation),
    New(Invocation),
}

/// Lines move and matrix values may be edited, so neither identifies a call. Within one job or script, calls that have
/// not changed find each other first, and the others pair up in their order.
pub(super) fn pair_up(old: Vec<Invocation>, new: Vec<Invocation>) -> Vec<Pair> {
    let mut homes = BTreeMap::<_, [Vec<Invocation>; 2]>::new();
    for (side, invocations) in [old, new].into_iter().enumerate() {
        for invocation in invocations {
            homes.entry(invocation.home.clone()).or_default()[side].push(invocation);
        }
    }
    let mut pairs = Vec::new();
    for [old, mut new] in homes.into_values() {
        let mut changed = Vec::new();
        for old in old {
            match new.iter().position(|new| new.means_the_same(&old)) {
                Some(index) => pairs.push(Pair::Both(Box::new([old, new.remove(index)]))),
                None => changed.push(old),
            }
        }
        let mut new = new.into_iter();
        pairs.extend(changed.into_iter().map(|old| match new.next() {
            Some(new) => Pair::Both(Box::new([old, new])),
            None => Pair::Gone(old),
        }));
        pairs.extend(new.map(Pair::New));
    }
    pairs
}
