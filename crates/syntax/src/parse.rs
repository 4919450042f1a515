//! Text to a tree, whole or as far as it can be read.

use crate::builder::TreeBuilder;
use crate::events::Reader;
use crate::statement::{Statement, StatementParser};
use crate::tree::{Document, Newer};
use crate::{Error, Span, limits};

pub fn parse(text: &str) -> Result<Document<'_>, Error> {
    limits::check_size(text)?;
    let mut parser = Parser::new(text);
    while !parser.reader.is_done() {
        parser.step()?;
    }
    Ok(parser.finish(text))
}

/// For a text that is being typed: a statement that does not parse is left out.
pub fn parse_what_can_be(text: &str) -> Document<'_> {
    let mut parser = Parser::new(text);
    while !parser.reader.is_done() {
        let start = parser.reader.position();
        if parser.step().is_err() {
            parser.reader = Reader::new(text, next_unindented_line(text, start));
        }
    }
    parser.finish(text)
}

/// An open bracket takes in all that follows it, so reading goes on by the look of the lines.
fn next_unindented_line(text: &str, start: usize) -> usize {
    let mut lines = text[start..].match_indices('\n').map(|(at, _)| start + at + 1);
    lines.find(|&line| !text[line..].starts_with([' ', '\t'])).unwrap_or(text.len())
}

struct Parser<'a> {
    reader: Reader<'a>,
    tree: TreeBuilder<'a>,
    directives: Vec<Span>,
    newer: Vec<Newer>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        Self { reader: Reader::new(text, 0), tree: TreeBuilder::default(), directives: Vec::new(), newer: Vec::new() }
    }

    fn step(&mut self) -> Result<(), Error> {
        let parser = StatementParser { events: self.reader.read()?, newer: &mut self.newer };
        let statement = parser.statement(self.tree.depth())?;
        let directives = self.reader.comments().filter(|(_, comment)| comment.contains("toxfmt:"));
        self.directives.extend(directives.map(|(span, _)| span));
        match statement {
            Statement::Nothing => Ok(()),
            Statement::Header { keys, is_array, span } => self.tree.open(keys, is_array, span),
            Statement::Entry { keys, node } => self.tree.add(keys, node),
        }
    }

    fn finish(self, text: &'a str) -> Document<'a> {
        Document { text, root: self.tree.finish(), directives: self.directives, newer: self.newer }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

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
