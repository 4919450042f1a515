//! Text with its substitutions as typed parts.

use std::rc::Rc;

use toxfmt_tox::condition::Guard;

use super::slot::Slot;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Text(Vec<Part>);

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Part {
    Literal(String),
    /// `\{` and the like.
    Escaped(char),
    /// `{env_dir}` or `{/}`, by its current name.
    Setting(&'static str),
    Variable(Variable),
    Posargs(Text),
    Tty {
        on: Text,
        off: Text,
    },
    Glob {
        pattern: Text,
        default: Text,
    },
    /// `{[section]key}`: the raw text of a key, evaluated in the calling environment.
    Reference(Slot),
    /// `{[testenv:name]key}` where the section lacks the key: the value that the other environment ends up with.
    OtherEnv {
        env: String,
        key: &'static str,
    },
    /// `{[section]{env_name}}`: a reference whose key holds a substitution.
    Pick(Box<Pick>),
    /// Any other reference that holds a substitution.
    Computed,
    /// `{[table]key:default}` in TOML, where the table or the key holds a substitution.
    Lookup(Box<Lookup>),
    /// One of several texts, by factor or by name. `polish` gives it a table to be looked up in.
    Choice(Rc<Variants>),
    /// A word that is there only if nothing sets the variable. `polish` gives it a table to be looked up in.
    Unless {
        variable: String,
        word: Text,
    },
    /// A reference that stays one in TOML: a table's path, then the key.
    Shared(Vec<String>),
    When {
        guard: Guard,
        then: Text,
        otherwise: Text,
    },
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Variable {
    pub name: Text,
    pub default: Text,
    /// It is known that `set_env` does not decide the value here.
    pub from_outside: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Lookup {
    pub table: Text,
    pub key: Text,
    /// The key is the factor from the group with this label, or else the second text.
    pub by_factor: Option<(String, String)>,
    pub default: Option<Text>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Pick {
    pub section: usize,
    pub key: Text,
    pub default: Option<Text>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Variants {
    /// The key of tox that the text is for.
    pub key: &'static str,
    /// By factor, or if `otherwise` is `None` by whole name.
    pub cases: Vec<(String, Text)>,
    pub otherwise: Option<Text>,
}

impl Variable {
    pub(crate) fn without_default(&self) -> Self {
        Self { default: Text::default(), ..self.clone() }
    }

    pub(crate) fn is_set_by_tox(&self) -> bool {
        self.name.literal().is_some_and(toxfmt_tox::platform::is_set_by_tox)
    }
}

impl Part {
    /// The texts nested in this part.
    fn inner(&self) -> impl Iterator<Item = &Text> {
        let texts = match self {
            Self::Variable(Variable { name: first, default: second, .. })
            | Self::Tty { on: first, off: second }
            | Self::Glob { pattern: first, default: second }
            | Self::When { then: first, otherwise: second, .. } => [Some(first), Some(second)],
            Self::Posargs(default) => [Some(default), None],
            _ => [None, None],
        };
        texts.into_iter().flatten()
    }

    /// This part, with each text nested in it changed.
    pub(crate) fn map<E>(&self, change: &mut impl FnMut(&Text) -> Result<Text, E>) -> Result<Self, E> {
        Ok(match self {
            Self::Variable(variable) => {
                let (name, default) = (change(&variable.name)?, change(&variable.default)?);
                Self::Variable(Variable { name, default, from_outside: variable.from_outside })
            }
            Self::Posargs(default) => Self::Posargs(change(default)?),
            Self::Tty { on, off } => Self::Tty { on: change(on)?, off: change(off)? },
            Self::Glob { pattern, default } => Self::Glob { pattern: change(pattern)?, default: change(default)? },
            Self::When { guard, then, otherwise } => {
                Self::When { guard: guard.clone(), then: change(then)?, otherwise: change(otherwise)? }
            }
            other => other.clone(),
        })
    }
}

impl Text {
    pub(crate) fn when(guard: Guard, then: Self, otherwise: Self) -> Self {
        match guard {
            Guard::Always => then,
            Guard::Never => otherwise,
            _ if then == otherwise => then,
            guard => Part::When { guard, then, otherwise }.into(),
        }
    }

    pub(crate) fn parts(&self) -> &[Part] {
        &self.0
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn push(&mut self, part: Part) {
        match part {
            Part::Literal(text) if text.is_empty() || matches!(self.0.last(), Some(Part::Literal(_))) => {
                self.push_str(&text);
            }
            part => self.add(part),
        }
    }

    pub(crate) fn push_str(&mut self, text: &str) {
        match self.0.last_mut() {
            Some(Part::Literal(last)) => last.push_str(text),
            _ if text.is_empty() => {}
            _ => self.add(Part::Literal(text.to_owned())),
        }
    }

    pub(crate) fn push_char(&mut self, c: char) {
        match self.0.last_mut() {
            Some(Part::Literal(last)) => last.push(c),
            _ => self.add(Part::Literal(c.into())),
        }
    }

    /// Most texts are one part, and a `Vec` would make room for four.
    fn add(&mut self, part: Part) {
        if self.0.is_empty() {
            self.0.reserve_exact(1);
        }
        self.0.push(part);
    }

    pub(crate) fn append(&mut self, other: Self) {
        if self.is_empty() {
            *self = other;
        } else {
            other.0.into_iter().for_each(|part| self.push(part));
        }
    }

    pub(crate) fn sole(&self) -> Option<&Part> {
        self.0.first().filter(|_| self.0.len() == 1)
    }

    /// The text, if it holds no substitution or escape.
    pub(crate) fn literal(&self) -> Option<&str> {
        match self.0.as_slice() {
            [] => Some(""),
            [Part::Literal(text)] => Some(text),
            _ => None,
        }
    }

    /// The literal text at the very start, which may be empty.
    pub(crate) fn start(&self) -> &str {
        if let Some(Part::Literal(text)) = self.0.first() { text } else { "" }
    }

    pub(crate) fn end(&self) -> &str {
        if let Some(Part::Literal(text)) = self.0.last() { text } else { "" }
    }

    pub(crate) fn strip_prefix(&self, prefix: &str) -> Option<Self> {
        let start = self.start().strip_prefix(prefix)?;
        Some(std::iter::once(Part::Literal(start.to_owned())).chain(self.0.iter().skip(1).cloned()).collect())
    }

    pub(crate) fn trimmed(&self) -> Self {
        let last = self.0.len().saturating_sub(1);
        let trim = |(index, part): (usize, &Part)| match part {
            Part::Literal(text) => {
                let text = if index == 0 { text.trim_start() } else { text };
                Part::Literal(if index == last { text.trim_end() } else { text }.to_owned())
            }
            other => other.clone(),
        };
        self.0.iter().enumerate().map(trim).collect()
    }

    /// Splits at each character outside a substitution that `is_separator` takes.
    pub(crate) fn split(&self, mut is_separator: impl FnMut(char) -> bool) -> Vec<Self> {
        let (mut pieces, mut piece) = (Vec::new(), Self::default());
        for part in &self.0 {
            let Part::Literal(text) = part else {
                piece.push(part.clone());
                continue;
            };
            for (index, run) in text.split(&mut is_separator).enumerate() {
                if index > 0 {
                    pieces.push(std::mem::take(&mut piece));
                }
                piece.push_str(run);
            }
        }
        pieces.push(piece);
        pieces
    }

    /// Splits at the first character outside a substitution that `is_separator` takes.
    pub(crate) fn split_once(&self, mut is_separator: impl FnMut(char) -> bool) -> Option<(Self, Self)> {
        let mut found = false;
        let mut pieces = self.split(|c| !found && is_separator(c) && !std::mem::replace(&mut found, true)).into_iter();
        pieces.next().zip(pieces.next())
    }

    /// Every part, nested ones too, each before those inside it.
    pub(crate) fn walk(&self) -> Vec<&Part> {
        fn gather<'t>(text: &'t Text, found: &mut Vec<&'t Part>) {
            for part in &text.0 {
                found.push(part);
                part.inner().for_each(|inner| gather(inner, found));
            }
        }
        let mut found = Vec::with_capacity(self.0.len());
        gather(self, &mut found);
        found
    }

    /// The first thing that `pick` gives for a part, in the order of [`Self::walk`].
    fn find_map<'t, T>(&'t self, pick: impl Fn(&'t Part) -> Option<T> + Copy) -> Option<T> {
        self.0.iter().find_map(|part| pick(part).or_else(|| part.inner().find_map(|inner| inner.find_map(pick))))
    }

    /// Whether literal text at any depth holds a character that `wanted` takes.
    pub(crate) fn has_char(&self, wanted: impl Fn(char) -> bool + Copy) -> bool {
        self.find_map(|part| matches!(part, Part::Literal(text) if text.contains(wanted)).then_some(())).is_some()
    }

    /// Puts what `change` gives in the place of a part; where it gives nothing, looks inside that part.
    pub(crate) fn replace(&self, change: &impl Fn(&Part) -> Option<Self>) -> Self {
        let mut result = Self::default();
        for part in &self.0 {
            match change(part) {
                Some(text) => result.append(text),
                None => {
                    let Ok(part) = part.map(&mut |inner| Ok::<_, std::convert::Infallible>(inner.replace(change)));
                    result.push(part);
                }
            }
        }
        result
    }

    /// This text with `text` in the place of the part at `index`.
    pub(crate) fn with(&self, index: usize, text: &Self) -> Self {
        self.0[..index].iter().chain(&text.0).chain(&self.0[index + 1..]).cloned().collect()
    }

    /// The first condition at any depth, with the text where it holds and where it does not.
    pub(crate) fn fork(&self) -> Option<(Guard, Self, Self)> {
        let guard = self.find_map(|part| match part {
            Part::When { guard, .. } => Some(guard),
            _ => None,
        })?;
        Some((guard.clone(), self.assuming(guard, true), self.assuming(guard, false)))
    }

    fn assuming(&self, assumed: &Guard, holds: bool) -> Self {
        self.replace(&|part| match part {
            Part::When { guard, then, otherwise } if guard == assumed => {
                Some(if holds { then } else { otherwise }.assuming(assumed, holds))
            }
            _ => None,
        })
    }

    /// Roughly the bytes that the text takes.
    pub(crate) fn size(&self) -> usize {
        let size = |part: &Part| match part {
            Part::Literal(text) => text.len(),
            other => 16 + other.inner().map(Self::size).sum::<usize>(),
        };
        self.0.iter().map(size).sum()
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Part::Literal(text.to_owned()).into()
    }
}

impl From<Part> for Text {
    fn from(part: Part) -> Self {
        std::iter::once(part).collect()
    }
}

impl FromIterator<Part> for Text {
    fn from_iter<I: IntoIterator<Item = Part>>(parts: I) -> Self {
        let mut text = Self::default();
        parts.into_iter().for_each(|part| text.push(part));
        text
    }
}
