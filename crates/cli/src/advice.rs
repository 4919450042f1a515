//! The libraries' remedies, as flags and commands for the user's shell.

use toxfmt_convert::{Control, Remedy};

use crate::quoting;

pub(crate) fn worded(remedy: &Remedy) -> String {
    // Only these hold text of the user's, which a shell could take apart.
    let instruction = match remedy.control() {
        Some(Control::Answer { kind, subject: Some(subject), choice }) => {
            format!("pass {}", quoting::command(["--answer", &format!("{}:{subject}={choice}", kind.name())]))
        }
        Some(Control::NameToTox(file)) => format!("run `{}`", quoting::command(["tox", "-c", file])),
        _ => return remedy.to_string(),
    };
    remedy.worded(|_| instruction)
}
