//! The names that tox replaces inside braces, beside those of keys. A new one is one new row.

use crate::keys::{self, Scope};
use crate::release::Release;
use crate::since::{self, tox4};

#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Substitution {
    pub name: &'static str,
    /// An older spelling that tox still reads.
    pub alias: Option<&'static str>,
    /// How one that tox treats specially is written. `None` for a constant, which is read like a key.
    pub syntax: Option<&'static str>,
    pub since: Release,
    /// tox must find the environment's Python to know the value.
    pub needs_interpreter: bool,
    /// What it stands for, in Markdown.
    pub about: &'static str,
}

pub static ALL: &[Substitution] = &[
    special("env", "{env:NAME:default}", "A variable from `set_env` or the shell, or else the default."),
    special("posargs", "{posargs:default}", "The arguments after `--`, joined into one word, or else the default."),
    special("tty", "{tty:on:off}", "The first text if tox writes to a terminal, or else the second."),
    special("glob", "{glob:pattern:default}", "The paths that match, joined by spaces, or else the default.")
        .since(since::GLOB),
    special(
        "factor",
        "{factor:label:default}",
        "The environment's factor from the labelled group, or else the default.",
    )
    .since(since::LABELLED_FACTORS),
    special("/", "{/}", "The separator of folders: `/`, or `\\` on Windows."),
    special("", "{:}", "The separator of the paths in PATH: `:`, or `;` on Windows."),
    constant("env_name", "The environment's name.").alias("envname"),
    of_python("env_python", "The path of the environment's Python.").alias("envpython"),
    of_python("env_bin_dir", "The folder of the environment's programs.").alias("envbindir"),
    of_python("env_site_packages_dir", "The environment's folder for pure Python packages.")
        .alias("envsitepackagesdir"),
    constant("env_site_packages_dir_plat", "The environment's folder for compiled packages.")
        .alias("envsitepackagesdir_plat")
        .since(tox4(42, 0)),
    of_python("py_dot_ver", "The version of the environment's Python, such as `3.13`."),
    of_python("py_impl", "The implementation of the environment's Python, such as `cpython`."),
    constant("py_free_threaded", "Whether the environment's Python runs without the GIL.").since(tox4(26, 0)),
    constant("py_debug", "Whether the environment's Python is a debug build.").since(tox4(57, 0)),
    constant("package_tox_env_type", "The kind of the packaging environment."),
    constant("config_file_path", "The path of this file."),
    constant("tox_root_name", "The last part of `tox_root`.").since(tox4(60, 0)),
    constant("home", "The user's home folder.").since(tox4(60, 0)),
    constant("host_python", "The path of the Python that runs tox."),
    constant("on_platform", "The value of `sys.platform`, such as `linux`."),
];

/// The row with this name or alias.
pub fn find(name: &str) -> Option<&'static Substitution> {
    ALL.iter().find(|row| row.name == name || row.alias == Some(name))
}

/// The current name of the key or constant that `{name}` stands for, if tox knows it.
pub fn setting_name(name: &str) -> Option<&'static str> {
    let constant = find(name).filter(|row| row.syntax.is_none());
    let key =
        || keys::find(Scope::Core, name).or_else(|| keys::find(Scope::Env, name)).filter(|key| key.name != "factors");
    constant.map(|row| row.name).or_else(|| key().map(|key| key.name))
}

pub fn is_key_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '-' || c == '_'
}

pub fn is_escapable(c: char) -> bool {
    matches!(c, ':' | '{' | '}' | '[' | ']')
}

const fn constant(name: &'static str, about: &'static str) -> Substitution {
    Substitution { name, alias: None, syntax: None, since: since::TOML, needs_interpreter: false, about }
}

const fn of_python(name: &'static str, about: &'static str) -> Substitution {
    Substitution { needs_interpreter: true, ..constant(name, about) }
}

const fn special(name: &'static str, syntax: &'static str, about: &'static str) -> Substitution {
    Substitution { syntax: Some(syntax), ..constant(name, about) }
}

impl Substitution {
    const fn alias(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    const fn since(self, since: Release) -> Self {
        Self { since, ..self }
    }
}
