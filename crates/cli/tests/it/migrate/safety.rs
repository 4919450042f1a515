//! Nothing is lost. The binary's own tests of `apply` fail each step in turn.

use super::{TOX, project_with};

#[test]
fn no_backup_is_overwritten_even_with_force() {
    let earlier = [("tox.ini.bak", "1"), ("tox.ini.1.bak", "2"), ("tox.toml", "# 3"), ("tox.toml.bak", "4")];
    let project = project_with("", &earlier);
    project.toxfmt(&["migrate", "--force"]).assert_success();
    let backups = ["tox.ini.bak", "tox.ini.1.bak", "tox.toml.1.bak", "tox.toml.bak", "tox.ini.2.bak"];
    assert_eq!(backups.map(|name| project.read(name)), ["1", "2", "# 3", "4", &format!("{TOX}\n")]);
}

#[test]
fn printing_changes_nothing() {
    let project = project_with("[flake8]\nselect = E\n", &[]);
    let before = project.files();
    let printed = project.toxfmt(&["migrate", "--stdout"]).assert_success().stdout;
    project.toxfmt(&["migrate", "--dry-run"]).assert_success();
    assert_eq!(project.files(), before);
    project.toxfmt(&["migrate"]).assert_success();
    assert_eq!(project.read("tox.toml"), printed);
    assert_eq!(project.toxfmt(&["migrate", "--stdout", "tox.ini.bak"]).assert_success().stdout, printed);
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    use std::os::unix::process::CommandExt;

    use super::{TOX, project_with};
    use crate::support::{Project, Run, TOXFMT};

    fn set_mode(project: &Project, name: &str, mode: u32) {
        fs::set_permissions(project.path(name), Permissions::from_mode(mode)).unwrap();
    }

    #[test]
    fn permissions_are_kept() {
        let project = project_with("[flake8]\n[pycodestyle]\n", &[("setup.cfg", "[metadata]\n")]);
        set_mode(&project, "tox.ini", 0o600);
        set_mode(&project, "setup.cfg", 0o664);
        project.toxfmt(&["migrate"]).assert_success();
        let mode = |name| project.path(name).metadata().unwrap().permissions().mode() & 0o777;
        assert_eq!(["tox.toml", ".flake8", "tox.ini.bak", "setup.cfg"].map(mode), [0o600, 0o600, 0o600, 0o664]);
    }

    /// Root may write anywhere, so root hands the project to another user, with a copy of the binary.
    fn migrate_as_a_user(project: &Project) -> Run {
        const NOBODY: u32 = 65534;
        if project.root().metadata().unwrap().uid() != 0 {
            return project.toxfmt(&["migrate"]);
        }
        let program = project.home().join("toxfmt");
        // Copied by a child, since a file that another test's fork holds open for writing cannot be run.
        project.run(project.command("cp").arg(TOXFMT).arg(&program)).assert_success();
        set_mode(project, "..", 0o755);
        for name in project.file_names().iter().map(String::as_str).chain(["."]) {
            chown(project.path(name), Some(NOBODY), Some(NOBODY)).unwrap();
        }
        project.run(project.command(program).arg("migrate").uid(NOBODY).gid(NOBODY))
    }

    #[test]
    fn a_read_only_file_or_folder_stops_the_whole_migration() {
        for (name, mode) in [("setup.cfg", 0o444), (".", 0o555)] {
            let project = project_with("[flake8]\n[pycodestyle]\n", &[("setup.cfg", "[metadata]\n")]);
            let before = project.files();
            set_mode(&project, name, mode);
            let run = migrate_as_a_user(&project).assert_code(3);
            assert!(run.stderr.contains("no file was changed; check the permissions"), "{run}");
            assert_eq!(project.files(), before, "{name}");
            set_mode(&project, ".", 0o755);
        }
    }

    /// A limit on the size of files fails a write as a full disk does, or kills the process in the middle of it.
    #[test]
    fn a_write_that_is_cut_short_leaves_the_old_configuration() {
        for trap in ["trap '' XFSZ", ":"] {
            let project = project_with(&format!("{}[flake8]\n", "# filler\n".repeat(1000)), &[]);
            let before = project.read("tox.ini");
            let script = format!(r#"{trap}; ulimit -c 0; ulimit -f 1; "$0" migrate; exit $?"#);
            let run = project.run(project.command("sh").args(["-c", &script, TOXFMT]));
            assert!(if trap == ":" { run.code > 128 } else { run.code == 3 }, "{run}");
            assert_eq!(project.read("tox.ini"), before);
            assert!(!project.path("tox.toml").exists());
        }
    }

    #[test]
    fn links_are_followed_and_shared_files_stay() {
        let project = Project::with_files(&[("shared/base.ini", TOX), ("shared/project.toml", "[project]\n")]);
        symlink("shared/base.ini", project.path("tox.ini")).unwrap();
        symlink("shared/project.toml", project.path("pyproject.toml")).unwrap();
        let run = project.toxfmt(&["migrate", "--to", "pyproject"]).assert_success();
        assert!(run.stderr.contains("pyproject.toml is a link"), "{run}");
        assert!(project.path("pyproject.toml").is_symlink() && project.path("tox.ini.bak").is_symlink());
        assert!(project.read("shared/project.toml").starts_with("[project]\n\n[tool.tox]\n"));
        assert_eq!(project.read("shared/base.ini"), TOX);
    }

    #[test]
    fn a_link_is_migrated_before_the_file_that_it_points_to() {
        let project = Project::with_files(&[("a/tox.ini", TOX), ("b/README", "")]);
        symlink("../a/tox.ini", project.path("b/tox.ini")).unwrap();
        project.toxfmt(&["migrate"]).assert_success();
        assert_eq!(project.read("b/tox.toml"), project.read("a/tox.toml"));
    }
}
