//! Everything in a repository that names the source or its sections: edited where the right text is certain, and
//! reported where it is not.

mod build;
mod code;
mod command;
mod dependents;
mod files;
mod occurrence;
mod overrides;
mod prose;
mod scan;
mod target;
#[cfg(test)]
mod tests;

use self::scan::Scan;
use crate::claim::{Claim, Scene, Verdict};
use crate::finding::Findings;
use crate::migration::Migration;
use crate::notice::Notice;
use crate::repository::{Repository, is_foreign};
use crate::role::{self, Role};
use crate::{calls, packaging, path};

pub fn mentions(repository: &Repository, migration: &Migration) -> Findings {
    let mut findings = Findings { reports: dependents::find(repository, migration), ..Findings::default() };
    for (file, text) in repository.files().filter(|(file, text)| may_concern(repository, migration, file, text)) {
        let mut packaging = packaging::examine(repository, migration, file, text);
        packaging.settled.sort_by_key(|span| span.start);
        let mut scan = Scan::new(repository, migration, file, text);
        if file != migration.source && !dependents::is_sibling(migration, file) {
            let mut occurrences = occurrence::find(&scan);
            occurrences.retain(|found| !packaging.has_settled(found.name.start));
            for Claim { span, verdict } in calls::claims(&Scene { repository, migration }, file, text) {
                occurrences.retain(|found| verdict == Verdict::Prose || !span.contains(&found.name.start));
                match verdict {
                    Verdict::Edit(edits) => scan.edits.extend(edits),
                    Verdict::Report { problem, suggestion } => {
                        scan.reports.push(Notice { suggestion, ..Notice::new(file, span, problem) }.report(migration));
                    }
                    Verdict::Fine | Verdict::Prose => {}
                }
            }
            match (scan.role, occurrence::first_of_too_many(&occurrences)) {
                (Role::Build | Role::Bot | Role::Code, Some(first)) => {
                    let message = format!("this file names {} too often to be edited", migration.name());
                    scan.review(
                        "mention",
                        &first.name,
                        message,
                        format!("name {} wherever it is needed", migration.target),
                    );
                }
                (Role::Build | Role::Bot, None) => build::examine(&mut scan, &occurrences),
                (Role::Code, None) => code::examine(&mut scan, &occurrences),
                (_, Some(_)) => scan.has_left_alone = true,
                (_, None) => prose::examine(&mut scan, &occurrences),
            }
            overrides::examine(&mut scan);
        }
        if scan.has_left_alone {
            findings.left_alone.insert(file.to_owned());
        }
        findings.reports.append(&mut scan.reports);
        findings.add_edits(file, [packaging.edits, scan.edits].concat());
    }
    findings.reports.extend(packaging::unshipped(repository, migration, &findings));
    findings
}

/// The cheap tests come first, since each project of a monorepo asks this of each file.
fn may_concern(repository: &Repository, migration: &Migration, file: &str, text: &str) -> bool {
    let folder = migration.folder();
    let is_elsewhere = repository
        .project_at(path::folder(file), folder)
        .is_some_and(|project| !path::upwards(folder).any(|above| above == project));
    let can_reach = || {
        if folder.is_empty() { text.contains("..") || file.starts_with('.') } else { text.contains(path::name(folder)) }
    };
    (!is_elsewhere || can_reach() || folder.is_empty() && role::is_container_file(file))
        && Role::of(file) != Role::Record
        && !is_foreign(file, folder)
}
