//! The findings of `toxfmt check`, as messages.

use toxfmt_check::{Finding, IniKind, Options, Safety};
use toxfmt_convert::Source;

use crate::report::{Fix, Level, Message};

/// A migration copies the mistakes of the INI faithfully. This tells those that its notes do not.
pub(crate) fn add_to_notes(text: &str, notes: &mut Vec<Message>) {
    let is_told = |mistake: &Message| {
        let mut alike = notes.iter().filter(|note| toxfmt_check::notes_that_say(mistake.code).contains(&note.code));
        alike.any(|note| {
            note.span.as_ref().zip(mistake.span.as_ref()).is_some_and(|(a, b)| a.start < b.end && b.start < a.end)
        })
    };
    // The migration chooses the bound of tox anew.
    let untold =
        in_ini(text, Level::Warning).into_iter().filter(|mistake| mistake.code != "too-new" && !is_told(mistake));
    let worded =
        |mistake: Message| Message { text: format!("the INI had this mistake already: {}", mistake.text), ..mistake };
    let untold: Vec<_> = untold.map(worded).collect();
    notes.extend(untold);
}

/// Text that is no valid INI has none here, since the migration says what is wrong with it.
pub(crate) fn in_ini(text: &str, level: Level) -> Vec<Message> {
    let kind = match Source::unnamed(text).name {
        "pyproject.toml" => IniKind::Pyproject,
        "setup.cfg" => IniKind::SetupCfg,
        _ => IniKind::ToxIni,
    };
    let findings = toxfmt_check::check_ini(text, kind, &Options::default()).unwrap_or_default();
    findings.into_iter().map(|finding| message(finding, level)).collect()
}

pub(crate) fn message(finding: Finding, level: Level) -> Message {
    let fix = finding.fix.map(|fix| Fix {
        title: fix.title,
        is_safe: fix.safety == Safety::Safe,
        edits: fix.edits.into_iter().map(|edit| (edit.span, edit.replacement)).collect(),
    });
    Message { fix, ..Message::new(level, finding.rule, finding.message, &finding.remedy, Some(finding.span)) }
}
