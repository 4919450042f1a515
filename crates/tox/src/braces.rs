//! Substitutions: what stands between braces.

use toxfmt_syntax::Span;

use crate::substitution::{self, is_escapable, is_key_char};

pub struct Group<'t> {
    /// With the braces.
    pub span: Span,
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

/// Each pair of braces that is not escaped, inner pairs first.
pub fn groups(text: &str) -> Vec<Group<'_>> {
    let (mut groups, mut open) = (Vec::new(), Vec::new());
    if !text.contains('{') {
        return groups;
    }
    for (at, byte) in unescaped(text) {
        match byte {
            b'{' => open.push(at),
            b'}' => groups.extend(open.pop().map(|start| group(text, start..at + 1))),
            _ => {}
        }
    }
    groups
}

/// The group that is all of the text.
pub fn whole(text: &str) -> Option<Group<'_>> {
    text.starts_with('{').then(|| groups(text).pop())?.filter(|group| group.span == (0..text.len()))
}

/// What follows the innermost brace that is still open.
pub fn left_open(text: &str) -> Option<&str> {
    let mut open = Vec::new();
    for (at, byte) in unescaped(text) {
        match byte {
            b'{' => open.push(at + 1),
            b'}' => _ = open.pop(),
            _ => {}
        }
    }
    open.pop().map(|start| &text[start..])
}

/// Whether tox changes the text.
pub fn has_substitution(text: &str) -> bool {
    groups(text).iter().any(Group::is_known)
}

/// The bytes that no backslash escapes, with their places.
pub fn unescaped(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut bytes = text.bytes().enumerate().peekable();
    std::iter::from_fn(move || {
        loop {
            let (at, byte) = bytes.next()?;
            if byte != b'\\' || bytes.next_if(|&(_, next)| next == b'\\' || is_escapable(next.into())).is_none() {
                return Some((at, byte));
            }
        }
    })
}

/// group = "{" [ "[" table "]" ] name [ ":" arguments ] "}"
fn group(text: &str, span: Span) -> Group<'_> {
    let inside = &text[span.start + 1..span.end - 1];
    let (table, rest) = match inside.strip_prefix('[').map(|rest| rest.split_at(rest.find([']', '{']).unwrap_or(0))) {
        Some((_, rest)) if rest.starts_with('{') => {
            return Group { span, subject: Subject::Reference { table: None, key: None }, arguments: None };
        }
        Some((table, rest)) if !table.is_empty() => (Some(table), &rest[1..]),
        _ => (None, inside),
    };
    let (name, rest) =
        rest.split_at(if rest == "/" { 1 } else { rest.find(|c| !is_key_char(c)).unwrap_or(rest.len()) });
    let arguments = rest.strip_prefix(':');
    let is_complete = (rest.is_empty() || arguments.is_some()) && !name.is_empty();
    let subject = match table {
        Some(_) if is_complete => Subject::Reference { table, key: Some(name) },
        Some(_) if rest.starts_with('{') => Subject::Reference { table, key: None },
        None if is_complete || inside == ":" => Subject::Name(name),
        _ => Subject::Other,
    };
    Group { span, subject, arguments }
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
    fn passes_over_what_tox_leaves_alone() {
        assert_eq!(subjects(r#"\{a\} {} {"a": 1} {a,b} {open"#), [Subject::Other; 3]);
    }
}
