//! Gets every setting of one configuration from tox.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::config::Config;
use super::stand_in;
use super::tox::{self, Tox};
use crate::failure::{Failure, FailureKind};

/// The second shows whether an argument stays one word.
pub(super) const POSITIONAL_ARGUMENTS: [&str; 2] = ["ARG1", "ARG 2"];

/// How `--override` names the core settings of TOML, of tox.ini and of setup.cfg. tox ignores those that do not apply.
const CORE_NAMESPACES: [&str; 3] = ["", "tox.", "tox:tox."];

pub(super) type Settings = BTreeMap<String, Value>;

/// What `tox config --format json` prints.
#[derive(Debug, Default, Deserialize)]
pub(super) struct Answer {
    #[serde(rename = "tox")]
    pub(super) core: Settings,
    #[serde(rename = "env")]
    pub(super) environments: BTreeMap<String, Settings>,
}

#[derive(Debug, Default)]
pub(super) struct Resolved {
    pub(super) plain: Answer,
    pub(super) with_arguments: Answer,
    /// Entries of `requires` that the user's tox does not meet.
    pub(super) unmet: Vec<String>,
    /// The runner of each environment that tox cannot load for want of a plugin.
    pub(super) missing_runners: BTreeMap<String, String>,
}

/// What `--no-provision FILE` writes.
#[derive(Deserialize)]
struct Provision {
    requires: Value,
}

/// The files that one call of tox wrote, and what it printed.
struct Reply {
    answer: Option<Answer>,
    provision: Option<Provision>,
    output: String,
}

pub(super) struct Resolver<'a> {
    tox: &'a Tox,
    config: &'a Config,
    staged: PathBuf,
    resolved: Resolved,
}

/// The message, if tox could not work out the value.
pub(super) fn error_in(value: &Value) -> Option<&str> {
    value.as_object().filter(|object| object.len() == 1)?.get("error")?.as_str()
}

impl<'a> Resolver<'a> {
    /// Resolves the core settings and every declared environment.
    pub(super) fn start(tox: &'a Tox, config: &'a Config) -> Result<Self, Failure> {
        let staged = config.stage(config.source.text(), &tox.new_folder()?)?;
        let mut resolver = Self { tox, config, staged, resolved: Resolved::default() };
        let hidden = resolver.settings_that_our_flags_hide()?;
        resolver.resolve("ALL")?;
        resolver.resolved.plain.core.extend(hidden.clone());
        resolver.resolved.with_arguments.core.extend(hidden);
        Ok(resolver)
    }

    pub(super) fn environment_names(&self) -> BTreeSet<String> {
        self.resolved.plain.environments.keys().chain(self.resolved.missing_runners.keys()).cloned().collect()
    }

    /// Adds those of `names` that this configuration does not declare, but that `tox -e` accepts.
    pub(super) fn also_try(&mut self, mut names: BTreeSet<String>) -> Result<(), Failure> {
        let known = self.environment_names();
        names.retain(|name| !known.contains(name) && !name.starts_with('.'));
        while !names.is_empty() {
            let selection = names.iter().map(String::as_str).collect::<Vec<_>>().join(",");
            let reply = self.call(&self.staged, &self.flags_to_select(&selection, &["-k", "env_name"]))?;
            if reply.answer.is_some() {
                return self.resolve(&selection);
            }
            // tox lists the names that it rejects, each on a line of its own.
            let rejected: BTreeSet<_> = reply.output.lines().filter_map(|line| line.split(" - ").next()).collect();
            if !names.iter().any(|name| rejected.contains(name.as_str())) {
                break;
            }
            names.retain(|name| !rejected.contains(name.as_str()));
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Resolved {
        self.resolved
    }

    /// Reads `work_dir` and `requires` as configured. Without packaging, tox creates nothing in the real `work_dir`.
    fn settings_that_our_flags_hide(&mut self) -> Result<Settings, Failure> {
        let mut flags = overrides(&["no_package=true", &format!("temp_dir={}", self.tox.work_dir().display())]);
        flags.extend(["-e", "ALL", "-k", "work_dir", "requires"].map(OsString::from));
        let mut reply = self.call(&self.staged, &flags)?;
        let provision = reply.provision.take();
        if provision.is_some() {
            self.resolved.unmet = unmet_requirements(&reply.output);
            self.refuse_if_tox_is_too_old()?;
            reply = self.call(&self.staged, &flags)?;
        }
        let mut settings = self.answer_in(reply)?.core;
        settings.extend(provision.map(|provision| ("requires".to_owned(), provision.requires)));
        Ok(settings)
    }

    /// An older tox than the file asks for may misread it, so its answers prove nothing.
    fn refuse_if_tox_is_too_old(&self) -> Result<(), Failure> {
        let wants_newer = |entry: &&String| entry.starts_with("tox>") && !entry.contains(['<', '!']);
        let Some(entry) = self.resolved.unmet.iter().find(wants_newer) else { return Ok(()) };
        let text = format!("{} requires {entry}, but this is tox {}", self.config.source.name, self.tox.version());
        let remedy = format!("install it (`pip install '{entry}'`), or give its command with --tox");
        Err(Failure::new(FailureKind::Usage, text, remedy))
    }

    fn resolve(&mut self, selection: &str) -> Result<(), Failure> {
        let plain = self.answer(selection, &[])?;
        let with_arguments = self.answer(selection, &[&["--"], POSITIONAL_ARGUMENTS.as_slice()].concat())?;
        for (all, answer) in [(&mut self.resolved.plain, plain), (&mut self.resolved.with_arguments, with_arguments)] {
            for (name, settings) in answer.environments {
                all.environments.entry(name).or_insert(settings);
            }
            if all.core.is_empty() {
                all.core = answer.core;
            }
        }
        Ok(())
    }

    fn answer(&mut self, selection: &str, arguments: &[&str]) -> Result<Answer, Failure> {
        let flags = self.flags_to_select(selection, arguments);
        let reply = self.call(&self.staged, &flags)?;
        self.resolved.missing_runners.extend(reply.output.lines().filter_map(missing_runner));
        let mut answer = self.answer_in(reply)?;

        let lacks_interpreter = |value: &Value| error_in(value).is_some_and(stand_in::is_missing_interpreter);
        if answer.environments.values().flat_map(Settings::values).any(lacks_interpreter)
            && let Some(text) = stand_in::spell_out_interpreter(self.config.source.text())
            && let Some(second) = self.call(&self.config.stage(&text, &self.tox.new_folder()?)?, &flags)?.answer
        {
            for (name, mut spelt_out) in second.environments {
                let settings = answer.environments.get_mut(&name).into_iter().flatten();
                for (key, value) in settings.filter(|(_, value)| lacks_interpreter(value)) {
                    *value = spelt_out.remove(key).unwrap_or_else(|| value.take());
                }
            }
        }
        Ok(answer)
    }

    fn flags_to_select(&self, selection: &str, rest: &[&str]) -> Vec<OsString> {
        let mut flags = vec!["--workdir".into(), self.tox.work_dir().into(), format!("-e={selection}").into()];
        flags.extend(rest.iter().map(OsString::from));
        flags
    }

    fn call(&self, staged: &Path, flags: &[OsString]) -> Result<Reply, Failure> {
        let folder = self.tox.new_folder()?;
        let (answer, provision) = (folder.join("answer.json"), folder.join("provision.json"));
        let mut command = self.tox.command();
        command.args(["config", "--core", "--format=json", "--colored=no", "--hashseed=1", "--skip-env="]);
        command.arg("-c").arg(staged).arg("--root").arg(&self.config.root).arg("-o").arg(&answer);
        // To provision would be to install packages, and to ask another tox than the user's.
        command.arg("--no-provision").arg(&provision);
        if !self.resolved.unmet.is_empty() {
            command.args(overrides(&["requires=", "min_version=4"]));
        }
        let output = tox::run(command.args(flags))?;

        let mut answer: Option<Answer> = read_json(&answer);
        let places = [
            (self.tox.work_dir(), "{work_dir}"),
            (staged.parent().unwrap_or(staged).to_owned(), "{tox_root}"),
            (self.config.root.clone(), "{tox_root}"),
        ];
        if let Some(Answer { core, environments }) = &mut answer {
            let values = environments.values_mut().chain([core]).flat_map(Settings::values_mut);
            values.for_each(|value| name_places(value, &places));
        }
        let output = output.replace(&*staged.to_string_lossy(), &self.config.source.name);
        Ok(Reply { answer, provision: read_json(&provision), output })
    }

    fn answer_in(&self, reply: Reply) -> Result<Answer, Failure> {
        reply.answer.ok_or_else(|| {
            let handled = reply.output.split_once("HandledError| ").and_then(|(_, error)| error.lines().next());
            let name = &self.config.source.name;
            let text = format!("tox cannot read {name}: {}", handled.unwrap_or(tox::last_line(&reply.output)));
            Failure::new(FailureKind::Invalid, text, "correct it until `tox config -e ALL` can show it")
        })
    }
}

fn overrides(settings: &[&str]) -> Vec<OsString> {
    let flags = |setting| CORE_NAMESPACES.map(|namespace| OsString::from(format!("--override={namespace}{setting}")));
    settings.iter().flat_map(flags).collect()
}

fn read_json<T: DeserializeOwned>(path: &Path) -> Option<T> {
    serde_json::from_slice(&fs::read(path).ok()?).ok()
}

/// Reads "… is missing [requires (has)]: tox-uv>=1, virtualenv<20 (21.1.0) and wrote to …".
fn unmet_requirements(output: &str) -> Vec<String> {
    let list = output.split_once("[requires (has)]: ").and_then(|(_, rest)| rest.split_once(" and wrote to "));
    let entries = list.map_or(tox::last_line(output), |(list, _)| list).split(", ");
    entries.map(|entry| entry.split(" (").next().unwrap_or(entry).to_owned()).collect()
}

/// Reads "… environment NAME marked as unavailable, runner 'RUNNER' is not available".
fn missing_runner(line: &str) -> Option<(String, String)> {
    let (name, rest) = line.split_once(": environment ")?.1.split_once(" marked as unavailable, runner '")?;
    Some((name.to_owned(), rest.split_once('\'')?.0.to_owned()))
}

/// Puts tox's names in the place of paths that differ between the sides, or that exist only for this run.
fn name_places(value: &mut Value, places: &[(PathBuf, &str)]) {
    match value {
        Value::String(text) => {
            for (path, name) in places.iter().filter(|(path, _)| path.parent().is_some()) {
                *text = text.replace(&*path.to_string_lossy(), name);
            }
        }
        Value::Array(items) => items.iter_mut().for_each(|item| name_places(item, places)),
        Value::Object(object) => object.values_mut().for_each(|item| name_places(item, places)),
        _ => {}
    }
}
