//! Makes one template of the files that two renderings gave.
//!
//! Only lines are compared, and each that differs goes under the condition. So whatever the lines mean, the result
//! renders as the one file where the condition holds, and as the other where it does not.

use similar::{Algorithm, DiffOp, capture_diff_slices};

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Block {
    Line(String),
    Choice { condition: String, then: Vec<Block>, otherwise: Vec<Block> },
}

pub(super) fn merge(condition: &str, then: &[Block], otherwise: &[Block]) -> Vec<Block> {
    let mut merged = Vec::new();
    for operation in capture_diff_slices(Algorithm::Patience, then, otherwise) {
        let (mut then, mut otherwise) =
            (then[operation.old_range()].to_vec(), otherwise[operation.new_range()].to_vec());
        if let DiffOp::Equal { .. } = operation {
            merged.extend(then);
            continue;
        }
        // An optional table takes the empty line above it, not the one below, which `{%-` would strip.
        let (empty, is_optional) = (Block::Line(String::new()), then.is_empty() || otherwise.is_empty());
        let lines = if then.is_empty() { &mut otherwise } else { &mut then };
        let gap = merged.pop_if(|last| is_optional && *last == empty && lines.last() == Some(&empty));
        lines.rotate_right(usize::from(gap.is_some()));
        merged.push(Block::Choice { condition: condition.to_owned(), then, otherwise });
        merged.extend(gap);
    }
    merged
}

/// How the template writes its statements and ends its lines.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// `{%-` leaves no empty line behind, but would join lines where Jinja is set to trim blocks by itself.
    opening: &'static str,
    line_end: &'static str,
}

impl Style {
    pub(super) fn of(template: &str) -> Self {
        let strips = template.lines().any(|line| line.trim_start().starts_with("{%-"));
        Self { opening: if strips { "{%-" } else { "{%" }, line_end: toxfmt_tools::text::line_end(template) }
    }

    pub(super) fn write(self, blocks: &[Block], out: &mut String) {
        for block in blocks {
            match block {
                Block::Line(line) => out.extend([line, self.line_end]),
                Block::Choice { condition, then, otherwise } => {
                    self.choice("if", condition, then, otherwise, out);
                    self.statement("endif", out);
                }
            }
        }
    }

    fn choice(self, keyword: &str, condition: &str, then: &[Block], otherwise: &[Block], out: &mut String) {
        if then.is_empty() {
            let negated = if condition.contains(' ') { format!("({condition})") } else { condition.to_owned() };
            self.statement(&format!("{keyword} not {negated}"), out);
            return self.write(otherwise, out);
        }
        self.statement(&format!("{keyword} {condition}"), out);
        self.write(then, out);
        match otherwise {
            [] => {}
            [Block::Choice { condition, then, otherwise }] => self.choice("elif", condition, then, otherwise, out),
            _ => {
                self.statement("else", out);
                self.write(otherwise, out);
            }
        }
    }

    fn statement(self, code: &str, out: &mut String) {
        out.extend([self.opening, " ", code, " %}", self.line_end]);
    }
}
