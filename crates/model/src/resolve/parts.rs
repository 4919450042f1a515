//! A list, or the variables of `set_env`, as the parts that tox tells apart.

use std::borrow::Cow;

use foldhash::HashMap;
use toxfmt_tox::keys::{Key, ValueType};
use toxfmt_tox::requirement;
use toxfmt_tox::substitution::is_key_char;

use super::{Data, Resolved, digest_of};

#[derive(Clone)]
pub struct Part<'a> {
    /// The name, for a variable of `set_env`.
    pub variable: Option<Cow<'a, str>>,
    pub value: Resolved<'a>,
    /// Equal for parts that mean the same.
    pub digest: u64,
    /// Whether its place among the others, and a second copy of it, change nothing.
    pub is_free: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// The order counts only where it does to tox and pip.
    AsToxReads,
    /// For an author who asks for that, and for `deps` that may go to another installer.
    AsWritten,
}

/// `None` for a key with a single value, and for a list that only the call can tell.
pub fn parts<'a>(key: &Key, value: &Resolved<'a>, order: Order) -> Option<Vec<Part<'a>>> {
    let may_be_free = order == Order::AsToxReads;
    let is_set = match key.value_type {
        ValueType::SetEnv => return variables(value, may_be_free),
        ValueType::StringSet => true,
        ValueType::EnvList => key.name == "depends",
        ValueType::StringList => matches!(key.name, "pass_env" | "disallow_pass_env" | "allowlist_externals"),
        ValueType::Deps | ValueType::Commands => false,
        _ => return None,
    };
    let part = |item: &Resolved<'a>| {
        let requirement = item.as_text().filter(|_| may_be_free && key.name == "deps").and_then(requirement_digest);
        let is_free = may_be_free && is_set || requirement.is_some();
        Part { variable: None, value: item.clone(), digest: requirement.unwrap_or(item.digest), is_free }
    };
    // pip reads lines, however they are spread over the items, and passes over empty ones.
    let lines = |item: &Resolved<'a>| match item.as_text().filter(|_| key.name == "deps" && !item.is_as_written) {
        Some(text) => text.lines().filter(|line| !line.is_empty()).map(|line| part(&item.piece(line))).collect(),
        None => vec![part(item)],
    };
    Some(value.as_items()?.iter().flat_map(lines).collect())
}

impl<'a> Part<'a> {
    /// A part whose place counts.
    pub fn fixed(value: &Resolved<'a>) -> Self {
        Self { variable: None, value: value.clone(), digest: value.digest, is_free: false }
    }

    fn variable(name: Cow<'a, str>, value: &Resolved<'a>) -> Self {
        Self { digest: digest_of((&name, value.digest)), variable: Some(name), ..Self::fixed(value) }
    }
}

/// The same for `Django >= 5` and `django>=5`. `None` for an option, a path, a URL or a substitution.
fn requirement_digest(text: &str) -> Option<u64> {
    let found = requirement::parse(text).ok().filter(|found| found.url.is_none() && !text.contains(['{', '\n']))?;
    let is_file = [".whl", ".zip", ".tar.gz"].iter().any(|ending| found.name.ends_with(ending));
    let specifiers: String = found.specifiers.as_str().split_whitespace().collect();
    let extras: Vec<_> = found.extras().map(requirement::canonical_name).collect();
    (!is_file).then(|| digest_of((requirement::canonical_name(found.name), extras, specifiers, found.marker)))
}

fn variables<'a>(value: &Resolved<'a>, may_be_free: bool) -> Option<Vec<Part<'a>>> {
    let tables = match &value.data {
        Data::Array(tables) => &tables[..],
        Data::Table(_) if !value.is_replacement() => std::slice::from_ref(value),
        Data::Text(_) => &[],
        _ => return None,
    };
    let mut parts = Vec::new();
    for line in value.as_text().unwrap_or_default().lines().filter(|line| !line.is_empty()) {
        // tox trims each side and cuts at a marker or a comment, so only a line without those is plain.
        let is_name = |name: &str| !name.is_empty() && name != "file" && name.chars().all(is_key_char);
        let is_plain =
            |(name, text): &(&str, &str)| is_name(name) && text.trim() == *text && !text.contains([';', '#', '\\']);
        let (name, text) = line.split_once('=').filter(is_plain)?;
        parts.push(Part::variable(name.to_owned().into(), &value.piece(text)));
    }
    for table in tables {
        match &table.data {
            Data::Table(fields) if !table.is_replacement() => {
                parts.extend(fields.iter().map(|(name, value)| Part::variable((*name).into(), value)))
            }
            _ => parts.push(Part::fixed(table)),
        }
    }
    // An env file, or a table that the call chooses, may set any variable, so then each place counts.
    if may_be_free && parts.iter().all(|part| part.variable.as_ref().is_some_and(|name| name != "file")) {
        let last: HashMap<_, _> = parts.iter().enumerate().map(|(at, part)| (part.variable.clone(), at)).collect();
        let winners = parts.into_iter().enumerate().filter(|(at, part)| last[&part.variable] == *at);
        return Some(winners.map(|(_, part)| Part { is_free: true, ..part }).collect());
    }
    Some(parts)
}

pub(super) fn digest_of_parts(parts: &[Part]) -> u64 {
    let digests = |is_free| parts.iter().filter(move |part| part.is_free == is_free).map(|part| part.digest);
    let mut free: Vec<_> = digests(true).collect();
    free.sort_unstable();
    free.dedup();
    digest_of((digests(false).collect::<Vec<_>>(), free))
}
