//! The files that an image copies, and those that Compose mounts.

use parse_dockerfile::{Flag, Instruction, Source, UnescapedString};

use super::scalars::{self, Reading};
use crate::facts::Obstacle;
use crate::lists::item::{COMMAS, Item, Layout};
use crate::lists::list::{Base, Entry, List, Purpose};
use crate::lists::pattern::Dialect;
use crate::{Span, path, text, yaml};

/// The copies that follow each other and fill the same folder are one list.
pub(super) fn read(_: &str, text: &str) -> Result<Vec<List>, Obstacle> {
    let dockerfile = parse_dockerfile::parse(text).map_err(|_| Obstacle::Syntax)?;
    let (mut runs, mut folder) = (Vec::<Vec<Entry>>::new(), None);
    let mut working_folders = Vec::new();
    for instruction in &dockerfile.instructions {
        let copy = match instruction {
            Instruction::Copy(it) => {
                Copying { start: it.copy.span.start, options: &it.options, sources: &it.src, to: &it.dest }
            }
            Instruction::Add(it) => {
                Copying { start: it.add.span.start, options: &it.options, sources: &it.src, to: &it.dest }
            }
            other => {
                if let Instruction::Workdir(it) = other {
                    working_folders.push(it.arguments.value.trim_end_matches('/'));
                }
                folder = None;
                continue;
            }
        };
        let (to, entries) = copy.entries(text, &working_folders).unzip();
        match runs.last_mut().filter(|_| to == folder) {
            Some(run) => run.extend(entries.into_iter().flatten()),
            None => runs.extend(entries),
        }
        folder = to;
    }
    let serves_tox = text::has_word(text, &["tox"]);
    Ok(runs
        .into_iter()
        .map(|entries| List { serves_tox, ..List::new(Purpose::Takes, Dialect::Rooted, Base::Context, entries) })
        .collect())
}

struct Copying<'a> {
    start: usize,
    options: &'a [Flag<'a>],
    sources: &'a [Source<'a>],
    to: &'a UnescapedString<'a>,
}

impl Copying<'_> {
    /// The folder that is filled, and what goes there; `None` unless the files come from the context and keep their names.
    fn entries(&self, text: &str, working_folders: &[&str]) -> Option<(String, Vec<Entry>)> {
        let from_context = self.options.iter().all(|option| !matches!(&*option.name.value, "from" | "exclude"));
        let paths = self.sources.iter().map(|source| if let Source::Path(path) = source { Some(path) } else { None });
        let sources: Vec<&UnescapedString> = paths.collect::<Option<_>>().filter(|_| from_context)?;
        let to = &*self.to.value;
        let is_json = text[..sources.first()?.span.start].trim_end_matches(['"', ' ']).ends_with('[');
        let spans: Vec<_> = sources.iter().map(|source| with_quotes(text, &source.span)).collect();

        let keeps_name = matches!(sources[..], [only] if path::name(&only.value) == path::name(to) && !matches!(path::name(to), "" | "."));
        let takes_several = to.ends_with('/') || sources.len() > 1;
        let is_folder =
            takes_several || path::name(to) == "." || working_folders.contains(&to) || path::is_glob(&sources[0].value);
        let end = text::line(text, self.to.span.end).end;
        let entry = |(index, source): (usize, &&UnescapedString)| {
            let whole = Item::lines(text, self.start..end);
            let mut item = Item::among(text, &spans, index, if is_json { COMMAS } else { Layout::Words });
            if keeps_name {
                item = Item { echo: Some(name_in(text, &self.to.span, path::name(to))?), ..whole };
            } else if !takes_several {
                // The classic builder wants a slash after the destination of several files.
                item = whole;
            } else if sources.len() == 1 {
                item.removal = whole.removal;
            }
            let span = name_in(text, &source.span, &source.value).filter(|_| !source.value.contains('$'))?;
            Some(Entry::new(Dialect::Rooted, &source.value, span, item))
        };
        let folder = if keeps_name { path::folder(to) } else { is_folder.then_some(to)? };
        let folder = folder.trim_end_matches('/').trim_start_matches('.').to_owned();
        Some((folder, sources.iter().enumerate().filter_map(entry).collect()))
    }
}

/// The last place of `name` within `span`.
fn name_in(text: &str, span: &Span, name: &str) -> Option<Span> {
    text[span.clone()].rfind(name).map(|at| span.start + at..span.start + at + name.len())
}

fn with_quotes(text: &str, span: &Span) -> Span {
    let is_inside = text[..span.start].ends_with('"') && text[span.end..].starts_with('"');
    if is_inside { span.start - 1..span.end + 1 } else { span.clone() }
}

/// The volumes of a service that put a file into the container under its own name, a list for each folder there.
pub(super) fn read_compose(file: &str, text: &str) -> Result<Vec<List>, Obstacle> {
    let base = Base::Folder(path::folder(file).to_owned());
    let (reading, mut lists) = (Reading { text, base, dialect: Dialect::Rooted, can_negate: false }, Vec::new());
    scalars::walk(&*yaml::parse(text)?, &mut Vec::new(), &mut |keys, node| {
        let ["services", _, "volumes"] = keys else { return };
        let mount = |entry: Entry| {
            let mut parts = text[entry.span.clone()].split(':');
            let (from, to) = (parts.next()?, parts.next()?);
            let echo = (path::name(from) == path::name(to)).then(|| text::span_of(text, path::name(to)))?;
            let item = Item { echo: Some(echo), ..entry.item };
            from.starts_with("./")
                .then(|| (path::folder(to), Entry::new(Dialect::Rooted, from, text::span_of(text, from), item)))
        };
        let mut by_folder = std::collections::BTreeMap::<_, Vec<_>>::new();
        for (folder, entry) in reading.sequence(node, Purpose::Takes).entries.into_iter().filter_map(mount) {
            by_folder.entry(folder).or_default().push(entry);
        }
        lists.extend(by_folder.into_values().map(|entries| reading.list(Purpose::Takes, entries)));
    });
    let serves_tox = text::has_word(text, &["tox"]);
    Ok(lists.into_iter().map(|list| List { serves_tox, ..list }).collect())
}
