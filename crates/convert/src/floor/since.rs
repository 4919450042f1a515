//! For each construct, the first tox that reads it as tox 4.70 does. Each was found by running the releases, and
//! tests/fixtures/floors holds the evidence. A comment says what the release before did, where that was not to fail.

use super::ToxVersion;

const fn tox4(minor: u16, patch: u16) -> ToxVersion {
    ToxVersion::new(4, minor, patch)
}

/// 4.21.0 reads TOML, but neither `deps`, `labels` nor `ref`.
pub(super) const TOML: ToxVersion = tox4(21, 1);

/// The table was ignored.
pub(super) const DOTTED_ENVIRONMENT: ToxVersion = tox4(37, 0);
/// The base was ignored.
pub(super) const ENVIRONMENT_AS_BASE: ToxVersion = tox4(39, 0);
pub(super) const ENV_BASE: ToxVersion = tox4(46, 0);
pub(super) const STRING_FOR_LIST: ToxVersion = tox4(47, 0);

pub(super) const PRODUCT: ToxVersion = tox4(43, 0);
pub(super) const LABELLED_FACTORS: ToxVersion = tox4(49, 0);
pub(super) const PRODUCT_IN_LABELS: ToxVersion = tox4(51, 0);
pub(super) const BARE_RANGE: ToxVersion = tox4(53, 0);

pub(super) const IF: ToxVersion = tox4(40, 0);
pub(super) const FACTOR_IN_CONDITION: ToxVersion = tox4(42, 0);
pub(super) const SUBSCRIPT_OR_ENV_NAME_IN_CONDITION: ToxVersion = tox4(50, 0);
/// From 4.46 the machine was a factor even of an environment that names another one.
pub(super) const MACHINE_IN_CONDITION: ToxVersion = tox4(51, 0);

pub(super) const GLOB: ToxVersion = tox4(40, 0);
/// Each letter became a word.
pub(super) const EXTEND_WITH_STRING: ToxVersion = tox4(56, 1);
/// The second use in one value was empty.
pub(super) const ENV_TABLE_READS_SET_ENV: ToxVersion = tox4(56, 2);
pub(super) const REF_TO_RESOLVED_DEPS: ToxVersion = tox4(64, 8);
/// Paths failed, and until 4.67.1 commands lost their `-`.
pub(super) const REF_TO_RESOLVED_VALUE: ToxVersion = tox4(67, 3);

/// The whole key was taken as unset.
pub(super) const UNRESOLVED_BRACES: ToxVersion = tox4(37, 0);
pub(super) const BASE_TABLE_IN_STRING: ToxVersion = tox4(37, 0);
/// `{}` vanished.
pub(super) const EMPTY_BRACES: ToxVersion = tox4(65, 5);
/// A table whose name merely starts with `env` was taken for an environment.
pub(super) const ENV_LIKE_TABLE_IN_STRING: ToxVersion = tox4(67, 16);

/// It set a variable named `file`.
pub(super) const SET_ENV_FILE: ToxVersion = tox4(24, 2);
pub(super) const SET_ENV_MARKER: ToxVersion = tox4(33, 0);
/// Values were resolved before their neighbours and the interpreter were known, and a file always won.
pub(super) const LAZY_SET_ENV: ToxVersion = tox4(39, 0);
pub(super) const EMPTY_SET_ENV_LIST: ToxVersion = tox4(61, 5);
/// Only the last was read.
pub(super) const SEVERAL_SET_ENV_FILES: ToxVersion = tox4(64, 3);
/// It gave its default.
pub(super) const ENV_TABLE_READS_NEIGHBOUR: ToxVersion = tox4(64, 6);

/// A name that tox substitutes though it is not a key that can be set.
pub(super) fn substitution(name: &str) -> Option<ToxVersion> {
    Some(match name {
        "" | "/" | "env" | "posargs" | "tty" | "env_name" | "envname" => TOML,
        "config_file_path" | "host_python" | "on_platform" => TOML,
        "py_free_threaded" => tox4(26, 0),
        "glob" => GLOB,
        "env_site_packages_dir_plat" | "envsitepackagesdir_plat" => tox4(42, 0),
        "factor" => LABELLED_FACTORS,
        "py_debug" => tox4(57, 0),
        "home" | "tox_root_name" => tox4(60, 0),
        _ if needs_interpreter(name) => TOML,
        _ => return None,
    })
}

pub(super) fn needs_interpreter(name: &str) -> bool {
    let name = name.replace('_', "");
    matches!(name.as_str(), "envpython" | "envbindir" | "envsitepackagesdir" | "pydotver" | "pyimpl")
}

/// A value of `package`.
pub(super) fn package(mode: &str) -> ToxVersion {
    match mode {
        "sdist-wheel" => tox4(40, 0),
        "deps-only" => tox4(41, 0),
        _ => TOML,
    }
}
