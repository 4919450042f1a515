//! Values, with tox's replacement tables as nodes of their own.

use std::borrow::Cow;

use toxfmt_tox::condition::Guard;

use crate::read::line::Comment;
use crate::read::text::Text;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Value {
    Bool(bool),
    Number(String),
    /// A string in which tox substitutes nothing.
    Plain(String),
    Text(Text),
    Array(Vec<Item>),
    Inline(Vec<(String, Value)>),
    /// A table whose entries each get a line.
    Fields(Vec<(String, Item)>),
    If {
        guard: Guard,
        then: Box<Value>,
        otherwise: Option<Box<Value>>,
    },
    /// `replace = "ref"` with `of`: a table's path, then the key.
    Reference(Vec<String>),
    /// `replace = "ref"` with `env`: the value that another environment ends up with.
    OfEnv {
        env: String,
        key: &'static str,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Item {
    pub value: Value,
    /// The value is a replacement that gives any number of items.
    pub extend: bool,
    pub comments: Comments,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Comments {
    pub above: Vec<Comment>,
    pub beside: Option<Comment>,
    pub below: Vec<Comment>,
    /// In a packed array, the item starts a line.
    pub starts_line: bool,
}

impl Comments {
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Comment> {
        self.above.iter().chain(&self.beside).chain(&self.below)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }
}

/// Comments and line breaks never make two values differ.
impl PartialEq for Comments {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Value {
    pub(crate) fn plain(text: &str) -> Self {
        Self::Plain(text.to_owned())
    }

    pub(crate) fn inline<const N: usize>(entries: [(&str, Self); N]) -> Self {
        Self::Inline(entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
    }

    pub(crate) fn strings<S: AsRef<str>>(strings: impl IntoIterator<Item = S>) -> Self {
        Self::Array(strings.into_iter().map(|text| Item::one(Self::plain(text.as_ref()))).collect())
    }

    pub(crate) fn of_env(env: &str, key: &'static str) -> Self {
        Self::OfEnv { env: env.to_owned(), key }
    }

    /// `then` where the guard holds, else `otherwise`.
    pub(crate) fn choice(guard: Guard, then: Self, otherwise: Self) -> Self {
        match (guard, otherwise) {
            (Guard::Always, _) => then,
            (Guard::Never, otherwise) => otherwise,
            (_, otherwise) if then == otherwise => then,
            // Two conditions in a row that give the same value become one.
            (first, Self::If { guard, then: same, otherwise }) if *same == then => {
                Self::If { guard: Guard::any([first, guard]).shortened(&Guard::Always), then: same, otherwise }
            }
            (Guard::Not(guard), otherwise) if !matches!(otherwise, Self::If { .. }) => {
                Self::choice(*guard, otherwise, then)
            }
            (guard, otherwise) => Self::If { guard, then: Box::new(then), otherwise: Some(Box::new(otherwise)) },
        }
    }

    /// The keys and values of what is written as an inline table. `root` is the path of tox's root table.
    pub(crate) fn entries(&self, root: &[&str]) -> Vec<(&str, Cow<'_, Self>)> {
        let plain = |text: &str| Cow::Owned(Self::plain(text));
        match self {
            Self::Inline(entries) => entries.iter().map(|(key, value)| (key.as_str(), Cow::Borrowed(value))).collect(),
            Self::Fields(fields) => {
                fields.iter().map(|(key, item)| (key.as_str(), Cow::Borrowed(&item.value))).collect()
            }
            Self::If { guard, then, otherwise } => {
                let condition = Cow::Owned(Self::Plain(guard.spelt()));
                let entries = [("replace", plain("if")), ("condition", condition), ("then", Cow::Borrowed(&**then))];
                entries.into_iter().chain(otherwise.as_deref().map(|value| ("else", Cow::Borrowed(value)))).collect()
            }
            Self::OfEnv { env, key } => vec![("replace", plain("ref")), ("env", plain(env)), ("key", plain(key))],
            Self::Reference(path) => {
                let of = Self::strings(root.iter().copied().chain(path.iter().map(String::as_str)));
                vec![("replace", plain("ref")), ("of", Cow::Owned(of))]
            }
            Self::Bool(_) | Self::Number(_) | Self::Plain(_) | Self::Text(_) | Self::Array(_) => Vec::new(),
        }
    }

    pub(crate) fn as_text(&self) -> Option<&Text> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// The string, if tox substitutes nothing in it.
    pub(crate) fn as_plain(&self) -> Option<&str> {
        match self {
            Self::Plain(text) => Some(text),
            other => other.as_text()?.literal(),
        }
    }

    pub(crate) fn items_mut(&mut self) -> Option<&mut Vec<Item>> {
        if let Self::Array(items) = self { Some(items) } else { None }
    }

    /// How many `if` tables stand inside one another.
    pub(crate) fn choice_depth(&self) -> usize {
        match self {
            Self::If { then, otherwise, .. } => {
                1 + then.choice_depth().max(otherwise.as_deref().map_or(0, Self::choice_depth))
            }
            _ => 0,
        }
    }

    /// Calls `visit` on each text at any depth.
    pub(crate) fn each_text(&mut self, visit: &mut impl FnMut(&mut Text)) {
        match self {
            Self::Text(text) => visit(text),
            Self::Array(items) => items.iter_mut().for_each(|item| item.value.each_text(visit)),
            Self::Fields(fields) => fields.iter_mut().for_each(|(_, item)| item.value.each_text(visit)),
            Self::Inline(entries) => entries.iter_mut().for_each(|(_, value)| value.each_text(visit)),
            Self::If { then, otherwise, .. } => {
                std::iter::once(then).chain(otherwise).for_each(|value| value.each_text(visit))
            }
            _ => {}
        }
    }

    /// Calls `visit` on each item at any depth.
    pub(crate) fn each_item(&mut self, visit: &mut impl FnMut(&mut Item)) {
        let mut enter = |item: &mut Item| {
            visit(item);
            item.value.each_item(visit);
        };
        match self {
            Self::Array(items) => items.iter_mut().for_each(enter),
            Self::Fields(fields) => fields.iter_mut().for_each(|(_, item)| enter(item)),
            Self::Inline(entries) => entries.iter_mut().for_each(|(_, value)| value.each_item(visit)),
            Self::If { then, otherwise, .. } => {
                std::iter::once(then).chain(otherwise).for_each(|value| value.each_item(visit))
            }
            _ => {}
        }
    }
}

impl Item {
    pub(crate) fn one(value: Value) -> Self {
        Self { value, extend: false, comments: Comments::default() }
    }

    pub(crate) fn many(value: Value) -> Self {
        Self { extend: true, ..Self::one(value) }
    }

    pub(crate) fn text(text: Text) -> Self {
        Self::one(Value::Text(text))
    }

    /// `then` where the guard holds, else `otherwise`. What both begin or end with stays outside the condition.
    pub(crate) fn either(guard: Guard, mut then: Vec<Self>, mut otherwise: Vec<Self>) -> Vec<Self> {
        match guard {
            Guard::Always => return then,
            Guard::Never => return otherwise,
            _ => {}
        }
        let start = then.iter().zip(&otherwise).take_while(|(a, b)| a == b).count();
        let mut items: Vec<Self> = then.drain(..start).collect();
        otherwise.drain(..start);
        let end = then.iter().rev().zip(otherwise.iter().rev()).take_while(|(a, b)| a == b).count();
        let tail = then.split_off(then.len() - end);
        otherwise.truncate(otherwise.len() - end);
        // `then` cannot be left out, and a condition reads better without `not`.
        let swap = then.is_empty() || (!otherwise.is_empty() && matches!(guard, Guard::Not(_)));
        let (guard, then, otherwise) = if swap { (!guard, otherwise, then) } else { (guard, then, otherwise) };
        // An `else` that only asks another condition for the same items joins this one.
        if let [only] = otherwise.as_slice()
            && let Some((other, same, rest)) = only.branches()
            && same == then
            && only.comments.is_empty()
        {
            items.extend(Self::either(Guard::any([guard, other.clone()]), then, rest.to_vec()));
        } else if !then.is_empty() {
            let otherwise = (!otherwise.is_empty()).then(|| Box::new(Value::Array(otherwise)));
            items.push(Self::many(Value::If { guard, then: Box::new(Value::Array(then)), otherwise }));
        }
        items.extend(tail);
        items
    }

    pub(crate) fn when(guard: Guard, then: Vec<Self>) -> Vec<Self> {
        Self::either(guard, then, Vec::new())
    }

    /// The parts of a condition that `either` made.
    pub(crate) fn branches(&self) -> Option<(&Guard, &[Self], &[Self])> {
        let Value::If { guard, then, otherwise } = &self.value else { return None };
        match (then.as_ref(), otherwise.as_deref()) {
            (Value::Array(then), None) if self.extend => Some((guard, then, &[])),
            (Value::Array(then), Some(Value::Array(otherwise))) if self.extend => Some((guard, then, otherwise)),
            _ => None,
        }
    }

    pub(crate) fn as_text(&self) -> Option<&Text> {
        self.value.as_text()
    }
}

pub(crate) fn without_comments(mut items: Vec<Item>) -> Vec<Item> {
    let mut strip = |item: &mut Item| item.comments = Comments::default();
    for item in &mut items {
        strip(item);
        item.value.each_item(&mut strip);
    }
    items
}

/// Puts comments around a run of items. One that finds no room is left for the key to take.
pub(crate) fn annotate(items: &mut [Item], comments: Comments) {
    if let Some(first) = items.first_mut() {
        first.comments.above.splice(..0, comments.above);
        first.comments.starts_line |= comments.starts_line;
    }
    if let Some(last) = items.last_mut() {
        last.comments.beside = last.comments.beside.take().or(comments.beside);
        last.comments.below.extend(comments.below);
    }
}
