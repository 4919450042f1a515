//! The files beside a configuration that tox or another tool might read.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use toxfmt_convert::Folder;

use crate::failure::Failure;
use crate::source::{Encoding, Source};

#[derive(Default)]
pub(crate) struct Neighbours {
    pub(crate) folder: Folder,
    /// The files that were read.
    pub(crate) sources: BTreeMap<String, Source>,
}

impl Neighbours {
    /// `known` is a file of the folder that need not be read again: its name and its text.
    pub(crate) fn read(root: &Path, known: Option<(&str, &str)>) -> Result<Self, Failure> {
        Self::read_except(root, known, |_| false)
    }

    /// As [`Self::read`], but as if some of the tools' files were not there.
    pub(crate) fn read_except(
        root: &Path,
        known: Option<(&str, &str)>,
        is_absent: impl Fn(&str) -> bool,
    ) -> Result<Self, Failure> {
        let listed = if root.as_os_str().is_empty() { Path::new(".") } else { root };
        let mut names: Vec<_> = fs::read_dir(listed)
            .and_then(|entries| entries.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect())
            .map_err(|error| Failure::io("read", listed, &error))?;
        let homes = toxfmt_tools::homes();
        names.retain(|name: &String| !(homes.contains(&name.as_str()) && is_absent(name)));
        let mut sources = BTreeMap::new();
        let folder = Folder::new(names, |name| {
            if let Some((_, text)) = known.filter(|(known, _)| *known == name) {
                return Ok(text.to_owned());
            }
            let found =
                Source::read_if_exists(&root.join(name)).map_err(|failure| io::Error::other(failure.message.text))?;
            let source = found.ok_or(io::ErrorKind::NotFound)?;
            if matches!(source.encoding, Encoding::Utf16Le | Encoding::Utf16Be) {
                return Err(io::Error::other("it is in UTF-16, not UTF-8"));
            }
            Ok(sources.entry(name.to_owned()).or_insert(source).text().to_owned())
        });
        Ok(Self { folder, sources })
    }
}
