//! Values that are carried over as text, because tox does not interpret them.

use toxfmt_ini_reader::Entry;

use crate::read::lines::strip_comment;
use crate::tree::value::Value;

/// The lines of a value without their comments.
pub(super) fn raw_lines(entry: &Entry<'_>) -> Vec<String> {
    entry.lines.iter().map(|line| strip_comment(line.text, 0).0).filter(|line| !line.is_empty()).collect()
}

pub(super) fn raw_string(entry: &Entry<'_>) -> Value {
    let lines = raw_lines(entry);
    Value::Plain(if lines.len() > 1 { lines.join("\n") + "\n" } else { lines.concat() })
}
