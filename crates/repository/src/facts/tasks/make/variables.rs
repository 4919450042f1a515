//! The variables and functions of make.

use std::collections::BTreeMap;
use std::rc::Rc;

use toxfmt_shell::Dialect;

use super::syntax::{Assignment, outside_references};
use crate::Span;
use crate::facts::place::Place;
use crate::facts::reader::Reader;
use crate::facts::shell::Shell;
use crate::facts::site::{absolute, locate};
use crate::facts::source::Source;
use crate::facts::word::Word;

#[derive(Clone)]
pub(super) struct Variables {
    by_name: BTreeMap<String, Variable>,
    /// The one in which make was started.
    pub(super) shell: Shell,
    pub(super) exports_all: bool,
    /// How many references to `$<`, `$^` and their kin have been followed.
    pub(super) automatic_uses: usize,
}

#[derive(Clone, Default)]
struct Variable {
    /// One for the assignment, and one for each `+=`.
    pieces: Vec<Piece>,
    is_exported: bool,
    /// That of its name in the last assignment.
    place: Option<Place>,
    /// A value from the command line outranks those in the file.
    is_fixed: bool,
}

#[derive(Clone)]
enum Piece {
    Expanded(Word),
    /// It is expanded at each use.
    Deferred(Rc<Source>, Span),
}

impl Variables {
    pub(super) fn new(shell: Shell) -> Self {
        Self { by_name: BTreeMap::new(), shell, exports_all: false, automatic_uses: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.by_name.len()
    }

    pub(super) fn fix(&mut self, name: &str, value: Word, is_exported: bool) {
        self.by_name.insert(
            name.to_owned(),
            Variable { pieces: vec![Piece::Expanded(value)], is_exported, place: None, is_fixed: true },
        );
    }

    pub(super) fn export(&mut self, name: &str) {
        self.by_name.entry(name.to_owned()).or_default().is_exported = true;
    }

    pub(super) fn assign(&mut self, reader: &mut Reader, source: &Rc<Source>, assignment: &Assignment) {
        let name = &source.text[assignment.name.clone()];
        let earlier = self.by_name.get(name).filter(|earlier| !earlier.pieces.is_empty());
        let (is_set, is_fixed) =
            (earlier.is_some() || self.shell.get(name).is_some(), earlier.is_some_and(|it| it.is_fixed));
        if assignment.exports {
            self.export(name);
        }
        if is_fixed || assignment.operator == "?=" && is_set {
            return;
        }
        let written = assignment.value.clone();
        let piece = match assignment.operator {
            "!=" => Piece::Expanded(self.output(reader, source, written.clone()).unwrap_or_else(|| unknown(name))),
            ":=" | "::=" => Piece::Expanded(self.value(reader, source, written.clone())),
            _ => Piece::Deferred(Rc::clone(source), written.clone()),
        };

        let variable = self.by_name.entry(name.to_owned()).or_default();
        let place = variable.place.insert(source.place(assignment.name.clone()));
        let known = if let Piece::Expanded(value) = &piece { value.clone() } else { source.word(written) };
        reader.define(name, place.clone(), &known, variable.is_exported);
        match () {
            // Which branch of a conditional holds is not worked out.
            () if assignment.is_conditional && is_set => variable.pieces = vec![Piece::Expanded(unknown(name))],
            () if assignment.operator == "+=" => variable.pieces.push(piece),
            () => variable.pieces = vec![piece],
        }
    }

    /// The shell that runs a line of a recipe.
    pub(super) fn recipe_shell(&mut self, reader: &mut Reader) -> Shell {
        let mut shell = self.shell.child();
        let is_exported = |(name, variable): &(&String, &Variable)| {
            variable.is_exported
                || self.shell.get(name).is_some()
                || self.exports_all && name.starts_with(char::is_alphabetic)
        };
        for name in self.by_name.iter().filter(is_exported).map(|(name, _)| name.clone()).collect::<Vec<_>>() {
            self.get(reader, &name).into_iter().for_each(|value| shell.export(&name, value));
        }
        shell
    }

    /// Expands every variable once, for the commands in those that nothing uses.
    pub(super) fn expand_all(&mut self, reader: &mut Reader) {
        for name in self.by_name.keys().cloned().collect::<Vec<_>>() {
            self.get(reader, &name);
        }
    }

    /// `None` if neither the file nor the repository's environment sets it.
    fn get(&mut self, reader: &mut Reader, name: &str) -> Option<Word> {
        let Some(pieces) = self.by_name.get(name).map(|it| it.pieces.clone()).filter(|pieces| !pieces.is_empty())
        else {
            return match name {
                "MAKE" => Some(Word::plain("make")),
                "CURDIR" => self.shell.get("PWD"),
                _ => self.shell.get(name).filter(|_| name.starts_with(char::is_alphabetic)),
            };
        };
        let value = reader.enter(&format!("$({name})"), |reader| {
            let value = |piece| match piece {
                Piece::Expanded(value) => value,
                Piece::Deferred(source, span) => self.value(reader, &source, span),
            };
            Word::joined(pieces.into_iter().map(value), " ")
        })?;
        // It may carry a name that another variable has given it.
        if let Some(Variable { place: Some(place), is_exported, .. }) = self.by_name.get(name) {
            reader.define(name, place.clone(), &value, *is_exported || self.exports_all);
        }
        Some(value)
    }

    /// Outside a recipe, a continuation is a space.
    pub(super) fn value(&mut self, reader: &mut Reader, source: &Source, span: Span) -> Word {
        let lines = self.expand(reader, source, span).whole().fields(|letter| letter == '\n');
        let mut whole = Word::default();
        for (index, line) in lines.iter().enumerate() {
            let shown = line.to_string();
            let kept = shown.trim_end_matches('\r').strip_suffix('\\');
            whole.parts.extend(line.slice(0..kept.map_or(shown.len(), str::len)).parts);
            if index + 1 < lines.len() {
                whole.parts.extend(Word::plain(if kept.is_some() { " " } else { "\n" }).parts);
            }
        }
        whole
    }

    pub(super) fn expand(&mut self, reader: &mut Reader, source: &Source, span: Span) -> Source {
        let (mut expanded, mut done) = (Source::empty(&source.file), span.start);
        while let Some(start) = source.text[done..span.end].find('$').map(|at| done + at) {
            expanded.append(source, done..start);
            let rest = &source.text[start + 1..span.end];
            let (inner, length) = match rest.chars().next() {
                Some('(' | '{') => match outside_references(rest).next() {
                    Some((closer, _)) => (start + 2..start + 1 + closer, closer + 1),
                    None => return expanded,
                },
                next => next.map_or((0..0, 0), |next| (start + 1..start + 1 + next.len_utf8(), next.len_utf8())),
            };
            done = start + 1 + length;
            if rest.starts_with('$') {
                expanded.append(source, inner);
                continue;
            }
            let value = reader.nested(|reader| self.reference(reader, source, inner)).flatten();
            let value = value.filter(|value| reader.spend(value.len() + value.parts.len()));
            let unknown = || Word::unknown(source.word(start..done).to_string());
            expanded.substitute(value.unwrap_or_else(unknown), &source.place(start..done));
        }
        expanded.append(source, done..span.end);
        expanded
    }

    /// `inner` is what stands between the brackets.
    fn reference(&mut self, reader: &mut Reader, source: &Source, inner: Span) -> Option<Word> {
        let written = &source.text[inner.clone()];
        reader.spend(written.len());
        if let Some((function, _)) = written.split_once([' ', '\t']).filter(|(function, _)| !function.contains('$')) {
            return self.function(reader, source, function, inner.start + function.len() + 1..inner.end);
        }
        let name =
            if written.contains('$') { self.value(reader, source, inner.clone()).text()? } else { written.to_owned() };
        let value = self.get(reader, &name)?;
        self.automatic_uses += usize::from(matches!(written, "<" | "^" | "+" | "?"));
        reader.follow(source.place(inner), &value);
        Some(value)
    }

    /// The arguments of other functions are not expanded, so what they refer to counts as not followed.
    fn function(&mut self, reader: &mut Reader, source: &Source, name: &str, rest: Span) -> Option<Word> {
        let commas = outside_references(&source.text[rest.clone()]).filter(|(_, letter)| *letter == ',');
        let mut start = rest.start;
        let ends = commas.map(|(at, _)| rest.start + at).chain([rest.end]);
        let arguments: Vec<_> = ends.map(|end| std::mem::replace(&mut start, end + 1)..end).collect();
        // These rewrite their text, which no edit can then follow.
        let mut text = |span: &Span| {
            self.value(reader, source, span.clone()).text().filter(|text| !Word::plain(text).may_name_source())
        };
        match (name, &arguments[..]) {
            ("subst", [from, to, subject]) => {
                let (from, to) = (text(from).filter(|from| !from.is_empty())?, text(to).filter(|to| to.len() < 100)?);
                Some(Word::plain(text(subject)?.replace(&from, &to)))
            }
            ("abspath" | "realpath", [path]) => {
                let path = Word::plain(text(path)?.trim());
                Some(absolute(&locate(self.shell.folder.as_deref(), &path)?))
            }
            ("strip", [_]) => Some(self.value(reader, source, rest).trimmed()),
            ("shell", _) => self.output(reader, source, rest),
            ("call", [function, arguments @ ..]) => {
                let (function, mut inner) = (text(function)?, self.clone());
                reader.spend(self.len());
                for (argument, number) in arguments.iter().zip(1..) {
                    inner.fix(&format!("{number}"), self.value(reader, source, argument.clone()), false);
                }
                inner.get(reader, function.trim())
            }
            _ => None,
        }
    }

    fn output(&mut self, reader: &mut Reader, source: &Source, command: Span) -> Option<Word> {
        let (script, mut shell) = (self.expand(reader, source, command), self.shell.child());
        shell.is_captured = true;
        reader.run(&script, Dialect::Posix, &mut shell).output.map(|output| output.trimmed())
    }
}

fn unknown(name: &str) -> Word {
    Word::unknown(format!("$({name})"))
}
