//! Generated configurations. They are written as a stream, because a child's peak memory starts at its parent's.

use std::fs::{self, File};
use std::io::{BufWriter, Result, Write};
use std::path::{Path, PathBuf};

/// An untidy tox.toml of about 170 bytes an environment. `seed` makes each file different.
pub(crate) fn write_toml(path: &Path, environments: usize, seed: usize) -> Result<()> {
    let mut file = create(path)?;
    write!(
        file,
        r#"requires = ["tox>=4.43"]
env_list = ["py313", "py312", "lint"]

[env_run_base]
deps = ["pytest >= 8", "Coverage[toml]"]
set_env = {{ PROJECT = "project-{seed}" }}
commands = [["pytest", {{ replace = "posargs", default = ["tests"], extend = true }}]]
"#
    )?;
    for number in scattered(environments) {
        write!(
            file,
            r#"
# Suite {number}
[env.suite{number}]
commands = [["pytest", "-q", "tests/suite{number}"]]
description = 'run suite {number}'
deps = ["Requests >= 2.{number}", "attrs"]
passenv = ["CI"]
"#
        )?;
    }
    file.flush()
}

/// A tox.ini with a matrix, conditions, references and comments, and `environments` sections of its own.
pub(crate) fn write_ini(path: &Path, environments: usize) -> Result<()> {
    let mut file = create(path)?;
    file.write_all(
        b"[tox]
envlist = py3{11,12,13}-flask{2,3}, lint

[testenv]
usedevelop = true
deps =
    # the test runner
    pytest >= 8
    flask2: Flask<3
    flask3: Flask>=3
setenv =
    COVERAGE_FILE = {toxworkdir}/.coverage.{envname}
commands = pytest {posargs:tests -q}
",
    )?;
    for number in scattered(environments) {
        write!(
            file,
            "
# Suite {number}
[testenv:suite{number}]
description = run suite {number}
deps =
    {{[testenv]deps}}
    requests >= 2.{number}
commands = pytest --basetemp {{envtmpdir}} {{posargs:tests/suite{number}}}
"
        )?;
    }
    file.flush()
}

/// A tox.ini that is mostly `sections` sections of another tool.
pub(crate) fn write_foreign_ini(path: &Path, sections: usize) -> Result<()> {
    let mut file = create(path)?;
    file.write_all(b"[testenv]\ncommands = pylama\n")?;
    for number in scattered(sections) {
        write!(file, "\n# Module {number}\n[pylama:src/module{number}.py]\nignore = C901\n")?;
    }
    file.flush()
}

/// The tox.toml of each folder in `folder`, in a fixed order.
pub(crate) fn real_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path().join("tox.toml"))).collect::<Result<Vec<_>>>()?;
    files.retain(|file| file.is_file());
    files.sort();
    Ok(files)
}

/// Each number below `count` once, far from sorted. 7919 is a prime that divides none of our counts.
fn scattered(count: usize) -> impl Iterator<Item = usize> {
    (0..count).map(move |index| index * 7919 % count)
}

fn create(path: &Path) -> Result<BufWriter<File>> {
    fs::create_dir_all(path.parent().unwrap())?;
    Ok(BufWriter::new(File::create(path)?))
}
