//! `name = value` lines, as `labels` and `config_settings_*` have them.

use foldhash::HashSet;
use toxfmt_tox::condition::Guard;

use super::environments;
use crate::Error;
use crate::error::unsupported;
use crate::lower::lines::guarded;
use crate::lower::site::Site;
use crate::lower::strings::{string, written_out};
use crate::read::slot::Slot;
use crate::read::text::Text;
use crate::tree::value::{Item, Value};

/// The names and values of the entry; `None` if a condition cannot be settled for the site's environments.
pub(crate) fn fields(slot: Slot, of_environments: bool, site: Site<'_>) -> Result<Option<Vec<(String, Item)>>, Error> {
    let mut fields: Vec<(String, Item)> = Vec::new();
    for line in &site.config().lines(slot).lines {
        match site.resolve(&line.guard) {
            Guard::Never => continue,
            Guard::Always => {}
            _ => return Ok(None),
        }
        let site = site.at(&line.span);
        let rows = if line.text.sole().is_some() { written_out(&line.text, site)? } else { line.text.clone() };
        for row in rows.split(|c| c == '\n').iter().filter(|row| !row.is_empty()) {
            let (name, value) = field(row, of_environments, site).map_err(|error| error.at(&line.span))?;
            fields.extend(guarded(Guard::Always, vec![Item::one(value)], line).pop().map(|item| (name, item)));
        }
    }
    // Of two lines with one name, the later counts.
    let mut seen = HashSet::default();
    let mut fields: Vec<_> = fields.into_iter().rev().filter(|(name, _)| seen.insert(name.clone())).collect();
    fields.reverse();
    Ok(Some(fields))
}

fn field(row: &Text, of_environments: bool, site: Site<'_>) -> Result<(String, Value), Error> {
    let pair = row.split_once(|c| c == '=').map(|(name, value)| (name.trimmed(), value.trimmed()));
    let Some((name, value)) = pair.as_ref().and_then(|(name, value)| Some((name.literal()?, value))) else {
        return Err(unsupported("this line is not `name = value`", "give the name outright, then `=`"));
    };
    let value = if of_environments { Value::Array(environments::of_line(value, site)?) } else { string(value, site)? };
    Ok((name.to_owned(), value))
}
