//! What every pass is given.

use toxfmt_ini_reader::Span;
use toxfmt_marks::Mark;
use toxfmt_tox::release::Release;
use toxfmt_tox::since;

use crate::Error;
use crate::request::Request;
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::document::Row;
use crate::tree::marks::add_marks;

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub file: &'a Resolved<'a>,
    pub request: &'a Request<'a>,
    pub sink: &'a Sink<'a>,
    /// The newest tox, if the request names none.
    pub target: Release,
}

impl<'a> Context<'a> {
    pub(super) fn new(file: &'a Resolved<'a>, request: &'a Request<'a>, sink: &'a Sink<'a>) -> Self {
        Self { file, request, sink, target: request.target_tox.unwrap_or(Release::NEWEST) }
    }

    pub(super) fn reads_table_of(self, environment: &str) -> bool {
        self.target >= since::DOTTED_ENVIRONMENT || !environment.contains('.')
    }

    /// Whether the factor is not the author's, but stands for how Windows reads a command's backslashes.
    pub(super) fn is_for_backslashes(self, factor: &str) -> bool {
        factor == "win32" && !self.file.config.ini.text.contains(factor)
    }

    pub(super) fn span_of(self, row: &Row) -> Span {
        row.origin.map(|slot| self.file.config.entry(slot).span.clone()).unwrap_or_default()
    }

    /// Runs `work`, which is given the row's place, and puts the marks that it leaves above the row.
    pub(super) fn marking(self, row: &mut Row, work: impl FnOnce(&Span) -> Result<(), Error>) -> Result<(), Error> {
        let span = self.span_of(row);
        let trace = self.sink.traced(|| work(&span))?.trace;
        add_marks(&mut row.directives, &trace);
        self.sink.absorb(&trace);
        Ok(())
    }

    pub(super) fn mark(self, row: &mut Row, mark: Mark) -> Result<(), Error> {
        self.marking(row, |span| {
            self.sink.note(mark, span);
            Ok(())
        })
    }
}
