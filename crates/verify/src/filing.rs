//! Enters differences in the report: each one once, with the lines of the repository that show it, and with whether a
//! review mark accounts for it.

use std::collections::{BTreeSet, HashMap, HashSet};

use serde_json::Value;

use crate::answer::Environment;
use crate::calls::Round;
use crate::causes::Evidence;
use crate::marks::Marks;
use crate::reading::Reading;
use crate::report::{Difference, Line, Report};

/// One setting of an environment or, with `None`, of the core, in one call.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub(crate) environment: Option<&'a str>,
    pub(crate) key: &'a str,
    pub(crate) round: &'a Round,
    /// The old side's settings, if tox could define the environment.
    pub(crate) before: Option<&'a Environment>,
}

pub(crate) struct Filing<'a> {
    pub(crate) report: &'a mut Report,
    /// Whether the environment at hand is one that neither side lists.
    pub(crate) is_unlisted: bool,
    sides: [&'a Reading<'a>; 2],
    marks: Marks<'a>,
    /// The variables that the configurations read.
    variables: &'a [String],
    left_for_review: Option<&'a BTreeSet<String>>,
    /// The index in the report of each difference, by its environment, its key and whether it is marked.
    entered: HashMap<(Option<String>, String, bool), usize>,
    /// The keys that differ in a listed environment, each with whether it is marked there.
    in_listed: HashSet<(String, bool)>,
}

impl<'a> Filing<'a> {
    pub(crate) fn new(
        report: &'a mut Report,
        sides: [&'a Reading<'a>; 2],
        marks: Marks<'a>,
        variables: &'a [String],
        left_for_review: Option<&'a BTreeSet<String>>,
    ) -> Self {
        let (entered, in_listed) = Default::default();
        Self { report, is_unlisted: false, sides, marks, variables, left_for_review, entered, in_listed }
    }

    /// Adds the differences in what the repository's calls read and select.
    pub(crate) fn add_of_calls(&mut self, differences: Vec<Difference>) {
        for difference in differences {
            let marked_for_review = self.are_left_for_review(&difference.lines);
            self.report.differences.push(Difference { marked_for_review, ..difference });
        }
    }

    /// `name` is the subject's key, or one entry of it such as `set_env.CI`. Gives the difference if it is a new one.
    pub(crate) fn add(
        &mut self,
        subject: Subject,
        name: &str,
        values: [&Value; 2],
        shown: [Vec<String>; 2],
    ) -> Option<&mut Difference> {
        let lines = lines_that_run(subject);
        let is_marked = self.is_explained_by_a_mark(subject, values, &shown)
            || (subject.round.is_replay && self.are_left_for_review(&lines));

        // The first call that shows a difference tells it. Only one without a mark is told again after a marked one.
        let identity = |is_marked| (subject.environment.map(str::to_owned), name.to_owned(), is_marked);
        if let Some(&index) = self.entered.get(&identity(false)).or(self.entered.get(&identity(is_marked))) {
            self.report.differences[index].lines.extend(lines);
            return None;
        }
        // A name that nothing lists or runs is news only if no listed one shows the same.
        let likeness = (name.to_owned(), is_marked);
        if !self.is_unlisted {
            self.in_listed.insert(likeness);
        } else if lines.is_empty() && self.in_listed.contains(&likeness) {
            return None;
        }
        self.entered.insert(identity(is_marked), self.report.differences.len());
        self.report.differences.push(Difference {
            environment: subject.environment.map(str::to_owned),
            key: name.to_owned(),
            call: subject.round.call.description(),
            with_positional_arguments: !subject.round.call.arguments.is_empty(),
            old: values[0].clone(),
            new: values[1].clone(),
            marked_for_review: is_marked,
            lines,
            shown,
            ..Difference::default()
        });
        self.report.differences.last_mut()
    }

    fn is_explained_by_a_mark(&self, subject: Subject, values: [&Value; 2], shown: &[Vec<String>; 2]) -> bool {
        let Subject { environment, key, round, before } = subject;
        let [old, new] = self.sides;
        let mut undeclared = old.listing.only_in_conditions.iter().chain(&old.listing.only_in_labels);
        let is_undeclared = self.is_unlisted || undeclared.any(|name| environment == Some(name));
        // What a label runs also depends on the `labels` of each environment.
        let marks = match is_undeclared || key == "labels" {
            true => self.marks.anywhere_on(environment, key),
            false => self.marks.on(environment, key),
        };
        if marks.is_empty() {
            return false;
        }
        let with_old_name = |value: &Value| value.to_string().replace(&new.config.file_name, &old.config.file_name);
        let evidence = Evidence {
            call: &round.call,
            platform: round.call.platform.map_or(&old.tox.host.platform, |platform| platform.python_name),
            variables: round.call.set_among(self.variables),
            before,
            is_undeclared,
            lines: shown,
            is_only_the_file_name: with_old_name(values[0]) == with_old_name(values[1]),
        };
        marks.into_iter().any(|mark| evidence.is_explained_by(mark))
    }

    fn are_left_for_review(&self, lines: &BTreeSet<Line>) -> bool {
        self.left_for_review
            .is_some_and(|files| !lines.is_empty() && lines.iter().all(|line| files.contains(&line.file)))
    }
}

fn lines_that_run(Subject { environment, round, .. }: Subject) -> BTreeSet<Line> {
    match environment.and_then(|name| round.runs.get(name)) {
        Some(lines) => lines.clone(),
        // The core and the packaging environments serve every line of such a call.
        None if round.is_replay => round.runs.values().flatten().cloned().collect(),
        None => BTreeSet::new(),
    }
}
