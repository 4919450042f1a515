//! Several runs in one checkout.

use std::thread;

use super::two_projects;
use crate::support::Project;

fn at_once(project: &Project, commands: [&[&str]; 2]) {
    thread::scope(|scope| {
        for args in commands {
            scope.spawn(move || project.toxfmt(args).assert_success());
        }
    });
}

#[test]
fn runs_on_two_projects_keep_both_edits_of_a_shared_script() {
    for _ in 0..10 {
        let project = two_projects(true);
        at_once(&project, [&["migrate", "a"], &["migrate", "b"]]);
        assert_eq!(project.read("run.sh"), "#!/bin/sh\ntox -c a/tox.toml\ntox -c b/tox.toml\n");
    }
}

#[test]
fn a_second_run_on_the_same_project_finds_it_migrated() {
    for has_git in [true, false] {
        let alone = two_projects(has_git);
        alone.toxfmt(&["migrate"]).assert_success();
        for _ in 0..5 {
            let project = two_projects(has_git);
            at_once(&project, [&["migrate"], &["migrate"]]);
            assert_eq!(project.files(), alone.files());
        }
    }
}

/// On Unix the lock is on the folder itself, so the test can hold it.
#[cfg(unix)]
#[test]
fn each_command_that_writes_waits_before_it_reads_and_says_so() {
    use std::fs::File;
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    use crate::support::TOXFMT;

    let cases: [(&[&str], _, _, _); 3] = [
        (&["migrate", "c"], "c/tox.ini", "[tox]\nenvlist = late\n", "env_list = [\"late\"]"),
        (&["format", "c"], "c/tox.toml", "envlist=['late']\n", "env_list = [\"late\"]"),
        (&["check", "--fix", "c"], "c/tox.toml", "env_list = [\"late{1,2}\"]\n", "\"late2\""),
    ];
    for (args, file, text, expected) in cases {
        // Without version control, the run's own folder is `c`, and the lock that it waits for is above that.
        let project = Project::with_files(&[(file, "")]);
        let lock = File::open(project.root()).unwrap();
        lock.lock().unwrap();
        let mut child =
            project.command(TOXFMT).args(args).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        let first = lines.next().unwrap();
        assert!(first.contains("waiting for another toxfmt"), "{first}");

        project.write(file, text);
        // Another test's fork may hold a copy of the handle, so closing it would not be enough.
        lock.unlock().unwrap();
        let rest: Vec<_> = lines.collect();
        assert!(child.wait().unwrap().success(), "{rest:#?}");
        assert!(project.read("c/tox.toml").contains(expected), "{args:?}");
    }
}
