//! Which table each section becomes.

mod home;
mod sharing;

use foldhash::{HashMap, HashSet};
use toxfmt_tox::keys::{self, Scope as KeyScope};
use toxfmt_tox::substitution::is_key_char;
use toxfmt_tox::tables;

pub(crate) use self::home::{Home, HomeKind, env_path};
use super::environments::{self, Environments};
use super::scope::Scope;
use crate::Error;
use crate::limits::Budget;
use crate::read::config::Config;
use crate::read::sections::Kind;

pub(crate) struct Placement {
    pub homes: Vec<Home>,
    /// Where the keys of `[tox]` go that only references read: no string can refer to a key of the root table.
    pub core_helpers: Vec<String>,
    by_section: HashMap<usize, usize>,
    by_name: HashMap<String, usize>,
    /// Top-level names that are taken.
    taken: HashSet<String>,
    env_bases: HashSet<String>,
    first_factors: HashMap<String, Option<usize>>,
}

impl Placement {
    pub(crate) fn new(config: &Config<'_>, envs: &Environments, budget: &Budget) -> Result<Self, Error> {
        let reserved = [
            tables::ENV,
            tables::ENV_BASE,
            tables::RUN_BASE,
            tables::PKG_BASE,
            "escapes",
            "gh",
            "ansible",
            "toxfmt",
            "tool",
            "tox",
        ];
        let core_keys = keys::all(KeyScope::Core).flat_map(|key| key.aliases.iter().copied().chain([key.name]));
        let core = config.section_of(Kind::Core);
        let written =
            core.into_iter().flat_map(|core| config.own_slots(core)).map(|slot| config.entry(slot).key.as_ref());
        let taken = reserved.into_iter().chain(core_keys).chain(written).map(str::to_owned).collect();
        let (by_section, by_name, env_bases) = Default::default();
        let mut placement = Self {
            homes: Vec::new(),
            core_helpers: Vec::new(),
            by_section,
            by_name,
            taken,
            env_bases,
            first_factors: first_factors(config),
        };

        let sections = || (0..config.kinds.len()).map(|section| (section, config.kinds[section]));
        let mut bases = HashSet::default();
        for (section, _) in sections().filter(|(_, kind)| *kind == Kind::Env) {
            bases.extend(environments::explicit_bases(config, section)?.into_iter().flatten());
        }
        for (section, kind) in sections() {
            // Environments come afterwards, since a table that several of them share must avoid these tables' names.
            let (path, kind) = match kind {
                Kind::Core => (Vec::new(), HomeKind::Core),
                Kind::RunBase => (vec![tables::RUN_BASE.to_owned()], HomeKind::DefaultBase),
                Kind::PackageBase => (vec![tables::PKG_BASE.to_owned()], HomeKind::DefaultBase),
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
        // A packaging environment has another default base, so it cannot share a table with the others.
        let can_share = names.len() > 1 && names.iter().all(|name| !envs.is_packaging(name));
        if can_share {
            let home = self.shared_home(config, envs, section, &names, shared_chain);
            if sharing::is_sharing_shorter(config, &home, budget)? {
                match &home.kind {
                    HomeKind::EnvBase(stems) => self.env_bases.extend(stems.iter().map(|stem| stem.name.clone())),
                    HomeKind::Shared => self.taken.extend(home.path.iter().cloned()),
                    _ => {}
                }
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

    fn shared_home(
        &self,
        config: &Config<'_>,
        envs: &Environments,
        section: usize,
        names: &[String],
        chain: Vec<usize>,
    ) -> Home {
        let is_free = |stem: &str| !stem.is_empty() && !self.env_bases.contains(stem);
        let is_own = |stem: &str| self.first_factors.get(stem) == Some(&Some(section));
        let mut kind = sharing::kind(config, names, &chain, &is_free, &is_own);
        // `base = ["x"]` reads both the table `x` and the environment `x`.
        if kind == HomeKind::Env && self.taken.contains(&names[0]) {
            kind = HomeKind::Shared;
        }
        let path = match &kind {
            HomeKind::EnvBase(stems) => stems[0].path(),
            HomeKind::Env => env_path(&names[0]),
            _ => {
                let name = self.spare_name(&sharing::table_name(names));
                let is_environment = config.env_section(&name).is_some() || envs.is_unsectioned(&name);
                vec![if is_environment { self.spare_name(&format!("{name}_shared")) } else { name }]
            }
        };
        Home { path, section, scope: Scope::named(names.to_vec(), chain), kind }
    }
}

/// Each first factor of the generative sections' names, with its section unless several have it.
fn first_factors(config: &Config<'_>) -> HashMap<String, Option<usize>> {
    let mut owners = HashMap::default();
    for (section, names) in config.declared.iter().enumerate().filter(|(_, names)| names.len() > 1) {
        for (first, _) in names.iter().filter_map(|name| name.split_once('-')) {
            let owner = owners.entry(first.to_owned()).or_insert(Some(section));
            *owner = owner.filter(|owner| *owner == section);
        }
    }
    owners
}
