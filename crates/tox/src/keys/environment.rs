//! The keys of an environment, from the source of tox and of its plugins. A new key is one new row.

use super::Runner::{self, Build, External, Installing, Locked, Script};
use super::ValueType::{
    Bool, Command, Commands, Deps, EnvList, Factors, Float, Int, Path, SetEnv, String, StringList, StringMap,
    StringOrList, StringSet,
};
use super::row::env;
use super::{Key, Sort};

const RUNNERS: &[Runner] = &[Installing, Locked, Script];
const COMMAND_RUNNERS: &[Runner] = &[Installing, Locked, Script, External];
const RUNNER_NAMES: &[&str] =
    &["virtualenv", "virtualenv-pep-723", "uv-venv-runner", "uv-venv-lock-runner", "uv-venv-pep-723"];
/// The last two are tox-uv's.
const PACKAGE_MODES: &[&str] = &[
    "sdist",
    "wheel",
    "sdist-wheel",
    "editable",
    "editable-legacy",
    "deps-only",
    "skip",
    "external",
    "uv",
    "uv-editable",
];

/// In their canonical order.
pub(super) static IN_ORDER: &[Key] = &[
    env("factors", Factors).since(4, 46).about(
        "The factors of the environments that an `env_base` table makes. Each is named after the table and one \
         factor of each group.",
    ),
    env("runner", String)
        .read_by(RUNNERS)
        .one_of(RUNNER_NAMES)
        .default(r#""virtualenv""#)
        .about("What creates the environment and installs into it."),
    env("description", String).default(r#""""#).about("The text that `tox list` shows beside the name."),
    env("base_python", StringOrList)
        .alias(&["basepython"])
        .default("the one in the environment's name")
        .about("The Pythons to look for. The first that is found is used."),
    env("base_python_file", StringOrList).since(4, 51).default("[]").about(
        "Files such as `.python-version` that name the Python, if neither the environment's name nor \
         `base_python` does.",
    ),
    env("default_base_python", StringOrList)
        .since(4, 42)
        .default("the Python that runs tox")
        .about("The Pythons to look for if nothing else names one."),
    env("system_site_packages", Bool)
        .alias(&["sitepackages"])
        .default("false")
        .about("Let the environment import what is installed in its base Python."),
    env("always_copy", Bool)
        .alias(&["alwayscopy"])
        .default("false")
        .about("Copy the Python's files into the environment instead of linking them."),
    env("download", Bool)
        .default("false")
        .about("Seed the environment with the newest pip instead of the bundled one."),
    env("virtualenv_spec", String)
        .since(4, 42)
        .default("one that supports the Python")
        .about("The release of virtualenv that creates the environment, such as `virtualenv<20.22` for an old Python."),
    env("package", String)
        .read_by(&[Installing, Locked])
        .one_of(PACKAGE_MODES)
        .default(r#""sdist""#)
        .about("How the project is built and installed."),
    env("package_env", String)
        .read_by(&[Installing])
        .default(r#"".pkg""#)
        .about("The environment that builds the package for this one."),
    env("wheel_build_env", String)
        .read_by(&[Installing])
        .default("one for each Python")
        .about("The environment that builds the wheel. Environments that name the same one share a wheel."),
    env("package_tox_env_type", String)
        .read_by(&[])
        .about("The kind of the packaging environment. tox works it out, and ignores the key."),
    env("package_root", Path)
        .alias(&["setupdir"])
        .packaging()
        .read_by(&[Build, External, Locked])
        .default("the root table's")
        .about("The folder with the project's pyproject.toml or setup.py."),
    env("skip_install", Bool)
        .read_by(&[Installing])
        .default("false")
        .about("Do not build or install the project. `deps` are still installed."),
    env("use_develop", Bool)
        .alias(&["usedevelop"])
        .read_by(&[Installing])
        .default("false")
        .about("Install the project in editable mode, whatever `package` says."),
    env("meta_dir", Path)
        .packaging()
        .read_by(&[Build])
        .default(r#""{env_dir}/.meta""#)
        .about("The folder for the metadata that the build backend writes."),
    env("pkg_dir", Path)
        .packaging()
        .read_by(&[Build])
        .default(r#""{env_dir}/dist""#)
        .about("The folder for the packages that are built."),
    env("pip_pre", Bool).default("false").about("Let pip choose pre-releases."),
    env("install_command", Command)
        .default(r#"["python", "-I", "-m", "pip", "install", "{opts}", "{packages}"]"#)
        .about("The command that installs packages. The words `{opts}` and `{packages}` stand for what tox adds."),
    env("list_dependencies_command", Command)
        .default(r#"["python", "-m", "pip", "freeze", "--all"]"#)
        .about("The command that lists what is installed."),
    env("deps", Deps).sorted(Sort::Requirements).read_by(&[Installing, Build, External]).default("[]").about(
        "What to install before the project. Each item is a line of a pip requirements file; in a packaging \
         environment, a plain requirement.",
    ),
    env("dependency_groups", StringSet)
        .since(4, 22)
        .sorted(Sort::Alphabetical)
        .read_by(&[Installing, Locked])
        .default("[]")
        .about("The groups of `[dependency-groups]` in pyproject.toml to install."),
    env("pylock", String)
        .since(4, 44)
        .read_by(&[Installing])
        .default(r#""""#)
        .about("A `pylock.toml` to install from, in place of `deps`."),
    env("constraints", Deps)
        .since(4, 28)
        .default("[]")
        .about("Paths or URLs of pip constraints files for what is installed."),
    env("constrain_package_deps", Bool)
        .default("false")
        .about("Hold the project's own dependencies to the versions that `deps` asks for."),
    env("use_frozen_constraints", Bool)
        .default("false")
        .about("With `constrain_package_deps`, hold them to the exact versions that `deps` installed."),
    env("extras", StringSet)
        .sorted(Sort::Alphabetical)
        .read_by(&[Installing, Locked])
        .default("[]")
        .about("The project's extras to install."),
    env("recreate", Bool).default("false").about("Build the environment anew on each run."),
    env("recreate_commands", Commands)
        .since(4, 42)
        .read_by(RUNNERS)
        .default("[]")
        .about("Commands to run just before the environment is removed to be built anew."),
    env("parallel_show_output", Bool)
        .default("false")
        .about("In a parallel run, show the output even if the environment passes."),
    env("skip_missing_interpreters", Bool)
        .since(4, 36)
        .default("the root table's")
        .about("Skip this environment if its Python is not installed, instead of failing."),
    env("fail_fast", Bool)
        .since(4, 36)
        .read_by(RUNNERS)
        .default("false")
        .about("If this environment fails, start no other."),
    env("pass_env", StringList)
        .alias(&["passenv"])
        .sorted(Sort::TablesFirst)
        .default("a few, such as PIP_* and LANG")
        .about("The variables that commands get from the shell that runs tox. `*` is a wildcard."),
    env("disallow_pass_env", StringList)
        .since(4, 36)
        .default("[]")
        .about("Variables to hold back although `pass_env` matches them."),
    env("set_env", SetEnv)
        .alias(&["setenv"])
        .default("{}")
        .about("Variables to set for commands and installs. The key `file` names a file of them."),
    env("change_dir", Path)
        .alias(&["changedir"])
        .read_by(COMMAND_RUNNERS)
        .default(r#""{tox_root}""#)
        .about("The folder in which commands run."),
    env("platform", String)
        .default("any platform")
        .about("A regular expression for the whole of `sys.platform`. Elsewhere the environment is skipped."),
    env("args_are_paths", Bool)
        .read_by(COMMAND_RUNNERS)
        .default("true")
        .about("Rewrite relative paths after `--` so that they still hold in `change_dir`."),
    env("ignore_errors", Bool)
        .read_by(COMMAND_RUNNERS)
        .default("false")
        .about("Go on to the next command after one fails. The environment still fails."),
    env("commands_retry", Int)
        .since(4, 40)
        .read_by(RUNNERS)
        .default("0")
        .about("How many more times to try a command that fails."),
    env("ignore_outcome", Bool)
        .read_by(RUNNERS)
        .default("false")
        .about("Let the run pass, with a warning, if this environment fails."),
    env("extra_setup_commands", Commands)
        .since(4, 37)
        .read_by(&[Installing])
        .default("[]")
        .about("Commands to run after the installs, even with `--notest`."),
    env("commands_pre", Commands).read_by(RUNNERS).default("[]").about("Commands to run before `commands`."),
    env("commands", Commands).read_by(COMMAND_RUNNERS).default("[]").about(
        "The commands to run, each a list of words. No shell is involved. A first word `-` ignores the exit code, \
         and `!` inverts it.",
    ),
    env("commands_post", Commands)
        .read_by(RUNNERS)
        .default("[]")
        .about("Commands to run after `commands`, even if those failed."),
    env("allowlist_externals", StringList)
        .sorted(Sort::Alphabetical)
        .default("[]")
        .about("The programs from outside the environment that commands may run. `*` is a wildcard."),
    env("labels", StringSet)
        .sorted(Sort::Alphabetical)
        .default("[]")
        .about("The groups to which the environment belongs. `tox run -m NAME` runs one group."),
    env("suicide_timeout", Float)
        .default("0.0")
        .about("Seconds that a command gets to end by itself after Ctrl-C, before tox sends SIGINT."),
    env("interrupt_timeout", Float).default("0.3").about("Seconds between SIGINT and SIGTERM."),
    env("terminate_timeout", Float).default("0.2").about("Seconds between SIGTERM and SIGKILL."),
    env("depends", EnvList).sorted(Sort::Alphabetical).read_by(RUNNERS).default("[]").about(
        "The environments that run first, if they are in the same run. It adds none to the run. `*` is a \
         wildcard.",
    ),
    env("env_dir", Path)
        .alias(&["envdir"])
        .default(r#""{work_dir}/{env_name}""#)
        .about("The folder of the environment."),
    env("env_tmp_dir", Path)
        .alias(&["envtmpdir"])
        .default(r#""{work_dir}/{env_name}/tmp""#)
        .about("A folder that is emptied at the start of each run."),
    env("env_log_dir", Path)
        .alias(&["envlogdir"])
        .default(r#""{work_dir}/{env_name}/log""#)
        .about("The folder for the logs of commands."),
];

pub(super) static OTHERS: &[Key] = &[
    env("base", StringList).default(r#"["env_run_base"]"#).about(
        "The tables from which the environment takes the keys that it lacks. The first that has a key wins, and \
         their own bases do not count.",
    ),
    env("interrupt_post_commands", Bool)
        .since(4, 50)
        .read_by(RUNNERS)
        .default("false")
        .about("Run `commands_post` even after Ctrl-C."),
    env("script", String)
        .since(4, 52)
        .read_by(&[Script])
        .default(r#""""#)
        .about("A script with inline metadata (PEP 723), which the environment installs for and runs."),
    env("package_glob", String)
        .packaging()
        .read_by(&[External])
        .default(r#""{env_tmp_dir}/dist/*""#)
        .about(r#"Where to find the package that the commands built, with `package = "external"`."#),
    env("fresh_subprocess", Bool)
        .packaging()
        .read_by(&[Build])
        .default("true for setuptools")
        .about("Start the build backend anew for each request."),
    env("config_settings_get_requires_for_build_sdist", StringMap)
        .packaging()
        .read_by(&[Build])
        .about("The settings for the backend's `get_requires_for_build_sdist`."),
    env("config_settings_build_sdist", StringMap)
        .packaging()
        .read_by(&[Build])
        .about("The settings for the backend's `build_sdist`."),
    env("config_settings_get_requires_for_build_wheel", StringMap)
        .packaging()
        .read_by(&[Build])
        .about("The settings for the backend's `get_requires_for_build_wheel`."),
    env("config_settings_prepare_metadata_for_build_wheel", StringMap)
        .packaging()
        .read_by(&[Build])
        .about("The settings for the backend's `prepare_metadata_for_build_wheel`."),
    env("config_settings_build_wheel", StringMap)
        .packaging()
        .read_by(&[Build])
        .about("The settings for the backend's `build_wheel`."),
    env("config_settings_get_requires_for_build_editable", StringMap)
        .packaging()
        .read_by(&[Build])
        .about("The settings for the backend's `get_requires_for_build_editable`."),
    env("config_settings_prepare_metadata_for_build_editable", StringMap)
        .packaging()
        .read_by(&[Build])
        .about("The settings for the backend's `prepare_metadata_for_build_editable`."),
    env("config_settings_build_editable", StringMap)
        .packaging()
        .read_by(&[Build])
        .about("The settings for the backend's `build_editable`."),
    env("uv_seed", Bool).plugin("tox-uv").default("false").about("Install pip into the environment."),
    env("uv_sync_locked", Bool)
        .plugin("tox-uv")
        .read_by(&[Locked])
        .default("true")
        .about("Fail if uv.lock is out of date."),
    env("uv_sync_flags", StringList)
        .plugin("tox-uv")
        .read_by(&[Locked])
        .default("[]")
        .about("More arguments for `uv sync`."),
    env("uv_resolution", String)
        .plugin("tox-uv")
        .one_of(&["highest", "lowest", "lowest-direct"])
        .default(r#""highest""#)
        .about("Which versions uv prefers."),
    env("uv_python_preference", String)
        .plugin("tox-uv")
        .one_of(&["none", "only-managed", "managed", "system", "only-system"])
        .about("Whether uv prefers its own Pythons or those of the system."),
    env("no_default_groups", Bool)
        .plugin("tox-uv")
        .read_by(&[Locked])
        .default("true if `dependency_groups` is set")
        .about("Leave out the default dependency groups of uv."),
    env("only_groups", StringSet)
        .plugin("tox-uv")
        .read_by(&[Locked])
        .default("[]")
        .about("Install these dependency groups and nothing else."),
    env("groups", StringList).plugin("tox-pdm").about("The PDM groups to install."),
    env("pdm_sync", Bool).plugin("tox-pdm").about("Install with `pdm sync` instead of `pdm install`."),
    env("docker", StringList).plugin("tox-docker").about("The containers to start for the environment."),
    env("conda_deps", StringList).plugin("tox-conda").about("What to install with conda."),
    env("conda_channels", StringList).plugin("tox-conda").about("The channels that conda searches."),
    env("conda_install_args", StringList).plugin("tox-conda").about("More arguments for `conda install`."),
    env("conda_create_args", StringList).plugin("tox-conda").about("More arguments for `conda create`."),
    env("conda_env", Path).plugin("tox-conda").about("An environment.yml from which to create the environment."),
    env("conda_spec", Path).plugin("tox-conda").about("A file that lists what to install with conda."),
];
