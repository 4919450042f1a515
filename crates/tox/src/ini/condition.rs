//! The `a,b-!c:` that may start a line.

use std::cell::OnceCell;

use foldhash::HashMap;

use crate::condition::Guard;
use crate::limits::Limit;
use crate::names;

pub struct Condition {
    /// With braces expanded: `b-!c` is one.
    pub alternatives: Vec<String>,
    written: String,
    guard: OnceCell<Guard>,
}

/// Remembers the last condition, since long files repeat one over many lines.
#[derive(Default)]
pub struct ConditionReader {
    last: Option<Condition>,
}

impl ConditionReader {
    /// line = condition `:` (space | end) content. A line whose start is no condition is all content.
    pub fn split<'l>(&mut self, line: &'l str) -> Result<Option<(&Condition, &'l str)>, Limit> {
        let is_marker = |&at: &usize| line[at + 1..].chars().next().is_none_or(char::is_whitespace);
        let Some(colon) = line.match_indices(':').map(|(at, _)| at).find(is_marker) else { return Ok(None) };
        let written = line[..colon].trim();
        if self.last.as_ref().is_none_or(|last| last.written != written) {
            self.last = Condition::parse(written)?;
        }
        Ok(self.last.as_ref().map(|condition| (condition, line[colon + 1..].trim())))
    }
}

fn is_factor_char(c: char) -> bool {
    c.is_alphanumeric() || "_.*?[]".contains(c)
}

fn is_factor(factor: &str) -> bool {
    let name = factor.strip_prefix('!').unwrap_or(factor);
    factor != "!" && name.char_indices().all(|(at, c)| is_factor_char(c) || (c == '!' && name[..at].ends_with('[')))
}

impl Condition {
    fn parse(written: &str) -> Result<Option<Self>, Limit> {
        if !written.chars().all(|c| is_factor_char(c) || c.is_whitespace() || "{},-!".contains(c)) {
            return Ok(None);
        }
        let alternatives =
            names::expand(written)?.filter(|all| all.iter().flat_map(|one| one.split('-')).all(is_factor));
        Ok(alternatives.map(|alternatives| Self { alternatives, written: written.to_owned(), guard: OnceCell::new() }))
    }

    pub fn guard(&self) -> &Guard {
        self.guard.get_or_init(|| {
            let alternatives: Vec<Vec<&str>> = self.alternatives.iter().map(|one| one.split('-').collect()).collect();
            factored(&alternatives.iter().map(Vec::as_slice).collect::<Vec<_>>(), 0)
        })
    }
}

/// Puts a matrix back together: `a-x,a-y,b-x,b-y` becomes `(a or b) and (x or y)`.
fn factored(alternatives: &[&[&str]], depth: usize) -> Guard {
    if alternatives.len() == 1 || depth > 8 {
        return Guard::any(alternatives.iter().map(|factors| Guard::all(factors.iter().copied().map(literal))));
    }
    let mut by_head = Grouped::default();
    for alternative in alternatives {
        let Some((&head, tail)) = alternative.split_first() else { return Guard::Always };
        by_head.add(head, tail);
    }
    let mut by_tails = Grouped::default();
    for (head, tails) in by_head.groups {
        by_tails.add(factored(&tails, depth + 1), literal(head));
    }
    Guard::any(by_tails.groups.into_iter().map(|(tails, heads)| Guard::all([Guard::any(heads), tails])))
}

fn literal(factor: &str) -> Guard {
    match factor.strip_prefix('!') {
        Some(name) => !Guard::factor(name),
        None if factor.is_empty() => Guard::Never,
        None => Guard::factor(factor),
    }
}

/// Values by key, in the order in which the keys first came.
struct Grouped<K, V> {
    groups: Vec<(K, Vec<V>)>,
    places: HashMap<K, usize>,
}

impl<K, V> Default for Grouped<K, V> {
    fn default() -> Self {
        Self { groups: Vec::new(), places: HashMap::default() }
    }
}

impl<K: Clone + Eq + std::hash::Hash, V> Grouped<K, V> {
    fn add(&mut self, key: K, value: V) {
        let place = *self.places.entry(key.clone()).or_insert(self.groups.len());
        if place == self.groups.len() {
            self.groups.push((key, Vec::new()));
        }
        self.groups[place].1.push(value);
    }
}
