//! Lists of environments. A matrix stays a `product` where that is shorter than its names.

use std::rc::Rc;

use foldhash::HashSet;
use toxfmt_tox::names::{self, Pattern, Piece};

use super::lists::Shape;
use super::scope::Scope;
use super::translator::{Translator, unsupported};
use super::variables::variable_set;
use crate::ini::lines::Line;
use crate::ini::text::{Part, Text};
use crate::output::value::{Item, Value};
use crate::{Error, ErrorKind};

/// Fewer names are easier to read as they are; this many only if they are shorter.
const FEWEST_IN_PRODUCT: usize = 4;

impl Translator<'_> {
    pub(super) fn environments(&mut self, text: &Text, line: &Line, scope: &Rc<Scope>) -> Result<Vec<Item>, Error> {
        let is_one_name = |text: &Text| !text.has_char(|c| ",{} ".contains(c)) && !text.is_empty();
        let has_braces = text.has_char(|c| c == '{');
        let text = self.follow(text, scope, &line.span, &|text| !has_braces && is_one_name(text))?;
        self.each_variant(&text, scope, &mut |this, text| {
            let mut items = Vec::new();
            for list in text.split(|c| c == '\n') {
                match list.literal() {
                    Some(list) => items.extend(this.literal_environments(list, line)?),
                    None => items.extend(this.substituted_environments(&list, line, scope)?),
                }
            }
            Ok(items)
        })
    }

    fn literal_environments(&mut self, list: &str, line: &Line) -> Result<Vec<Item>, Error> {
        let patterns = names::patterns(list)?.ok_or_else(|| {
            Error::new(
                ErrorKind::Invalid,
                "a brace in this list of environments has no partner, or is nested",
                "close each `{` on its own line, and put no group inside another",
            )
        })?;
        let mut items = Vec::new();
        for pattern in &patterns {
            let names = pattern.names();
            self.budget.spend(names.len() * 16)?;
            if let Some(name) = names.iter().find(|name| name.contains(char::is_whitespace)) {
                let message = format!("tox takes `{name}` for one environment");
                self.warn("space-in-name", message, "if several were meant, split the string in the TOML", &line.span);
            }
            let has_open_range = pattern.pieces.iter().any(|piece| piece.range.is_some_and(|range| range.is_open()));
            match table(pattern, &names) {
                Some((table, length))
                    if has_open_range
                        || names.len() > FEWEST_IN_PRODUCT
                        || (names.len() == FEWEST_IN_PRODUCT && length < list_length(&names)) =>
                {
                    items.push(Item::one(table));
                }
                _ => items.extend(names.iter().map(|name| Item::text(names::without_negation(name).as_str().into()))),
            }
            if has_open_range && !groups(pattern).iter().any(|group| range(group).is_some()) {
                let message =
                    "TOML has no open range inside a longer factor, so these are the versions that tox 4.70 gives";
                self.warn("open-range", message, "add later versions when they come", &line.span);
            }
        }
        Ok(items)
    }

    fn substituted_environments(&mut self, list: &Text, line: &Line, scope: &Rc<Scope>) -> Result<Vec<Item>, Error> {
        let mut depth = 0usize;
        let is_separator = |c| {
            depth = if c == '{' { depth + 1 } else { depth.saturating_sub(usize::from(c == '}')) };
            c == ',' && depth == 0
        };
        let mut items = Vec::new();
        for entry in list.split(is_separator).iter().map(Text::trimmed) {
            match (entry.literal(), entry.sole()) {
                (Some(entry), _) => items.extend(self.literal_environments(entry, line)?),
                (_, Some(Part::Variable(variable))) => {
                    let typed = self.ask_about_splitting(variable, "environments", false, &line.span)?;
                    let default = self.environments(typed.as_ref().unwrap_or(&variable.default), line, scope)?;
                    items.extend(match default.as_slice() {
                        _ if typed.is_some() => default,
                        [] => vec![variable.without_default().as_optional()],
                        [only] if only.as_text().is_some() => vec![variable.as_word()],
                        _ => Item::either(variable_set(variable)?, vec![variable.without_default().as_word()], default),
                    });
                }
                (_, Some(Part::Setting("env_list"))) => {
                    items.extend(
                        (self.envs.default_count > 0)
                            .then(|| Item::many(Value::Reference(vec!["env_list".to_owned()]))),
                    );
                }
                (_, Some(Part::OtherEnv { env, key })) => {
                    items.extend(self.other_env_items(env, key, Shape::Environments)?)
                }
                _ => items.extend(expand_around_substitutions(&entry)?.into_iter().map(Item::text)),
            }
        }
        Ok(items)
    }
}

/// `py{312,313}-{env:DB}`: the groups are expanded, and each substitution stays in every name.
fn expand_around_substitutions(entry: &Text) -> Result<Vec<Text>, Error> {
    const STAND_IN: char = '\u{e000}';
    let cannot =
        || unsupported("a substitution inside a brace group cannot be migrated", "write the group's choices out");
    let substitutions: Vec<&Part> = entry.parts().iter().filter(|part| !matches!(part, Part::Literal(_))).collect();
    let spell = |part: &Part| if let Part::Literal(text) = part { text.clone() } else { STAND_IN.to_string() };
    let names = names::expand(&entry.parts().iter().map(spell).collect::<String>())?.ok_or_else(cannot)?;
    let restore = |name: &String| {
        let pieces: Vec<&str> = name.split(STAND_IN).collect();
        let parts = pieces.iter().enumerate().flat_map(|(index, piece)| {
            [Part::Literal((*piece).to_owned())].into_iter().chain(substitutions.get(index).copied().cloned())
        });
        (pieces.len() == substitutions.len() + 1).then(|| parts.collect()).ok_or_else(cannot)
    };
    names.iter().map(restore).collect()
}

/// The pattern cut at each dash outside its braces.
fn groups(pattern: &Pattern) -> Vec<Pattern> {
    let mut groups = vec![Pattern { pieces: Vec::new() }];
    for piece in &pattern.pieces {
        let runs = match piece.choices.as_slice() {
            [text] if piece.range.is_none() => {
                text.split('-').map(|run| Piece { choices: vec![run.to_owned()], range: None }).collect()
            }
            choices => without_common_dash(choices).unwrap_or_else(|| vec![piece.clone()]),
        };
        for (index, run) in runs.into_iter().enumerate() {
            groups.extend((index > 0).then(|| Pattern { pieces: Vec::new() }));
            if let Some(group) = groups.last_mut().filter(|_| run.choices != [""]) {
                group.pieces.push(run);
            }
        }
    }
    groups
}

/// `{-a,-b}` as the two sides of `-{a,b}`, and `{a-,b-}` as those of `{a,b}-`.
fn without_common_dash(choices: &[String]) -> Option<Vec<Piece>> {
    let piece = |choices| Piece { choices, range: None };
    let each = |strip: fn(&str) -> Option<&str>| {
        choices.iter().map(|choice| strip(choice).map(str::to_owned)).collect::<Option<_>>().map(piece)
    };
    let nothing = || piece(vec![String::new()]);
    let after = each(|choice| choice.strip_prefix('-')).map(|rest| vec![nothing(), rest]);
    after.or_else(|| each(|choice| choice.strip_suffix('-')).map(|rest| vec![rest, nothing()]))
}

/// `py3{10-14}` as a range table, with the length of its text.
fn range(group: &Pattern) -> Option<(Value, usize)> {
    let (last, before) = group.pieces.split_last()?;
    let range = last.range.filter(|range| range.is_open() || range.start <= range.stop)?;
    let [prefix] = Pattern { pieces: before.to_vec() }.names().try_into().ok()?;
    let length = prefix.len() + 38;
    let bounds = [("start", range.start), ("stop", range.stop)].into_iter();
    let bounds = bounds
        .filter_map(|(name, bound)| Some((name.to_owned(), Value::Number(bound?.min(i64::MAX as u64).to_string()))));
    let is_worth_it = range.is_open() || length < list_length(&group.names());
    is_worth_it.then(|| {
        (Value::Inline([("prefix".to_owned(), Value::Plain(prefix))].into_iter().chain(bounds).collect()), length)
    })
}

/// The pattern as one table, with the length of its text.
fn table(pattern: &Pattern, names: &[String]) -> Option<(Value, usize)> {
    if names.iter().any(|name| name.contains('!')) {
        return None;
    }
    let mut groups = groups(pattern);
    if let [only] = groups.as_slice() {
        return range(only);
    }
    // Neighbours with one name each read better as one.
    groups.dedup_by(|next, previous| {
        let both_single = [&*previous, &*next]
            .iter()
            .all(|group| group.pieces.iter().all(|piece| piece.choices.len() == 1 && piece.range.is_none()));
        if both_single {
            previous.pieces.push(Piece { choices: vec!["-".to_owned()], range: None });
            previous.pieces.append(&mut next.pieces);
        }
        both_single
    });
    let list = |group: &Pattern| (Value::strings(group.names()), list_length(&group.names()) + 2);
    let (groups, lengths): (Vec<Value>, Vec<usize>) =
        groups.iter().map(|group| range(group).unwrap_or_else(|| list(group))).unzip();
    let product = Value::inline([("product", Value::Array(groups.into_iter().map(Item::one).collect()))]);
    Some((product, lengths.iter().sum::<usize>() + 16))
}

/// The `factors` of an `env_base` that generate these names: a list for each position if they form a matrix.
pub(super) fn factor_groups<S: AsRef<str>>(names: &[S]) -> Value {
    let mut pieces: Vec<Piece> = Vec::new();
    let mut seen = HashSet::default();
    for (position, factor) in names.iter().flat_map(|name| name.as_ref().split('-').enumerate()) {
        pieces.resize(pieces.len().max(position + 1), Piece { choices: Vec::new(), range: None });
        pieces[position].choices.extend(seen.insert((position, factor)).then(|| factor.to_owned()));
    }
    let is_full = names.iter().all(|name| name.as_ref().split('-').count() == pieces.len());
    let size = pieces.iter().fold(1usize, |size, piece| size.saturating_mul(piece.choices.len()));
    if is_full && pieces.len() > 1 && size == names.len() && size >= FEWEST_IN_PRODUCT {
        return Value::Array(pieces.iter().map(|piece| Item::one(Value::strings(&piece.choices))).collect());
    }
    Value::strings(names)
}

fn list_length(names: &[String]) -> usize {
    names.iter().map(|name| name.len() + 4).sum()
}
