//! The user's tox, through its command line.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use tempfile::TempDir;

use super::report::Gap;
use crate::failure::{Failure, FailureKind};

/// The first with `tox config --format json`.
const OLDEST: [u32; 3] = [4, 48, 0];
const FIRST_TO_SHOW_COMMAND_PREFIXES: [u32; 3] = [4, 67, 14];
const HOW_TO_INSTALL: &str = "install tox 4.48 or later (`pip install -U tox`), or give its command with --tox";

#[derive(Debug, Clone, clap::Args)]
pub(crate) struct ToxArgs {
    /// The tox to ask, such as "python -m tox" or "uvx --with tox-uv tox"
    #[arg(long = "tox", value_name = "COMMAND", default_value = "tox")]
    command: String,
}

#[derive(Debug)]
pub(super) struct Tox {
    words: Vec<String>,
    version: String,
    /// Takes all that tox and we write.
    scratch: TempDir,
}

impl Tox {
    pub(super) fn find(args: &ToxArgs) -> Result<Self, Failure> {
        let unusable = |text: String| Failure::new(FailureKind::Usage, text, HOW_TO_INSTALL);
        let command = &args.command;
        let words = if Path::new(command).is_file() { Some(vec![command.clone()]) } else { shlex::split(command) };
        let words = words.filter(|words| !words.is_empty());
        let words = words.ok_or_else(|| unusable(format!("`{command}` is not a command")))?;
        let scratch =
            TempDir::with_prefix("toxfmt-").map_err(|error| Failure::io("write", &env::temp_dir(), &error))?;
        let mut tox = Self { words, version: String::new(), scratch };

        // Even `--version` reads a configuration, and the one in the current folder may be broken.
        let empty = tox.new_folder()?.join("tox.ini");
        fs::write(&empty, "[tox]\n").map_err(|error| Failure::io("write", &empty, &error))?;
        let output = run(tox.command().arg("--version").arg("-c").arg(empty))?;
        let version = output.lines().find_map(|line| Some(line.split_once(" from ")?.0.trim_end_matches(" imported")));
        let version = version.filter(|version| release(version).len() > 1);
        let no_version = || unusable(format!("`{command} --version` gave no version of tox: {}", last_line(&output)));
        tox.version = version.ok_or_else(no_version)?.to_owned();
        if tox.is_older_than(OLDEST) {
            return Err(unusable(format!("tox {} is too old to show its settings as JSON", tox.version)));
        }
        Ok(tox)
    }

    pub(super) fn version(&self) -> &str {
        &self.version
    }

    /// What this release leaves out of its answers.
    pub(super) fn blind_spot(&self) -> Option<Gap> {
        let reason = format!("tox {} does not show the - or ! before a command", self.version);
        self.is_older_than(FIRST_TO_SHOW_COMMAND_PREFIXES).then(|| Gap::new(reason, "use tox 4.67.14 or later"))
    }

    pub(super) fn command(&self) -> Command {
        let mut command = Command::new(&self.words[0]);
        // An override would apply to both sides, and so hide a difference.
        command.args(&self.words[1..]).env_remove("TOX_OVERRIDE").env("NO_COLOR", "1").stdin(Stdio::null());
        command
    }

    /// Takes the place of the project's `.tox`, in which even `tox config` makes folders.
    pub(super) fn work_dir(&self) -> PathBuf {
        self.scratch.path().join("work")
    }

    pub(super) fn new_folder(&self) -> Result<PathBuf, Failure> {
        let folder = TempDir::new_in(&self.scratch).map_err(|error| Failure::io("write", self.scratch.path(), &error));
        Ok(folder?.keep())
    }

    fn is_older_than(&self, other: [u32; 3]) -> bool {
        release(&self.version).as_slice() < other.as_slice()
    }
}

/// All that the command printed. Its exit code says little: `tox config` fails if any one value does.
pub(super) fn run(command: &mut Command) -> Result<String, Failure> {
    let output = command.output().map_err(|error| {
        let program = command.get_program().to_string_lossy();
        let text = match error.kind() {
            io::ErrorKind::NotFound => format!("cannot find `{program}`"),
            _ => format!("cannot run `{program}`: {error}"),
        };
        Failure::new(FailureKind::Usage, text, HOW_TO_INSTALL)
    })?;
    Ok(String::from_utf8_lossy(&[output.stdout, output.stderr].join(&b'\n')).into_owned())
}

/// The gist of a failure: a traceback ends with its exception.
pub(super) fn last_line(output: &str) -> &str {
    output.lines().map(str::trim).rfind(|line| !line.is_empty()).unwrap_or("it printed nothing")
}

/// The leading numbers of a version.
fn release(version: &str) -> Vec<u32> {
    version.split(|c: char| !c.is_ascii_digit()).map_while(|number| number.parse().ok()).collect()
}
