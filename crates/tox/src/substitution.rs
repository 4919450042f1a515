//! The names that tox replaces inside braces.

use crate::keys::{self, Scope};

/// What tox works out itself and no file can set: the current name, then the old one.
const CONSTANTS: [(&str, &str); 15] = [
    ("env_name", "envname"),
    ("env_python", "envpython"),
    ("env_bin_dir", "envbindir"),
    ("env_site_packages_dir", "envsitepackagesdir"),
    ("env_site_packages_dir_plat", "envsitepackagesdir_plat"),
    ("py_dot_ver", ""),
    ("py_impl", ""),
    ("py_free_threaded", ""),
    ("py_debug", ""),
    ("package_tox_env_type", ""),
    ("config_file_path", ""),
    ("tox_root_name", ""),
    ("home", ""),
    ("host_python", ""),
    ("on_platform", ""),
];

/// The current name of what `{name}` stands for, if tox knows it.
pub fn setting_name(name: &str) -> Option<&'static str> {
    let constant = CONSTANTS.iter().find(|(new, old)| *new == name || (*old == name && !name.is_empty()));
    let key =
        || keys::find(Scope::Core, name).or_else(|| keys::find(Scope::Env, name)).filter(|key| key.name != "factors");
    constant.map(|(new, _)| *new).or_else(|| key().map(|key| key.name))
}

pub fn is_key_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '-' || c == '_'
}

pub fn is_escapable(c: char) -> bool {
    matches!(c, ':' | '{' | '}' | '[' | ']')
}
