//! A comment beside a value moves above it if the line would be too wide.

use crate::tree::document::Document;
use crate::tree::value::{Comments, Value};
use crate::tree::width::{item_width, width};

pub(super) fn lift(document: &mut Document, columns: usize) {
    for row in document.tables.iter_mut().flat_map(|table| &mut table.rows) {
        let start = row.key.len() + " = ".len();
        if row.comments.beside.is_some() && !matches!(row.value, Value::Fields(_)) {
            lift_if_wide(&mut row.comments, start + width(&row.value), columns);
        }
        lift_inside(&mut row.value, start, 1, columns);
    }
}

fn lift_inside(value: &mut Value, start: usize, depth: usize, columns: usize) {
    match value {
        Value::Fields(fields) => {
            for (name, item) in fields {
                let start = start + name.len() + 1;
                if item.comments.beside.is_some() {
                    lift_if_wide(&mut item.comments, start + width(&item.value), columns);
                }
                lift_inside(&mut item.value, start, 1, columns);
            }
        }
        Value::Array(items) => {
            // The formatter lines such comments up behind the longest item.
            if items.iter().any(|item| item.comments.beside.is_some()) {
                let ends = items.iter().map(|item| 2 * depth + item_width(item) + ",".len());
                let end = ends.filter(|end| *end <= columns).max().unwrap_or(0);
                items.iter_mut().for_each(|item| lift_if_wide(&mut item.comments, end, columns));
            }
            items.iter_mut().for_each(|item| lift_inside(&mut item.value, 0, depth + 1, columns));
        }
        Value::If { then, otherwise, .. } => {
            std::iter::once(then).chain(otherwise).for_each(|branch| lift_inside(branch, 0, depth, columns));
        }
        _ => {}
    }
}

fn lift_if_wide(comments: &mut Comments, end: usize, columns: usize) {
    let wide = comments.beside.take_if(|comment| end + "  ".len() + comment.as_toml().chars().count() > columns);
    comments.above.extend(wide);
}
