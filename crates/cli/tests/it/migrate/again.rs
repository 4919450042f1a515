//! A second run: taking a migration back, doing it again, and the commands that are printed for that.

use std::collections::BTreeMap;

use crate::support::Project;

const INI: &str = "[tox]\nenv_list = a, b\n\n[testenv]\ndeps =\n    a: x\n    y\n\n[pytest]\nxfail_strict = true\n";
const FILES: [(&str, &str); 3] =
    [("tox.ini", INI), ("MANIFEST.in", "include tox.ini\n"), ("pyproject.toml", "[project]\nname = \"p\"\n")];

fn checkout() -> Project {
    let project = Project::with_files(&FILES);
    project.run(project.command("git").args(["init", "--quiet"])).assert_success();
    project
}

fn work_tree(project: &Project) -> BTreeMap<String, Vec<u8>> {
    project.files().into_iter().filter(|(name, _)| !name.starts_with(".git/")).collect()
}

fn migrate(project: &Project, flags: &[&str]) -> String {
    project.toxfmt(&[&["migrate"], flags].concat()).assert_success().stderr
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn undo_gives_every_file_back() {
    for flags in [&[][..], &["--to", "pyproject", "--answer", "original=delete"]] {
        let project = checkout();
        let before = work_tree(&project);
        migrate(&project, flags);
        assert_ne!(work_tree(&project), before);
        assert_eq!(migrate(&project, &["--undo"]), "Took back the migration of tox.ini.\n");
        assert_eq!(work_tree(&project), before);
        project.toxfmt(&["migrate", "--undo"]).assert_code(3);
    }
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn undo_overwrites_no_later_work() {
    let project = checkout();
    migrate(&project, &[]);
    project.write("MANIFEST.in", "include tox.toml LICENSE\n");
    let before = project.files();
    let run = project.toxfmt(&["migrate", "--undo"]).assert_code(3);
    assert!(run.stderr.contains("MANIFEST.in has changed since"), "{run}");
    assert_eq!(project.files(), before);
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn other_flags_give_what_they_would_have_given_at_first() {
    let project = checkout();
    migrate(&project, &[]);
    let rounds: [&[&str]; 3] = [
        &["--target-tox", "4.30.3"],
        &["--to", "pyproject"],
        &["tox.ini", "--answer", "foreign-section=pyproject.toml"],
    ];
    for flags in rounds {
        let fresh = checkout();
        migrate(&fresh, flags);
        migrate(&project, flags);
        assert_eq!(work_tree(&project), work_tree(&fresh), "{flags:?}");
    }
    assert!(migrate(&project, &[]).contains("nothing to migrate"));
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn flags_that_are_refused_leave_the_first_migration() {
    let project = checkout();
    migrate(&project, &[]);
    let before = work_tree(&project);
    project.toxfmt(&["migrate", "--target-tox", "4.1"]).assert_code(5);
    assert_eq!(work_tree(&project), before);
    migrate(&project, &["--undo"]);
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn where_it_is_not_done_again_the_printed_commands_do_it() {
    let edited = checkout();
    migrate(&edited, &[]);
    edited.write("MANIFEST.in", "include tox.toml LICENSE\n");
    let without_git = Project::with_files(&FILES);
    migrate(&without_git, &["--to", "pyproject"]);
    for project in [edited, without_git] {
        project.run_printed(&migrate(&project, &["--target-tox", "4.30.3"]), "toxfmt migrate");
        assert!(project.read("tox.toml").contains("tox>=4.21.1") && !project.read("pyproject.toml").contains("tox"));
    }

    let previewed = checkout();
    migrate(&previewed, &[]);
    let runs = previewed.run_printed(&migrate(&previewed, &["--target-tox", "4.30.3", "--dry-run"]), "toxfmt migrate");
    assert!(runs[1].stdout.contains("+requires = [\"tox>=4.21.1\"]"), "{}", runs[1]);
}
