//! Fails each step of several migrations in turn, on a real folder.

use std::collections::BTreeMap;
use std::io;

use tempfile::TempDir;
use toxfmt_convert::{Configuration, Options, QuestionKind, Target};
use toxfmt_format::Settings;

use super::*;
use crate::commands::migrate::draft::Request;
use crate::neighbours::Neighbours;
use crate::survey::{Listings, Surveys};
use crate::transaction::Disk;

const INI: &str = "[tox]\nenv_list = a\n\n[flake8]\nselect = E\n\n[pycodestyle]\nignore = W1\n";
const LEGACY: &str = "[project]\nname = \"a\"\n\n[tool.tox]\nlegacy_tox_ini = \"[tox]\\nenv_list = a\"\n";

struct Case {
    /// The first is the source.
    files: &'static [(&'static str, &'static str)],
    target: Target,
    original: &'static str,
    steps: usize,
}

const CASES: &[Case] = &[
    Case {
        files: &[
            ("tox.ini", INI),
            ("setup.cfg", "[tox:tox]\n[metadata]\n"),
            ("tox.toml", "old = 1\n"),
            ("tox.ini.bak", "x"),
            ("Makefile", "all:\n\ttox -c tox.ini\n"),
        ],
        target: Target::ToxToml,
        original: "backup",
        steps: 7,
    },
    Case {
        files: &[("tox.ini", INI), ("pyproject.toml", "[project]\nname = \"a\"\n")],
        target: Target::Pyproject,
        original: "delete",
        steps: 4,
    },
    Case { files: &[("setup.cfg", "[metadata]\n[tox:tox]\n")], target: Target::ToxToml, original: "backup", steps: 3 },
    Case { files: &[("pyproject.toml", LEGACY)], target: Target::ToxToml, original: "backup", steps: 3 },
    Case { files: &[("pyproject.toml", LEGACY)], target: Target::Pyproject, original: "backup", steps: 2 },
];

/// The real disk, but for the calls that `fails` picks by their number.
struct Faulty<F> {
    calls: usize,
    fails: F,
}

impl<F: Fn(usize) -> bool> FileSystem for Faulty<F> {
    fn perform(&mut self, step: &Step) -> Result<(), Failure> {
        self.calls += 1;
        if (self.fails)(self.calls - 1) {
            return Err(Failure::io("write", Path::new("file"), &io::ErrorKind::StorageFull.into()));
        }
        Disk.perform(step)
    }
}

struct Scene {
    folder: TempDir,
    project: Project,
    draft: Draft,
}

impl Scene {
    fn new(case: &Case) -> Self {
        let folder = TempDir::new().unwrap();
        case.files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        let mut project = Project::read(&folder.path().join(case.files[0].0)).unwrap();
        project.locate(None).unwrap();
        let mut options = Options::default();
        (options.target, options.force) = (Some(case.target), true);
        options.answers.set(QuestionKind::Original, None, case.original);
        let request = Request { options, settings: &Settings::default(), wish: Default::default() };
        let draft = Draft::new(&project, request, &Surveys::new(Listings::default(), [])).unwrap();
        assert_eq!(draft.steps(&project).len(), case.steps, "{:#?}", draft.plan.changes);
        Self { folder, project, draft }
    }

    fn apply(&self, fails: impl Fn(usize) -> bool) -> Result<(), Failure> {
        apply(&self.project, &self.draft, Vec::new(), &mut Faulty { calls: 0, fails }).map(drop)
    }

    fn files(&self) -> BTreeMap<String, String> {
        let read =
            |entry: fs::DirEntry| (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap());
        fs::read_dir(self.folder.path()).unwrap().flatten().map(read).collect()
    }

    fn configuration(&self) -> Option<Configuration> {
        Configuration::find(&Neighbours::read(self.folder.path(), None).unwrap().folder)
    }

    /// Either some file still is the original, or the original is the beginning of the file that it was.
    #[track_caller]
    fn assert_keeps(&self, originals: &[(&str, &str)]) {
        let files = self.files();
        // A mention is edited in place, and has no backup.
        for (name, text) in originals.iter().filter(|(name, _)| *name != "Makefile") {
            let is_extended = files.get(*name).is_some_and(|now| now.starts_with(text));
            assert!(is_extended || files.values().any(|now| now == text), "{name} is lost in {files:#?}");
        }
    }
}

#[test]
fn without_a_fault_tox_finds_the_target() {
    for case in CASES {
        let scene = Scene::new(case);
        scene.apply(|_| false).unwrap();
        assert!(matches!(scene.configuration(), Some(Configuration::Toml(file)) if file == scene.draft.plan.target));
        scene.assert_keeps(&case.files[usize::from(case.original == "delete")..]);
    }
}

#[test]
fn a_failed_step_undoes_the_earlier_ones() {
    for (case, step) in CASES.iter().flat_map(|case| (0..case.steps).map(move |step| (case, step))) {
        let scene = Scene::new(case);
        let before = scene.files();
        let failure = scene.apply(|call| call == step).unwrap_err();
        assert_eq!(scene.files(), before, "after step {step}");
        assert!(failure.message.remedy.unwrap().starts_with("no file was changed; free some space, and try again"));
    }
}

/// When nothing succeeds from some step on, not even undoing, the folder is as a killed process leaves it.
#[test]
fn a_process_killed_at_any_step_leaves_the_old_configuration_working() {
    for (case, step) in CASES.iter().flat_map(|case| (1..case.steps).map(move |step| (case, step))) {
        let scene = Scene::new(case);
        let failure = scene.apply(|call| call >= step).unwrap_err();
        let (source, text) = case.files[0];
        assert_eq!(scene.configuration(), Some(Configuration::Ini(source)), "after step {step}");
        assert_eq!(scene.files()[source], text);
        scene.assert_keeps(case.files);
        assert!(failure.message.remedy.unwrap().contains("could not be put back"));
    }
}

#[test]
fn a_file_that_changed_after_planning_is_left_alone() {
    for name in ["tox.ini", "setup.cfg", "tox.toml", ".flake8", "tox.ini.1.bak", "Makefile"] {
        let scene = Scene::new(&CASES[0]);
        fs::write(scene.folder.path().join(name), "# saved meanwhile\n").unwrap();
        let before = scene.files();
        scene.apply(|_| false).unwrap_err();
        assert_eq!(scene.files(), before, "{name}");
    }
}
