//! The files of CI services, and other YAML that holds commands.

mod azure;
mod circleci;
mod github;
mod gitlab;
mod hooks;
mod jenkins;
mod matrix;
mod other;
mod phases;

pub(super) use self::jenkins::read_jenkinsfile;
use crate::facts::unread::Obstacle;

use super::reader::Reader;
use crate::path;

pub(super) fn read(reader: &mut Reader, file: &str) {
    let Some(document) = reader.text(file).filter(|text| reader.may_matter(text)).and_then(|_| reader.document(file))
    else {
        // Much that is called YAML is a template for it. That is worth a word only if it may run tox.
        let names_program = |text: &str| text.split_whitespace().any(|word| word == "tox");
        let may_run_tox = reader.text(file).is_some_and(names_program);
        return reader.reading.unread.retain(|unread| may_run_tox || unread.reason != Obstacle::Syntax);
    };
    let (folder, name, root) = (path::folder(file), path::name(file), &document.root);
    let is_workflow = matches!(folder, ".github/workflows" | ".forgejo/workflows" | ".gitea/workflows");
    match name.trim_start_matches('.').split('.').next().unwrap_or(name) {
        _ if is_workflow && root.get("jobs").is_some() => github::read_workflow(reader, &document),
        "action" if root.at(&["runs", "steps"]).is_some() => github::read_action(reader, &document),
        _ if folder == ".circleci" && root.get("jobs").is_some() => circleci::read(reader, &document),
        _ if name.contains("gitlab-ci") || file.starts_with(".gitlab/") => gitlab::read(reader, file),
        "pre-commit-config" => hooks::read(reader, &document),
        "travis" => phases::read_travis(reader, &document),
        "appveyor" => phases::read_appveyor(reader, &document),
        _ if file.contains("azure") => azure::read(reader, &document),
        _ => other::read(reader, &document),
    }
}
