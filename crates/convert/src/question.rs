//! The decisions that a migration leaves to the maintainer.

use std::collections::BTreeMap;

use toxfmt_ini_reader::Span;

use crate::{Error, ErrorKind};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum QuestionKind {
    Target,
    EnvOrder,
    WordSplitting,
    PosargsInWord,
    ConditionOnlyFactor,
    ForeignSection,
    UnknownKey,
    Tox3Key,
    Original,
    Mentions,
    TargetTox,
    Description,
    Suggestion,
}

impl QuestionKind {
    pub const ALL: &[Self] = &[
        Self::Target,
        Self::EnvOrder,
        Self::WordSplitting,
        Self::PosargsInWord,
        Self::ConditionOnlyFactor,
        Self::ForeignSection,
        Self::UnknownKey,
        Self::Tox3Key,
        Self::Original,
        Self::Mentions,
        Self::TargetTox,
        Self::Description,
        Self::Suggestion,
    ];

    /// The stable name that `--answer` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Target => "target",
            Self::EnvOrder => "env-order",
            Self::WordSplitting => "word-splitting",
            Self::PosargsInWord => "posargs-in-word",
            Self::ConditionOnlyFactor => "condition-only-factor",
            Self::ForeignSection => "foreign-section",
            Self::UnknownKey => "unknown-key",
            Self::Tox3Key => "tox3-key",
            Self::Original => "original",
            Self::Mentions => "mentions",
            Self::TargetTox => "target-tox",
            Self::Description => "description",
            Self::Suggestion => "suggestion",
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Question {
    pub kind: QuestionKind,
    /// What tells this question from others of its kind: a variable, a factor, a section, a key. May be empty.
    pub subject: String,
    /// The INI lines in question, as bytes of the source file.
    pub span: Option<Span>,
    /// One sentence on why it matters.
    pub why: String,
    /// The first is the default, which changes least.
    pub choices: Vec<Choice>,
    /// Whether any other text is an answer too: the words to use.
    pub takes_text: bool,
    /// The answer that was given, if any.
    pub answer: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    pub name: String,
    pub description: String,
}

impl Question {
    #[doc(hidden)]
    pub fn new(kind: QuestionKind, subject: impl Into<String>, why: impl Into<String>) -> Self {
        let (subject, why) = (subject.into(), why.into());
        Self { kind, subject, span: None, why, choices: Vec::new(), takes_text: false, answer: None }
    }

    pub(crate) fn at(mut self, span: &Span) -> Self {
        self.span = Some(span.clone());
        self
    }

    #[doc(hidden)]
    pub fn choice(mut self, name: impl Into<String>, description: impl Into<String>) -> Self {
        self.choices.push(Choice { name: name.into(), description: description.into() });
        self
    }

    /// The answer, or else the default.
    pub fn chosen(&self) -> &str {
        self.answer.as_deref().or_else(|| self.choices.first().map(|choice| choice.name.as_str())).unwrap_or_default()
    }

    /// Whether the answer is text of the user's own, and not one of the choices.
    pub(crate) fn was_typed(&self) -> bool {
        self.choices.iter().all(|choice| choice.name != self.chosen())
    }

    fn accepts(&self, answer: &str) -> bool {
        self.takes_text || self.choices.iter().any(|choice| choice.name == answer)
    }
}

/// Decisions made beforehand, for one question or for all questions of a kind.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Answers {
    by_kind: BTreeMap<QuestionKind, String>,
    by_subject: BTreeMap<(QuestionKind, String), String>,
}

impl Answers {
    /// Answers the question about `subject`, or with `None` every question of the kind that offers this choice.
    pub fn set(&mut self, kind: QuestionKind, subject: Option<&str>, choice: &str) {
        match subject {
            Some(subject) => self.by_subject.insert((kind, subject.to_owned()), choice.to_owned()),
            None => self.by_kind.insert(kind, choice.to_owned()),
        };
    }

    /// The answer that a question about `subject` would get, whether or not it offers that.
    pub(crate) fn given(&self, kind: QuestionKind, subject: &str) -> Option<&str> {
        self.by_subject.get(&(kind, subject.to_owned())).or(self.by_kind.get(&kind)).map(String::as_str)
    }

    /// Returns `question` with its answer filled in, if there is one.
    #[doc(hidden)]
    pub fn apply(&self, mut question: Question) -> Result<Question, Error> {
        let own = self.by_subject.get(&(question.kind, question.subject.clone()));
        if let Some(answer) = own.filter(|answer| !question.accepts(answer)) {
            let names: Vec<_> = question.choices.iter().map(|choice| choice.name.as_str()).collect();
            let message = format!("`{answer}` is not a choice for {}:{}", question.kind.name(), question.subject);
            let error = Error::new(ErrorKind::BadAnswer, message, format!("use one of: {}", names.join(", ")));
            return Err(Error { span: question.span, ..error });
        }
        let shared = self.by_kind.get(&question.kind).filter(|answer| question.accepts(answer));
        question.answer = own.or(shared).cloned();
        Ok(question)
    }
}
