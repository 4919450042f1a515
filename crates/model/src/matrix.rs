//! The tables that make environment names: `product`, ranges, labelled groups, and the `factors` of `env_base`.

use std::borrow::Cow;

use foldhash::HashSet;
use toxfmt_syntax::{Entry, Node, Span, Value, code, quoted};
use toxfmt_tox::limits::{MOST_BYTES, MOST_NAMES};
use toxfmt_tox::{names, substitution};

/// Why no names came of a table.
pub enum Problem {
    /// tox rejects it, or it cannot be what was meant.
    Fault { span: Span, message: String, remedy: String },
    /// A replacement gives a part of it.
    Unknown,
}

pub struct Group<'a> {
    pub label: Option<&'a Entry<'a>>,
    pub factors: Factors<'a>,
}

pub enum Factors<'a> {
    Listed(&'a [Node<'a>]),
    Range { prefix: &'a str, start: Option<i64>, stop: Option<i64> },
}

/// The groups of a table in a list of environments.
pub fn of_item<'a>(item: &'a Node<'a>) -> Result<Vec<Group<'a>>, Problem> {
    let Some(product) = item.get("product") else { return Ok(vec![group(item)?]) };
    only_keys(item, &["product", "exclude"])?;
    item.get("exclude").map(|names| strings(names, "`exclude`")).transpose()?;
    list(product, "`product`")?.iter().map(group).collect()
}

/// The groups of the `factors` of an `env_base` table.
pub fn of_factors<'a>(factors: &'a Node<'a>) -> Result<Vec<Group<'a>>, Problem> {
    if factors.is_table() {
        return Err(rejected(&factors.span, "`factors` takes a list", "put the table in brackets"));
    }
    let items = list(factors, "`factors`")?;
    // tox tells by the first item whether this is one group or a list of groups.
    match items.first() {
        Some(first) if first.is_array() || first.is_table() => items.iter().map(group).collect(),
        _ => match items.iter().find(|item| item.as_str().is_none() && !matches!(item.value, Value::Integer(_))) {
            Some(odd) => Err(fault(
                &odd.span,
                "tox makes a name of this as Python prints it",
                "make every item a string, or every item a group",
            )),
            None => Ok(vec![Group { label: None, factors: Factors::Listed(items) }]),
        },
    }
}

/// group = list | range | { label = list | range | { values = list } }
fn group<'a>(node: &'a Node<'a>) -> Result<Group<'a>, Problem> {
    let (label, inner) = match node.entries() {
        _ if node.get("replace").is_some() => return Err(Problem::Unknown),
        _ if node.is_array() || node.get("prefix").is_some() => (None, node),
        [label] if substitution::find(&label.key).is_some_and(|row| row.syntax.is_some()) => {
            return Err(rejected(&label.key_span, format!("{} is reserved", code(&label.key)), "choose another label"));
        }
        [label] => (Some(label), &label.node),
        _ => {
            let remedy = r#"write a list, `{ prefix = "py3", start = 12, stop = 14 }` or `{ label = ["a", "b"] }`"#;
            return Err(rejected(&node.span, "this is no group of factors", remedy));
        }
    };
    let factors = match (inner.get("prefix"), inner.get("values")) {
        (Some(prefix), _) => range(inner, prefix)?,
        (None, Some(values)) => {
            only_keys(inner, &["values", "default"]).and(strings(values, "`values`").map(Factors::Listed))?
        }
        (None, None) => Factors::Listed(strings(inner, "a group")?),
    };
    if let Some(default) = inner.get("default")
        && !default.as_str().is_some_and(|default| factors.contains(default))
    {
        return Err(rejected(&default.span, "the default is not among the group's factors", "name one of them"));
    }
    Ok(Group { label, factors })
}

fn range<'a>(table: &'a Node<'a>, prefix: &'a Node<'a>) -> Result<Factors<'a>, Problem> {
    only_keys(table, &["prefix", "start", "stop", "default"])?;
    if table.children().any(Node::is_table) {
        return Err(Problem::Unknown);
    }
    let bound = |name| match table.get(name) {
        None => Ok(None),
        Some(Node { value: Value::Integer(number), .. }) => Ok(Some(*number)),
        Some(other) => Err(rejected(
            &other.span,
            format!("`{name}` takes a whole number"),
            "write it without quotes, and the rest in `prefix`",
        )),
    };
    let prefix =
        prefix.as_str().ok_or_else(|| rejected(&prefix.span, "`prefix` takes a string", "put it in quotes"))?;
    match (bound("start")?, bound("stop")?) {
        (None, None) => Err(rejected(&table.span, "the range has no bound", "add `start` or `stop`")),
        (start, stop) => Ok(Factors::Range { prefix, start, stop }),
    }
}

fn only_keys(table: &Node, known: &[&str]) -> Result<(), Problem> {
    let Some(odd) = table.entries().iter().find(|entry| !known.contains(&&*entry.key)) else { return Ok(()) };
    let message = format!("tox does not read {} in this table", code(&odd.key));
    Err(fault(&odd.key_span, message, format!("its keys are `{}`", known.join("`, `"))))
}

fn list<'a>(node: &'a Node<'a>, what: &str) -> Result<&'a [Node<'a>], Problem> {
    match &node.value {
        Value::Array(items) => Ok(items),
        _ if node.get("replace").is_some() => Err(Problem::Unknown),
        _ => Err(rejected(&node.span, format!("{what} takes a list"), "put it in brackets")),
    }
}

fn strings<'a>(node: &'a Node<'a>, what: &str) -> Result<&'a [Node<'a>], Problem> {
    let items = list(node, what)?;
    let Some(odd) = items.iter().find(|item| item.as_str().is_none()) else { return Ok(items) };
    let remedy = match odd.value {
        _ if odd.get("replace").is_some() => return Err(Problem::Unknown),
        Value::Table(_) | Value::Array(_) => "make it a group of its own, beside this list".to_owned(),
        _ => format!("put it in quotes, as in {}", code(&quoted("3.13"))),
    };
    Err(rejected(&odd.span, format!("{what} takes only strings"), remedy))
}

fn rejected(span: &Span, why: impl std::fmt::Display, remedy: impl Into<String>) -> Problem {
    fault(span, format!("{why}, so tox rejects it"), remedy)
}

fn fault(span: &Span, message: impl Into<String>, remedy: impl Into<String>) -> Problem {
    Problem::Fault { span: span.clone(), message: message.into(), remedy: remedy.into() }
}

impl<'a> Factors<'a> {
    /// The first and the last number of a range.
    fn bounds(start: Option<i64>, stop: Option<i64>) -> Option<(i64, i64)> {
        if let Some(both) = start.zip(stop) {
            return Some(both);
        }
        // tox ends an open range at its oldest or newest Python. From a bound far beyond those, the names would be
        // too many to make.
        let spelt =
            |bound: Option<i64>| bound.map_or(Some(String::new()), |n| (0..400).contains(&n).then(|| n.to_string()));
        let numbers = names::expand(&format!("{{{}-{}}}", spelt(start)?, spelt(stop)?)).ok()??;
        Some((numbers.first()?.parse().ok()?, numbers.last()?.parse().ok()?))
    }

    fn contains(&self, factor: &str) -> bool {
        match *self {
            Self::Listed(items) => items.iter().any(|item| item.as_str() == Some(factor)),
            Self::Range { prefix, start, stop } => {
                let number = factor.strip_prefix(prefix).and_then(|digits| digits.parse().ok());
                number.is_some_and(|n| {
                    Self::bounds(start, stop)
                        .is_none_or(|(first, last)| (first.min(last)..=first.max(last)).contains(&n))
                })
            }
        }
    }

    fn spell(&self, allowance: &mut Allowance) -> Option<Vec<Cow<'a, str>>> {
        match *self {
            Self::Listed(items) => {
                let spelt = |item: &'a Node| match item.value {
                    Value::Integer(number) => Some(number.to_string().into()),
                    _ => item.as_str().map(Cow::from),
                };
                items.iter().map(spelt).collect()
            }
            Self::Range { prefix, start, stop } => {
                let (first, last) = Self::bounds(start, stop)?;
                let mut spell = |number| allowance.take(format!("{prefix}{number}")).map(Cow::from);
                if first <= last {
                    (first..=last).map(&mut spell).collect()
                } else {
                    (last..=first).rev().map(&mut spell).collect()
                }
            }
        }
    }
}

/// How many more names, and parts of names, may be made.
pub struct Allowance {
    names: usize,
    bytes: usize,
}

impl Default for Allowance {
    fn default() -> Self {
        Self::new()
    }
}

impl Allowance {
    pub fn new() -> Self {
        Self { names: 3 * MOST_NAMES, bytes: MOST_BYTES }
    }

    /// For a caller that would rather know no names than wait for many.
    pub fn of_bytes(bytes: usize) -> Self {
        Self { names: bytes / size_of::<String>(), bytes }
    }

    /// The names of a table in a list of environments, without those that it excludes.
    pub fn names_of_item(&mut self, item: &Node) -> Option<Vec<String>> {
        let excluded: HashSet<_> =
            item.get("exclude").map_or(&[][..], Node::items).iter().filter_map(Node::as_str).collect();
        let mut names = self.names(None, &of_item(item).ok()?)?;
        names.retain(|name| !excluded.contains(name.as_str()));
        Some(names)
    }

    fn take(&mut self, name: String) -> Option<String> {
        // Once a name does not fit, nothing is left, so that no later matrix starts the work again.
        let left = self.names.checked_sub(1).zip(self.bytes.checked_sub(name.len()));
        (self.names, self.bytes) = left.unwrap_or_default();
        left.map(|_| name)
    }

    /// Each way to pick one factor from each group, after `stem`. `None` past the limits.
    pub fn names(&mut self, stem: Option<&str>, groups: &[Group]) -> Option<Vec<String>> {
        let mut names = stem.map(|stem| vec![stem.to_owned()]);
        for group in groups {
            let factors = group.factors.spell(self)?;
            names = Some(match names {
                None => factors.into_iter().map(Cow::into_owned).collect(),
                Some(names) => {
                    let pairs =
                        names.iter().flat_map(|name| factors.iter().map(move |factor| [name, &**factor].join("-")));
                    pairs.map(|name| self.take(name)).collect::<Option<_>>()?
                }
            });
        }
        Some(names.unwrap_or_default())
    }
}
