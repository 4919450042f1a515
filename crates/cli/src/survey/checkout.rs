//! The files of one repository that bear on tox, read so that they can be written back byte for byte.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use toxfmt_repository::{Repository, Runners, Sieve};

use super::listing::slashed;
use crate::source::{Encoding, Source};

/// Below this, starting threads costs more than it saves.
const FILES_FOR_THREADS: usize = 500;

pub(crate) struct Checkout {
    pub(crate) repository: Repository,
    runners: OnceCell<Runners>,
    /// Of the files that are not plain UTF-8.
    forms: BTreeMap<String, Form>,
}

/// How a file's text is stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Unicode(Encoding),
    /// Some legacy code page. Each byte is read as one character, so that it is written back as it was.
    Bytes,
}

impl Form {
    const PLAIN: Self = Self::Unicode(Encoding::Utf8);

    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Unicode(encoding) => encoding.encode(text),
            Self::Bytes => text.chars().map(|character| u8::try_from(character).unwrap_or(b'?')).collect(),
        }
    }
}

impl Checkout {
    /// `sources` are the names of the files to be migrated.
    pub(super) fn read<'a>(root: &Path, paths: &[PathBuf], sources: impl Iterator<Item = &'a str>) -> Self {
        let sieve = Sieve::new(sources);
        let files: Vec<_> = paths.iter().filter(|path| path.to_str().is_some()).map(|path| slashed(path)).collect();
        let read = |file: &String| read(root, file, &sieve).map(|found| (file.clone(), found));
        let kept: Vec<_> = if files.len() < FILES_FOR_THREADS {
            files.iter().filter_map(read).collect()
        } else {
            files.par_iter().filter_map(read).collect()
        };
        let forms = kept
            .iter()
            .filter(|(_, (_, form))| *form != Form::PLAIN)
            .map(|(file, (_, form))| (file.clone(), *form))
            .collect();
        let texts = kept.into_iter().map(|(file, (text, _))| (file, text)).collect();
        Self { repository: Repository::new(files.iter().map(String::as_str), texts), runners: OnceCell::new(), forms }
    }

    pub(crate) fn runners(&self) -> &Runners {
        self.runners.get_or_init(|| Runners::find(&self.repository))
    }

    pub(crate) fn form(&self, file: &str) -> Form {
        self.forms.get(file).copied().unwrap_or(Form::PLAIN)
    }
}

/// `None` for a file that does not matter, is not text, or belongs to another repository.
fn read(root: &Path, file: &str, sieve: &Sieve) -> Option<(String, Form)> {
    let (path, most_bytes) = (root.join(file), Sieve::most_bytes(file)?);
    let metadata = path.symlink_metadata().ok().filter(|metadata| metadata.len() <= most_bytes)?;
    // A link may lead out of the repository, so only its name counts.
    let bytes = if metadata.is_file() { fs::read(&path).ok()? } else { Vec::new() };
    let is_utf16 = matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    let is_wanted = is_utf16 || sieve.keeps(file, &bytes) && !bytes.contains(&0);
    if !is_wanted
        || path.ancestors().skip(1).take_while(|above| *above != root).any(|above| above.join(".git").exists())
    {
        return None;
    }
    if is_utf16 || bytes.starts_with("\u{feff}".as_bytes()) {
        let source = Source::read(&path).ok()?;
        return Some((source.text().to_owned(), Form::Unicode(source.encoding)));
    }
    Some(match String::from_utf8(bytes) {
        Ok(text) => (text, Form::PLAIN),
        Err(error) => (error.as_bytes().iter().copied().map(char::from).collect(), Form::Bytes),
    })
}
