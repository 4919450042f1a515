//! What to do about a note or an error.

use std::fmt;

use crate::QuestionKind;

/// What the maintainer can do. `Display` gives the words of the command line; another front end uses [`Self::worded`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Something to change or to check by hand.
    ByHand(String),
    /// To run again with a control set. The words for that, such as "pass --force", go between `before` and `after`.
    WithControl { before: String, control: Control, after: String },
}

/// A choice that each front end offers in its own way: as a flag, a check box or a menu.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Control {
    Force,
    /// A release, such as `4.29`.
    TargetTox(String),
    /// Write tox.toml, and not pyproject.toml.
    ToToxToml,
    /// Answer the question about `subject`, or without one every question of the kind.
    Answer {
        kind: QuestionKind,
        subject: Option<String>,
        choice: String,
    },
    /// Format the text, and do not migrate it.
    Format,
    /// Give tox this file with `-c`.
    NameToTox(String),
}

impl Remedy {
    pub(crate) fn with_control(before: impl Into<String>, control: Control, after: impl Into<String>) -> Self {
        Self::WithControl { before: before.into(), control, after: after.into() }
    }

    pub fn control(&self) -> Option<&Control> {
        match self {
            Self::ByHand(_) => None,
            Self::WithControl { control, .. } => Some(control),
        }
    }

    /// The remedy as a sentence. `instruction` words a control as an imperative, such as "tick Force".
    pub fn worded(&self, instruction: impl FnOnce(&Control) -> String) -> String {
        match self {
            Self::ByHand(text) => text.clone(),
            Self::WithControl { before, control, after } => format!("{before}{}{after}", instruction(control)),
        }
    }
}

impl From<String> for Remedy {
    fn from(text: String) -> Self {
        Self::ByHand(text)
    }
}

impl From<&str> for Remedy {
    fn from(text: &str) -> Self {
        Self::ByHand(text.to_owned())
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(on_the_command_line))
    }
}

fn on_the_command_line(control: &Control) -> String {
    match control {
        Control::Force => "pass --force".to_owned(),
        Control::TargetTox(release) => format!("pass --target-tox {release}"),
        Control::ToToxToml => "use --to tox.toml".to_owned(),
        Control::Answer { kind, subject: None, choice } => format!("pass --answer {}={choice}", kind.name()),
        Control::Answer { kind, subject: Some(subject), choice } => {
            format!("pass --answer {}:{subject}={choice}", kind.name())
        }
        Control::NameToTox(file) => format!("run `tox -c {file}`"),
        Control::Format => "run `toxfmt format`".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use toxfmt_marks::Mark;

    use super::*;
    use crate::Answers;
    use crate::sink::Sink;

    #[test]
    fn a_refusal_is_worded_by_each_front_end() {
        let error = Sink::new(&Answers::default(), false).refuse_or_mark(Mark::ToxDocker {}, &(0..0)).unwrap_err();
        let sentence =
            |instruction| format!("start the containers another way, or {instruction} to migrate all the same");
        assert_eq!(error.advice.control(), Some(&Control::Force));
        assert_eq!(error.advice.worded(|_| "tick Force".to_owned()), sentence("tick Force"));
        assert_eq!(error.remedy, sentence("pass --force"));
    }
}
