//! A generated repository: a project with a workflow, a Makefile, and many files that have nothing to do with tox.

use std::fs;
use std::io::Result;
use std::path::Path;
use std::process::Command;

use crate::inputs;

/// Writes the repository and commits it. `packages` more projects each have a workflow of their own.
pub(crate) fn write(root: &Path, files: usize, packages: usize) -> Result<()> {
    write_project(root, ".", "main")?;
    for number in 0..packages {
        write_project(root, &format!("packages/package{number}"), &format!("package{number}"))?;
    }
    let module = "def add(left, right):\n    return left + right\n\n\n".repeat(100);
    for number in 0..files {
        let folder = root.join(format!("src/part{}", number / 100));
        fs::create_dir_all(&folder)?;
        fs::write(folder.join(format!("module{number}.py")), &module)?;
    }
    let identity = ["-c", "user.name=toxfmt", "-c", "user.email=toxfmt@example.org"];
    for arguments in [&["init", "--quiet"][..], &["add", "--all"], &["commit", "--quiet", "--message", "Start"]] {
        assert!(Command::new("git").args(identity).args(arguments).current_dir(root).status()?.success());
    }
    Ok(())
}

fn write_project(root: &Path, folder: &str, name: &str) -> Result<()> {
    let project = root.join(folder);
    inputs::write_ini(&project.join("tox.ini"), 7)?;
    fs::write(project.join("pyproject.toml"), format!("[project]\nname = \"{name}\"\nversion = \"1\"\n"))?;
    fs::write(project.join("Makefile"), "test:\n\ttox -c tox.ini -e suite1\n")?;
    fs::create_dir_all(root.join(".github/workflows"))?;
    let workflow = format!(
        r#"on: push
jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        flask: [2, 3]
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: pip install tox
      - run: tox -c {folder}/tox.ini -e py313-flask${{{{ matrix.flask }}}}
"#
    );
    fs::write(root.join(format!(".github/workflows/{name}.yml")), workflow)
}
