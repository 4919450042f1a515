//! Splits a line into words as tox.ini would.

/// Quotes group words and are dropped; a substitution stays whole. `None` if a quote, a brace or a backslash leaves
/// it open what was meant.
pub(crate) fn split(line: &str) -> Option<Vec<String>> {
    let (mut words, mut word) = (Vec::new(), None::<String>);
    let (mut quote, mut depth) = (None, 0_usize);
    for c in line.chars() {
        match c {
            '\\' | '\n' => return None,
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        match c {
            _ if depth > 0 => word.get_or_insert_default().push(c),
            _ if quote == Some(c) => quote = None,
            '\'' | '"' if quote.is_none() => (quote, _) = (Some(c), word.get_or_insert_default()),
            ' ' | '\t' if quote.is_none() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(c),
        }
    }
    words.extend(word);
    (quote.is_none() && depth == 0).then_some(words)
}

/// The text before and after the first space outside braces.
pub(crate) fn split_first(line: &str) -> Option<(&str, &str)> {
    let mut depth = 0_usize;
    let is_gap = |c: char| {
        depth = if c == '{' { depth + 1 } else { depth.saturating_sub((c == '}').into()) };
        depth == 0 && c.is_ascii_whitespace()
    };
    line.split_once(is_gap).map(|(first, rest)| (first, rest.trim_start()))
}

/// A program's name without its folder and `.exe`.
pub(crate) fn program_name(word: &str) -> &str {
    word.rsplit(['/', '\\']).next().unwrap_or(word).trim_end_matches(".exe")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_quoted_text_and_substitutions_whole() {
        assert_eq!(split("a  -k 'b c' {posargs:d e} ''").unwrap(), ["a", "-k", "b c", "{posargs:d e}", ""]);
        assert_eq!(split("it's"), None);
        assert_eq!(split_first("{env:A:b c} d"), Some(("{env:A:b c}", "d")));
    }
}
