//! Finds the products and ranges in a list of names, and spells them.

use toxfmt_syntax::{quoted, quoted_items};
use toxfmt_tox::release::Release;
use toxfmt_tox::since;

/// Fewer numbers than this are quicker to read in a list.
const SHORTEST_RANGE: usize = 5;
/// Counting down needs one of the newest releases, so it has to save more.
const SHORTEST_COUNTDOWN: usize = 10;

/// The longest beginning of `names` that is a product of two or more groups, in order. Each group has several items.
pub(crate) fn product_at_start<'n>(names: &[&'n str]) -> Option<Vec<Vec<&'n str>>> {
    let splits = 1..names.first()?.split('-').count();
    let (heads, tails) =
        splits.rev().filter_map(|at| heads_and_tails(names, at)).max_by_key(|(a, b)| a.len() * b.len())?;
    Some([groups(&heads), groups(&tails)].concat())
}

/// All of `names` as a product of as many groups as it has.
pub(crate) fn groups<'n>(names: &[&'n str]) -> Vec<Vec<&'n str>> {
    product_at_start(names).filter(|groups| count(groups) == names.len()).unwrap_or_else(|| vec![names.to_vec()])
}

pub(crate) fn count(groups: &[Vec<&str>]) -> usize {
    groups.iter().map(Vec::len).product()
}

/// Splits each name after `factors` factors, and follows the list for as long as each head has the first one's tails.
fn heads_and_tails<'n>(names: &[&'n str], factors: usize) -> Option<(Vec<&'n str>, Vec<&'n str>)> {
    let split = |name: &'n str| name.match_indices('-').nth(factors - 1).map(|(at, _)| (&name[..at], &name[at + 1..]));
    let (first, _) = split(names[0])?;
    let tails: Vec<_> =
        names.iter().map_while(|name| split(name).filter(|(head, _)| *head == first)).map(|it| it.1).collect();
    let head_of = |block: &[&'n str]| {
        let (head, _) = split(block[0])?;
        block.iter().zip(&tails).all(|(name, tail)| split(name) == Some((head, tail))).then_some(head)
    };
    let heads: Vec<_> = names.chunks_exact(tails.len()).map_while(head_of).collect();
    (heads.len() > 1 && (tails.len() > 1 || range_at_start(&heads).is_some())).then_some((heads, tails))
}

pub(crate) struct Range<'n> {
    prefix: &'n str,
    start: i64,
    stop: i64,
}

/// The names at the start that count up or down by one, if they are enough for a range.
pub(crate) fn range_at_start<'n>(names: &[&'n str]) -> Option<Range<'n>> {
    let first = *names.first()?;
    let digits = first.trim_end_matches(|it: char| it.is_ascii_digit()).len();
    // The first digit of `py39` belongs to the prefix, or `py310` would not follow it.
    let is_dotted = first[..digits].ends_with('.');
    let splits = [digits + usize::from(!is_dotted), digits].into_iter().filter(|&at| at < first.len());
    let ranges = splits.flat_map(|at| [(at, 1), (at, -1)]).filter_map(|(at, step)| {
        let (prefix, start) = (&first[..at], first[at..].parse::<i32>().ok().map(i64::from)?);
        let numbers =
            std::iter::successors(Some(start), |number| Some(number + step)).take_while(|number| *number >= 0);
        let (_, stop) =
            names.iter().zip(numbers).take_while(|(name, number)| **name == format!("{prefix}{number}")).last()?;
        Some(Range { prefix, start, stop })
    });
    ranges.rev().max_by_key(Range::count).filter(|range| range.count() >= SHORTEST_RANGE)
}

impl Range<'_> {
    pub(crate) fn count(&self) -> usize {
        self.start.abs_diff(self.stop) as usize + 1
    }

    /// `None` if it counts down, and `target` cannot or it is not worth it.
    pub(crate) fn spelt(&self, target: Release) -> Option<String> {
        let Self { prefix, start, stop } = self;
        (start < stop || target >= since::DESCENDING_RANGE && self.count() >= SHORTEST_COUNTDOWN)
            .then(|| format!("{{ prefix = {}, start = {start}, stop = {stop} }}", quoted(prefix)))
    }
}

/// The groups of a `product`, or of the `factors` of an `env_base`.
pub(crate) fn spelt(groups: &[Vec<&str>], target: Release) -> String {
    let group = |names: &Vec<&str>| {
        let range = range_at_start(names).filter(|range| range.count() == names.len());
        range.and_then(|range| range.spelt(target)).unwrap_or_else(|| format!("[{}]", quoted_items(names)))
    };
    format!("[{}]", groups.iter().map(group).collect::<Vec<_>>().join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn product(names: &str) -> Option<String> {
        product_at_start(&names.split(' ').collect::<Vec<_>>()).map(|groups| spelt(&groups, Release::NEWEST))
    }

    #[test]
    fn finds_each_dimension_and_stops_where_the_pattern_does() {
        assert_eq!(
            product("a-x-1 a-x-2 a-y-1 a-y-2 b-x-1 b-x-2 b-y-1 b-y-2 c-x-1").unwrap(),
            r#"[["a", "b"], ["x", "y"], ["1", "2"]]"#
        );
        assert_eq!(product("a-x a-y-z b-x b-y-z lint").unwrap(), r#"[["a", "b"], ["x", "y-z"]]"#);
        assert_eq!(product("a-x a-y b-y b-x"), None);
    }

    #[test]
    fn counts_python_versions_across_ten() {
        let spelt = product("py38-a py39-a py310-a py311-a py312-a").unwrap();
        assert_eq!(spelt, r#"[{ prefix = "py3", start = 8, stop = 12 }, ["a"]]"#);
        assert!(range_at_start(&["v01", "v02", "v03", "v04", "v05"]).is_some_and(|range| range.prefix == "v0"));
    }
}
