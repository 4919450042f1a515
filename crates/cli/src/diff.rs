//! Differences between two texts.

use std::time::Duration;

use anstyle::{AnsiColor, Style};
use similar::{DiffOp, TextDiff};

use crate::report::{escape, paint};

/// After this long the search settles for a diff that is right, though not the shortest.
const PATIENCE: Duration = Duration::from_secs(1);

pub(crate) fn lines<'a>(old: &'a str, new: &'a str) -> TextDiff<'a, 'a, str> {
    TextDiff::configure().timeout(PATIENCE).diff_lines(old, new)
}

/// How to get from the pieces of one text to those of another.
pub(crate) fn operations(old: &[&str], new: &[&str]) -> Vec<DiffOp> {
    TextDiff::configure().timeout(PATIENCE).diff_slices(old, new).ops().to_vec()
}

/// A unified diff, empty if nothing differs. Without colour it is exact, so that `patch` can apply it; with colour it
/// is for a terminal, and control characters are spelt out.
pub(crate) fn unified(old_name: &str, old: &str, new_name: &str, new: &str, color: bool) -> String {
    let plain = lines(old, new).unified_diff().header(&escape(old_name), &escape(new_name)).to_string();
    if !color {
        return plain;
    }
    let colored = plain.lines().enumerate().map(|(number, line)| {
        let style = match line.as_bytes().first() {
            _ if number < 2 => Style::new().bold(),
            Some(b'@') => AnsiColor::Cyan.on_default(),
            Some(b'-') => AnsiColor::Red.on_default(),
            Some(b'+') => AnsiColor::Green.on_default(),
            _ => Style::new(),
        };
        paint(&line.split('\t').map(escape).collect::<Vec<_>>().join("\t"), style, true) + "\n"
    });
    colored.collect()
}
