//! For each construct, the first tox that reads it as [`Release::NEWEST`] does. Each was found by running the releases,
//! and tests/fixtures/floors holds the evidence. A comment says what the release before did, where that was not to fail.

use crate::release::Release;

pub(crate) const fn tox4(minor: u16, patch: u16) -> Release {
    Release::new(4, minor, patch)
}

/// 4.21.0 reads TOML, but neither `deps`, `labels` nor `ref`.
pub const TOML: Release = tox4(21, 1);

/// A file of another name than tox.toml or pyproject.toml was read as INI.
pub const ANY_FILE_NAME: Release = tox4(67, 19);

/// The table was ignored.
pub const DOTTED_ENVIRONMENT: Release = tox4(37, 0);
/// The base was ignored.
pub const ENVIRONMENT_AS_BASE: Release = tox4(39, 0);
/// In INI, a condition in any section made its factors names that `tox -e` took.
pub const FACTORS_FROM_OWN_SECTIONS: Release = tox4(39, 0);
pub const ENV_BASE: Release = tox4(46, 0);
pub const STRING_FOR_LIST: Release = tox4(47, 0);

pub const PRODUCT: Release = tox4(43, 0);
pub const LABELLED_FACTORS: Release = tox4(49, 0);
pub const PRODUCT_IN_LABELS: Release = tox4(51, 0);
pub const BARE_RANGE: Release = tox4(53, 0);
/// A range table whose `start` is above its `stop` gave no names.
pub const DESCENDING_RANGE: Release = tox4(71, 0);

pub const IF: Release = tox4(40, 0);
pub const FACTOR_IN_CONDITION: Release = tox4(42, 0);
pub const SUBSCRIPT_OR_ENV_NAME_IN_CONDITION: Release = tox4(50, 0);
/// From 4.46 the machine was a factor even of an environment that names another one.
pub const MACHINE_IN_CONDITION: Release = tox4(51, 0);

pub const GLOB: Release = tox4(40, 0);
/// Each letter became a word.
pub const EXTEND_WITH_STRING: Release = tox4(56, 1);
/// The second use in one value was empty.
pub const ENV_TABLE_READS_SET_ENV: Release = tox4(56, 2);
pub const REF_TO_RESOLVED_DEPS: Release = tox4(64, 8);
/// Paths failed, and until 4.67.1 commands lost their `-`.
pub const REF_TO_RESOLVED_VALUE: Release = tox4(67, 3);

/// The whole key was taken as unset.
pub const UNRESOLVED_BRACES: Release = tox4(37, 0);
pub const BASE_TABLE_IN_STRING: Release = tox4(37, 0);
/// The braces of `{}` or `{a,}` vanished.
pub const EMPTY_BRACES: Release = tox4(65, 5);
/// `{"a": 1}` was searched for something that looks like a key, and replaced.
pub const BRACES_AROUND_TEXT: Release = tox4(67, 5);
/// A table whose name merely starts with `env` was taken for an environment.
pub const ENV_LIKE_TABLE_IN_STRING: Release = tox4(67, 16);

/// It set a variable named `file`.
pub const SET_ENV_FILE: Release = tox4(24, 2);
/// It set a variable named `file`.
pub const FILE_IN_SET_ENV_LIST: Release = tox4(33, 0);
pub const SET_ENV_MARKER: Release = tox4(33, 0);
/// Values were resolved before their neighbours and the interpreter were known.
pub const LAZY_SET_ENV: Release = tox4(39, 0);
pub const EMPTY_SET_ENV_LIST: Release = tox4(61, 5);
/// Only the last was read.
pub const SEVERAL_SET_ENV_FILES: Release = tox4(64, 3);
/// It gave its default.
pub const ENV_TABLE_READS_NEIGHBOUR: Release = tox4(64, 6);

/// `env_list` and `labels` were loaded, and the names after `-e` checked, before a newer tox was provisioned.
pub const EARLY_PROVISIONING: Release = tox4(60, 0);
/// From this release on, `\{packages\}` in `install_command` is a word like any other.
pub const LITERAL_PLACEHOLDER: Release = tox4(68, 4);
/// From 4.68.4, `{opts}` or `{packages}` that an `if` or a `ref` gave was a word like any other.
pub const PLACEHOLDER_IN_REPLACEMENT: Release = tox4(71, 0);
pub const VIRTUALENV_SPEC: Release = tox4(42, 0);

/// A value of `package`.
pub fn package(mode: &str) -> Release {
    match mode {
        "sdist-wheel" => tox4(40, 0),
        "deps-only" => tox4(41, 0),
        _ => TOML,
    }
}
