//! The keys of the root table, from tox's source. A new key is one new row.

use super::ValueType::{Bool, EnvList, Labels, Path, Requirements, String, StringList};
use super::row::core;
use super::{Key, Sort};

/// In their canonical order.
pub(super) static IN_ORDER: &[Key] = &[
    core("min_version", String)
        .alias(&["minversion"])
        .about("The oldest tox that may run this file. `requires` does the same, and more."),
    core("requires", Requirements).sorted(Sort::Requirements).default("[]").about(
        "What must be installed beside tox, such as plugins or a newer tox. If something is missing, tox installs \
         it all in an environment of its own and starts again there.",
    ),
    core("provision_tox_env", String)
        .default(r#"".tox""#)
        .about("The environment in which tox installs what `requires` lists."),
    core("env_list", EnvList)
        .alias(&["envlist"])
        .sorted(Sort::Environments)
        .default("[]")
        .about("The environments that a bare `tox` runs, in this order."),
    core("labels", Labels).default("{}").about("Names for groups of environments. `tox run -m NAME` runs one group."),
    core("base", StringList).default("[]").about("Tables from which the root table takes the keys that it lacks."),
    core("package_env", String)
        .alias(&["isolated_build_env"])
        .default(r#"".pkg""#)
        .about("The environment that builds the project's package."),
    core("package_root", Path)
        .alias(&["setupdir"])
        .default(r#""{tox_root}""#)
        .about("The folder with the project's pyproject.toml or setup.py."),
    core("no_package", Bool)
        .alias(&["skipsdist"])
        .default("false")
        .about("Build and install the project in no environment."),
    core("skip_missing_interpreters", Bool)
        .default("false")
        .about("Skip an environment whose Python is not installed, instead of failing."),
    core("ignore_base_python_conflict", Bool)
        .alias(&["ignore_basepython_conflict"])
        .default("false")
        .about("Where an environment's name and its `base_python` disagree, follow the name instead of failing."),
    core("work_dir", Path)
        .alias(&["toxworkdir"])
        .default(r#""{tox_root}/.tox""#)
        .about("The folder that holds the environments."),
    core("temp_dir", Path)
        .default(r#""{work_dir}/.tmp""#)
        .about("A folder for temporary files, which tox does not empty."),
    core("tox_root", Path)
        .alias(&["toxinidir"])
        .default("the folder of this file")
        .about("The folder from which relative paths count."),
];

pub(super) static OTHERS: &[Key] = &[
    core("venv_redirect", Bool)
        .since(4, 64)
        .default("on, unless an environment lives at .venv")
        .about("Write a `.venv` file that leads editors to one of the environments."),
    core("venv_redirect_env", String)
        .since(4, 64)
        .default("tox picks one")
        .about("The environment to which the `.venv` file leads."),
];
