//! A value that is looked up by the environment's name goes to that environment's own table, now that tox reads the
//! table of a name with a dot. From there it can become a condition.

use toxfmt_model::Role;
use toxfmt_model::resolve::{Order, Part, Reach, Resolved, lookups, parts};
use toxfmt_syntax::{Entry, Form, Node, spelt_key};
use toxfmt_tox::keys::{Key, ValueType};
use toxfmt_tox::since;
use toxfmt_tox::tables::ENV;

use super::Rewrite;
use crate::editor::Changes;
use crate::file::File;
use crate::own_comments;
use crate::trial::{Candidate, Size, Trial};

pub(super) const REWRITE: Rewrite = Rewrite {
    name: "lookups",
    summary: "names with a dot have their own tables",
    since: since::DOTTED_ENVIRONMENT,
    reaches_other_names: false,
    example: (
        r#"env_list = ["3.13"]

[env_run_base]
description = "{[by_name.{env_name}]description:run the tests}"

[by_name.3.13]
description = "run the tests, with coverage"
"#,
        r#"requires = ["tox>=4.37"]
env_list = ["3.13"]

[env_run_base]
description = "run the tests"

[env."3.13"]
description = "run the tests, with coverage"
"#,
    ),
    propose,
};

fn propose<'a>(file: &'a File<'a>, trial: &Trial<'_>) -> Option<Candidate> {
    let layout = file.layout;
    let known = layout.settings.iter().filter_map(|setting| Some((setting.key?, setting.entry)));
    let rows: Vec<_> = known.filter(|(_, entry)| !strings_with_lookups(&entry.node).is_empty()).collect();
    let first = strings_with_lookups(&rows.first()?.1.node)[0].as_str()?;
    let lookup = lookups(first).into_iter().next()?;
    let table = layout.root.entry(layout.below_root(lookup.table)?)?;

    let mut changes = Changes::default();
    for (key, entry) in &rows {
        write_default(file, key, entry, &mut changes)?;
    }
    for name in file.names.iter().filter(|name| lookup.table_of(name, layout).is_some()) {
        let lines = own_rows(file, &rows, name, lookup.table_of(name, layout)?)?;
        match layout.find(Role::Env, name).and_then(|at| file.editor.header(layout.sections[at].node)) {
            Some(header) => changes.insert(header.end, lines),
            None => changes.insert(file.text().len(), format!("\n{}\n{lines}", file.header(&[ENV, name]))),
        }
    }
    changes.cut(file.editor.extent(table));
    trial.accept(&changes.applied(file.text()), Size::ANY)
}

/// What `rows` give this name alone, with the comments of its `looked_up` table.
fn own_rows<'a>(file: &File<'a>, rows: &[(&Key, &'a Entry<'a>)], name: &str, looked_up: &Node<'a>) -> Option<String> {
    let comments = |spans: Vec<_>| own_comments::authors_lines(&file.editor, &spans);
    let mut lines = comments(Vec::from_iter(file.editor.header(looked_up)));
    // A longer name, such as `py3.12` beside `py3`, has its table inside this one.
    let mut entries: Vec<_> =
        looked_up.entries().iter().filter(|entry| entry.node.form() != Some(Form::Header)).collect();
    for (key, entry) in rows {
        let (own, usual) = (resolved(file, &entry.node, name)?, resolved(file, &entry.node, "")?);
        let is_used = file.layout.effective(name, key.name).is_some_and(|used| used.node.id() == entry.node.id());
        if is_used && own.digest != usual.digest {
            let texts = strings_with_lookups(&entry.node).into_iter().filter_map(Node::as_str);
            let asked: Vec<_> = texts.flat_map(lookups).map(|lookup| lookup.key).collect();
            let read = entries.extract_if(.., |entry| asked.contains(&&*entry.key));
            lines += &comments(read.flat_map(|entry| file.editor.extent(entry)).collect());
            lines += &row(file, key, &own);
        }
    }
    Some(lines)
}

fn strings_with_lookups<'a>(node: &'a Node<'a>) -> Vec<&'a Node<'a>> {
    let own = node.as_str().is_some_and(|text| !lookups(text).is_empty()).then_some(node);
    own.into_iter().chain(node.children().flat_map(strings_with_lookups)).collect()
}

fn resolved<'a>(file: &File<'a>, node: &'a Node<'a>, name: &str) -> Option<Resolved<'a>> {
    file.resolver.resolve(node, name, &mut Reach::default()).ok()
}

/// Leaves the shared row with what a name gets that has no entry. Only its strings change, so its comments stay.
fn write_default<'a>(file: &File<'a>, key: &Key, entry: &'a Entry<'a>, changes: &mut Changes) -> Option<()> {
    if key.value_type == ValueType::SetEnv && entry.node.as_str().is_some() {
        let lines = file.editor.lines(&(entry.key_span.start..entry.node.span.end));
        changes.replace(lines, row(file, key, &resolved(file, &entry.node, "")?));
        return Some(());
    }
    for string in strings_with_lookups(&entry.node) {
        let default = resolved(file, string, "")?;
        let after = &file.text()[string.span.end..];
        match default.as_text() {
            Some("") if key.value_type == ValueType::Deps => {
                changes.cut(Some(string.span.start..string.span.end + usize::from(after.starts_with(','))));
            }
            _ => changes.replace(string.span.clone(), file.spelt(&default)),
        }
    }
    Some(())
}

/// The lines that a lookup gave are spelt as items, or as variables.
fn row<'a>(file: &File<'a>, key: &Key, value: &Resolved<'a>) -> String {
    let variable = |part: &Part<'a>| {
        Some(format!("{}.{} = {}\n", key.name, spelt_key(part.variable.as_deref()?), file.spelt(&part.value)))
    };
    let item = |part: &Part<'a>| file.spelt(&part.value);
    let whole = |value: String| format!("{} = {value}\n", key.name);
    match parts(key, value, Order::AsWritten) {
        Some(parts) if key.value_type != ValueType::SetEnv => {
            whole(format!("[{}]", parts.iter().map(item).collect::<Vec<_>>().join(", ")))
        }
        Some(parts) => parts.iter().map(variable).collect::<Option<_>>().unwrap_or_else(|| whole(file.spelt(value))),
        None => whole(file.spelt(value)),
    }
}
