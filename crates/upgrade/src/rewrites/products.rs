//! A run of names that is a matrix becomes a `product`, and one that counts becomes a range.

use toxfmt_syntax::Node;
use toxfmt_tox::keys::ValueType;
use toxfmt_tox::release::Release;
use toxfmt_tox::since;

use super::Rewrite;
use crate::editor::Changes;
use crate::file::File;
use crate::matrices;
use crate::trial::{Candidate, Size, Trial};

pub(super) const REWRITE: Rewrite = Rewrite {
    name: "products",
    summary: "long lists of names are products and ranges",
    since: since::PRODUCT,
    reaches_other_names: false,
    example: (
        r#"env_list = ["py314-pg", "py314-sqlite", "py313-pg", "py313-sqlite", "py312-pg", "py312-sqlite", "type"]
"#,
        r#"requires = ["tox>=4.43"]
env_list = [{ product = [["py314", "py313", "py312"], ["pg", "sqlite"]] }, "type"]
"#,
    ),
    propose,
};

/// Fewer names are as quick to read one by one, and to extend.
const FEWEST_NAMES: usize = 6;

fn propose<'a>(file: &'a File<'a>, trial: &Trial<'_>) -> Option<Candidate> {
    let mut lists = Vec::new();
    for setting in &file.layout.settings {
        match setting.key.map(|key| key.value_type) {
            Some(ValueType::EnvList) => lists.push(&setting.entry.node),
            Some(ValueType::Labels) if trial.target >= since::PRODUCT_IN_LABELS => {
                lists.extend(setting.entry.node.children());
            }
            _ => {}
        }
    }
    let shortened = |lists: &[&Node]| {
        let mut changes = Changes::default();
        lists.iter().for_each(|list| shorten(file, list, trial.target, &mut changes));
        (!changes.is_empty()).then(|| trial.accept(&changes.applied(file.text()), Size::ANY))?
    };
    // A list that a substitution reads as text cannot change, which should not hold up the others.
    shortened(&lists).or_else(|| lists.chunks(1).take_while(|_| trial.has_time()).find_map(shortened))
}

fn shorten(file: &File<'_>, list: &Node<'_>, target: Release, changes: &mut Changes) {
    let is_name = |item: &Node| item.as_str().is_some_and(|name| !name.contains(['{', '*', '?', '[', '\\']));
    // A comment is about its neighbours, so no matrix reaches across one.
    let go_together = |a: &Node, b: &Node| {
        is_name(a) && is_name(b) && file.editor.comments_in(&(a.span.end..b.span.start)).is_empty()
    };
    for run in list.items().chunk_by(go_together).filter(|run| run.len() > 1) {
        let names: Vec<_> = run.iter().filter_map(Node::as_str).collect();
        let mut at = 0;
        while at < names.len() {
            let found = matrix_at_start(&names[at..], target);
            let count = found.as_ref().map_or(1, |(count, _)| *count);
            if let Some((_, table)) = found {
                changes.replace(run[at].span.start..run[at + count - 1].span.end, table);
            }
            at += count;
        }
    }
}

/// How many names the matrix stands for, and its table.
fn matrix_at_start(names: &[&str], target: Release) -> Option<(usize, String)> {
    let product = matrices::product_at_start(names)
        .map(|groups| (matrices::count(&groups), format!("{{ product = {} }}", matrices::spelt(&groups, target))));
    let range = matrices::range_at_start(names).filter(|_| target >= since::BARE_RANGE);
    let range = range.and_then(|range| Some((range.count(), range.spelt(target)?)));
    let is_shorter = |(count, table): &(usize, String)| {
        *count >= FEWEST_NAMES && table.len() < names[..*count].iter().map(|name| name.len() + r#""", "#.len()).sum()
    };
    product.into_iter().chain(range).find(is_shorter)
}
