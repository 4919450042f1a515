//! The merged value of one key as TOML.

use toxfmt_model::resolve::{Order, Part, Resolved, parts, unset_value};
use toxfmt_syntax::{Span, quoted, spelt_key};
use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{Key, ValueType};

use super::guard::{Factors, Set};
use super::merge::{Slot, merge};
use crate::file::{File, is_verbatim};

/// A chain of `else` is hard to read, so a single value has at most this many exceptions.
const MOST_CHOICES: usize = 2;
/// Variables share an inline table up to this width, since the formatter cannot break one.
const WIDEST_TABLE: usize = 100;

/// The new value of a key, before its comments are placed.
pub(super) struct Merged {
    pub(super) key: &'static Key,
    pub(super) is_list: bool,
    pub(super) items: Vec<Item>,
    pub(super) above: Vec<String>,
    /// Comments at the end of the list.
    pub(super) below: Vec<String>,
}

pub(super) struct Item {
    text: String,
    /// `text` is `NAME = value`, for an inline table.
    is_variable: bool,
    pub(super) guard: Guard,
    pub(super) users: Set,
    pub(super) origins: Vec<Span>,
    /// Whether `text` is that of the first origin, with the comments inside it.
    pub(super) is_verbatim: bool,
    pub(super) above: Vec<String>,
    pub(super) beside: Option<String>,
}

pub(super) struct Speller<'a> {
    pub(super) file: &'a File<'a>,
    pub(super) factors: &'a Factors<'a>,
    /// The environments for which the value has to come out right.
    pub(super) among: &'a Set,
}

impl<'a> Speller<'a> {
    /// `values` has the home's value first, or `None` for the default. `None` if no readable value gives them all.
    pub(super) fn merged(
        &self,
        key: &'static Key,
        values: &[(Option<&Resolved<'a>>, Set)],
        order: Order,
    ) -> Option<Merged> {
        let as_list = |value: Option<&Resolved<'a>>| match value {
            Some(value) => parts(key, value, order),
            None => matches!(unset_value(key), Some("[]" | "{}")).then(Vec::new),
        };
        let lists: Option<Vec<_>> = values.iter().map(|(value, _)| as_list(*value)).collect();
        let items = match &lists {
            Some(lists) => self.list(
                key,
                &lists.iter().zip(values).map(|(list, (_, users))| (&list[..], users)).collect::<Vec<_>>(),
            )?,
            None => vec![self.choice(key, values)?],
        };
        Some(Merged { key, is_list: lists.is_some(), items, above: Vec::new(), below: Vec::new() })
    }

    fn list(&self, key: &Key, lists: &[(&[Part<'a>], &Set)]) -> Option<Vec<Item>> {
        let mut slots = merge(lists)?;
        override_variables(&mut slots, self.among);
        let mut items = Vec::new();
        let mut rest = &slots[..];
        while let Some(first) = rest.first() {
            let variants = if key.value_type == ValueType::Commands { variants_of_one_command(rest) } else { 1 };
            let joined = (variants > 1).then(|| self.joined_command(&rest[..variants])).flatten();
            rest = &rest[if joined.is_some() { variants } else { 1 }..];
            items.push(joined.or_else(|| self.item(first, self.among))?);
        }
        // With no condition at all, the environments only repeat the shared value, which is their author's business.
        items.iter().any(|item| item.guard != Guard::Always || !item.is_verbatim).then_some(items)
    }

    fn item(&self, slot: &Slot<'a>, among: &Set) -> Option<Item> {
        let Part { variable, value, .. } = &slot.part;
        let name = variable.as_ref().map(|name| format!("{} = ", spelt_key(name))).unwrap_or_default();
        Some(Item {
            text: name + &self.file.spelt(value),
            is_variable: variable.is_some(),
            guard: self.factors.guard(&slot.users, among)?,
            users: slot.users.clone(),
            origins: slot.origins.clone(),
            is_verbatim: is_verbatim(value),
            above: Vec::new(),
            beside: None,
        })
    }

    /// One command with conditions on some of its words, if that is much shorter than each variant by itself.
    fn joined_command(&self, variants: &[Slot<'a>]) -> Option<Item> {
        let words = |slot: &Slot<'a>| Some(slot.part.value.as_items()?.iter().map(Part::fixed).collect::<Vec<_>>());
        let words: Vec<_> = variants.iter().map(words).collect::<Option<_>>()?;
        let lists: Vec<_> = words.iter().zip(variants).map(|(words, slot)| (&words[..], &slot.users)).collect();
        let users = variants.iter().fold(Set::new(), |users, slot| &users | &slot.users);
        let words: Vec<_> = merge(&lists)?.iter().map(|word| self.item(word, &users)).collect::<Option<_>>()?;
        let item = Item {
            text: format!("[{}]", entries(&words, false).join(", ")),
            guard: self.factors.guard(&users, self.among)?,
            origins: variants.iter().flat_map(|slot| slot.origins.clone()).collect(),
            users,
            is_variable: false,
            is_verbatim: false,
            above: Vec::new(),
            beside: None,
        };
        let width = |items: &[Item]| entries(items, false).concat().split_whitespace().map(str::len).sum::<usize>();
        let apart: Option<Vec<_>> = variants.iter().map(|slot| self.item(slot, self.among)).collect();
        apart.is_none_or(|apart| 5 * width(std::slice::from_ref(&item)) < 4 * width(&apart)).then_some(item)
    }

    fn choice(&self, key: &Key, values: &[(Option<&Resolved<'a>>, Set)]) -> Option<Item> {
        let spelt =
            |value: Option<&Resolved<'a>>| value.map(|it| self.file.spelt(it)).or(unset_value(key).map(str::to_owned));
        let mut choices: Vec<(String, Set)> = Vec::new();
        for (value, users) in values {
            let text = spelt(*value)?;
            match choices.iter_mut().find(|(other, _)| *other == text) {
                Some((_, others)) => others.union_with(users),
                None => choices.push((text, users.clone())),
            }
        }
        let ((usual, _), exceptions) =
            choices.split_first().filter(|(_, rest)| (1..=MOST_CHOICES).contains(&rest.len()))?;
        let mut text = usual.clone();
        for (exception, users) in exceptions.iter().rev() {
            let condition = quoted(&self.factors.guard(users, self.among)?.spelt());
            text = format!(r#"{{ replace = "if", condition = {condition}, then = {exception}, else = {text} }}"#);
        }
        let (guard, users, origins) = (Guard::Always, self.among.clone(), Vec::new());
        Some(Item {
            text,
            is_variable: false,
            guard,
            users,
            origins,
            is_verbatim: false,
            above: Vec::new(),
            beside: None,
        })
    }
}

/// The last value of a variable wins. So where every environment sets it, the usual value needs no condition.
fn override_variables(slots: &mut [Slot<'_>], among: &Set) {
    for at in 0..slots.len() {
        let (first, later) = (&slots[at], &slots[at + 1..]);
        if first.part.is_free && first.part.variable.is_some() && first.users.contains(0) {
            let overrides = later.iter().filter(|other| other.part.variable == first.part.variable);
            if among.is_subset(&overrides.fold(first.users.clone(), |users, other| &users | &other.users)) {
                slots[at].users = among.clone();
            }
        }
    }
}

/// How many commands, from the first on, start the same program for different environments.
fn variants_of_one_command(slots: &[Slot<'_>]) -> usize {
    let program = |slot: &Slot| Some(slot.part.value.as_items()?.first()?.digest);
    let mut users = Set::new();
    let is_variant = |slot: &&Slot| {
        let is_apart = users.is_disjoint(&slot.users);
        users.union_with(&slot.users);
        is_apart && program(slot) == program(&slots[0])
    };
    slots.iter().take_while(is_variant).count()
}

impl Merged {
    pub(super) fn row(&self) -> String {
        let value = match self.is_list {
            true => array(&self.items, &self.below, true),
            false => self.items.iter().map(|item| &*item.text).collect(),
        };
        format!("{}{} = {value}\n", lines(&self.above), self.key.name)
    }
}

fn lines(comments: &[String]) -> String {
    comments.iter().flat_map(|comment| [comment, "\n"]).collect()
}

fn array(items: &[Item], below: &[String], has_guards: bool) -> String {
    let has_comments = |items: &[Item]| items.iter().any(|item| !item.above.is_empty() || item.beside.is_some());
    // The comments above the first item of a condition stand above the condition.
    let inner_comments = !has_guards && (items[0].beside.is_some() || has_comments(&items[1..]));
    let is_tall = inner_comments || has_guards && (items.len() > 1 || has_comments(items) || !below.is_empty());
    let entries = if has_guards { entries(items, is_tall) } else { unguarded(items, is_tall, false) };
    if is_tall { format!("[\n{}{}]", entries.concat(), lines(below)) } else { format!("[{}]", entries.join(", ")) }
}

/// Each run of items with one condition as one `if`. In a tall list each entry ends with its comma and its line.
fn entries(items: &[Item], is_tall: bool) -> Vec<String> {
    let mut entries = Vec::new();
    let mut runs = items.chunk_by(|a, b| a.guard == b.guard).peekable();
    while let Some(run) = runs.next() {
        if run[0].guard == Guard::Always {
            entries.extend(unguarded(run, is_tall, true));
            continue;
        }
        let opposite = runs.next_if(|next| next[0].guard == !run[0].guard.clone() && next[0].above.is_empty());
        let is_negated = matches!(run[0].guard, Guard::Not(_));
        let (then, otherwise) = match opposite {
            Some(opposite) if is_negated => (opposite, Some(run)),
            _ => (run, opposite),
        };
        let condition = quoted(&then[0].guard.spelt());
        let otherwise = otherwise.map(|items| format!(", else = {}", array(items, &[], false))).unwrap_or_default();
        let then = array(then, &[], false);
        let text = format!(r#"{{ replace = "if", condition = {condition}, then = {then}{otherwise}, extend = true }}"#);
        entries.push(if is_tall { format!("{}{text},\n", lines(&run[0].above)) } else { text });
    }
    entries
}

fn unguarded(items: &[Item], is_tall: bool, has_first_comment: bool) -> Vec<String> {
    let mut entries = Vec::new();
    let mut rest = items;
    while let Some(first) = rest.first() {
        let mut width = first.text.len();
        let shares_table = |pair: &&[Item]| {
            width += pair[1].text.len() + 2;
            let are_variables = pair[0].is_variable && pair[1].is_variable;
            are_variables && pair[0].beside.is_none() && pair[1].above.is_empty() && width <= WIDEST_TABLE
        };
        let (group, after) = rest.split_at(1 + rest.windows(2).take_while(shares_table).count());
        let text = group.iter().map(|item| &*item.text).collect::<Vec<_>>().join(", ");
        let text = if first.is_variable { format!("{{ {text} }}") } else { text };
        let above = if has_first_comment || !entries.is_empty() { lines(&first.above) } else { String::new() };
        let beside = group[group.len() - 1].beside.as_deref().unwrap_or_default();
        entries.push(if is_tall { format!("{above}{text}, {beside}\n") } else { text });
        rest = after;
    }
    entries
}
