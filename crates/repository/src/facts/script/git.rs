//! Commands that put another repository or revision where a later command runs.

use crate::facts::reader::Reader;
use crate::facts::shell::Shell;
use crate::facts::site::{Target, locate};
use crate::facts::word::Word;
use crate::path;

/// The options of `git clone` and `git checkout` that take the next word.
const VALUED: [&str; 8] = ["--depth", "-b", "-B", "--branch", "-o", "--origin", "-c", "--reference"];

/// Whether a revision is a version or a hash, so that a migration can never reach it.
pub(crate) fn is_fixed_revision(revision: &str) -> bool {
    let tag = revision.trim_start_matches("refs/").trim_start_matches("tags/").trim_start_matches('v');
    let is_version = tag.starts_with(|first: char| first.is_ascii_digit()) && tag.contains('.') && !tag.ends_with(".x");
    !revision.contains('$')
        && (is_version || revision.len() >= 7 && revision.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

/// What a checkout of the repository at `address` holds. A project may well name itself, and its metadata then does too.
pub(in crate::facts) fn content_of(reader: &mut Reader, address: &Word) -> Target {
    let Some(address) = address.text() else { return Target::Unknown };
    let mut parts = address.trim_end_matches('/').trim_end_matches(".git").rsplit(['/', ':']);
    let (Some(name), Some(owner)) = (parts.next(), parts.next().filter(|owner| !owner.starts_with('.'))) else {
        return Target::Unknown;
    };
    let slug = format!("/{owner}/{name}");
    let ends_slug = |rest: &str| !rest.starts_with(|next: char| next.is_alphanumeric() || "-_".contains(next));
    let mut metadata =
        ["pyproject.toml", "setup.cfg", "setup.py"].into_iter().filter_map(|file| reader.repository.text(file));
    if metadata.any(|text| text.split(&slug).skip(1).any(ends_slug)) { Target::Unknown } else { Target::Other }
}

impl Reader<'_> {
    pub(super) fn run_git(&mut self, words: &[Word], shell: &Shell) {
        let shown: Vec<_> = words.iter().map(Word::to_string).collect();
        let is_operand = |at: &usize| !shown[*at].starts_with('-') && !VALUED.contains(&shown[at - 1].as_str());
        let operands: Vec<_> = (1..words.len()).filter(is_operand).collect();
        let folder = shell.folder.as_deref();
        let mount = match (shown.first().map(String::as_str), &operands[..]) {
            (Some("clone"), [address, rest @ ..]) => {
                let name = Word::plain(path::name(shown[*address].trim_end_matches('/')).trim_end_matches(".git"));
                let to = locate(folder, rest.first().map_or(&name, |to| &words[*to]));
                to.map(|to| (to, content_of(self, &words[*address])))
            }
            // With a path after it, it would bring back only that file.
            (Some("checkout" | "switch"), [revision]) if !shown.iter().any(|word| word == "--") => {
                let revision = shown[*revision].as_str();
                let content = match () {
                    () if is_fixed_revision(revision) => Target::Other,
                    // The merge of a pull request has the migration.
                    () if revision.ends_with("/merge") => return,
                    () if words[operands[0]].is_known() && revision != "gh-pages" => return,
                    () => Target::Unknown,
                };
                let around = folder.and_then(|folder| self.machine.mounts.around(folder));
                around.filter(|((_, old), _)| *old != Target::Other).map(|((at, _), _)| (at.clone(), content))
            }
            _ => None,
        };
        if let Some((at, content)) = mount {
            self.machine.mounts.add(at, content);
        }
    }
}
