//! What one file of a checkout holds, as far as it bears on tox.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use toxfmt_repository::{Obstacle, Sieve};

use crate::source::{Encoding, Source};

/// A file that is too large to keep is searched for names in pieces of this size, and so far at most.
const PIECE: u64 = 1 << 20;
const MOST_BYTES_SEARCHED: u64 = 256 << 20;
/// Longer than any file's name, so that none falls between two pieces.
const OVERLAP: usize = 256;

pub(super) enum Content {
    Text(String, Form),
    /// A symbolic link, with its target as it is stored.
    Link(PathBuf),
    NotSearched(Obstacle),
    /// It does not matter, is not text, or belongs to another repository.
    Other,
    /// git tracks it, but it has been deleted.
    Missing,
}

/// How a file's text is stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Unicode(Encoding),
    /// Some legacy code page. Each byte is read as one character, so that it is written back as it was.
    Bytes,
}

impl Form {
    pub(super) const PLAIN: Self = Self::Unicode(Encoding::Utf8);

    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Unicode(encoding) => encoding.encode(text),
            Self::Bytes => text.chars().map(|character| u8::try_from(character).unwrap_or(b'?')).collect(),
        }
    }
}

pub(super) fn read(root: &Path, relative: &Path, file: &str, sieve: &Sieve) -> Content {
    let path = root.join(relative);
    let content = match try_read(&path, file, sieve) {
        Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
            return Content::Missing;
        }
        Err(error) => Content::NotSearched(Obstacle::Unreadable(error.kind().to_string())),
        // Such a file could not be named in a message, nor found again to be written.
        Ok(Content::Text(text, _)) if relative.to_str().is_none() && sieve.finds_name(text.as_bytes()) => {
            Content::NotSearched(Obstacle::Unreadable("its name is not Unicode".to_owned()))
        }
        Ok(Content::Other) => return Content::Other,
        Ok(_) if relative.to_str().is_none() => return Content::Other,
        Ok(content) => content,
    };
    let mut between = path.ancestors().skip(1).take_while(|above| *above != root);
    if between.any(|above| above.join(".git").exists()) { Content::Other } else { content }
}

fn try_read(path: &Path, file: &str, sieve: &Sieve) -> io::Result<Content> {
    let metadata = path.symlink_metadata()?;
    // A link may lead out of the repository, so it is never followed.
    if metadata.is_symlink() {
        return fs::read_link(path).map(Content::Link);
    }
    let Some(most_bytes) = Sieve::most_bytes(file).filter(|_| metadata.is_file()) else { return Ok(Content::Other) };
    if metadata.len() > most_bytes {
        let matters = Sieve::is_configuration(file) || may_have_name(File::open(path)?, sieve)?;
        return Ok(if matters { Content::NotSearched(Obstacle::TooLarge) } else { Content::Other });
    }
    let bytes = fs::read(path)?;
    let is_utf16 = matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    if !is_utf16 && (!sieve.keeps(file, &bytes) || bytes.contains(&0)) {
        return Ok(Content::Other);
    }
    if is_utf16 || bytes.starts_with("\u{feff}".as_bytes()) {
        match Source::read(path) {
            Ok(source) => return Ok(Content::Text(source.text().to_owned(), Form::Unicode(source.encoding))),
            // It only starts like text.
            Err(_) if is_utf16 => return Ok(Content::Other),
            Err(_) => {}
        }
    }
    Ok(match String::from_utf8(bytes) {
        Ok(text) => Content::Text(text, Form::PLAIN),
        Err(error) => Content::Text(error.as_bytes().iter().copied().map(char::from).collect(), Form::Bytes),
    })
}

/// Whether a large file is text that has one of the sieve's names, or goes on past where the search ends.
fn may_have_name(mut file: File, sieve: &Sieve) -> io::Result<bool> {
    let mut piece = Vec::new();
    for _ in 0..MOST_BYTES_SEARCHED / PIECE {
        piece.drain(..piece.len().saturating_sub(OVERLAP));
        if file.by_ref().take(PIECE).read_to_end(&mut piece)? == 0 || piece.contains(&0) {
            return Ok(false);
        }
        if sieve.finds_name(&piece) {
            return Ok(true);
        }
    }
    Ok(true)
}
