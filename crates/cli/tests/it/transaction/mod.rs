//! A migration is one transaction: runs wait for each other, and a killed one leaves no trace in the next.

#[cfg(target_os = "linux")]
mod killed;
mod parallel;

use crate::support::Project;

/// Its sections need a new .flake8 and a new setup.cfg, and that setup.cfg would make tox start to package.
const INI: &str = "[tox]\nenv_list = a\n\n[flake8]\nselect = E\n\n[pycodestyle]\nignore = W1\n";

/// Two projects, and a script that names both. git's folder is only what toxfmt looks at, so that no git is needed.
fn two_projects(has_git: bool) -> Project {
    let script = "#!/bin/sh\ntox -c a/tox.ini\ntox -c b/tox.ini\n";
    let project = Project::with_files(&[("a/tox.ini", INI), ("b/tox.ini", INI), ("run.sh", script)]);
    if has_git {
        project.write(".git/HEAD", "ref: refs/heads/main\n");
        project.write(".git/info/exclude", "");
    }
    project
}

fn write_journal(project: &Project, steps: &serde_json::Value) {
    project.write(".toxfmt-journal", steps.to_string());
}

#[test]
fn a_journal_that_came_with_the_project_cannot_reach_outside_it() {
    for path in ["../home/planted", ".git/hooks/planted"] {
        let project = two_projects(true);
        let name = std::ffi::OsString::from(path);
        let step = |path| serde_json::json!({ "Write": { "path": path, "old": { "File": [1] }, "new": "Absent" } });
        write_journal(&project, &serde_json::json!([step(name), step("run.sh".into())]));
        let before = project.files();
        let run = project.toxfmt(&["migrate"]).assert_code(3);
        assert!(run.stderr.contains("is outside the project"), "{run}");
        assert_eq!(project.files(), before);
        assert!(!project.path(path).exists());
    }
}

#[test]
fn a_dry_run_says_that_the_files_may_be_half_changed() {
    let project = two_projects(false);
    write_journal(&project, &serde_json::json!([]));
    let before = project.files();
    let run = project.toxfmt(&["migrate", "--dry-run"]).assert_success();
    assert!(run.stderr.contains("warning[interrupted]"), "{run}");
    assert_eq!(project.files(), before);
}
