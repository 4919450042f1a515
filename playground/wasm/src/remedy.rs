//! Remedies in the words of the page, each with a button that does what it says.

use serde::Serialize;
use toxfmt_convert::{Control, Remedy};

/// A change of the page's controls.
#[derive(Serialize)]
#[serde(tag = "type", rename_all = "camelCase")]
pub(crate) enum Action {
    Force,
    TargetTox {
        release: String,
    },
    ToToxToml,
    /// Without a subject, it answers every question of the kind.
    Answer {
        kind: &'static str,
        subject: Option<String>,
        choice: String,
    },
    /// Takes the text to the other mode.
    Mode {
        mode: &'static str,
    },
}

pub(crate) fn on_the_page(remedy: &Remedy) -> (String, Option<Action>) {
    let mut action = None;
    let words = remedy.worded(|control| {
        let (words, chosen) = control_of_the_page(control);
        action = chosen;
        words
    });
    (words, action)
}

fn control_of_the_page(control: &Control) -> (String, Option<Action>) {
    match control {
        Control::Force => ("tick Force".to_owned(), Some(Action::Force)),
        Control::TargetTox(release) => {
            (format!("set Target tox to {release}"), Some(Action::TargetTox { release: release.clone() }))
        }
        Control::ToToxToml => ("write to tox.toml".to_owned(), Some(Action::ToToxToml)),
        Control::Answer { kind, subject, choice } => {
            let action = Action::Answer { kind: kind.name(), subject: subject.clone(), choice: choice.clone() };
            (format!("answer `{choice}`"), Some(action))
        }
        Control::Format => ("open it in Format and check".to_owned(), Some(Action::Mode { mode: "format" })),
        // The others are about the project, such as how it calls tox, so the command line's words are right.
        _ => (
            Remedy::WithControl { before: String::new(), control: control.clone(), after: String::new() }.to_string(),
            None,
        ),
    }
}
