//! The mistakes that the INI had already. A migration copies them faithfully, so they are told, and decide nothing.

use std::path::Path;

use toxfmt_check::{Finding, IniKind};
use toxfmt_convert::QuestionKind;

use super::draft::Draft;
use super::project::Project;
use crate::checking::{self, Syntax};
use crate::message::{Level, Message};
use crate::settings::Resolver;

/// Adds a warning for each finding that the draft does not tell yet. A template is no INI, and gets none.
pub(super) fn add(project: &Project, resolver: &Resolver, Draft { plan, messages, .. }: &mut Draft) {
    if plan.template_suffix.is_some() {
        return;
    }
    let (source, name) = (&project.source, project.input().name);
    let syntax = match name.contains(".toml") {
        true => Some(Syntax::Ini(IniKind::Pyproject)),
        false => Syntax::of_ini(Path::new(name), source.text()),
    };
    // Faulty settings of `check` are for `check` to report.
    let settings = resolver.for_file(&project.source_path(), None).ok();
    let mut options = settings.and_then(|effective| checking::options(&effective).ok()).unwrap_or_default();
    // The migration chooses the bound of tox anew.
    options.ignore.push("too-new".to_owned());
    options.pyproject = project.original("pyproject.toml").map(|file| file.text().to_owned());
    let findings = syntax.and_then(|syntax| syntax.check(source.text(), &options).ok()).unwrap_or_default();

    let told = messages.iter().filter(|message| message.place.as_ref().is_some_and(|place| place.file == source.name));
    let mut told: Vec<_> = told.filter_map(|message| Some((message.code, message.region()?.span.clone()))).collect();
    // An answer leaves no note, but the question has told the mistake.
    let asked = plan.questions.iter().filter(|question| question.kind == QuestionKind::UnknownKey);
    told.extend(asked.filter_map(|question| Some(("unknown-key", question.span.clone()?))));
    told.sort_by_key(|(code, span)| (*code, span.start));
    let is_told = |finding: &Finding| {
        toxfmt_check::notes_that_say(finding.rule).iter().any(|code| {
            let before =
                &told[..told.partition_point(|(other, span)| (*other, span.start) < (*code, finding.span.end))];
            before.last().is_some_and(|(other, span)| other == code && finding.span.start < span.end)
        })
    };
    messages.extend(findings.iter().filter(|finding| !is_told(finding)).map(|finding| Message {
        level: Level::Warning,
        text: format!("the INI had this mistake already: {}", finding.message),
        ..source.finding(finding)
    }));
}
