//! `--output-format markdown`: the description of the pull request. git shows one file deleted and one added, so this
//! tells a reviewer what became of the old one.

use toxfmt_convert::{Action, Move, Release};
use toxfmt_model::{Config, FileKind};
use toxfmt_tox::since;

use super::draft::{Planned, Step};
use super::outcome::{Outcome, Status};
use crate::comparison;
use crate::message::{Level, Message};
use crate::report::count;
use crate::report::markdown::{block, code, prose, section};

/// The codes of the notes about keys and lines that the TOML does not have, or not by that name.
const DROPPED: [&str; 6] =
    ["both-spellings", "dead-line", "no-effect", "restated-interpreter", "tox3-key", "unknown-key"];
const LEVEL: &str = "###";

pub(super) fn description(outcomes: &[Outcome]) -> String {
    let described = outcomes.iter().filter(|outcome| outcome.status != Status::Cancelled).map(one);
    described.collect::<Vec<_>>().join("\n")
}

fn one(outcome: &Outcome) -> String {
    let source = code(&outcome.name);
    let mut parts = match (&outcome.planned, &outcome.failure) {
        (_, Some(failure)) => vec![format!("## {source} is not migrated\n"), format!("- {}\n", note(&failure.message))],
        (Some(planned), None) if outcome.status != Status::Differs => migration(outcome, planned),
        _ => vec![format!("## {source} is not migrated\n")],
    };
    match &outcome.verification {
        Some(report) => parts.push(comparison::markdown(report, LEVEL)),
        None if outcome.failure.is_none() => {
            parts.push(format!("{LEVEL} What tox says\n\ntox has not been asked yet. `toxfmt verify` does that.\n"));
        }
        None => {}
    }
    parts.join("\n")
}

fn migration(outcome: &Outcome, planned: &Planned) -> Vec<String> {
    let Planned { project, draft, .. } = planned;
    let (source, target) = (code(&outcome.name), code(&project.name(&draft.plan.target)));
    let title = match source == target {
        true => format!("## Rewrite tox's settings in {source} as TOML\n"),
        false => format!("## Move tox's settings from {source} to {target}\n"),
    };
    let rebuild =
        "Requirements may be spelt or ordered differently, so tox may rebuild each existing environment once.";
    let mut parts = vec![title, format!("{}\n\n{rebuild}\n", lowest_tox(planned))];

    let notes = |is_wanted: &dyn Fn(&Message) -> bool| {
        Vec::from_iter(outcome.messages().iter().filter(|it| is_wanted(it)).map(note))
    };
    let to_review = notes(&|message| message.level == Level::Review).into_iter().map(|note| format!("[ ] {note}"));
    let nothing = || format!("{LEVEL} To review\n\nNothing.\n");
    let files = draft.steps(project).into_iter().filter_map(|step| file(planned, step));
    parts.extend(section(LEVEL, "Files", files));
    parts.extend(section(LEVEL, "Sections that moved", draft.plan.moves.iter().map(|it| moved(planned, it))));
    parts.extend(section(
        LEVEL,
        "Dropped or renamed",
        notes(&|it| it.level == Level::Info && DROPPED.contains(&it.code)),
    ));
    parts.push(section(LEVEL, "To review", to_review).unwrap_or_else(nothing));
    parts.extend(section(LEVEL, "Warnings", notes(&|message| message.level == Level::Warning)));
    // Standard output has no room for the TOML but here.
    if outcome.status == Status::Printed {
        parts.push(block("toml", &draft.plan.toml));
    }
    parts
}

fn lowest_tox(planned: &Planned) -> String {
    let plan = &planned.draft.plan;
    let kind = if plan.target == "pyproject.toml" { FileKind::Pyproject } else { FileKind::ToxToml };
    let document = toxfmt_syntax::parse_what_can_be(&plan.toml);
    let demand = Config::new(&document, kind).and_then(|config| config.greatest_demand());
    let floor = plan.min_tox.parse::<Release>().ok();
    let cause = match demand.filter(|demand| Some(demand.release) == floor) {
        Some(demand) => {
            let line = plan.toml[..demand.span.start].matches('\n').count() + 1;
            let place = code(&format!("{}:{line}", planned.project.name(&plan.target)));
            let construct =
                if demand.written.is_empty() { prose(demand.construct.describe()) } else { code(demand.written) };
            format!(": an older one cannot read {construct} in {}, at {place}", code(&demand.path.join(".")))
        }
        None if floor <= Some(since::TOML) => ", the first release that reads TOML".to_owned(),
        // Such as the name of the file, which is no part of its text.
        None => String::new(),
    };
    format!("It needs tox {} or later{cause}.", plan.min_tox)
}

/// A backup is no part of the pull request, so a file that becomes one counts as deleted.
fn file(planned: &Planned, step: Step) -> Option<String> {
    let change = match step {
        Step::Planned(change) => change,
        Step::Link(link) => return Some(format!("{} is now {}", code(&link.name), prose(&link.description()))),
        Step::Edit(edit) => return Some(format!("{}: {} updated", code(&edit.name), count(edit.places, "mention"))),
    };
    let name = code(&planned.project.name(&change.file));
    match &change.action {
        Action::Create(_) => Some(format!("{name} is new: {}", prose(&change.purpose))),
        Action::Replace(_) => Some(format!("{name} is changed: {}", prose(&change.purpose))),
        Action::RenameTo(_) | Action::Delete => Some(format!("{name} is deleted")),
        Action::CopyOf(_) => None,
    }
}

fn moved(planned: &Planned, moved: &Move) -> String {
    let sections: Vec<_> = moved.sections.iter().map(|name| code(&format!("[{name}]"))).collect();
    format!("{} to {}", sections.join(", "), code(&planned.project.name(&moved.file)))
}

fn note(message: &Message) -> String {
    let line = message.region().map(|region| format!(":{}", region.start.line)).unwrap_or_default();
    let place = message.place.as_ref().map(|place| format!("{}: ", code(&format!("{}{line}", place.file))));
    let remedy = message.remedy.as_ref().map(|remedy| format!("; {}", prose(remedy)));
    format!("{}{}{}", place.unwrap_or_default(), prose(&message.text), remedy.unwrap_or_default())
}
