//! Walks the answers of both sides, and files each setting as the same, different or not compared.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;
use toxfmt_tox::keys::Scope;
use toxfmt_tox::platform;

use crate::answer::{Environment, error_in};
use crate::calls::Round;
use crate::filing::{Filing, Subject};
use crate::intended::Intended;
use crate::names::Names;
use crate::reading::Reading;
use crate::report::{EXISTENCE, Gap, LISTED, Outcome};
use crate::unread::Helpers;
use crate::{Change, meaning};

pub(crate) struct Comparison<'a> {
    sides: [&'a Reading<'a>; 2],
    rounds: &'a [Round],
    change: Change,
    intended: Intended<'a>,
    helpers: Helpers,
    filing: Filing<'a>,
}

/// What both sides have for an environment in one call.
type Pair<'a> = (&'a Round, [&'a Environment; 2]);

impl<'a> Comparison<'a> {
    pub(crate) fn new(
        sides: [&'a Reading; 2],
        rounds: &'a [Round],
        change: Change,
        intended: Intended<'a>,
        filing: Filing<'a>,
    ) -> Self {
        Self { sides, rounds, change, intended, helpers: Helpers::of(sides[0].config), filing }
    }

    pub(crate) fn run(mut self, names: &'a Names) {
        self.whole_file();
        self.settings(None);
        let [old, new] = self.sides.map(|side| &side.answers[0].environments);
        let packaging =
            old.iter().filter(|(name, env)| env.is_packaging && new.contains_key(*name)).map(|(name, _)| name);
        // Whether a made-up name has a builder of its own depends on the Python that runs tox, so those are not counted.
        let listed = names.listed.iter().filter_map(|name| old.get(name));
        let builders =
            listed.flat_map(|env| ["package_env", "wheel_build_env"].map(|key| env.settings.get(key)?.as_str()));
        let builders: BTreeSet<_> = builders.flatten().collect();
        let (used, unused): (Vec<_>, Vec<_>) =
            packaging.partition(|name| builders.contains(name.as_str()) || self.sides[0].lists(name));
        for name in BTreeSet::from_iter(names.listed.iter().chain(used)) {
            let outcome = self.environment(name);
            self.filing.report.environments.add(outcome);
        }
        self.filing.is_unlisted = true;
        // A made-up name that tox cannot define in the old file was never of use.
        for name in names
            .unlisted
            .iter()
            .chain(&names.called)
            .filter(|&name| old.get(name).is_some_and(|env| env.error.is_none()))
        {
            let outcome = self.environment(name);
            self.filing.report.unlisted_names.add(outcome);
        }
        for name in unused {
            self.environment(name);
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
        // A migration cannot keep the order of `tox list` in general, but an upgrade has to.
        let orders = [(old, new), (new, old)].map(|(side, other)| {
            Vec::from_iter(
                side.listing.listed.iter().filter(|name| other.lists(name) && !name.starts_with('.')).cloned(),
            )
        });
        if self.change == Change::Upgrade && orders[0] != orders[1] {
            let shown = meaning::contrast_names(orders.each_ref()).map(|names| vec![names.join(", ")]);
            self.difference(self.plain(None, "order"), "order", orders.map(Value::from).each_ref(), shown);
        }
        for (index, round) in self.rounds.iter().enumerate() {
            let errors = self.sides.map(|side| side.answers[index].error.as_deref());
            self.errors(Subject { environment: None, key: "env_list", round, before: None }, errors, &Value::Null);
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
            // An edit that takes a factor away takes all the made-up names with it, which is no news.
            let is_implied = self.change == Change::Edit && self.filing.is_unlisted;
            return if is_implied { Outcome::Same } else { self.presence(name, EXISTENCE, exists) };
        }
        let outcome = match self.sides.map(|side| side.lists(name)) {
            // TOML has no names that only a condition spells out, and needs a table for a factor to be taken.
            [true, false] if is_only_in_conditions() => Outcome::Same,
            [old, new] if old != new && self.change == Change::Edit => return self.presence(name, LISTED, [old, new]),
            [false, true] if old.listed.iter().any(|other| other.split('-').any(|part| part == name)) => Outcome::Same,
            // For an older tox, a name that the repository runs gets a table of its own.
            [false, true]
                if self.change != Change::Upgrade && self.rounds.iter().any(|round| round.runs.contains_key(name)) =>
            {
                Outcome::Same
            }
            [old, new] if old != new && !name.starts_with('.') => self.presence(name, LISTED, [old, new]),
            _ => Outcome::Same,
        };
        outcome.max(self.settings(Some(name)))
    }

    fn settings(&mut self, environment: Option<&'a str>) -> Outcome {
        let sides = self.sides;
        let in_call = |(index, round): (usize, &'a Round)| {
            let [old, new] = sides.map(|side| side.answers[index].get(environment));
            Some((round, [old?, new?]))
        };
        let mut pairs: Vec<Pair> = self.rounds.iter().enumerate().filter_map(in_call).collect();
        if pairs.is_empty() {
            let reason = "environments that are past the limit of a call, or that only serve provisioning";
            self.filing.report.add_gap(Gap::new(reason, "compare them by eye"), environment, None);
            return Outcome::NotCompared;
        }
        let mut worst = Outcome::Same;
        for &(round, sides) in &pairs {
            if worst == Outcome::Same {
                let errors = sides.map(|side| side.error.as_deref());
                worst = self
                    .errors(Subject { environment, key: "environment", round, before: None }, errors, &Value::Null)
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
        self.filing.report.read_an_environment |= environment.is_some() && !self.filing.is_unlisted;

        // Which keys exist follows from `runner` and `package`, so a key of one side is no difference of its own.
        let mut by_key = BTreeMap::<_, Vec<_>>::new();
        for &(round, [old, new]) in &pairs {
            for key in old.settings.keys().filter(|&key| new.settings.contains_key(key)) {
                by_key.entry(key).or_default().push((round, [old, new]));
            }
        }
        for (key, pairs) in by_key {
            let outcome = self.setting(environment, key, &pairs);
            self.count(outcome);
            worst = worst.max(outcome);
        }
        worst.max(self.unread_keys(environment, first))
    }

    /// A table is compared entry by entry.
    fn setting(&mut self, environment: Option<&'a str>, key: &'a str, pairs: &[Pair<'a>]) -> Outcome {
        let mut worst = Outcome::Same;
        // After `linux: linux`, the pattern of one call says nothing about another platform.
        let follows_the_machine =
            key == "platform" && pairs.windows(2).any(|two| two[0].1[0].settings[key] != two[1].1[0].settings[key]);
        for &(round, sides) in pairs.iter().filter(|(_, [old, new])| !follows_the_machine || old.runs != new.runs) {
            let subject = Subject { environment, key, round, before: Some(sides[0]) };
            let [old, new] = sides.map(|side| &side.settings[key]);
            match self.errors(subject, [error_in(old), error_in(new)], old) {
                Some(Outcome::Same) => continue,
                Some(outcome) => return worst.max(outcome),
                None => {}
            }
            for (name, values) in entries(key, old, new) {
                if self.differs(subject, &name, sides, values) {
                    worst = Outcome::Different;
                }
            }
        }
        worst
    }

    fn differs(&mut self, subject: Subject, name: &str, sides: [&Environment; 2], values: [&Value; 2]) -> bool {
        let contrast = meaning::contrast_in(subject.environment.is_none(), subject.key, sides, values);
        let reasons = contrast.as_ref().and_then(|shown| self.intended.reasons(name, sides[0], shown));
        let shown = contrast.filter(|_| reasons.is_none());
        self.filing.report.intended.extend(reasons.into_iter().flatten());
        let Some(shown) = shown.or_else(|| self.intended.left_behind(name, sides[1], values[1])) else { return false };
        self.difference(subject, name, values, shown);
        true
    }

    /// `None` if both sides loaded.
    fn errors(&mut self, subject: Subject, errors: [Option<&str>; 2], old: &Value) -> Option<Outcome> {
        match errors {
            [None, None] => None,
            // A made-up value or name need not be valid, and a CI job's may need what only that job has.
            [Some(_), _]
                if self.filing.is_unlisted
                    || subject.round.is_replay
                    || subject.round.call.variables.values().any(Option::is_some) =>
            {
                Some(Outcome::Same)
            }
            [Some(error), _] => {
                // Without its name, one fault of many environments is told once.
                let name = subject.environment.unwrap_or_default();
                let error =
                    error.replace(&format!("load {name}."), "load ").replace(&format!("env name {name} "), "env name ");
                let gap = Gap::new(format!("tox cannot load the old value: {error}"), "compare them by eye");
                let key = Some(subject.key).filter(|&key| key != "environment");
                self.filing.report.add_gap(gap, subject.environment, key);
                Some(Outcome::NotCompared)
            }
            [None, Some(error)] => {
                let before = if old.is_null() { vec!["(tox loads it)".to_owned()] } else { meaning::lines(old) };
                let shown = [before, vec![format!("(tox cannot load it: {error})")]];
                Some(self.difference(subject, subject.key, [old, &serde_json::json!({ "error": error })], shown))
            }
        }
    }

    fn unread_keys(&mut self, environment: Option<&'a str>, [old, new]: [&'a Environment; 2]) -> Outcome {
        let unread = self.helpers.sort(environment.map_or(Scope::Core, |_| Scope::Env), old, new);
        let mut worst = Outcome::Same;
        for key in unread.kept.into_iter().filter(|_| !self.filing.is_unlisted).collect::<Vec<_>>() {
            let remedy = "if one belongs to a plugin, install that; else they have no effect of their own";
            self.filing.report.add_gap(
                Gap::new("this tox does not read them as settings", remedy),
                environment,
                Some(key),
            );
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

    fn presence(&mut self, name: &'a str, key: &'a str, sides: [bool; 2]) -> Outcome {
        let shown = sides.map(|is_present| vec![is_present.to_string()]);
        let side = self.sides[usize::from(sides[1])];
        // The call without the caller's variables shows the settings without the caller's secrets.
        let is_bare = |round: &Round| round.call.variables.values().any(Option::is_none);
        let answer = &side.answers[self.rounds.iter().position(is_bare).unwrap_or(0)];
        let subject = self.plain(Some(name), key);
        let difference = self.filing.add(subject, key, sides.map(Value::Bool).each_ref(), shown);
        if let Some((difference, environment)) =
            difference.zip(answer.get(Some(name))).filter(|_| self.change == Change::Edit)
        {
            difference.settings = meaning::written_settings(environment, &side.config.text);
        }
        Outcome::Different
    }

    fn difference(&mut self, subject: Subject, name: &str, values: [&Value; 2], shown: [Vec<String>; 2]) -> Outcome {
        self.filing.add(subject, name, values, shown);
        Outcome::Different
    }

    fn count(&mut self, outcome: Outcome) {
        if !self.filing.is_unlisted {
            self.filing.report.settings.add(outcome);
        }
    }

    fn plain(&self, environment: Option<&'a str>, key: &'a str) -> Subject<'a> {
        Subject { environment, key, round: &self.rounds[0], before: None }
    }
}

fn entries<'v>(key: &str, old: &'v Value, new: &'v Value) -> Vec<(String, [&'v Value; 2])> {
    let (Some(old_table), Some(new_table)) = (old.as_object(), new.as_object()) else {
        return vec![(key.to_owned(), [old, new])];
    };
    let names: BTreeSet<_> = old_table.keys().chain(new_table.keys()).collect();
    names.into_iter().map(|name| (format!("{key}.{name}"), [&old[name], &new[name]])).collect()
}
