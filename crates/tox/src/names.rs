//! Environment names: brace groups, numeric ranges, and the factors that tox gives a meaning.

use std::fmt::Write;

use crate::limits::{Limit, MOST_BYTES, MOST_NAMES};

/// The Python 3 minor versions at which tox ends an open range.
const OPEN_RANGE: (u64, u64) = (11, 15);

/// One comma-separated entry such as `py{312,313}-cov`: every way to pick one choice from each piece is a name.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Pattern {
    pub pieces: Vec<Piece>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Piece {
    pub choices: Vec<String>,
    /// Set if the piece was written as exactly one range.
    pub range: Option<Range>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Range {
    pub start: Option<u64>,
    pub stop: Option<u64>,
}

impl Range {
    /// range = digits space* `-` space* digits | digits `-` | `-` digits, with any spaces around it
    fn parse(text: &str) -> Option<Self> {
        let (start, stop) = text.trim().split_once('-')?;
        let is_closed = !start.is_empty() && !stop.is_empty();
        let (start, stop) = if is_closed { (start.trim_end(), stop.trim_start()) } else { (start, stop) };
        let bound = |digits: &str| match digits {
            "" => Some(None),
            _ if digits.bytes().all(|byte| byte.is_ascii_digit()) => Some(Some(digits.parse().unwrap_or(u64::MAX))),
            _ => None,
        };
        let range = Self { start: bound(start)?, stop: bound(stop)? };
        range.start.or(range.stop).map(|_| range)
    }

    pub fn is_open(self) -> bool {
        self.start.is_none() || self.stop.is_none()
    }

    fn numbers(self) -> Result<Vec<u64>, Limit> {
        // A bound such as 310 holds the major version too.
        let offset = if self.start.or(self.stop).is_some_and(|bound| (300..400).contains(&bound)) { 300 } else { 0 };
        let (first, last) = (self.start.unwrap_or(OPEN_RANGE.0 + offset), self.stop.unwrap_or(OPEN_RANGE.1 + offset));
        match first > last {
            // An open range that starts past the newest Python, or ends before the oldest, is its one bound.
            true if self.is_open() => Ok(self.start.or(self.stop).into_iter().collect()),
            _ if first.abs_diff(last) >= MOST_NAMES as u64 => Err(Limit::Names),
            true => Ok((last..=first).rev().collect()),
            false => Ok((first..=last).collect()),
        }
    }
}

impl Pattern {
    pub fn names(&self) -> Vec<String> {
        self.pieces.iter().fold(vec![String::new()], |mut names, piece| match piece.choices.as_slice() {
            [only] => {
                names.iter_mut().for_each(|name| name.push_str(only));
                names
            }
            choices => names.iter().flat_map(|name| choices.iter().map(move |end| format!("{name}{end}"))).collect(),
        })
    }

    fn count(&self) -> usize {
        self.pieces.iter().fold(1, |count, piece| count.saturating_mul(piece.choices.len()))
    }
}

/// list = entry (`,` entry)*, entry = (text | `{` choice (`,` choice)* `}`)*. `None` if a brace is out of place.
pub fn patterns(list: &str) -> Result<Option<Vec<Pattern>>, Limit> {
    let mut found = Vec::new();
    let mut pieces = Vec::new();
    let (mut names, mut bytes, mut numbers) = (0usize, 0usize, 0usize);
    let mut rest = list;
    loop {
        let (text, tail) = rest.split_at(rest.find(['{', '}', ',']).unwrap_or(rest.len()));
        // Outside braces a range counts only before a comma, and its numbers are whole entries. At the start of the list
        // and after a group, a leading dash only separates factors.
        let follows_comma = list[..list.len() - rest.len()].ends_with(',');
        let bare = Range::parse(text).filter(|range| tail.starts_with(',') && (range.start.is_some() || follows_comma));
        if let Some(range) = bare {
            let mut expanded = String::new();
            for number in range.numbers()? {
                let _ = write!(expanded, "{number},");
            }
            let mut entries = expanded.split_terminator(',').map(literal);
            pieces.extend(entries.next());
            for entry in entries {
                found.push(Pattern { pieces: std::mem::replace(&mut pieces, vec![entry]) });
                names += 1;
            }
        } else if !text.trim().is_empty() {
            pieces.push(literal(text));
        }
        if let Some(group) = tail.strip_prefix('{') {
            let Some((inside, after)) = group.split_once('}').filter(|(inside, _)| is_group(inside)) else {
                return Ok(None);
            };
            pieces.push(piece(inside, &mut numbers)?);
            rest = after;
            continue;
        }
        if tail.starts_with('}') {
            return Ok(None);
        }
        if !pieces.is_empty() {
            let pattern = Pattern { pieces: std::mem::take(&mut pieces) };
            // The names are counted before they are made, so that a huge product is refused at once.
            let longest: usize =
                pattern.pieces.iter().filter_map(|piece| piece.choices.iter().map(String::len).max()).sum();
            names = names.saturating_add(pattern.count());
            bytes = bytes.saturating_add(pattern.count().saturating_mul(longest));
            found.push(pattern);
        }
        if names > MOST_NAMES {
            return Err(Limit::Names);
        }
        if bytes > MOST_BYTES {
            return Err(Limit::Bytes);
        }
        match tail.strip_prefix(',') {
            Some(after) => rest = after,
            None => return Ok(Some(found)),
        }
    }
}

fn is_group(inside: &str) -> bool {
    !inside.is_empty() && !inside.contains('{')
}

fn literal(text: &str) -> Piece {
    Piece { choices: vec![text.trim().to_owned()], range: None }
}

fn piece(inside: &str, numbers: &mut usize) -> Result<Piece, Limit> {
    let mut choices = Vec::new();
    for choice in inside.split(',') {
        match Range::parse(choice) {
            Some(range) => {
                let expanded = range.numbers()?;
                *numbers += expanded.len();
                if *numbers > 2 * MOST_NAMES {
                    return Err(Limit::Names);
                }
                choices.extend(expanded.iter().map(u64::to_string));
            }
            None => choices.push(choice.trim().to_owned()),
        }
    }
    Ok(Piece { choices, range: Range::parse(inside) })
}

/// Every name of a list, in order.
pub fn expand(list: &str) -> Result<Option<Vec<String>>, Limit> {
    Ok(patterns(list)?.map(|patterns| patterns.iter().flat_map(Pattern::names).collect()))
}

/// tox reads `!` in a declared name as it does in a condition, and drops it.
pub fn without_negation(name: &str) -> String {
    if !name.contains('!') {
        return name.to_owned();
    }
    name.split('-').map(|factor| factor.strip_prefix('!').unwrap_or(factor)).collect::<Vec<_>>().join("-")
}

/// Whether tox reads a Python version or implementation from this factor: `py312`, `pypy`, `3.13t`.
pub fn is_interpreter(factor: &str) -> bool {
    const IMPLEMENTATIONS: [&str; 7] = ["pypy", "py", "cpython", "jython", "graalpy", "rustpython", "ironpython"];
    let is_number = |digits: &str, most: usize| digits.len() <= most && digits.bytes().all(|b| b.is_ascii_digit());
    let named = IMPLEMENTATIONS.iter().find_map(|name| factor.strip_prefix(name));
    if named == Some("") {
        return factor != "py";
    }
    let version = named.unwrap_or(factor);
    let version = version.strip_suffix('d').unwrap_or(version);
    let version = version.strip_suffix('t').unwrap_or(version);
    match (named, version.split('.').collect::<Vec<_>>().as_slice()) {
        (None, ["2" | "3", minor]) => !minor.is_empty() && is_number(minor, usize::MAX),
        (Some(_), [major, rest @ ..]) if major.starts_with(['2', '3', '4', '5', '6', '7', '8', '9']) => match rest {
            [] => is_number(major, 3),
            [minor, patch @ ..] => {
                major.len() == 1 && is_number(minor, 2) && patch.len() <= 1 && patch.iter().all(|p| is_number(p, 9))
            }
        },
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(list: &str) -> Option<String> {
        expand(list).unwrap().map(|names| names.join(" "))
    }

    #[test]
    fn expands_groups_and_ranges_in_the_order_of_tox() {
        assert_eq!(names("py{39, 310}-{a,b}, docs,").unwrap(), "py39-a py39-b py310-a py310-b docs");
        assert_eq!(names("py3{9-11}{,t}").unwrap(), "py39 py39t py310 py310t py311 py311t");
        assert_eq!(names("v{3-1},py3{14-},py{-312},py3{17-}").unwrap(), "v3 v2 v1 py314 py315 py311 py312 py317");
        assert_eq!(names("1-3,x,4-6").unwrap(), "1 2 3 x 4-6");
    }

    #[test]
    fn a_range_may_have_spaces_around_it_and_between_two_bounds() {
        assert_eq!(names("py3{11 - 12}-a{ 1-2 }").unwrap(), "py311-a1 py311-a2 py312-a1 py312-a2");
        assert_eq!(names("py3{14- },v{ -12 }").unwrap(), "py314 py315 v11 v12");
        assert_eq!(names("a{14 -},b{- 12}").unwrap(), "a14 - b- 12");
    }

    #[test]
    fn a_dash_after_a_group_starts_no_range() {
        assert_eq!(names("{a,b}-12,c").unwrap(), "a-12 b-12 c");
    }

    #[test]
    fn a_stray_or_nested_brace_is_no_list() {
        for list in ["py{39", "py}", "a{}", "a{b{c,d}}"] {
            assert_eq!(names(list), None, "{list}");
        }
    }

    #[test]
    fn refuses_a_product_before_building_it() {
        assert!(expand(&"{0-9}".repeat(6)).is_err());
        assert!(expand("{1-99999999999999999999999}").is_err());
    }

    #[test]
    fn knows_interpreter_factors() {
        for factor in ["py3", "py312", "py3.12", "py313t", "pypy", "pypy3.10", "3.13", "3.14td", "py3.12.1"] {
            assert!(is_interpreter(factor), "{factor}");
        }
        for factor in ["py", "pytest", "pylint", "312", "4.2", "3.2.25", "py3000", "d", ""] {
            assert!(!is_interpreter(factor), "{factor}");
        }
    }
}
