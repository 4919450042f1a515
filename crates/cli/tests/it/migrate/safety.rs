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
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::{TOX, project_with};
    use crate::support::Project;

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

    #[test]
    fn a_read_only_file_stops_the_whole_migration() {
        let project = project_with("[flake8]\n[pycodestyle]\n", &[("setup.cfg", "[metadata]\n")]);
        set_mode(&project, "setup.cfg", 0o444);
        insta::assert_snapshot!(super::super::migrate(&project, &[]));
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
