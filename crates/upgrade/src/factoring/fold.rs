//! Puts merged values in the home, and takes away the rows, tables and bases that they make needless.

use foldhash::HashSet;
use toxfmt_model::Role;
use toxfmt_model::resolve::Order;
use toxfmt_syntax::{Entry, Form, Node, NodeId, Span};
use toxfmt_tox::keys::ValueType;
use toxfmt_tox::tables::ENV_BASE;

use super::comments::{Removed, carry};
use super::guard::Set;
use super::spell::{Merged, Speller};
use super::survey::{Column, Row, Survey};
use crate::editor::Changes;
use crate::leftovers;

/// Which values become conditions.
#[derive(Clone)]
pub(crate) struct Selection {
    /// For each member of the survey.
    pub(crate) members: Vec<bool>,
    /// For each member, whether some rows of its own table may go while others stay. If not, it is all or none.
    pub(crate) may_split: Vec<bool>,
    /// For each column of the survey.
    pub(crate) columns: Vec<bool>,
    /// Whether a list that leaves out something of the shared one stays where it is.
    pub(crate) only_additions: bool,
}

/// The new text, or `None` if nothing that is selected can be folded.
pub(crate) fn fold(survey: &Survey<'_>, selection: &Selection) -> Option<String> {
    let editor = &survey.file.editor;
    let (mut merged, mut removed, mut gone) = (Vec::new(), Vec::new(), HashSet::<NodeId>::default());
    let mut changes = Changes::default();
    for (column, rows, value) in plan(survey, selection) {
        let home = column.shared.iter().map(|(entry, _)| (*entry, None));
        let rows = column.rows.iter().zip(rows).filter(|(_, is_folded)| *is_folded);
        for (entry, row) in home.chain(rows.map(|(row, _)| (row.entry, Some(row)))) {
            gone.insert(entry.node.id());
            let (merged, member) = (Some(merged.len()), row.and_then(|row| row.users.first().copied()));
            let (body, is_home) = (entry.key_span.start, row.is_none());
            removed.extend(editor.extent(entry).into_iter().map(|span| Removed {
                span,
                body,
                merged,
                is_home,
                member,
            }));
        }
        if let Some((entry, _)) = column.shared.as_ref().filter(|_| column.key.value_type == ValueType::SetEnv) {
            spread_references(survey, &entry.node, survey.file.layout.root, &removed, &mut changes);
        }
        merged.push(value);
    }
    if merged.is_empty() {
        return None;
    }

    let cut: Vec<_> = removed.iter().map(|lines| lines.span.clone()).collect();
    for (span, name) in leftovers::clear(survey.file, &survey.references, survey.home, gone, cut, &mut changes) {
        let member = name.and_then(|name| survey.members.iter().position(|member| member.name == name));
        let body =
            editor.comments_in(&span).first().map_or(span.start, |_| first_statement(editor.text(&span)) + span.start);
        removed.push(Removed { span, body, merged: None, is_home: false, member });
    }
    carry(editor, &removed, &mut merged);
    changes.cut(removed.into_iter().map(|lines| lines.span));

    let rows: String = merged.iter().map(Merged::row).collect();
    let home = &survey.file.layout.sections[survey.home];
    match editor.header(home.node) {
        Some(header) => changes.insert(header.end, rows),
        None => {
            let keys: Vec<_> =
                (home.role == Role::Template).then_some(ENV_BASE).into_iter().chain([home.name]).collect();
            changes.insert(editor.document.text.len(), format!("\n{}\n{rows}", survey.file.header(&keys)));
        }
    }
    Some(changes.applied(editor.document.text))
}

/// Each column that can be folded, with the rows that go and the value that takes their place.
fn plan<'s, 'a>(survey: &'s Survey<'a>, selection: &Selection) -> Vec<(&'s Column<'a>, Vec<bool>, Merged)> {
    let attempt = |held_back: &[bool]| {
        let columns = survey.columns.iter().zip(&selection.columns).filter(|(_, is_selected)| **is_selected);
        let planned = columns.filter_map(|(column, _)| {
            let rows = rows_to_fold(survey, column, selection, held_back);
            merged_value(survey, column, &rows).map(|value| (column, rows, value))
        });
        planned.collect::<Vec<_>>()
    };
    // Only a first attempt shows whose table would be left half empty, with its settings in two places.
    let first = attempt(&vec![false; survey.members.len()]);
    let mut rows_left: Vec<_> =
        survey.members.iter().map(|it| survey.own_keys(it).iter().filter(|key| **key != "base").count()).collect();
    for (column, folded, _) in &first {
        let own = column.rows.iter().zip(folded).filter(|(row, is_folded)| row.is_own && **is_folded);
        own.flat_map(|(row, _)| &row.users).for_each(|&user| rows_left[user] = rows_left[user].saturating_sub(1));
    }
    let held_back: Vec<_> =
        rows_left.iter().zip(&selection.may_split).map(|(left, may_split)| *left > 0 && !may_split).collect();
    if held_back.iter().zip(&selection.members).any(|(is_held, is_selected)| *is_held && *is_selected) {
        attempt(&held_back)
    } else {
        first
    }
}

/// The offset of the first line that is no comment.
fn first_statement(lines: &str) -> usize {
    lines.split_inclusive('\n').take_while(|line| line.trim_start().starts_with('#')).map(str::len).sum()
}

/// For each row, whether it goes. A row goes for all who use it, or for none.
fn rows_to_fold(survey: &Survey<'_>, column: &Column<'_>, selection: &Selection, held_back: &[bool]) -> Vec<bool> {
    let is_selected = |row: &Row| {
        let Some(value) = &row.value else { return false };
        row.users.iter().all(|&user| survey.members[user].inherits)
            && (row.users.is_empty() || row.users.iter().any(|&user| selection.members[user]))
            && !(row.is_own && row.users.iter().any(|&user| held_back[user]))
            && (!selection.only_additions || column.is_extended_by(value))
    };
    let mut folded: Vec<_> = column.rows.iter().map(is_selected).collect();
    // A row has to stay if one that it hides stays, or if something that stays refers to it. Either can spread.
    loop {
        let rows = column.rows.iter().zip(&folded).filter(|(_, is_folded)| **is_folded);
        let cut = leftovers::Cut::new(rows.flat_map(|(row, _)| survey.file.editor.extent(row.entry)).collect());
        let must_stay = |row: &Row| {
            let references = survey.references.get(&row.entry.node.id()).into_iter().flatten();
            row.hides.iter().any(|&hidden| !folded[hidden]) || references.into_iter().any(|&at| !cut.contains(at))
        };
        let next: Vec<_> =
            column.rows.iter().zip(&folded).map(|(row, &is_folded)| is_folded && !must_stay(row)).collect();
        if std::mem::replace(&mut folded, next) == folded {
            return folded;
        }
    }
}

fn merged_value(survey: &Survey<'_>, column: &Column<'_>, folded: &[bool]) -> Option<Merged> {
    let rows = |is_folded| column.rows.iter().zip(folded).filter(move |(_, it)| **it == is_folded).map(|(row, _)| row);
    // A row that stays and refers to the home must still find the old value there.
    let bystanders = rows(false).filter(|row| row.refers_to_home).flat_map(|row| &row.users);
    let set = |members: &mut dyn Iterator<Item = &usize>| {
        let mut set = Set::with_capacity(survey.members.len());
        set.extend(members.copied());
        set
    };
    let mut values =
        vec![(column.shared.as_ref().map(|(_, value)| value), set(&mut column.heirs.iter().chain(bystanders)))];
    let used = rows(true).filter(|row| !row.users.is_empty());
    values.extend(used.map(|row| (row.value.as_ref(), set(&mut row.users.iter()))));
    if values.len() == 1 {
        return None;
    }
    let among = values.iter().fold(Set::with_capacity(survey.members.len()), |among, (_, users)| &among | users);

    let file = survey.file;
    let mut entries = column.shared.iter().map(|(entry, _)| *entry).chain(rows(true).map(|row| row.entry));
    let is_installed_otherwise =
        |member: usize| file.layout.effective(survey.members[member].name, "install_command").is_some();
    let is_ordered = entries.any(|entry| file.keeps_order(entry))
        || column.key.name == "deps" && among.ones().any(is_installed_otherwise);
    let speller = Speller { file, factors: &survey.factors, among: &among };
    speller.merged(column.key, &values, if is_ordered { Order::AsWritten } else { Order::AsToxReads })
}

/// `set_env` turns from a table into a list of tables, so each list that refers to it has to spread it from now on.
fn spread_references(
    survey: &Survey<'_>,
    set_env: &Node<'_>,
    node: &Node<'_>,
    removed: &[Removed],
    changes: &mut Changes,
) {
    let places = survey.references.get(&set_env.id()).map_or(&[][..], Vec::as_slice);
    let is_cut = |span: &Span| removed.iter().any(|lines| lines.span.contains(&span.start));
    for item in node.items().iter().filter(|item| item.form() == Some(Form::Inline) && item.get("extend").is_none()) {
        if let Some(Entry { node: last, .. }) = item.entries().last()
            && places.contains(&item.span.start)
            && !is_cut(&item.span)
        {
            changes.insert(last.span.end, ", extend = true");
        }
    }
    node.children().for_each(|child| spread_references(survey, set_env, child, removed, changes));
}
