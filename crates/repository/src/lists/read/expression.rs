//! A regular expression as a list: each alternative is an entry, with what surrounds its group put around it.

use super::scalars::Scalar;
use crate::Span;
use crate::lists::item::Layout;
use crate::lists::list::Entry;
use crate::lists::pattern::Dialect;

/// Groups inside more groups than this stay whole.
const DEEPEST: usize = 4;
/// A longer expression is generated.
const LONGEST: usize = 1 << 16;
/// Each alternative of a group carries a copy of what surrounds the group.
const LONGEST_AROUND: usize = 1000;

/// One character, escape or class of an expression, as bytes of the scalar.
type Token = Span;

struct Splitter<'a> {
    text: &'a str,
    scalar: &'a Scalar<'a>,
    entries: Vec<Entry>,
}

/// The alternatives of an expression that is searched for, or matched from the start of a path; and where it ends.
/// `None` if toxfmt cannot tell what one of them matches.
pub(super) fn alternatives(text: &str, scalar: &Scalar, is_anchored: bool) -> Option<(Vec<Entry>, usize)> {
    let value = scalar.value;
    let flags =
        value.trim_start().strip_prefix("(?").and_then(|rest| rest.split_once(')')).map_or("", |(flags, _)| flags);
    let flags = if flags.chars().all(|flag| "aimsux".contains(flag)) { flags } else { "" };
    let start = if flags.is_empty() { 0 } else { value.find(')')? + 1 };
    let tokens = tokens(value, start, flags.contains('x')).filter(|_| value.len() <= LONGEST)?;
    let before = [if flags.contains('i') { "(?i)" } else { "" }, if is_anchored { "^" } else { "" }].concat();
    let mut splitter = Splitter { text, scalar, entries: Vec::new() };
    splitter.split(&tokens, (&before, ""), 0)?;
    let end = scalar.between(tokens.last()?.clone()).end;
    splitter.entries.iter().all(|entry| entry.clause.pattern.is_understood()).then_some((splitter.entries, end))
}

/// Without the spaces and comments of a verbose expression.
fn tokens(value: &str, mut at: usize, is_verbose: bool) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    while let Some(next) = value[at..].chars().next() {
        let rest = &value[at..];
        let length = match next {
            '#' if is_verbose => rest.find('\n').unwrap_or(rest.len()),
            '\\' => 1 + rest[1..].chars().next()?.len_utf8(),
            // A `]` that comes first in a class is one of its characters.
            '[' => {
                rest.match_indices(']')
                    .find(|(end, _)| !matches!(&rest[..*end], "[" | "[^") && !rest[..*end].ends_with('\\'))?
                    .0
                    + 1
            }
            '(' if rest.starts_with("(?:") => 3,
            _ => next.len_utf8(),
        };
        if !(is_verbose && (next == '#' || next.is_whitespace())) {
            tokens.push(at..at + length);
        }
        at += length;
    }
    Some(tokens)
}

impl Splitter<'_> {
    /// `None` if there is an empty alternative, which has no place in the text.
    fn split(&mut self, tokens: &[Token], (before, after): (&str, &str), depth: usize) -> Option<()> {
        let branches = self.branches(tokens);
        let place = |branch: &&[Token]| Some(self.scalar.between(branch.first()?.start..branch.last()?.end));
        let spans = branches.iter().map(place).collect::<Option<Vec<_>>>()?;
        for (index, branch) in branches.iter().enumerate() {
            match self.only_choice(branch).filter(|_| depth < DEEPEST) {
                Some(inside) => {
                    let before = [before, &self.spell(&branch[..inside.start])].concat();
                    let after = [&self.spell(&branch[inside.end..]), after].concat();
                    if before.len() + after.len() > LONGEST_AROUND {
                        return None;
                    }
                    self.split(&branch[inside], (&before, &after), depth + 1)?;
                }
                None => {
                    let item = self.scalar.item(self.text, &spans, index, Layout::Marked('|', ""));
                    let entry = Entry::new(Dialect::Expression, &self.spell(branch), spans[index].clone(), item);
                    self.entries.push(entry.within(before.to_owned(), after.to_owned()));
                }
            }
        }
        Some(())
    }

    /// The parts between the bars that are in no group.
    fn branches<'t>(&self, tokens: &'t [Token]) -> Vec<&'t [Token]> {
        let mut depth = 0;
        let is_bar = |token: &Token| {
            depth += self.nesting(token);
            depth == 0 && self.token(token) == "|"
        };
        tokens.split(is_bar).collect()
    }

    /// The inside of the one group of `branch` that can be taken apart: it is plain, and is passed exactly once.
    fn only_choice(&self, branch: &[Token]) -> Option<Span> {
        let (mut depth, mut open, mut groups) = (0, 0, Vec::new());
        for (at, token) in branch.iter().enumerate() {
            match (depth, self.nesting(token)) {
                (0, 1) => open = at + 1,
                (1, -1) => groups.push(open..at),
                _ => {}
            }
            depth += self.nesting(token);
        }
        let token_at = |at: usize| branch.get(at).map_or("", |token| self.token(token));
        groups.retain(|inside| {
            let (tokens, is_repeated) =
                (&branch[inside.clone()], ["?", "*", "+", "{"].contains(&token_at(inside.end + 1)));
            let is_folder_start = self.spell(tokens) == "^|/";
            !is_repeated
                && !is_folder_start
                && token_at(inside.start) != "?"
                && self.branches(tokens).iter().all(|it| !it.is_empty())
        });
        // A group with one alternative is worth entering only if there is no other.
        if groups.len() > 1 {
            groups.retain(|inside| self.branches(&branch[inside.clone()]).len() > 1);
        }
        groups.pop().filter(|_| groups.is_empty())
    }

    fn nesting(&self, token: &Token) -> isize {
        isize::from(self.token(token).starts_with('(')) - isize::from(self.token(token) == ")")
    }

    fn token(&self, token: &Token) -> &str {
        &self.scalar.value[token.clone()]
    }

    fn spell(&self, tokens: &[Token]) -> String {
        tokens.iter().map(|token| self.token(token)).collect()
    }
}
