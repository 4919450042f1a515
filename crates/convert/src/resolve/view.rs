//! The file with its environments worked out, and how some of those environments see it.

use std::cell::{OnceCell, RefCell};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use foldhash::HashMap;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{self, Key, Scope as KeyScope};

use super::block::Block;
use super::environments::{self, Environments};
use super::host::Host;
use super::placement::{HomeKind, Placement};
use super::scope::Scope;
use super::usage::Usage;
use crate::Error;
use crate::limits::Budget;
use crate::read::config::Config;
use crate::read::sections::Kind;
use crate::read::slot::Slot;
use crate::sink::{Reliance, Sink};

pub(crate) struct Resolved<'a> {
    pub config: &'a Config<'a>,
    pub envs: Environments,
    pub placement: Placement,
    pub host: Host,
    pub budget: &'a Budget,
    /// Each `set_env` in which a variable has been looked up.
    pub(super) blocks: RefCell<HashMap<Slot, Rc<Block>>>,
    pub(super) usage: OnceCell<Usage>,
}

impl Resolved<'_> {
    /// The key of tox that an entry sets, if its section is one that tox takes settings from.
    pub(crate) fn key_of(&self, slot: Slot) -> Option<&'static Key> {
        let scope = match self.placement.homes[self.placement.of_section(slot.section)?].kind {
            HomeKind::Core => KeyScope::Core,
            HomeKind::Helpers => return None,
            _ => KeyScope::Env,
        };
        keys::find(scope, &self.config.entry(slot).key).filter(|key| key.name != "factors")
    }

    pub(crate) fn usage(&self) -> &Usage {
        self.usage.get_or_init(|| Usage::of(self.config))
    }

    /// The path of the table that takes a helper key.
    pub(crate) fn helper_table(&self, slot: Slot) -> Option<&[String]> {
        let home = &self.placement.homes[self.placement.of_section(slot.section)?];
        Some(if home.kind == HomeKind::Core { &self.placement.core_helpers } else { &home.path })
    }

    pub(crate) fn scope_of(&self, env: &str) -> Result<Rc<Scope>, Error> {
        let chain = environments::chain(self.config, self.config.env_section(env), self.envs.is_packaging(env))?;
        Ok(Scope::named(vec![env.to_owned()], chain))
    }

    /// The entries that can give the scope's environments the key, in the order in which tox tries them.
    pub(crate) fn active_slots(&self, key: &'static Key, scope: &Scope) -> Vec<Slot> {
        let core = self.config.section_of(Kind::Core).filter(|_| key.scope == KeyScope::Core);
        let mut active = Vec::new();
        for slot in core.iter().chain(&scope.chain).flat_map(|&section| self.config.slots_of(section, key)) {
            let presence = scope.resolve(&self.config.lines(slot).presence());
            // An entry none of whose lines applies counts as unset, so tox goes on to the next.
            active.extend((presence != Guard::Never).then_some(slot));
            if presence == Guard::Always {
                break;
            }
        }
        active
    }
}

/// The file as some environments see it.
///
/// A value that is lowered for one table is reused for others, through references and inheritance, unless its trace
/// says that it relied on something of its own environments. So the scope is private, and whatever this type tells
/// about it is recorded in the sink.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub file: &'a Resolved<'a>,
    pub sink: &'a Sink<'a>,
    scope: &'a Rc<Scope>,
}

/// Tells scopes apart, for a cache. It holds on to its scope, so that no other can get the same address.
#[derive(Clone)]
pub(crate) struct ScopeId(Rc<Scope>);

impl PartialEq for ScopeId {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for ScopeId {}

impl Hash for ScopeId {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

/// What does not depend on which environments these are. It may choose between spellings, but not between meanings.
impl<'a> View<'a> {
    pub(crate) fn new(file: &'a Resolved<'a>, scope: &'a Rc<Scope>, sink: &'a Sink<'a>) -> Self {
        Self { file, sink, scope }
    }

    pub(crate) fn config(self) -> &'a Config<'a> {
        self.file.config
    }

    pub(crate) fn budget(self) -> &'a Budget {
        self.file.budget
    }

    pub(crate) fn with(self, scope: &'a Rc<Scope>) -> Self {
        Self { scope, ..self }
    }

    pub(crate) fn scope_id(self) -> ScopeId {
        ScopeId(Rc::clone(self.scope))
    }

    /// Whether these are several environments, which can still get a value each if one value is too hard.
    pub(crate) fn is_shared(self) -> bool {
        self.scope.sole_name().is_none()
    }

    /// Whether this is a base, which serves whatever name is given to `tox -e`.
    pub(crate) fn serves_any_name(self) -> bool {
        self.scope.names.is_none()
    }

    /// The same sections, for any name.
    pub(crate) fn widened(self) -> Rc<Scope> {
        self.scope.widened()
    }

    /// The same sections, for this one name.
    pub(crate) fn narrowed(self, name: &str) -> Rc<Scope> {
        Scope::named(vec![name.to_owned()], self.scope.chain.clone())
    }
}

/// What does depend on the environments. Each answer records that.
impl<'a> View<'a> {
    /// The environments' names; for a base, all that tox lists.
    pub(crate) fn names(self) -> Vec<&'a String> {
        let Some(names) = &self.scope.names else { return self.file.envs.known().collect() };
        self.sink.rely(Reliance::ON_NAMES);
        names.iter().collect()
    }

    /// The name, if there is only one. It is empty for the root, and for a name without any factor.
    pub(crate) fn sole_name(self) -> Option<&'a str> {
        self.sink.rely(Reliance::ON_NAMES);
        self.scope.sole_name()
    }

    /// Whether this is `[tox]`, which is no environment.
    pub(crate) fn is_root(self) -> bool {
        let is_root = self.scope.sole_name() == Some("") && self.scope.chain.is_empty();
        if is_root {
            self.sink.rely(Reliance::ON_NAMES);
        }
        is_root
    }

    /// Whether these environments build the package by PEP 517. `section` holds the key in hand.
    pub(crate) fn builds_the_package(self, section: usize) -> bool {
        let builds = |name: &str| self.file.envs.is_packaging(name) && !name.contains("external");
        let builds = self.scope.sole_name().map_or(self.config().kinds[section] == Kind::PackageBase, builds);
        if builds {
            self.sink.rely(Reliance::ON_NAMES);
        }
        builds
    }

    /// The guard without what is the same for all of these environments.
    pub(crate) fn resolve(self, guard: &Guard) -> Guard {
        let resolved = self.scope.resolve(guard);
        if resolved != *guard {
            self.sink.rely(Reliance::ON_NAMES);
        }
        resolved
    }

    /// The entries that can set another key of these environments.
    pub(crate) fn slots_of(self, key: &str) -> Vec<Slot> {
        self.sink.rely(Reliance::ON_OTHER_KEYS);
        keys::find(KeyScope::Env, key).map(|key| self.file.active_slots(key, self.scope)).unwrap_or_default()
    }

    /// The entries that give the key to `section`'s own table: its own, then those behind it. None if it only inherits.
    pub(crate) fn own_slots_of(self, section: usize, key: &'static Key) -> Vec<Slot> {
        let (config, slots) = (self.config(), self.file.active_slots(key, self.scope));
        // A reference to the key gives the text of its first entry alone.
        if slots.len() > 1 || slots.first().copied() != config.slots_of(section, key).next() {
            self.sink.rely(Reliance::ON_NAMES);
        }
        // `[DEFAULT]` lends its keys to the base too, and then one copy in the base is enough.
        let inherits_default = |slot: &Slot| {
            let mut inherited = self.scope.chain.iter().skip(1).flat_map(|&base| config.slots_of(base, key));
            slot.is_default() && inherited.next().is_some_and(|other| other.origin() == slot.origin())
        };
        let is_own = slots.first().is_some_and(|slot| slot.section == section && !inherits_default(slot));
        if is_own { slots } else { Vec::new() }
    }

    /// Where none of the entries applies.
    pub(crate) fn unset(self, slots: &[Slot]) -> Guard {
        let present = Guard::any(slots.iter().map(|&slot| self.config().lines(slot).presence()));
        self.resolve(&!present).shortened(&Guard::Always)
    }

    /// What tox's default for an unset key follows from. A reference to an unset key gives nothing, and not that default.
    pub(crate) fn for_defaults(self) -> Defaults<'a> {
        self.sink.rely(Reliance::ON_NAMES);
        Defaults { config: self.config(), host: &self.file.host, _recorded: () }
    }
}

/// While values are lowered, only [`View::for_defaults`] makes one, so no default is spelt out without a record.
pub(crate) struct Defaults<'a> {
    pub config: &'a Config<'a>,
    pub host: &'a Host,
    _recorded: (),
}

impl<'a> Defaults<'a> {
    /// Once every value has its table, nothing asks whether a value can be shared, so no record is needed.
    pub(crate) fn once_arranged(file: &'a Resolved<'a>) -> Self {
        Self { config: file.config, host: &file.host, _recorded: () }
    }
}
