//! Finds circles.

use std::hash::Hash;

use foldhash::HashMap;

/// The labels of the edges along one circle for each tangle that can be reached from `starts`. No recursion, since a
/// chain may be as long as the file.
pub fn circles<N: Copy, K: Eq + Hash, L: Clone>(
    starts: impl IntoIterator<Item = N>,
    identity: impl Fn(N) -> K,
    mut edges: impl FnMut(N) -> Vec<(N, L)>,
) -> Vec<Vec<L>> {
    // For each node that was met, its place on the path while it is there.
    let mut places = HashMap::<K, Option<usize>>::default();
    let mut found = Vec::new();
    for start in starts {
        if places.contains_key(&identity(start)) {
            continue;
        }
        places.insert(identity(start), Some(0));
        let (mut path, mut labels) = (vec![(start, edges(start).into_iter())], Vec::new());
        // The nodes before this place are on a circle that was reported, or lead to one.
        let mut first_free = 0;
        while let Some((node, rest)) = path.last_mut() {
            let Some((next, label)) = rest.next() else {
                places.insert(identity(*node), None);
                path.pop();
                labels.pop();
                first_free = first_free.min(path.len());
                continue;
            };
            match places.get(&identity(next)) {
                // The edge leads back to a node on the path, which closes a circle.
                Some(&Some(place)) if place >= first_free => {
                    found.push([&labels[place..], &[label]].concat());
                    first_free = path.len();
                }
                Some(_) => {}
                None => {
                    places.insert(identity(next), Some(path.len()));
                    path.push((next, edges(next).into_iter()));
                    labels.push(label);
                }
            }
        }
    }
    found
}

/// `a -> b -> a`, cut short.
pub fn describe<'n>(names: impl IntoIterator<Item = &'n str>) -> String {
    let mut names: Vec<_> = names.into_iter().collect();
    names.splice(0..0, names.last().copied());
    toxfmt_syntax::code(&names.join(" -> "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_each_circle_once() {
        let edges = [(0, 1), (1, 2), (2, 1), (0, 3), (3, 2), (4, 4)];
        let from = |node| edges.iter().filter(|edge| edge.0 == node).map(|edge| (edge.1, edge.1)).collect();
        assert_eq!(circles(0..5, |node| node, from), [vec![2, 1], vec![4]]);
    }
}
