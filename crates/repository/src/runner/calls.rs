//! How CI and scripts select environments.

use crate::finding::Report;
use crate::migration::Migration;
use crate::repository::Repository;
use crate::role::Role;
use crate::{Span, path, text};

/// No real file calls tox more often.
const MOST_CALLS: usize = 2000;

/// What the calls of tox in one file ask for.
#[derive(Debug)]
pub(super) struct Calls {
    pub(super) file: String,
    /// `-e ALL` and `-f` run environments in the order in which tox lists them.
    pub(super) rely_on_order: bool,
    names: Vec<(String, Span)>,
}

pub(super) fn find(repository: &Repository) -> Vec<Calls> {
    let runs_commands = |file: &str| Role::of(file) == Role::Build && !path::name(file).starts_with("tox.");
    repository.files().filter(|(file, _)| runs_commands(file)).map(|(file, text)| in_file(file, text)).collect()
}

fn in_file(file: &str, text: &str) -> Calls {
    let mut calls = Calls { file: file.to_owned(), rely_on_order: false, names: Vec::new() };
    let places = text.match_indices("tox").chain(text.match_indices("TOX")).take(MOST_CALLS);
    for line in
        places.map(|(at, _)| &text[text::logical_line(text, at)]).filter(|line| !line.trim_start().starts_with('#'))
    {
        let words = line.split([' ', '\t', '=', ':', '"', '\'']).filter(|word| !word.is_empty());
        let command = words.clone().skip_while(|word| !matches!(path::name(word), "tox" | "$(TOX)" | "TOXENV"));
        let command: Vec<_> = command.take_while(|word| !matches!(*word, "--" | "&&" | "|" | ";")).collect();
        if words.take_while(|word| *word != "&&").any(|word| word == "install") {
            continue;
        }
        calls.rely_on_order |= command.iter().any(|word| matches!(*word, "ALL" | "-eALL" | "-f" | "--factors"));
        let lists = command.windows(2).filter(|pair| matches!(pair[0], "-e" | "TOXENV")).map(|pair| pair[1]);
        let names = lists.flat_map(|list| list.split(',')).filter(|name| !name.contains(['$', '{', '}', '%']));
        calls.names.extend(names.map(|name| (name.to_owned(), text::span_of(text, name))));
    }
    calls.names.sort_by(|a, b| a.0.cmp(&b.0));
    calls.names.dedup_by(|a, b| a.0 == b.0);
    calls
}

impl Calls {
    /// The names that the result does not have, though a condition of the INI told them from others.
    pub(super) fn unlisted<'a>(&'a self, migration: &'a Migration) -> impl Iterator<Item = Report> + 'a {
        let (toml, target) = (migration.target_text, migration.target);
        let conditions = migration.source_text.lines().filter(|line| !line.starts_with('[')).filter_map(|line| {
            let (start, _) = line.split_once(": ")?;
            start.rsplit('=').next().map(str::trim).filter(|condition| !condition.contains(' '))
        });
        let factors: Vec<_> = conditions.flat_map(|condition| condition.split([',', '-', '!', '{', '}'])).collect();
        let is_unlisted = move |(name, _): &&(String, Span)| {
            !toml.contains(&format!("\"{name}\""))
                && !toml.contains(&format!("env.{name}]"))
                && name.split('-').any(|factor| !factor.is_empty() && factors.contains(&factor))
        };
        self.names.iter().filter(is_unlisted).map(move |(name, span)| {
            let message = format!("{target} does not list `{name}`, so it no longer gets the settings of its factors");
            let remedy = "give it a table like that of a listed environment with the same factors";
            Report::review("unlisted-call", (&self.file, span.clone()), message, remedy)
        })
    }
}
