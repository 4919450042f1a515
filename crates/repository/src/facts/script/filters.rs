//! The small programs with which scripts put names together, as in `py$(echo 3.12 | tr -d .)`.

use crate::Span;
use crate::facts::shell::Shell;
use crate::facts::site::{absolute, locate};
use crate::facts::word::Word;

/// Names are short, and the work on a pattern grows with the square of the length.
const LONGEST: usize = 300;

/// What `program` prints. `None` if that is not known.
pub(super) fn output(program: &str, words: &[Word], shell: &Shell) -> Option<Word> {
    let shown: Vec<_> = words.iter().map(Word::to_string).collect();
    let shown: Vec<_> = shown.iter().map(String::as_str).collect();
    let line = |word: Word| Some(Word::joined([word, Word::plain("\n")], ""));
    let input = || shell.input.as_ref()?.text().filter(|_| words.iter().all(Word::is_known));
    match (program, &shown[..]) {
        ("echo", ["-n", ..]) => Some(Word::joined(words[1..].iter().cloned(), " ")),
        ("echo", _) if shown.first().is_none_or(|first| !first.starts_with('-')) => {
            line(Word::joined(words.iter().cloned(), " "))
        }
        ("pwd", _) | ("git", ["rev-parse", "--show-toplevel"]) if shell.folder.is_none() => None,
        ("pwd", _) => line(shell.get("PWD")?),
        ("git", ["rev-parse", "--show-toplevel"]) => line(Word::rooted("")),
        ("dirname", [path] | ["--", path]) if words.last()?.is_known() => line(
            path.trim_end_matches('/').rfind('/').map_or(Word::plain("."), |end| words[words.len() - 1].slice(0..end)),
        ),
        ("realpath", [_]) | ("readlink", ["-f" | "-e", _]) => {
            line(absolute(&locate(shell.folder.as_deref(), words.last()?)?))
        }
        ("tee", _) => shell.input.clone(),
        ("tr", ["-d", letters]) if is_plain(letters) => {
            Some(Word::plain(input()?.replace(|letter| letters.contains(letter), "")))
        }
        ("tr", [from, to]) if from.len() == 1 && to.len() == 1 => Some(Word::plain(input()?.replace(from, to))),
        ("sed", [script] | ["-e", script]) => sed(script, &input()?).map(Word::plain),
        ("cut", _) => cut(&shown.concat(), input()?.trim_end()).map(Word::plain).and_then(line),
        _ => None,
    }
}

/// Whether `tr` takes each character for itself.
fn is_plain(letters: &str) -> bool {
    !letters.contains(['[', '\\']) && !letters.trim_matches('-').contains('-')
}

/// Knows `s/from/to/` where both are plain text.
fn sed(script: &str, input: &str) -> Option<String> {
    let [from, to, flags @ ("" | "g")] = script.strip_prefix("s/")?.split('/').collect::<Vec<_>>()[..] else {
        return None;
    };
    let is_plain = !from.replace("\\.", "").contains(['.', '\\', '^', '$']) && !to.contains(['\\', '&']);
    replaced(input, &from.replace("\\.", "."), to, flags == "g").filter(|_| is_plain)
}

/// Knows `-d` and `-f` with single fields, in that order. `options` is all of its words in one.
fn cut(options: &str, input: &str) -> Option<String> {
    let (separator, fields) =
        options.strip_prefix("-d")?.split_once("-f").filter(|(separator, _)| separator.len() == 1)?;
    let fields: Vec<usize> = fields.split(',').map(|field| field.parse().ok()).collect::<Option<_>>()?;
    let kept = input.split(separator).zip(1..).filter(|(_, number)| fields.contains(number));
    Some(kept.map(|(field, _)| field).collect::<Vec<_>>().join(separator))
}

pub(super) fn replaced(text: &str, from: &str, to: &str, is_global: bool) -> Option<String> {
    let is_plain = !from.is_empty() && !from.contains(['*', '?', '[']) && !from.starts_with(['#', '%']);
    (is_plain && text.len().max(to.len()) < LONGEST)
        .then(|| text.replacen(from, to, if is_global { usize::MAX } else { 1 }))
}

/// What is left of `text` by `${A#pattern}` and its kin.
pub(super) fn trimmed(text: &str, pattern: &str, is_suffix: bool, is_longest: bool) -> Option<Span> {
    matches(pattern, Some(text))?;
    let removed = |at: usize| if is_suffix { &text[at..] } else { &text[..at] };
    let mut cuts =
        (0..=text.len()).filter(|at| text.is_char_boundary(*at) && matches(pattern, Some(removed(*at))) == Some(true));
    let cut = if is_suffix == is_longest { cuts.next() } else { cuts.next_back() };
    Some(cut.map_or(0..text.len(), |at| if is_suffix { 0..at } else { at..text.len() }))
}

/// Whether a pattern of the shell covers `text`. Of its signs, only `*` is known.
pub(super) fn matches(pattern: &str, text: Option<&str>) -> Option<bool> {
    if pattern == "*" {
        return Some(true);
    }
    let text = text.filter(|text| text.len() < LONGEST && !pattern.contains(['?', '[']))?;
    let Some((first, rest)) = pattern.split_once('*') else { return Some(pattern == text) };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inner = text.strip_prefix(first).and_then(|text| text.strip_suffix(last));
    Some(
        inner
            .and_then(|inner| middle.split('*').try_fold(inner, |rest, piece| Some(rest.split_once(piece)?.1)))
            .is_some(),
    )
}

/// The answer of `test` or `[[` to one comparison of known words.
pub(super) fn test(words: &[Word], has_patterns: bool) -> Option<bool> {
    let texts: Vec<_> = words.iter().take(5).map(Word::text).collect::<Option<_>>()?;
    match texts.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["-z", text] => Some(text.is_empty()),
        ["-n", text] | [text] => Some(!text.is_empty()),
        [left, operator @ ("=" | "==" | "!="), right] => {
            Some(if has_patterns { matches(right, Some(left))? } else { left == right } == (operator != "!="))
        }
        _ => None,
    }
}
