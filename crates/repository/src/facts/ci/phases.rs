//! Travis CI and AppVeyor, where each run takes the same phases with other variables.

use toxfmt_shell::Dialect;

use super::matrix::combinations;
use crate::facts::document::Document;
use crate::facts::packages::python_in;
use crate::facts::reader::Reader;
use crate::facts::shell::Shell;
use crate::facts::word::Word;
use crate::yaml::{self, Node};

const TRAVIS: [&str; 7] =
    ["before_install", "install", "before_script", "script", "after_success", "after_script", "before_deploy"];
const APPVEYOR: [&str; 9] = [
    "init",
    "install",
    "before_build",
    "build_script",
    "after_build",
    "before_test",
    "test_script",
    "after_test",
    "on_success",
];

/// One run on Travis.
#[derive(Clone, Copy)]
struct Run<'a> {
    python: Option<&'a Node>,
    variables: Option<&'a Node>,
    /// Its entry of `include`.
    job: Option<&'a Node>,
}

pub(super) fn read_travis(reader: &mut Reader, document: &Document) {
    let root = &*document.root;
    let list = |key| ["jobs", "matrix"].into_iter().flat_map(move |parent| yaml::items(root.at(&[parent, key])));
    let (global, rows) = match root.get("env") {
        Some(all) if ["global", "jobs", "matrix"].iter().any(|key| all.get(key).is_some()) => {
            (all.get("global"), all.get("jobs").or(all.get("matrix")))
        }
        rows => (None, rows),
    };
    let (pythons, rows): (Vec<_>, Vec<_>) = (yaml::items(root.get("python")).collect(), yaml::items(rows).collect());
    // Single values are only defaults if there are other jobs.
    let has_product = pythons.len() > 1 || rows.len() > 1 || list("include").next().is_none();
    let run =
        |at: Vec<usize>| Run { python: pythons.get(at[0]).copied(), variables: rows.get(at[1]).copied(), job: None };
    let product = combinations(reader, vec![pythons.len().max(1), rows.len().max(1)]).filter(|_| has_product).map(run);
    let included = list("include").map(|job| Run {
        python: job.get("python").or(pythons.first().copied()),
        variables: job.get("env").or(rows.first().copied()),
        job: Some(job),
    });
    let exclusions: Vec<_> = list("exclude").collect();
    for run in product.chain(included) {
        let agrees = |exclusion: &Node, key, own: Option<&Node>| {
            exclusion.get(key).is_none_or(|value| value.text() == own.and_then(Node::text))
        };
        let excludes = |exclusion: &&Node| {
            exclusion.entries().iter().all(|(key, _)| matches!(*key, "python" | "env"))
                && agrees(exclusion, "python", run.python)
                && agrees(exclusion, "env", run.variables)
        };
        if reader.spend(exclusions.len() * 5) && (run.job.is_some() || !exclusions.iter().any(excludes)) {
            let values = [("python", run.python), ("env", run.variables)].into_iter();
            let matrix = values
                .filter_map(|(key, value)| Some((key.to_owned(), document.word(value?.items().next()?))))
                .collect();
            reader.in_job("script", matrix, |reader| run_travis(reader, document, run, global));
        }
    }
}

fn run_travis(reader: &mut Reader, document: &Document, run: Run, global: Option<&Node>) {
    let mut shell = Shell::at("");
    shell.set("TRAVIS_BUILD_DIR", Word::rooted(""));
    if let Some(version) = run.python.map(|python| document.word(python)) {
        reader.machine.python = python_in(&version);
        shell.export("TRAVIS_PYTHON_VERSION", version);
    }
    for row in yaml::items(global).chain(yaml::items(run.variables)) {
        let assigned = reader.words_of(&document.scalar(row), &shell).into_iter().filter_map(|word| word.assignment());
        let mapped = row.entries().into_iter().map(|(name, value)| (name.to_owned(), document.word(value)));
        assigned.chain(mapped).for_each(|(name, value)| shell.export(&name, value));
    }
    let phases =
        TRAVIS.into_iter().filter_map(|phase| run.job.and_then(|job| job.get(phase)).or(document.root.get(phase)));
    for line in phases.flat_map(Node::items) {
        reader.run(&document.scalar(line), Dialect::Posix, &mut shell);
    }
}

pub(super) fn read_appveyor(reader: &mut Reader, document: &Document) {
    let environment = document.root.get("environment");
    let variables = |owner: Option<&Node>| -> Vec<_> {
        let scalars = yaml::entries(owner).into_iter().filter(|(_, value)| value.text().is_some());
        scalars.map(|(name, value)| (name.to_owned(), document.word(value))).collect()
    };
    let global = [variables(environment), variables(environment.and_then(|all| all.get("global")))].concat();
    let rows: Vec<_> = yaml::items(environment.and_then(|all| all.get("matrix"))).map(Some).collect();
    for row in if rows.is_empty() { vec![None] } else { rows } {
        reader.in_job("test", variables(row), |reader| {
            let mut shell = Shell::at("");
            shell.set("APPVEYOR_BUILD_FOLDER", Word::rooted(""));
            reader.spend(global.len() * 20);
            global.iter().cloned().chain(variables(row)).for_each(|(name, value)| shell.export(&name, value));
            for line in APPVEYOR.into_iter().flat_map(|phase| yaml::items(document.root.get(phase))) {
                let dialect = if line.get("sh").is_some() { Dialect::Posix } else { Dialect::Windows };
                let script = ["cmd", "ps", "pwsh", "sh"].into_iter().find_map(|key| line.get(key)).unwrap_or(line);
                reader.run(&document.scalar(script), dialect, &mut shell);
            }
        });
    }
}
