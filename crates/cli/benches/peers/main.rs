//! Compares toxfmt with taplo and tox-toml-fmt, as whole processes. docs/measurements.md gives the method.
//!
//! Usage: cargo bench --bench peers [-- LARGE_TOX_INI]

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

struct Formatter {
    program: PathBuf,
    arguments: &'static [&'static str],
}

/// The files that a formatter is asked to check.
#[derive(Clone, Copy)]
struct Work {
    files: usize,
    environments: usize,
    formatted: bool,
}

struct Bench {
    scratch: TempDir,
    toxfmt: Formatter,
    taplo: Formatter,
    tox_toml_fmt: Formatter,
}

fn main() {
    let large_file = env::args_os().skip(1).find(|argument| argument != "--bench").map(|path| {
        // Cargo runs a benchmark in its crate's folder; PWD is still where the user typed the command.
        Path::new(&env::var_os("PWD").unwrap_or_default()).join(path).canonicalize().unwrap()
    });
    let peers = PythonTools::install(&PEERS);
    let bench = Bench {
        scratch: TempDir::new().unwrap(),
        toxfmt: Formatter { program: TOXFMT.into(), arguments: &["format"] },
        taplo: Formatter { program: peers.program("taplo"), arguments: &["format"] },
        tox_toml_fmt: Formatter { program: peers.program("tox-toml-fmt"), arguments: &["--no-print-diff"] },
    };

    heading("`format --check`", &["toxfmt", "taplo", "tox-toml-fmt", "taplo ÷ toxfmt", "tox-toml-fmt ÷ toxfmt"]);
    bench.compare_formatters("One 4 kB file", 1, ORDINARY);
    bench.compare_formatters("1,000 such files", 1_000, ORDINARY);
    bench.compare_formatters("2,000 environments", 1, MANY);

    heading("`migrate --stdout`", &["toxfmt", "Yardstick", "Its cost", "toxfmt ÷ yardstick"]);
    for environments in [FEW, ORDINARY] {
        compare_migration(&bench.ini(environments), "an empty process", bench.job("true", &[], 0));
    }
    if let Some(file) = &large_file {
        let tox = bench.job(PythonTools::tox().program("tox"), &["--version"], 0);
        compare_migration(file, "`tox --version`", tox);
    }

    heading("Ten times the input", &["2,000 environments", "20,000 environments", "Time", "Memory"]);
    for (name, formatter) in [("toxfmt format", &bench.toxfmt), ("taplo format", &bench.taplo)] {
        show_growth(name, |environments| bench.check(formatter, Work { files: 1, environments, formatted: false }));
    }
    show_growth("toxfmt migrate", |environments| migration(&bench.ini(environments)));

    if large_file.is_none() {
        println!("\nTo compare the migration of a large tox.ini with `tox --version`, give its path after `--`.");
    }
}

impl Bench {
    fn compare_formatters(&self, name: &str, files: usize, environments: usize) {
        for (state, formatted) in [("formatted", true), ("untidy", false)] {
            let work = Work { files, environments, formatted };
            let jobs = [&self.toxfmt, &self.taplo, &self.tox_toml_fmt].map(|formatter| self.check(formatter, work));
            let [ours, taplo, tox_toml_fmt] = side_by_side(jobs);
            let ratio = |peer: Cost| times(peer.time_over(ours));
            row(&[&format!("{name}, {state}"), &ours, &taplo, &tox_toml_fmt, &ratio(taplo), &ratio(tox_toml_fmt)]);
        }
    }

    /// Each formatter gets files of its own, because each has its own idea of "formatted".
    fn check(&self, formatter: &Formatter, work: Work) -> Job {
        let folder = self.new_folder();
        let files: Vec<String> = (0..work.files).map(|number| format!("{number}/tox.toml")).collect();
        for (seed, file) in files.iter().enumerate() {
            inputs::write_toml(&folder.join(file), work.environments, seed).unwrap();
        }
        let mut job = self.job(&formatter.program, formatter.arguments, i32::from(!work.formatted));
        job.command.current_dir(&folder).args(&files);
        if work.formatted {
            Run::of(&mut job.command);
        }
        job.command.arg("--check");
        job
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

fn show_growth(name: &str, job: impl Fn(usize) -> Job) {
    let [small, large] = side_by_side([MANY, TEN_TIMES_MANY].map(job));
    row(&[
        &format!("`{name}`"),
        &small,
        &large,
        &times(large.time_over(small)),
        &times(large.megabytes / small.megabytes),
    ]);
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
