//! The surroundings of a place in a text. Each looks only so far, which keeps the work in step with the input.

use crate::Span;

/// Bytes of a line, to either side of a place.
const REACH: usize = 600;
/// Lines above or below a place.
const LINES: usize = 40;

/// The line that holds `at`, without its end.
pub(crate) fn line(text: &str, at: usize) -> Span {
    let from = (at.saturating_sub(REACH)..at).find(|&at| text.is_char_boundary(at)).unwrap_or(at);
    let to = (at..=text.len().min(at + REACH)).rfind(|&at| text.is_char_boundary(at)).unwrap_or(at);
    let start = text[from..at].rfind(['\n', '\r']).map_or(from, |end| from + end + 1);
    start..text[at..to].find(['\n', '\r']).map_or(to, |end| at + end)
}

/// Every line with its offset, without its end.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split_inclusive('\n').scan(0, |next, line| {
        let start = std::mem::replace(next, *next + line.len());
        Some((start, line.trim_end_matches(['\n', '\r'])))
    })
}

/// The lines before the one that holds `at`, nearest first.
pub(crate) fn lines_above(text: &str, at: usize) -> impl Iterator<Item = Span> {
    let previous = move |below: &Span| {
        let rest = text[..below.start].strip_suffix('\n')?;
        Some(line(text, rest.strip_suffix('\r').unwrap_or(rest).len()))
    };
    std::iter::successors(Some(line(text, at)), previous).skip(1).take(LINES)
}

pub(crate) fn lines_below(text: &str, at: usize) -> impl Iterator<Item = Span> {
    let next = move |above: &Span| {
        let rest = &text[above.end..];
        let rest = rest.strip_prefix('\r').unwrap_or(rest).strip_prefix('\n')?;
        Some(line(text, text.len() - rest.len()))
    };
    std::iter::successors(Some(line(text, at)), next).skip(1).take(LINES)
}

/// The line that holds `at`, and those that backslashes join to it.
pub(crate) fn logical_line(text: &str, at: usize) -> Span {
    let continues = |line: &Span| text[line.clone()].ends_with('\\');
    let own = line(text, at);
    let start = lines_above(text, at).take_while(continues).last().map_or(own.start, |line| line.start);
    let end = std::iter::once(own.clone()).chain(lines_below(text, at)).find(|line| !continues(line));
    start..end.map_or(own.end, |line| line.end)
}

/// The line end in use around `at`.
pub(crate) fn line_end(text: &str, at: usize) -> &'static str {
    let line = line(text, at);
    let is_last = line.end == text.len();
    if text[line.end..].starts_with("\r\n") || is_last && text[..line.start].ends_with("\r\n") { "\r\n" } else { "\n" }
}

/// Whether a comment has begun in `before`, the start of a line.
pub(crate) fn is_comment(before: &str) -> bool {
    let is_outside_quotes = |at: usize| ['"', '\''].iter().all(|quote| before[..at].matches(*quote).count() % 2 == 0);
    ["#", ";", "//", "::", "REM ", "rem "].iter().any(|mark| before.trim_start().starts_with(mark))
        || before.match_indices(" #").any(|(at, _)| is_outside_quotes(at))
}

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-')
}

/// Runs of letters, digits, `_` and `-`.
pub(crate) fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|character| !is_word_character(character)).filter(|word| !word.is_empty())
}

pub(crate) fn has_word(text: &str, wanted: &[&str]) -> bool {
    words(text).any(|word| wanted.iter().any(|wanted| word.eq_ignore_ascii_case(wanted)))
}

/// Whether any of `parts`, which are in lower case, is in `text` in any case.
pub(crate) fn has_part(text: &str, parts: &[&str]) -> bool {
    let text = text.to_ascii_lowercase();
    parts.iter().any(|part| text.contains(part))
}

/// Where `part`, which is a slice of `text`, lies in it.
pub(crate) fn span_of(text: &str, part: &str) -> Span {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backslashes_join_lines() {
        let text = "a\nb \\\n c \\\n d\ne";
        assert_eq!(&text[logical_line(text, text.find('c').unwrap())], "b \\\n c \\\n d");
    }

    #[test]
    fn a_hash_in_quotes_starts_no_comment() {
        assert!(is_comment("run # see ") && !is_comment("grep ' #' "));
    }
}
