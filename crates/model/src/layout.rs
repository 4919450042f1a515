//! The tables that tox reads settings from, and how they inherit.

use std::cell::OnceCell;
use std::ops::Deref;

use foldhash::{HashMap, HashSet};
use toxfmt_syntax::{Entry, Node, Span, spelt_key};
use toxfmt_tox::keys::{self, Key, Runner, Scope};
use toxfmt_tox::limits::MOST_NESTING;
use toxfmt_tox::tables::{self, ENV, ENV_BASE, PKG_BASE, RUN_BASE};

use crate::FileKind;
use crate::matrix::{self, Allowance};

pub struct Layout<'a> {
    /// The whole file, from which references count.
    pub file: &'a Node<'a>,
    /// tox's part of it.
    pub root: &'a Node<'a>,
    /// The keys from `file` to `root`.
    pub prefix: &'static [&'static str],
    /// The root comes first.
    pub sections: Vec<Section<'a>>,
    pub settings: Vec<Setting<'a>>,
    by_name: HashMap<(Role, &'a str), usize>,
    /// The names that `package_env` and `wheel_build_env` give.
    builders: HashSet<&'a str>,
    generated: OnceCell<Option<HashMap<String, usize>>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Root,
    /// `env.NAME`.
    Env,
    /// `env_base.NAME`.
    Template,
    /// `env_run_base`, `env_pkg_base`, or another table of the root that some `base` names.
    Shared,
}

pub struct Section<'a> {
    pub role: Role,
    pub name: &'a str,
    pub name_span: Span,
    pub node: &'a Node<'a>,
    /// The sections that it inherits from, strongest first.
    pub bases: Vec<usize>,
    /// The kinds of environment that read it; `None` if that cannot be told.
    pub runners: Option<Vec<Runner>>,
}

/// An entry of a section.
pub struct Setting<'a> {
    pub section: usize,
    pub scope: Scope,
    pub entry: &'a Entry<'a>,
    pub key: Option<&'static Key>,
}

impl<'a> Section<'a> {
    /// The entry that tox takes for a key, by any of its spellings.
    pub fn own(&self, key: &str) -> Option<&'a Entry<'a>> {
        keys::find(self.scope(), key)?.spellings().find_map(|name| self.node.entry(name))
    }

    /// The keys from tox's root to the table.
    pub fn path(&self) -> Vec<&'a str> {
        match self.role {
            Role::Root => Vec::new(),
            Role::Env => vec![ENV, self.name],
            Role::Template => vec![ENV_BASE, self.name],
            Role::Shared => vec![self.name],
        }
    }

    pub fn scope(&self) -> Scope {
        if self.role == Role::Root { Scope::Core } else { Scope::Env }
    }

    pub fn is_only_read_by(&self, runner: Runner) -> bool {
        self.runners.as_deref() == Some(&[runner])
    }
}

impl<'a> Layout<'a> {
    pub fn new(file: &'a Node<'a>, kind: FileKind) -> Option<Self> {
        let prefix = kind.prefix();
        let root = prefix.iter().try_fold(file, |node, key| node.get(key)).filter(|root| root.is_table())?;
        let (sections, settings, by_name, builders, generated) = Default::default();
        let mut layout = Self { file, root, prefix, sections, settings, by_name, builders, generated };
        layout.add_sections();
        layout.add_settings();
        for at in 1..layout.sections.len() {
            layout.sections[at].bases = layout.bases_of(&layout.sections[at]);
        }
        layout.add_runners();
        Some(layout)
    }

    fn add_sections(&mut self) {
        let start = self.root.span.start;
        let (node, name_span) = (self.root, start..start);
        self.sections.push(Section { role: Role::Root, name: "", name_span, node, bases: Vec::new(), runners: None });
        for entry in self.root.entries() {
            match &*entry.key {
                ENV => entry.node.entries().iter().for_each(|entry| self.add(Role::Env, entry)),
                ENV_BASE => entry.node.entries().iter().for_each(|entry| self.add(Role::Template, entry)),
                RUN_BASE | PKG_BASE => self.add(Role::Shared, entry),
                _ => {}
            }
        }
        // Any other table of the root is read only if the `base` of some environment names it.
        let named = self
            .sections
            .iter()
            .filter(|section| section.role == Role::Env)
            .filter_map(|section| section.node.get("base"));
        let shared: Vec<_> =
            named.flat_map(Node::items).filter_map(|name| self.root.entry(self.unprefixed(name.as_str()?))).collect();
        shared
            .into_iter()
            .filter(|entry| !tables::OWN.contains(&&*entry.key))
            .for_each(|entry| self.add(Role::Shared, entry));
    }

    fn add(&mut self, role: Role, Entry { key: name, key_span, node, .. }: &'a Entry<'a>) {
        if node.is_table() && self.find(role, name).is_none() {
            self.by_name.insert((role, name), self.sections.len());
            let (name_span, runners) = (key_span.clone(), Some(Vec::new()));
            self.sections.push(Section { role, name, name_span, node, bases: Vec::new(), runners });
        }
    }

    fn add_settings(&mut self) {
        for (at, section) in self.sections.iter().enumerate() {
            for entry in section.node.entries() {
                let (scope, key) = (section.scope(), keys::find(section.scope(), &entry.key));
                self.settings.push(Setting { section: at, scope, entry, key });
                if key.is_some_and(|key| matches!(key.name, "package_env" | "wheel_build_env")) {
                    self.builders.extend(entry.node.as_str());
                }
            }
        }
    }

    fn bases_of(&self, section: &Section) -> Vec<usize> {
        match (section.role, section.node.get("base")) {
            // The count is limited because each lookup goes through all of them.
            (Role::Env, Some(names)) => names
                .items()
                .iter()
                .filter_map(Node::as_str)
                .flat_map(|name| self.base(name))
                .take(MOST_NESTING)
                .collect(),
            (Role::Env, None) => self.default_bases(section.name),
            (Role::Template, _) => self.find(Role::Shared, RUN_BASE).into_iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The sections that an environment inherits from if it names none.
    pub fn default_bases(&self, environment: &str) -> Vec<usize> {
        let shared = if self.is_packaging(environment) { PKG_BASE } else { RUN_BASE };
        let template = self.generated().and_then(|names| names.get(environment).copied());
        template.into_iter().chain(self.find(Role::Shared, shared)).collect()
    }

    /// Tells each section which runners read it, for itself or for an heir.
    fn add_runners(&mut self) {
        // With `package = "external"` a packaging environment runs commands, and so reads other keys.
        let may_be_external = self.settings.iter().any(|setting| {
            setting.entry.key == "package"
                && setting.entry.node.as_str().is_none_or(|mode| mode == "external" || mode.contains('{'))
        });
        for at in 1..self.sections.len() {
            let Section { role, name, .. } = self.sections[at];
            let builds = if role == Role::Env { self.is_packaging(name) } else { name == PKG_BASE };
            let runner = match self.inherited(at, "runner") {
                _ if role == Role::Shared && !tables::OWN.contains(&name) => continue,
                _ if builds && (may_be_external || name.ends_with("_external")) => None,
                _ if builds => Some(Runner::Build),
                // tox makes such environments itself, for provisioning among other things.
                _ if role == Role::Env && name.starts_with('.') => None,
                Some(entry) => entry.node.as_str().and_then(Runner::named),
                None => Some(Runner::Installing),
            };
            for reader in self.chain_of_section(at) {
                match (&mut self.sections[reader].runners, runner) {
                    (Some(runners), Some(runner)) if !runners.contains(&runner) => runners.push(runner),
                    (runners, None) => *runners = None,
                    _ => {}
                }
            }
        }
    }

    pub fn find(&self, role: Role, name: &str) -> Option<usize> {
        self.by_name.get(&(role, name)).copied()
    }

    /// The section whose table these keys from tox's root lead to.
    pub fn at_path(&self, path: &[impl Deref<Target = str>]) -> Option<usize> {
        match path {
            [] => Some(0),
            [name] => self.find(Role::Shared, name),
            [container, name] if **container == *ENV => self.find(Role::Env, name),
            [container, name] if **container == *ENV_BASE => self.find(Role::Template, name),
            _ => None,
        }
    }

    /// The sections in which tox looks for the keys of a section, first to last: itself, then its bases.
    pub fn chain_of_section(&self, at: usize) -> Vec<usize> {
        [&[at], &self.sections[at].bases[..]].concat()
    }

    /// False if some `base`, or the names that some template makes, are known only when tox runs.
    pub fn knows_every_base(&self) -> bool {
        let is_known = |names: &Node| plain_strings(names).is_some_and(|names| 2 * names.len() <= MOST_NESTING);
        let tables = self.sections.iter().filter(|section| section.role != Role::Root);
        self.generated().is_some() && tables.filter_map(|section| section.node.get("base")).all(is_known)
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &Section<'a>> {
        self.sections.iter().filter(move |section| section.role == role)
    }

    /// The sections that an item of `base` names.
    pub fn base(&self, name: &str) -> impl Iterator<Item = usize> + use<> {
        let template = self.below_root(name).and_then(|rest| tables::name_in(ENV_BASE, rest));
        // tox looks a plain name up both at the root and under `env`.
        let found = match template {
            Some(template) => [self.find(Role::Template, template), None],
            None => [self.find(Role::Shared, self.unprefixed(name)), self.find(Role::Env, name)],
        };
        found.into_iter().flatten()
    }

    /// What follows `tool.tox.` in a pyproject.toml; in a tox.toml, all of the path.
    pub fn below_root<'p>(&self, path: &'p str) -> Option<&'p str> {
        tables::below(self.prefix, path)
    }

    pub fn unprefixed<'p>(&self, path: &'p str) -> &'p str {
        self.below_root(path).unwrap_or(path)
    }

    /// The header of a table below the root, as in `[tool.tox.env."3.13"]`.
    pub fn header(&self, keys: &[&str]) -> String {
        format!("`[{}]`", self.prefix.iter().chain(keys).map(|key| spelt_key(key)).collect::<Vec<_>>().join("."))
    }

    /// A key of the root that is no setting, but that tox or toxfmt reads.
    pub fn is_own_table(&self, name: &str) -> bool {
        tables::OWN.contains(&name) || matches!(name, "legacy_tox_ini" | "toxfmt")
    }

    pub fn is_packaging(&self, environment: &str) -> bool {
        environment.starts_with(".pkg") || self.builders.contains(environment)
    }

    /// The environments that `env_base` tables make, each with its table. `None` if not all can be told.
    pub fn generated(&self) -> Option<&HashMap<String, usize>> {
        let generate = || {
            let (mut all, mut allowance) = (HashMap::default(), Allowance::new());
            for (at, section) in self.sections.iter().enumerate().filter(|(_, section)| section.role == Role::Template)
            {
                let groups = matrix::of_factors(section.node.get("factors")?).ok()?;
                all.extend(allowance.names(Some(section.name), &groups)?.into_iter().map(|name| (name, at)));
            }
            Some(all)
        };
        self.generated.get_or_init(generate).as_ref()
    }

    /// The entry that counts for a key in a section: its own, or that of a base.
    pub fn inherited(&self, at: usize, key: &str) -> Option<&'a Entry<'a>> {
        let section = &self.sections[at];
        section.own(key).or_else(|| section.bases.iter().find_map(|&base| self.sections[base].own(key)))
    }

    /// The sections that an environment inherits from, strongest first. It need have no table.
    pub fn bases(&self, environment: &str) -> Vec<usize> {
        self.find(Role::Env, environment)
            .map_or_else(|| self.default_bases(environment), |at| self.sections[at].bases.clone())
    }

    /// The sections in which tox looks for an environment's key, in order.
    pub fn chain(&self, environment: &str) -> Vec<usize> {
        self.find(Role::Env, environment).into_iter().chain(self.bases(environment)).collect()
    }

    /// The entry that counts for a key in an environment, which need have no table.
    pub fn effective(&self, environment: &str, key: &str) -> Option<&'a Entry<'a>> {
        match self.find(Role::Env, environment) {
            Some(at) => self.inherited(at, key),
            None => self.default_bases(environment).into_iter().find_map(|base| self.sections[base].own(key)),
        }
    }
}

/// The items of a list that holds only strings, none of which has a substitution.
pub fn plain_strings<'n>(list: &'n Node) -> Option<Vec<&'n str>> {
    let items = list.is_array().then(|| list.items())?;
    items.iter().map(|item| item.as_str().filter(|text| !text.contains('{'))).collect()
}
