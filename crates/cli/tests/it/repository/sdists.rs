//! Each build back end ships the new files, and tox runs in what it ships.

use std::fs;

use super::{WITH_FLAKE8, migrate};
use crate::support::{Project, PythonTools};

pub(super) const BACK_ENDS: [&str; 5] =
    ["setuptools==80.9.0", "hatchling==1.27.0", "flit-core==3.12.0", "poetry-core==2.2.1", "pdm-backend==2.4.5"];
const BUILD: &str = "import importlib, sys, tarfile
_, back_end, out = sys.argv
name = importlib.import_module(back_end).build_sdist(out)
tarfile.open(f'{out}/{name}').extractall(out)";
const CRATE: &str = "[package]\nname = \"orchard\"\nversion = \"1.0.0\"\nedition = \"2021\"\ninclude = [\"src/*\"]\n";

fn package(back_end: &str, table: &str, files: &[(&str, &str)]) -> Project {
    let project = Project::with_files(files);
    let metadata = "[project]\nname = \"orchard\"\nversion = \"1.0.0\"\ndescription = \"Trees\"\n";
    project.write(
        "pyproject.toml",
        format!("[build-system]\nrequires = []\nbuild-backend = \"{back_end}\"\n\n{metadata}\n{table}\n"),
    );
    project.write("orchard/__init__.py", "");
    project.write("tox.ini", WITH_FLAKE8);
    migrate(&project, &["--strict"]);
    project
}

#[track_caller]
fn assert_ships_the_configuration(project: &Project, mut python: std::process::Command, back_end: &str) {
    let out = project.home().join("dist");
    fs::create_dir(&out).unwrap();
    project.run(python.args(["-c", BUILD, back_end]).arg(&out)).assert_success();
    let unpacked = Project::copy_of(&out.join("orchard-1.0.0"));
    assert!(unpacked.read(".flake8").contains("max-line-length"));
    assert!(!unpacked.path("tox.ini.bak").exists());
    assert_eq!(unpacked.tox(&["list", "--no-desc"]).assert_success().stdout.trim(), "unit", "{back_end}");
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn python_back_ends() {
    let python = PythonTools::install(&BACK_ENDS).program("python");
    for (back_end, table, manifest) in [
        ("setuptools.build_meta", "", "include *.ini\n"),
        ("hatchling.build", "[tool.hatch.build.targets.sdist]\ninclude = [\"/orchard\", \"/tox.ini\"]", ""),
        ("flit_core.buildapi", "[tool.flit.sdist]\ninclude = [\"*.ini\"]", ""),
        ("poetry.core.masonry.api", "[tool.poetry]\ninclude = [{ path = \"tox.ini\", format = \"sdist\" }]", ""),
        ("pdm.backend", "[tool.pdm.build]\nsource-includes = [\"tox.ini\"]", ""),
    ] {
        let project = package(back_end, table, &[("MANIFEST.in", manifest)]);
        assert_ships_the_configuration(&project, project.command(&python), back_end);
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn maturin() {
    let table = "[tool.maturin]\nbindings = \"bin\"\ninclude = [{ path = \"tox.ini\", format = \"sdist\" }]";
    let project = package("maturin", table, &[("Cargo.toml", CRATE), ("src/main.rs", "fn main() {}\n")]);
    let tools = PythonTools::install(&["maturin==1.9.6"]);
    // maturin calls cargo, which finds its toolchain through the caller's environment.
    let mut python = std::process::Command::new(tools.program("python"));
    let inherited = std::env::var_os("PATH").unwrap();
    let path = std::env::join_paths([tools.programs()].into_iter().chain(std::env::split_paths(&inherited))).unwrap();
    python.current_dir(project.root()).env("PATH", path);
    assert_ships_the_configuration(&project, python, "maturin");
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn check_manifest_passes_on_the_commit() {
    let tools = PythonTools::install(&["check-manifest==0.50", BACK_ENDS[0]]);
    let project = Project::new();
    let git = |args: &[&str]| project.run(project.command("git").args(args)).assert_success();
    git(&["init", "--quiet"]);
    project.write(
        "pyproject.toml",
        "[project]\nname = \"orchard\"\nversion = \"1\"\n\n[tool.check-manifest]\nignore = [\"tox.ini\"]\n",
    );
    project.write("setup.py", "from setuptools import setup\n\nsetup()\n");
    project.write("tox.ini", WITH_FLAKE8);
    migrate(&project, &["--strict"]);
    git(&["add", "-A"]);
    project.run(project.command(tools.program("check-manifest")).arg("--no-build-isolation")).assert_success();
}
