use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::Run;

/// The tox that toxfmt is measured against.
pub(crate) const TOX: &str = include_str!("../../../../tox/followed-release.txt").trim_ascii();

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
        let root = cached_folder(&requirements.join("_").replace("==", "-"), |root| {
            Run::of(Command::new(PYTHON).args(["-m", "venv", "--without-pip"]).arg(root)).assert_success();
            Run::of(Self { root: root.to_owned() }.pip_install().args(requirements)).assert_success();
        });
        Self { root }
    }

    /// The folder to put on the `PATH`.
    pub(crate) fn programs(&self) -> PathBuf {
        self.root.join(PROGRAMS_FOLDER)
    }

    pub(crate) fn program(&self, name: &str) -> PathBuf {
        self.programs().join(name).with_extension(std::env::consts::EXE_EXTENSION)
    }

    /// One pip serves all environments, and only what is imported gets compiled: each saves seconds an install.
    fn pip_install(&self) -> Command {
        let root = cached_folder("pip", |root| {
            Run::of(Command::new(PYTHON).args(["-m", "venv"]).arg(root)).assert_success();
        });
        let mut command = Command::new(Self { root }.program("python"));
        command.args(["-m", "pip", "--python"]).arg(self.program("python"));
        command.args(["install", "--quiet", "--disable-pip-version-check", "--no-compile"]);
        command
    }
}

/// One release of tox. All of them share their dependencies, which makes each far cheaper than an environment.
pub(crate) struct ToxRelease {
    pub(crate) program: PathBuf,
    /// The `PYTHONPATH` under which `program` is this release.
    pub(crate) python_path: PathBuf,
}

impl ToxRelease {
    pub(crate) fn install(version: &str) -> Self {
        let host = PythonTools::install(&[TOX, "chardet==5.2.0"]);
        let python_path = cached_folder(&format!("release-{version}"), |folder| {
            let mut install = host.pip_install();
            install.args(["--no-deps", "--target"]).arg(folder).arg(format!("tox=={version}"));
            Run::of(&mut install).assert_success();
        });
        Self { program: host.program("tox"), python_path }
    }
}

/// The interpreter of a Python such as `3.9`: the one on the `PATH`, or else conda-forge's, through micromamba.
#[cfg(unix)]
pub(crate) fn real_python(version: &str) -> PathBuf {
    let program = format!("python{version}");
    if Command::new(&program).args(["-c", "import ensurepip"]).output().is_ok_and(|output| output.status.success()) {
        return program.into();
    }
    let root = cached_folder(&program, |root| {
        let mut create = Command::new("micromamba");
        create.args(["create", "--yes", "--quiet", "--channel", "conda-forge", "--prefix"]).arg(root);
        Run::of(create.arg(format!("python={version}"))).assert_success();
    });
    root.join("bin").join(program)
}

fn cached_folder(name: &str, make: impl FnOnce(&Path)) -> PathBuf {
    let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("python");
    fs::create_dir_all(&cache).unwrap();

    // A file lock, because nextest runs each test in a process of its own.
    let lock = File::create(cache.join(format!("{name}.lock"))).unwrap();
    lock.lock().unwrap();

    // An install is of no use if it was cut short, or has been moved since.
    let folder = cache.join(name);
    let receipt = folder.join("installed-at");
    if !fs::read_to_string(&receipt).is_ok_and(|place| Path::new(&place) == folder) {
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        make(&folder);
        fs::write(receipt, folder.to_str().unwrap()).unwrap();
    }
    folder
}
