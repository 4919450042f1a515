//! `--answer KIND=CHOICE` and `--answer KIND:SUBJECT=CHOICE`.

use std::fmt;
use std::str::FromStr;

use toxfmt_convert::{Question, QuestionKind, Release};

use crate::message::{Level, Message};
use crate::report::escape;
use crate::settings::LATEST;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Answer {
    pub(super) kind: QuestionKind,
    /// `None` for every question of the kind.
    pub(super) subject: Option<String>,
    pub(super) choice: String,
}

impl Answer {
    pub(super) fn to(question: &Question, choice: &str) -> Self {
        let subject = Some(question.subject.clone()).filter(|subject| !subject.is_empty());
        Self { kind: question.kind, subject, choice: choice.to_owned() }
    }
}

/// The word for [`ToxChoice::Auto`].
pub(super) const AUTO: &str = "auto";

/// The value of `--target-tox`, which here may also leave the choice to toxfmt.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ToxChoice {
    /// toxfmt works it out from the repository, and may edit pins and calls.
    Auto,
    Latest,
    Release(Release),
}

impl ToxChoice {
    pub(super) fn release(self) -> Option<Release> {
        if let Self::Release(release) = self { Some(release) } else { None }
    }
}

impl FromStr for ToxChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            AUTO => Ok(Self::Auto),
            LATEST => Ok(Self::Latest),
            _ => text.parse().map(Self::Release).map_err(|remedy| format!("{remedy}, `{LATEST}` or `{AUTO}`")),
        }
    }
}

impl fmt::Display for ToxChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.write_str(AUTO),
            Self::Latest => f.write_str(LATEST),
            Self::Release(release) => release.fmt(f),
        }
    }
}

impl FromStr for Answer {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let kinds: Vec<_> = QuestionKind::ALL.iter().map(|kind| kind.name()).collect();
        let name = text.split([':', '=']).next().unwrap_or_default();
        let kind = QuestionKind::ALL.iter().copied().find(|kind| kind.name() == name);
        let kind = kind.ok_or_else(|| unknown("kind of question", name, &kinds))?;

        // Typed words may hold `=`. A fixed choice never does, though the name of a section may.
        let takes_text = kind == QuestionKind::WordSplitting;
        let choices = kind.choices();
        let parts = if takes_text { text.split_once('=') } else { text.rsplit_once('=') };
        let (question, choice) =
            parts.ok_or_else(|| format!("write {name}=CHOICE, with one of: {}", choices.join(", ")))?;
        let is_typo = |known: &&str| strsim::damerau_levenshtein(choice, known) <= 2;
        if kind == QuestionKind::TargetTox {
            choice.parse::<ToxChoice>()?;
        } else if !choices.contains(&choice) && (!takes_text || choices.iter().any(is_typo)) {
            return Err(unknown(&format!("choice for {name}"), choice, &choices));
        }
        let subject = question.split_once(':').map(|(_, subject)| subject.to_owned());
        Ok(Self { kind, subject: subject.filter(|subject| !subject.is_empty()), choice: choice.to_owned() })
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let subject = self.subject.as_ref().map(|subject| format!(":{subject}")).unwrap_or_default();
        write!(f, "{}{subject}={}", self.kind.name(), self.choice)
    }
}

fn unknown(what: &str, written: &str, known: &[&str]) -> String {
    let likeness = known.iter().map(|name| (strsim::jaro(written, name), name)).filter(|(score, _)| *score > 0.75);
    let hint = match likeness.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, name)) => format!("did you mean `{name}`?"),
        None => format!("use one of: {}", known.join(", ")),
    };
    format!("`{}` is not a {what}; {hint}", escape(written))
}

pub(super) fn help() -> String {
    let line = |kind: &QuestionKind| {
        let choices = match kind {
            QuestionKind::ForeignSection => "a file that the tool reads, comment-out".to_owned(),
            QuestionKind::WordSplitting => kind.choices().join(", ") + ", or the words to use",
            QuestionKind::TargetTox => kind.choices().join(", ") + ", or a release of tox",
            _ => kind.choices().join(", "),
        };
        format!("\n  {}: {choices}", kind.name())
    };
    let kinds: String = QuestionKind::ALL.iter().map(line).collect();
    format!("Answer every question of a kind, or with KIND:SUBJECT=CHOICE one of them\n{kinds}")
}

/// Where the answers after the first `given` make one fixed choice for a whole kind, leaves out their subjects, so
/// that they serve other projects too.
pub(super) fn generalise(answers: &[Answer], given: usize) -> Vec<Answer> {
    let mut general = answers[..given].to_vec();
    for answer in &answers[given..] {
        let is_unanimous = answers.iter().all(|other| other.kind != answer.kind || other.choice == answer.choice);
        let is_fixed = answer.kind.choices().contains(&answer.choice.as_str());
        let subject = answer.subject.clone().filter(|_| !(is_unanimous && is_fixed));
        let answer = Answer { subject, ..answer.clone() };
        if !general.contains(&answer) {
            general.push(answer);
        }
    }
    general
}

/// One set of answers may serve many projects, so an answer without a question is only worth a warning if questions
/// of its kind were left open.
pub(super) fn unused<'a>(answers: &'a [Answer], questions: &'a [&Question]) -> impl Iterator<Item = Message> + 'a {
    answers.iter().filter_map(|answer| {
        let of_kind = || questions.iter().filter(|question| question.kind == answer.kind);
        let is_used = of_kind().any(|question| match &answer.subject {
            Some(subject) => question.subject == *subject,
            None => question.answer.as_ref() == Some(&answer.choice),
        });
        let open = of_kind().filter(|question| question.answer.is_none());
        let open: Vec<_> = open.map(|question| Answer::to(question, question.chosen()).to_string()).take(5).collect();
        (!is_used && !open.is_empty()).then(|| {
            Message::new(Level::Warning, "unused-answer", format!("--answer {answer} fits no question"))
                .with_remedy(format!("these took their defaults: {}", open.join(", ")))
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_prints_as_it_is_written() {
        for text in
            ["env-order=sort", "word-splitting:ARGS=-k a=b", "word-splitting=", "foreign-section:a:b=c=setup.cfg"]
        {
            assert_eq!(text.parse::<Answer>().unwrap().to_string(), text);
        }
        assert_eq!("word-splitting:ARGS=-k a=b".parse::<Answer>().unwrap().choice, "-k a=b");
        assert_eq!("foreign-section:a:b=c=setup.cfg".parse::<Answer>().unwrap().subject.unwrap(), "a:b=c");
    }
}
