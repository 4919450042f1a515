//! Finds the options and overrides of commands by their text.
#![allow(dead_code)]

mod command;
mod occurrence;
mod overrides;
mod scan;
mod target;
#[cfg(test)]
mod tests;

use self::command::Reader;
use self::target::Meant;
use crate::claim::{Claim, Scene};
use crate::notice::Problem;
use crate::role::Role;

pub(crate) fn claims(scene: &Scene, file: &str, text: &str) -> Vec<Claim> {
    let mut scan = scan::Scan::new(scene.repository, scene.migration, file, text);
    let mut claims = Vec::new();
    for found in occurrence::find(&scan).iter().filter(|_| scan.role == Role::Build) {
        let span = found.name.clone();
        let rename = |name| Claim::edit(span.clone(), vec![scene.edit(span.clone(), name)]);
        claims.extend(match (command::reader(&scan, found), found.meant) {
            _ if crate::text::is_comment(found.before(text)) || found.before(text).contains("name:") => None,
            (Some(_), Meant::Other) => Some(Claim::fine(span.clone())),
            (Some(Reader::Tox), Meant::Source) => Some(rename(scene.migration.target)),
            (Some(Reader::Tool(tool)), Meant::Source) => scene.migration.home_of(tool).map(rename),
            (None, Meant::Source) if command::opens(&scan, found) && !scene.migration.source_stays => {
                Some(Claim::report(span.clone(), Problem::OpensFile, Vec::new()))
            }
            _ => None,
        });
    }
    overrides::examine(&mut scan);
    claims.extend(scan.edits.into_iter().map(|edit| Claim::edit(edit.span.clone(), vec![edit])));
    claims.extend(scan.reports.into_iter().map(|report| Claim::report(report.span, Problem::UnknownPath, Vec::new())));
    claims
}
