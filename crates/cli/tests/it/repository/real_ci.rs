//! A job's steps before and after a bare `toxfmt migrate`, with the Python and the tox that the job gets.

use std::{env, fs};

use tempfile::TempDir;

use crate::support::{Project, Run, real_python};

const CI: &str = ".github/workflows/ci.yml";

/// Each environment leaves a line with its name and a value that depends on a factor.
const INI: &str = "\
[tox]
envlist = unit-old, unit-new

[testenv]
skip_install = true
setenv =
    old: AGE = old
commands =
    python record.py {envname}
    new: python record.py again
";
const RECORD: &str = "import os, sys\nprint(sys.argv[1], os.environ.get('AGE'), file=open('ran', 'a'))\n";
const SETUP_CFG: (&str, &str) = ("setup.cfg", "[metadata]\nname = kiln\n");

struct Job {
    project: Project,
    /// The job's Python, which its steps install into.
    runner: TempDir,
}

impl Job {
    fn new(python: &str, steps: &[&str], files: &[(&str, &str)]) -> Self {
        let steps: String = steps.iter().map(|step| format!("      - run: {step}\n")).collect();
        let workflow = format!(
            "on: push\njobs:\n  unit:\n    runs-on: ubuntu-latest\n    steps:\n      - uses: actions/checkout@v5\n      \
             - uses: actions/setup-python@v6\n        with:\n          python-version: \"{python}\"\n{steps}"
        );
        let project =
            Project::with_files(&[&[("tox.ini", INI), ("record.py", RECORD), (CI, &workflow)], files].concat());
        let runner = TempDir::new().unwrap();
        Run::of(project.command(real_python(python)).args(["-m", "venv"]).arg(runner.path())).assert_success();
        Self { project, runner }
    }

    /// With the caller's variables, which tell pip and uv where packages come from.
    fn shell(&self, script: &str) -> Run {
        let path = format!("{}:{}", self.runner.path().join("bin").display(), env::var("PATH").unwrap());
        let mut command = std::process::Command::new("sh");
        command.args(["-ec", script]).current_dir(self.project.root()).env("PATH", path).env("PIP_NO_COMPILE", "1");
        Run::of(command.env("GITHUB_ACTIONS", "true").env_remove("TOXENV").env_remove("VIRTUAL_ENV"))
    }

    /// Runs the steps as the workflow has them now. `None` if one fails, and else what the environments recorded.
    fn run(&self) -> Option<String> {
        let workflow = self.project.read(CI);
        let steps: Vec<_> = workflow.lines().filter_map(|line| line.trim().strip_prefix("- run: ")).collect();
        self.project.write("ran", "");
        let run = self.shell(&steps.join("\n"));
        eprintln!("{run}");
        let _ = fs::remove_dir_all(self.project.path(".tox"));
        (run.code == 0).then(|| self.project.read("ran"))
    }

    #[track_caller]
    fn assert_migrates(&self, expected: &str) -> String {
        assert_eq!(self.run().as_deref(), Some(expected));
        let printed = self.project.toxfmt(&["migrate"]).assert_success().stderr;
        assert!(printed.ends_with("commit.\n") && !printed.contains("review[old-"), "{printed}");
        assert_eq!(self.run().as_deref(), Some(expected), "{printed}");
        printed
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_pin_before_toml_on_python_39_beside_a_setup_cfg() {
    let job = Job::new("3.9", &["pip install tox==4.11.3", "TOXENV=unit-old,py-new tox"], &[SETUP_CFG]);
    job.assert_migrates("unit-old old\npy-new None\nagain None\n");
    assert!(job.project.read(CI).contains("tox==4.29.0"));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn the_last_tox_of_python_39_with_a_plugin_beside_a_setup_cfg() {
    let ini = format!("{INI}\n[gh-actions]\npython =\n    3.9: old\n");
    let job =
        Job::new("3.9", &["pip install tox tox-gh-actions", "tox --version", "tox"], &[SETUP_CFG, ("tox.ini", &ini)]);
    job.assert_migrates("unit-old old\n");
    assert!(job.project.read(CI).contains("tox -c tox.toml"));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn the_last_tox_of_python_310() {
    // Only a later tox finds a table whose name starts with `env` from inside a string.
    let ini = INI.replace("AGE = old", "AGE = {[envs]age}")
        + "
[envs]
age = old
";
    let job = Job::new("3.10", &["pip install tox", "tox -e unit-old"], &[("tox.ini", &ini)]);
    assert!(
        job.assert_migrates(
            "unit-old old
"
        )
        .contains("installs tox 4.65 at most, so")
    );
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_pin_in_a_file_on_python_310() {
    let job = Job::new("3.10", &["pip install -r dev.txt", "tox -e unit-new"], &[("dev.txt", "tox==4.11.3\n")]);
    job.assert_migrates("unit-new None\nagain None\n");
    assert!(job.project.read("tox.toml").contains("factor.new"), "the readable spelling is kept");
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn the_line_that_is_printed_for_tox_3_mends_the_job() {
    let job = Job::new("3.9", &["pip install -r dev.txt", "tox -e unit-old"], &[("dev.txt", "tox<4\n"), SETUP_CFG]);
    assert_eq!(job.run().as_deref(), Some("unit-old old\n"));
    let printed = job.project.toxfmt(&["migrate"]).assert_success().stderr;
    assert!(printed.contains("Not ready: CI will fail") && !printed.contains("commit"), "{printed}");
    assert_eq!(job.run(), None);
    job.project.write("dev.txt", printed.split_once("dev.txt:1  write `").unwrap().1.split('`').next().unwrap());
    assert_eq!(job.run().as_deref(), Some("unit-old old\n"));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn the_command_that_is_printed_for_a_lock_mends_the_job() {
    let pyproject = |tox: &str| {
        format!(
            "[project]\nname = \"kiln\"\nversion = \"1\"\nrequires-python = \">=3.10\"\n[dependency-groups]\ndev = [\"{tox}\"]\n"
        )
    };
    let job = Job::new(
        "3.10",
        &["pip install uv", "uv run tox -e unit-old"],
        &[("pyproject.toml", &pyproject("tox==4.11.3"))],
    );
    assert_eq!(job.run().as_deref(), Some("unit-old old\n"));
    job.project.write("pyproject.toml", pyproject("tox"));
    job.shell("uv lock").assert_success();

    let printed = job.project.toxfmt(&["migrate"]).assert_success().stderr;
    assert!(printed.contains("Not ready: CI will pass without running a test"), "{printed}");
    assert!(job.run().is_none_or(|ran| ran.is_empty()));
    job.shell(printed.split('`').rfind(|piece| piece.starts_with("uv ")).unwrap()).assert_success();
    assert_eq!(job.run().as_deref(), Some("unit-old old\n"));
}
