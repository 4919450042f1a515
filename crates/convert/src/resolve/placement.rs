//! Which table each section becomes, and how the environments of a generative section share it.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{self, Scope as KeyScope, ValueType};
use toxfmt_tox::substitution::is_key_char;

use super::environments::{self, Environments};
use super::scope::{Scope, for_name};
use super::shape::has_empty_default;
use crate::Error;
use crate::limits::Budget;
use crate::read::config::Config;
use crate::read::sections::Kind;

/// A table that takes a section's keys.
pub(crate) struct Home {
    pub path: Vec<String>,
    pub section: usize,
    pub scope: Rc<Scope>,
    pub kind: HomeKind,
}

#[derive(PartialEq)]
pub(crate) enum HomeKind {
    Core,
    /// `env_run_base` or `env_pkg_base`.
    DefaultBase,
    /// A section of the user's own that `base` names.
    Base,
    /// A section of the user's own that only references read.
    Helpers,
    /// `[env.NAME]`. The scope's other names inherit from it.
    Env,
    /// `[env_base.NAME]`, with its factors. The scope's names that they do not generate inherit from it.
    EnvBase(Vec<String>),
}

pub(crate) struct Placement {
    pub homes: Vec<Home>,
    /// Where the keys of `[tox]` go that only references read: no string can refer to a key of the root table.
    pub core_helpers: Vec<String>,
    by_section: HashMap<usize, usize>,
    by_name: HashMap<String, usize>,
    /// Top-level names that are taken.
    taken: HashSet<String>,
    env_bases: HashSet<String>,
}

pub(crate) fn env_path(name: &str) -> Vec<String> {
    vec!["env".to_owned(), name.to_owned()]
}

impl Home {
    /// The environments that need a `base` key to reach this table.
    pub(crate) fn heirs(&self) -> Vec<&String> {
        let generated: HashSet<String> = match &self.kind {
            HomeKind::Env => self.path.last().cloned().into_iter().collect(),
            HomeKind::EnvBase(factors) => factors.iter().map(|factor| format!("{}-{factor}", self.path[1])).collect(),
            _ => return Vec::new(),
        };
        self.scope.names.iter().flatten().filter(|name| !generated.contains(*name)).collect()
    }
}

impl Placement {
    pub(crate) fn new(config: &Config<'_>, envs: &Environments, budget: &Budget) -> Result<Self, Error> {
        let reserved =
            ["env", "env_base", "env_run_base", "env_pkg_base", "escapes", "gh", "ansible", "toxfmt", "tool", "tox"];
        let core_keys = keys::all(KeyScope::Core).flat_map(|key| key.aliases.iter().copied().chain([key.name]));
        let core = config.section_of(Kind::Core);
        let written =
            core.into_iter().flat_map(|core| config.own_slots(core)).map(|slot| config.entry(slot).key.as_ref());
        let taken = reserved.into_iter().chain(core_keys).chain(written).map(str::to_owned).collect();
        let (by_section, by_name, env_bases) = Default::default();
        let mut placement = Self { homes: Vec::new(), core_helpers: Vec::new(), by_section, by_name, taken, env_bases };

        let sections = || (0..config.kinds.len()).map(|section| (section, config.kinds[section]));
        let mut bases = HashSet::default();
        for (section, _) in sections().filter(|(_, kind)| *kind == Kind::Env) {
            bases.extend(environments::explicit_bases(config, section)?.into_iter().flatten());
        }
        for (section, kind) in sections() {
            let (path, kind) = match kind {
                Kind::Core => (Vec::new(), HomeKind::Core),
                Kind::RunBase => (vec!["env_run_base".to_owned()], HomeKind::DefaultBase),
                Kind::PackageBase => (vec!["env_pkg_base".to_owned()], HomeKind::DefaultBase),
                Kind::Referenced => {
                    let name = config.ini.sections[section].name;
                    // `base = ["x"]` reads both the table `x` and the environment `x`.
                    let name =
                        if config.env_section(name).is_some() { format!("{name}_shared") } else { name.to_owned() };
                    let kind = if bases.contains(&section) { HomeKind::Base } else { HomeKind::Helpers };
                    (vec![placement.free_name(&name)], kind)
                }
                _ => continue,
            };
            let is_core = kind == HomeKind::Core;
            let scope =
                if is_core { Scope::named(vec![String::new()], Vec::new()) } else { Scope::any_name(vec![section]) };
            placement.add(Home { path, section, scope, kind });
        }
        placement.core_helpers = vec![placement.free_name("vars")];
        for (section, _) in sections().filter(|(_, kind)| *kind == Kind::Env) {
            placement.add_environments(config, envs, section, budget)?;
        }
        Ok(placement)
    }

    /// The first table of a section.
    pub(crate) fn of_section(&self, section: usize) -> Option<usize> {
        self.by_section.get(&section).copied()
    }

    /// The tables that a table inherits from, in order.
    pub(crate) fn bases(&self, home: &Home) -> impl Iterator<Item = usize> {
        home.scope.chain.iter().skip(1).filter_map(|&section| self.of_section(section))
    }

    pub(crate) fn of_env(&self, name: &str) -> Option<&Home> {
        self.by_name.get(name).map(|&home| &self.homes[home])
    }

    fn free_name(&mut self, wanted: &str) -> String {
        let name = self.spare_name(wanted);
        self.taken.insert(name.clone());
        name
    }

    /// A name for a top-level table that no section's table and no root key has.
    pub(crate) fn spare_name(&self, wanted: &str) -> String {
        let wanted = if wanted == "base" { "shared".to_owned() } else { wanted.replace(|c| !is_key_char(c), "_") };
        let numbered = (2..).map(|number| format!("{wanted}_{number}"));
        let mut candidates = [wanted.clone(), format!("{wanted}_shared")].into_iter().chain(numbered);
        candidates.find(|name| !self.taken.contains(name)).unwrap_or(wanted)
    }

    fn add(&mut self, home: Home) {
        self.by_section.entry(home.section).or_insert(self.homes.len());
        if home.kind != HomeKind::Core {
            self.by_name.extend(home.scope.names.iter().flatten().map(|name| (name.clone(), self.homes.len())));
        }
        self.homes.push(home);
    }

    fn add_environments(
        &mut self,
        config: &Config<'_>,
        envs: &Environments,
        section: usize,
        budget: &Budget,
    ) -> Result<(), Error> {
        let mut seen = HashSet::default();
        let live = config.declared[section].iter().filter(|name| config.env_section(name) == Some(section));
        let names: Vec<String> = live.filter(|name| seen.insert(*name)).cloned().collect();
        let chain = |name: &str| environments::chain(config, Some(section), envs.is_packaging(name));
        let Some(first) = names.first() else { return Ok(()) };
        let shared_chain = chain(first)?;
        let can_share = names.len() > 1 && names.iter().all(|name| !envs.is_packaging(name));
        if can_share && let Some((path, kind)) = self.shared_table(config, &names, &shared_chain) {
            let home = Home { path, section, scope: Scope::named(names.clone(), shared_chain), kind };
            if is_sharing_shorter(config, &home, budget)? {
                self.env_bases.extend(matches!(home.kind, HomeKind::EnvBase(_)).then(|| home.path[1].clone()));
                self.add(home);
                return Ok(());
            }
        }
        for name in &names {
            let scope = Scope::named(vec![name.clone()], chain(name)?);
            self.add(Home { path: env_path(name), section, scope, kind: HomeKind::Env });
        }
        Ok(())
    }

    /// An `env_base` if most names start alike, else the first environment's own table.
    fn shared_table(&self, config: &Config<'_>, names: &[String], chain: &[usize]) -> Option<(Vec<String>, HomeKind)> {
        let has_own_base = config.slot(chain[0], "base").is_some();
        let is_free = |name: &&str| !name.is_empty() && !self.env_bases.contains(*name);
        let env_base = |name: &str, factors| (vec!["env_base".to_owned(), name.to_owned()], HomeKind::EnvBase(factors));
        // An environment that `env_base` generates always inherits from `env_run_base`.
        if !has_own_base && let Some(stem) = common_stem(names).filter(is_free) {
            let prefix = format!("{stem}-");
            return Some(env_base(
                stem,
                names.iter().filter_map(|name| name.strip_prefix(&prefix)).map(str::to_owned).collect(),
            ));
        }
        // A key that only some environments set must not reach the others through a shared host.
        let scope = Scope::named(names.to_vec(), Vec::new());
        let may_leak = chain.iter().flat_map(|&section| config.slots(section)).any(|slot| {
            let key = keys::find(KeyScope::Env, &config.entry(slot).key);
            let has_plain_default = key.is_none_or(|key| {
                has_empty_default(key) || (key.value_type == ValueType::Bool && key.name != "recreate")
            });
            !has_plain_default && !matches!(scope.resolve(&config.lines(slot).presence()), Guard::Always | Guard::Never)
        });
        if may_leak {
            return names.iter().map(String::as_str).find(is_free).map(|name| env_base(name, Vec::new()));
        }
        names.iter().find(|name| !self.taken.contains(*name)).map(|name| (env_path(name), HomeKind::Env))
    }
}

/// The longest run of whole factors that starts the most names, if those are at least two and more than half.
pub(crate) fn common_stem<S: AsRef<str>>(names: &[S]) -> Option<&str> {
    let mut counts: HashMap<&str, usize> = HashMap::default();
    for name in names.iter().map(S::as_ref) {
        name.match_indices('-').for_each(|(at, _)| *counts.entry(&name[..at]).or_default() += 1);
    }
    let (stem, count) = counts.into_iter().max_by_key(|&(stem, count)| (count, stem.len(), stem))?;
    (count >= 2 && count * 2 > names.len()).then_some(stem)
}

/// Compares the bytes of one shared table, with its conditions, to those of a table for each environment.
fn is_sharing_shorter(config: &Config<'_>, home: &Home, budget: &Budget) -> Result<bool, Error> {
    const CONDITION: usize = 70;
    const HEADER: usize = 20;
    const BASE_KEY: usize = 40;
    let names = home.scope.names.as_deref().unwrap_or_default();
    let mut shared = home.heirs().len() * (HEADER + BASE_KEY) + HEADER + names.len() * 8;
    let mut apart = names.len() * HEADER;
    for slot in config.own_slots(home.section) {
        let key = config.entry(slot).key.len() + 5;
        (shared, apart) = (shared + key, apart + key * names.len());
        for line in &config.lines(slot).lines {
            let size = line.text.size() * 3 / 2;
            shared += size;
            if line.guard == Guard::Always {
                apart += size * names.len();
            } else {
                budget.spend(names.len())?;
                shared += CONDITION;
                apart += size * names.iter().filter(|name| for_name(&line.guard, name) != Guard::Never).count();
            }
        }
    }
    Ok(shared < apart)
}
