//! `toxfmt verify --against REVISION`: what has changed in each project since then.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde::Serialize;
use toxfmt_convert::Configuration;
use toxfmt_repository::Origin;
use toxfmt_verify::Change;

use super::Args;
use crate::comparison::{self, Report, ToxArgs, pair};
use crate::failure::{Exit, Failure, FailureKind};
use crate::global::Global;
use crate::message::{Level, Message, display_path};
use crate::report::{Reporter, count};
use crate::settings::{Flags, Resolver};
use crate::survey::{Listings, Surveys, slashed};

#[derive(Serialize)]
struct Document {
    comparisons: Vec<Report>,
}

pub(super) fn run(
    args: &Args,
    revision: &str,
    tox: &ToxArgs,
    global: &Global,
    reporter: &Reporter,
) -> Result<Exit, Failure> {
    let (resolver, mut listings) = (Resolver::new(global, &Flags::default())?, Listings::default());
    let (here, mut exit) = ([PathBuf::from(".")], Exit::Done);
    let (mut projects, mut seen) = (Vec::new(), BTreeSet::new());
    for path in if args.paths.is_empty() { &here[..] } else { &args.paths } {
        match projects_at(path, &mut listings, &resolver) {
            Ok(found) => projects.extend(found.into_iter().filter(|path| seen.insert(std::path::absolute(path).ok()))),
            Err(failure) => exit = exit.max(reporter.failure(&failure)),
        }
    }

    let surveys = Surveys::new(listings, projects.iter().map(PathBuf::as_path).filter(|path| path.is_file()));
    let mut comparisons: Vec<Report> = Vec::new();
    for project in &projects {
        let compared = pair::since(revision, project).and_then(|pair| {
            let Some(pair) = pair else { return Ok(None) };
            let is_migration = pair.old.ini_text().is_some() != pair.new.ini_text().is_some();
            let change = if is_migration { Change::Unknown } else { Change::Edit };
            comparison::check_pair(&pair, change, &surveys, tox).map(Some)
        });
        match compared {
            Ok(Some(report)) => {
                if !reporter.is_json() {
                    reporter.print(if comparisons.is_empty() { "" } else { "\n" })?;
                    super::print(&report, reporter)?;
                }
                exit = exit.max(args.exit(&report));
                comparisons.push(report);
            }
            Ok(None) => {
                let text = format!("{revision} has no tox configuration for `{}`", display_path(project));
                // Among several projects, one may well be new.
                if projects.len() == 1 {
                    return Err(Failure::new(FailureKind::Usage, text, "name a later revision"));
                }
                reporter.message(&Message::new(Level::Info, "new-project", text));
            }
            Err(failure) => exit = exit.max(reporter.failure(&failure)),
        }
    }

    if projects.len() > 1 {
        let changed = comparisons.iter().filter(|report| report.has_difference()).count();
        reporter.summary(&format!("Compared {}; {changed} with differences.", count(comparisons.len(), "project")));
    }
    if reporter.is_json() {
        reporter.print_json(&Document { comparisons })?;
    }
    Ok(exit)
}

/// A file itself, or the folders below `path` that configure tox. Test data and vendored code are passed over.
fn projects_at(path: &Path, listings: &mut Listings, resolver: &Resolver) -> Result<Vec<PathBuf>, Failure> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let (files, _) = listings.below(path);
    let is_candidate = |file: &&PathBuf| {
        file.file_name().is_some_and(|name| Configuration::FILES.iter().any(|known| name.eq_ignore_ascii_case(known)))
            && !matches!(resolver.excluded_by(&path.join(file), path), Ok(Some(_)))
    };
    let folders: BTreeSet<_> = files.iter().filter(is_candidate).filter_map(|file| file.parent()).collect();
    let own = folders.into_iter().filter(|folder| Origin::of_project(&slashed(folder)).is_none());
    let own = own.map(|folder| path.join(folder).components().collect::<PathBuf>());
    // A folder that cannot be read stays in, so that its failure is told.
    let projects: Vec<_> = own.filter(|folder| !matches!(pair::file_that_tox_takes(folder), Ok(None))).collect();
    if projects.is_empty() {
        let text = format!("there is no tox configuration in `{}`", display_path(path));
        return Err(Failure::new(FailureKind::Usage, text, "go to the project's folder, or name its file"));
    }
    Ok(projects)
}
