//! Which files a plan makes for other tools, and what those files mean to tox.

use std::fmt::Write;

use toxfmt_convert::{Action, Error, ErrorKind, Folder, NoteLevel, Options, Plan, QuestionKind, Release, Source};
use toxfmt_format::Settings;

use crate::support::{Project, ToxRelease};

const PYPROJECT: (&str, &str) = ("pyproject.toml", "[project]\n");
const SETUP_CFG: (&str, &str) = ("setup.cfg", "[metadata]\n");

/// Plans for the first of `files`, where git ignores the names that start with `.coverage`.
fn plan(files: &[(&str, &str)], options: &Options) -> Result<Plan, Error> {
    let text = |name: &str| Ok(files.iter().find(|file| file.0 == name).unwrap().1.to_owned());
    let folder = Folder::new(files.iter().map(|file| file.0), text).ignoring(|name| name.starts_with(".coverage"));
    toxfmt_convert::plan(Source { name: files[0].0, text: files[0].1 }, &folder, options, &Settings::default())
}

fn homes(files: &[(&str, &str)]) -> Vec<String> {
    plan(files, &Options::default()).unwrap().moves.into_iter().map(|moved| moved.file).collect()
}

fn level_of(plan: &Plan, code: &str) -> Option<NoteLevel> {
    plan.notes.iter().find(|note| note.code == code).map(|note| note.level)
}

#[test]
fn an_ignored_file_and_a_new_setup_cfg_come_last() {
    let ini = ("tox.ini", "[tox]\n[coverage:run]\nbranch = 1\n[check-manifest]\n");
    assert_eq!(homes(&[ini]), ["setup.cfg"; 2]);
    assert_eq!(homes(&[ini, PYPROJECT]), ["pyproject.toml"; 2]);
    assert_eq!(homes(&[ini, PYPROJECT, SETUP_CFG]), ["setup.cfg"; 2]);
}

#[test]
fn pyproject_is_suggested_from_three_new_files_on() {
    let (two, three) = (("tox.ini", "[tox]\n[pytest]\n"), ("tox.ini", "[tox]\n[pytest]\n[flake8]\n"));
    let suggestion = |files: &[_]| level_of(&plan(files, &Options::default()).unwrap(), "many-files");
    assert_eq!(suggestion(&[three, PYPROJECT]), Some(NoteLevel::Info));
    assert_eq!(suggestion(&[two, PYPROJECT]), None);
    assert_eq!(suggestion(&[three]), None);
}

#[test]
fn a_target_that_stops_at_setup_cfg_avoids_one_or_is_told() {
    let mut options = Options::default();
    options.target_tox = Some(Release::new(4, 30, 3));
    let needs_one = [(
        "tox.ini",
        "[tox]
[pycodestyle]
[check-manifest]
",
    )];
    let avoided = plan(&needs_one, &options).unwrap();
    assert_eq!([&avoided.moves[0].file, &avoided.moves[1].file], ["pycodestyle-extra.ini", "pyproject.toml"]);
    assert_eq!(level_of(&avoided, "section-not-found"), Some(NoteLevel::Review));
    let leaves_one = [(
        "setup.cfg",
        "[metadata]
[tox:tox]
",
    )];
    for force in [true, false] {
        options.force = force;
        assert_eq!(plan(&leaves_one, &options).unwrap_err().kind, ErrorKind::Unsupported);
    }
    let has_one = [
        (
            "tox.ini", "[tox]
",
        ),
        SETUP_CFG,
    ];
    assert_eq!(level_of(&plan(&has_one, &options).unwrap(), "setup-cfg-stops-tox"), Some(NoteLevel::Review));

    let mut named = options.clone();
    named.gets_past_setup_cfg = true;
    for files in [&needs_one[..], &leaves_one, &has_one] {
        for plan in [&named, &Options::default()].map(|options| plan(files, options).unwrap()) {
            assert!(plan.unreadable_by.is_some() && plan.notes.iter().all(|note| note.level != NoteLevel::Review));
        }
    }

    let has_a_choice = plan(&[("tox.ini", "[tox]\n[coverage:run]\nbranch = 1\n")], &options).unwrap();
    assert_eq!((has_a_choice.moves[0].file.as_str(), has_a_choice.unreadable_by), (".coveragerc", None));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn the_releases_that_are_named_stop_at_setup_cfg_and_their_neighbours_do_not() {
    let files = [("tox.ini", "[tox]\nenv_list = unit\n[pycodestyle]\n")];
    let named = plan(&files, &Options::default()).unwrap().unreadable_by.unwrap();
    let project = Project::with_files(&files);
    project.toxfmt(&["migrate"]).assert_success();
    for version in ["4.29.0", "4.30.0", "4.38.0", "4.39.0"] {
        let tox = ToxRelease::install(version);
        let run = project.run(project.command(&tox.program).env("PYTHONPATH", &tox.python_path).arg("list"));
        assert_eq!(run.code != 0, named.contains(&version.parse().unwrap()), "{version}: {run}");
    }
}

#[test]
fn a_second_run_after_an_interruption_copies_nothing_twice() {
    let ini = ("tox.ini", "[tox]\n[pytest]\naddopts = --cov-config=tox.ini\n[coverage:run]\nbranch = 1\n");
    let mut options = Options::default();
    options.answers.set(QuestionKind::ForeignSection, None, "pyproject.toml");
    let first = plan(&[ini, PYPROJECT], &options).unwrap();
    let Action::Replace(pyproject) = &first.changes[0].action else { panic!("{:?}", first.changes) };
    let second = plan(&[ini, ("pyproject.toml", pyproject)], &options).unwrap();
    assert_eq!(second.changes, first.changes[1..]);
}

/// At this size, work that grows with the square of the sections takes minutes.
#[test]
#[ignore = "slow: .ci/run runs it"]
fn thousands_of_sections_move() {
    let mut ini = "[tox]\n[mypy]\n".to_owned();
    (0..10_000).for_each(|number| write!(ini, "[mypy-m{number}]\nstrict = 1\n[own{number}]\na = 1\n").unwrap());
    let mut options = Options::default();
    options.answers.set(QuestionKind::ForeignSection, None, "setup.cfg");
    let plan = plan(&[("tox.ini", &ini), PYPROJECT, SETUP_CFG], &options).unwrap();
    let Action::Replace(setup_cfg) = &plan.changes[0].action else { panic!("no change to setup.cfg") };
    assert_eq!(setup_cfg.matches("= 1").count(), 20_000);
}
