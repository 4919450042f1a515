//! Visits every value that tox would read, with what tox expects there, through replacements and references.

use foldhash::HashSet;
use toxfmt_syntax::{Entry, Node, NodeId};
use toxfmt_tox::braces::{self, Group};
use toxfmt_tox::condition::{self, Fault, Parsed};
use toxfmt_tox::keys::{self, Key, Runner, Scope, ValueType};

use crate::layout::Layout;
use crate::reference::Reference;
use crate::shape::{Found, Shape};

/// A value in the place where tox reads it.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub node: &'a Node<'a>,
    pub shape: Shape,
    /// The setting that the value is a part of.
    pub key: &'static Key,
    /// The index of that setting's section.
    pub section: usize,
    /// The list or table that holds it, unless a replacement gives it.
    pub parent: Option<&'a Node<'a>>,
    /// If the value is the result of a replacement that stands in a list, that replacement.
    pub item: Option<&'a Node<'a>>,
    /// That replacement has `extend`, and `shape` is that of the list.
    pub is_spread: bool,
    /// The first `ref` on the way from the place to the value.
    pub via: Option<&'a Node<'a>>,
    /// `parent` is a whole command, and not some words that are spread into one.
    pub is_in_command: bool,
    /// It is read only under some condition.
    pub is_conditional: bool,
}

/// A value that tox cannot use in its place.
pub struct Misfit<'a> {
    pub site: Site<'a>,
    pub found: Found,
}

pub struct Condition<'a> {
    pub node: &'a Node<'a>,
    pub text: &'a str,
    pub parsed: Result<Parsed, Fault>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Cause {
    MissingExtend,
    NeedlessExtend,
    MissingElse,
    WrongType,
}

#[derive(Default)]
pub struct Values<'a> {
    pub texts: Vec<Site<'a>>,
    /// The substitutions in `texts`.
    pub groups: Vec<(Site<'a>, Group<'a>)>,
    /// Each list that is a whole command, or the start of one.
    pub commands: Vec<Site<'a>>,
    pub replacements: Vec<Site<'a>>,
    /// The `condition` of each `if`, read once.
    pub conditions: Vec<Condition<'a>>,
    /// The tables in lists of environments.
    pub matrices: Vec<Site<'a>>,
    /// The entries of `set_env`, each with the site of its table.
    pub variables: Vec<(Site<'a>, &'a Entry<'a>)>,
    pub misfits: Vec<Misfit<'a>>,
}

pub fn is_replacement(node: &Node) -> bool {
    node.get("replace").is_some()
}

impl<'a> Site<'a> {
    pub fn text(&self) -> &'a str {
        self.node.as_str().unwrap_or_default()
    }

    /// Whether it stands in a list itself, so that a fix can put several items in its place.
    pub fn is_item(&self) -> bool {
        self.parent.is_some_and(Node::is_array)
    }

    fn takes(&self, found: Found) -> bool {
        match found {
            // An empty string adds no item to a list, but is no valid choice of a key that has choices.
            Found::Nothing if self.is_spread => true,
            Found::Nothing if !self.key.choices.is_empty() && self.key.plugin.is_none() => false,
            Found::Text if self.is_spread => self.shape.item().takes(found),
            _ => self.shape.takes(found) && (found.is_list() || !self.is_spread),
        }
    }

    fn child(&self, node: &'a Node<'a>, shape: Shape) -> Self {
        let is_in_command = self.shape == Shape::Command && !self.is_spread;
        Self { node, shape, is_in_command, parent: Some(self.node), item: None, is_spread: false, via: None, ..*self }
    }

    /// A value that becomes a part of this one's text.
    fn inside(&self, node: &'a Node<'a>) -> Self {
        self.child(node, Shape::Any).result(node)
    }

    fn result(&self, node: &'a Node<'a>) -> Self {
        Self { node, parent: None, is_in_command: false, ..*self }
    }
}

impl Misfit<'_> {
    pub fn cause(&self) -> Cause {
        let Site { shape, item, is_spread, .. } = self.site;
        match self.found {
            Found::Nothing => Cause::MissingElse,
            _ if item.is_none() => Cause::WrongType,
            found if is_spread && shape.item().takes(found) => Cause::NeedlessExtend,
            Found::Commands if !is_spread && shape != Shape::Command => Cause::WrongType,
            found if !is_spread && found.is_list() => Cause::MissingExtend,
            _ => Cause::WrongType,
        }
    }
}

impl<'a> Values<'a> {
    pub(crate) fn new(layout: &Layout<'a>) -> Self {
        let mut walk = Walk { layout, values: Self::default(), pending: Vec::new(), followed: HashSet::default() };
        for setting in &layout.settings {
            let Some(key) = setting.key.filter(|key| !key.is_constant() && key.value_type != ValueType::Factors) else {
                continue;
            };
            // In a packaging environment `deps` is a list of requirements, and never one string of lines for pip.
            let is_plain_list = key.name == "deps" && layout.sections[setting.section].is_only_read_by(Runner::Build);
            let shape = if is_plain_list { Shape::Texts } else { Shape::of(key.value_type) };
            let (node, section) = (&setting.entry.node, setting.section);
            walk.visit(Site {
                node,
                shape,
                key,
                section,
                parent: None,
                item: None,
                is_spread: false,
                via: None,
                is_in_command: false,
                is_conditional: false,
            });
        }
        while let Some(site) = walk.pending.pop() {
            walk.visit(site);
        }
        walk.values
    }
}

struct Walk<'l, 'a> {
    layout: &'l Layout<'a>,
    values: Values<'a>,
    /// The targets of references, so that a long chain cannot overflow the stack.
    pending: Vec<Site<'a>>,
    followed: HashSet<(NodeId, Shape, bool, &'static str)>,
}

impl<'a> Walk<'_, 'a> {
    fn visit(&mut self, mut site: Site<'a>) {
        let node = site.node;
        if is_replacement(node) {
            return self.replacement(site);
        }
        let found = if site.is_spread && node.as_str() == Some("") { Found::Nothing } else { Found::of(node) };
        if !self.expect(site, found) {
            return;
        }
        match found {
            Found::Text => {
                site.shape = if site.is_spread { site.shape.item() } else { site.shape };
                self.text(site);
            }
            Found::Table => self.table(site),
            _ if found.is_list() => self.list(site),
            _ => {}
        }
    }

    fn expect(&mut self, site: Site<'a>, found: Found) -> bool {
        let fits = site.takes(found);
        if !fits {
            self.values.misfits.push(Misfit { site, found });
        }
        fits
    }

    fn text(&mut self, site: Site<'a>) {
        self.values.texts.push(site);
        for group in braces::groups(site.text()) {
            if let Some(reference @ (Reference::Path(_) | Reference::AnyKeyOf(_))) =
                Reference::of_group(&group, self.layout)
                && let Some(entry) = reference.entry(self.layout)
            {
                self.follow(site.inside(&entry.node));
            }
            self.values.groups.push((site, group));
        }
    }

    fn list(&mut self, site: Site<'a>) {
        if site.shape == Shape::Command && !site.is_spread {
            self.values.commands.push(site);
        }
        for node in site.node.items() {
            let item = is_replacement(node).then_some(node);
            // tox takes `extend` for its truth, so any string counts; another rule reports the wrong type.
            let is_spread = item
                .and_then(|item| item.get("extend"))
                .is_some_and(|extend| extend.is_true() || extend.as_str().is_some());
            let shape = if is_spread { site.shape } else { site.shape.item() };
            self.visit(Site { item, is_spread: is_spread && shape != Shape::Any, ..site.child(node, shape) });
        }
    }

    fn table(&mut self, site: Site<'a>) {
        let inner = match site.shape {
            Shape::EnvItem => return self.values.matrices.push(site),
            Shape::Variable => {
                return match site.node.get("value") {
                    Some(value) => self.visit(site.child(value, Shape::Text)),
                    None => self.values.misfits.push(Misfit { site, found: Found::Table }),
                };
            }
            Shape::SetEnv | Shape::Variables => Shape::Variable,
            Shape::Labels => Shape::EnvList,
            Shape::TextMap => Shape::Text,
            _ => Shape::Any,
        };
        for entry in site.node.entries() {
            if inner == Shape::Variable {
                self.values.variables.push((site, entry));
            }
            self.visit(site.child(&entry.node, inner));
        }
    }

    fn replacement(&mut self, site: Site<'a>) {
        self.values.replacements.push(site);
        let table = site.node;
        let optional = Site { is_conditional: true, ..site };
        match table.get_str("replace") {
            Some("if") => {
                let condition = table.get("condition").and_then(|node| Some((node, node.as_str()?)));
                self.values.conditions.extend(condition.map(|(node, text)| Condition {
                    node,
                    text,
                    parsed: condition::parse(text),
                }));
                ["then", "else"]
                    .iter()
                    .filter_map(|name| table.get(name))
                    .for_each(|node| self.visit(optional.result(node)));
                if table.get("else").is_none() {
                    self.expect(site, Found::Nothing);
                }
            }
            Some(kind @ ("posargs" | "glob" | "env")) => {
                let gives_list =
                    kind == "posargs" || (kind == "glob" && table.get("extend").is_some_and(Node::is_true));
                let fits = self.expect(site, if gives_list { Found::Words } else { Found::Text });
                // A default of the wrong type is a fault of the field.
                let default = table.get("default").filter(|node| fits && Found::of(node) == Found::Text && !gives_list);
                let list = table.get("default").filter(|node| fits && node.is_array() && gives_list);
                default.or(list).into_iter().for_each(|node| self.visit(Site { item: None, ..optional.result(node) }));
                let inner = ["pattern", "default"].iter().filter_map(|name| table.get(name));
                for node in inner.filter(|node| is_replacement(node) || kind == "glob") {
                    self.visit(optional.inside(node));
                }
            }
            _ => self.reference(site),
        }
    }

    fn reference(&mut self, site: Site<'a>) {
        match Reference::of_table(site.node) {
            Some(Reference::Env { key, .. }) => {
                let found =
                    key.and_then(|key| keys::find(Scope::Env, key)).and_then(|key| Found::of_key(key.value_type));
                // In `set_env`, tox makes a string of whatever the key holds.
                if let Some(found) = found.filter(|_| site.key.value_type != ValueType::SetEnv) {
                    self.expect(site, found);
                }
            }
            Some(reference) => {
                let Some(Entry { node, .. }) = reference.entry(self.layout) else { return };
                let target = Site { via: site.via.or(Some(site.node)), ..site.result(node) };
                // What these two give is known only when they are visited.
                if is_replacement(node) || node.as_str() == Some("") || self.expect(target, Found::of(node)) {
                    self.follow(target);
                }
            }
            None => {}
        }
    }

    /// Visits the target of a reference, once for each kind of place that it is read in.
    fn follow(&mut self, site: Site<'a>) {
        if self.followed.insert((site.node.id(), site.shape, site.is_spread, site.key.name)) {
            self.pending.push(site);
        }
    }
}
