//! The mentions that no reader took. Only words for people can still be edited; for the rest, this picks the report.

use std::cell::LazyCell;

use super::occurrence::Spelling;
use super::page::{MOST_MENTIONS, Meant, Mention, Page};
use super::{code, dependents, prose};
use crate::claim::Claim;
use crate::finding::Edit;
use crate::notice::Problem;
use crate::role::{self, Role};
use crate::yaml::{self, Kind, Node};
use crate::{Span, path, text};

/// They describe files in general, or name one that need not exist.
const NOT_BROKEN_BY_A_MOVE: [&str; 5] =
    [".openapi-generator-ignore", ".gitignore", ".hgignore", ".pre-commit-hooks.yaml", ".git-blame-ignore-revs"];

/// `spoken` are the places that a command only prints.
pub(super) fn claims(page: &Page, mentions: &[Mention], spoken: &[Claim]) -> Vec<Claim> {
    let titles = LazyCell::new(|| step_titles(page));
    let is_prose = |mention: &&Mention| {
        let at = mention.found.name.start;
        role::is_document(page.file)
            || text::is_comment(mention.found.before(page.text)) && page.role != Role::Other
            || mention.found.after(page.text).starts_with("](http")
            || spoken.iter().any(|claim| claim.span.contains(&at))
            || titles.iter().any(|title| title.contains(&at))
    };
    let (addresses, paths): (Vec<_>, Vec<_>) = mentions.iter().partition(|mention| mention.meant == Meant::Address);
    let paths = paths
        .into_iter()
        .filter(|mention| !page.scene.migration.source_stays || is_about_tox(page, mention))
        .take(MOST_MENTIONS);
    let (words, others): (Vec<_>, Vec<_>) = paths.partition(is_prose);
    let mut claims = prose::claims(page, &words);
    claims.extend(others.into_iter().map(|mention| report(page, mention)));
    claims.extend(addresses.into_iter().filter_map(|mention| address(page, mention)));
    claims
}

/// A changelog says what was, and test data or vendored code is not the project's, unless it reaches out to the source.
pub(super) fn in_record(page: &Page, mention: &Mention) -> Option<Claim> {
    let Mention { found, meant } = mention;
    if page.scene.migration.source_stays || *meant == Meant::Address || found.spelling == Spelling::Wildcard {
        return None;
    }
    let reaches_out = *meant == Meant::Source && found.folders(page.text).starts_with("..");
    let problem = match page.role {
        _ if dependents::is_generators_list(page.file) => Problem::GeneratedFile,
        Role::Build | Role::Code if reaches_out => Problem::UnknownReader,
        _ => Problem::General,
    };
    Some(with_rename(page, mention, problem))
}

fn report(page: &Page, mention: &Mention) -> Claim {
    let (found, name) = (mention.found, path::name(page.file));
    let is_settings = matches!(role::extension(name), "toml" | "cfg" | "ini" | "json") || name == ".editorconfig";
    let problem = match page.role {
        _ if page.scene.migration.source_stays => Problem::Prose,
        _ if mention.meant == Meant::Unlikely || NOT_BROKEN_BY_A_MOVE.contains(&name) => Problem::General,
        Role::Code => code::problem(page, mention),
        // There a wildcard is for the files of a package, or for a kind of file.
        _ if found.spelling == Spelling::Wildcard && (is_settings || page.role != Role::Build) => Problem::General,
        Role::Other if role::is_among_data(page.file) => Problem::General,
        _ if name == ".editorconfig" => Problem::Stale,
        _ if page.role == Role::Bot || found.before(page.text).contains("bumpversion") => Problem::Bot,
        _ if dependents::is_sibling(page.scene.migration, page.file) => Problem::OtherIni { names_source: true },
        _ if dependents::is_generators_list(page.file) => Problem::GeneratedFile,
        _ if mention.meant == Meant::Maybe => Problem::UnknownPath,
        _ if found.spelling == Spelling::Wildcard => Problem::List,
        _ => Problem::UnknownReader,
    };
    with_rename(page, mention, problem)
}

/// A report that suggests a new file's name, where that is likely to be all that it takes.
fn with_rename(page: &Page, Mention { found, .. }: &Mention, problem: Problem) -> Claim {
    let is_enough =
        !matches!(problem, Problem::General | Problem::OtherIni { .. } | Problem::GeneratedFile | Problem::OpensFile);
    // A line that names a tool is more likely after that tool's settings than after tox's.
    let (migration, line) = (page.scene.migration, &page.text[text::line(page.text, found.name.start)]);
    let home = migration.moved.iter().find(|moved| text::has_word(line, &[moved.tool])).map(|moved| moved.file);
    let new = found.spell(home.unwrap_or(migration.target)).filter(|_| is_enough);
    let suggestion: Vec<Edit> = new.map(|new| page.scene.edit(found.name.clone(), new)).into_iter().collect();
    Claim::report(found.name.clone(), problem, suggestion)
}

/// A source that stays is named for many reasons. Only a line that speaks of tox can mean the part that moves.
fn is_about_tox(page: &Page, Mention { found, .. }: &Mention) -> bool {
    let target = page.scene.migration.target;
    let line = [found.before(page.text), found.after(page.text)].join(" ");
    text::has_word(&line, &["tox", "testenv", "envlist", "env_list"])
        && !line.contains(target)
        && !line.contains("tox.ini")
}

/// Where the steps of a CI file have their names. That of a job is no prose: a required check goes by it.
fn step_titles(page: &Page) -> Vec<Span> {
    fn collect(node: &Node, titles: &mut Vec<Span>) {
        match &node.kind {
            Kind::Scalar(..) => {}
            Kind::List { items, .. } => items.iter().for_each(|item| collect(item, titles)),
            Kind::Map { entries, .. } => {
                let steps = yaml::items(node.get("steps"));
                let title = |step: &Node| {
                    [&["displayName"][..], &["run", "name"], &["name"]]
                        .iter()
                        .find_map(|keys| Some(step.at(keys)?.span.clone()))
                };
                titles.extend(steps.filter_map(title));
                entries.iter().for_each(|(_, value)| collect(value, titles));
            }
        }
    }
    let mut titles = Vec::new();
    if let Some(Ok(document)) = role::is_yaml(page.file).then(|| yaml::parse(page.text)) {
        collect(&document, &mut titles);
    }
    titles
}

/// A link to the file on the project's own main branch breaks once the migration is merged.
fn address(page: &Page, mention: &Mention) -> Option<Claim> {
    let migration = page.scene.migration;
    let address =
        page.text[mention.found.path.clone()].strip_suffix(migration.source).filter(|_| !migration.source_stays)?;
    // Any other revision keeps its files.
    let (home, branch) = address.trim_end_matches('/').rsplit_once('/')?;
    if !matches!(branch, "main" | "master" | "develop" | "devel" | "trunk" | "HEAD") {
        return None;
    }
    let endings = ["/blob", "/raw", "/tree", "/-", "/refs/heads", "/src/branch"];
    let home = endings.iter().fold(home, |home, ending| home.strip_suffix(ending).unwrap_or(home));
    let (repository_name, owner) = (path::name(home), path::name(path::folder(home)));
    let signs = [format!("{owner}/{repository_name}"), format!("\nname = \"{repository_name}\"")];
    let metadata = |name| page.scene.repository.text(&path::join(migration.folder(), name)?);
    let mut metadata = ["pyproject.toml", "setup.cfg", "setup.py"].into_iter().filter_map(metadata);
    let is_own = metadata.any(|text| signs.iter().any(|sign| text.contains(sign)));
    Some(with_rename(page, mention, if is_own { Problem::Address } else { Problem::General }))
}
