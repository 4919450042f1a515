//! Files that hold commands for a task runner or a builder.

mod docker;
mod just;
mod make;
mod settings;

pub(super) use self::docker::read_dockerfile;
pub(super) use self::just::{read_justfile, run_just};
pub(super) use self::make::{read_makefile, run_make};
pub(super) use self::settings::{read_ini, read_package_json, read_toml};
