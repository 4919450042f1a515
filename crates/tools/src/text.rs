//! Edits of whole lines, which leave every other byte as it is.

use std::borrow::Cow;

use toxfmt_ini_reader::Span;

/// The whole lines that `span` touches, with the last one's line end.
pub fn whole_lines(text: &str, span: &Span) -> Span {
    let start = text[..span.start].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let end = text[span.end..].find(['\n', '\r']).map_or(text.len(), |length| {
        let end = span.end + length;
        end + if text[end..].starts_with("\r\n") { 2 } else { 1 }
    });
    start..end
}

/// Whether the line above the one at `offset` is empty.
pub fn follows_empty_line(text: &str, offset: usize) -> bool {
    text[text[..offset].trim_end().len()..offset].matches('\n').count() > 1
}

pub fn line_number(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

/// The line end that most lines of `text` have.
pub fn line_end(text: &str) -> &'static str {
    if text.contains('\r') && 2 * text.matches("\r\n").count() > text.matches('\n').count() { "\r\n" } else { "\n" }
}

pub fn with_line_end<'a>(text: &'a str, line_end: &str) -> Cow<'a, str> {
    if line_end == "\n" && !text.contains('\r') {
        return Cow::Borrowed(text);
    }
    Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n").replace('\n', line_end))
}

/// `text` with each span, which must not overlap another, replaced.
pub fn replace(text: &str, mut edits: Vec<(Span, String)>) -> String {
    edits.sort_by_cached_key(|(span, _)| (span.start, span.end));
    let mut result = String::with_capacity(text.len());
    let mut copied = 0;
    for (span, replacement) in edits {
        result.push_str(&text[copied..span.start]);
        result.push_str(&replacement);
        copied = span.end;
    }
    result + &text[copied..]
}

/// `text` without some runs of whole lines, and without the blank lines that this leaves at its end.
pub fn remove(text: &str, spans: impl IntoIterator<Item = Span>) -> String {
    let edits: Vec<_> = spans.into_iter().map(|span| (span, String::new())).collect();
    let reaches_end = edits.iter().any(|(span, _)| span.end == text.len());
    let mut rest = replace(text, edits);
    if reaches_end {
        let last = rest.trim_end().len();
        rest.truncate(if last == 0 { 0 } else { whole_lines(&rest, &(last..last)).end });
    }
    rest
}

/// `text` with `block` set in at the start of a line, between blank lines and with the line ends of `text`.
pub fn insert_block(text: &str, offset: usize, block: &str) -> String {
    if text.is_empty() {
        return block.to_owned();
    }
    let line_end = line_end(text);
    let (before, after) = text.split_at(offset);
    let ending = &before[before.trim_end().len()..];
    let missing = if before.is_empty() { 0 } else { 2usize.saturating_sub(ending.matches('\n').count()) };
    let gap = if after.lines().next().is_some_and(|line| !line.trim().is_empty()) { line_end } else { "" };
    [before, &line_end.repeat(missing), &with_line_end(block, line_end), gap, after].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_gets_one_blank_line_on_each_side_and_the_line_ends_of_the_text() {
        assert_eq!(insert_block("a", 1, "b\n"), "a\n\nb\n");
        assert_eq!(insert_block("a\n\n", 3, "b\n"), "a\n\nb\n");
        assert_eq!(insert_block("a\r\nc\r\n", 3, "b\n"), "a\r\n\r\nb\r\n\r\nc\r\n");
        assert_eq!(insert_block("c\n", 0, "b\n"), "b\n\nc\n");
    }

    #[test]
    fn removing_the_end_leaves_no_blank_lines_there() {
        assert_eq!(remove("a \r\n\r\nb\r\n", Some(6..9)), "a \r\n");
        assert_eq!(remove("b\na\n\n", Some(0..2)), "a\n\n");
    }
}
