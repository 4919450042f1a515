//! Moves the configuration from tox.toml to `[tool.tox]` of pyproject.toml, or back.
//!
//! References count from the top of the file, so each gains or loses `tool.tox`.

use foldhash::HashMap;
use toxfmt_format::Settings;
use toxfmt_model::resolve::{Difference, Meaning};
use toxfmt_model::{FileKind, Reference, Role};
use toxfmt_syntax::{Error, ErrorKind, Form, Node, Span, quoted, quoted_items, spelt_key};
use toxfmt_tox::braces::{self, Subject};
use toxfmt_tox::tables::{self, ENV_BASE};

use crate::editor::Changes;
use crate::file::{File, with_file};
use crate::own_comments;
use crate::run::formatted;
use crate::trial::laid_out;

/// The tables of a tox.toml that hold the settings of a formatter. In pyproject.toml they stand beside tox's.
const FORMATTERS: [&str; 2] = ["toxfmt", "tox-toml-fmt"];

pub struct Relocated {
    /// `None` if the configuration has left it.
    pub tox_toml: Option<String>,
    pub pyproject: String,
}

/// Why a configuration stays where it is.
#[derive(Debug)]
pub enum Unmovable {
    /// The source does not parse, or toxfmt's check of the result failed.
    Source(Error),
    /// The pyproject.toml that was to take it does not parse.
    Pyproject(Error),
    /// pyproject.toml has this table already.
    Taken(String),
    /// A reference at this place of the source leads to the rest of pyproject.toml, or to a table that only the call names.
    Reference(Span),
    /// `tool.tox` is written as keys of another table, so it has no lines of its own to move.
    Inline,
}

/// The folder of the configuration.
pub struct Surroundings<'a> {
    /// The text of the pyproject.toml that is to take it; empty if there is none yet.
    pub pyproject: &'a str,
    /// Whether the folder has a file that makes tox build a package by default.
    pub could_build: bool,
}

pub fn relocate(
    text: &str,
    from: FileKind,
    surroundings: &Surroundings<'_>,
    settings: &Settings,
) -> Result<Relocated, Unmovable> {
    let pyproject = surroundings.pyproject;
    // A first pass on the text as it came gives an error its true place.
    with_file(text, from, &[], |file| references(file, file.layout.root, &mut Changes::default()))
        .map_err(Unmovable::Source)??;
    let mut tidy = laid_out(text, from, settings).map_err(Unmovable::Source)?;
    if !surroundings.could_build {
        tidy = with_file(&tidy, from, &[], without_packaging).map_err(Unmovable::Source)?;
    }
    let result = with_file(&tidy, from, &[], |file| match from {
        FileKind::ToxToml => to_pyproject(file, pyproject).map(|pyproject| Relocated { tox_toml: None, pyproject }),
        FileKind::Pyproject => to_tox_toml(file),
    });
    let Relocated { tox_toml, pyproject: new_pyproject } = result.map_err(Unmovable::Source)??;
    let (moved, to) = tox_toml.as_ref().map_or((&new_pyproject, FileKind::Pyproject), |text| (text, FileKind::ToxToml));
    let others = if tox_toml.is_some() { ["", &*new_pyproject] } else { [pyproject, ""] };
    check([(&tidy, from), (moved, to)], others).map_err(Unmovable::Source)?;

    let moved = formatted(moved, to, settings).map_err(Unmovable::Source)?;
    Ok(match tox_toml {
        Some(_) => Relocated { tox_toml: Some(moved), pyproject: new_pyproject },
        None => Relocated { tox_toml: None, pyproject: moved },
    })
}

/// A new pyproject.toml turns tox's default for `package` from `skip` to `sdist`, so the old default is written down.
fn without_packaging(file: &File<'_>) -> String {
    const ROW: &str = "# With a pyproject.toml, tox would otherwise start to build a package.\npackage = \"skip\"\n";
    let (layout, mut changes) = (file.layout, Changes::default());
    let shared = layout.find(Role::Shared, tables::RUN_BASE);
    // An environment that names its bases may leave the shared one out.
    let stands_apart = |name: &str| {
        let names_bases = layout.find(Role::Env, name).is_some_and(|at| layout.sections[at].node.get("base").is_some());
        let named =
            || layout.effective(name, "base").map_or(&[][..], |base| base.node.items()).iter().filter_map(Node::as_str);
        names_bases && named().all(|base| layout.unprefixed(base) != tables::RUN_BASE)
    };
    let apart = file.names.iter().map(String::as_str).filter(|name| stands_apart(name) && !layout.is_packaging(name));
    let is_off = layout.sections[0].own("no_package").is_some_and(|entry| entry.node.is_true());
    for name in apart.chain([""]).filter(|name| !is_off && layout.effective(name, "package").is_none()) {
        let table =
            if name.is_empty() { shared } else { layout.find(Role::Env, name) }.map(|at| layout.sections[at].node);
        match table.map(|table| (table, file.editor.header(table))) {
            Some((_, Some(header))) => changes.insert(header.end, ROW),
            // It is one of the short rows of `[env]`.
            Some((table, None)) if !name.is_empty() => {
                changes
                    .insert(file.editor.lines(&table.span).start, format!("{}.package = \"skip\"\n", spelt_key(name)));
            }
            _ => changes.insert(file.text().len(), format!("\n{}\n{ROW}", file.header(&[tables::RUN_BASE]))),
        }
    }
    changes.applied(file.text())
}

fn to_pyproject(file: &File<'_>, pyproject: &str) -> Result<String, Unmovable> {
    let document = toxfmt_syntax::parse(pyproject).map_err(Unmovable::Pyproject)?;
    let mut tables = FORMATTERS.into_iter().filter(|name| file.layout.root.get(name).is_some()).chain(["tox"]);
    if let Some(name) = tables.find(|name| document.root.get("tool").is_some_and(|tool| tool.get(name).is_some())) {
        return Err(Unmovable::Taken(format!("tool.{name}")));
    }
    let mut changes = Changes::default();
    references(file, file.layout.root, &mut changes)?;
    for entry in file.layout.root.entries() {
        let prefix = if FORMATTERS.contains(&&*entry.key) { "tool." } else { "tool.tox." };
        headers(&entry.node).into_iter().for_each(|header| changes.insert(keys_start(file, header), prefix));
    }
    let has_own_keys = file.layout.root.entries().iter().any(|entry| headers(&entry.node).is_empty());
    let header = if has_own_keys { "[tool.tox]\n" } else { "" };
    let moved = format!("{header}{}", changes.applied(file.text()).replace("\r\n", "\n"));
    let gap = ["\n\n", "\n"][usize::from(pyproject.ends_with('\n'))];
    let added = if pyproject.is_empty() { moved } else { format!("{gap}{moved}") };
    Ok(pyproject.to_owned() + &if pyproject.contains("\r\n") { added.replace('\n', "\r\n") } else { added })
}

fn to_tox_toml(file: &File<'_>) -> Result<Relocated, Unmovable> {
    let (root, text) = (file.layout.root, file.text());
    let tox = file.layout.file.get("tool").and_then(|tool| tool.entry("tox"));
    let tox = tox.filter(|_| matches!(root.form(), Some(Form::Header | Form::Implied))).ok_or(Unmovable::Inline)?;
    // The formatter has gathered tox's tables, so they are one stretch of the file. Comments that touch it go along.
    let extent = file.editor.extent(tox);
    let (start, mut end) =
        extent.iter().fold((text.len(), 0), |(start, end), it| (start.min(it.start), end.max(it.end)));
    let below: usize =
        text[end..].split_inclusive('\n').take_while(|line| line.trim_start().starts_with('#')).map(str::len).sum();
    if !text[end + below..].starts_with('[') {
        end += below;
    }

    let mut changes = Changes::default();
    references(file, root, &mut changes)?;
    changes.cut([0..start, end..text.len()]);
    for header in headers(root) {
        let keys = keys_start(file, header);
        // `tool` and `tox` hold no dot and no bracket, however they are quoted.
        match text[keys..].match_indices(['.', ']']).nth(1) {
            Some((at, ".")) => changes.cut(Some(keys..keys + at + 1)),
            Some((at, _)) => {
                let line = file.editor.lines(&(keys..keys + 1));
                changes.cut(Some(if file.editor.comments_in(&line).is_empty() {
                    line
                } else {
                    line.start..keys + at + 1
                }));
            }
            None => return Err(Unmovable::Inline),
        }
    }
    let (before, after) = (&text[..start], text[end..].trim_start_matches(['\r', '\n']));
    let line_end = if before.ends_with("\r\n") { "\r\n" } else { "\n" };
    let is_last = after.is_empty() && !before.is_empty();
    let pyproject =
        if is_last { [before.trim_end_matches(['\r', '\n']), line_end].concat() } else { [before, after].concat() };
    Ok(Relocated { tox_toml: Some(changes.applied(text)), pyproject })
}

/// The tables at or below `node` that have a header.
fn headers<'n, 'a>(node: &'n Node<'a>) -> Vec<&'n Node<'a>> {
    let own = (node.form() == Some(Form::Header)).then_some(node);
    own.into_iter().chain(node.children().flat_map(headers)).collect()
}

/// Where the keys of a header begin, after its one or two brackets.
fn keys_start(file: &File<'_>, header: &Node<'_>) -> usize {
    let text = &file.text()[header.span.start..];
    header.span.start + text.len() - text.trim_start_matches('[').len()
}

/// Rewrites each reference at or below `node` for the other file.
fn references<'a>(file: &File<'a>, node: &'a Node<'a>, changes: &mut Changes) -> Result<(), Unmovable> {
    let is_leaving_pyproject = !file.layout.prefix.is_empty();
    let moved = |path: &str| match is_leaving_pyproject {
        true => path.strip_prefix("tool.tox.").map(str::to_owned),
        false => Some(format!("tool.tox.{path}")),
    };
    let stuck = || Unmovable::Reference(node.span.clone());
    if let Some(text) = node.as_str() {
        let mut renamed = Changes::default();
        for group in braces::groups(text).into_iter().filter(|it| matches!(it.subject, Subject::Reference { .. })) {
            let table = group.span.start + "{[".len();
            let old = &text[table..table + text[table..].find(']').unwrap_or(0)];
            // Text that only looks like a reference to the rest of pyproject.toml stays text, here and there.
            let is_text = || Reference::of_group(&group, file.layout).is_some_and(|it| it.entry(file.layout).is_none());
            match moved(old).filter(|_| !old.is_empty() && !old.starts_with('{')) {
                Some(new) => renamed.insert(table, new.strip_suffix(old).unwrap_or_default()),
                None if old != "tool.tox" && is_text() => continue,
                None => return Err(stuck()),
            }
            renamed.cut(is_leaving_pyproject.then_some(table..table + "tool.tox.".len()));
        }
        if !renamed.is_empty() {
            changes.replace(node.span.clone(), quoted(&renamed.applied(text)));
        }
    }
    if let (Some(Reference::Path(path)), Some(of)) = (Reference::of_table(node), node.get("of")) {
        let path = moved(&path.join(".")).ok_or_else(stuck)?;
        changes.replace(of.span.clone(), format!("[{}]", quoted_items(path.split('.'))));
        return Ok(());
    }
    // In `base`, only the name of an `env_base` table must have the prefix. Any other may.
    for name in node.get("base").map_or(&[][..], Node::items) {
        let new =
            name.as_str().filter(|it| is_leaving_pyproject || tables::name_in(ENV_BASE, it).is_some()).and_then(moved);
        new.into_iter().for_each(|new| changes.replace(name.span.clone(), quoted(&new)));
    }
    node.children().try_for_each(|child| references(file, child, changes))
}

/// The two configurations must mean the same, and all four texts together must keep the comments.
fn check(sides: [(&str, FileKind); 2], others: [&str; 2]) -> Result<(), Error> {
    let read = |(text, kind): (&str, FileKind), other: &str| {
        let mut comments = HashMap::<String, usize>::default();
        let meaning = with_file(text, kind, &[], |file| {
            comments = own_comments::authors(&file.editor);
            Meaning::of(&file.resolver, &[])
        })??;
        let other = toxfmt_syntax::parse(other)?;
        for (comment, count) in own_comments::authors(&crate::editor::Editor::new(&other)) {
            *comments.entry(comment).or_default() += count;
        }
        Ok::<_, Error>((meaning, comments))
    };
    let bug = |what: &str| {
        let message = format!("toxfmt's check of its own move failed: {what}");
        Error::new(ErrorKind::Bug, message, "please report this, with the file", None)
    };
    let (old, new) = (read(sides[0], others[0])?, read(sides[1], others[1]).map_err(|error| bug(&error.message))?);
    match old.0.first_difference(&new.0) {
        Some(Difference::Names) => Err(bug("the environments differ")),
        Some(Difference::Setting { key, .. }) => Err(bug(&format!("`{key}` differs"))),
        None if old.1 != new.1 => Err(bug("a comment is lost")),
        None => Ok(()),
    }
}
