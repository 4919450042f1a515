//! Markdown in which users' text stays text.
//!
//! A backslash does not stop GitHub from linking `@name`, `#1` or an address. Code does, so all that is not plainly a
//! word is written as code.

use super::escape;

/// A message, whose own code stands between backticks, as one line of Markdown.
pub(crate) fn prose(text: &str) -> String {
    let text = escape(text);
    let has_pairs = text.matches('`').count().is_multiple_of(2);
    let mut is_in_code = false;
    let words = text.split(|character| {
        is_in_code ^= has_pairs && character == '`';
        character == ' ' && !is_in_code
    });
    words.filter(|text| !text.is_empty()).map(word).collect::<Vec<_>>().join(" ")
}

fn word(text: &str) -> String {
    let start = text.len() - text.trim_start_matches('(').len();
    let core = text[start..].trim_end_matches([',', '.', ';', ':', ')']);
    let is_plain = |character: char| character.is_alphanumeric() || "-.'/".contains(character);
    let spelt = match core.strip_prefix('`').and_then(|rest| rest.strip_suffix('`')) {
        Some(inside) => code(inside),
        None if core.chars().all(is_plain) && !core.to_lowercase().contains("www.") => core.to_owned(),
        None => code(core),
    };
    format!("{}{spelt}{}", &text[..start], &text[start + core.len()..])
}

pub(crate) fn code(text: &str) -> String {
    let (text, ticks) = (escape(text), "`".repeat(longest_run_of_backticks(text) + 1));
    // Markdown takes one space off each end, which keeps a backtick there apart from the fence.
    let pad = if text.is_empty() || text.starts_with('`') || text.ends_with('`') { " " } else { "" };
    format!("{ticks}{pad}{text}{pad}{ticks}")
}

/// `text` must end with a line end.
pub(crate) fn block(language: &str, text: &str) -> String {
    let fence = "`".repeat(longest_run_of_backticks(text).max(2) + 1);
    format!("{fence}{language}\n{text}{fence}\n")
}

/// A heading with a list below it. Without items there is no section.
pub(crate) fn section(level: &str, title: &str, items: impl IntoIterator<Item = String>) -> Option<String> {
    let list: String = items.into_iter().map(|item| format!("- {item}\n")).collect();
    (!list.is_empty()).then(|| format!("{level} {title}\n\n{list}"))
}

fn longest_run_of_backticks(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_could_be_markup_becomes_code() {
        for (text, expected) in [
            ("tox 4 ignores `a b` (in tox.ini); it's gone.", "tox 4 ignores `a b` (in tox.ini); it's gone."),
            ("ask @team about #1, or <b>x</b>", "ask `@team` about `#1`, or `<b>x</b>`"),
            (
                "[a](https://example.org) www.example.org *b* :+1:",
                "`[a](https://example.org`) `www.example.org` `*b*` `:+1`:",
            ),
            ("one ` tick\n# title", "one `` ` `` `tick\\n#` title"),
            ("`a`<i>`b`", "``a`<i>`b``"),
        ] {
            assert_eq!(prose(text), expected);
        }
    }

    #[test]
    fn no_text_closes_its_block() {
        assert_eq!(block("diff", "````\n"), "`````diff\n````\n`````\n");
    }
}
