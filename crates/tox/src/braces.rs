//! Substitutions: what stands between braces. Every crate finds escapes, pairs of braces and their parts here.

use toxfmt_syntax::Span;

use crate::limits::MOST_NESTING;
use crate::substitution::{self, is_escapable, is_key_char};

pub struct Group<'t> {
    /// With the braces.
    pub span: Span,
    /// Without the braces.
    pub inside: &'t str,
    pub subject: Subject<'t>,
    /// What follows the first colon.
    pub arguments: Option<&'t str>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subject<'t> {
    Name(&'t str),
    /// `{[table]key}`; a part is `None` if another substitution gives it.
    Reference {
        table: Option<&'t str>,
        key: Option<&'t str>,
    },
    /// tox leaves it as it is, unless the substitutions inside it spell a name.
    Other,
}

impl<'t> Group<'t> {
    /// Whether tox replaces it, if what it names exists.
    pub fn is_known(&self) -> bool {
        match self.subject {
            Subject::Name(name) => substitution::find(name).is_some() || substitution::setting_name(name).is_some(),
            Subject::Reference { .. } => true,
            Subject::Other => false,
        }
    }

    /// The `NAME` of `{env:NAME:default}`, unless a substitution gives it.
    pub fn first_argument(&self) -> Option<&'t str> {
        let arguments = self.arguments?;
        let end = arguments.find([':', '{']).unwrap_or(arguments.len());
        (!arguments[end..].starts_with('{')).then(|| &arguments[..end])
    }
}

/// inside = [ "[" table "]" ] name rest
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Head<'t> {
    /// As it is written, with any substitutions in it.
    pub table: Option<&'t str>,
    /// `name` and `rest` together.
    pub after_table: &'t str,
    /// The characters of a key, or `/`; it may be empty.
    pub name: &'t str,
    /// In a whole substitution this is empty, or starts with a colon.
    pub rest: &'t str,
}

impl<'t> Head<'t> {
    /// Takes apart what follows an opening brace.
    pub fn split(inside: &'t str) -> Self {
        let bracketed = inside.strip_prefix('[').and_then(|rest| rest.split_once(outside(|c| c == ']')));
        let (table, after_table) = bracketed.map_or((None, inside), |(table, after)| (Some(table), after));
        let end = after_table.bytes().take_while(|&byte| is_key_char(byte.into())).count();
        let (name, rest) = after_table.split_at(if after_table == "/" { 1 } else { end });
        Self { table, after_table, name, rest }
    }

    /// Whether it is a name, and nothing else but arguments.
    pub fn is_complete(&self) -> bool {
        !self.name.is_empty() && (self.rest.is_empty() || self.rest.starts_with(':'))
    }
}

/// A key that may hold substitutions, and the default that follows it.
pub fn split_default(text: &str) -> (&str, Option<&str>) {
    text.split_once(outside(|c| c == ':')).map_or((text, None), |(key, default)| (key, Some(default)))
}

/// A pattern for splitting a text from its start, which matches a separator only outside braces.
pub fn outside(is_separator: impl Fn(char) -> bool) -> impl FnMut(char) -> bool {
    let mut depth = 0_usize;
    move |c| {
        depth = if c == '{' { depth + 1 } else { depth.saturating_sub((c == '}').into()) };
        depth == 0 && is_separator(c)
    }
}

/// A character of a text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Plain(char),
    /// A backslash before it takes its meaning away.
    Escaped(char),
}

/// escape = `\` one of `:{}[]`. A pair of backslashes stays a pair, and escapes nothing.
pub fn symbols(text: &str) -> impl Iterator<Item = (usize, Symbol)> {
    let mut chars = text.char_indices().peekable();
    let mut follows_backslash = false;
    std::iter::from_fn(move || {
        let (at, c) = chars.next()?;
        let may_escape = c == '\\' && !follows_backslash;
        let escaped = chars.next_if(|&(_, next)| may_escape && is_escapable(next));
        follows_backslash = may_escape && escaped.is_none();
        Some((at, escaped.map_or(Symbol::Plain(c), |(_, next)| Symbol::Escaped(next))))
    })
}

/// The characters that no backslash escapes, with their places.
pub fn unescaped(text: &str) -> impl Iterator<Item = (usize, char)> {
    symbols(text).filter_map(|(at, symbol)| if let Symbol::Plain(c) = symbol { Some((at, c)) } else { None })
}

/// The braces among [`unescaped`]. Nearly every string is searched for them, so this looks at bytes alone.
pub fn unescaped_braces(text: &str) -> impl Iterator<Item = (usize, char)> {
    let backslashes_before = |at: usize| text.as_bytes()[..at].iter().rev().take_while(|&&byte| byte == b'\\').count();
    let braces = text.bytes().enumerate().filter(|(_, byte)| matches!(byte, b'{' | b'}'));
    braces.filter(move |&(at, _)| backslashes_before(at) % 2 == 0).map(|(at, byte)| (at, byte.into()))
}

/// The places of each opening brace and its partner, inner pairs first, with the number of braces open around them.
pub fn pairs(characters: impl Iterator<Item = (usize, char)>) -> impl Iterator<Item = (usize, usize, usize)> {
    let mut open = Vec::new();
    characters.filter_map(move |(at, c)| match c {
        '{' => {
            open.push(at);
            None
        }
        '}' => open.pop().map(|start| (start, at, open.len())),
        _ => None,
    })
}

/// Each pair of braces that is not escaped, inner pairs first.
pub fn groups(text: &str) -> Vec<Group<'_>> {
    if !text.contains('{') {
        return Vec::new();
    }
    // A group holds the text of those inside it, so without a limit the work would grow with the square of the depth.
    let pairs = pairs(unescaped_braces(text)).filter(|&(_, _, depth)| depth <= MOST_NESTING);
    pairs.map(|(open, close, _)| group(text, open..close + 1)).collect()
}

/// The group that is all of the text.
pub fn whole(text: &str) -> Option<Group<'_>> {
    text.starts_with('{').then(|| groups(text).pop())?.filter(|group| group.span == (0..text.len()))
}

/// What follows the innermost brace that is still open.
pub fn left_open(text: &str) -> Option<&str> {
    let mut open = Vec::new();
    for (at, c) in unescaped_braces(text) {
        match c {
            '{' => open.push(at + 1),
            '}' => _ = open.pop(),
            _ => {}
        }
    }
    open.pop().map(|start| &text[start..])
}

/// Whether tox changes the text.
pub fn has_substitution(text: &str) -> bool {
    groups(text).iter().any(Group::is_known)
}

/// group = "{" [ "[" table "]" ] name [ ":" arguments ] "}"
fn group(text: &str, span: Span) -> Group<'_> {
    let inside = &text[span.start + 1..span.end - 1];
    let head @ Head { table, name, rest, .. } = Head::split(inside);
    let subject = match table {
        Some("") => Subject::Other,
        Some(table) if table.contains('{') => Subject::Reference { table: None, key: None },
        Some(_) if head.is_complete() => Subject::Reference { table, key: Some(name) },
        Some(_) if rest.starts_with('{') => Subject::Reference { table, key: None },
        None if head.is_complete() || inside == ":" => Subject::Name(name),
        _ => Subject::Other,
    };
    Group { span, inside, subject, arguments: rest.strip_prefix(':') }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn subjects(text: &str) -> Vec<Subject<'_>> {
        groups(text).iter().map(|group| group.subject).collect()
    }

    #[test]
    fn reads_names_and_references() {
        assert_eq!(subjects("{env:A:{/}}{:}"), [Subject::Name("/"), Subject::Name("env"), Subject::Name("")]);
        assert_eq!(subjects("{[a.b]c:d}"), [Subject::Reference { table: Some("a.b"), key: Some("c") }]);
        assert_eq!(subjects("{[a]{env_name}}")[1], Subject::Reference { table: Some("a"), key: None });
    }

    #[test]
    fn a_table_may_hold_a_reference_of_its_own() {
        let head = Head::split("[a.{[b]c}]d:e");
        assert_eq!((head.table, head.name, head.rest), (Some("a.{[b]c}"), "d", ":e"));
    }

    #[test]
    fn a_pair_of_backslashes_escapes_nothing() {
        assert_eq!(subjects(r"\\{a} \\\{b}"), [Subject::Name("a")]);
    }

    #[test]
    fn both_ways_to_find_braces_agree_on_every_short_text() {
        let alphabet = ['{', '}', '\\', ':', 'é'];
        for number in 0..alphabet.len().pow(6) {
            let text: String = (0..6).map(|place| alphabet[number / alphabet.len().pow(place) % 5]).collect();
            assert!(unescaped_braces(&text).eq(unescaped(&text).filter(|(_, c)| "{}".contains(*c))), "{text}");
        }
    }

    #[test]
    fn passes_over_what_tox_leaves_alone() {
        assert_eq!(subjects(r#"\{a\} {} {"a": 1} {a,b} {open"#), [Subject::Other; 3]);
    }
}
