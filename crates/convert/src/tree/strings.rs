//! The strings that tox parses again, which hold substitutions.

use toxfmt_tox::substitution::{is_escapable, is_key_char, setting_name};

use crate::read::text::{Lookup, Part, Text};

/// tox has no escape for a lone backslash before a brace, a bracket or a colon, so this key supplies one.
pub(crate) const BACKSLASH: [&str; 2] = ["escapes", "backslash"];

/// Whether the text needs no escape, so that it reads the same whether or not tox processes escapes in it.
pub(crate) fn is_verbatim(text: &Text) -> bool {
    !text.has_char(|c| "\\{}[".contains(c)) && !text.walk().iter().any(|part| matches!(part, Part::Escaped(_)))
}

/// Where in a string some text stands, which decides what must be escaped in it.
#[derive(Clone, Copy, PartialEq)]
enum Nesting {
    /// Outside any substitution.
    Top,
    /// The last argument of a substitution, which takes in any further colons.
    Default,
    /// An argument that a colon would end.
    Argument,
}

pub(crate) struct Encoder<'a> {
    /// The path of tox's root table.
    pub root: &'a [&'a str],
    pub needs_backslash: bool,
}

impl Encoder<'_> {
    /// The string that tox reads back as `text`.
    pub(crate) fn encode(&mut self, text: &Text) -> String {
        let mut out = String::new();
        self.text(text, Nesting::Top, &mut out);
        out
    }

    fn text(&mut self, text: &Text, nesting: Nesting, out: &mut String) {
        for part in text.parts() {
            match part {
                Part::Literal(literal) => self.literal(literal, nesting, out),
                Part::Escaped(c) => self.special(&format!("\\{c}"), out),
                Part::Setting(name) => self.special(&format!("{{{name}}}"), out),
                Part::Variable(variable) => self.group(
                    "env",
                    &[(&variable.name, Nesting::Argument)],
                    (&variable.default, Nesting::Default),
                    out,
                ),
                Part::Posargs(default) => self.group("posargs", &[], (default, Nesting::Default), out),
                Part::Tty { on, off } => self.group("tty", &[(on, Nesting::Argument)], (off, Nesting::Argument), out),
                Part::Glob { pattern, default } => {
                    self.group("glob", &[(pattern, Nesting::Argument)], (default, Nesting::Default), out)
                }
                Part::OtherEnv { env, key } => self.special(&self.reference(&["env", env, key]), out),
                Part::Shared(path) => {
                    self.special(&self.reference(&path.iter().map(String::as_str).collect::<Vec<_>>()), out)
                }
                Part::Lookup(lookup) => self.lookup(lookup, out),
                // Until `polish` gives these their tables, they stand for all that they can give.
                Part::Unless { word, .. } => self.text(word, nesting, out),
                Part::Choice(choice) => {
                    out.push_str("{factor:choice}");
                    choice.cases.iter().for_each(|(_, text)| self.text(text, nesting, out));
                }
                // The translation's own check finds this text and reports a bug.
                Part::Reference(_) | Part::Pick(_) | Part::Computed | Part::When { .. } => out.push_str(UNTRANSLATED),
            }
        }
    }

    fn reference(&self, path: &[&str]) -> String {
        let (key, table) = path.split_last().unwrap_or((&"", &[]));
        format!("{{[{}]{key}}}", [self.root, table].concat().join("."))
    }

    fn lookup(&mut self, lookup: &Lookup, out: &mut String) {
        self.special("{[", out);
        self.root.iter().for_each(|name| out.extend([name, "."]));
        self.text(&lookup.table, Nesting::Argument, out);
        self.special("]", out);
        self.text(&lookup.key, Nesting::Argument, out);
        if let Some((label, other)) = &lookup.by_factor {
            out.extend(["{factor:", label, ":", other, "}"]);
        }
        if let Some(default) = &lookup.default {
            self.special(":", out);
            self.text(default, Nesting::Default, out);
        }
        self.special("}", out);
    }

    fn group(&mut self, head: &str, required: &[(&Text, Nesting)], last: (&Text, Nesting), out: &mut String) {
        self.special(&format!("{{{head}"), out);
        for (argument, nesting) in required.iter().chain([&last].into_iter().filter(|(text, _)| !text.is_empty())) {
            self.special(":", out);
            self.text(argument, *nesting, out);
        }
        self.special("}", out);
    }

    fn literal(&mut self, literal: &str, nesting: Nesting, out: &mut String) {
        if !literal.contains(is_escapable) {
            return out.push_str(literal);
        }
        for (at, c) in literal.char_indices() {
            let rest = &literal[at + c.len_utf8()..];
            let needs_escape = match c {
                // Outside a substitution tox leaves a group such as `{packages}` alone, so only one that it knows is
                // escaped.
                '{' => nesting != Nesting::Top || would_substitute(rest),
                '}' => nesting != Nesting::Top,
                ':' => nesting == Nesting::Argument,
                // `[]` is the old spelling of `{posargs}`.
                '[' => rest.starts_with(']'),
                _ => false,
            };
            match c {
                _ if needs_escape => self.special(&format!("\\{c}"), out),
                _ if is_escapable(c) => self.special(c.encode_utf8(&mut [0; 4]), out),
                _ => out.push(c),
            }
        }
    }

    /// Writes text whose first character a backslash before it would change.
    fn special(&mut self, text: &str, out: &mut String) {
        if out.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1 {
            out.pop();
            out.push_str(&self.reference(&BACKSLASH));
            self.needs_backslash = true;
        }
        out.push_str(text);
    }
}

pub(crate) const UNTRANSLATED: &str = "{toxfmt-untranslated}";

/// Whether tox would replace a brace group whose inside starts like this.
fn would_substitute(inside: &str) -> bool {
    let key = inside.strip_prefix('[').and_then(|rest| Some(rest.split_once(']')?.1)).unwrap_or(inside);
    let (name, tail) = key.split_at(key.find(|c| !is_key_char(c) && c != '/').unwrap_or(key.len()));
    let is_known =
        || setting_name(name).is_some() || matches!(name, "/" | "env" | "posargs" | "tty" | "glob" | "factor");
    tail.starts_with(":}") || (tail.starts_with(':') && !name.is_empty()) || (tail.starts_with('}') && is_known())
}
