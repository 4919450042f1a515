//! Packed arrays: several words of a command, or several names, on each line.

use std::ops::Range;

use super::printer::Printer;
use crate::kind::FileKind;
use crate::settings::Packing;
use crate::syntax::{Entry, List, Value};

/// The columns of an item on one line, with its comma. `None` if it needs several lines.
pub(super) type Width = Option<usize>;

impl Printer<'_> {
    /// Whether an array may have several items on a line when it takes several lines.
    pub(super) fn may_pack(&self, list: &List) -> bool {
        let is_word = |item: &Entry| match &item.value {
            Value::String(text) => self.in_command || !text.contains(char::is_whitespace),
            other => matches!(other, Value::Table(_)),
        };
        self.options.settings.pack_arrays != Packing::Never
            && self.options.kind != FileKind::Other
            && !self.options.mimics()
            && !list.has_free_order
            && list.entries.iter().all(is_word)
            && list.entries.iter().any(|item| item.value.as_str().is_some())
    }

    /// Whether the author has packed an array, and it stays so.
    pub(super) fn stays_packed(&self, list: &List) -> bool {
        list.has_line_break && list.has_shared_line && self.may_pack(list)
    }
}

/// For each item, whether it starts a line: where it does in `source`, and where a line would pass `room` columns.
pub(super) fn line_starts(items: &[Entry], widths: &[Width], room: usize, source: &str) -> Vec<bool> {
    let is_below = |pair: &[Entry]| source[pair[0].value.span().end..pair[1].value.span().start].contains('\n');
    let mut starts: Vec<bool> = std::iter::once(true).chain(items.windows(2).map(is_below)).collect();
    // The author's own lines stay, and only one that has grown too wide is broken anew.
    let mut first = 0;
    while first < items.len() {
        let end = (first + 1..items.len()).find(|&index| starts[index]).unwrap_or(items.len());
        if side_by_side(&widths[first..end]).is_none_or(|width| width > room) {
            fill(&items[first..end], &widths[first..end], room, &mut starts[first..end]);
        }
        first = end;
    }
    starts
}

/// Breaks one line that is too wide. A table that stands for any number of words gets a line to itself.
fn fill(items: &[Entry], widths: &[Width], room: usize, starts: &mut [bool]) {
    let mut used: Width = None;
    for group in groups(items) {
        let own = side_by_side(&widths[group.clone()]).filter(|_| !is_spliced(&items[group.start].value));
        let joined = side_by_side(&[used, own]).filter(|&width| width <= room);
        starts[group.start] = joined.is_none();
        used = joined.or(own);
    }
}

fn side_by_side(widths: &[Width]) -> Width {
    Some(widths.iter().copied().sum::<Width>()? + widths.len().saturating_sub(1))
}

/// The parts between which a line may break: an option with its value, or any other item alone.
fn groups(items: &[Entry]) -> impl Iterator<Item = Range<usize>> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let start = next;
        let awaits_value = option(&items.get(start)?.value).is_some_and(|option| !option.contains('='));
        let is_value = |item: &Entry| option(&item.value).is_none() && !is_spliced(&item.value);
        next += if awaits_value && items.get(start + 1).is_some_and(is_value) { 2 } else { 1 };
        Some(start..next)
    })
}

/// A word such as `-k` or `--color=yes`, but not `-1` or `-x -v`.
fn option<'v>(value: &'v Value) -> Option<&'v str> {
    let word = value.as_str()?;
    let name = word.strip_prefix('-')?.split('=').next()?;
    (!name.starts_with(|first: char| first.is_ascii_digit()) && !name.contains(char::is_whitespace)).then_some(word)
}

fn is_spliced(value: &Value) -> bool {
    value.get("extend").is_some_and(Value::is_true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Recovery, parse};

    /// The lines of an array whose items are each 4 columns wide with their commas.
    fn lines(array: &str, room: usize) -> Vec<usize> {
        let source = format!("a = {array}");
        let document = parse(&source, Recovery::Fail).unwrap();
        let items = document.sections[0].entries[0].value.children();
        let starts = line_starts(items, &vec![Some(4); items.len()], room, &source);
        starts.chunk_by(|_, &starts_line| !starts_line).map(<[_]>::len).collect()
    }

    #[test]
    fn a_line_may_fill_its_room_exactly() {
        assert_eq!(lines("['a', 'b', 'c']", 14), [3]);
        assert_eq!(lines("['a', 'b', 'c']", 13), [2, 1]);
    }

    #[test]
    fn an_option_stays_with_its_value_even_without_room() {
        assert_eq!(lines("['a', '-k', 'v']", 9), [1, 2]);
        assert_eq!(lines("['a', '-n', '-1', '-k', '-x -v']", 1), [1, 2, 2]);
        assert_eq!(lines("['a', '-q', '-x', '--k=v', 'b']", 9), [2, 2, 1]);
    }

    #[test]
    fn only_a_line_that_is_too_wide_is_filled_anew() {
        assert_eq!(lines("['a', { extend = true },\n 'b', { extend = true }, 'c', 'd']", 14), [2, 1, 1, 2]);
    }
}
