//! What an install command asks for, in its words and through files.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::facts::invocation::Invocation;
use crate::facts::listing::requirement::Wanted;
use crate::facts::reader::Reader;
use crate::facts::shell::Shell;
use crate::facts::word::Word;
use crate::path;

/// The options of the installers whose value is no package to install.
const VALUED: &str = "-r --requirement -c --constraint --constraints -i --index-url --extra-index-url -f --find-links -t \
    --target --prefix -p --python --group --only-group --extra -n --name --channel --cache-dir --upgrade-strategy \
    --with-requirements --suffix --python-preference --pip-args";
const LOCKS: [&str; 4] = ["uv.lock", "poetry.lock", "pdm.lock", "Pipfile.lock"];

impl Reader<'_> {
    /// What the words in `range` ask an installer for.
    pub(super) fn wanted_by(&mut self, invocation: &Invocation, range: Range<usize>, shell: &Shell) -> Vec<Wanted> {
        let mut wanted = self.wanted_by_files(invocation, range.clone(), shell);
        let mut groups: Vec<_> = invocation.values(range.clone(), &["--group"]).iter().map(Word::to_string).collect();
        let mut project = (!groups.is_empty()).then(Word::default);
        for at in range {
            let (word, before) = (&invocation.words[at], invocation.words[at - 1].to_string());
            let shown = word.to_string();
            match shown.split_once('=').filter(|(option, _)| *option == "--with") {
                _ if VALUED.split_whitespace().any(|option| option == before) => {}
                Some((option, _)) => wanted.extend(requirements_in(&word.after(option.len() + 1))),
                None if shown.starts_with('.') => {
                    let (folder, extras) = shown.split_once('[').unwrap_or((&shown, ""));
                    groups.extend(extras.split([',', ']', ' ']).map(str::to_owned));
                    project = Some(Word::plain(folder));
                }
                // The packages of Debian and Fedora.
                None if shown.starts_with("python3-") => wanted.extend(Wanted::parse(&word.after("python3-".len()))),
                None => wanted.extend(requirements_in(word)),
            }
        }
        let has_extras = groups.iter().any(|group| !group.is_empty());
        let is_asked = |one: &&Wanted| groups.contains(&one.group) || one.group == "*" && has_extras;
        let folder = project.and_then(|folder| self.own_path(&folder, shell));
        for name in ["pyproject.toml", "setup.cfg", "setup.py"] {
            let listing = folder.as_ref().and_then(|folder| self.listing(&path::join(folder, name)?));
            wanted.extend(listing.iter().flat_map(|listing| &listing.wanted).filter(is_asked).cloned());
        }
        wanted
    }

    /// What the files of `-r` and `-c` hold, and those that they include.
    pub(super) fn wanted_by_files(
        &mut self,
        invocation: &Invocation,
        range: Range<usize>,
        shell: &Shell,
    ) -> Vec<Wanted> {
        let mut required = invocation.values(range.clone(), &["-r", "--requirement", "--with-requirements"]);
        for word in &invocation.words[range.clone()] {
            // `-rfile`, and the files of `pip-sync` and `uv pip sync`.
            match word.to_string() {
                shown if shown.starts_with("-r") => required.push(word.after(2)),
                shown if shown.ends_with(".txt") && (invocation.has("sync") || invocation.has("pip-sync")) => {
                    required.push(word.clone())
                }
                _ => {}
            }
        }
        let variables = ["PIP_CONSTRAINT", "UV_CONSTRAINT"].into_iter().filter_map(|name| shell.get(name));
        let constraints =
            invocation.values(range, &["-c", "--constraint", "--constraints"]).into_iter().chain(variables);
        let files = required.into_iter().map(|file| (file, false)).chain(constraints.map(|file| (file, true)));
        let mut waiting: Vec<_> =
            files.filter_map(|(file, is_constraint)| Some((self.own_path(&file, shell)?, is_constraint))).collect();
        let (mut wanted, mut seen) = (Vec::new(), BTreeSet::new());
        while let Some((file, is_constraint)) = waiting.pop().filter(|_| self.spend(50)) {
            let Some(listing) = self.listing(&file).filter(|_| seen.insert(file.clone())) else { continue };
            wanted.extend(listing.wanted.iter().map(|one| Wanted { is_constraint, ..one.clone() }));
            let include = |(other, as_constraint): &(String, bool)| {
                Some((path::join(path::folder(&file), other)?, is_constraint || *as_constraint))
            };
            waiting.extend(listing.includes.iter().filter_map(include));
        }
        wanted
    }

    /// What the project's own environment gets: its lock file, or else its metadata.
    pub(super) fn wanted_by_project(&mut self, shell: &Shell) -> Vec<Wanted> {
        let Some(start) = self.own_path(&Word::default(), shell) else { return Vec::new() };
        let in_folder = |names: &'static [&str]| {
            path::upwards(&start).flat_map(move |folder| names.iter().filter_map(move |name| path::join(folder, name)))
        };
        let mut files = in_folder(&LOCKS).chain(in_folder(&["pyproject.toml", "Pipfile"]));
        files.find_map(|file| self.listing(&file)).map(|listing| listing.wanted.clone()).unwrap_or_default()
    }
}

/// uv's `--with` takes several, with commas between them. A comma before an operator joins the specifiers of one.
pub(super) fn requirements_in(word: &Word) -> Vec<Wanted> {
    let shown = word.to_string();
    let starts_name =
        |(at, _): &(usize, &str)| shown[at + 1..].starts_with(char::is_alphabetic) && !shown.contains('[');
    let mut start = 0;
    let ends = shown.match_indices(',').filter(starts_name).map(|(at, _)| at).chain([shown.len()]);
    ends.filter_map(|end| Wanted::parse(&word.slice(std::mem::replace(&mut start, end + 1)..end))).collect()
}
