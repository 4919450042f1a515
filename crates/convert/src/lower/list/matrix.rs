//! A brace pattern as tox's `product` and range tables, where those are shorter than its names.

use foldhash::HashSet;
use toxfmt_tox::names::{self, Pattern, Piece, Range};

use crate::tree::value::{Item, Value};

/// Fewer names are easier to read as they are.
const FEWEST_IN_PRODUCT: usize = 4;

/// The items that give a pattern's names, in order.
pub(super) fn items(pattern: &Pattern, names: &[String]) -> Vec<Item> {
    // An open range must stay a table, or later versions of Python would not be added.
    let is_worth_it = |(_, length): &(Value, usize)| {
        has_open_range(pattern) || (names.len() >= FEWEST_IN_PRODUCT && *length < list_length(names))
    };
    match table(pattern, names).filter(is_worth_it) {
        Some((table, _)) => vec![Item::one(table)],
        None => names.iter().map(|name| Item::text(names::without_negation(name).as_str().into())).collect(),
    }
}

/// Whether the pattern has an open range that no range table can stand for.
pub(super) fn closes_a_range(pattern: &Pattern) -> bool {
    has_open_range(pattern) && !groups(pattern).iter().any(|group| written_range(group).is_some())
}

fn has_open_range(pattern: &Pattern) -> bool {
    pattern.pieces.iter().any(|piece| piece.range.is_some_and(|range| range.is_open()))
}

/// The pattern cut at each dash outside its braces.
fn groups(pattern: &Pattern) -> Vec<Pattern> {
    let mut groups = vec![Pattern { pieces: Vec::new() }];
    for piece in &pattern.pieces {
        // A product joins its groups with dashes, so it can be cut only where every name has one.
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
    written_range(group).or_else(|| written_range(&run_of_numbers(&group.names())?))
}

/// `tw{1,2}{0,1,...,9}` as `tw{10-29}`, if the names are many and count up without a gap.
fn run_of_numbers(names: &[String]) -> Option<Pattern> {
    const FEWEST: usize = 12;
    let prefix = names.first().filter(|_| names.len() >= FEWEST)?.trim_end_matches(|c: char| c.is_ascii_digit());
    let start: u64 = names[0][prefix.len()..].parse().ok().filter(|start| *start < u64::from(u32::MAX))?;
    let numbers: Vec<String> = (start..).take(names.len()).map(|number| number.to_string()).collect();
    let range = Some(Range { start: Some(start), stop: Some(start + names.len() as u64 - 1) });
    let pieces = vec![Piece { choices: vec![prefix.to_owned()], range: None }, Piece { choices: numbers, range }];
    Some(Pattern { pieces }).filter(|pattern| pattern.names() == names)
}

fn written_range(group: &Pattern) -> Option<(Value, usize)> {
    let (last, before) = group.pieces.split_last()?;
    let range = last.range.filter(|range| range.is_open() || range.start <= range.stop)?;
    let [prefix] = Pattern { pieces: before.to_vec() }.names().try_into().ok()?;
    let (prefix, range) = with_whole_minor(prefix, range);
    let length = prefix.len() + 38;
    let bounds = [("start", range.start), ("stop", range.stop)].into_iter();
    let bounds = bounds
        .filter_map(|(name, bound)| Some((name.to_owned(), Value::Number(bound?.min(i64::MAX as u64).to_string()))));
    let is_worth_it = range.is_open() || length < list_length(&group.names());
    is_worth_it.then(|| {
        (Value::Inline([("prefix".to_owned(), Value::Plain(prefix))].into_iter().chain(bounds).collect()), length)
    })
}

/// `3.1{0-5}` as `3.{10-15}`, so that the table counts Python's versions and not their last digits.
fn with_whole_minor(prefix: String, range: Range) -> (String, Range) {
    let major = prefix.strip_suffix('1').filter(|major| major.ends_with('3') || major.ends_with("3."));
    match (major, range) {
        (Some(major), Range { start: Some(start), stop: Some(stop @ ..10) }) => {
            (major.to_owned(), Range { start: Some(start + 10), stop: Some(stop + 10) })
        }
        _ => (prefix, range),
    }
}

/// The pattern as one table, with the length of its text.
fn table(pattern: &Pattern, names: &[String]) -> Option<(Value, usize)> {
    // INI drops the `!` from such a name, and a product would keep it.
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
pub(crate) fn factor_groups<S: AsRef<str>>(names: &[S]) -> Value {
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
