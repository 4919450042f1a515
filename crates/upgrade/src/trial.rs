//! Decides whether a proposed text may take the place of the current one.

use std::cell::Cell;

use foldhash::HashMap;
use toxfmt_format::{Packing, Settings};
use toxfmt_model::FileKind;
use toxfmt_model::resolve::Meaning;
use toxfmt_syntax::Error;
use toxfmt_tox::release::Release;

use crate::file::{File, with_file};
use crate::{Options, own_comments, requires};

/// How many characters weigh as much as one more line.
const CHARACTERS_FOR_A_LINE: usize = 60;
/// How many more times a character counts that lies past the width of a line.
const TOO_WIDE: usize = 4;
const IF: &str = r#"replace = "if", condition = "#;
/// How much a rewrite may read in all of its proposals, so that a large file gets a few tries and a small one many.
const MOST_WORK: usize = 1 << 20;
const FEWEST_TRIES: usize = 3;

/// A formatted text, and how much there is to read in it.
pub(crate) struct Candidate {
    pub(crate) text: String,
    pub(crate) size: Size,
}

/// In characters, where each line of settings and each review mark counts for [`CHARACTERS_FOR_A_LINE`] more.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Size(usize);

impl Size {
    fn of(text: &str, width: usize) -> Self {
        let is_to_read =
            |line: &&str| !line.is_empty() && (!line.starts_with('#') || line.starts_with(toxfmt_marks::PREFIX));
        let lines = text.lines().map(str::trim).filter(is_to_read);
        // The eye passes over the words that every condition has.
        let to_read = |line: &str| line.len() - line.matches(IF).count() * IF.len();
        Self(
            lines.map(|line| to_read(line) + CHARACTERS_FOR_A_LINE + TOO_WIDE * line.len().saturating_sub(width)).sum(),
        )
    }

    /// A change is worth its review if it saves a line, and in a long file a fiftieth of it.
    pub(crate) fn clearly_less(self) -> Self {
        Self(self.0.saturating_sub(CHARACTERS_FOR_A_LINE.max(self.0 / 50)))
    }

    /// No text is as large, for a rewrite that is worth it whatever it adds.
    pub(crate) const ANY: Self = Self(usize::MAX);
}

pub(crate) struct Trial<'a> {
    pub(crate) options: &'a Options<'a>,
    /// The newest tox whose spellings may be used.
    pub(crate) target: Release,
    pub(crate) size: Size,
    meaning: Meaning,
    /// What the current text needs already, even if that is past the target.
    floor: Release,
    comments: HashMap<String, usize>,
    work: usize,
    tries: Cell<usize>,
}

impl<'a> Trial<'a> {
    pub(crate) fn new(file: &File<'_>, options: &'a Options<'a>) -> Result<Self, Error> {
        Ok(Self {
            options,
            target: requires::newest_allowed(file).map_or(options.target, |allowed| allowed.min(options.target)),
            size: Size::of(file.text(), options.settings.column_width),
            meaning: Meaning::of(&file.resolver, options.called)?,
            floor: requires::floor(file),
            comments: own_comments::authors(&file.editor),
            work: file.text().len() + file.resolver.steps(),
            tries: Cell::new(0),
        })
    }

    /// Starts the count of tries anew, for the next rewrite.
    pub(crate) fn begin(&self) {
        self.tries.set(0);
    }

    pub(crate) fn has_time(&self) -> bool {
        self.tries.get() < FEWEST_TRIES.max(MOST_WORK / self.work.max(1))
    }

    /// The text, formatted, if it is smaller than `bound` and means the same.
    pub(crate) fn accept(&self, text: &str, bound: Size) -> Option<Candidate> {
        self.tries.set(self.tries.get() + 1);
        let formatted = laid_out(text, self.options.kind, self.options.settings).ok()?;
        let size = Size::of(&formatted, self.options.settings.column_width);
        // The model reads the proposal itself. The formatter checks its own work, and may respell what the model keeps.
        let is_sound =
            || with_file(text, self.options.kind, self.options.called, |file| self.is_sound(file)) == Ok(true);
        (size < bound && is_sound()).then_some(Candidate { text: formatted, size })
    }

    fn is_sound(&self, file: &File<'_>) -> bool {
        let is_same = |meaning| self.meaning.first_difference(&meaning).is_none();
        requires::floor(file) <= self.target.max(self.floor)
            && own_comments::authors(&file.editor) == self.comments
            && Meaning::of(&file.resolver, self.options.called).is_ok_and(is_same)
    }
}

/// Formats without the two rules that can change what tox does, and in the style that moves no environment.
pub(crate) fn laid_out(text: &str, kind: FileKind, wanted: &Settings) -> Result<String, Error> {
    let mut settings = Settings::default();
    (settings.column_width, settings.indent) = (wanted.column_width, wanted.indent.clone());
    (settings.sort_env_list, settings.upgrade_use_develop, settings.skip_idempotence) = (false, false, true);
    // A command that now stands deeper may no longer fit its line, and one word a line would be hard to read.
    settings.pack_arrays = if wanted.pack_arrays == Packing::Never { Packing::Never } else { Packing::Always };
    Ok(format(text, kind, &settings)?.text)
}

pub(crate) fn format(text: &str, kind: FileKind, settings: &Settings) -> Result<toxfmt_format::Formatted, Error> {
    let kind =
        if kind == FileKind::Pyproject { toxfmt_format::FileKind::Pyproject } else { toxfmt_format::FileKind::ToxToml };
    toxfmt_format::format(text, kind, settings)
        .map_err(|error| Error::new(error.kind, error.message, error.remedy, error.span))
}
