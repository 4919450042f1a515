use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::Run;

/// The tox that toxfmt is measured against.
pub(crate) const TOX: &str = "tox==4.70.0";

const PYTHON: &str = if cfg!(windows) { "python" } else { "python3" };
const PROGRAMS_FOLDER: &str = if cfg!(windows) { "Scripts" } else { "bin" };

/// A virtual environment that is made on first use and then kept in cargo's target folder.
pub(crate) struct PythonTools {
    root: PathBuf,
}

impl PythonTools {
    pub(crate) fn tox() -> Self {
        Self::install(&[TOX])
    }

    /// The environment that holds exactly `requirements`, each of them `name==version`.
    pub(crate) fn install(requirements: &[&str]) -> Self {
        assert!(requirements.iter().all(|requirement| requirement.contains("==")), "pin all of {requirements:?}");
        let name = requirements.join("_").replace("==", "-");
        let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("python");
        fs::create_dir_all(&cache).unwrap();

        // A file lock, because nextest runs each test in a process of its own.
        let lock = File::create(cache.join(format!("{name}.lock"))).unwrap();
        lock.lock().unwrap();

        let tools = Self { root: cache.join(name) };
        if !tools.is_complete() {
            Run::of(Command::new(PYTHON).args(["-m", "venv", "--clear"]).arg(&tools.root)).assert_success();
            let install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"];
            Run::of(Command::new(tools.program("python")).args(install).args(requirements)).assert_success();
            fs::write(tools.receipt(), tools.root.to_str().unwrap()).unwrap();
        }
        tools
    }

    /// The folder to put on the `PATH`.
    pub(crate) fn programs(&self) -> PathBuf {
        self.root.join(PROGRAMS_FOLDER)
    }

    pub(crate) fn program(&self, name: &str) -> PathBuf {
        self.programs().join(name).with_extension(std::env::consts::EXE_EXTENSION)
    }

    /// An environment is of no use if its install was cut short, if it was moved, or if its interpreter is gone.
    fn is_complete(&self) -> bool {
        fs::read_to_string(self.receipt()).is_ok_and(|root| Path::new(&root) == self.root)
            && self.program("python").exists()
    }

    fn receipt(&self) -> PathBuf {
        self.root.join("installed-at")
    }
}
