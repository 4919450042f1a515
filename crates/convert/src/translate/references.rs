//! `{[section]key}`. A reference stays one wherever the TOML that it points at means the same for the caller as the
//! INI text did; anywhere else the text is written out.

use std::rc::Rc;

use toxfmt_ini_reader::Span;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{self, Key, Scope as KeyScope};
use toxfmt_tox::substitution::is_key_char;

use super::lists::Shape;
use super::placement::HomeKind;
use super::scope::Scope;
use super::setting::{Outcome, shape_of};
use super::translator::{Trace, Traced, Translator, unsupported};
use crate::Error;
use crate::ini::config::Slot;
use crate::ini::lines::Lines;
use crate::ini::text::{Part, Text};
use crate::output::is_verbatim;
use crate::output::value::{Item, Value};

/// The value of a key that only references read. Its first use decides its shape.
pub(super) struct Helper {
    pub value: Rc<Traced<Outcome>>,
    pub shape: Option<Shape>,
    pub is_used: bool,
}

/// Where a referenced key is in the TOML, and what it is there.
struct Target {
    path: Vec<String>,
    setting: Rc<Traced<Outcome>>,
    shape: Option<Shape>,
    is_helper: bool,
}

impl Translator<'_> {
    /// The key of tox that an entry sets, if its section is one that tox takes settings from.
    pub(super) fn key_of(&self, slot: Slot) -> Option<&'static Key> {
        let scope = match self.placement.homes[self.placement.of_section(slot.section)?].kind {
            HomeKind::Core => KeyScope::Core,
            HomeKind::Helpers => return None,
            _ => KeyScope::Env,
        };
        keys::find(scope, &self.config.entry(slot).key).filter(|key| key.name != "factors")
    }

    /// The path of the table that takes a helper key.
    pub(super) fn helper_table(&self, slot: Slot) -> Option<&[String]> {
        let home = &self.placement.homes[self.placement.of_section(slot.section)?];
        Some(if home.kind == HomeKind::Core { &self.placement.core_helpers } else { &home.path })
    }

    fn target(&mut self, slot: Slot, shape: Option<Shape>, scope: &Rc<Scope>) -> Result<Option<Target>, Error> {
        let Some(home) = self.placement.of_section(slot.section) else { return Ok(None) };
        let written = self.config.entry(slot).key.as_ref();
        let target = match self.key_of(slot) {
            // It may be dropped as overruled.
            Some(key) if key.name == "package" && self.sets_use_develop(slot.section) => return Ok(None),
            Some(key) => {
                let is_the_one = self.config.slots_of(slot.section, key).next() == Some(slot);
                let Some(setting) = self.setting(home, key)?.filter(|_| is_the_one) else { return Ok(None) };
                let path = self.placement.homes[home].path.iter().cloned().chain([key.name.to_owned()]).collect();
                Target { path, setting, shape: shape_of(key), is_helper: false }
            }
            // These are renamed or dropped.
            None if super::unknown::is_tox3_key(written) || written == "factors" => return Ok(None),
            None => {
                if !self.helpers.contains_key(&slot) {
                    let helper = self.helper(slot, shape, &scope.widened())?;
                    self.helpers.insert(slot, helper);
                }
                let table = self.helper_table(slot).unwrap_or_default();
                let (helper, path) =
                    (&self.helpers[&slot], table.iter().cloned().chain([written.to_owned()]).collect());
                Target { path, setting: Rc::clone(&helper.value), shape: helper.shape, is_helper: true }
            }
        };
        // tox joins the path with dots, and splits it again.
        Ok(Some(target).filter(|target| target.path.iter().all(|name| !name.contains('.'))))
    }

    fn sets_use_develop(&self, section: usize) -> bool {
        keys::find(KeyScope::Env, "use_develop").is_some_and(|key| self.config.slots_of(section, key).next().is_some())
    }

    fn helper(&mut self, slot: Slot, shape: Option<Shape>, scope: &Rc<Scope>) -> Result<Helper, Error> {
        let lines = self.config.referenced_lines(slot);
        let value = self.traced(|this| {
            let Some(shape) = shape else {
                let text = this.joined(lines, "\n", scope, &this.config.entry(slot).span)?;
                let text = this.settle(&text, scope, &this.config.entry(slot).span)?;
                return Ok(if text.fork().is_some() { Outcome::Unset } else { Outcome::Value(Value::Text(text)) });
            };
            let mut items = this.items(lines, shape, scope)?;
            if this.trace.is_unwieldy {
                return Ok(Outcome::Unset);
            }
            Ok(Outcome::Value(match items.as_slice() {
                [only] if only.as_text().is_some_and(is_verbatim) => items.swap_remove(0).value,
                _ if shape == Shape::Assignments => super::set_env::as_value(items),
                _ => Value::Array(items),
            }))
        })?;
        Ok(Helper { value: Rc::new(value), shape, is_used: false })
    }

    fn adopt(&mut self, slot: Slot, target: &Target, trace: &Trace) {
        // A helper's marks belong on the keys whose behaviour they change.
        if target.is_helper {
            self.helpers.entry(slot).and_modify(|helper| helper.is_used = true);
            self.trace.absorb(trace);
        }
        self.trace.relies_on_names |= trace.relies_on_names;
        self.trace.relies_on_variables |= trace.relies_on_variables;
    }

    /// The items of a reference that stands alone on its line, or alone in its word.
    pub(super) fn reference_items(&mut self, slot: Slot, shape: Shape, scope: &Rc<Scope>) -> Result<Vec<Item>, Error> {
        if let Some(target) = self.target(slot, Some(shape), scope)?
            && let Outcome::Value(value) = &target.setting.value
            && let Some(item) = pointer(&target, value, shape)
        {
            if target.shape == Some(shape) && target.setting.trace.is_portable() && self.is_as_written(slot) {
                self.adopt(slot, &target, &target.setting.trace);
                return Ok(vec![item]);
            }
            for scope in [scope.widened(), Rc::clone(scope)] {
                let meant = self.traced(|this| this.inlined_items(slot, shape, &scope))?;
                let is_same = match value {
                    Value::Text(text) => matches!(meant.value.as_slice(), [only] if only.as_text() == Some(text)),
                    _ if shape == Shape::Assignments => super::set_env::as_value(meant.value) == *value,
                    _ => matches!(value, Value::Array(items) if *items == meant.value),
                };
                if is_same && !meant.trace.is_unwieldy {
                    self.adopt(slot, &target, &meant.trace);
                    return Ok(vec![item]);
                }
            }
        }
        self.inlined_items(slot, shape, scope)
    }

    fn is_as_written(&self, slot: Slot) -> bool {
        std::ptr::eq(self.config.lines(slot), self.config.referenced_lines(slot))
    }

    /// A substitution that gives `meant`, if the referenced key is that very string in the TOML.
    pub(super) fn shared_text(&mut self, slot: Slot, meant: &Text, scope: &Rc<Scope>) -> Result<Option<Part>, Error> {
        let Some(target) = self.target(slot, None, scope)? else { return Ok(None) };
        let is_same = matches!(&target.setting.value, Outcome::Value(Value::Text(text)) if text == meant);
        let part = string_pointer(&target.path, meant).filter(|_| is_same);
        if part.is_some() {
            self.adopt(slot, &target, &Trace::default());
        }
        Ok(part)
    }

    /// A reference to a whole value, if the referenced key has that value in the TOML.
    pub(super) fn shared_value(
        &mut self,
        slot: Slot,
        meant: &Value,
        scope: &Rc<Scope>,
    ) -> Result<Option<Value>, Error> {
        let target = self.target(slot, None, scope)?;
        let Some(target) =
            target.filter(|target| matches!(&target.setting.value, Outcome::Value(value) if value == meant))
        else {
            return Ok(None);
        };
        self.adopt(slot, &target, &Trace::default());
        Ok(Some(Value::Reference(target.path)))
    }

    /// Gives each reference in a text its TOML spelling, or writes it out.
    pub(super) fn settle(&mut self, text: &Text, scope: &Rc<Scope>, span: &Span) -> Result<Text, Error> {
        self.follow(text, scope, span, &|_| true)
    }

    /// As `settle`, but a reference stays one only if `may_stay` takes its text.
    pub(super) fn follow(
        &mut self,
        text: &Text,
        scope: &Rc<Scope>,
        span: &Span,
        may_stay: &impl Fn(&Text) -> bool,
    ) -> Result<Text, Error> {
        if text.literal().is_some() {
            return Ok(text.clone());
        }
        let _level = self.budget.descend(text.size())?;
        let mut settled = Text::default();
        for part in text.parts() {
            match part {
                Part::Reference(slot) => {
                    let meant = self.joined(self.config.referenced_lines(*slot), "\n", scope, span)?;
                    let meant = self.follow(&meant, scope, span, may_stay)?;
                    let can_stay = may_stay(&meant) && !meant.has_char(|c| c == '\n');
                    let shared = if can_stay { self.shared_text(*slot, &meant, scope)? } else { None };
                    settled.append(shared.map_or(meant, Text::from));
                }
                Part::Computed => return Err(computed()),
                other => settled.push(other.map(&mut |inner| self.follow(inner, scope, span, may_stay))?),
            }
        }
        Ok(settled)
    }

    /// The lines that apply, with `separator` between them.
    pub(super) fn joined(
        &mut self,
        lines: &Lines,
        separator: &str,
        scope: &Rc<Scope>,
        span: &Span,
    ) -> Result<Text, Error> {
        let cases = self.cases(lines, separator, scope, span)?;
        let mut cases = cases.into_iter().rev();
        let last = cases.next().and_then(|(_, text)| text).unwrap_or_default();
        Ok(cases.fold(last, |otherwise, (guard, text)| Text::when(guard, text.unwrap_or_default(), otherwise)))
    }

    /// What a value can be; the first case whose guard holds is the one. `None` where no line applies.
    pub(super) fn cases(
        &mut self,
        lines: &Lines,
        separator: &str,
        scope: &Rc<Scope>,
        span: &Span,
    ) -> Result<Vec<(Guard, Option<Text>)>, Error> {
        let lines = lines.lines.iter().filter(|line| !line.text.is_empty());
        let resolved = lines.map(|line| (self.resolve(&line.guard, scope), &line.text));
        let (guards, texts): (Vec<Guard>, Vec<&Text>) = resolved.filter(|(guard, _)| *guard != Guard::Never).unzip();
        let mut cases = Vec::new();
        for outcome in self.outcomes(&guards, scope).map_err(|error| error.at(span))? {
            let mut text = Text::default();
            for (position, &index) in outcome.iter().enumerate() {
                text.push_str(if position > 0 { separator } else { "" });
                text.append(texts[index].clone());
            }
            self.budget.spend(text.size()).map_err(|error| error.at(span))?;
            let guard = Guard::all(outcome.iter().map(|&index| guards[index].clone())).shortened(&Guard::Always);
            cases.push((guard, (!outcome.is_empty()).then_some(text)));
        }
        Ok(cases)
    }

    /// The text of a key as another environment has it, in a form that means the same in any environment.
    pub(super) fn other_env_text(&mut self, env: &str, key: &str, span: &Span) -> Result<Text, Error> {
        let other = self.scope_of(env)?;
        let slots = keys::find(KeyScope::Env, key).map(|key| self.active_slots(key, &other)).unwrap_or_default();
        let text = self
            .traced(|this| {
                let Some(&slot) = slots.first() else {
                    return if key.ends_with("command") { Err(cannot_use(env, key)) } else { Ok(Text::default()) };
                };
                let text = this.joined(this.config.lines(slot), " ", &other, span)?;
                this.follow(&text, &other, span, &|_| false)
            })?
            .value;
        let is_set_there = |part: &&Part| matches!(part, Part::Variable(_));
        if slots.len() > 1 || text.walk().iter().any(is_set_there) {
            return Err(cannot_use(env, key));
        }
        Ok(text.replace(&|part| match part {
            Part::Setting(name) if name.len() > 1 && keys::find(KeyScope::Core, name).is_none() => {
                Some(Part::OtherEnv { env: env.to_owned(), key: name }.into())
            }
            _ => None,
        }))
    }

    /// The items of `{[testenv:name]key}` where that section lacks the key.
    pub(super) fn other_env_items(&mut self, env: &str, key: &'static str, shape: Shape) -> Result<Vec<Item>, Error> {
        let reference = Value::of_env(env, key);
        match keys::find(KeyScope::Env, key).and_then(shape_of) {
            None => Ok(vec![Item::text(Part::OtherEnv { env: env.to_owned(), key }.into())]),
            Some(own)
                if own == shape || matches!((own, shape), (Shape::Entries(_), Shape::Entries(_) | Shape::Words)) =>
            {
                Ok(vec![Item::many(reference)])
            }
            Some(_) => Err(cannot_use(env, key)),
        }
    }
}

fn cannot_use(env: &str, key: &str) -> Error {
    unsupported(
        format!("`{key}` of the environment `{env}` cannot be used here in TOML"),
        "refer to the section that sets it",
    )
}

pub(super) fn computed() -> Error {
    let message = "a reference whose section or key is itself a substitution cannot be migrated";
    unsupported(message, "use a factor condition for each value that it can take")
}

/// The item that stands for a target's value in a list of this shape, if one can.
fn pointer(target: &Target, value: &Value, shape: Shape) -> Option<Item> {
    let reference = || Value::Reference(target.path.clone());
    // The formatter reorders and respells tox's own lists, so they serve only lists of their own kind.
    let is_same_kind = target.is_helper
        || target.shape == Some(shape)
        || matches!((target.shape, shape), (Some(Shape::Entries(_)), Shape::Entries(_)));
    match value {
        Value::Text(text) if shape != Shape::Assignments => Some(
            string_pointer(&target.path, text).map_or_else(|| Item::one(reference()), |part| Item::text(part.into())),
        ),
        Value::Array(_) if is_same_kind => Some(Item::many(reference())),
        Value::Fields(_) if shape == Shape::Assignments => Some(Item::one(reference())),
        _ => None,
    }
}

/// `{[table]key}` reads the raw string of any table but the root and the environments'.
fn string_pointer(path: &[String], text: &Text) -> Option<Part> {
    let is_reachable = path.len() > 1 && path[0] != "env" && path.iter().all(|name| name.chars().all(is_key_char));
    (is_reachable && is_verbatim(text)).then(|| Part::Shared(path.to_vec()))
}
