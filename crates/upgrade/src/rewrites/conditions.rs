//! Values that follow an environment's factors become conditions in the table that the environments share.
//!
//! Which values follow factors is a matter of taste: a matrix does, a task such as `docs` does not. So this tries several
//! selections, and takes the one that leaves the least to read.

use std::collections::BTreeMap;

use foldhash::HashMap;
use toxfmt_model::Role;
use toxfmt_tox::names::is_interpreter;
use toxfmt_tox::since;

use super::Rewrite;
use crate::factoring::{Selection, Survey, fold};
use crate::file::File;
use crate::trial::{Candidate, Size, Trial};

pub(super) const REWRITE: Rewrite = Rewrite {
    name: "conditions",
    summary: "values that follow factors are conditions",
    since: since::FACTOR_IN_CONDITION,
    reaches_other_names: true,
    example: (
        r#"env_list = ["py313", "py313-cov", "py312", "py312-cov"]

[env_run_base]
deps = ["pytest"]

[env.py313-cov]
deps = ["pytest", "pytest-cov"]

[env.py312-cov]
deps = ["pytest", "pytest-cov"]
"#,
        r#"requires = ["tox>=4.42"]
env_list = ["py313", "py313-cov", "py312", "py312-cov"]

[env_run_base]
deps = [
  "pytest",
  { replace = "if", condition = "factor.cov", then = ["pytest-cov"], extend = true },
]
"#,
    ),
    propose,
};

fn propose<'a>(file: &'a File<'a>, trial: &Trial<'_>) -> Option<Candidate> {
    let layout = file.layout;
    // Where only the call tells who inherits from whom, no table can be known to be needless.
    let mut bases = layout.sections.iter().filter_map(|section| section.node.get("base"));
    if bases
        .any(|base| !base.is_array() || base.items().iter().any(|name| name.as_str().is_none_or(|it| it.contains('{'))))
    {
        return None;
    }
    let mut heirs = HashMap::<usize, usize>::default();
    for name in &file.names {
        layout.bases(name).into_iter().for_each(|base| *heirs.entry(base).or_default() += 1);
    }
    // The table with the most heirs goes first, since conditions there can make the smaller ones needless.
    let mut homes: Vec<_> =
        heirs.iter().filter(|&(&at, &count)| count > 1 && layout.sections[at].role != Role::Env).collect();
    homes.sort_by_key(|&(&at, &count)| (usize::MAX - count, at));
    let mut homes = homes.into_iter().take_while(|_| trial.has_time());
    homes.find_map(|(&home, _)| best_fold(&Survey::new(file, home), trial))
}

/// Starts from the matrix alone or from everything, then tries each group and each key the other way.
fn best_fold(survey: &Survey<'_>, trial: &Trial<'_>) -> Option<Candidate> {
    let groups = groups(survey);
    let mut best: Option<(Selection, Candidate)> = None;
    let consider = |selection: Selection, best: &mut Option<(Selection, Candidate)>| {
        let bound = best.as_ref().map_or(Size::ANY, |(_, candidate)| candidate.size);
        let text = trial.has_time().then(|| fold(survey, &selection)).flatten();
        if let Some(candidate) = text.and_then(|text| trial.accept(&text, bound)) {
            *best = Some((selection, candidate));
        }
    };
    let start = |kind: Kinship, only_additions| {
        let mut members = vec![false; survey.members.len()];
        groups.iter().filter(|(own, _)| *own <= kind).flat_map(|(_, group)| group).for_each(|&at| members[at] = true);
        let may_split = survey.members.iter().map(|it| names_python(it.name) && it.name.contains('-')).collect();
        Selection { members, may_split, columns: vec![true; survey.columns.len()], only_additions }
    };
    let mut kinds: Vec<_> = groups.iter().map(|(kind, _)| *kind).collect();
    kinds.dedup();
    for (kind, only_additions) in kinds.iter().flat_map(|&kind| [(kind, true), (kind, false)]) {
        consider(start(kind, only_additions), &mut best);
    }
    // One key that cannot be folded soundly spoils every start, so each is left out in turn.
    let first = start(*kinds.first()?, false);
    for column in 0..survey.columns.len() {
        let mut selection = best.as_ref().map_or(&first, |(selection, _)| selection).clone();
        selection.columns[column] = false;
        consider(selection, &mut best);
    }
    for (_, group) in &groups {
        let mut selection = best.as_ref()?.0.clone();
        group.iter().for_each(|&at| selection.members[at] ^= true);
        consider(selection, &mut best);
    }
    best.map(|(_, candidate)| candidate).filter(|candidate| candidate.size <= trial.size.clearly_less())
}

/// How surely an environment is part of a matrix, and no task of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kinship {
    NamesPython,
    SharesFactor,
    /// It only adds to what the matrix has, as a table that declares a factor does.
    LoneFactor,
}

/// The environments that may be folded. Those of one kind whose tables have the same keys are decided together.
fn groups(survey: &Survey<'_>) -> Vec<(Kinship, Vec<usize>)> {
    let heirs = || survey.members.iter().enumerate().filter(|(_, member)| member.inherits && !member.tables.is_empty());
    let mut counts = HashMap::<&str, usize>::default();
    survey.members.iter().flat_map(|member| member.name.split('-')).for_each(|it| *counts.entry(it).or_default() += 1);
    let kinship = |name: &str| match name.contains('-') && name.split('-').any(|factor| counts[factor] > 1) {
        _ if names_python(name) => Kinship::NamesPython,
        true => Kinship::SharesFactor,
        false => Kinship::LoneFactor,
    };
    let in_matrix = heirs().filter(|(_, member)| kinship(member.name) != Kinship::LoneFactor);
    let matrix_keys: foldhash::HashSet<_> = in_matrix.flat_map(|(_, member)| survey.keys_of(member)).collect();

    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    for (index, member) in heirs() {
        let (kind, own) = (kinship(member.name), survey.own_keys(member));
        let is_task = match kind {
            Kinship::NamesPython => false,
            // Whoever describes an environment thinks of it as a thing of its own.
            _ if own.contains(&"description") => true,
            Kinship::SharesFactor => false,
            Kinship::LoneFactor => {
                !survey.keys_of(member).all(|key| matrix_keys.contains(key)) || !survey.only_adds(index)
            }
        };
        if !is_task {
            groups.entry((kind, own)).or_default().push(index);
        }
    }
    groups.into_iter().map(|((kind, _), members)| (kind, members)).collect()
}

fn names_python(name: &str) -> bool {
    name.split('-').any(is_interpreter)
}
