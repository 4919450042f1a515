//! What tox uses for a key that is not set, where that can be written down.

use toxfmt_marks::Mark;
use toxfmt_tox::keys::{Key, Scope as KeyScope, ValueType};
use toxfmt_tox::names;

use super::site::Site;
use crate::Error;
use crate::error::unsupported;
use crate::read::config::Config;
use crate::read::text::{Part, Text};
use crate::resolve::shape::has_empty_default;
use crate::resolve::view::{Defaults, View};
use crate::tree::value::{Item, Value};

/// tox's default as a value, for an environment that must not inherit the key.
pub(crate) fn spelt_default(key: &Key, site: Site<'_>) -> Result<Value, Error> {
    let empty =
        || if key.value_type == ValueType::SetEnv { Value::Fields(Vec::new()) } else { Value::Array(Vec::new()) };
    let interpreter = || default_interpreter(key, site.view).map(|name| Value::Array(vec![Item::text(name)]));
    let default =
        has_empty_default(key).then(empty).or_else(interpreter).or_else(|| default_value(key, &site.for_defaults()));
    default.or_else(|| nearest_default(key, site)).ok_or_else(|| cannot_unset(key).at(site.span))
}

/// The last resort for a default that depends on the call: its value in a plain one, with a mark.
pub(super) fn nearest_default(key: &Key, site: Site<'_>) -> Option<Value> {
    site.note(match key.name {
        "recreate" => Mark::RecreateFlag {},
        name if follows_virtualenv(name) => Mark::VirtualenvVariable {},
        _ => return None,
    });
    Some(Value::Bool(false))
}

/// Whether a `VIRTUALENV_*` variable gives the key its default.
fn follows_virtualenv(key: &str) -> bool {
    matches!(key, "system_site_packages" | "always_copy" | "download")
}

/// tox's default for the key; `None` if it depends on the command line, a plugin or the interpreter.
pub(crate) fn default_value(key: &Key, file: &Defaults<'_>) -> Option<Value> {
    let path = |start: &'static str, rest: &[Part]| {
        Value::Text(std::iter::once(Part::Setting(start)).chain(rest.iter().cloned()).collect())
    };
    let [slash, name] = [Part::Literal("/".to_owned()), Part::Setting("env_name")];
    let in_env = |folder: &str| path("work_dir", &[slash.clone(), name.clone(), Part::Literal(folder.to_owned())]);
    let words = |command: &str| Value::Array(command.split(' ').map(|word| Item::text(word.into())).collect());
    Some(match (key.name, key.value_type) {
        // These follow from the command line or from other keys, so no constant can stand for them.
        ("skip_missing_interpreters", _) if key.scope == KeyScope::Env => return None,
        ("recreate" | "fresh_subprocess" | "venv_redirect", _) => return None,
        ("args_are_paths" | "uv_sync_locked" | "pdm_sync", _) => Value::Bool(true),
        ("no_default_groups", _) => return None,
        (name, _) if follows_virtualenv(name) && file.config.ini.text.contains("VIRTUALENV_") => return None,
        (_, ValueType::Bool) => Value::Bool(false),
        (_, ValueType::SetEnv) => Value::Text(Text::default()),
        ("description" | "platform" | "pylock" | "script" | "uv_resolution", _) => Value::Text(Text::default()),
        // tox builds an sdist only if it finds a file to build from, and another runner may do otherwise.
        ("package", _) if !file.config.sets_anywhere("runner") => {
            Value::Text(if file.host.could_build { "sdist" } else { "skip" }.into())
        }
        ("change_dir", _) => path("tox_root", &[]),
        ("env_dir", _) => in_env(""),
        ("env_tmp_dir", _) => in_env("/tmp"),
        ("env_log_dir", _) => in_env("/log"),
        ("work_dir", _) => Value::Text(".tox".into()),
        ("commands_retry" | "suicide_timeout", _) => Value::Number("0".to_owned()),
        ("interrupt_timeout", _) => Value::Number("0.3".to_owned()),
        ("terminate_timeout", _) => Value::Number("0.2".to_owned()),
        ("install_command", _) if !file.host.has_other_runner => words("python -I -m pip install {opts} {packages}"),
        _ => return None,
    })
}

/// The `base_python` that tox would pick for the view's one environment.
pub(super) fn default_interpreter(key: &Key, view: View<'_>) -> Option<Text> {
    if key.name == "base_python" { interpreter_of(view.sole_name()?, view.config()) } else { None }
}

pub(crate) fn interpreter_of(name: &str, config: &Config<'_>) -> Option<Text> {
    let interpreters: Vec<&str> = name.split('-').filter(|factor| names::is_interpreter(factor)).collect();
    match interpreters.as_slice() {
        _ if config.sets_anywhere("base_python_file") => None,
        [] if !config.sets_anywhere("default_base_python") => Some(Part::Setting("host_python").into()),
        [only] => Some((*only).into()),
        _ => None,
    }
}

pub(crate) fn cannot_unset(key: &Key) -> Error {
    let message = format!(
        "TOML cannot leave `{}` unset where these conditions fail, and its default cannot be written down",
        key.name
    );
    unsupported(message, "add a line for the opposite condition, such as `!win32:`")
}
