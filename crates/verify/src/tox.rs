//! The user's tox, as a process that answers questions. It is started with a `toxfile.py` that hands over to the
//! Python package beside this file, so any command that leads to tox will do, and tox is imported only once.

use std::env;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{Error, command_line};

/// The first release that reads TOML.
const OLDEST: [u32; 2] = [4, 21];
const ANSWER_PREFIX: &str = "toxfmt-answer ";
const LOG: &str = "stderr";

const PROBE: [(&str, &str); 7] = [
    ("tox.ini", "[tox]\n"),
    ("toxfile.py", "import toxfmt_probe\n\ntoxfmt_probe.serve()\n"),
    ("toxfmt_probe/__init__.py", include_str!("toxfmt_probe/__init__.py")),
    ("toxfmt_probe/folder.py", include_str!("toxfmt_probe/folder.py")),
    ("toxfmt_probe/project.py", include_str!("toxfmt_probe/project.py")),
    ("toxfmt_probe/stand_ins.py", include_str!("toxfmt_probe/stand_ins.py")),
    ("toxfmt_probe/values.py", include_str!("toxfmt_probe/values.py")),
];

/// What tox says before it is asked anything.
#[derive(Debug, Default, Deserialize)]
pub(crate) struct Host {
    pub(crate) version: String,
    /// Python's `sys.platform`.
    pub(crate) platform: String,
}

pub(crate) struct Tox {
    pub(crate) host: Host,
    command: String,
    process: Child,
    output: BufReader<ChildStdout>,
    /// The last line of `output` that was no answer.
    stray_line: String,
    /// The folder for all that tox and toxfmt write, so that the project stays as it is.
    scratch: TempDir,
}

impl Tox {
    pub(crate) fn start(command: &str) -> Result<Self, Error> {
        let scratch = TempDir::with_prefix("toxfmt-").map_err(|cause| Error::Write { path: env::temp_dir(), cause })?;
        for (name, text) in PROBE {
            write(&scratch.path().join(name), text)?;
        }
        let mut process = spawn(command, scratch.path())?;
        let output = BufReader::new(process.stdout.take().ok_or(Error::Bug("tox has no output"))?);
        let command = command.to_owned();
        let mut tox = Self { host: Host::default(), command, process, output, stray_line: String::new(), scratch };

        tox.host = match tox.receive() {
            Some(Ok(host)) => host,
            // Before 4, tox loads no toxfile.py, and prints "3.28.0 imported from ...".
            _ if tox.stray_line.starts_with("3.") => {
                Host { version: tox.stray_line.split(' ').next().unwrap_or("3").to_owned(), ..Host::default() }
            }
            _ => return Err(tox.silence()),
        };
        if release(&tox.host.version).as_slice() < OLDEST.as_slice() {
            return Err(Error::ToxBeforeToml { version: tox.host.version.clone() });
        }
        Ok(tox)
    }

    pub(crate) fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    /// Calls a method of the probe's `Project`. The inner error is tox's own, about the configuration.
    pub(crate) fn ask<T: DeserializeOwned>(
        &mut self,
        method: &str,
        arguments: &Value,
    ) -> Result<Result<T, String>, Error> {
        let question = format!("{}\n", json!([method, arguments]));
        let is_sent = self.process.stdin.as_mut().is_some_and(|input| input.write_all(question.as_bytes()).is_ok());
        is_sent.then(|| self.receive()).flatten().ok_or_else(|| self.silence())
    }

    /// `None` if tox ends, or says what we do not understand.
    fn receive<T: DeserializeOwned>(&mut self) -> Option<Result<T, String>> {
        loop {
            let mut line = Vec::new();
            self.output.read_until(b'\n', &mut line).ok().filter(|&length| length > 0)?;
            let line = String::from_utf8_lossy(&line);
            match line.strip_prefix(ANSWER_PREFIX).map(serde_json::from_str) {
                Some(Ok(answer)) => return Some(answer),
                Some(Err(error)) => {
                    self.stray_line = error.to_string();
                    return None;
                }
                None if line.trim().is_empty() => {}
                None => line.trim().clone_into(&mut self.stray_line),
            }
        }
    }

    /// A traceback ends with its exception, so the last line is the gist of a failure.
    fn silence(&self) -> Error {
        let log = fs::read(self.scratch().join(LOG)).unwrap_or_default();
        let printed = format!("{}\n{}", self.stray_line, String::from_utf8_lossy(&log));
        let gist = printed.lines().map(str::trim).rfind(|line| !line.is_empty()).unwrap_or("it printed nothing");
        Error::NoAnswer { command: self.command.clone(), last_line: gist.to_owned() }
    }
}

impl Drop for Tox {
    /// The probe ends with its input, which `wait` closes. To kill the process might reach only a wrapper.
    fn drop(&mut self) {
        self.process.wait().ok();
    }
}

fn spawn(command: &str, scratch: &Path) -> Result<Child, Error> {
    let words = command_line::split(command);
    let (program, arguments) = words.split_first().ok_or_else(|| Error::NoCommand { command: command.to_owned() })?;
    let log = scratch.join(LOG);
    let log = File::create(&log).map_err(|cause| Error::Write { path: log, cause })?;

    let mut process = Command::new(command_line::find(program));
    // `--version` loads plugins as any command does, and is harmless where ours is not loaded.
    process.args(arguments).arg("--version").arg("-c").arg(scratch.join("tox.ini"));
    // An override would apply to both sides, and so hide a difference.
    process.env_remove("TOX_OVERRIDE").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(log);
    process.spawn().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Error::ToxNotFound { program: program.clone() },
        _ => Error::ToxDoesNotStart { program: program.clone(), cause: error },
    })
}

/// Makes the folders on the way, too.
pub(crate) fn write(path: &Path, text: &str) -> Result<(), Error> {
    let written = fs::create_dir_all(path.parent().unwrap_or(path)).and_then(|()| fs::write(path, text));
    written.map_err(|cause| Error::Write { path: path.to_owned(), cause })
}

/// The leading numbers of a version.
fn release(version: &str) -> Vec<u32> {
    version.split(|c: char| !c.is_ascii_digit()).map_while(|number| number.parse().ok()).collect()
}
