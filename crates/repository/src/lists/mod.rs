//! Lists of patterns: what a package ships, an image copies, a workflow watches, a hook gets, and who owns what.
//!
//! `read` turns a file into lists, each in its owner's dialect. `goal` says what a list has to do after a migration,
//! and `revision` finds the entries for that. The new text is then read again, and has to give exactly those entries.

mod backend;
mod base;
mod goal;
mod item;
pub(crate) mod list;
pub(crate) mod pattern;
pub(crate) mod read;
mod revision;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

pub(crate) use self::backend::unshipped;
use self::base::View;
use self::goal::{Goal, Move, Successor};
use self::list::{Base, Entry, List, Purpose};
use self::read::read;
use self::revision::Revision;
use crate::Span;
use crate::claim::{Claim, Scene, Verdict};
use crate::facts::Obstacle;
use crate::finding::{Edit, edited};
use crate::migration::Migration;
use crate::notice::Problem;
use crate::path;
use crate::repository::Repository;

/// When the edits of a file fail their check together, this many lists are still checked one by one.
const MOST_CHECKS: usize = 16;

/// Says what one migration means for the lists of each file.
pub(crate) struct Lists<'a> {
    scene: Scene<'a>,
    /// The paths of the source and its successors.
    moving: Vec<String>,
    /// The files that stay and have names like those of the source and its successors. An entry that is added or
    /// taken out spells such a name, so it can match no other file.
    bystanders: OnceCell<Vec<&'a str>>,
}

/// The edits for one list, before their check.
struct Proposal<'a> {
    index: usize,
    place: Span,
    edits: Vec<Edit>,
    clauses: Vec<list::Clause>,
    /// Why a person has to agree, even if the check passes.
    doubt: Option<Problem>,
    changes_hands: bool,
    list: &'a List,
}

/// The edits to the `text` that `file` has once another tool's section has moved there, in order of position. They are
/// for the lists of files to pass over, which such a section may have.
pub fn edits_in_moved(repository: &Repository, migration: &Migration, file: &str, text: &str) -> Vec<Edit> {
    if migration.source_stays || migration.moved.iter().all(|moved| moved.file != path::name(file)) {
        return Vec::new();
    }
    let (lists, scene) = (read(file, text).unwrap_or_default(), Scene { repository, migration });
    let claims = Lists::new(scene).claims_about(file, text, &lists, |list| list.purpose == Purpose::Skips, false);
    let edits = claims
        .into_iter()
        .filter_map(|claim| if let Verdict::Edit(edits) = claim.verdict { Some(edits) } else { None });
    let mut edits: Vec<_> = edits.flatten().collect();
    edits.sort_by_key(|edit| edit.span.start);
    edits
}

impl<'a> Lists<'a> {
    pub(crate) fn new(scene: Scene<'a>) -> Self {
        let migration = scene.migration;
        let names = [migration.name()].into_iter().chain(migration.successors());
        let moving = names.filter_map(|name| path::join(migration.folder(), name)).collect();
        Self { scene, moving, bystanders: OnceCell::new() }
    }

    /// `has_mentions` says whether the text may name the source, so that it matters which entries are understood.
    pub(crate) fn claims(&self, file: &str, text: &str, has_mentions: bool) -> Vec<Claim> {
        let migration = self.scene.migration;
        if migration.is_in_place() || !has_mentions && !read::can_reach(file, migration.source) {
            return Vec::new();
        }
        let lists = match self.scene.repository.lists(file) {
            Ok(lists) => lists,
            // A template often has the name of a file that toxfmt knows. Its mentions are told of one by one.
            Err(Obstacle::Syntax) if !text.contains("tox") => return Vec::new(),
            Err(obstacle) => return vec![Claim::report(0..0, Problem::NotSearched(obstacle.into()), Vec::new())],
        };
        self.claims_about(file, text, lists, |list| has_mentions || self.may_touch(list), has_mentions)
    }

    fn claims_about(
        &self,
        file: &str,
        text: &str,
        lists: &[List],
        is_wanted: impl Fn(&List) -> bool,
        has_mentions: bool,
    ) -> Vec<Claim> {
        let (mut claims, mut proposals) = (Vec::new(), Vec::new());
        let contexts = OnceCell::new();
        for (index, list) in lists.iter().enumerate().filter(|(_, list)| is_wanted(list)) {
            let views = base::views(&self.scene, file, lists, list, &contexts);
            if list.base == Base::Foreign {
                let named = list.entries.iter().filter(|entry| entry.written.contains(self.scene.migration.name()));
                claims.extend(named.map(|entry| Claim::report(entry.span.clone(), Problem::General, Vec::new())));
            }
            claims.extend(
                list.entries
                    .iter()
                    .filter(|entry| has_mentions && self.is_settled(list, entry, &views))
                    .flat_map(settled),
            );
            let reaches = |view: &&View| view.path(self.scene.migration.source).is_some();
            for view in views.iter().filter(reaches) {
                match self.propose(lists, index, text, view) {
                    Ok(None) => {}
                    Ok(Some(proposal)) => {
                        let doubt = proposal.doubt.clone().or((!view.is_certain).then_some(Problem::UnknownPath));
                        proposals.push(Proposal { doubt, ..proposal });
                        break;
                    }
                    Err(claim) => claims.push(claim),
                }
            }
        }
        let pass_together = passes_check(file, text, lists, &proposals);
        for (count, proposal) in proposals.iter().enumerate() {
            let passes =
                pass_together || count < MOST_CHECKS && passes_check(file, text, lists, std::slice::from_ref(proposal));
            let (place, edits) = (proposal.place.clone(), proposal.edits.clone());
            claims
                .extend(proposal.changes_hands.then(|| Claim::report(place.clone(), Problem::OtherOwners, Vec::new())));
            claims.push(match &proposal.doubt {
                _ if !passes => Claim::report(place, self.failure(proposal.list), Vec::new()),
                Some(problem) => Claim::report(place, problem.clone(), edits),
                None => Claim::edit(place, edits),
            });
        }
        claims
    }

    /// A quick test that clauses out most lists, since each project of a monorepo looks at all of them.
    fn may_touch(&self, list: &List) -> bool {
        let folder = match &list.base {
            Base::Folder(folder) => folder,
            Base::Workspace { folder, path, .. } if path.is_empty() => folder,
            Base::Workspace { .. } | Base::Context => return true,
            Base::Foreign => return false,
        };
        let mut files = self.moving.iter().filter_map(|file| path::below(folder, file));
        files.any(|file| list.shipping.is_some() || list.clauses().any(|clause| list.covers(clause, file)))
    }

    /// Whether it is known which files an entry means, so that a mention in it needs no report of its own.
    fn is_settled(&self, list: &List, entry: &Entry, views: &[View]) -> bool {
        let source = self.scene.migration.source;
        if !entry.written.contains(stem(source)) {
            return !views.is_empty() && entry.written.contains('*');
        }
        let is_about = |view: &View| match view.path(source).filter(|source| list.covers(&entry.clause, source)) {
            Some(source) => self.scene.migration.source_stays || revision::names(list, entry, &source),
            // A pattern that matches nothing may start from somewhere else than toxfmt thinks.
            None => {
                let mut others = self.bystanders().iter().filter_map(|file| view.path(file));
                list.shipping.is_some() && !entry.written.contains("..")
                    || others.any(|file| list.covers(&entry.clause, &file))
            }
        };
        views.iter().any(is_about)
    }

    /// `Ok(None)` if the list is right as it is, and `Err` with a report if no edit would do.
    fn propose<'l>(
        &self,
        lists: &'l [List],
        index: usize,
        text: &str,
        view: &View,
    ) -> Result<Option<Proposal<'l>>, Claim> {
        let (list, Scene { repository, migration }) = (&lists[index], self.scene);
        let source = view.path(migration.source).unwrap_or_default();
        let successor = |name: &&str| {
            let file = path::join(migration.folder(), name)?;
            Some(Successor { is_new: !repository.has(&file), path: view.path(&file)? })
        };
        let is_partner = |other: &&List| other.group == list.group && other.purpose != list.purpose;
        let moving = Move {
            source_stays: migration.source_stays,
            successors: migration.successors().iter().filter_map(successor).collect(),
            bystanders: &|| self.bystanders().iter().filter_map(|file| view.path(file)).collect(),
            implied: backend::implied(repository, list),
            is_carried: list.group.is_none()
                || lists.iter().filter(is_partner).all(|other| goal::carries(other, &source)),
            source,
        };
        let goals = goal::goals(list, &moving);
        let host = list.entries.iter().rfind(|entry| list.covers(&entry.clause, &moving.source));
        let is_lost =
            |entry: &&Entry| goals.iter().any(|it| it.is_change && list.covers(&entry.clause, &it.successor.path));
        let place = host.or_else(|| list.entries.iter().rfind(is_lost)).or(list.entries.last());
        let place = place.map_or(0..0, |entry| entry.span.clone());
        let report = |problem| Claim::report(place.clone(), problem, Vec::new());

        let revision = Revision::find(list, text, &moving, &goals).ok_or_else(|| report(self.failure(list)))?;
        let problem = || if revision.only_tidies() { Problem::Stale } else { self.failure(list) };
        let changes = revision.changes().ok_or_else(|| report(problem()))?;
        let is_named = host.is_some_and(|entry| revision::names(list, entry, &moving.source));
        let edit = |(span, new): (Span, String)| match is_named {
            true => self.scene.edit(span, new),
            false => Edit::new(span, new, migration.uncovered()),
        };
        // A hook that picks its files by their kind may not understand TOML, nor expect a file that it never got.
        let is_new_to_hook = |goal: &Goal| goal.is_change && !(is_named && goal.successor.is_new);
        let doubt = (list.purpose == Purpose::Feeds && goals.iter().any(is_new_to_hook)).then_some(Problem::List);
        // A target that is there already keeps its owners, so tox's settings may get others.
        let changes_hands = list.purpose == Purpose::Owners
            && goals.first().is_some_and(|it| it.values != goal::values_of(list, &moving.source));
        let (edits, clauses): (Vec<_>, _) =
            (changes.into_iter().map(edit).collect(), revision.clauses().into_iter().cloned().collect());
        Ok((!edits.is_empty()).then_some(Proposal { index, place, edits, clauses, doubt, changes_hands, list }))
    }

    /// The problem with a list that has to stay as it is.
    fn failure(&self, list: &List) -> Problem {
        // A key whose file is still there keeps working, and tox notices by itself when its settings change.
        if list.purpose == Purpose::Keys && self.scene.migration.source_stays {
            Problem::General
        } else {
            Problem::List
        }
    }

    fn bystanders(&self) -> &[&'a str] {
        self.bystanders.get_or_init(|| {
            let stems: Vec<_> = self.moving.iter().map(|file| stem(file)).collect();
            let is_bystander =
                |file: &&str| stems.iter().any(|stem| file.contains(stem)) && self.moving.iter().all(|it| it != file);
            self.scene.repository.paths().filter(is_bystander).collect()
        })
    }
}

/// The first part of a file's name that has no dot, and so is spelt alike in every dialect.
fn stem(file: &str) -> &str {
    path::name(file).split('.').find(|part| !part.is_empty()).unwrap_or(file)
}

fn settled(entry: &Entry) -> impl Iterator<Item = Claim> {
    [Some(entry.span.clone()), entry.item.echo.clone()].into_iter().flatten().map(Claim::fine)
}

/// Whether the edited text has the clauses that were proposed, and the same clauses as before in every other list.
fn passes_check(file: &str, text: &str, lists: &[List], proposals: &[Proposal]) -> bool {
    let mut edits: Vec<_> = proposals.iter().flat_map(|proposal| proposal.edits.clone()).collect();
    edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
    if edits.is_empty() || edits.windows(2).any(|pair| pair[0].span.end > pair[1].span.start) {
        return edits.is_empty();
    }
    let revised = read(file, &edited(text, &edits)).unwrap_or_default();
    let is_expected = |(index, (old, new)): (usize, (&List, &List))| match proposals
        .binary_search_by_key(&index, |proposal| proposal.index)
    {
        Ok(at) => new.clauses().eq(&proposals[at].clauses),
        Err(_) => new.clauses().eq(old.clauses()),
    };
    revised.len() == lists.len() && lists.iter().zip(&revised).enumerate().all(is_expected)
}
