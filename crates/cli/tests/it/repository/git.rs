//! `toxfmt migrate`, `git add -A`: the commit holds all that it should, and nothing else.

use super::{TOX, migrate, reviews};
use crate::support::Project;

fn git(project: &Project, args: &[&str]) -> String {
    project.run(project.command("git").args(args)).assert_success().stdout
}

fn checkout(files: &[(&str, &str)]) -> Project {
    let project = Project::with_files(files);
    git(&project, &["init", "--quiet"]);
    project
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn the_backups_stay_out_of_the_commit() {
    let project = checkout(&[("tox.ini", TOX), ("a [1]/setup.cfg", "[metadata]\n[tox:tox]\nenv_list = a\n")]);
    migrate(&project, &[]);
    git(&project, &["add", "-A"]);
    assert_eq!(git(&project, &["ls-files"]), "a [1]/setup.cfg\na [1]/tox.toml\ntox.toml\n");
    assert_eq!(project.read("tox.ini.bak"), TOX);
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn a_section_moves_to_a_file_that_git_does_not_ignore() {
    let ini = format!("{TOX}[coverage:run]\nbranch = true\n");
    let project = checkout(&[("tox.ini", &ini), (".gitignore", ".coverage*\n"), ("setup.cfg", "[metadata]\n")]);
    migrate(&project, &["--strict"]);
    assert!(project.read("setup.cfg").contains("branch = true"));
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn an_ignored_new_file_is_reported_at_its_rule() {
    let project = checkout(&[("lib/tox.ini", TOX), (".gitignore", "a.toml\n*.toml\n")]);
    assert_eq!(reviews(&migrate(&project, &[])), ["ignored-file .gitignore:2"]);
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn ignored_files_and_submodules_are_left_alone() {
    let script = "cd \"$(dirname \"$0\")\" && tox -c ../tox.ini\n";
    let files = [("tox.ini", TOX), (".gitignore", "build\n"), ("lib/.git", "gitdir: ../.git/modules/lib\n")];
    let project = checkout(&files);
    ["build/run.sh", "lib/run.sh", "ci/run.sh"].iter().for_each(|file| project.write(file, script));
    project.write("lib/tox.ini", TOX);
    assert_eq!(migrate(&project, &[])["skipped"][0]["source"], "lib/tox.ini");
    assert_eq!(["build/run.sh", "lib/run.sh"].map(|file| project.read(file)), [script; 2]);
    assert_eq!(project.read("ci/run.sh"), script.replace("tox.ini", "tox.toml"));
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn the_root_is_searched_from_a_package() {
    let project = checkout(&[("lib/tox.ini", TOX), ("Makefile", "a:\n\ttox -c lib/tox.ini\n")]);
    let run = project.run(project.command(crate::support::TOXFMT).current_dir(project.path("lib")).arg("migrate"));
    assert!(
        run.stderr.contains("updated  ../Makefile") && run.stderr.ends_with("run `toxfmt verify`, then commit.\n"),
        "{run}"
    );
    assert_eq!(project.read("Makefile"), "a:\n\ttox -c lib/tox.toml\n");
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn a_tracked_file_is_searched_even_if_it_is_ignored() {
    let project = checkout(&[("tox.ini", TOX), (".gitignore", "*.in\n"), ("MANIFEST.in", "include tox.ini\n")]);
    git(&project, &["add", "--force", "."]);
    migrate(&project, &["--strict"]);
    assert_eq!(project.read("MANIFEST.in"), "include tox.toml\n");
}
