//! Which releases of tox a file needs and allows, and saying so in it.

use toxfmt_syntax::{Form, Node, quoted};
use toxfmt_tox::release::Release;
use toxfmt_tox::requirement::{self, Requirement};

use crate::editor::Changes;
use crate::file::File;

pub(crate) fn floor(file: &File<'_>) -> Release {
    toxfmt_tox::floor::greatest_demand(file.layout.root).map_or(toxfmt_tox::since::TOML, |demand| demand.release)
}

/// The items of `requires` that are about tox itself.
pub(crate) fn pins<'a>(file: &File<'a>) -> impl Iterator<Item = (&'a Node<'a>, Requirement<'a>)> + use<'a> {
    let items = file.layout.root.get("requires").map_or(&[][..], Node::items).iter();
    items.filter_map(|item| Some((item, requirement::parse(item.as_str()?).ok().filter(|pin| pin.is_for("tox"))?)))
}

/// The author's upper bound. A later spelling would leave no tox that may read the file.
pub(crate) fn newest_allowed(file: &File<'_>) -> Option<Release> {
    pins(file).filter_map(|(_, pin)| pin.specifiers.newest_allowed()).min()
}

/// Raises `min_version` if the file has one, and else the entry of `requires`, as a migration does.
pub(crate) fn raise(file: &File<'_>, floor: Release, changes: &mut Changes) {
    let root = &file.layout.sections[0];
    let min_version = root.own("min_version").and_then(|it| Some((&it.node, requirement::release(it.node.as_str()?)?)));
    let stated = pins(file).filter_map(|(_, pin)| pin.specifiers.lowest()).chain(min_version.map(|(_, it)| it)).max();
    let entry = quoted(&format!("tox>={floor}"));
    if stated >= Some(floor) {
    } else if let Some((node, _)) = min_version {
        changes.replace(node.span.clone(), quoted(&floor.to_string()));
    } else if pins(file).next().is_some() {
        pins(file).for_each(|(node, pin)| changes.replace(node.span.clone(), quoted(&pin.bounded(Some(floor), None))));
    } else if let Some(list) = root.node.get("requires") {
        // A list that comes from elsewhere is spread into a new one.
        match list.entries().last() {
            Some(last) => {
                changes.insert(list.span.start, format!("[{entry}, "));
                changes.insert(last.node.span.end, ", extend = true");
                changes.insert(list.span.end, "]");
            }
            None if list.items().is_empty() => changes.insert(list.span.start + 1, entry),
            None => changes.insert(list.items()[0].span.start, format!("{entry}, ")),
        }
    } else if let Some(header) = file.editor.header(root.node).filter(|_| !file.layout.prefix.is_empty()) {
        changes.insert(header.end, format!("requires = [{entry}]\n"));
    } else if file.layout.prefix.is_empty() {
        // Below the file's opening comment, but above that of its first key or table.
        let first = root.node.entries().iter().flat_map(|entry| file.editor.extent(entry)).map(|span| span.start).min();
        let is_table =
            root.node.entries().iter().all(|it| matches!(it.node.form(), Some(Form::Header | Form::Implied)));
        let start = match root.node.entries().first().filter(|_| !is_table && first == Some(0)) {
            Some(key) => file.editor.lines(&(key.node.span.end - 1..key.node.span.end)).end,
            None => first.unwrap_or(0),
        };
        changes.insert(start, format!("requires = [{entry}]\n{}", if is_table { "\n" } else { "" }));
    } else {
        changes.insert(file.text().len(), format!("\n{}\nrequires = [{entry}]\n", file.header(&[])));
    }
}
