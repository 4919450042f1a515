use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

use super::{PythonTools, Run, TOXFMT, fixture};

/// What processes need from the caller's environment in order to start at all.
const INHERITED_VARIABLES: [&str; 7] = ["PATH", "LD_LIBRARY_PATH", "SYSTEMROOT", "PATHEXT", "COMSPEC", "TEMP", "TMP"];

/// A scratch folder named `project`, with an empty home folder beside it. Both go when it is dropped.
pub(crate) struct Project {
    root: PathBuf,
    home: PathBuf,
    _scratch: TempDir,
}

impl Project {
    pub(crate) fn new() -> Self {
        let scratch = TempDir::new().unwrap();
        let base = dunce::canonicalize(scratch.path()).unwrap();
        let (root, home) = (base.join("project"), base.join("home"));
        fs::create_dir(&root).unwrap();
        fs::create_dir(&home).unwrap();
        Self { root, home, _scratch: scratch }
    }

    pub(crate) fn with_files(files: &[(&str, &str)]) -> Self {
        let project = Self::new();
        for (name, text) in files {
            project.write(name, text);
        }
        project
    }

    /// A copy of a folder below `tests/fixtures`.
    pub(crate) fn from_fixture(folder: &str) -> Self {
        Self::copy_of(&fixture(folder))
    }

    pub(crate) fn copy_of(folder: &Path) -> Self {
        let project = Self::new();
        for (name, bytes) in files_below(folder) {
            project.write(&name, bytes);
        }
        project
    }

    pub(crate) fn root(&self) -> &Path {
        &self.root
    }

    /// The `HOME` of every command that runs in this project.
    pub(crate) fn home(&self) -> &Path {
        &self.home
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    /// Writes a file, making the folders on the way to it.
    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    #[track_caller]
    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("cannot read {name}: {error}"))
    }

    /// Every file by its relative path, to show that a run changed nothing.
    pub(crate) fn files(&self) -> BTreeMap<String, Vec<u8>> {
        files_below(&self.root)
    }

    pub(crate) fn file_names(&self) -> Vec<String> {
        self.files().into_keys().collect()
    }

    /// `program`, ready to run in the project with none of the caller's settings.
    pub(crate) fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.root).env_clear().env("HOME", &self.home).env("LANG", "C.UTF-8");
        if cfg!(windows) {
            let settings = self.home.join(".config");
            command.env("USERPROFILE", &self.home).env("APPDATA", &settings).env("LOCALAPPDATA", &settings);
        }
        command.envs(INHERITED_VARIABLES.iter().filter_map(|name| Some((name, env::var_os(name)?))));
        command
    }

    /// Runs the binary under test. The project's own path reads `[PROJECT]` in the output.
    pub(crate) fn toxfmt(&self, args: &[&str]) -> Run {
        self.toxfmt_with_input(args, b"")
    }

    pub(crate) fn toxfmt_with_input(&self, args: &[&str], input: impl AsRef<[u8]>) -> Run {
        self.redact(Run::with_input(self.command(TOXFMT).args(args), input))
    }

    /// Types each command in backticks that begins with `start` into a shell. There must be one, and all must pass.
    #[cfg(unix)]
    #[track_caller]
    pub(crate) fn run_printed(&self, printed: &str, start: &str) -> Vec<Run> {
        let commands: Vec<_> = printed.split('`').filter(|piece| piece.starts_with(start)).collect();
        assert!(!commands.is_empty(), "no `{start}` in {printed}");
        let typed = |command| {
            let script = format!("PATH=\"${{0%/*}}:$1:$PATH\"; {command}");
            self.run(self.command("sh").args(["-c", &script, TOXFMT]).arg(PythonTools::tox().programs()))
                .assert_success()
        };
        commands.into_iter().map(typed).collect()
    }

    /// Runs the real tox, without plugins.
    pub(crate) fn tox(&self, args: &[&str]) -> Run {
        self.run(self.command(PythonTools::tox().program("tox")).args(args))
    }

    /// As [`Self::tox`] for each of `calls`, at a third of the cost: tox is imported once.
    pub(crate) fn tox_in_each(calls: &[(&Self, &[&str])]) -> Vec<Run> {
        let Some((first, _)) = calls.first().filter(|_| cfg!(unix)) else {
            return calls.iter().map(|(project, args)| project.tox(args)).collect();
        };
        let input: Vec<_> = calls.iter().map(|(project, args)| (&project.root, &project.home, args)).collect();
        let mut python = first.command(PythonTools::tox().program("python"));
        python.args(["-P", "-c", include_str!("tox_batch.py")]);
        let output = Run::with_input(&mut python, serde_json::to_vec(&input).unwrap()).assert_success().stdout;
        let runs: Vec<(i32, String, String)> = serde_json::from_str(&output).unwrap();
        let runs = runs.into_iter().map(|(code, stdout, stderr)| Run { code, stdout, stderr });
        calls.iter().zip(runs).map(|((project, _), run)| project.redact(run)).collect()
    }

    /// Runs a command made by [`Self::command`]. The project's own path reads `[PROJECT]` in the output.
    pub(crate) fn run(&self, command: &mut Command) -> Run {
        self.redact(Run::of(command))
    }

    fn redact(&self, run: Run) -> Run {
        let root = self.root.to_str().unwrap();
        // On Windows, toxfmt prints the path with `/`, and tox as the system spells it.
        let redact = |text: String| text.replace(root, "[PROJECT]").replace(&root.replace('\\', "/"), "[PROJECT]");
        Run { code: run.code, stdout: redact(run.stdout), stderr: redact(run.stderr) }
    }
}

fn files_below(root: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    let mut folders = vec![root.to_path_buf()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let entry = entry.unwrap();
            let path = entry.path();
            if entry.file_type().unwrap().is_dir() {
                folders.push(path);
            } else if path.is_file() {
                let name = path.strip_prefix(root).unwrap().to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
                files.insert(name, fs::read(path).unwrap());
            }
        }
    }
    files
}
