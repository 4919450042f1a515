//! Gives each reference to the source the name of the file that it now means, where there is one right answer.

use toxfmt_ini_reader::{Ini, Span};

use super::notes::MentionNote;
use super::references::Reference;
use super::retired::Retired;
use super::{ignore_list, marks};
use crate::note::NoteKind;
use crate::plan::source::Sections;
use crate::plan::text;
use crate::plan::tools::Reader;
use crate::translate::Role;
use crate::{Note, NoteLevel};

#[derive(Default)]
pub(in crate::plan) struct Rewrite {
    /// In file order.
    edits: Vec<(Span, String)>,
    /// For each edit, where its new text ends in the rewritten INI.
    new_ends: Vec<usize>,
    pub(in crate::plan) notes: Vec<Note>,
}

impl Rewrite {
    /// Sections that end `as_comments` are left alone. Unless `may_edit`, every reference gets a note.
    pub(in crate::plan) fn new(
        references: &[Reference],
        sections: &Sections,
        as_comments: &[usize],
        retired: &Retired,
        may_edit: bool,
    ) -> Self {
        let mut rewrite = Self::default();
        for reference in
            references.iter().filter(|reference| retired.breaks(reference.reader, reference.is_placeholder))
        {
            let is_foreign = sections.roles[reference.section] == Role::Foreign;
            if is_foreign && (retired.stays || as_comments.binary_search(&reference.section).is_ok()) {
                continue;
            }
            let (span, written) = (&reference.span, &sections.ini.text[reference.span.clone()]);
            let (file, tool) = match reference.reader {
                Some(Reader::Tox) => (Some(retired.target.as_str()), None),
                Some(Reader::Tool(tool)) => (retired.file_of(tool.name), Some(tool.name)),
                None => (None, None),
            };
            if let (Some(file), Some(folder), true) = (file, reference.folder, may_edit) {
                rewrite.notes.push(MentionNote::Updated { written, file, reader: tool.unwrap_or("tox") }.at(span));
                rewrite.edits.push((span.clone(), [folder, file].concat()));
            } else {
                rewrite.notes.push(retired.mark(written, reference.reader).at(span));
            }
        }
        rewrite.extend_ignore_list(&sections.ini, retired, may_edit);
        rewrite.measure();
        rewrite
    }

    fn extend_ignore_list(&mut self, ini: &Ini, retired: &Retired, may_edit: bool) {
        let name =
            retired.name.as_deref().filter(|_| !retired.stays && retired.file_of(ignore_list::SECTION).is_some());
        let Some((span, new)) = name.and_then(|name| ignore_list::edit(ini, name, &retired.successors())) else {
            return;
        };
        let files = retired.successors().join(", ");
        if may_edit {
            self.notes.push(MentionNote::IgnoreListUpdated { files: &files }.at(&span));
            self.edits.push((span, new));
        } else {
            self.notes.push(MentionNote::IgnoreListOutdated { files: &files }.at(&span));
        }
    }

    fn measure(&mut self) {
        self.edits.sort_by_cached_key(|(span, _)| span.start);
        let (mut old_end, mut new_end) = (0, 0);
        for (span, new) in &self.edits {
            (old_end, new_end) = (span.end, new_end + span.start - old_end + new.len());
            self.new_ends.push(new_end);
        }
    }

    /// `None` if nothing changes.
    pub(in crate::plan) fn apply(&self, ini_text: &str) -> Option<String> {
        (!self.edits.is_empty()).then(|| text::replace(ini_text, self.edits.clone()))
    }

    /// The bytes of the INI as it was, for those of the rewritten one.
    pub(in crate::plan) fn original_span(&self, span: Span) -> Span {
        let original = |offset: usize| {
            let passed = self.new_ends.partition_point(|end| *end <= offset);
            let last = passed.checked_sub(1);
            let shifted = last.map_or(offset, |last| self.edits[last].0.end + offset - self.new_ends[last]);
            self.edits.get(passed).map_or(shifted, |(next, _)| shifted.min(next.end))
        };
        original(span.start)..original(span.end)
    }

    /// `toml` with a review mark above each setting that still names the source. `None` if none does.
    pub(in crate::plan) fn mark(&self, toml: &str, retired: &Retired) -> Option<String> {
        self.notes.iter().find(|note| note.level == NoteLevel::Review)?;
        marks::add(toml, retired)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_lead_back_through_longer_and_shorter_names() {
        let old = "a tox.ini b {config_file_path} c";
        let mut rewrite = Rewrite::default();
        rewrite.edits.extend([(12..30, ".flake8".to_owned()), (2..9, ".coveragerc".to_owned())]);
        rewrite.measure();
        let new = rewrite.apply(old).unwrap();
        assert_eq!(new, "a .coveragerc b .flake8 c");
        for (word, expected) in [("a ", "a "), (".coveragerc", "tox.ini"), (" b ", " b "), (" c", " c")] {
            let start = new.rfind(word).unwrap();
            assert_eq!(&old[rewrite.original_span(start..start + word.len())], expected);
        }
    }
}
