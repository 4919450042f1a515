//! What tox uses for a key that is not set, where that can be written down.

use toxfmt_ini_reader::Span;
use toxfmt_tox::keys::{Key, Scope as KeyScope, ValueType};
use toxfmt_tox::names;

use super::scope::Scope;
use super::setting::{cannot_unset, has_empty_default};
use super::translator::Translator;
use crate::Error;
use crate::ini::config::Slot;
use crate::ini::text::{Part, Text};
use crate::output::value::{Item, Value};

impl Translator<'_> {
    /// For an environment that must not inherit the key.
    pub(super) fn spelt_default(&mut self, key: &Key, slot: Slot, scope: &Scope) -> Result<Value, Error> {
        let empty =
            || if key.value_type == ValueType::SetEnv { Value::Fields(Vec::new()) } else { Value::Array(Vec::new()) };
        let interpreter = || self.default_interpreter(key, scope).map(|name| Value::Array(vec![Item::text(name)]));
        let default = has_empty_default(key).then(empty).or_else(interpreter).or_else(|| self.default_value(key));
        let span = &self.config.entry(slot).span;
        default.or_else(|| self.nearest_default(key, span)).ok_or_else(|| cannot_unset(key).at(span))
    }

    /// The last resort for a default that depends on the command line: its value in a plain call, with a mark.
    pub(super) fn nearest_default(&mut self, key: &Key, span: &Span) -> Option<Value> {
        (key.name == "recreate").then(|| {
            let message = "where this is false, `tox -r` no longer recreates the environment";
            self.trace.mark("recreate", message, "delete its folder to start afresh", span);
            Value::Bool(false)
        })
    }

    /// `None` if the default depends on the command line, a plugin or the interpreter.
    pub(super) fn default_value(&self, key: &Key) -> Option<Value> {
        let path = |start: &'static str, rest: &[Part]| {
            Value::Text(std::iter::once(Part::Setting(start)).chain(rest.iter().cloned()).collect())
        };
        let [slash, name] = [Part::Literal("/".to_owned()), Part::Setting("env_name")];
        let in_env = |folder: &str| path("work_dir", &[slash.clone(), name.clone(), Part::Literal(folder.to_owned())]);
        let words = |command: &str| Value::Array(command.split(' ').map(|word| Item::text(word.into())).collect());
        let has_runner = || self.config.sets_anywhere("runner");
        Some(match (key.name, key.value_type) {
            ("skip_missing_interpreters", _) if key.scope == KeyScope::Env => return None,
            ("recreate" | "fresh_subprocess" | "venv_redirect", _) => return None,
            ("args_are_paths" | "uv_sync_locked" | "pdm_sync", _) => Value::Bool(true),
            ("no_default_groups", _) => return None,
            (_, ValueType::Bool) => Value::Bool(false),
            (_, ValueType::SetEnv) => Value::Text(Text::default()),
            ("description" | "platform" | "pylock" | "script" | "uv_resolution", _) => Value::Text(Text::default()),
            ("package", _) if !has_runner() => Value::Text("sdist".into()),
            ("change_dir", _) => path("tox_root", &[]),
            ("env_dir", _) => in_env(""),
            ("env_tmp_dir", _) => in_env("/tmp"),
            ("env_log_dir", _) => in_env("/log"),
            ("work_dir", _) => Value::Text(".tox".into()),
            ("commands_retry" | "suicide_timeout", _) => Value::Number("0".to_owned()),
            ("interrupt_timeout", _) => Value::Number("0.3".to_owned()),
            ("terminate_timeout", _) => Value::Number("0.2".to_owned()),
            ("install_command", _) => words("python -I -m pip install {opts} {packages}"),
            _ => return None,
        })
    }

    /// The `base_python` that tox would pick for the scope's one environment.
    pub(super) fn default_interpreter(&self, key: &Key, scope: &Scope) -> Option<Text> {
        self.interpreter_of(scope.sole_name().filter(|_| key.name == "base_python")?)
    }

    pub(super) fn interpreter_of(&self, name: &str) -> Option<Text> {
        let interpreters: Vec<&str> = name.split('-').filter(|factor| names::is_interpreter(factor)).collect();
        match interpreters.as_slice() {
            _ if self.config.sets_anywhere("base_python_file") => None,
            [] if !self.config.sets_anywhere("default_base_python") => Some(Part::Setting("host_python").into()),
            [only] => Some((*only).into()),
            _ => None,
        }
    }
}
