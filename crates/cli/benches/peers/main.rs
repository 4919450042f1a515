//! Compares toxfmt with taplo, tombi and tox-toml-fmt, as whole processes. docs/measurements.md gives the method.
//!
//! Usage: [TOXFMT=BINARY] cargo bench --bench peers [-- [LARGE_TOX_INI] [FOLDER_OF_PROJECTS]]

#![allow(clippy::panic, clippy::unwrap_used, reason = "a benchmark fails by panicking")]

mod inputs;
mod measure;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/it/support/python.rs"]
mod python;
mod repository;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/it/support/run.rs"]
mod run;
mod table;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use measure::{Job, side_by_side};
use python::PythonTools;
use run::Run;
use table::{heading, row, times};
use tempfile::TempDir;

/// Cargo's own build, unless the variable names another, such as the binary of a wheel.
static TOXFMT: LazyLock<PathBuf> =
    LazyLock::new(|| env::var_os("TOXFMT").map_or(env!("CARGO_BIN_EXE_toxfmt").into(), as_typed));
const PEERS: [&str; 3] = ["taplo==0.9.3", "tombi==1.11.3", "tox-toml-fmt==1.11.1"];

/// Environments in a generated file: 4 kB, 340 kB, and ten times that.
const ORDINARY: usize = 24;
const MANY: usize = 2_000;
const TEN_TIMES_MANY: usize = 10 * MANY;
const THOUSAND: usize = 1_000;

struct Formatter {
    program: PathBuf,
    arguments: &'static [&'static str],
}

/// The files that a formatter is asked to check.
#[derive(Clone, Copy)]
enum Work<'a> {
    Generated {
        files: usize,
        environments: usize,
        formatted: bool,
    },
    /// These files as their authors left them, repeated to make a thousand.
    Real(&'a [PathBuf]),
}

struct Bench {
    scratch: TempDir,
    toxfmt: Formatter,
    taplo: Formatter,
    tombi: Formatter,
    tox_toml_fmt: Formatter,
}

fn main() {
    let paths = env::args_os().skip(1).filter(|argument| argument != "--bench");
    let (folders, large_files): (Vec<_>, Vec<_>) = paths.map(as_typed).partition(|path| path.is_dir());
    let real_files: Vec<_> = folders.iter().flat_map(|folder| inputs::real_files(folder).unwrap()).collect();
    let peers = PythonTools::install(&PEERS);
    let bench = Bench {
        scratch: TempDir::new().unwrap(),
        toxfmt: Formatter { program: TOXFMT.clone(), arguments: &["format"] },
        taplo: Formatter { program: peers.program("taplo"), arguments: &["format"] },
        // Without this flag, tombi would spend its time asking the network for schemas.
        tombi: Formatter { program: peers.program("tombi"), arguments: &["format", "--offline"] },
        tox_toml_fmt: Formatter { program: peers.program("tox-toml-fmt"), arguments: &["--no-print-diff"] },
    };

    let mut works = Vec::new();
    for (name, files, environments) in [("One 4 kB file", 1, ORDINARY), ("2,000 environments", 1, MANY)] {
        for (state, formatted) in [("formatted", true), ("untidy", false)] {
            works.push((format!("{name}, {state}"), Work::Generated { files, environments, formatted }));
        }
    }
    if !real_files.is_empty() {
        works.push(("1,000 real files".to_owned(), Work::Real(&real_files)));
    }

    bench.compare_formatters(&works);
    bench.compare_commands(&works, &large_files);
    bench.show_growth();
    if real_files.is_empty() || large_files.is_empty() {
        println!("\nFor more rows, name a large tox.ini and a folder of projects with a tox.toml after `--`.");
    }
}

impl Bench {
    fn compare_formatters(&self, works: &[(String, Work<'_>)]) {
        heading("`format --check`", &["toxfmt", "taplo ÷ toxfmt", "tombi ÷ toxfmt", "tox-toml-fmt ÷ toxfmt"]);
        let compare = |name: &str, ours: Job, work: Work<'_>| {
            let [taplo, tombi, tox_toml_fmt] =
                [&self.taplo, &self.tombi, &self.tox_toml_fmt].map(|peer| self.format_check(peer, work));
            let [ours, peers @ ..] = side_by_side([ours, taplo, tombi, tox_toml_fmt]);
            let [taplo, tombi, tox_toml_fmt] = peers.map(|peer| times(peer.time_over(ours)));
            row(&[&name, &ours, &taplo, &tombi, &tox_toml_fmt]);
        };
        let one_file = Work::Generated { files: 1, environments: ORDINARY, formatted: true };
        compare("The floor: `--version`, against the peers' next row", self.job(&*TOXFMT, &["--version"], 0), one_file);
        for (name, work) in works {
            compare(name, self.format_check(&self.toxfmt, *work), *work);
        }
    }

    fn compare_commands(&self, works: &[(String, Work<'_>)], large_files: &[PathBuf]) {
        heading("Work", &["toxfmt", "Yardstick", "toxfmt ÷ yardstick"]);
        let compare = |name: &str, ours: Job, (yardstick_name, yardstick): (&str, Job)| {
            let [ours, yardstick] = side_by_side([ours, yardstick]);
            row(&[&name, &ours, &yardstick_name, &times(ours.time_over(yardstick))]);
        };
        // It is looked up once, so that the search is not timed with it.
        let path = env::var_os("PATH").unwrap();
        let idle = env::split_paths(&path).map(|folder| folder.join("true")).find(|file| file.is_file()).unwrap();
        let empty = || ("an empty process", self.job(&idle, &[], 0));
        let tox = PythonTools::tox().program("tox");
        compare("`--version`", self.job(&*TOXFMT, &["--version"], 0), empty());
        compare("`migrate --stdout`, 4 kB", migration(&self.ini(ORDINARY)), empty());
        for file in large_files {
            let name = format!("`migrate --stdout`, {} kB", fs::metadata(file).unwrap().len() / 1000);
            compare(&name, migration(file), ("`tox --version`", self.job(&tox, &["--version"], 0)));
        }
        compare("`check`, 4 kB of INI", self.check_ini(ORDINARY), empty());
        for (name, work) in works.iter().filter(|(_, work)| matches!(work, Work::Real(_))) {
            compare(
                &format!("`check`, {name}"),
                self.check(*work),
                ("`format --check`", self.format_check(&self.toxfmt, *work)),
            );
        }
        compare("`upgrade --check`, 4 kB for tox 4.30.3", self.upgrade(ORDINARY), empty());

        let root = self.repository(TEN_TIMES_MANY, 0);
        let in_repository = |program: &Path, arguments: &[&str]| {
            let mut job = self.job(program, arguments, 0);
            job.command.current_dir(&root);
            job
        };
        let search = in_repository(Path::new("git"), &["grep", "--count", "tox.ini"]);
        compare(
            "`migrate --dry-run`, 20,000 files",
            in_repository(&TOXFMT, &["migrate", "--dry-run"]),
            ("`git grep`", search),
        );
        Run::of(&mut in_repository(&TOXFMT, &["migrate"]).command).assert_success();
        let verify = in_repository(&TOXFMT, &["verify", "--tox", tox.to_str().unwrap()]);
        let mut config = in_repository(&tox, &["config"]);
        // Where a listed Python is not installed, tox prints every setting that it can, and then fails.
        let output = config.command.output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains("[testenv:lint]"), "{output:?}");
        config.exit_code = output.status.code().unwrap();
        compare("`verify`, the same", verify, ("`tox config`", config));
    }

    fn show_growth(&self) {
        heading("Ten times the input", &["Smaller", "Time", "Memory"]);
        let untidy = |environments| Work::Generated { files: 1, environments, formatted: false };
        growth("`format --check`, environments", MANY, |count| self.format_check(&self.toxfmt, untidy(count)));
        growth("`check`, environments", MANY, |count| self.check(untidy(count)));
        growth("`check`, environments in INI", MANY, |count| self.check_ini(count));
        growth("`upgrade --check`, environments", MANY / 10, |count| self.upgrade(count));
        growth("`migrate`, environments", MANY, |count| migration(&self.ini(count)));
        growth("`migrate`, sections of another tool", MANY, |count| {
            let path = self.new_folder().join("tox.ini");
            inputs::write_foreign_ini(&path, count).unwrap();
            migration(&path)
        });
        growth("`migrate --dry-run`, packages with workflows", 40, |count| {
            let mut job = self.job(&*TOXFMT, &["migrate", "--dry-run"], 0);
            job.command.current_dir(self.repository(0, count));
            job
        });
    }

    fn check_ini(&self, environments: usize) -> Job {
        let mut job = self.job(&*TOXFMT, &["check"], 0);
        job.command.arg(self.ini(environments));
        job
    }

    /// Of a file that was migrated for the last tox that runs on Python 3.9.
    fn upgrade(&self, environments: usize) -> Job {
        let ini = self.ini(environments);
        Run::of(Command::new(&*TOXFMT).args(["migrate", "--target-tox", "4.30.3"]).arg(&ini)).assert_success();
        let mut job = self.job(&*TOXFMT, &["upgrade", "--check"], 1);
        job.command.arg(ini.with_extension("toml"));
        // In a long file, what the small matrix would save is not worth a rewrite.
        job.exit_code = job.command.output().unwrap().status.code().filter(|code| *code <= 1).unwrap();
        job
    }

    fn repository(&self, files: usize, packages: usize) -> PathBuf {
        let root = self.new_folder();
        repository::write(&root, files, packages).unwrap();
        root
    }

    fn format_check(&self, formatter: &Formatter, work: Work<'_>) -> Job {
        let (folder, files) = self.lay_out(work, formatter);
        let is_formatted = matches!(work, Work::Generated { formatted: true, .. });
        let mut job = self.job(&formatter.program, formatter.arguments, i32::from(!is_formatted));
        job.command.current_dir(folder).args(files).arg("--check");
        job
    }

    /// The generated files hold no mistake. Real ones may, so a first run tells which exit code to expect.
    fn check(&self, work: Work<'_>) -> Job {
        let (folder, files) = self.lay_out(work, &self.toxfmt);
        let mut job = self.job(&*TOXFMT, &["check"], 0);
        job.command.current_dir(folder).args(files);
        if let Work::Real(_) = work {
            job.exit_code = i32::from(!job.command.output().unwrap().status.success());
        }
        job
    }

    /// Each formatter gets files of its own, because each has its own idea of "formatted".
    fn lay_out(&self, work: Work<'_>, formatter: &Formatter) -> (PathBuf, Vec<String>) {
        let folder = self.new_folder();
        let count = if let Work::Generated { files, .. } = work { files } else { THOUSAND };
        let files: Vec<String> = (0..count).map(|number| format!("{number}/tox.toml")).collect();
        for (number, file) in files.iter().map(|file| folder.join(file)).enumerate() {
            fs::create_dir(file.parent().unwrap()).unwrap();
            match work {
                Work::Generated { environments, .. } => inputs::write_toml(&file, environments, number).unwrap(),
                Work::Real(real) => fs::write(file, fs::read(&real[number % real.len()]).unwrap()).unwrap(),
            }
        }
        if let Work::Generated { formatted: true, .. } = work {
            Run::of(Command::new(&formatter.program).args(formatter.arguments).args(&files).current_dir(&folder));
        }
        (folder, files)
    }

    fn ini(&self, environments: usize) -> PathBuf {
        let path = self.new_folder().join("tox.ini");
        inputs::write_ini(&path, environments).unwrap();
        path
    }

    fn job(&self, program: impl AsRef<Path>, arguments: &[&str], exit_code: i32) -> Job {
        let mut command = Command::new(program.as_ref());
        command.args(arguments).current_dir(self.scratch.path());
        Job { command, exit_code }
    }

    fn new_folder(&self) -> PathBuf {
        TempDir::new_in(&self.scratch).unwrap().keep()
    }
}

/// Cargo runs a benchmark in its crate's folder; PWD is still where the user typed the command.
fn as_typed(path: OsString) -> PathBuf {
    Path::new(&env::var_os("PWD").unwrap_or_default()).join(path).canonicalize().unwrap()
}

fn migration(file: &Path) -> Job {
    let mut command = Command::new(&*TOXFMT);
    command.args(["migrate", "--stdout"]).arg(file);
    Job { command, exit_code: 0 }
}

fn growth(name: &str, count: usize, job: impl Fn(usize) -> Job) {
    let [small, large] = side_by_side([count, 10 * count].map(job));
    let name = format!("{name}: {count}");
    row(&[&name, &small, &times(large.time_over(small)), &times(large.megabytes / small.megabytes)]);
}
