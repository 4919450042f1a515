//! The lines of one key to a value of that key's type.

use toxfmt_syntax::{Form, Node, Value};
use toxfmt_tox::braces;
use toxfmt_tox::keys::{Key, ValueType};

use super::file::{IniEntry, IniFile, Line};
use super::nodes::{Field, items_if, list, one_of, string, table, unknown, value_if};
use super::reference::{Lookup, table_name};
use super::statement::{Statement, statements};
use crate::finding::{Error, Span};
use crate::words;

/// How far references are followed. Each may put a value inside one more condition.
const MOST_REFERENCES: usize = 16;

pub(super) struct Reader<'f, 'a> {
    pub file: &'f IniFile<'a>,
    /// The environments that read the value; empty if any may.
    pub names: &'f [&'f str],
    /// They build the package, so `deps` are plain requirements.
    pub builds: bool,
}

/// A statement of the value, or of one that it refers to.
struct Piece<'f, 'a> {
    statement: Statement<'f, 'a>,
    /// The lines whose conditions decide whether it is there.
    conditions: Vec<&'f Line<'a>>,
    /// It is a reference that could not be followed.
    is_unknown: bool,
}

impl<'f, 'a> Reader<'f, 'a> {
    /// `None` if no line applies, which for tox is the same as no key.
    pub(super) fn value(&self, entry: &'f IniEntry<'a>, key: &Key) -> Result<Option<Node<'a>>, Error> {
        let (mut pieces, span) = (Vec::new(), &entry.span);
        self.gather(&mut vec![entry], &[], &mut pieces)?;
        if pieces.is_empty() && !entry.lines.is_empty() {
            return Ok(None);
        }
        let is_lines = is_certainly_lines(&pieces);
        let value = match key.value_type {
            ValueType::Bool => self.single(&pieces, span, boolean).unwrap_or_else(|| switch(span, false)),
            ValueType::Int | ValueType::Float | ValueType::String | ValueType::Path => {
                self.single(&pieces, span, whole).unwrap_or_else(|| unknown(span))
            }
            ValueType::Command => {
                self.single(&pieces, span, |statement| self.command(statement)).unwrap_or_else(|| unknown(span))
            }
            ValueType::Commands => self.items(&pieces, span, |_, statement| Ok(vec![self.command(statement)]))?,
            ValueType::Deps if !self.builds => self.items(&pieces, span, |_, statement| Ok(vec![whole(statement)]))?,
            ValueType::EnvList => self.items(&pieces, span, |_, it| self.environments(it, 0..it.text.len()))?,
            ValueType::SetEnv => self.items(&pieces, span, |_, statement| Ok(variable(statement)))?,
            ValueType::Labels | ValueType::StringMap => self.mapping(&pieces, span, key)?,
            _ => self.items(&pieces, span, |at, statement| Ok(self.entries(statement, is_lines[at], key)))?,
        };
        Ok(Some(value))
    }

    /// Adds the statements of the last entry of `path`, and in the place of a line that is a reference those of its target.
    fn gather(
        &self,
        path: &mut Vec<&'f IniEntry<'a>>,
        outer: &[&'f Line<'a>],
        pieces: &mut Vec<Piece<'f, 'a>>,
    ) -> Result<(), Error> {
        let Some(&entry) = path.last() else { return Ok(()) };
        self.file.spend(entry.span.len(), &entry.key_span)?;
        for statement in statements(self.file, &entry.lines) {
            let (head, mut conditions) = (statement.head(), outer.to_vec());
            self.file.spend(
                head.condition.as_ref().map_or(0, |(written, _)| self.names.len() * (1 + written.len() / 16)),
                &entry.key_span,
            )?;
            let everywhere =
                |verdict| !self.names.is_empty() && self.names.iter().all(|it| head.applies_in(it) == verdict);
            if head.condition.is_some() && !statement.has_optional_parts() {
                if everywhere(Some(false)) {
                    continue;
                }
                conditions.extend((!everywhere(Some(true))).then_some(head));
            }
            let lookup = braces::whole(&statement.text).and_then(|group| self.file.look_up(&group));
            let target = if let Some(Lookup::Written(id)) = lookup { Some(self.file.at(id)) } else { None };
            match target.filter(|it| path.len() < MOST_REFERENCES && path.iter().all(|seen| seen.span != it.span)) {
                Some(target) => {
                    path.push(target);
                    self.gather(path, &conditions, pieces)?;
                    path.pop();
                }
                None if statement.text.is_empty() => {}
                None => pieces.push(Piece { statement, conditions, is_unknown: lookup.is_some() }),
            }
        }
        Ok(())
    }

    fn single(
        &self,
        pieces: &[Piece<'f, 'a>],
        span: &Span,
        read: impl Fn(&Statement<'f, 'a>) -> Node<'a>,
    ) -> Option<Node<'a>> {
        let value = |piece: &Piece<'f, 'a>| {
            let is_known = !piece.is_unknown && !piece.statement.has_optional_parts();
            let value = if is_known { read(&piece.statement) } else { unknown(span) };
            piece.conditions.iter().fold(value, |value, line| value_if(self.file, line, value))
        };
        one_of(span, pieces.iter().map(value).collect())
    }

    fn items(
        &self,
        pieces: &[Piece<'f, 'a>],
        span: &Span,
        read: impl Fn(usize, &Statement<'f, 'a>) -> Result<Vec<Node<'a>>, Error>,
    ) -> Result<Node<'a>, Error> {
        let mut all = Vec::new();
        for (at, Piece { statement, conditions, is_unknown }) in pieces.iter().enumerate() {
            let items = match is_unknown {
                true => vec![unknown(&statement.place(&(0..statement.text.len())))],
                false => read(at, statement)?,
            };
            all.extend(conditions.iter().fold(items, |items, line| items_if(self.file, line, items)));
        }
        Ok(list(span, all))
    }

    /// The items of a list on one of its lines. tox splits at commas only if the value has no other line.
    fn entries(&self, statement: &Statement<'f, 'a>, is_one_of_several: bool, key: &Key) -> Vec<Node<'a>> {
        let all = 0..statement.text.len();
        let parts = if is_one_of_several { vec![all] } else { between_commas(&statement.text, all) };
        let parts = parts.into_iter().map(|part| statement.trimmed(part)).filter(|part| !part.is_empty());
        let entry = |part: Span| match self.file.base(&statement.text[part.clone()]).filter(|_| key.name == "base") {
            Some(section) => string(&statement.place(&part), table_name(self.file, section)),
            None => statement.string(&part),
        };
        parts.map(entry).collect()
    }

    fn environments(&self, statement: &Statement<'f, 'a>, list: Span) -> Result<Vec<Node<'a>>, Error> {
        let mut items = Vec::new();
        for part in between_commas(&statement.text, list).into_iter().map(|part| statement.trimmed(part)) {
            let text = &statement.text[part.clone()];
            match if braces::has_substitution(text) { None } else { self.file.expand(text, &statement.place(&part))? } {
                Some(names) => items.extend(names.iter().map(|name| statement.string_for(&part, name))),
                None => items.push(statement.string(&part)),
            }
        }
        Ok(items)
    }

    fn command(&self, statement: &Statement<'f, 'a>) -> Node<'a> {
        let (has_optional_parts, mut items) = (statement.has_optional_parts(), Vec::new());
        for words::Word { span, text } in words::scan(&statement.text).words {
            let (_, line) = statement.line_at(span.start);
            let mut word = vec![statement.string_for(&span, &text)];
            // The `-` that ignores an exit code may touch the program.
            if let Some(program) = text.strip_prefix('-').filter(|rest| span.start == 0 && !rest.is_empty()) {
                word = vec![statement.string_for(&(0..1), "-"), statement.string_for(&(1..span.end), program)];
            }
            items.extend(if has_optional_parts { items_if(self.file, line, word) } else { word });
        }
        list(&statement.place(&(0..statement.text.len())), items)
    }

    /// `name = value` lines. A line of another form is the value itself, which does not fit the key.
    fn mapping(&self, pieces: &[Piece<'f, 'a>], span: &Span, key: &Key) -> Result<Node<'a>, Error> {
        let mut fields = Vec::new();
        for Piece { statement, .. } in pieces {
            let Some((name, value)) = assignment(statement) else {
                return Ok(if statement.text.contains('{') { unknown(span) } else { whole(statement) });
            };
            let value = match key.value_type {
                ValueType::Labels => list(&statement.place(&value), self.environments(statement, value)?),
                _ => statement.string(&value),
            };
            fields.push(field(statement, &name, value));
        }
        Ok(Node::table(span.clone(), Form::Dotted, fields))
    }
}

/// For each piece, whether some environment certainly gets it together with another line.
fn is_certainly_lines(pieces: &[Piece]) -> Vec<bool> {
    let is_always_there = |piece: &Piece| piece.conditions.is_empty() && !piece.is_unknown;
    let always = pieces.iter().filter(|piece| is_always_there(piece)).count();
    let known = pieces.iter().filter(|piece| !piece.is_unknown).count();
    let written = |piece: &Piece| -> Vec<_> {
        piece.conditions.iter().map(|line| line.condition.as_ref().map(|(_, guard)| guard.clone())).collect()
    };
    let has_company = |(at, piece): (usize, &Piece)| {
        let mut neighbours = [at.wrapping_sub(1), at + 1].into_iter().filter_map(|other| pieces.get(other));
        (if is_always_there(piece) { known > 1 } else { always > 0 })
            || neighbours.any(|other| !other.is_unknown && written(other) == written(piece))
    };
    pieces.iter().enumerate().map(has_company).collect()
}

/// The parts of the bytes `list` of a text between the commas that are outside braces.
pub(crate) fn between_commas(text: &str, list: Span) -> Vec<Span> {
    let (mut parts, mut start, mut depth) = (Vec::new(), list.start, 0_usize);
    for (at, byte) in braces::unescaped(&text[list.clone()]).map(|(at, byte)| (list.start + at, byte)) {
        match byte {
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            ',' if depth == 0 => parts.push(std::mem::replace(&mut start, at + 1)..at),
            _ => {}
        }
    }
    parts.push(start..list.end);
    parts
}

fn whole<'a>(statement: &Statement<'_, 'a>) -> Node<'a> {
    statement.string(&statement.trimmed(0..statement.text.len()))
}

fn switch<'a>(span: &Span, is_on: bool) -> Node<'a> {
    Node { span: span.clone(), value: Value::Bool(is_on) }
}

fn boolean<'a>(statement: &Statement<'_, 'a>) -> Node<'a> {
    let text = whole(statement);
    match statement.text.trim().to_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => switch(&text.span, true),
        "false" | "no" | "off" | "0" => switch(&text.span, false),
        other if other.contains('{') => unknown(&text.span),
        _ => text,
    }
}

/// The name and the value of `name = value`.
fn assignment(statement: &Statement) -> Option<(Span, Span)> {
    let at = statement.text.find('=')?;
    Some((statement.trimmed(0..at), statement.trimmed(at + 1..statement.text.len())))
}

fn field<'a>(statement: &Statement<'_, 'a>, name: &Span, value: Node<'a>) -> Field<'a> {
    (statement.text[name.clone()].to_owned().into(), statement.place(name), value)
}

/// One line of `set_env` as a table. A line of another form stays a string, which does not fit there.
fn variable<'a>(statement: &Statement<'_, 'a>) -> Vec<Node<'a>> {
    let (text, span) = (&statement.text, statement.place(&(0..statement.text.len())));
    if text.starts_with("file|") {
        return vec![table(&span, [("file", statement.string(&("file|".len()..text.len())))])];
    }
    let (name, value) = match assignment(statement) {
        Some((name, value)) if !text[name.clone()].contains('{') => (name, value),
        _ => return vec![if text.contains('{') { unknown(&span) } else { whole(statement) }],
    };
    // A `;` starts a marker, unless a backslash or quotes protect it.
    let before_quotes = text[value.clone()].split(['"', '\'']).next().unwrap_or_default();
    let marker =
        before_quotes.match_indices(';').map(|(at, _)| value.start + at).find(|&at| !text[..at].ends_with('\\'));
    let node = match marker.filter(|_| !statement.has_optional_parts()) {
        Some(at) => {
            let [value, marker] =
                [value.start..at, at + 1..value.end].map(|it| statement.string(&statement.trimmed(it)));
            table(&span, [("value", value), ("marker", marker)])
        }
        None => statement.string(&value),
    };
    vec![Node::table(span, Form::Dotted, [field(statement, &name, node)])]
}
