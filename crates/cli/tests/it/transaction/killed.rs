//! Kills a migration at each system call after which the disk is different, and runs it again.
//!
//! Two kills with no change to the disk between them leave the same files, so these points stand for all of them.

use std::process::Stdio;

use nix::sys::ptrace;
use nix::sys::signal::Signal;
use nix::sys::wait::{WaitPidFlag, WaitStatus, waitpid};
use nix::unistd::Pid;

use super::two_projects;
use crate::support::{Project, TOXFMT};

/// Runs `toxfmt migrate`, and kills it once it has changed the disk `changes` times. False if it ended before that.
fn kill_after(project: &Project, changes: usize) -> bool {
    // The shell stops itself, so that the tracer is in place before toxfmt starts.
    let mut command = project.command("sh");
    command.args(["-c", r#"kill -STOP $$; exec "$0" migrate"#, TOXFMT]).stdout(Stdio::null()).stderr(Stdio::null());
    #[expect(clippy::zombie_processes, reason = "waitpid reaps it")]
    let mut child = command.spawn().unwrap();
    let pid = Pid::from_raw(child.id().try_into().unwrap());
    waitpid(pid, Some(WaitPidFlag::WUNTRACED)).unwrap();
    ptrace::seize(pid, ptrace::Options::PTRACE_O_TRACESYSGOOD | ptrace::Options::PTRACE_O_EXITKILL).unwrap();
    nix::sys::signal::kill(pid, Signal::SIGCONT).unwrap();

    let (mut files, mut seen) = (project.files(), 0);
    loop {
        match waitpid(pid, None).unwrap() {
            WaitStatus::Exited(_, code) => {
                assert_eq!(code, 0);
                return false;
            }
            WaitStatus::Signaled(_, signal, _) => return signal == Signal::SIGKILL,
            WaitStatus::PtraceSyscall(_) => {
                let now = project.files();
                seen += usize::from(now != files);
                files = now;
            }
            _ => {}
        }
        if seen == changes { child.kill().unwrap() } else { ptrace::syscall(pid, None).unwrap() }
    }
}

/// Gives the number of points at which a run could be killed.
fn assert_each_kill_ends_the_same(make: impl Fn() -> Project) -> usize {
    let undisturbed = make();
    undisturbed.toxfmt(&["migrate"]).assert_success();
    assert!(undisturbed.read("a/tox.toml").contains("package = \"skip\"") && undisturbed.path("a/setup.cfg").exists());
    let text = |project: &Project| {
        let files = project.files().into_iter();
        files.map(|(name, bytes)| (name, String::from_utf8(bytes).unwrap())).collect::<Vec<_>>()
    };
    let survives = |changes: &usize| {
        let project = make();
        let was_killed = kill_after(&project, *changes);
        project.toxfmt(&["migrate"]).assert_success();
        assert_eq!(text(&project), text(&undisturbed), "killed after {changes} changes");
        was_killed
    };
    (1..).take_while(survives).count()
}

/// Killed when the files for the first project are written, but its tox.ini is still there.
fn half_migrated() -> Project {
    let is_half_done = |project: &Project| project.read("run.sh").contains("a/tox.toml");
    let killed = |changes| Some(two_projects(true)).filter(|project| kill_after(project, changes)).unwrap();
    let project = (1..).map(killed).find(is_half_done).unwrap();
    assert!(project.path("a/tox.ini").exists());
    project
}

#[test]
fn a_run_that_is_killed_and_repeated_ends_as_an_undisturbed_one() {
    let points = assert_each_kill_ends_the_same(|| two_projects(true));
    assert!(points > 30, "{points}");
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn so_does_one_without_version_control() {
    let points = assert_each_kill_ends_the_same(|| two_projects(false));
    assert!(points > 30, "{points}");
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn so_does_one_that_is_killed_while_it_takes_back_another() {
    let half = half_migrated();
    let points = assert_each_kill_ends_the_same(|| Project::copy_of(half.root()));
    assert!(points > 35, "{points}");
}

#[test]
fn a_file_that_was_edited_after_the_kill_is_not_taken_back() {
    let project = half_migrated();
    project.write("a/.flake8", "[flake8]\nselect = W\n");
    let before = project.files();
    let run = project.toxfmt(&["migrate"]).assert_code(3);
    assert!(run.stderr.contains("a/.flake8 has changed since"), "{run}");
    assert_eq!(project.files(), before);
}
