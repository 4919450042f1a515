//! Whether every use of a name that travels through variables is known.

use crate::facts::{Flow, Place, Reading, Word};
use crate::repository::Repository;
use crate::{Span, text};

/// True if only variables of a script or a Makefile carry the text at `span`, and each reference to them was followed.
/// One inside a here-document or a function of make was not, and a program may do anything with an exported variable.
pub(super) fn is_followed(repository: &Repository, reading: &Reading, (file, text): (&str, &str), span: &Span) -> bool {
    let covers = |place: &Place| *place.file == *file && place.span.contains(&span.start);
    let holds = |word: &Word| word.places().any(|place| covers(&place));
    let carriers: Vec<_> = reading.definitions.iter().filter(|definition| holds(&definition.value)).collect();

    // It must start in a variable or a rule, and not in a matrix or an input, which have other readers.
    let line = text::logical_line(text, span.start);
    let is_assigned =
        carriers.iter().any(|it| *it.name_place.file == *file && line.contains(&it.name_place.span.start));
    let is_prerequisite = reading.prerequisites.iter().any(|it| it.flow == Flow::Followed && covers(&it.place));

    let is_always_followed = |name: &str| {
        reading.files.iter().filter_map(|file| Some((file, repository.text(file)?))).all(|(file, text)| {
            let is_reference = |at: &usize| {
                let continues = text[at + name.len()..].starts_with(|next: char| next.is_alphanumeric() || next == '_');
                text[..*at].ends_with(['$', '{', '(', '#', '!']) && !continues
            };
            let mut references = text.match_indices(name).map(|(at, _)| at).filter(is_reference);
            references.all(|at| reading.references.contains(&Place::new(&file.as_str().into(), at..at + name.len())))
        })
    };
    (is_assigned || is_prerequisite) && carriers.iter().all(|it| !it.is_exported && is_always_followed(&it.name))
}
