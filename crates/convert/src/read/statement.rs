//! One line of `set_env`.

use super::slot::Slot;
use super::text::{Part, Text};

#[derive(Clone)]
pub(crate) enum Statement {
    Assign(Assignment),
    File(Text),
    /// `{[section]set_env}`.
    Include(Slot),
    /// `{[testenv:name]set_env}` where that section has none of its own.
    IncludeEnv(String),
    /// A line that becomes an assignment, or nothing, only once it is substituted: `{tty:FORCE_COLOR=1}`.
    Deferred(Text),
    Blank,
}

#[derive(Clone)]
pub(crate) struct Assignment {
    pub name: Text,
    pub value: Text,
    pub marker: Option<String>,
    /// The value holds a `;` that tox 4 takes for the start of a marker, and rejects.
    pub has_stray_semicolon: bool,
}

impl Statement {
    /// statement = `file|` path | name `=` value (`;` marker)? | substitution
    pub(crate) fn parse(line: &Text) -> Self {
        let line = line.trimmed();
        if let Some(path) = line.strip_prefix("file|") {
            return Self::File(path);
        }
        match (line.sole(), line.split_once(|c| c == '=')) {
            (_, Some((name, rest))) => Self::Assign(Assignment::new(name.trimmed(), &rest.trimmed())),
            (Some(Part::Reference(slot)), _) => Self::Include(*slot),
            (Some(Part::OtherEnv { env, key: "set_env" }), _) => Self::IncludeEnv(env.clone()),
            _ if line.is_empty() => Self::Blank,
            _ => Self::Deferred(line),
        }
    }

    /// The variable that is assigned, if its name is given outright.
    pub(crate) fn name(&self) -> Option<&str> {
        if let Self::Assign(assignment) = self { assignment.name.literal() } else { None }
    }
}

impl Assignment {
    fn new(name: Text, rest: &Text) -> Self {
        let split =
            split_marker(rest).map(|(value, marker)| (value, marker.literal().unwrap_or("{").trim().to_owned()));
        let has_stray_semicolon = split.as_ref().is_some_and(|(_, marker)| !marker.is_empty() && !is_marker(marker));
        let (value, marker) = match split.filter(|_| !has_stray_semicolon) {
            Some((value, marker)) => (value.trimmed(), Some(marker).filter(|marker| !marker.is_empty())),
            None => (rest.clone(), None),
        };
        let unescape = |part: &Part| match part {
            Part::Literal(text) => Some(text.replace("\\;", ";").as_str().into()),
            _ => None,
        };
        Self { name, value: value.replace(&unescape), marker, has_stray_semicolon }
    }
}

/// At the first `;` that is neither escaped nor quoted. If a quote is left open, quotes do not count.
fn split_marker(value: &Text) -> Option<(Text, Text)> {
    let (mut quote, mut previous, mut is_escaped) = (None, ' ', false);
    let split = value.split_once(|c| {
        if matches!(c, '"' | '\'') && !is_escaped && quote.is_none_or(|open| open == c) {
            quote = quote.xor(Some(c));
        }
        is_escaped = c == '\\' && !is_escaped;
        std::mem::replace(&mut previous, c) != '\\' && c == ';' && quote.is_none()
    });
    let mut previous = ' ';
    split.or_else(|| quote.and_then(|_| value.split_once(|c| std::mem::replace(&mut previous, c) != '\\' && c == ';')))
}

/// Every PEP 508 marker compares something with a quoted string.
fn is_marker(text: &str) -> bool {
    let compares = ["==", "!=", "<", ">", "~=", " in "].iter().any(|operator| text.contains(operator));
    compares && text.contains(['"', '\''])
}
