//! From a place in the value of a string to that place in its file.

pub struct StringOffsets {
    /// Offsets in the value and in the file, from which both advance together until the next pair.
    anchors: Vec<(usize, usize)>,
}

impl StringOffsets {
    /// `literal` is the string as it is written, from `start` in its file on.
    pub fn new(literal: &str, start: usize, value: &str) -> Self {
        Self { anchors: anchors(literal, start, value) }
    }

    pub fn in_file(&self, offset: usize) -> usize {
        let passed = self.anchors.partition_point(|&(in_value, _)| in_value <= offset);
        self.anchors[..passed].last().map_or(0, |(in_value, in_file)| in_file + offset - in_value)
    }
}

/// Follows the escapes of a string `literal`, which starts at `start` in its file, through its `value`.
fn anchors(literal: &str, start: usize, value: &str) -> Vec<(usize, usize)> {
    let has_escapes = literal.starts_with('"');
    let multiline = literal.strip_prefix("\"\"\"").or_else(|| literal.strip_prefix("'''"));
    let mut rest = multiline
        .map_or(&literal[1..], |rest| rest.strip_prefix('\n').or_else(|| rest.strip_prefix("\r\n")).unwrap_or(rest));
    let mut anchors = vec![(0, start + literal.len() - rest.len())];
    for (offset, character) in value.char_indices() {
        while let Some(blank) = rest.strip_prefix('\\').filter(|next| has_escapes && next.starts_with(is_toml_blank)) {
            rest = blank.trim_start_matches(is_toml_blank);
            anchors.push((offset, start + literal.len() - rest.len()));
        }
        let length = match rest.as_bytes() {
            [b'\\', b'x', ..] if has_escapes => 4,
            [b'\\', b'u', ..] if has_escapes => 6,
            [b'\\', b'U', ..] if has_escapes => 10,
            [b'\\', ..] if has_escapes => 2,
            [b'\r', b'\n', ..] if character == '\n' => 2,
            _ => character.len_utf8(),
        };
        rest = rest.get(length..).unwrap_or_default();
        if length != character.len_utf8() {
            anchors.push((offset + character.len_utf8(), start + literal.len() - rest.len()));
        }
    }
    anchors
}

fn is_toml_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}
