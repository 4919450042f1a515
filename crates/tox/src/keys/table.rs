//! The rows, from tox 4.70's source. A new tox key is one new row.

use super::ValueType::{
    Bool, Command, Commands, Deps, EnvList, Factors, Float, Int, Labels, Path, Requirements, SetEnv, String,
    StringList, StringMap, StringOrList, StringSet,
};
use super::{Key, Scope, Sort, ValueType};

/// The keys that have a canonical position, in that order, and the others.
pub(super) fn rows(scope: Scope) -> (&'static [Key], &'static [Key]) {
    match scope {
        Scope::Core => (CORE_IN_ORDER, CORE_OTHERS),
        Scope::Env => (ENV_IN_ORDER, ENV_OTHERS),
    }
}

static CORE_IN_ORDER: &[Key] = &[
    core("min_version", String).alias(&["minversion"]),
    core("requires", Requirements).sorted(Sort::Requirements),
    core("provision_tox_env", String),
    core("env_list", EnvList).alias(&["envlist"]).sorted(Sort::Environments),
    core("labels", Labels),
    core("base", StringList),
    core("package_env", String).alias(&["isolated_build_env"]),
    core("package_root", Path).alias(&["setupdir"]),
    core("no_package", Bool).alias(&["skipsdist"]),
    core("skip_missing_interpreters", Bool),
    core("ignore_base_python_conflict", Bool).alias(&["ignore_basepython_conflict"]),
    core("work_dir", Path).alias(&["toxworkdir"]),
    core("temp_dir", Path),
    core("tox_root", Path).alias(&["toxinidir"]),
];

static CORE_OTHERS: &[Key] =
    &[core("venv_redirect", Bool).since(4, 64), core("venv_redirect_env", String).since(4, 64)];

static ENV_IN_ORDER: &[Key] = &[
    env("factors", Factors).since(4, 46),
    env("runner", String),
    env("description", String),
    env("base_python", StringOrList).alias(&["basepython"]),
    env("base_python_file", StringOrList).since(4, 51),
    env("default_base_python", StringOrList).since(4, 42),
    env("system_site_packages", Bool).alias(&["sitepackages"]),
    env("always_copy", Bool).alias(&["alwayscopy"]),
    env("download", Bool),
    env("virtualenv_spec", String).since(4, 42),
    env("package", String),
    env("package_env", String),
    env("wheel_build_env", String),
    env("package_tox_env_type", String),
    env("package_root", Path).alias(&["setupdir"]).packaging(),
    env("skip_install", Bool),
    env("use_develop", Bool).alias(&["usedevelop"]),
    env("meta_dir", Path).packaging(),
    env("pkg_dir", Path).packaging(),
    env("pip_pre", Bool),
    env("install_command", Command),
    env("list_dependencies_command", Command),
    env("deps", Deps).sorted(Sort::Requirements),
    env("dependency_groups", StringSet).since(4, 22).sorted(Sort::Alphabetical),
    env("pylock", String).since(4, 44),
    env("constraints", Deps).since(4, 28).sorted(Sort::Alphabetical),
    env("constrain_package_deps", Bool),
    env("use_frozen_constraints", Bool),
    env("extras", StringSet).sorted(Sort::Alphabetical),
    env("recreate", Bool),
    env("recreate_commands", Commands).since(4, 42),
    env("parallel_show_output", Bool),
    env("skip_missing_interpreters", Bool).since(4, 36),
    env("fail_fast", Bool).since(4, 36),
    env("pass_env", StringList).alias(&["passenv"]).sorted(Sort::TablesFirst),
    env("disallow_pass_env", StringList).since(4, 36),
    env("set_env", SetEnv).alias(&["setenv"]),
    env("change_dir", Path).alias(&["changedir"]),
    env("platform", String),
    env("args_are_paths", Bool),
    env("ignore_errors", Bool),
    env("commands_retry", Int).since(4, 40),
    env("ignore_outcome", Bool),
    env("extra_setup_commands", Commands).since(4, 37),
    env("commands_pre", Commands),
    env("commands", Commands),
    env("commands_post", Commands),
    env("allowlist_externals", StringList).sorted(Sort::Alphabetical),
    env("labels", StringSet).sorted(Sort::Alphabetical),
    env("suicide_timeout", Float),
    env("interrupt_timeout", Float),
    env("terminate_timeout", Float),
    env("depends", EnvList).sorted(Sort::Alphabetical),
    env("env_dir", Path).alias(&["envdir"]),
    env("env_tmp_dir", Path).alias(&["envtmpdir"]),
    env("env_log_dir", Path).alias(&["envlogdir"]),
];

static ENV_OTHERS: &[Key] = &[
    env("base", StringList),
    env("interrupt_post_commands", Bool).since(4, 50),
    env("script", String).since(4, 52),
    env("package_glob", String).packaging(),
    env("fresh_subprocess", Bool).packaging(),
    env("config_settings_get_requires_for_build_sdist", StringMap).packaging(),
    env("config_settings_build_sdist", StringMap).packaging(),
    env("config_settings_get_requires_for_build_wheel", StringMap).packaging(),
    env("config_settings_prepare_metadata_for_build_wheel", StringMap).packaging(),
    env("config_settings_build_wheel", StringMap).packaging(),
    env("config_settings_get_requires_for_build_editable", StringMap).packaging(),
    env("config_settings_prepare_metadata_for_build_editable", StringMap).packaging(),
    env("config_settings_build_editable", StringMap).packaging(),
    env("uv_seed", Bool).plugin("tox-uv"),
    env("uv_sync_locked", Bool).plugin("tox-uv"),
    env("uv_sync_flags", StringList).plugin("tox-uv"),
    env("uv_resolution", String).plugin("tox-uv"),
    env("uv_python_preference", String).plugin("tox-uv"),
    env("no_default_groups", Bool).plugin("tox-uv"),
    env("only_groups", StringList).plugin("tox-uv"),
    env("groups", StringList).plugin("tox-pdm"),
    env("pdm_sync", Bool).plugin("tox-pdm"),
    env("docker", StringList).plugin("tox-docker"),
    env("conda_deps", StringList).plugin("tox-conda"),
    env("conda_channels", StringList).plugin("tox-conda"),
    env("conda_install_args", StringList).plugin("tox-conda"),
    env("conda_create_args", StringList).plugin("tox-conda"),
    env("conda_env", Path).plugin("tox-conda"),
    env("conda_spec", Path).plugin("tox-conda"),
];

const fn core(name: &'static str, value_type: ValueType) -> Key {
    Key { scope: Scope::Core, ..env(name, value_type) }
}

const fn env(name: &'static str, value_type: ValueType) -> Key {
    let (scope, sort) = (Scope::Env, Sort::Never);
    Key { name, aliases: &[], scope, value_type, since: None, plugin: None, packaging_only: false, sort }
}

impl Key {
    const fn alias(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    const fn sorted(self, sort: Sort) -> Self {
        Self { sort, ..self }
    }

    const fn since(self, major: u16, minor: u16) -> Self {
        Self { since: Some((major, minor)), ..self }
    }

    const fn plugin(self, plugin: &'static str) -> Self {
        Self { plugin: Some(plugin), ..self }
    }

    const fn packaging(self) -> Self {
        Self { packaging_only: true, ..self }
    }
}
