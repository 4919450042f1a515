//! Walks the answers of both sides, and files each setting as the same, different or not compared.

use std::collections::BTreeSet;

use serde_json::Value;

use super::marks::Marks;
use super::report::{Difference, EXISTENCE, Gap, Outcome, Report};
use super::resolve::{Answer, Resolved, Settings, error_in};
use super::{meaning, stand_in};

/// Where tox lists the keys that it did not read.
const UNREAD_KEYS: &str = "unused";

struct Comparison<'a> {
    sides: [&'a Resolved; 2],
    marks: &'a Marks,
    report: &'a mut Report,
}

/// One setting of an environment or, with `None`, of the core.
#[derive(Clone, Copy)]
struct Setting<'a> {
    environment: Option<&'a str>,
    key: &'a str,
    with_arguments: bool,
}

pub(super) fn compare(old: &Resolved, new: &Resolved, marks: &Marks, report: &mut Report) {
    let unmet: BTreeSet<_> = old.unmet.iter().chain(&new.unmet).map(String::as_str).collect();
    if !unmet.is_empty() {
        let unmet = Vec::from_iter(unmet).join(", ");
        let reason = format!("what may change once tox has all that `requires` asks for; this one lacks {unmet}");
        report.not_compared.push(Gap::new(reason, "install that beside tox, or give another tox with --tox"));
    }

    let mut comparison = Comparison { sides: [old, new], marks, report };
    comparison.settings(None);
    let names =
        [old, new].into_iter().flat_map(|side| side.plain.environments.keys().chain(side.missing_runners.keys()));
    for name in names.collect::<BTreeSet<_>>() {
        let outcome = comparison.environment(name);
        comparison.report.environments.add(outcome);
    }
}

impl Comparison<'_> {
    fn environment(&mut self, name: &str) -> Outcome {
        let runners = self.sides.map(|side| match side.plain.environments.get(name) {
            Some(settings) => Some(settings.get("runner").cloned().unwrap_or_default()),
            None => side.missing_runners.get(name).map(|runner| runner.as_str().into()),
        });
        let setting = |key| Setting { environment: Some(name), key, with_arguments: false };
        let [Some(old_runner), Some(new_runner)] = &runners else {
            let [old, new] = runners.map(|runner| Value::Bool(runner.is_some()));
            return self.values(setting(EXISTENCE), &old, &new);
        };
        if let Some(runner) = self.sides.iter().find_map(|side| side.missing_runners.get(name)) {
            let gap = Gap::new(format!("this tox has no runner {runner}"), "install the plugin that provides it");
            self.report.add_gap(gap, Some(name), None);
            return self.values(setting("runner"), old_runner, new_runner).max(Outcome::NotCompared);
        }
        self.report.read_an_environment = true;
        self.settings(Some(name))
    }

    fn settings(&mut self, environment: Option<&str>) -> Outcome {
        let select = |answer: &Answer| {
            let settings = environment.map_or(Some(&answer.core), |name| answer.environments.get(name));
            settings.map(meaning::effective).unwrap_or_default()
        };
        let plain = self.sides.map(|side| select(&side.plain));
        let with_arguments = self.sides.map(|side| select(&side.with_arguments));

        let mut worst = self.unread_keys(environment, &plain);
        // Which keys exist follows from `runner` and `package`, so a key of one side is no difference of its own.
        for key in plain[0].keys().filter(|&key| key != UNREAD_KEYS && plain[1].contains_key(key)) {
            let mut compare_in = |sides: &[Settings; 2], with_arguments| {
                let [old, new] = sides.each_ref().map(|settings| settings.get(key).unwrap_or(&Value::Null));
                self.values(Setting { environment, key, with_arguments }, old, new)
            };
            let outcome = match compare_in(&plain, false) {
                Outcome::Same => compare_in(&with_arguments, true),
                outcome => outcome,
            };
            self.report.settings.add(outcome);
            worst = worst.max(outcome);
        }
        worst
    }

    fn unread_keys(&mut self, environment: Option<&str>, sides: &[Settings; 2]) -> Outcome {
        let lists = sides.iter().filter_map(|settings| settings.get(UNREAD_KEYS)?.as_array());
        let mut outcome = Outcome::Same;
        for key in lists.flatten().filter_map(Value::as_str).collect::<BTreeSet<_>>() {
            let reason = "this tox does not read them as settings";
            let gap =
                Gap::new(reason, "if one belongs to a plugin, install that; else they have no effect of their own");
            self.report.add_gap(gap, environment, Some(key));
            self.report.settings.add(Outcome::NotCompared);
            outcome = Outcome::NotCompared;
        }
        outcome
    }

    fn values(&mut self, setting: Setting, old: &Value, new: &Value) -> Outcome {
        let gap = match (error_in(old), error_in(new)) {
            (Some(error), _) | (_, Some(error)) if stand_in::is_missing_interpreter(error) => {
                Gap::new("the interpreter is not installed", "install it, or verify on a machine that has it")
            }
            (Some(error), _) => Gap::new(format!("tox cannot load the old value: {error}"), "compare them by eye"),
            (None, Some(error)) => {
                let shown = [meaning::lines(old), vec![format!("(tox cannot load it: {error})")]];
                return self.difference(setting, setting.key.to_owned(), [old, new], shown);
            }
            (None, None) => return self.loaded_values(setting, old, new),
        };
        self.report.add_gap(gap, setting.environment, Some(setting.key));
        Outcome::NotCompared
    }

    /// A table is compared entry by entry.
    fn loaded_values(&mut self, setting: Setting, old: &Value, new: &Value) -> Outcome {
        let pairs = match (old.as_object(), new.as_object()) {
            (Some(old_table), Some(new_table)) => {
                let names: BTreeSet<_> = old_table.keys().chain(new_table.keys()).collect();
                names.into_iter().map(|name| (format!("{}.{name}", setting.key), [&old[name], &new[name]])).collect()
            }
            _ => vec![(setting.key.to_owned(), [old, new])],
        };
        let mut outcome = Outcome::Same;
        for (key, [old, new]) in pairs {
            if let Some(shown) = meaning::contrast(setting.key, old, new) {
                outcome = self.difference(setting, key, [old, new], shown);
            }
        }
        outcome
    }

    fn difference(
        &mut self,
        setting: Setting,
        key: String,
        [old, new]: [&Value; 2],
        shown: [Vec<String>; 2],
    ) -> Outcome {
        self.report.differences.push(Difference {
            environment: setting.environment.map(str::to_owned),
            key,
            with_positional_arguments: setting.with_arguments,
            old: old.clone(),
            new: new.clone(),
            marked_for_review: self.marks.covers(setting.environment, setting.key),
            shown,
        });
        Outcome::Different
    }
}
