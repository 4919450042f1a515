//! Keeps each table under the heading that its section had, such as `## TESTS`.

use foldhash::HashSet;
use toxfmt_tox::tables;

use crate::resolve::view::Resolved;
use crate::tree::document::{Document, Table};

/// The formatter moves no table across a heading, so the tables must come to it in the order of their sections.
pub(super) fn gather_tables(document: &mut Document, file: &Resolved<'_>) {
    let config = file.config;
    let has_heading = |section: usize| config.ini.sections[section].leading.iter().any(|line| line.blank_line_after);
    let mut headed: Vec<usize> =
        document.tables.iter().filter(|table| !table.path.is_empty()).filter_map(|table| table.section).collect();
    headed.retain(|&section| has_heading(section));
    headed.sort_unstable();
    headed.dedup();
    if headed.is_empty() {
        return;
    }
    let defaults: HashSet<&str> = file.envs.listed[..file.envs.default_count].iter().map(String::as_str).collect();
    // For each table, how many headings stand above it; `None` for one that no section declares.
    let headings_above = |table: &Table| {
        let first_name = || table.env_name().map(str::to_owned).or_else(|| table.generated_names().into_iter().next());
        let section = table.section.or_else(|| config.env_section(&first_name()?));
        let is_default_base = matches!(table.path.as_slice(), [name] if tables::is_default_base(name));
        section.map(|section| headed.partition_point(|&first| first <= section)).or(is_default_base.then_some(0))
    };
    let mut groups: Vec<usize> =
        document.tables.iter().map(|table| headings_above(table).unwrap_or(headed.len())).collect();
    // tox lists the environments outside `env_list` in the order of their tables, so none of those may overtake another.
    let lists_names =
        |table: &Table| table.path == [tables::ENV] || table.env_name().is_some_and(|name| !defaults.contains(name));
    let generates_names = |table: &Table| !table.generated_names().is_empty();
    let mut has_earlier = vec![false; groups.len()];
    for is_of_kind in [&lists_names as &dyn Fn(&Table) -> bool, &generates_names] {
        let mut later = None;
        for (index, _) in document.tables.iter().enumerate().rev().filter(|(_, table)| is_of_kind(table)) {
            if let Some(later) = later.replace(index).filter(|&later| groups[later] <= groups[index]) {
                (groups[index], has_earlier[later]) = (groups[later], true);
            }
        }
    }
    // The table that carries a heading leads its group, unless that too would be overtaking.
    let mut ranks = Vec::with_capacity(groups.len());
    for ((table, group), has_earlier) in document.tables.iter().zip(groups).zip(has_earlier) {
        let carries_heading = table.section.is_some_and(|section| headed.binary_search(&section).is_ok());
        ranks.push((!table.path.is_empty(), group, !carries_heading || has_earlier));
    }
    document.rearrange(|tables| {
        let mut ranked: Vec<_> = ranks.into_iter().zip(tables.drain(..)).collect();
        ranked.sort_by_cached_key(|(rank, _)| *rank);
        tables.extend(ranked.into_iter().map(|(_, table)| table));
    });
}
