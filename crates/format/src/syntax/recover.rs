//! Finds where to read on after a statement that does not parse.

use toxfmt_syntax::is_bare_key;

/// Each broken part can cost a scan to the end of the text, so the last one allowed takes all that is left.
const MAX_BROKEN_PARTS: usize = 20;

/// The end of the `nth` broken part, which starts with the line at `start`.
///
/// It runs up to the next line that looks like a new statement, is not indented further and is not inside a
/// multi-line string. Comments and blank lines above that line belong to it.
pub(super) fn end_of_broken_part(text: &str, start: usize, nth: usize) -> usize {
    let mut lines = text[start..].split_inclusive('\n');
    let Some(first) = lines.next().filter(|_| nth < MAX_BROKEN_PARTS) else { return text.len() };
    let mut open_string = string_left_open(first, None);
    let mut position = start + first.len();
    let mut end = position;
    for line in lines {
        if open_string.is_none() && indentation(line) <= indentation(first) && starts_statement(line.trim_ascii()) {
            return end;
        }
        position += line.len();
        if open_string.is_some() || !(line.trim_ascii().is_empty() || line.starts_with('#')) {
            open_string = string_left_open(line, open_string);
            end = position;
        }
    }
    end
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_ascii_start().len()
}

fn starts_statement(line: &str) -> bool {
    let key = match line.strip_prefix('[') {
        Some(header) => header.trim_start_matches('[').split_once(['.', ']']),
        None => line.split_once(['.', '=']).filter(|_| line.contains('=')),
    };
    key.is_some_and(|(key, _)| is_bare_key(key.trim_ascii()))
}

/// The delimiter of the multi-line string that is open after a line, given the one that was open before it.
fn string_left_open<'a>(mut line: &'a str, mut open: Option<&'a str>) -> Option<&'a str> {
    while let Some(at) = line.find(['"', '\'']) {
        line = &line[at..];
        let delimiter = line.get(..3).filter(|&quotes| matches!(quotes, r#"""""# | "'''"));
        if open.is_none() {
            open = delimiter;
        } else if open == delimiter {
            open = None;
        }
        line = &line[delimiter.map_or(1, str::len)..];
    }
    open
}
