//! A condition as the Python expression that `replace = "if"` takes.

use std::fmt::Write;

use super::{Atom, Guard};

impl Guard {
    pub fn spelt(&self) -> String {
        condition(self)
    }
}

fn condition(guard: &Guard) -> String {
    let joined = |terms: &[Guard], operator| terms.iter().map(operand).collect::<Vec<_>>().join(operator);
    match guard {
        // Every environment has a name, and tox's conditions have no `True`.
        Guard::Always => "env_name".to_owned(),
        Guard::Never => "not env_name".to_owned(),
        Guard::Is(Atom::Factor(name)) => lookup("factor", name),
        Guard::Is(Atom::VariableSet(name)) => lookup("env", name),
        Guard::Is(Atom::VariableIs(name, value)) => format!("{} == '{value}'", lookup("env", name)),
        Guard::Not(inner) => format!("not {}", operand(inner)),
        Guard::All(terms) => joined(terms, " and "),
        Guard::Any(terms) => joined(terms, " or "),
    }
}

fn operand(guard: &Guard) -> String {
    if matches!(guard, Guard::All(_) | Guard::Any(_)) { format!("({})", condition(guard)) } else { condition(guard) }
}

/// How a condition asks for a factor.
pub fn factor(name: &str) -> String {
    lookup("factor", name)
}

/// Whether Python takes the name after a dot.
pub fn is_attribute(name: &str) -> bool {
    #[rustfmt::skip]
    const KEYWORDS: [&str; 35] = [
        "False", "None", "True", "and", "as", "assert", "async", "await", "break", "class", "continue", "def", "del",
        "elif", "else", "except", "finally", "for", "from", "global", "if", "import", "in", "is", "lambda", "nonlocal",
        "not", "or", "pass", "raise", "return", "try", "while", "with", "yield",
    ];
    name.starts_with(|c: char| !c.is_numeric()) && name.chars().all(is_name_char) && !KEYWORDS.contains(&name)
}

pub(super) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn lookup(namespace: &str, name: &str) -> String {
    // Python normalises the other letters of a name after a dot, so only quotes keep them as they are.
    if name.is_ascii() && is_attribute(name) {
        return format!("{namespace}.{name}");
    }
    let mut quoted = String::new();
    for c in name.chars() {
        let _ = match c {
            '\'' | '\\' => write!(quoted, "\\{c}"),
            _ if c.is_ascii_control() => write!(quoted, "\\x{:02x}", c as u32),
            _ => write!(quoted, "{c}"),
        };
    }
    format!("{namespace}['{quoted}']")
}
