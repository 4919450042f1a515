//! What a value comes to for one environment, as far as the file alone decides it.
//!
//! Conditions on the name are decided, and references to other places of the file are followed. Whatever hangs on the
//! call (variables, arguments, the platform) stays as it is written, so two equal results are equal for every call.

mod lookups;
mod meaning;
mod parts;

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::hash::{DefaultHasher, Hash, Hasher};

use foldhash::{HashMap, HashSet};
pub use lookups::{Lookup, lookups};
pub use meaning::{Difference, Meaning, declared_names, escaped_placeholder, listed_names, unset_value};
pub use parts::{Order, Part, parts};
use toxfmt_syntax::{Document, Error, ErrorKind, Node, NodeId, Value};
use toxfmt_tox::braces::{self, Subject};
use toxfmt_tox::condition;
use toxfmt_tox::limits::MOST_NESTING;

use crate::{Layout, Reference, Target};

/// How many values may be visited for one file. A real matrix of 800 kB takes a tenth of this.
const MOST_STEPS: usize = 20_000_000;
/// How many values one setting may come to.
const MOST_STEPS_FOR_ONE: usize = 1_000_000;

#[derive(Clone)]
pub struct Resolved<'a> {
    pub data: Data<'a>,
    /// Where it is written.
    pub origin: &'a Node<'a>,
    /// Whether the text at `origin` spells all of it, so that nothing in it was decided or followed.
    pub is_as_written: bool,
    /// Equal for equal meanings, in any file.
    pub digest: u64,
}

#[derive(Clone)]
pub enum Data<'a> {
    Text(Cow<'a, str>),
    /// A boolean or a number, as it is written.
    Scalar(&'a str),
    Array(Vec<Resolved<'a>>),
    Table(Vec<(&'a str, Resolved<'a>)>),
}

/// What working out a value has drawn on.
#[derive(Default)]
pub struct Reach {
    /// The values that references led to.
    pub referred: HashSet<NodeId>,
    /// The environments whose settings it reads.
    pub environments: Vec<String>,
    /// Whether some condition was decided by the environment's name.
    pub asks_name: bool,
    steps: usize,
}

pub struct Resolver<'a> {
    pub document: &'a Document<'a>,
    pub layout: &'a Layout<'a>,
    /// A condition in a shared table is asked once for each environment, so it is parsed only once.
    conditions: RefCell<HashMap<NodeId, Option<condition::Parsed>>>,
    steps: Cell<usize>,
}

struct Visit<'v> {
    environment: &'v str,
    reach: &'v mut Reach,
    depth: usize,
}

pub(crate) fn digest_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl<'a> Resolved<'a> {
    /// `reads` is the digest of whatever it takes from elsewhere without showing it.
    fn new(data: Data<'a>, origin: &'a Node<'a>, is_as_written: bool, reads: u64) -> Self {
        let own = match &data {
            // A reference has the same meaning in both of tox's files, though pyproject.toml spells it with a prefix.
            Data::Text(text) if text.contains("{[") => digest_of((0, text.replace("{[tool.tox.", "{["))),
            Data::Text(text) => digest_of((0, text)),
            Data::Scalar(text) => digest_of((1, text)),
            Data::Array(items) => digest_of((2, items.iter().map(|item| item.digest).collect::<Vec<_>>())),
            Data::Table(fields) => {
                // What a `ref` leads to is in `reads`, wherever that stands.
                let own = fields.iter().filter(|(key, _)| *key != "of" || origin.get("replace").is_none());
                digest_of((3, own.map(|(key, it)| (key, it.digest)).collect::<Vec<_>>()))
            }
        };
        Self { data, origin, is_as_written, digest: own.wrapping_add(reads) }
    }

    /// A part of this text, such as one of its lines.
    fn piece(&self, text: &str) -> Self {
        let whole = Self::new(self.data.clone(), self.origin, false, 0);
        let reads = if text.contains("{[") { self.digest.wrapping_sub(whole.digest) } else { 0 };
        Self::new(Data::Text(text.to_owned().into()), self.origin, false, reads)
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Data::Text(text) = &self.data { Some(text) } else { None }
    }

    pub fn as_items(&self) -> Option<&[Self]> {
        if let Data::Array(items) = &self.data { Some(items) } else { None }
    }

    pub fn is_replacement(&self) -> bool {
        matches!(&self.data, Data::Table(fields) if fields.iter().any(|(key, _)| *key == "replace"))
    }
}

impl<'a> Resolver<'a> {
    pub fn new(document: &'a Document<'a>, layout: &'a Layout<'a>) -> Self {
        Self { document, layout, conditions: RefCell::default(), steps: Cell::new(0) }
    }

    /// How many values have been visited, as a measure of work that does not hang on the machine.
    pub fn steps(&self) -> usize {
        self.steps.get()
    }

    /// The empty name stands for an environment with none of the file's factors.
    pub fn resolve(&self, node: &'a Node<'a>, environment: &str, reach: &mut Reach) -> Result<Resolved<'a>, Error> {
        reach.steps = 0;
        self.value(node, &mut Visit { environment, reach, depth: 0 })
    }

    fn value(&self, node: &'a Node<'a>, visit: &mut Visit<'_>) -> Result<Resolved<'a>, Error> {
        self.descend(node, visit, |visit| match self.replaced(node, visit) {
            Some(Some(chosen)) if node.get("marker").is_none() => self.value(chosen, visit),
            // An `if` without `else` gives the empty string.
            Some(None) if node.get("marker").is_none() => Ok(Resolved::new(Data::Text("".into()), node, false, 0)),
            _ => self.kept(node, visit),
        })
    }

    /// The value with its own form, and what is inside it worked out.
    fn kept(&self, node: &'a Node<'a>, visit: &mut Visit<'_>) -> Result<Resolved<'a>, Error> {
        let stays = |child: &Resolved, node: &Node| child.is_as_written && child.origin.id() == node.id();
        Ok(match &node.value {
            Value::String(written) => {
                let text = lookups::looked_up(written, visit.environment, self.layout)
                    .map_or(Cow::from(&**written), Cow::from);
                let (is_as_written, reads) = (text == *written, self.read_by(&text, visit)?);
                visit.reach.asks_name |= !is_as_written;
                Resolved::new(Data::Text(text), node, is_as_written, reads)
            }
            Value::Array(written) => {
                let mut items = Vec::with_capacity(written.len());
                for item in written {
                    self.add_item(item, &mut items, visit)?;
                }
                let is_same = items.len() == written.len() && items.iter().zip(written).all(|(a, b)| stays(a, b));
                Resolved::new(Data::Array(items), node, is_same, 0)
            }
            Value::Table(_) => {
                let fields = node.entries().iter().map(|entry| Ok((&*entry.key, self.value(&entry.node, visit)?)));
                let fields = fields.collect::<Result<Vec<_>, Error>>()?;
                let is_same = fields.iter().zip(node.entries()).all(|((_, field), entry)| stays(field, &entry.node));
                let reads = match Reference::of_table(node) {
                    Some(Reference::Env { name, .. }) => {
                        visit.reach.environments.push(name.to_owned());
                        0
                    }
                    Some(path) => self.digest_at(&path, visit)?,
                    None => 0,
                };
                Resolved::new(Data::Table(fields), node, is_same, reads)
            }
            _ => Resolved::new(Data::Scalar(self.document.source(node)), node, true, 0),
        })
    }

    fn add_item(&self, item: &'a Node<'a>, items: &mut Vec<Resolved<'a>>, visit: &mut Visit<'_>) -> Result<(), Error> {
        let resolved = self.value(item, visit)?;
        let extends = item.get("replace").is_some() && item.get("extend").is_some_and(Node::is_true);
        let is_replaced = resolved.origin.id() != item.id() || !matches!(resolved.data, Data::Table(_));
        match resolved.data {
            Data::Array(spread) if extends => items.extend(spread),
            Data::Text(text) if extends && text.is_empty() => {}
            // Only the call tells whether these give anything to spread, so the table around them has to stay.
            Data::Text(text) if extends && braces::has_substitution(&text) => items.push(self.kept(item, visit)?),
            Data::Table(_) if is_replaced && (extends || resolved.is_replacement()) => {
                items.push(self.kept(item, visit)?);
            }
            _ => items.push(resolved),
        }
        Ok(())
    }

    /// What a `ref` or a decided `if` stands for; `Some(None)` for a missing `else`.
    fn replaced(&self, node: &'a Node<'a>, visit: &mut Visit<'_>) -> Option<Option<&'a Node<'a>>> {
        if node.get_str("replace")? == "if" {
            let (text, then) = node.get_str("condition").zip(node.get("then"))?;
            let mut conditions = self.conditions.borrow_mut();
            let parsed = conditions.entry(node.id()).or_insert_with(|| condition::parse(text).ok()).as_ref()?;
            let holds = parsed.expression.decide(visit.environment)?;
            visit.reach.asks_name = true;
            return Some(if holds { Some(then) } else { node.get("else") });
        }
        let path @ Reference::Path(_) = Reference::of_table(node)? else { return None };
        let target = &path.entry(self.layout)?.node;
        visit.reach.referred.insert(target.id());
        Some(Some(target))
    }

    /// The digest of what the substitutions in a string read from the file.
    fn read_by(&self, text: &str, visit: &mut Visit<'_>) -> Result<u64, Error> {
        let mut reads = 0_u64;
        for group in braces::groups(text) {
            let read = match (group.subject, Reference::of_group(&group, self.layout)) {
                (_, Some(Reference::Env { name, .. })) => {
                    visit.reach.environments.push(name.to_owned());
                    0
                }
                (_, Some(path)) => self.digest_at(&path, visit)?,
                // Another substitution names the table, so it may be any.
                (Subject::Reference { .. }, None) => digest_of(self.document.text),
                // A label or a number of a group means what the lists of names say.
                (Subject::Name("factor"), None) => self.digest_of_groups(visit)?,
                _ => 0,
            };
            reads = reads.wrapping_add(read);
        }
        Ok(reads)
    }

    fn digest_of_groups(&self, visit: &mut Visit<'_>) -> Result<u64, Error> {
        let templates = self.layout.with_role(crate::Role::Template).filter_map(|section| section.node.get("factors"));
        let mut lists = self.layout.sections[0].own("env_list").map(|entry| &entry.node).into_iter().chain(templates);
        lists.try_fold(0, |digest, list| Ok(digest_of((digest, self.digest_as_written(list, visit)?))))
    }

    fn digest_at(&self, reference: &Reference<'_>, visit: &mut Visit<'_>) -> Result<u64, Error> {
        let (Reference::Path(path) | Reference::AnyKeyOf(path)) = reference else { return Ok(0) };
        Target::of(self.layout.file, path).found().map_or(Ok(0), |entry| self.digest_as_written(&entry.node, visit))
    }

    /// A substitution takes a value as it is written, replacement tables and all, so any rewrite of it would show.
    fn digest_as_written(&self, node: &'a Node<'a>, visit: &mut Visit<'_>) -> Result<u64, Error> {
        visit.reach.referred.insert(node.id());
        self.descend(node, visit, |visit| {
            if !node.is_table() && !node.is_array() {
                return Ok(self.kept(node, visit)?.digest);
            }
            let keys: Vec<_> = node.entries().iter().map(|entry| &entry.key).collect();
            let referred = Reference::of_table(node).filter(|it| matches!(it, Reference::Path(_)));
            let start = digest_of((keys, referred.map(|path| self.digest_at(&path, visit)).transpose()?));
            let path = node.get("replace").and(node.get("of")).map(Node::id);
            node.children()
                .filter(|child| Some(child.id()) != path)
                .try_fold(start, |digest, child| Ok(digest_of((digest, self.digest_as_written(child, visit)?))))
        })
    }

    /// Does `work` one level down, within the limits.
    fn descend<'v, T>(
        &self,
        node: &Node,
        visit: &mut Visit<'v>,
        work: impl FnOnce(&mut Visit<'v>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.steps.set(self.steps.get() + 1);
        visit.reach.steps += 1;
        let past = |message: &str, remedy: &str| Error::new(ErrorKind::Limit, message, remedy, Some(node.span.clone()));
        if visit.depth > 2 * MOST_NESTING {
            let message = format!("references lead in a circle, or past the limit of {MOST_NESTING} levels");
            return Err(past(&message, "`toxfmt check` shows where"));
        }
        if self.steps.get() > MOST_STEPS || visit.reach.steps > MOST_STEPS_FOR_ONE {
            let message = "the settings of all environments are past the limit of 20 million values";
            return Err(past(message, "split the configuration, or look for references that multiply"));
        }
        visit.depth += 1;
        let result = work(visit);
        visit.depth -= 1;
        result
    }
}
