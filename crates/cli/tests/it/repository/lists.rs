//! Generated lists of patterns, judged by the programs that own them: each file that stays is treated as before, and
//! the new files as the old one.

use std::collections::BTreeMap;
use std::ffi::OsStr;

use serde_json::json;

use super::sdists::BACK_ENDS;
use super::{WITH_FLAKE8, migrate, reviews};
use crate::support::{Project, PythonTools, Run};

const CASES: usize = 30;
const NEW: [&str; 2] = ["tox.toml", ".flake8"];
const STAYING: [&str; 6] = ["other.toml", "other.ini", ".hidden", "sub/tox.ini", "sub/.flake8", "lib/tox.toml"];
/// In each set, the first is for the source alone.
const GIT: &[&str] = &["/tox.ini", "tox.ini", "*.ini", "*.toml", ".*", "/*.ini", "**/tox.ini", "tox.*", "sub/tox.ini"];
const GLOBS: &[&str] = &["tox.ini", "*.ini", "*.toml", ".[fh]*", "**/tox.ini", "**/*.ini", "tox.*", "sub/tox.ini"];
const EXPRESSIONS: &[&str] = &[
    r"^tox\.ini$",
    "tox.ini",
    r"\.toml$",
    r"^\.",
    r"(^|/)tox\.ini$",
    r"^(other\.toml|tox\.ini)$",
    r"^sub/(a|tox[.]ini)",
];

/// What holds for each file of each case.
type Answers = Vec<BTreeMap<String, Vec<String>>>;

/// The same lists on every run.
struct Dice(usize);

impl Dice {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        self.0 = (self.0 * 1_103 + 12_345) % 1_000_003;
        choices[self.0 / 7 % choices.len()]
    }

    /// One to three patterns, and in every other case the source's own after them.
    fn patterns(&mut self, case: usize, patterns: &[&'static str]) -> Vec<&'static str> {
        let mut picked: Vec<_> = (0..self.pick(&[1, 2, 3])).map(|_| self.pick(&patterns[1..])).collect();
        picked.extend(names_source(case).then_some(patterns[0]));
        picked.dedup();
        picked
    }

    fn lines(&mut self, case: usize, patterns: &[&'static str], forms: &[&str]) -> Vec<String> {
        self.patterns(case, patterns).into_iter().map(|pattern| self.pick(forms).replace('@', pattern)).collect()
    }
}

fn names_source(case: usize) -> bool {
    case.is_multiple_of(2)
}

/// `write` gives the text of the list at `file` for a case.
#[track_caller]
fn assert_owner_agrees(python: impl AsRef<OsStr>, owner: &str, file: &str, write: impl Fn(&mut Dice, usize) -> String) {
    let (project, mut dice) = (Project::new(), Dice(1));
    if owner.starts_with(".git") {
        project.run(project.command("git").args(["init", "--quiet"])).assert_success();
    }
    let folders: Vec<_> = (0..CASES).map(|case| format!("case{case}")).collect();
    let lists: Vec<_> = (0..CASES).map(|case| write(&mut dice, case)).collect();
    for (case, folder) in folders.iter().enumerate() {
        // With no other tox.ini, a pattern for every folder is the source's alone.
        let staying = STAYING.iter().filter(|file| case % 3 > 0 || !file.contains('/'));
        staying.chain(&["orchard/__init__.py"]).for_each(|file| project.write(&format!("{folder}/{file}"), ""));
        project.write(&format!("{folder}/tox.ini"), WITH_FLAKE8);
        project.write(&format!("{folder}/{file}"), &lists[case]);
    }
    let ask = || -> Answers {
        let files = [&["tox.ini"], &NEW[..], &STAYING].concat();
        let request = json!({"folders": folders, "files": files});
        let mut command = project.command(&python);
        command.args(["-c", include_str!("list_owners.py"), owner]);
        serde_json::from_str(&Run::with_input(&mut command, request.to_string()).assert_success().stdout).unwrap()
    };
    let before = ask();
    let sources: Vec<_> = folders.iter().map(|folder| format!("{folder}/tox.ini")).collect();
    let args: Vec<_> = sources.iter().map(String::as_str).chain(["--answer", "foreign-section=.flake8"]).collect();
    let (reviews, after) = (reviews(&migrate(&project, &args)), ask());

    let (mut faults, mut edited, mut reported) = (String::new(), 0, 0);
    for (case, folder) in folders.iter().enumerate() {
        let (before, after, list) = (&before[case], &after[case], project.read(&format!("{folder}/{file}")));
        let is_reported = reviews.iter().any(|review| review.contains(&format!(" {folder}/")));
        let is_carried = |facts: &Vec<String>| facts.iter().any(|fact| fact == "carried");
        let old = &before["tox.ini"];
        // What a list says of all TOML files may add to what a new file gets, but never leaves it out.
        let is_as_old = |new: &Vec<String>| match owner {
            _ if is_carried(old) && !is_carried(new) => false,
            ".gitignore" => true,
            _ => !names_source(case) || is_carried(old) == is_carried(new) && old.iter().all(|fact| new.contains(fact)),
        };
        let changed = STAYING.iter().filter(|file| before.get(**file) != after.get(**file));
        for file in changed.chain(NEW.iter().filter(|file| !is_reported && !is_as_old(&after[**file]))) {
            faults += &format!(
                "{file} has {:?}, and tox.ini had {old:?}:\n{}\nbecame\n{list}\n\n",
                after[*file], lists[case]
            );
        }
        (edited, reported) = (edited + usize::from(list != lists[case]), reported + usize::from(is_reported));
    }
    assert!(faults.is_empty(), "{owner}:\n{faults}");
    assert!(edited >= CASES / 4 && reported <= CASES / 2, "{owner}: {edited} edited, {reported} reported");
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn git() {
    let python = PythonTools::tox().program("python");
    let forms = ["@ export-ignore\n", "@ -export-ignore\n", "@ text eol=lf\n", "@ !text\n", "@ merge=ours -text\n"];
    assert_owner_agrees(&python, ".gitattributes", ".gitattributes", |dice, case| {
        // Only the last line's own attributes are sure to be the source's in particular.
        let mut lines = dice.lines(case, GIT, &forms);
        if names_source(case) {
            *lines.last_mut().unwrap() =
                format!("/tox.ini {}export-ignore text eol=crlf merge=union\n", dice.pick(&["", "-"]));
        }
        lines.concat()
    });
    assert_owner_agrees(&python, ".gitignore", ".gitignore", |dice, case| {
        dice.lines(case, GIT, &["@\n", "!@\n", "!@\n"]).concat()
    });
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn build_back_ends() {
    let python = PythonTools::install(&BACK_ENDS).program("python");
    let forms = ["include @\n", "include a @ b\n", "exclude @\n"];
    assert_owner_agrees(&python, "setuptools", "MANIFEST.in", |dice, case| {
        let start = dice.pick(&["", "graft .\n", "global-include *.ini\n", "include *\nglobal-exclude .*\n"]);
        // `include` does not take `**` for any folder.
        let patterns: Vec<_> = GLOBS.iter().copied().filter(|glob| !glob.contains("**")).collect();
        start.to_owned() + &dice.lines(case, &patterns, &forms).concat()
    });
    for (back_end, table, patterns, forms) in [
        ("hatchling.build", "[tool.hatch.build.targets.sdist]\ninclude", GIT, &["'@'", "'@'", "'!@'"][..]),
        ("hatchling.build", "[tool.hatch.build]\nexclude", GIT, &["'@'", "'!@'"]),
        ("flit_core.buildapi", "[tool.flit.sdist]\ninclude", GLOBS, &["'@'"]),
        ("poetry.core.masonry.api", "[tool.poetry]\ninclude", GLOBS, &["'@'", "{ path = '@', format = 'sdist' }"]),
        ("pdm.backend", "[tool.pdm.build]\nsource-includes", GLOBS, &["'@'"]),
    ] {
        assert_owner_agrees(&python, back_end, "pyproject.toml", |dice, case| {
            let items = dice.lines(case, patterns, forms).join(dice.pick(&[", ", ",\n  "]));
            format!("[project]\nname = 'orchard'\nversion = '1'\ndescription = 'Trees'\n{table} = [{items}]\n")
        });
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn pre_commit_and_docker() {
    let python = PythonTools::install(&["pre-commit==4.3.0", "docker==7.1.0"]).program("python");
    assert_owner_agrees(&python, "docker", ".dockerignore", |dice, case| {
        dice.pick(&["", "*\n"]).to_owned() + &dice.lines(case, GLOBS, &["@\n", "!@\n"]).concat()
    });
    assert_owner_agrees(&python, "hook", ".pre-commit-config.yaml", |dice, case| {
        // A new file that only `exclude` covers loses nothing, so there each case names the source.
        let (key, patterns) = (
            if names_source(case) { dice.pick(&["files", "exclude"]) } else { "files" },
            dice.patterns(case, EXPRESSIONS),
        );
        let patterns: Vec<_> = patterns.into_iter().filter(|it| key == "files" || it.contains("ini")).collect();
        let value = match dice.pick(&[0, 1, 2]) {
            0 => format!("'{}'", patterns.join("|")),
            1 => format!("\"({})\"", patterns.join("|").replace('\\', r"\\")),
            _ => format!("|\n      (?x)(\n        {}\n      )", patterns.join("| # why\n        ")),
        };
        format!(
            "repos:\n- repo: local\n  hooks:\n  - id: a\n    name: a\n    entry: a\n    language: system\n    {key}: {value}\n"
        )
    });
}
