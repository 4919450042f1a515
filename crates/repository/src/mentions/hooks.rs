//! The hooks of pre-commit that a migration leaves without work, or sets against toxfmt's own.

use crate::claim::{Claim, Scene};
use crate::lists::read::hooks::{FILES, Hook, all};
use crate::notice::Problem;
use crate::{path, role, yaml};

pub(super) fn claims(scene: &Scene, file: &str, text: &str) -> Vec<Claim> {
    let Scene { repository, migration } = scene;
    let is_in_charge = FILES.contains(&path::name(file)) && path::below(path::folder(file), migration.source).is_some();
    let Some(document) = is_in_charge.then(|| yaml::parse(text).ok()).flatten() else { return Vec::new() };
    let has_work = |hook: &Hook| {
        let is_for_tox =
            hook.id().contains("tox") || hook.node.text_at(&["files"]).is_some_and(|files| files.contains("tox"));
        let mut left = repository.paths().filter(|file| *file != migration.source).chain(migration.successors());
        match is_for_tox {
            true => path::folder(file) != migration.folder() && left.any(|file| path::name(file) == "tox.ini"),
            false => left.any(|file| role::extension(file) == "ini"),
        }
    };
    let mut claims = Vec::new();
    for hook in all(&document) {
        let report = |problem| Claim::report(hook.id.span.clone(), problem, Vec::new());
        if hook.id() == "pyproject-fmt" && migration.target == "pyproject.toml" {
            claims.push(report(Problem::RivalFormatter));
        }
        if hook.is_for_ini() && role::extension(migration.source) == "ini" {
            claims.extend((!has_work(&hook)).then(|| report(Problem::IniHook { id: hook.id().to_owned() })));
            claims.extend(
                ["files", "exclude"].iter().filter_map(|key| hook.node.get(key)).map(|it| Claim::fine(it.span.clone())),
            );
        }
    }
    claims
}
