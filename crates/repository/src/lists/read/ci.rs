//! The YAML of the other CI services, of pre-commit, and of Compose.

use super::scalars::{self, ITEM, Reading, Scalar};
use super::{docker, expression, hooks};
use crate::facts::Obstacle;
use crate::lists::item::Layout;
use crate::lists::list::{Base, Folders, List, Purpose, Reader, Tail};
use crate::lists::pattern::Dialect;
use crate::yaml::{self, Node};
use crate::{path, text};

/// GitLab takes no more files for the key of a cache.
const MOST_IN_A_KEY: usize = 2;
const ZUULS_FOLDERS: [&str; 2] = ["zuul.d", ".zuul.d"];

pub(super) fn reader(file: &str) -> Option<Reader> {
    let name = path::name(file);
    let plain = name.trim_start_matches('.');
    let is_in = |folders: &[&str]| path::folder(file).split('/').any(|it| folders.contains(&it));
    Some(match () {
        () if hooks::FILES.contains(&name) => read_hooks,
        () if plain.starts_with("zuul.") || is_in(&ZUULS_FOLDERS) => read_zuul,
        // These two include files from anywhere, so a file in a subfolder may be a part or another project's.
        () if name.contains("gitlab-ci") || is_in(&[".gitlab"]) => |_, text| read_by(gitlab, Base::Context, text),
        () if file.contains("azure-pipelines") || is_in(&[".azure"]) => |_, text| read_by(azure, Base::Context, text),
        () if is_in(&[".circleci"]) => read_circleci,
        () if plain.starts_with("appveyor.") => |file, text| read_by(appveyor, root_of(file, &[]), text),
        () if plain.starts_with("bitbucket-pipelines.") => |file, text| read_by(bitbucket, root_of(file, &[]), text),
        () if name.contains("compose") => docker::read_compose,
        () => return None,
    })
}

/// The root of the project that `file` configures: its own folder, or the one that holds the service's.
fn root_of(file: &str, folders: &[&str]) -> Base {
    let inside = path::upwards(file).find(|folder| folders.contains(&path::name(folder))).unwrap_or(file);
    Base::Folder(path::folder(inside).to_owned())
}

/// The lists that a service finds in a node, by the keys that lead to it.
type Service = fn(&Reading, &[&str], &Node) -> Vec<List>;

fn read_by(service: Service, base: Base, text: &str) -> Result<Vec<List>, Obstacle> {
    let reading = Reading { text, base, dialect: Dialect::Rooted, can_negate: false };
    let mut lists = Vec::new();
    scalars::walk(&*yaml::parse(text)?, &mut Vec::new(), &mut |keys, node| lists.extend(service(&reading, keys, node)));
    let serves_tox = text::has_word(text, &["tox"]);
    Ok(lists.into_iter().map(|list| List { serves_tox, ..list }).collect())
}

fn read_circleci(file: &str, text: &str) -> Result<Vec<List>, Obstacle> {
    // Paths start at a job's working folder, which is the root unless the checkout is given a path.
    let mut is_moved = false;
    scalars::walk(&*yaml::parse(text)?, &mut Vec::new(), &mut |keys, _| {
        is_moved |= keys.ends_with(&["checkout", "path"])
    });
    if is_moved { Ok(Vec::new()) } else { read_by(circleci, root_of(file, &[".circleci"]), text) }
}

fn gitlab(reading: &Reading, keys: &[&str], node: &Node) -> Vec<List> {
    let reading = Reading { dialect: Dialect::Braces, ..reading.clone() };
    let list = match keys {
        [.., "except", "changes"] => reading.sequence(node, Purpose::LeavesOut),
        [.., "changes"] | [.., "changes", "paths"] => reading.sequence(node, Purpose::Takes),
        [.., "key", "files" | "files_commits"] if node.items().count() <= MOST_IN_A_KEY => {
            reading.sequence(node, Purpose::Keys)
        }
        _ => return Vec::new(),
    };
    vec![List { folders: Folders::Nothing, ..list }]
}

/// `{{ checksum "tox.ini" }}`, which takes one file.
fn circleci(reading: &Reading, keys: &[&str], node: &Node) -> Vec<List> {
    let is_key = matches!(keys, [.., "key"] | [.., "keys", ITEM]);
    let Some(scalar) = is_key.then(|| Scalar::of(reading.text, node)).flatten() else { return Vec::new() };
    let file = |template: &str| {
        let file = template.split_once("}}")?.0.trim().strip_prefix("checksum ")?.trim().trim_matches('"');
        (!file.is_empty()).then(|| reading.parts(&scalar, &[file], Layout::Single, Purpose::Keys))
    };
    scalar.value.split("{{").skip(1).filter_map(file).collect()
}

fn azure(reading: &Reading, keys: &[&str], node: &Node) -> Vec<List> {
    let filter = |purpose| {
        let reading = Reading { dialect: Dialect::Workflow, ..reading.clone() };
        List { group: Some(if keys[0] == "pr" { "pr" } else { "trigger" }), ..reading.sequence(node, purpose) }
    };
    Vec::from_iter(match keys {
        ["trigger" | "pr", "paths", "include"] => Some(filter(Purpose::Takes)),
        ["trigger" | "pr", "paths", "exclude"] => Some(filter(Purpose::LeavesOut)),
        // The parts of a key are files, unless they are in quotes.
        [.., "inputs", "key"] => Scalar::of(reading.text, node).map(|scalar| {
            let parts =
                scalar.value.split('|').map(str::trim).filter(|part| !part.is_empty() && !part.starts_with('"'));
            let list = reading.parts(&scalar, &parts.collect::<Vec<_>>(), Layout::Single, Purpose::Keys);
            List { tail: Tail::None, ..list }
        }),
        _ => None,
    })
}

fn appveyor(reading: &Reading, keys: &[&str], node: &Node) -> Vec<List> {
    Vec::from_iter(match keys {
        [.., "only_commits", "files"] => Some(reading.sequence(node, Purpose::Takes)),
        [.., "skip_commits", "files"] => Some(reading.sequence(node, Purpose::LeavesOut)),
        // A folder, then `->` and the files that it depends on.
        [.., "cache"] | [.., "cache", ITEM] => Scalar::of(reading.text, node).and_then(|scalar| {
            let files = scalar.value.split_once("->")?.1.split(',').map(str::trim).filter(|file| !file.is_empty());
            Some(reading.parts(&scalar, &files.collect::<Vec<_>>(), Layout::Marked(',', " "), Purpose::Keys))
        }),
        _ => None,
    })
}

fn bitbucket(reading: &Reading, keys: &[&str], node: &Node) -> Vec<List> {
    Vec::from_iter(match keys {
        [.., "changesets", "includePaths"] => Some(reading.sequence(node, Purpose::Takes)),
        [.., "changesets", "excludePaths"] => Some(reading.sequence(node, Purpose::LeavesOut)),
        [.., "key", "files"] => Some(reading.sequence(node, Purpose::Keys)),
        _ => None,
    })
}

/// Zuul matches each expression from the start of a path.
fn read_zuul(file: &str, text: &str) -> Result<Vec<List>, Obstacle> {
    let reading =
        Reading { text, base: root_of(file, &ZUULS_FOLDERS), dialect: Dialect::Expression, can_negate: false };
    let mut lists = Vec::new();
    scalars::walk(&*yaml::parse(text)?, &mut Vec::new(), &mut |keys, node| {
        let purpose = match keys {
            [.., "files"] => Purpose::Takes,
            [.., "irrelevant-files"] => Purpose::LeavesOut,
            _ => return,
        };
        let mut list = reading.sequence(node, purpose);
        // An item without a choice in it is copied whole. Any other is taken apart, and grows inside.
        let mut entries = Vec::new();
        for entry in std::mem::take(&mut list.entries) {
            if !entry.written.contains('|') {
                let anchor = if entry.written.starts_with('^') { "" } else { "^" };
                entries.push(entry.within(anchor.to_owned(), String::new()));
                continue;
            }
            let scalar =
                node.items().find(|item| item.span.contains(&entry.span.start)).and_then(|it| Scalar::of(text, it));
            let Some((alternatives, _)) =
                scalar.and_then(|it| expression::alternatives(text, &it, !entry.written.starts_with('^')))
            else {
                return;
            };
            entries.extend(alternatives);
        }
        if entries.iter().all(|entry| entry.clause.pattern.is_understood()) {
            lists.push(List { entries, serves_tox: false, ..list });
        }
    });
    Ok(lists)
}

fn read_hooks(file: &str, text: &str) -> Result<Vec<List>, Obstacle> {
    let document = yaml::parse(text)?;
    let list = |owner: &Node, key, purpose| {
        let (entries, end) = expression::alternatives(text, &Scalar::of(text, owner.get(key)?)?, false)?;
        let list = List::new(purpose, Dialect::Expression, Base::Folder(path::folder(file).to_owned()), entries);
        let serves_tox = owner.text_at(&["entry"]).is_some_and(|entry| text::has_word(entry, &["tox"]));
        Some(List { tail: Tail::Alternative(end), serves_tox, ..list })
    };
    let of_all = [list(&document, "files", Purpose::Takes), list(&document, "exclude", Purpose::Skips)];
    // A hook for INI has no use for the new files.
    let hooks = hooks::all(&document).filter(|hook| !hook.is_for_ini());
    let of_each =
        hooks.flat_map(|hook| [list(hook.node, "files", Purpose::Feeds), list(hook.node, "exclude", Purpose::Skips)]);
    Ok(of_all.into_iter().chain(of_each).flatten().collect())
}
