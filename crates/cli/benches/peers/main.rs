//! Compares toxfmt with taplo and tox-toml-fmt, as whole processes. docs/measurements.md gives the method.
//!
//! Usage: cargo bench --bench peers [-- [LARGE_TOX_INI] [FOLDER_OF_PROJECTS]]

#![allow(clippy::panic, clippy::unwrap_used, reason = "a benchmark fails by panicking")]

mod inputs;
mod measure;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/it/support/python.rs"]
mod python;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/it/support/run.rs"]
mod run;

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use measure::{Cost, Job, side_by_side};
use python::PythonTools;
use run::Run;
use tempfile::TempDir;

const TOXFMT: &str = env!("CARGO_BIN_EXE_toxfmt");
const PEERS: [&str; 2] = ["taplo==0.9.3", "tox-toml-fmt==1.11.1"];

/// Environments in a generated file: 1.5 kB, the median of real tox.ini files; 4 kB; 340 kB; and ten times that.
const FEW: usize = 7;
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
    tox_toml_fmt: Formatter,
}

fn main() {
    // Cargo runs a benchmark in its crate's folder; PWD is still where the user typed the command.
    let typed_in = PathBuf::from(env::var_os("PWD").unwrap_or_default());
    let paths = env::args_os().skip(1).filter(|argument| argument != "--bench");
    let (folders, large_files): (Vec<_>, Vec<_>) =
        paths.map(|path| typed_in.join(path).canonicalize().unwrap()).partition(|path| path.is_dir());
    let real_files: Vec<_> = folders.iter().flat_map(|folder| inputs::real_files(folder).unwrap()).collect();
    let peers = PythonTools::install(&PEERS);
    let bench = Bench {
        scratch: TempDir::new().unwrap(),
        toxfmt: Formatter { program: TOXFMT.into(), arguments: &["format"] },
        taplo: Formatter { program: peers.program("taplo"), arguments: &["format"] },
        tox_toml_fmt: Formatter { program: peers.program("tox-toml-fmt"), arguments: &["--no-print-diff"] },
    };

    let mut works = Vec::new();
    for (name, files, environments) in
        [("One 4 kB file", 1, ORDINARY), ("1,000 such files", THOUSAND, ORDINARY), ("2,000 environments", 1, MANY)]
    {
        for (state, formatted) in [("formatted", true), ("untidy", false)] {
            works.push((format!("{name}, {state}"), Work::Generated { files, environments, formatted }));
        }
    }
    if !real_files.is_empty() {
        works.push(("1,000 real files".to_owned(), Work::Real(&real_files)));
    }

    bench.show_floor();
    bench.compare_formatters(&works);
    bench.compare_checking(&works);
    bench.compare_migrations(&large_files);
    bench.show_growth();
    if real_files.is_empty() || large_files.is_empty() {
        println!("\nFor more rows, name a large tox.ini and a folder of projects with a tox.toml after `--`.");
    }
}

impl Bench {
    fn show_floor(&self) {
        heading("Starting alone", &["toxfmt", "An empty process", "toxfmt ÷ empty"]);
        let [ours, empty] = side_by_side([self.job(TOXFMT, &["--version"], 0), self.job("true", &[], 0)]);
        row(&[&"`--version`", &ours, &empty, &times(ours.time_over(empty))]);
    }

    fn compare_formatters(&self, works: &[(String, Work<'_>)]) {
        heading("`format --check`", &["toxfmt", "taplo", "tox-toml-fmt", "taplo ÷ toxfmt", "tox-toml-fmt ÷ toxfmt"]);
        for (name, work) in works {
            let jobs = [&self.toxfmt, &self.taplo, &self.tox_toml_fmt].map(|tool| self.format_check(tool, *work));
            let [ours, taplo, tox_toml_fmt] = side_by_side(jobs);
            let ratio = |peer: Cost| times(peer.time_over(ours));
            row(&[name, &ours, &taplo, &tox_toml_fmt, &ratio(taplo), &ratio(tox_toml_fmt)]);
        }
    }

    fn compare_checking(&self, works: &[(String, Work<'_>)]) {
        heading("`check`", &["`check`", "`format --check`", "`check` ÷ `format --check`"]);
        for (name, work) in works {
            let [check, format] = side_by_side([self.check(*work), self.format_check(&self.toxfmt, *work)]);
            row(&[name, &check, &format, &times(check.time_over(format))]);
        }
    }

    fn compare_migrations(&self, large_files: &[PathBuf]) {
        heading("`migrate --stdout`", &["toxfmt", "Yardstick", "Its cost", "toxfmt ÷ yardstick"]);
        for environments in [FEW, ORDINARY] {
            compare_migration(&self.ini(environments), "an empty process", self.job("true", &[], 0));
        }
        for file in large_files {
            let tox = self.job(PythonTools::tox().program("tox"), &["--version"], 0);
            compare_migration(file, "`tox --version`", tox);
        }
    }

    fn show_growth(&self) {
        heading("Ten times the input", &["2,000", "20,000", "Time", "Memory"]);
        let untidy = |environments| Work::Generated { files: 1, environments, formatted: false };
        growth("`format --check`, environments", |count| self.format_check(&self.toxfmt, untidy(count)));
        growth("`check`, environments", |count| self.check(untidy(count)));
        growth("`migrate`, environments", |count| migration(&self.ini(count)));
        growth("`migrate`, sections of another tool", |count| {
            let path = self.new_folder().join("tox.ini");
            inputs::write_foreign_ini(&path, count).unwrap();
            migration(&path)
        });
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
        let mut job = self.job(TOXFMT, &["check"], 0);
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

fn migration(file: &Path) -> Job {
    let mut command = Command::new(TOXFMT);
    command.args(["migrate", "--stdout"]).arg(file);
    Job { command, exit_code: 0 }
}

fn compare_migration(file: &Path, yardstick_name: &str, yardstick: Job) {
    let name = format!("A tox.ini of {:.1} kB", fs::metadata(file).unwrap().len() as f64 / 1e3);
    let [ours, yardstick] = side_by_side([migration(file), yardstick]);
    row(&[&name, &ours, &yardstick_name, &yardstick, &times(ours.time_over(yardstick))]);
}

fn growth(name: &str, job: impl Fn(usize) -> Job) {
    let [small, large] = side_by_side([MANY, TEN_TIMES_MANY].map(job));
    row(&[&name, &small, &large, &times(large.time_over(small)), &times(large.megabytes / small.megabytes)]);
}

fn times(ratio: f64) -> String {
    format!("{ratio:.2}×")
}

fn heading(title: &str, columns: &[&str]) {
    println!("\n| {title} | {} |\n|---|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

fn row(cells: &[&dyn Display]) {
    println!("| {} |", cells.iter().map(ToString::to_string).collect::<Vec<_>>().join(" | "));
}
