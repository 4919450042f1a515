//! Combines layers into the settings of one file.

use std::path::Path;
use std::sync::Arc;

use toxfmt_format::Settings;

use super::layer::{Assignment, Layer, RuleNames, RuleTable, TargetTox};
use super::patterns::Patterns;
use super::table::{SETTINGS, STYLE};
use crate::global::Collation;
use crate::message::Message;

/// The origin of a value that no layer sets.
pub(crate) const BUILT_IN: &str = "built in";

/// The layers that count for a file, weakest first. The last holds the flags.
#[derive(Debug, Clone)]
pub(crate) struct Stack {
    pub(super) layers: Vec<Arc<Layer>>,
    pub(super) collation: Collation,
}

/// The settings of one file, and where they came from.
#[derive(Debug, Clone)]
pub(crate) struct Effective {
    pub(crate) settings: Settings,
    /// The values that are not built in.
    pub(crate) assignments: Vec<Assignment>,
    /// The rules that apply to the file. Each keeps only what no later rule or stronger layer overrules.
    pub(crate) rules: Vec<RuleTable>,
    pub(crate) stack: Stack,
}

impl Stack {
    pub(crate) fn include(&self) -> impl Iterator<Item = &Patterns> {
        self.lists(|layer| layer.include.as_ref())
    }

    pub(crate) fn exclude(&self) -> impl Iterator<Item = &Patterns> {
        self.lists(|layer| layer.exclude.as_ref())
    }

    pub(crate) fn target_tox(&self) -> Option<&TargetTox> {
        self.layers.iter().rev().find_map(|layer| layer.target_tox.as_ref())
    }

    /// Empty if no layer selects any rules, which means the default ones.
    pub(crate) fn select(&self) -> impl Iterator<Item = &RuleNames> {
        self.lists(|layer| layer.select.as_ref())
    }

    /// Each layer adds to those before it, as the name says.
    pub(crate) fn extend_select(&self) -> impl Iterator<Item = &RuleNames> {
        self.layers.iter().filter_map(|layer| layer.extend_select.as_ref())
    }

    pub(crate) fn ignore(&self) -> impl Iterator<Item = &RuleNames> {
        self.lists(|layer| layer.ignore.as_ref())
    }

    /// The names of the files, weakest first.
    pub(crate) fn files(&self) -> impl Iterator<Item = &str> {
        self.layers.iter().map(|layer| layer.name.as_str()).filter(|name| !name.is_empty())
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = &Message> {
        self.layers.iter().flat_map(|layer| &layer.warnings)
    }

    fn lists<T: 'static>(&self, list: fn(&Layer) -> Option<&T>) -> impl Iterator<Item = &T> {
        self.layers[self.first_that_counts(list)..].iter().filter_map(move |layer| list(layer))
    }

    /// Unless lists are merged, the strongest layer that has a list hides those of the others.
    fn first_that_counts<T>(&self, list: fn(&Layer) -> Option<&T>) -> usize {
        let strongest = self.layers.iter().rposition(|layer| list(layer).is_some());
        strongest.filter(|_| self.collation != Collation::Merge).unwrap_or(0)
    }

    pub(super) fn resolve(self, file: &Path) -> Effective {
        let mut tally = Tally { merge: self.collation == Collation::Merge, assignments: Vec::new(), rules: Vec::new() };
        let first_with_rules = self.first_that_counts(|layer| layer.rules.as_ref());
        for (index, layer) in self.layers.iter().enumerate() {
            tally.assign(&layer.assignments);
            let rules = layer.rules.iter().flatten().filter(|rule| index >= first_with_rules && rule.applies_to(file));
            for rule in rules {
                if rule.keys.is_empty() {
                    tally.assign(&rule.assignments);
                }
                tally.rules.push(rule.clone());
            }
        }
        Effective { settings: tally.settings(), assignments: tally.assignments, rules: tally.rules, stack: self }
    }
}

impl Effective {
    /// Every setting with its value, the built-in ones too.
    pub(crate) fn all(&self) -> Vec<Assignment> {
        let mut all: Vec<Assignment> = Vec::new();
        for setting in &SETTINGS {
            if all.iter().any(|listed| listed.setting.overlaps(setting)) {
                continue;
            }
            let built_in =
                || Assignment { setting, value: setting.field.get(self.settings.clone()), origin: BUILT_IN.to_owned() };
            all.push(
                self.assignments.iter().find(|set| set.setting.overlaps(setting)).cloned().unwrap_or_else(built_in),
            );
        }
        all
    }
}

struct Tally {
    merge: bool,
    assignments: Vec<Assignment>,
    rules: Vec<RuleTable>,
}

impl Tally {
    /// Takes values for the whole file, which are stronger than all so far.
    fn assign(&mut self, assignments: &[Assignment]) {
        for new in assignments {
            for rule in &mut self.rules {
                rule.assignments.retain(|old| !old.setting.overlaps(new.setting));
            }
            let Some(old) = self.assignments.iter_mut().find(|old| old.setting.overlaps(new.setting)) else {
                self.assignments.push(new.clone());
                continue;
            };
            let value = if self.merge { old.value.clone().joined(new.value.clone()) } else { new.value.clone() };
            let origin =
                if value == new.value { new.origin.clone() } else { format!("{}, {}", old.origin, new.origin) };
            *old = Assignment { setting: new.setting, value, origin };
        }
    }

    fn settings(&self) -> Settings {
        // The style comes first, as it decides the other defaults.
        let style = self.assignments.iter().filter(|assignment| assignment.setting.overlaps(STYLE));
        let defaults = Settings::for_style(applied(Settings::default(), style).style);
        let mut settings = applied(defaults, &self.assignments);
        for rule in self.rules.iter().filter(|rule| !rule.keys.is_empty()) {
            let mut scoped = toxfmt_format::Rule::default();
            scoped.keys.clone_from(&rule.keys);
            for assignment in &rule.assignments {
                if let Some(copy) = assignment.setting.scope {
                    copy(&mut scoped, applied(Settings::default(), [assignment]));
                }
            }
            settings.rules.push(scoped);
        }
        settings
    }
}

fn applied<'a>(mut settings: Settings, assignments: impl IntoIterator<Item = &'a Assignment>) -> Settings {
    for assignment in assignments {
        assignment.setting.field.set(&mut settings, &assignment.value);
    }
    settings
}
