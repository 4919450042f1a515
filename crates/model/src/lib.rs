//! What tox would read, and where. The other crates ask this, and do not work it out themselves.
//!
//! [`Layout`] knows the tables and how they inherit, [`Values`] each value and the type that tox expects there, and
//! [`Names`] the environments. [`Config`] holds all three, and gives the lowest tox that reads the file.
//!
//! This crate is internal to toxfmt. Only what the other crates re-export is stable.

pub mod graph;
mod kind;
mod layout;
pub mod matrix;
mod names;
mod reference;
pub mod resolve;
mod shape;
mod used;
mod values;

use std::cell::{Cell, OnceCell};

pub use kind::FileKind;
pub use layout::{Layout, Role, Section, Setting, plain_strings};
pub use names::Names;
pub use reference::{Reference, Target};
pub use shape::{Found, Shape};
use toxfmt_tox::floor::{self, Demand};
use toxfmt_tox::keys::{self, Key, Scope};
use toxfmt_tox::release::Release;
pub use values::{Cause, Condition, Misfit, Site, Values, is_replacement};

use self::used::Used;
use toxfmt_syntax::code;
use toxfmt_syntax::{Document, Node};
use toxfmt_tox::{requirement, similar};

/// How many pairs of names a check may compare in all. Past that it gives no more hints, and its time stays linear.
const COMPARISONS: usize = 500_000;

pub struct Config<'a> {
    pub document: &'a Document<'a>,
    pub layout: Layout<'a>,
    pub values: Values<'a>,
    names: OnceCell<Names<'a>>,
    used: OnceCell<Used>,
    requires_other_plugin: OnceCell<bool>,
    comparisons_left: Cell<usize>,
}

impl<'a> Config<'a> {
    /// `None` for a pyproject.toml without `tool.tox`.
    pub fn new(document: &'a Document<'a>, kind: FileKind) -> Option<Self> {
        let layout = Layout::new(&document.root, kind)?;
        let (values, comparisons_left) = (Values::new(&layout), Cell::new(COMPARISONS));
        let (names, used, requires_other_plugin) = Default::default();
        Some(Self { document, layout, values, names, used, requires_other_plugin, comparisons_left })
    }

    pub fn names(&self) -> &Names<'a> {
        self.names.get_or_init(|| Names::new(&self.layout, &self.values))
    }

    /// Each construct that `release` cannot read, in the order of the text.
    pub fn demands_above(&self, release: Release) -> Vec<Demand<'a>> {
        floor::demands_above(release, self.layout.root)
    }

    /// The construct that decides the lowest tox; `None` if the first release that reads TOML will do.
    pub fn greatest_demand(&self) -> Option<Demand<'a>> {
        floor::greatest_demand(self.layout.root)
    }

    /// Whether a reference or a `base` leads to this value, or into it.
    pub fn is_used(&self, node: &Node) -> bool {
        self.used.get_or_init(|| Used::new(&self.layout)).contains(node)
    }

    /// The settings that tox does not know in their table, and that serve no reference.
    pub fn strays(&self) -> impl Iterator<Item = &Setting<'a>> {
        let is_own = |setting: &Setting| setting.scope == Scope::Core && self.layout.is_own_table(&setting.entry.key);
        let unknown = self.layout.settings.iter().filter(move |setting| setting.key.is_none() && !is_own(setting));
        unknown.filter(|setting| !self.is_used(&setting.entry.node))
    }

    /// Whether `requires` names a plugin that may add keys, or change what tox does with them.
    pub fn requires_other_plugin(&self) -> bool {
        const KNOWN: [&str; 9] =
            ["tox", "tox-uv", "tox-uv-bare", "tox-gh", "tox-gh-actions", "virtualenv", "pip", "setuptools", "uv"];
        let is_other = |text| requirement::parse(text).is_ok_and(|found| !KNOWN.iter().any(|name| found.is_for(name)));
        let required = self.values.texts.iter().filter(|site| site.key.name == "requires");
        *self.requires_other_plugin.get_or_init(|| required.map(Site::text).any(is_other))
    }

    /// Takes `comparisons` from the allowance, if that many are left.
    pub fn may_compare(&self, comparisons: usize) -> bool {
        let left = self.comparisons_left.get().checked_sub(comparisons);
        self.comparisons_left.set(left.unwrap_or(0));
        left.is_some()
    }

    pub fn closest<'c>(&self, typo: &str, names: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
        similar::closest(typo, names.into_iter().take_while(|_| self.may_compare(1)))
    }

    pub fn closest_key(&self, scope: Scope, typo: &str) -> Option<&'static Key> {
        self.may_compare(100).then(|| keys::suggest(scope, typo))?
    }
}

/// A remedy that offers `guess`, if there is one.
pub fn did_you_mean(guess: Option<&str>, otherwise: impl Into<String>) -> String {
    guess.map_or_else(|| otherwise.into(), |guess| format!("did you mean {}?", code(guess)))
}
