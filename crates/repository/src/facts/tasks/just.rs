//! The recipes of just.

use std::collections::{BTreeMap, HashSet};

use toxfmt_shell::Dialect;

use crate::facts::reader::Reader;
use crate::facts::shell::{Shell, dialect_of};
use crate::facts::source::Source;
use crate::facts::word::Word;
use crate::text::{self, span_of};
use crate::{Span, path};

struct Justfile {
    source: Source,
    variables: BTreeMap<String, Word>,
    recipes: Vec<Recipe>,
    shell: Shell,
}

struct Recipe {
    name: String,
    parameters: Vec<Span>,
    dependencies: Vec<String>,
    body: Vec<Span>,
    /// Whether an attribute gives it a working folder of its own.
    moves: bool,
}

pub(in crate::facts) fn read_justfile(reader: &mut Reader, file: &str) {
    let Some(justfile) = Justfile::load(reader, file, Shell::at(path::folder(file))) else { return };
    let mut done = HashSet::new();
    justfile.recipes.iter().for_each(|recipe| justfile.run(reader, recipe, &[], &mut done));
}

/// Follows a call of just, and says whether its recipe was found.
pub(in crate::facts) fn run_just(reader: &mut Reader, arguments: &[Word], shell: &Shell) -> bool {
    let files = ["justfile", "Justfile", ".justfile"].map(|name| reader.own_path(&Word::plain(name), shell));
    let Some(file) = files.into_iter().flatten().find(|file| reader.text(file).is_some()) else { return false };
    let Some(justfile) = Justfile::load(reader, &file, shell.child()) else { return false };
    let name = arguments.first().map(Word::to_string);
    let Some(recipe) = justfile.recipes.iter().find(|recipe| name.as_ref().is_none_or(|name| *name == recipe.name))
    else {
        return false;
    };
    let arguments = arguments.get(1..).unwrap_or_default();
    reader.enter(&format!("{file} {}", recipe.name), |reader| {
        justfile.run(reader, recipe, arguments, &mut HashSet::new())
    });
    true
}

/// The value of a string without escapes. Any other expression is unknown.
fn string(source: &Source, written: &str) -> Word {
    let inner = ['"', '\''].into_iter().find_map(|quote| written.strip_prefix(quote)?.strip_suffix(quote));
    let inner = inner.filter(|inner| !inner.contains(['"', '\'', '\\']));
    inner.map_or_else(|| Word::unknown(written), |inner| source.word(span_of(&source.text, inner)))
}

/// The pieces of `text` between the separators that are outside quotes.
fn split_unquoted(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut open = None;
    text.split(move |letter| {
        match open {
            Some(quote) if quote == letter => open = None,
            None if matches!(letter, '"' | '\'') => open = Some(letter),
            _ => {}
        }
        letter == separator && open.is_none()
    })
}

impl Justfile {
    fn load(reader: &mut Reader, file: &str, mut shell: Shell) -> Option<Self> {
        let source = reader.source(file)?;
        let (mut variables, mut recipes, mut moves) = (BTreeMap::new(), Vec::<Recipe>::new(), false);
        for (_, line) in text::lines(&source.text).filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('#'))
        {
            let span = span_of(&source.text, line.trim_start());
            if line.starts_with([' ', '\t']) {
                let Some(body) = recipes.last_mut().map(|recipe| &mut recipe.body) else { continue };
                match body.last_mut().filter(|last| source.text[..last.end].ends_with('\\')) {
                    Some(last) => last.end = span.end,
                    None => body.push(span),
                }
            } else if let Some((name, value)) = line.split_once(":=") {
                let (name, value) = (name.trim(), string(&source, value.trim()));
                match name.strip_prefix("export ") {
                    _ if name == "set working-directory" => shell.change_folder(&value),
                    Some(name) => shell.export(name, value),
                    None => drop(variables.insert(name.to_owned(), value)),
                }
            } else if line.starts_with('[') {
                moves |= line.contains("no-cd") || line.contains("working-directory");
            } else if let [heading, dependencies] = split_unquoted(line, ':').take(2).collect::<Vec<_>>()[..] {
                let mut words = split_unquoted(heading, ' ').filter(|word| !word.is_empty());
                recipes.push(Recipe {
                    name: words.next().unwrap_or_default().trim_start_matches('@').to_owned(),
                    parameters: words.map(|word| span_of(&source.text, word)).collect(),
                    dependencies: dependencies.split_whitespace().map(str::to_owned).collect(),
                    body: Vec::new(),
                    moves: std::mem::take(&mut moves),
                });
            }
        }
        Some(Self { source, variables, recipes, shell })
    }

    fn run<'a>(&'a self, reader: &mut Reader, recipe: &'a Recipe, arguments: &[Word], done: &mut HashSet<&'a str>) {
        if !done.insert(&recipe.name) || !reader.spend(self.recipes.len() * recipe.dependencies.len()) {
            return;
        }
        for dependency in self.recipes.iter().filter(|other| recipe.dependencies.contains(&other.name)) {
            reader.nested(|reader| self.run(reader, dependency, &[], done));
        }
        let parameters: BTreeMap<_, _> = recipe
            .parameters
            .iter()
            .enumerate()
            .filter_map(|(at, span)| self.parameter(span, arguments.get(at..)))
            .collect();
        let mut shell = self.shell.clone();
        shell.folder = shell.folder.filter(|_| !recipe.moves);
        // A recipe that starts with `#!` is one script. In any other, each line has its own shell.
        let first = recipe.body.first().map_or("", |line| &self.source.text[line.clone()]);
        let lines = match recipe.body.first().zip(recipe.body.last()).filter(|_| first.starts_with("#!")) {
            Some((start, end)) => Vec::from_iter(dialect_of("", first).map(|_| start.start..end.end)),
            None => recipe.body.clone(),
        };
        for line in lines {
            let line =
                self.source.part(span_of(&self.source.text, self.source.text[line].trim_start_matches(['@', '-'])));
            let script = line.filled(("{{", "}}"), |inner| {
                let name = line.text[inner].trim();
                let value =
                    parameters.get(name).or_else(|| self.variables.get(name)).cloned().or_else(|| shell.get(name));
                Some(value.unwrap_or_else(|| Word::unknown(format!("{{{{ {name} }}}}"))))
            });
            reader.run(&script, Dialect::Posix, &mut shell.clone());
        }
    }

    /// The name and the value of a parameter, given the arguments from its position on.
    fn parameter(&self, span: &Span, arguments: Option<&[Word]>) -> Option<(&str, Word)> {
        let written = &self.source.text[span.clone()];
        let (name, default) = written.split_once('=').map_or((written, None), |(name, default)| (name, Some(default)));
        let value = match (arguments.unwrap_or_default(), default) {
            ([], Some(default)) => string(&self.source, default),
            ([], None) if !name.starts_with('*') => return None,
            (all, _) if name.starts_with(['*', '+']) => Word::joined(all.iter().cloned(), " "),
            (all, _) => all.first()?.clone(),
        };
        Some((name.trim_start_matches(['*', '+', '$']), value))
    }
}
