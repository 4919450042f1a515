//! The order in which tox lists environments, which is the order in which a label runs them.
//!
//! INI lists `env_list`, then the sections, then what conditions name. TOML lists `env_list`, then `[env.*]`, and only
//! then what `env_base` generates. A generated name moves up if it is given a table of its own, which may be empty.

use foldhash::{HashMap, HashSet};

use crate::Error;
use crate::resolve::labels;
use crate::resolve::placement::env_path;
use crate::resolve::view::Resolved;
use crate::tree::document::{Document, Table};

type Ranks<'a> = HashMap<&'a str, usize>;

pub(super) fn keep_order(document: &mut Document, file: &Resolved<'_>) -> Result<(), Error> {
    let unlisted: Vec<&str> = file.envs.known().skip(file.envs.default_count).map(String::as_str).collect();
    let ranks: Ranks<'_> = unlisted.iter().copied().zip(0..).collect();
    let groups = labels::ordered_groups(file)?;
    let generated = generated_without_table(document, &ranks);
    let last = groups.iter().filter_map(|group| last_out_of_place(group, &generated, &ranks)).max();
    let mut explanation =
        Some("tox lists a name from `env_base` last unless it has a table; these keep the run order.");
    // A table moves its name before all generated ones, so every member up to the last misplaced one needs a table.
    for name in last.map_or(&[][..], |last| &unlisted[..=last]) {
        if generated.contains_key(name) && groups.iter().any(|group| group.contains(*name)) {
            document.table(&env_path(name)).explanation = explanation.take();
        }
    }
    sort_tables(document, file);
    Ok(())
}

/// The ranked names that only `env_base` declares, each with its place among those.
fn generated_without_table<'r>(document: &Document, ranks: &Ranks<'r>) -> Ranks<'r> {
    let names =
        document.tables.iter().flat_map(Table::generated_names).filter(|name| document.find(&env_path(name)).is_none());
    names.filter_map(|name| Some(*ranks.get_key_value(name.as_str())?.0)).zip(0..).collect()
}

/// The rank of the last generated member that TOML lists after a member which used to follow it.
fn last_out_of_place(group: &HashSet<String>, generated: &Ranks<'_>, ranks: &Ranks<'_>) -> Option<usize> {
    let mut members: Vec<(usize, Option<usize>)> = group
        .iter()
        .filter_map(|name| Some((*ranks.get(name.as_str())?, generated.get(name.as_str()).copied())))
        .collect();
    members.sort_unstable();
    // A name with a table has no place here, which sorts before every place.
    members.windows(2).rev().find(|pair| pair[0].1 > pair[1].1).map(|pair| pair[0].0)
}

/// Puts the `[env.*]` tables in the order of the INI, among the places that they hold.
fn sort_tables(document: &mut Document, file: &Resolved<'_>) {
    let ranks: Ranks<'_> = file.envs.known().map(String::as_str).zip(0..).collect();
    document.rearrange(|tables| {
        let mut environments: Vec<Table> = tables.extract_if(.., |table| table.env_name().is_some()).collect();
        let mut previous = 0;
        // A lone factor has no rank, and stays behind the table before it.
        environments.sort_by_cached_key(|table| {
            previous = table
                .env_name()
                .and_then(|name| ranks.get(name))
                .copied()
                .unwrap_or(previous.max(file.envs.listed.len()));
            previous
        });
        tables.append(&mut environments);
    });
}
