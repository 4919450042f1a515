//! A table that a family of environments names as its `base`, one by one, becomes an `env_base` that makes them.

use foldhash::{HashMap, HashSet};
use toxfmt_model::Role;
use toxfmt_syntax::quoted_items;
use toxfmt_tox::since;
use toxfmt_tox::tables::{ENV, ENV_BASE};

use super::Rewrite;
use crate::editor::Changes;
use crate::file::File;
use crate::matrices;
use crate::own_comments;
use crate::trial::{Candidate, Trial};

pub(super) const REWRITE: Rewrite = Rewrite {
    name: "families",
    summary: "environments that share a table come from `env_base`",
    since: since::ENV_BASE,
    reaches_other_names: false,
    example: (
        r#"[env.docs-html]
base = ["sphinx", "env_run_base"]

[env.docs-man]
base = ["sphinx", "env_run_base"]

[sphinx]
commands = [["make", "{env_name}"]]
"#,
        r#"requires = ["tox>=4.46"]

[env_base.docs]
factors = ["html", "man"]
commands = [["make", "{env_name}"]]
"#,
    ),
    propose,
};

fn propose<'a>(file: &'a File<'a>, trial: &Trial<'_>) -> Option<Candidate> {
    let sections = &file.layout.sections;
    let mut heirs = HashMap::<usize, Vec<usize>>::default();
    for (at, section) in sections.iter().enumerate().filter(|(_, section)| section.node.get("base").is_some()) {
        section.bases.iter().for_each(|&base| heirs.entry(base).or_default().push(at));
    }
    let is_authors = |at: &usize| sections[*at].role == Role::Shared && !file.layout.is_own_table(sections[*at].name);
    let mut tables = (0..sections.len()).filter(is_authors).take_while(|_| trial.has_time());
    tables.find_map(|table| {
        let text = as_template(file, table, heirs.get(&table)?, trial)?;
        trial.accept(&text, trial.size.clearly_less())
    })
}

/// tox lists the names that an `env_base` makes after all others. The trial turns that down where the order shows.
fn as_template(file: &File<'_>, table: usize, heirs: &[usize], trial: &Trial<'_>) -> Option<String> {
    let (layout, editor) = (file.layout, &file.editor);
    let (stem, _) = layout.sections[*heirs.first()?].name.split_once('-')?;
    let suffix = |&heir: &usize| {
        let section = &layout.sections[heir];
        let inherits_as_made = section.bases == [vec![table], layout.default_bases(section.name)].concat();
        section.name.strip_prefix(stem)?.strip_prefix('-').filter(|_| inherits_as_made)
    };
    let suffixes: Vec<_> = heirs.iter().map(suffix).collect::<Option<_>>()?;
    let factors = match &matrices::groups(&suffixes)[..] {
        [only] => format!("[{}]", quoted_items(only)),
        groups => matrices::spelt(groups, trial.target),
    };

    let (mut changes, mut cut, mut gone) = (Changes::default(), Vec::new(), HashSet::default());
    let environments = layout.root.get(ENV)?;
    for section in heirs.iter().map(|&heir| &layout.sections[heir]) {
        let entry = if section.node.entries().len() == 1 {
            environments.entry(section.name)
        } else {
            section.node.entry("base")
        }?;
        cut.extend(editor.extent(entry));
        gone.insert(entry.node.id());
    }
    cut.extend(
        editor.header(environments).filter(|_| environments.entries().iter().all(|it| gone.contains(&it.node.id()))),
    );
    let header = editor.header(layout.sections[table].node)?;
    cut.push(header.clone());
    cut.sort_by_key(|span| (span != &header, span.start));

    let comments = own_comments::authors_lines(editor, &cut);
    changes.insert(header.start, format!("{comments}{}\nfactors = {factors}\n", file.header(&[ENV_BASE, stem])));
    changes.cut(cut);
    Some(changes.applied(file.text()))
}
