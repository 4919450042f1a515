//! `{[section]key}`. A reference stays one wherever the TOML that it points at means the same for the caller as the
//! INI text did; anywhere else the text is written out.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;
use toxfmt_ini_reader::Span;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{self, Key, Scope as KeyScope};
use toxfmt_tox::substitution::is_key_char;

use super::setting::{Outcome, own_setting};
use super::site::{Links, Site};
use super::strings::settle;
use super::{list, set_env};
use crate::Error;
use crate::read::slot::Slot;
use crate::read::text::{Part, Text};
use crate::resolve::cases::joined;
use crate::resolve::scope::Scope;
use crate::resolve::shape::{Shape, is_tox3_key, shape_of};
use crate::resolve::view::{Resolved, ScopeId, View};
use crate::sink::{Sink, Trace, Traced};
use crate::tree::strings::is_verbatim;
use crate::tree::value::{Item, Value, without_comments};

/// A key of one table, with what lowering it raised and relied on.
type Lowered = Rc<Traced<Outcome>>;

/// The items of a reference that is written out.
type Inlined = Traced<Vec<Item>>;

/// The keys that have been lowered so far, each once, so that references can be held against them.
pub(crate) struct Lowering<'a> {
    pub file: &'a Resolved<'a>,
    pub sink: &'a Sink<'a>,
    /// By home and key. `None` while the key is being lowered.
    settings: RefCell<HashMap<(usize, &'static str), Option<Lowered>>>,
    inlined: RefCell<HashMap<(Slot, Shape, ScopeId), Inlined>>,
    helpers: RefCell<HashMap<Slot, Helper>>,
}

/// A key that tox does not know, and only references read. Its first use decides its shape.
#[derive(Clone)]
struct Helper {
    value: Lowered,
    shape: Option<Shape>,
    is_used: bool,
}

/// Where a referenced key is in the TOML, and what it is there.
struct Referent {
    path: Vec<String>,
    setting: Lowered,
    shape: Option<Shape>,
    is_helper: bool,
}

impl<'a> Lowering<'a> {
    pub(crate) fn new(file: &'a Resolved<'a>, sink: &'a Sink<'a>) -> Self {
        Self { file, sink, settings: RefCell::default(), inlined: RefCell::default(), helpers: RefCell::default() }
    }

    pub(crate) fn site<'s>(&'s self, scope: &'s Rc<Scope>) -> Site<'s> {
        const NOWHERE: &Span = &(0..0);
        Site { view: View::new(self.file, scope, self.sink), span: NOWHERE, guard: &Guard::Always, links: self }
    }

    /// A key of one table. `None` if it is asked for while it is being lowered.
    pub(crate) fn setting(&self, home: usize, key: &'static Key) -> Result<Option<Lowered>, Error> {
        if let Some(known) = self.settings.borrow().get(&(home, key.name)) {
            return Ok(known.clone());
        }
        // A reference back to this key finds `None`, and is written out.
        self.settings.borrow_mut().insert((home, key.name), None);
        let table = &self.file.placement.homes[home];
        let setting = Rc::new(own_setting(table.section, key, self.site(&table.scope))?);
        self.settings.borrow_mut().insert((home, key.name), Some(Rc::clone(&setting)));
        Ok(Some(setting))
    }

    /// The helper keys that some reference points at, in the order of the file.
    pub(crate) fn used_helpers(&self) -> Vec<(Slot, Lowered)> {
        let mut used: Vec<_> = self.helpers.take().into_iter().filter(|(_, helper)| helper.is_used).collect();
        used.sort_by_cached_key(|(slot, _)| (slot.section, slot.owner, slot.entry));
        used.into_iter().map(|(slot, helper)| (slot, helper.value)).collect()
    }

    /// `None` if no reference in TOML can reach the key.
    fn target(&self, slot: Slot, shape: Option<Shape>, site: Site<'_>) -> Result<Option<Referent>, Error> {
        let (config, placement) = (self.file.config, &self.file.placement);
        let Some(home) = placement.of_section(slot.section) else { return Ok(None) };
        let written = config.entry(slot).key.as_ref();
        let sets = |name| {
            keys::find(KeyScope::Env, name).is_some_and(|key| config.slots_of(slot.section, key).next().is_some())
        };
        let target = match self.file.key_of(slot) {
            // `use_develop` overrules `package`, which is then dropped, so nothing may point at it.
            Some(key) if key.name == "package" && sets("use_develop") => return Ok(None),
            Some(key) => {
                // Of two spellings of one key, only the one that tox reads first is in the TOML.
                let is_the_one = config.slots_of(slot.section, key).next() == Some(slot);
                let Some(setting) = self.setting(home, key)?.filter(|_| is_the_one) else { return Ok(None) };
                let path = placement.homes[home].path.iter().cloned().chain([key.name.to_owned()]).collect();
                Referent { path, setting, shape: shape_of(key), is_helper: false }
            }
            // These are renamed or dropped.
            None if is_tox3_key(written) || written == "factors" => return Ok(None),
            None => {
                let helper = self.helper(slot, shape, site.with(&site.widened()))?;
                let table = self.file.helper_table(slot).unwrap_or_default();
                let path = table.iter().cloned().chain([written.to_owned()]).collect();
                Referent { path, setting: helper.value, shape: helper.shape, is_helper: true }
            }
        };
        // tox joins the path with dots, and splits it again.
        Ok(Some(target).filter(|target| target.path.iter().all(|name| !name.contains('.'))))
    }

    fn helper(&self, slot: Slot, shape: Option<Shape>, site: Site<'_>) -> Result<Helper, Error> {
        if let Some(known) = self.helpers.borrow().get(&slot) {
            return Ok(known.clone());
        }
        let helper =
            Helper { value: Rc::new(self.sink.traced(|| helper_value(slot, shape, site))?), shape, is_used: false };
        self.helpers.borrow_mut().insert(slot, helper.clone());
        Ok(helper)
    }

    /// Records that the reference stays, so that its target is written and the caller relies on what the target did.
    fn adopt(&self, slot: Slot, target: &Referent, trace: &Trace) {
        // A helper's marks belong on the keys whose behaviour they change.
        if target.is_helper {
            self.helpers.borrow_mut().entry(slot).and_modify(|helper| helper.is_used = true);
            self.sink.absorb(trace);
        }
        self.sink.rely(trace.reliance);
    }

    /// The items of a referenced value, written out.
    fn inlined_items(&self, slot: Slot, shape: Shape, site: Site<'_>) -> Result<Vec<Item>, Error> {
        let (config, key) = (self.file.config, (slot.origin(), shape, site.scope_id()));
        if !self.inlined.borrow().contains_key(&key) {
            let lines = if shape == Shape::Assignments { config.lines(slot) } else { config.referenced_lines(slot) };
            let traced = self.sink.traced(|| list::items(lines, shape, site).map(without_comments))?;
            self.inlined.borrow_mut().insert(key.clone(), traced);
        }
        let traced = &self.inlined.borrow()[&key];
        self.sink.absorb(&traced.trace);
        // The cache saves the time, but each copy still makes the output larger.
        self.file.budget.spend(traced.value.len() * 128)?;
        Ok(traced.value.clone())
    }
}

impl Links for Lowering<'_> {
    fn items(&self, slot: Slot, shape: Shape, site: Site<'_>) -> Result<Vec<Item>, Error> {
        if let Some(target) = self.target(slot, Some(shape), site)?
            && let Outcome::Value(value) = &target.setting.value
            && let Some(item) = pointer(&target, value, shape)
        {
            let is_as_written = std::ptr::eq(site.config().lines(slot), site.config().referenced_lines(slot));
            // A value that relied on nothing of its own environments means the same for any caller.
            if target.shape == Some(shape) && target.setting.trace.is_portable() && is_as_written {
                self.adopt(slot, &target, &target.setting.trace);
                return Ok(vec![item]);
            }
            // Otherwise lower the text as the caller sees it, and compare. A base keeps its conditions, so it can match
            // only what any name would see; another environment's table may match what these names see.
            let any_name = site.widened();
            for caller in [site.with(&any_name), site] {
                let meant = self.sink.traced(|| self.inlined_items(slot, shape, caller))?;
                let is_same = match value {
                    Value::Text(text) => matches!(meant.value.as_slice(), [only] if only.as_text() == Some(text)),
                    _ if shape == Shape::Assignments => set_env::as_value(meant.value) == *value,
                    _ => matches!(value, Value::Array(items) if *items == meant.value),
                };
                if is_same && !meant.trace.is_unwieldy {
                    self.adopt(slot, &target, &meant.trace);
                    return Ok(vec![item]);
                }
            }
        }
        self.inlined_items(slot, shape, site)
    }

    fn text(&self, slot: Slot, meant: &Text, site: Site<'_>) -> Result<Option<Part>, Error> {
        let Some(target) = self.target(slot, None, site)? else { return Ok(None) };
        let is_same = matches!(&target.setting.value, Outcome::Value(Value::Text(text)) if text == meant);
        let part = string_pointer(&target.path, meant).filter(|_| is_same);
        if part.is_some() {
            self.adopt(slot, &target, &Trace::default());
        }
        Ok(part)
    }

    fn value(&self, slot: Slot, meant: &Value, site: Site<'_>) -> Result<Option<Value>, Error> {
        let is_same = |target: &Referent| matches!(&target.setting.value, Outcome::Value(value) if value == meant);
        let Some(target) = self.target(slot, None, site)?.filter(is_same) else { return Ok(None) };
        self.adopt(slot, &target, &Trace::default());
        Ok(Some(Value::Reference(target.path)))
    }
}

fn helper_value(slot: Slot, shape: Option<Shape>, site: Site<'_>) -> Result<Outcome, Error> {
    let (lines, site) = (site.config().referenced_lines(slot), site.at(&site.config().entry(slot).span));
    let Some(shape) = shape else {
        let text = settle(&joined(lines, "\n", site.view)?, site)?;
        return Ok(if text.fork().is_some() { Outcome::Unset } else { Outcome::Value(Value::Text(text)) });
    };
    let mut items = list::items(lines, shape, site)?;
    if site.sink.inspect(|trace| trace.is_unwieldy) {
        return Ok(Outcome::Unset);
    }
    Ok(Outcome::Value(match items.as_slice() {
        // One plain string serves both as an item and inside a longer string.
        [only] if only.as_text().is_some_and(is_verbatim) => items.swap_remove(0).value,
        _ if shape == Shape::Assignments => set_env::as_value(items),
        _ => Value::Array(items),
    }))
}

/// The item that stands for a target's value in a list of this shape, if one can.
fn pointer(target: &Referent, value: &Value, shape: Shape) -> Option<Item> {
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
