//! Values in which each line gives some items.

use std::rc::Rc;

use toxfmt_tox::condition::Guard;

use super::scope::Scope;
use super::tidy::tidy;
use super::translator::Translator;
use super::words::Splitter;
use crate::Error;
use crate::ini::config::Slot;
use crate::ini::lines::{Line, Lines};
use crate::ini::text::{Part, Text};
use crate::output::value::{Comments, Item, annotate, without_comments};

/// How tox cuts a value into items.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// Lines of a requirements file.
    Lines,
    Entries(Separators),
    Environments,
    Commands,
    /// All lines together are the words of one command.
    Words,
    /// `set_env`.
    Assignments,
}

/// What parts the entries of one line.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Separators {
    /// A comma does, if the line is the only one.
    pub commas: bool,
    /// White space does, as it did in tox 3.
    pub spaces: bool,
    /// A variable from outside is likely to hold several entries.
    pub variables: bool,
}

impl Translator<'_> {
    pub(super) fn items(&mut self, lines: &Lines, shape: Shape, scope: &Rc<Scope>) -> Result<Vec<Item>, Error> {
        if shape == Shape::Assignments {
            return self.assignments(lines, scope);
        }
        let mut items = Vec::with_capacity(lines.lines.len());
        for (index, line) in lines.lines.iter().enumerate() {
            let guard = self.resolve(&line.guard, scope);
            if guard == Guard::Never || line.text.is_empty() {
                continue;
            }
            let _level = self.budget.descend(line.text.size()).map_err(|error| error.at(&line.span))?;
            let inner = match shape {
                Shape::Entries(separators) => self.entries_of_line(lines, index, separators, scope),
                _ => self.line_items(&line.text, line, shape, scope),
            };
            items.extend(guarded(guard, inner.map_err(|error| error.at(&line.span))?, line));
        }
        Ok(tidy(items, &Guard::Always))
    }

    /// The items of a referenced value, written out.
    pub(super) fn inlined_items(&mut self, slot: Slot, shape: Shape, scope: &Rc<Scope>) -> Result<Vec<Item>, Error> {
        let key = (slot.origin(), shape, Rc::as_ptr(scope));
        if !self.inlined.contains_key(&key) {
            let lines =
                if shape == Shape::Assignments { self.config.lines(slot) } else { self.config.referenced_lines(slot) };
            let traced = self.traced(|this| this.items(lines, shape, scope).map(without_comments))?;
            self.inlined.insert(key, (Rc::clone(scope), traced));
        }
        let (_, traced) = &self.inlined[&key];
        self.trace.absorb(&traced.trace);
        self.budget.spend(traced.value.len() * 128)?;
        Ok(traced.value.clone())
    }

    /// The items of `text`, which is all or part of `line`.
    pub(super) fn line_items(
        &mut self,
        text: &Text,
        line: &Line,
        shape: Shape,
        scope: &Rc<Scope>,
    ) -> Result<Vec<Item>, Error> {
        match (shape, text.sole()) {
            (Shape::Commands, _) => self.commands(text, line, scope),
            (Shape::Words, _) => Splitter::new(self, scope, &line.span).words(text),
            (_, Some(Part::Reference(slot))) => self.reference_items(*slot, shape, scope),
            (Shape::Environments, _) => self.environments(text, line, scope),
            (_, Some(Part::OtherEnv { env, key })) => self.other_env_items(env, key, shape),
            _ => {
                let text = self.settle(text, scope, &line.span)?;
                self.each_variant(&text, scope, &mut |this, text| match shape {
                    Shape::Entries(separators) => this.entries(text, line, separators, scope),
                    _ => Ok(text
                        .split(|c| c == '\n')
                        .iter()
                        .map(Text::trimmed)
                        .filter(|text| !text.is_empty())
                        .map(Item::text)
                        .collect()),
                })
            }
        }
    }

    /// Translates a text once for each way in which its conditions can turn out.
    pub(super) fn each_variant(
        &mut self,
        text: &Text,
        scope: &Rc<Scope>,
        translate: &mut impl FnMut(&mut Self, &Text) -> Result<Vec<Item>, Error>,
    ) -> Result<Vec<Item>, Error> {
        let Some((guard, then, otherwise)) = text.fork() else { return translate(self, text) };
        let _level = self.budget.descend(text.size())?;
        let guard = self.resolve(&guard, scope);
        let mut side = |text: &Text, excluded: Guard| {
            if guard == excluded { Ok(Vec::new()) } else { self.each_variant(text, scope, translate) }
        };
        let (then, otherwise) = (side(&then, Guard::Never)?, side(&otherwise, Guard::Always)?);
        Ok(Item::either(guard, then, otherwise))
    }
}

/// A line's items under its condition, with its comments.
pub(super) fn guarded(guard: Guard, items: Vec<Item>, line: &Line) -> Vec<Item> {
    let mut items = Item::when(guard, items);
    let mut placed = Vec::new();
    items.iter_mut().for_each(|item| {
        item.value.each_item(&mut |word| placed.extend(word.comments.iter().map(|comment| comment.at)))
    });
    let within = line.within.iter().map(|(comment, _)| comment).filter(|comment| !placed.contains(&comment.at));
    annotate(
        &mut items,
        Comments {
            above: line.above.iter().chain(within).cloned().collect(),
            beside: line.beside.clone(),
            below: Vec::new(),
        },
    );
    items
}
