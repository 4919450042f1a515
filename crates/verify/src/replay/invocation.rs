//! A call of tox that the repository has, as plain values that tox can be asked about.

use std::collections::BTreeMap;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

use serde::Serialize;
use toxfmt_repository::Repository;
use toxfmt_repository::facts::{Action, Checkout, Doubt, ToxCall, Word};

use crate::calls::Call;
use crate::report::Line;
use crate::sides::Config;

#[derive(Debug, Clone)]
pub(super) struct Invocation {
    pub(super) line: Line,
    /// The entry file, the job and the file of the command. An edit changes none of them.
    pub(super) home: [String; 3],
    /// The file or folder of `-c`, as written and as an absolute path.
    pub(super) config: Option<(String, PathBuf)>,
    /// Whether tox would read the old side's file, and the new side's. `None` if that is not known.
    pub(super) reads: [Option<bool>; 2],
    pub(super) selector: Selector,
    /// What changes the settings of the selected environments.
    pub(super) call: Call,
    /// Why the above may not be all of the call.
    pub(super) doubt: Option<String>,
}

/// What chooses the environments. The fields are the arguments of the probe's `select`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Selector {
    pub(super) environments: Vec<String>,
    pub(super) labels: Vec<String>,
    pub(super) factors: Vec<Vec<String>>,
    pub(super) skip: Option<String>,
}

impl Invocation {
    /// `is_read` tells the variables that can make a difference. Without the others, many calls are one to tox.
    pub(super) fn all_of(
        repository: &Repository,
        root: &Path,
        configs: [&Config; 2],
        is_read: &dyn Fn(&str) -> bool,
    ) -> Vec<Self> {
        let files = configs.map(|config| {
            let path = config.root.strip_prefix(root).unwrap_or(&config.root).join(&config.file_name);
            path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
        });
        let calls = repository.facts().tox_calls();
        let needs_configuration =
            calls.filter(|call| call.action != Action::Other && call.call.checkout != Checkout::Other);
        needs_configuration.map(|call| Self::of(call, repository, root, &files, is_read)).collect()
    }

    fn of(
        found: &ToxCall,
        repository: &Repository,
        root: &Path,
        files: &[String; 2],
        is_read: &dyn Fn(&str) -> bool,
    ) -> Self {
        let root_text = root.to_string_lossy();
        let known = |word: &Word| word.text_in(&root_text);
        let all_known = |words: &[Word]| words.iter().filter_map(known).collect::<Vec<_>>();
        let (place, folder) = (&found.call.place, tidy(&root.join(found.call.folder.as_deref().unwrap_or_default())));

        // An argument that only a run can tell is passed as it is written: it shows where the real one would go.
        let posargs = found.posargs.iter().flatten().filter(|_| found.action != Action::Exec);
        let arguments: Vec<_> = posargs.map(|word| known(word).unwrap_or_else(|| word.to_string())).collect();
        let variables = found.call.variables.iter().filter(|(name, _)| is_read(name));
        let variables: BTreeMap<_, _> =
            variables.filter_map(|(name, value)| Some((name.clone(), Some(known(value)?)))).collect();
        let call = Call {
            // tox takes paths among the arguments from the working folder. Nothing else depends on it.
            folder: Some(folder.clone()).filter(|folder| !arguments.is_empty() && folder.is_dir()),
            root: found.root.as_ref().and_then(known).map(|path| tidy(&folder.join(path))),
            overrides: all_known(&found.overrides),
            arguments,
            variables,
            ..Call::default()
        };
        let job = found.call.job.as_ref().map_or_else(String::new, |job| job.name.clone());
        Self {
            line: Line {
                file: place.file.to_string(),
                line: place.line(repository.text(&place.file).unwrap_or_default()),
            },
            home: [found.call.entry.to_string(), job, place.file.to_string()],
            config: found.config.as_ref().and_then(known).map(|path| (path.clone(), tidy(&folder.join(path)))),
            reads: files.each_ref().map(|file| found.reads(repository, file)),
            selector: Selector {
                environments: all_known(&found.environments),
                labels: all_known(&found.labels),
                factors: found.factors.iter().map(|words| all_known(words)).filter(|words| !words.is_empty()).collect(),
                skip: found.skip.as_ref().and_then(known),
            },
            call,
            doubt: found.doubts.iter().find(|doubt| !matches!(doubt, Doubt::Posargs(_))).map(Doubt::to_string),
        }
    }

    /// Whether the two ask tox for the same, wherever they are written.
    pub(super) fn means_the_same(&self, other: &Self) -> bool {
        (&self.config, &self.reads, &self.selector, &self.call, &self.doubt)
            == (&other.config, &other.reads, &other.selector, &other.call, &other.doubt)
    }
}

/// Without `.` and `..`. The file need not exist, so the file system cannot be asked.
fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = tidy.pop(),
            Component::CurDir => {}
            _ => tidy.push(component),
        }
    }
    tidy
}
