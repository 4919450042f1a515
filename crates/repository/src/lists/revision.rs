//! The entries to add to a list and to take out, found by trying each way on the list's clauses.

use super::goal::{self, Goal, Move, Values};
use super::list::{Clause, Entry, List, Purpose, Shipping, Tail};
use super::pattern::{Dialect, Pattern};
use crate::{Span, path, text};

pub(super) struct Revision<'a> {
    list: &'a List,
    text: &'a str,
    moving: &'a Move<'a>,
    /// The entries that name the source and match no other file, by index.
    stale: Vec<usize>,
    added: Vec<Addition>,
}

#[derive(Clone)]
struct Addition {
    /// The entry that it is a copy of, and follows; `None` at the end of the list.
    host: Option<usize>,
    clause: Clause,
    text: String,
}

impl<'a> Revision<'a> {
    /// `None` if no way was found that meets every goal and leaves each other file as it was.
    pub(super) fn find(list: &'a List, text: &'a str, moving: &'a Move, goals: &[Goal]) -> Option<Self> {
        let mut revision = Self { list, text, moving, stale: Vec::new(), added: Vec::new() };
        let named: Vec<_> = (0..list.entries.len()).filter(|&at| revision.is_for_source(&list.entries[at])).collect();
        if named.is_empty() && goals.iter().all(|goal| !goal.is_change && !goal.needs_entry) {
            return Some(revision);
        }
        let mut bystanders = (moving.bystanders)();
        bystanders.extend(moving.source_stays.then(|| moving.source.clone()));
        let is_stale = |&at: &usize| !bystanders.iter().any(|file| list.covers(&list.entries[at].clause, file));
        revision.stale = named.into_iter().filter(is_stale).collect();

        for goal in goals {
            // The target takes the place of the source's own entry, unless another entry covers it.
            let is_heir =
                !revision.stale.is_empty() && goal.successor.is_new && goal.successor.path == goals[0].successor.path;
            let is_met = revision.meets(goal, false);
            if revision.meets(goal, goal.needs_entry || is_heir) {
                continue;
            }
            let options = revision.options(goal, !is_met);
            if !options.into_iter().any(|option| revision.try_adding(option, goal, &bystanders)) && !is_met {
                return None;
            }
        }
        goals.iter().all(|goal| revision.meets(goal, false)).then_some(revision)
    }

    /// Whether `entry` names the source in so many words.
    fn is_for_source(&self, entry: &Entry) -> bool {
        !self.moving.source_stays && names(self.list, entry, &self.moving.source)
    }

    /// The clauses of the list's entries once it is revised.
    pub(super) fn clauses(&self) -> Vec<&Clause> {
        let added = |host| self.added.iter().filter(move |added| added.host == host).map(|added| &added.clause);
        let entries = self.list.clauses().enumerate();
        let with_copies = entries
            .flat_map(|(at, clause)| (!self.stale.contains(&at)).then_some(clause).into_iter().chain(added(Some(at))));
        with_copies.chain(added(None)).collect()
    }

    fn values(&self, file: &str) -> Values {
        goal::values(&self.list.treatment(&self.moving.implied.iter().chain(self.clauses()).collect::<Vec<_>>(), file))
    }

    fn meets(&self, goal: &Goal, needs_entry: bool) -> bool {
        let file = &goal.successor.path;
        // An entry for everything, such as `COPY . .`, covered the source too, and yet its author gave that its own.
        let is_its_own =
            |clause: &&Clause| self.list.covers(clause, file) && !self.list.covers(clause, &self.moving.source);
        self.values(file) == goal.values && (!needs_entry || self.clauses().iter().any(is_its_own))
    }

    fn try_adding(&mut self, option: Vec<Addition>, goal: &Goal, bystanders: &[String]) -> bool {
        let is_touched = |file: &&String| option.iter().any(|added| self.list.covers(&added.clause, file));
        let touched: Vec<_> = bystanders.iter().filter(is_touched).map(|file| (file, self.values(file))).collect();
        let count = self.added.len();
        self.added.extend(option);
        let is_right = self.meets(goal, false) && touched.iter().all(|(file, before)| self.values(file) == *before);
        if !is_right {
            self.added.truncate(count);
        }
        is_right
    }

    /// The ways to give a file its entries, those that read best first.
    fn options(&self, goal: &Goal, is_required: bool) -> Vec<Vec<Addition>> {
        let (list, file) = (self.list, goal.successor.path.as_str());
        let is_host = |&at: &usize| {
            let clause = &list.entries[at].clause;
            list.covers(clause, &self.moving.source) && !list.covers(clause, file)
        };
        let hosts: Vec<_> = (0..list.entries.len()).filter(is_host).collect();
        let copies: Vec<_> = hosts.iter().map(|&at| self.copies(at, file)).collect();
        let mut options: Vec<_> = copies.last().into_iter().flatten().map(|copy| vec![copy.clone()]).collect();
        if list.purpose == Purpose::Attributes {
            // Each line may give attributes of its own.
            options.push(copies.iter().filter_map(|copies| copies.first().cloned()).collect());
        }
        if is_required || goal.needs_entry {
            let mut spellings = list.dialect.spellings(file);
            // With no entry to follow, the anchored spelling says best that one file is meant.
            if list.dialect == Dialect::Git {
                spellings.reverse();
            }
            options.extend(spellings.iter().filter_map(|written| Some(vec![self.at_end(written, goal)?])));
        }
        options
    }

    /// The copies of an entry that are for `file`.
    fn copies(&self, host: usize, file: &str) -> Vec<Addition> {
        let (entry, dialect, name) = (&self.list.entries[host], self.list.dialect, path::name(file));
        let mut spellings = Vec::from_iter(dialect.renamed(&entry.written, path::name(&self.moving.source), name));
        if entry.around.0.is_empty() && entry.around.1.is_empty() {
            let anchor = ["./", "/"].into_iter().find(|anchor| entry.written.starts_with(anchor));
            spellings.extend(anchor.map_or_else(|| dialect.spellings(file), |anchor| vec![format!("{anchor}{file}")]));
        }
        let copy = |written: &String| Addition {
            host: Some(host),
            clause: entry.clause_with(written),
            text: entry.item.copy(self.text, &entry.span, written, name),
        };
        spellings.iter().map(copy).collect()
    }

    /// An entry after all the others that gives a file what it lacks.
    fn at_end(&self, written: &str, goal: &Goal) -> Option<Addition> {
        let (list, now) = (self.list, self.values(&goal.successor.path));
        let pattern = Pattern::new(list.dialect, written);
        let (clause, text) = if matches!(list.purpose, Purpose::Owners | Purpose::Attributes) {
            let mut aspects: Vec<_> = now.keys().chain(goal.values.keys()).collect();
            aspects.sort();
            aspects.dedup();
            aspects.retain(|aspect| now.get(*aspect) != goal.values.get(*aspect));
            let effects: Vec<_> = aspects.into_iter().map(|it| (it.clone(), goal.values.get(it).cloned())).collect();
            let words = effects.iter().map(|effect| super::read::lines::spell(list.purpose, effect));
            let text = words.fold(written.to_owned(), |line, word| format!("{line} {word}"));
            (Clause { pattern, effects }, text)
        } else {
            let selects = !goal.values.is_empty();
            let sign = match (list.shipping, selects) {
                (Some(Shipping::Setuptools), true) => "include ",
                (Some(Shipping::Setuptools), false) => "exclude ",
                (_, true) => "",
                (_, false) => list.can_negate.then_some("!")?,
            };
            (Clause::selecting(pattern, selects), format!("{sign}{written}"))
        };
        let text = match list.tail {
            Tail::None => return None,
            Tail::Line => text,
            // In YAML, a bare `!` starts a tag.
            Tail::Item { quote: "" } if text.starts_with('!') => format!("'{text}'"),
            Tail::Item { quote } => format!("{quote}{}{quote}", list.entries.last()?.item.escaped(&text)),
            Tail::Alternative(_) => list.entries.last()?.item.escaped(&text),
        };
        Some(Addition { host: None, clause, text })
    }

    /// Whether it only takes out entries that no longer match anything.
    pub(super) fn only_tidies(&self) -> bool {
        self.added.is_empty()
    }

    /// The changes to the text, in order; `None` if the list's syntax has no room for them.
    pub(super) fn changes(&self) -> Option<Vec<(Span, String)>> {
        let (list, text) = (self.list, self.text);
        let added = |host| self.added.iter().filter(move |added| added.host == host).map(|added| added.text.as_str());
        let mut changes = Vec::new();
        for (at, Entry { item, .. }) in list.entries.iter().enumerate() {
            let kept = (!self.stale.contains(&at)).then(|| &text[item.span.clone()]);
            let mut items: Vec<_> = kept.into_iter().chain(added(Some(at))).collect();
            if at + 1 == list.entries.len() && matches!(list.tail, Tail::Item { .. }) {
                items.extend(added(None));
            }
            match items[..] {
                [] => changes.push((item.removal.clone()?, String::new())),
                [_] if kept.is_some() => {}
                [only] => changes.push((item.span.clone(), only.to_owned())),
                _ => changes.push((item.span.clone(), items.join(item.separator.as_deref()?))),
            }
        }
        let last: Vec<_> = added(None).collect();
        match list.tail {
            Tail::Line if !last.is_empty() => changes.push((text.len()..text.len(), self.last_lines(&last))),
            Tail::Alternative(at) if !last.is_empty() => changes.push((at..at, format!("|{}", last.join("|")))),
            _ => {}
        }
        // An empty list often means every file.
        (list.tail == Tail::Line || !self.clauses().is_empty() || changes.is_empty()).then_some(changes)
    }

    fn last_lines(&self, lines: &[&str]) -> String {
        let end = text::line_end(self.text, 0);
        let mut result = String::from(if self.text.is_empty() || self.text.ends_with('\n') { "" } else { end });
        let mut command = None;
        for line in lines {
            // One command of MANIFEST.in takes several files.
            let parts = line.split_once(' ').filter(|_| self.list.shipping == Some(Shipping::Setuptools));
            match parts {
                Some((own, file)) if command == Some(own) => {
                    result.insert_str(result.len() - end.len(), &format!(" {file}"))
                }
                _ => result.extend([line, end]),
            }
            command = parts.map(|(own, _)| own);
        }
        result
    }
}

/// Whether `entry` covers the file at `source` by its whole name, so that it can follow that file.
pub(super) fn names(list: &List, entry: &Entry, source: &str) -> bool {
    // An expression with alternatives that were not taken apart matches other names too.
    let has_others = list.dialect == Dialect::Expression && entry.clause.pattern.text.replace("^|/", "").contains('|');
    // A source that git ignores may be made again, and has to stay ignored then.
    let has_to_stay = list.purpose == Purpose::Untracks && entry.clause.selects();
    !has_others
        && !has_to_stay
        && list.dialect.renamed(&entry.written, path::name(source), "").is_some()
        && list.covers(&entry.clause, source)
}
