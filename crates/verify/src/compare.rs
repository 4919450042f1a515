//! Walks the answers of both sides, and files each setting as the same, different or not compared.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use serde_json::Value;
use toxfmt_tox::keys::Scope;
use toxfmt_tox::platform;

use crate::answer::{Environment, error_in};
use crate::calls::Call;
use crate::intended::Intended;
use crate::marks::Marks;
use crate::meaning;
use crate::names::Names;
use crate::reading::Reading;
use crate::report::{Difference, EXISTENCE, Gap, LISTED, Outcome, Report};
use crate::unread::Helpers;

pub(crate) struct Comparison<'a> {
    sides: [&'a Reading<'a>; 2],
    calls: &'a [Call],
    marks: Marks,
    intended: Intended<'a>,
    helpers: Helpers,
    report: &'a mut Report,
    /// The keys that differ in a listed environment, each with whether it is marked there.
    told: HashSet<(String, bool)>,
    /// Whether the environment at hand is one that neither side lists.
    is_unlisted: bool,
}

/// One setting of an environment or, with `None`, of the core, in one call.
#[derive(Clone, Copy)]
struct Setting<'a> {
    environment: Option<&'a str>,
    key: &'a str,
    call: &'a Call,
}

/// What both sides have for an environment in one call.
type Pair<'a> = (&'a Call, [&'a Environment; 2]);

impl<'a> Comparison<'a> {
    pub(crate) fn new(
        sides: [&'a Reading; 2],
        calls: &'a [Call],
        intended: Intended<'a>,
        report: &'a mut Report,
    ) -> Self {
        let (marks, helpers) = (Marks::of(sides[1].config), Helpers::of(sides[0].config));
        Self { sides, calls, marks, intended, helpers, report, told: HashSet::new(), is_unlisted: false }
    }

    pub(crate) fn run(mut self, names: &'a Names) {
        self.whole_file();
        self.settings(None);
        let [old, new] = self.sides.map(|side| &side.answers[0].environments);
        let packaging =
            old.iter().filter(|(name, env)| env.is_packaging && new.contains_key(*name)).map(|(name, _)| name);
        for name in BTreeSet::from_iter(names.listed.iter().chain(packaging)) {
            let outcome = self.environment(name);
            self.report.environments.add(outcome);
        }
        self.is_unlisted = true;
        // A made-up name that tox cannot define in the old file was never of use.
        for name in names.unlisted.iter().filter(|&name| old.get(name).is_some_and(|env| env.error.is_none())) {
            let outcome = self.environment(name);
            self.report.unlisted_names.add(outcome);
        }
    }

    fn whole_file(&mut self) {
        let [old, new] = self.sides;
        let (expected, found) = (new.config.kind.file_name(), &new.listing.found);
        if new.config.must_be_found && found != expected {
            let values = [old.config.file_name.as_str(), found].map(Value::from);
            let shown = [vec![old.config.file_name.clone()], vec![found.clone()]];
            self.difference(self.plain(None, "config_file_path"), "config_file_path", values.each_ref(), shown);
        }
        for (index, call) in self.calls.iter().enumerate() {
            let errors = self.sides.map(|side| side.answers[index].error.as_deref());
            self.errors(Setting { environment: None, key: "env_list", call }, errors, &Value::Null);
        }
    }

    fn environment(&mut self, name: &'a str) -> Outcome {
        let exists = self.sides.map(|side| !side.rejected.contains(name));
        let [old, _] = self.sides.map(|side| &side.listing);
        let is_only_in_conditions = || old.only_in_conditions.iter().any(|other| other == name);
        // `darwin: appnope` makes INI take `tox -e darwin`, which nobody meant.
        let is_lost = exists == [true, false] && name.split('-').any(platform::is_implicit);
        if (is_lost || platform::is_implicit(name)) && is_only_in_conditions() {
            return Outcome::Same;
        }
        if exists[0] != exists[1] {
            return self.presence(self.plain(Some(name), EXISTENCE), exists);
        }
        let outcome = match self.sides.map(|side| side.lists(name)) {
            // TOML has no names that only a condition spells out, and needs a table for a factor to be taken.
            [true, false] if is_only_in_conditions() => Outcome::Same,
            [false, true] if old.listed.iter().any(|other| other.split('-').any(|part| part == name)) => Outcome::Same,
            [old, new] if old != new && !name.starts_with('.') => {
                self.presence(self.plain(Some(name), LISTED), [old, new])
            }
            _ => Outcome::Same,
        };
        outcome.max(self.settings(Some(name)))
    }

    fn settings(&mut self, environment: Option<&'a str>) -> Outcome {
        let sides = self.sides;
        let in_call = |(index, call): (usize, &'a Call)| {
            let [old, new] = sides.map(|side| side.answers[index].get(environment));
            Some((call, [old?, new?]))
        };
        let mut pairs: Vec<Pair> = self.calls.iter().enumerate().filter_map(in_call).collect();
        if pairs.is_empty() {
            let reason = "environments that are past the limit of a call, or that only serve provisioning";
            self.report.add_gap(Gap::new(reason, "compare them by eye"), environment, None);
            return Outcome::NotCompared;
        }
        let mut worst = Outcome::Same;
        for &(call, sides) in &pairs {
            if worst == Outcome::Same {
                let errors = sides.map(|side| side.error.as_deref());
                worst = self
                    .errors(Setting { environment, key: "environment", call }, errors, &Value::Null)
                    .unwrap_or(worst);
            }
        }
        pairs.retain(|(_, sides)| sides.iter().all(|side| side.error.is_none()));
        // What an environment would do where both sides skip it does not count, unless it is skipped in every call.
        let runs = |(_, sides): &Pair| sides.iter().any(|side| side.runs);
        if pairs.iter().any(runs) {
            pairs.retain(runs);
        }
        let Some(&(_, first)) = pairs.first() else { return worst };
        self.report.read_an_environment |= environment.is_some() && !self.is_unlisted;

        // Which keys exist follows from `runner` and `package`, so a key of one side is no difference of its own.
        let mut by_key = BTreeMap::<_, Vec<_>>::new();
        for &(call, [old, new]) in &pairs {
            for key in old.settings.keys().filter(|&key| new.settings.contains_key(key)) {
                by_key.entry(key).or_default().push((call, [old, new]));
            }
        }
        for (key, pairs) in by_key {
            let outcome = self.setting(environment, key, &pairs);
            self.count(outcome);
            worst = worst.max(outcome);
        }
        worst.max(self.unread_keys(environment, first))
    }

    /// A table is compared entry by entry, and each difference is told for the first call that shows it.
    fn setting(&mut self, environment: Option<&'a str>, key: &'a str, pairs: &[Pair<'a>]) -> Outcome {
        let mut worst = Outcome::Same;
        let mut settled = HashSet::new();
        // After `linux: linux`, the pattern of one call says nothing about another platform.
        let follows_the_machine =
            key == "platform" && pairs.windows(2).any(|two| two[0].1[0].settings[key] != two[1].1[0].settings[key]);
        for &(call, sides) in pairs.iter().filter(|(_, [old, new])| !follows_the_machine || old.runs != new.runs) {
            let setting = Setting { environment, key, call };
            let [old, new] = sides.map(|side| &side.settings[key]);
            match self.errors(setting, [error_in(old), error_in(new)], old) {
                Some(Outcome::Same) => continue,
                Some(outcome) => return worst.max(outcome),
                None => {}
            }
            for (name, values) in entries(key, old, new) {
                if !settled.contains(&name) && self.differs(setting, &name, sides, values) {
                    worst = Outcome::Different;
                    settled.insert(name);
                }
            }
        }
        worst
    }

    fn differs(&mut self, setting: Setting, name: &str, sides: [&Environment; 2], values: [&Value; 2]) -> bool {
        let contrast = meaning::contrast_in(setting.environment.is_none(), setting.key, sides, values);
        let reasons = contrast.as_ref().and_then(|shown| self.intended.reasons(name, sides[0], shown));
        let shown = contrast.filter(|_| reasons.is_none());
        self.report.intended.extend(reasons.into_iter().flatten());
        let Some(shown) = shown.or_else(|| self.intended.left_behind(name, sides[1], values[1])) else { return false };
        self.difference(setting, name, values, shown);
        true
    }

    /// `None` if both sides loaded.
    fn errors(&mut self, setting: Setting, errors: [Option<&str>; 2], old: &Value) -> Option<Outcome> {
        match errors {
            [None, None] => None,
            // Our word is not valid for every variable, nor is a made-up name for every setting.
            [Some(_), _] if self.is_unlisted || setting.call.variables.values().any(Option::is_some) => {
                Some(Outcome::Same)
            }
            [Some(error), _] => {
                // Without its name, one fault of many environments is told once.
                let name = setting.environment.unwrap_or_default();
                let error =
                    error.replace(&format!("load {name}."), "load ").replace(&format!("env name {name} "), "env name ");
                let gap = Gap::new(format!("tox cannot load the old value: {error}"), "compare them by eye");
                let key = Some(setting.key).filter(|&key| key != "environment");
                self.report.add_gap(gap, setting.environment, key);
                Some(Outcome::NotCompared)
            }
            [None, Some(error)] => {
                let before = if old.is_null() { vec!["(tox loads it)".to_owned()] } else { meaning::lines(old) };
                let shown = [before, vec![format!("(tox cannot load it: {error})")]];
                Some(self.difference(setting, setting.key, [old, &serde_json::json!({ "error": error })], shown))
            }
        }
    }

    fn unread_keys(&mut self, environment: Option<&'a str>, [old, new]: [&'a Environment; 2]) -> Outcome {
        let unread = self.helpers.sort(environment.map_or(Scope::Core, |_| Scope::Env), old, new);
        let mut worst = Outcome::Same;
        for key in unread.kept.into_iter().filter(|_| !self.is_unlisted).collect::<Vec<_>>() {
            let remedy = "if one belongs to a plugin, install that; else they have no effect of their own";
            self.report.add_gap(Gap::new("this tox does not read them as settings", remedy), environment, Some(key));
            self.count(Outcome::NotCompared);
            worst = Outcome::NotCompared;
        }
        for key in unread.lost {
            let shown = [vec!["(set, though this tox does not read it; a plugin may)".to_owned()], Vec::new()];
            worst = self.difference(self.plain(environment, key), key, [&true.into(), &Value::Null], shown);
            self.count(worst);
        }
        worst
    }

    fn presence(&mut self, setting: Setting, sides: [bool; 2]) -> Outcome {
        let shown = sides.map(|is_present| vec![is_present.to_string()]);
        self.difference(setting, setting.key, sides.map(Value::Bool).each_ref(), shown)
    }

    fn difference(&mut self, setting: Setting, key: &str, [old, new]: [&Value; 2], shown: [Vec<String>; 2]) -> Outcome {
        let only_in_conditions = &self.sides[0].listing.only_in_conditions;
        let is_undeclared = self.is_unlisted || only_in_conditions.iter().any(|name| setting.environment == Some(name));
        let marked_for_review = match is_undeclared {
            true => self.marks.covers_other_names(setting.key),
            false => self.marks.covers(setting.environment, setting.key),
        };
        let likeness = (key.to_owned(), marked_for_review);
        // An unlisted name is news only if no listed one shows the same.
        if self.is_unlisted && self.told.contains(&likeness) {
            return Outcome::Different;
        }
        if !self.is_unlisted {
            self.told.insert(likeness);
        }
        self.report.differences.push(Difference {
            environment: setting.environment.map(str::to_owned),
            key: key.to_owned(),
            call: setting.call.description(),
            with_positional_arguments: setting.call.has_arguments,
            old: old.clone(),
            new: new.clone(),
            marked_for_review,
            shown,
        });
        Outcome::Different
    }

    fn count(&mut self, outcome: Outcome) {
        if !self.is_unlisted {
            self.report.settings.add(outcome);
        }
    }

    fn plain(&self, environment: Option<&'a str>, key: &'a str) -> Setting<'a> {
        Setting { environment, key, call: &self.calls[0] }
    }
}

fn entries<'v>(key: &str, old: &'v Value, new: &'v Value) -> Vec<(String, [&'v Value; 2])> {
    let (Some(old_table), Some(new_table)) = (old.as_object(), new.as_object()) else {
        return vec![(key.to_owned(), [old, new])];
    };
    let names: BTreeSet<_> = old_table.keys().chain(new_table.keys()).collect();
    names.into_iter().map(|name| (format!("{key}.{name}"), [&old[name], &new[name]])).collect()
}
