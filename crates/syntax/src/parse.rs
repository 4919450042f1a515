//! Puts statements together into one tree.

use crate::limits::MOST_BYTES;
use crate::statement::{Key, Reader, Statement, assign, defined_twice, descend};
use crate::tree::{Document, Form, Node, Table, Value};
use crate::{Error, ErrorKind, Span};

pub fn parse(text: &str) -> Result<Document<'_>, Error> {
    if text.len() > MOST_BYTES {
        let message = format!("the file is past the limit of {} MiB", MOST_BYTES >> 20);
        let remedy = "split it, or exclude it".to_owned();
        return Err(Error { kind: ErrorKind::Limit, message, remedy, span: None });
    }
    let mut builder = Builder::new(text);
    while !builder.reader.is_done() {
        builder.step()?;
    }
    Ok(builder.finish())
}

/// For a text that is being typed: a statement that does not parse is left out.
pub fn parse_what_can_be(text: &str) -> Document<'_> {
    let mut builder = Builder::new(text);
    while !builder.reader.is_done() {
        let start = builder.reader.position();
        if builder.step().is_err() {
            builder.reader.resume_after(start);
        }
    }
    builder.finish()
}

struct Builder<'a> {
    reader: Reader<'a>,
    root: Node<'a>,
    /// The way from the root to the table of the last header.
    section: Vec<usize>,
}

impl<'a> Builder<'a> {
    fn new(text: &'a str) -> Self {
        Self { reader: Reader::new(text), root: table(0..0, Form::Header), section: Vec::new() }
    }

    fn step(&mut self) -> Result<(), Error> {
        match self.reader.read(self.section.len())? {
            Statement::Nothing => {}
            Statement::Header { keys, is_array, span } => self.section = self.open(keys, is_array, span)?,
            Statement::Entry { keys, node } => {
                let section = self.section.iter().fold(&mut self.root, |node, &at| descend(node, at));
                section.span.end = node.span.end;
                assign(section, keys, node)?;
            }
        }
        Ok(())
    }

    fn open(&mut self, keys: Vec<Key<'a>>, is_array: bool, span: Span) -> Result<Vec<usize>, Error> {
        let (mut node, mut way, count) = (&mut self.root, Vec::new(), keys.len());
        for (key, key_span) in keys {
            let is_last = way.len() + 1 == count;
            let Value::Table(parent) = &mut node.value else { return Err(defined_twice(&key, key_span)) };
            let found = parent.position(&key);
            let at = found.unwrap_or_else(|| {
                let list = Node { span: span.clone(), value: Value::Array(Vec::new()) };
                let new = if is_last && is_array { list } else { table(key_span.clone(), Form::Implied) };
                parent.push(key.clone(), key_span.clone(), new)
            });
            let entry = &mut parent.entries[at];
            entry.repeats.extend(found.map(|_| key_span.clone()));
            let is_open_list =
                entry.node.items().last().map_or(found.is_none(), |last| last.form() == Some(Form::Header));
            match &mut entry.node.value {
                Value::Array(items) if is_open_list && is_last && is_array => {
                    items.push(table(span.clone(), Form::Header))
                }
                Value::Array(_) if is_open_list && !is_last => {}
                Value::Table(inner) if is_last && !is_array && inner.form == Form::Implied => {
                    (inner.form, entry.node.span) = (Form::Header, span.clone());
                }
                Value::Table(inner) if !is_last && inner.form != Form::Inline => {}
                _ => return Err(defined_twice(&key, key_span)),
            }
            way.push(at);
            node = descend(node, at);
        }
        Ok(way)
    }

    fn finish(self) -> Document<'a> {
        let Reader { text, directives, newer, .. } = self.reader;
        Document { text, root: self.root, directives, newer }
    }
}

fn table<'a>(span: Span, form: Form) -> Node<'a> {
    Node { span, value: Value::Table(Table::new(form)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_or_table_is_defined_once() {
        for text in
            ["a=1\na=2", "[a]\n[a]", "a.b=1\n[a]", "a={}\n[a.b]", "a={}\na.b=1", "a=[]\n[[a]]", "[a.b]\n[a]\nb.c=1"]
        {
            assert_eq!(parse(text).err().map(|error| error.kind), Some(ErrorKind::Invalid), "{text}");
        }
        for text in ["[a.b]\n[a]", "a.b=1\n[a.c]", "[[a]]\n[a.b]\n[[a]]\n[a.b]", "a={b.c=1,b.d=2}"] {
            assert!(parse(text).is_ok(), "{text}");
        }
    }

    #[test]
    fn deep_nesting_is_refused() {
        for text in [format!("a={}", "[".repeat(10_000)), format!("{}a=1", "a.".repeat(10_000))] {
            assert_eq!(parse(&text).err().map(|error| error.kind), Some(ErrorKind::Limit));
        }
    }

    #[test]
    fn an_open_bracket_hides_nothing_below_it() {
        let document = parse_what_can_be("a = 1\nb = [\n  [\"c\"]\n[d]\ne = 2\n");
        let keys: Vec<_> = document.root.entries().iter().map(|entry| &entry.key).collect();
        assert_eq!(keys, ["a", "d"]);
    }
}
