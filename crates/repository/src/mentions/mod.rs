//! Everything in a repository that names the source or covers it. A place is edited only if a reader claims it and
//! its edit passed that reader's check. Every other mention that may mean the source becomes a notice.

mod code;
mod dependents;
mod hooks;
pub(crate) mod occurrence;
mod page;
mod prose;
pub(crate) mod reach;
mod served;
mod target;
#[cfg(test)]
mod tests;
mod unclaimed;

use std::collections::BTreeMap;

use self::page::{MOST_MENTIONS, Mention, Page};
use crate::claim::{Claim, Scene, Verdict};
use crate::files::is_foreign;
use crate::finding::{Edit, Findings};
use crate::lists::{self, Lists};
use crate::migration::Migration;
use crate::notice::{Notice, Obstacle, Problem};
use crate::origin::Origin;
use crate::repository::Repository;
use crate::role::Role;
use crate::{Span, calls, path, text};

/// What a migration means for the rest of its repository.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Examination {
    /// By file, in order of position. None overlap.
    pub edits: BTreeMap<String, Vec<Edit>>,
    /// By file and position. The suggestions overlap neither the edits nor each other.
    pub notices: Vec<Notice>,
}

pub fn examine(repository: &Repository, migration: &Migration) -> Examination {
    let scene = Scene { repository, migration };
    let (lists, mut result) = (Lists::new(scene), Examination::default());
    let reach_of = |file: &str, text: &str| served::reach_of(repository, file, text, migration.name());
    let files = repository.reaches().concerning(repository, migration, reach_of);
    for (file, text) in files {
        let page = Page { scene, file, text, role: repository.role(file) };
        let (edits, notices) = page.settle(page.claims(&lists));
        result.notices.extend(notices);
        result.edits.extend((!edits.is_empty()).then(|| (file.to_owned(), edits)));
    }
    result.notices.extend(dependents::find(&scene).into_iter().chain(lists::unshipped(&scene)));
    result.notices.sort_by(|a, b| {
        (&a.file, a.span.as_ref().map(|it| it.start)).cmp(&(&b.file, b.span.as_ref().map(|it| it.start)))
    });
    result
}

/// As [`examine`], with the notices in words.
pub fn mentions(repository: &Repository, migration: &Migration) -> Findings {
    let Examination { edits, notices } = examine(repository, migration);
    let (general, own): (Vec<_>, Vec<_>) = notices.into_iter().partition(|notice| notice.problem == Problem::General);
    let reports = own.iter().map(|notice| notice.report(migration)).collect();
    Findings { edits, reports, left_alone: general.into_iter().map(|notice| notice.file).collect() }
}

impl Page<'_> {
    /// What the readers say, and a claim for each mention that none of them took.
    fn claims(&self, lists: &Lists) -> Vec<Claim> {
        let (Scene { repository, migration }, file) = (self.scene, self.file);
        // The source's own text goes with its settings.
        if file == migration.source && !migration.source_stays {
            return Vec::new();
        }
        let found = repository.occurrences(file, migration.name());
        let names_folder = std::cell::OnceCell::new();
        let mention = |found| Some(Mention { meant: target::meant(self, found, &names_folder)?, found });
        let mut mentions: Vec<_> = found.iter().filter(|_| !migration.is_in_place()).filter_map(mention).collect();
        let is_stranger = self.is_stranger();
        mentions.retain(|mention| !is_stranger || mention.found.folders(self.text).contains('*'));
        if mentions.len() > MOST_MENTIONS && !migration.source_stays {
            let is_run = matches!(self.role, Role::Build | Role::Bot | Role::Code);
            let problem = if is_run { Problem::NotSearched(Obstacle::TooManyMentions) } else { Problem::General };
            return vec![Claim::report(mentions[0].found.name.clone(), problem, Vec::new())];
        }
        if self.role == Role::Record || is_foreign(file, migration.folder()) {
            return mentions.iter().filter_map(|mention| unclaimed::in_record(self, mention)).collect();
        }

        let mut claims = hooks::claims(&self.scene, file, self.text);
        claims.extend(lists.claims(file, self.text, !mentions.is_empty()));
        // A list may stand inside a command, as `hashFiles` does. The list's reader then knows better.
        let listed = Taken::by(&claims);
        let is_moot = |claim: &Claim| {
            let mut inside = mentions.iter().filter(|it| claim.span.contains(&it.found.name.start)).peekable();
            !matches!(claim.verdict, Verdict::Edit(_)) && inside.peek().is_some() && inside.all(|it| listed.has(it))
        };
        let is_guess = |claim: &Claim| !matches!(claim.verdict, Verdict::Edit(_)) && is_stranger;
        let called = calls::claims(&self.scene, file, self.text);
        claims.extend(called.into_iter().filter(|claim| !is_guess(claim) && !is_moot(claim)));

        let (spoken, mut claims): (Vec<_>, Vec<_>) = claims.into_iter().partition(|it| it.verdict == Verdict::Prose);
        let taken = Taken::by(&claims);
        mentions.retain(|mention| !taken.has(mention));
        claims.extend(unclaimed::claims(self, &mentions, &spoken));
        claims
    }

    /// Whether the file lies outside the project's folder, never names it, and is unlikely to work there unnamed.
    fn is_stranger(&self) -> bool {
        let folder = self.scene.migration.folder();
        // A script or a job may go through every package, or work in the only one. None does so with an example.
        let may_work_there = || self.role == Role::Build && Origin::of_project(folder).is_none();
        path::below(folder, self.file).is_none() && !may_work_there() && !self.text.contains(path::name(folder))
    }

    /// Turns claims into the edits that are made and the notices that are left.
    fn settle(&self, mut claims: Vec<Claim>) -> (Vec<Edit>, Vec<Notice>) {
        claims.retain(|claim| claim.verdict != Verdict::Fine);
        claims.sort_by_key(|claim| claim.span.start);
        claims.dedup();
        // Several readers may have given up on the file.
        let mut is_named = false;
        let gives_up =
            |claim: &Claim| matches!(claim.verdict, Verdict::Report { problem: Problem::NotSearched(_), .. });
        claims.retain(|claim| !gives_up(claim) || !std::mem::replace(&mut is_named, true));
        let has_edits = claims.iter().any(|claim| matches!(claim.verdict, Verdict::Edit(_)));
        let is_generated = has_edits && dependents::generators_notice(self.text).is_some();
        // Words that named both the old file and the new one would mislead, so they follow only if all else does.
        let is_half_done =
            claims.iter().any(|it| matches!(&it.verdict, Verdict::Report { problem, .. } if problem.is_mention()));

        let is_name = |span: &Span| self.text[span.clone()].to_ascii_lowercase().contains(self.scene.migration.name());

        let (mut edits, mut notices) = (Vec::<Edit>::new(), Vec::<Notice>::new());
        for Claim { span, verdict } in claims {
            let (problem, suggestion) = match verdict {
                Verdict::Edit(own) if is_half_done && is_name(&span) && own.iter().all(|edit| edit.is_prose) => {
                    (Problem::Prose, own)
                }
                Verdict::Edit(own) if is_generated => (Problem::GeneratedFile, own),
                Verdict::Edit(own) if overlap(&edits, &own) => (Problem::UnknownReader, Vec::new()),
                Verdict::Edit(own) => {
                    join(&mut edits, own);
                    continue;
                }
                Verdict::Report { problem, suggestion } => (problem, suggestion),
                Verdict::Fine | Verdict::Prose => continue,
            };
            notices.push(Notice { suggestion, ..Notice::new(self.file, span, problem) });
        }
        let mut taken = edits.clone();
        for notice in &mut notices {
            if overlap(&taken, &notice.suggestion) {
                notice.suggestion.clear();
            }
            join(&mut taken, notice.suggestion.clone());
        }
        (edits, self.by_line(notices))
    }

    /// Makes one notice of those that say the same about one line, so that its suggestion is whole.
    fn by_line(&self, mut notices: Vec<Notice>) -> Vec<Notice> {
        let line = |notice: &Notice| notice.span.as_ref().map(|span| text::line(self.text, span.start).end);
        notices.dedup_by(|later, earlier| {
            let is_same = later.problem == earlier.problem && line(later) == line(earlier);
            if is_same {
                earlier.suggestion.append(&mut later.suggestion);
            }
            is_same
        });
        for notice in &mut notices {
            let suggestion = std::mem::take(&mut notice.suggestion);
            join(&mut notice.suggestion, suggestion);
        }
        notices
    }
}

/// The parts of a text that claims have settled or will replace.
struct Taken(Vec<Span>);

impl Taken {
    fn by(claims: &[Claim]) -> Self {
        let mut spans = Vec::new();
        for claim in claims {
            spans.push(claim.span.clone());
            if let Verdict::Edit(edits) = &claim.verdict {
                // An item that is written again beside its copies may hold a mention that is still to be told.
                spans.extend(edits.iter().filter(|edit| edit.text.is_empty()).map(|edit| edit.span.clone()));
            }
        }
        Self(spans)
    }

    fn has(&self, mention: &Mention) -> bool {
        self.0.iter().any(|span| span.contains(&mention.found.name.start))
    }
}

/// Whether any of `new` collides with one of `edits`, which are in order. The same edit twice is no collision.
fn overlap(edits: &[Edit], new: &[Edit]) -> bool {
    new.iter().any(|new| {
        let near = &edits[edits.partition_point(|edit| edit.span.end < new.span.start)..];
        let collides =
            |edit: &Edit| edit.span.start < new.span.end && new.span.start < edit.span.end || edit.span == new.span;
        let mut near = near.iter().take_while(|edit| edit.span.start <= new.span.end);
        near.any(|edit| collides(edit) && (&edit.span, &edit.text) != (&new.span, &new.text))
    })
}

/// Adds `new` to `edits`, keeping them in order and each there once.
fn join(edits: &mut Vec<Edit>, new: Vec<Edit>) {
    for new in new {
        if let Err(at) = edits.binary_search_by_key(&(new.span.start, new.span.end), |it| (it.span.start, it.span.end))
        {
            edits.insert(at, new);
        }
    }
}
