//! Splits a line into words as tox.ini would.

use toxfmt_tox::braces;

use crate::finding::Span;

pub(crate) struct Word {
    pub span: Span,
    /// Without its quotes.
    pub text: String,
}

pub(crate) struct Scan {
    pub words: Vec<Word>,
    /// The place of a quote that is never closed.
    pub open_quote: Option<usize>,
}

/// Quotes group words and are dropped. What stands in braces stays whole, since tox replaces it before it splits.
pub(crate) fn scan(line: &str) -> Scan {
    // Inner groups come first, so the last that is left starts first.
    let mut groups: Vec<Span> = braces::groups(line).into_iter().map(|group| group.span).collect();
    groups.sort_by_cached_key(|span| std::cmp::Reverse(span.start));
    let (mut words, mut word, mut quote) = (Vec::new(), None::<Word>, None::<(usize, char)>);
    let mut at = 0;
    while let Some(c) = line[at..].chars().next() {
        while groups.pop_if(|span| span.start < at).is_some() {}
        let open = quote.map(|(_, open)| open);
        let escaped = line[at + c.len_utf8()..].chars().next().filter(|_| c == '\\' && open != Some('\''));
        let end = match groups.last().filter(|span| span.start == at) {
            Some(group) => group.end,
            None => at + c.len_utf8() + escaped.map_or(0, char::len_utf8),
        };
        if c.is_ascii_whitespace() && quote.is_none() {
            words.extend(word.take());
        } else {
            let word = word.get_or_insert(Word { span: at..at, text: String::new() });
            word.span.end = end;
            match (c, escaped) {
                _ if open == Some(c) => quote = None,
                ('\'' | '"', _) if quote.is_none() => quote = Some((at, c)),
                (_, Some(plain @ ('\'' | '"' | ' ' | ';' | '#'))) => word.text.push(plain),
                // Any other backslash stays: it parts a Windows path, or keeps tox away from a brace.
                _ => word.text.push_str(&line[at..end]),
            }
        }
        at = end;
    }
    words.extend(word);
    Scan { words, open_quote: quote.map(|(at, _)| at) }
}

/// The words of a line. `None` if a quote, a brace or a backslash leaves it open what was meant.
pub(crate) fn split(line: &str) -> Option<Vec<String>> {
    let Scan { words, open_quote } = scan(line);
    let is_clear = open_quote.is_none() && !line.contains(['\\', '\n']) && braces::left_open(line).is_none();
    is_clear.then(|| words.into_iter().map(|word| word.text).collect())
}

/// The text before and after the first space outside braces.
pub(crate) fn split_first(line: &str) -> Option<(&str, &str)> {
    let is_gap = braces::outside(|c| c.is_ascii_whitespace());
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
