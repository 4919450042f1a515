//! The file with its environments worked out, and how some of those environments see it.

use std::cell::{OnceCell, RefCell};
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
use crate::sink::Sink;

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
            active.extend((presence != Guard::Never).then_some(slot));
            if presence == Guard::Always {
                break;
            }
        }
        active
    }
}

/// The file as the scope's environments see it. The sink learns what an answer relied on.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub file: &'a Resolved<'a>,
    pub scope: &'a Rc<Scope>,
    pub sink: &'a Sink<'a>,
}

impl<'a> View<'a> {
    pub(crate) fn config(self) -> &'a Config<'a> {
        self.file.config
    }

    pub(crate) fn budget(self) -> &'a Budget {
        self.file.budget
    }

    pub(crate) fn with(self, scope: &'a Rc<Scope>) -> Self {
        Self { scope, ..self }
    }

    /// The scope's names; for a base, all that tox lists.
    pub(crate) fn names(self) -> Vec<&'a String> {
        self.scope.names.as_ref().map_or_else(|| self.file.envs.known().collect(), |names| names.iter().collect())
    }

    /// The guard without what is the same for all of these environments.
    pub(crate) fn resolve(self, guard: &Guard) -> Guard {
        let resolved = self.scope.resolve(guard);
        self.sink.rely_on_names(resolved != *guard);
        resolved
    }

    /// The entries that can set the environment key of this name.
    pub(crate) fn slots_of(self, key: &str) -> Vec<Slot> {
        keys::find(KeyScope::Env, key).map(|key| self.file.active_slots(key, self.scope)).unwrap_or_default()
    }

    /// Where none of the entries applies.
    pub(crate) fn unset(self, slots: &[Slot]) -> Guard {
        let present = Guard::any(slots.iter().map(|&slot| self.config().lines(slot).presence()));
        self.resolve(&!present).shortened(&Guard::Always)
    }
}
