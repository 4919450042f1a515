//! The Pythons on which CI runs tox itself. Those that only run its environments do not matter.

mod circleci;
mod found;
mod github;
mod gitlab;
mod yaml;

use toxfmt_tox::release::Release;

use self::found::ToxJob;
use super::limit::{Cause, Limit};
use crate::repository::Repository;
use crate::{path, role};

pub(super) fn find(repository: &Repository, file: &str, text: &str) -> Vec<Limit> {
    let parsed = || role::is_yaml(file).then(|| yaml::parse(text)).flatten();
    let jobs = match path::folder(file) {
        ".github/workflows" | ".forgejo/workflows" | ".gitea/workflows" => {
            parsed().map(|root| github::jobs(repository, file, &root))
        }
        ".circleci" => parsed().map(|root| circleci::jobs(file, &root)),
        _ if file.contains("gitlab-ci") || file.starts_with(".gitlab/") => {
            parsed().map(|root| gitlab::jobs(file, &root))
        }
        _ => None,
    };
    jobs.into_iter().flatten().flat_map(|job| limits(job, text)).collect()
}

/// The oldest Python comes first.
fn limits(mut job: ToxJob, text: &str) -> Vec<Limit> {
    job.pythons.sort_by_key(|python| python.version);
    job.pythons.dedup_by_key(|python| python.version);
    let limit = |python: super::script::Python| {
        let (major, minor) = python.version;
        Some(Limit {
            newest: Release::last_for_python(major, minor)?,
            file: python.file,
            span: python.span,
            cause: Cause::Python { major, minor },
            working_folders: job.working_folders.clone(),
            names_configuration: job.names_configuration || text.contains("TOX_CONFIG_FILE"),
        })
    };
    job.pythons.into_iter().filter_map(limit).collect()
}
