//! What follows in the rest of a repository when tox's settings move from one file to another: new texts of files,
//! mended links, and messages about what is left. Nothing here writes, or knows the format of the old file.

mod edits;
mod followed;
mod ignored;
mod links;
mod messages;
mod search;

use std::collections::BTreeMap;

use toxfmt_repository::{Edit, Examination, Migration, Notice, Problem};

pub(crate) use self::followed::{FileEdit, Followed, LinkEdit, Mention};
pub(crate) use self::ignored::ignored_file;
pub(crate) use self::messages::{LeftAlone, Texts};
pub(crate) use self::search::{Search, name};
use crate::message::Message;
use crate::survey::{Checkout, Location, Surveys};

/// A place that is not edited unasked, and has a suggestion.
pub(crate) struct Offer {
    /// Its file and line, and its column if the line has another offer.
    pub(crate) subject: String,
    pub(crate) message: Message,
}

#[derive(Default)]
pub(crate) struct Decisions {
    /// Whether even the certain edits are only reported.
    pub(crate) only_reports: bool,
    /// The subjects of the offers that are taken.
    pub(crate) accepted: Vec<String>,
    /// Edits of the caller's own, by file. They are made in any case.
    pub(crate) extra: BTreeMap<String, Vec<Edit>>,
}

impl<'a> Search<'a> {
    /// `checkout` is what `surveys` has for `location`.
    pub(crate) fn new(
        location: &'a Location,
        checkout: &'a Checkout,
        surveys: &'a Surveys,
        migration: &'a Migration<'a>,
    ) -> Self {
        let mut examination = toxfmt_repository::examine(&checkout.repository, migration);
        let is_migrated_too = |notice: &Notice| {
            matches!(notice.problem, Problem::OtherIni { .. }) && surveys.is_source(&name(location, &notice.file))
        };
        examination.notices.retain(|notice| !is_migrated_too(notice));
        examination.notices.extend(checkout.not_searched.iter().filter(|it| it.file != migration.source).cloned());
        Self { location, checkout, surveys, migration, examination }
    }

    pub(crate) fn has_edits(&self) -> bool {
        !self.examination.edits.is_empty()
    }

    /// In the order of the notices that have a suggestion.
    pub(crate) fn offers(&self) -> Vec<Offer> {
        let (mut texts, mut offers) = (self.texts(), Vec::<Offer>::new());
        let mut last_line = String::new();
        for notice in self.examination.notices.iter().filter(|notice| !notice.suggestion.is_empty()) {
            let message = texts.notice(notice);
            let (line, column) = message.region().map_or((1, 1), |region| (region.start.line, region.start.column));
            // It is named from the root, so that an answer holds wherever toxfmt is run.
            let place = format!("{}:{line}", notice.file);
            let subject = if place == last_line { format!("{place}:{column}") } else { place.clone() };
            last_line = place;
            offers.push(Offer { subject, message });
        }
        offers
    }

    /// `planned` has the new text of each file that the move itself writes, by its path in the repository. Those get
    /// their edits in that text, so that each file is written once.
    pub(crate) fn follow(mut self, planned: &BTreeMap<String, String>, decisions: Decisions) -> Followed {
        let mut is_accepted = self.offers().into_iter().map(|offer| decisions.accepted.contains(&offer.subject));
        let Examination { mut edits, mut notices, .. } = std::mem::take(&mut self.examination);
        let mut not_made = if decisions.only_reports { std::mem::take(&mut edits) } else { BTreeMap::new() };
        for notice in notices.extract_if(.., |it| !it.suggestion.is_empty() && is_accepted.next() == Some(true)) {
            edits.entry(notice.file).or_default().extend(notice.suggestion);
        }

        decisions.extra.into_iter().for_each(|(file, extra)| edits.entry(file).or_default().extend(extra));

        let mut followed = Followed::default();
        for (file, mut edits) in edits {
            edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
            edits.dedup_by(|later, earlier| (&later.span, &later.text) == (&earlier.span, &earlier.text));
            let mut lost = take_collisions(&mut edits);
            lost.extend(self.make(&file, edits, planned.get(&file), &mut followed));
            not_made.entry(file).or_default().extend(lost);
        }
        if !decisions.only_reports {
            self.edit_moved_sections(planned, &mut followed);
        }

        let mut texts = self.texts();
        for (file, edits) in &not_made {
            followed.messages.extend(edits.iter().map(|edit| texts.not_made(file, edit)));
        }
        let (general, own): (Vec<_>, Vec<_>) = notices.iter().partition(|notice| notice.problem == Problem::General);
        followed.messages.extend(own.into_iter().map(|notice| texts.notice(notice)));
        self.mend_links(planned, &mut followed);
        followed.left_alone = general.into_iter().map(|notice| texts.left_alone(notice)).collect();
        followed.messages.extend(messages::about_left_alone(self.source_name(), &followed.left_alone));
        followed
    }

    fn texts(&self) -> Texts<'a> {
        Texts::new(self.location, self.checkout, self.migration)
    }
}

/// Takes out each of `edits`, which are in order, that starts inside an earlier one.
fn take_collisions(edits: &mut Vec<Edit>) -> Vec<Edit> {
    let mut end = 0;
    let collides = |edit: &mut Edit| {
        let is_inside = edit.span.start < end;
        end = if is_inside { end } else { edit.span.end };
        is_inside
    };
    edits.extract_if(.., collides).collect()
}
