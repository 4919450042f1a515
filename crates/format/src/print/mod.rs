//! The printer: a tree to text. Each array and string is printed on one line if it fits, and broken if not.

mod document;
mod pack;
mod printer;
mod quote;
mod string;
mod value;
mod writer;

use printer::Printer;
use writer::Writer;

use crate::options::Options;
use crate::syntax::Document;

/// Prints a tree that was parsed from `source`, or a part of it.
pub(crate) fn print(document: &Document, source: &str, line_end: &'static str, options: &Options) -> String {
    let out = Writer::new(line_end, source.len() + source.len() / 4);
    let mut printer = Printer { out, source, options, local: options.at(&[], &[]), in_command: false };
    printer.document(document);
    printer.out.text
}
