//! The files of a git revision, read without a change to the checkout.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use toxfmt_tox::limits::MOST_BYTES;

use crate::Error;

/// A commit, as seen from one folder of its checkout. Paths start in that folder.
#[derive(Debug, Clone)]
pub struct Revision {
    folder: PathBuf,
    commit: String,
}

impl Revision {
    /// Fails also without git, and outside a repository.
    pub fn find(folder: &Path, name: &str) -> Result<Self, Error> {
        // From here on only the hash is used, so git cannot take the user's text for an option or a path.
        let commit =
            git(folder, &["rev-parse", "--verify", "--quiet", "--end-of-options", &format!("{name}^{{commit}}")]);
        let commit = commit.ok_or_else(|| Error::NoRevision { name: name.to_owned() })?;
        Ok(Self { folder: folder.to_owned(), commit: commit.trim().to_owned() })
    }

    /// The same commit, as seen from another folder.
    pub fn seen_from(&self, folder: &Path) -> Self {
        Self { folder: folder.to_owned(), commit: self.commit.clone() }
    }

    /// The text of a file, if the revision has it.
    pub fn text(&self, file: &str) -> Option<String> {
        self.texts(&[file.to_owned()])?.pop()?
    }

    /// The files that the working tree has changed, added or lost since, from the root of the checkout.
    pub fn changed_files(&self) -> Option<Vec<String>> {
        let committed = git(&self.folder, &["diff-tree", "-r", "--name-only", "-z", &self.commit, "HEAD", "--"])?;
        // `git diff` would do it in one step, but may write git's index.
        let status = ["--no-optional-locks", "status", "--porcelain", "--no-renames", "--untracked-files=all", "-z"];
        let status = git(&self.folder, &status)?;
        let uncommitted = status.split_terminator('\0').filter_map(|entry| entry.get("XY ".len()..));
        Some(committed.split_terminator('\0').chain(uncommitted).map(str::to_owned).collect())
    }

    /// The texts of many files, by one process: `None` for each that the revision lacks, or that is past the limit.
    pub fn texts(&self, files: &[String]) -> Option<Vec<Option<String>>> {
        let mut command = Command::new("git");
        command.arg("-C").arg(&self.folder).args(["cat-file", "--batch=%(objecttype) %(objectsize)"]);
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
        let (mut input, mut output) = (process.stdin.take()?, BufReader::new(process.stdout.take()?));
        // git answers each line at once, so to ask and read in turns cannot fill a pipe.
        let mut text_of = |file: &String| {
            // A line end in the name would make two questions of one.
            writeln!(input, "{}:./{}", self.commit, file.replace(['\n', '\r'], "?")).ok()?;
            let mut header = String::new();
            output.read_line(&mut header).ok().filter(|&length| length > 0)?;
            let Some((kind, size)) =
                header.trim_end().split_once(' ').and_then(|(kind, size)| Some((kind, size.parse::<u64>().ok()?)))
            else {
                return Some(None);
            };
            // A line end follows the content.
            let (mut content, mut bytes) = (output.by_ref().take(size + 1), Vec::new());
            if kind != "blob" || size > MOST_BYTES as u64 {
                return io::copy(&mut content, &mut io::sink()).ok().map(|_| None);
            }
            content.read_to_end(&mut bytes).ok()?;
            bytes.pop();
            Some(Some(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').to_owned()))
        };
        let texts = files.iter().map(&mut text_of).collect();
        drop((input, output));
        process.wait().ok()?;
        texts
    }
}

fn git(folder: &Path, arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").arg("-C").arg(folder).args(arguments).stdin(Stdio::null()).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
}
