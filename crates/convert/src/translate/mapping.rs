//! `name = value` lines, as `labels` and `config_settings_*` have them.

use std::rc::Rc;

use foldhash::HashSet;
use toxfmt_tox::condition::Guard;

use super::lists::{Shape, guarded};
use super::scope::Scope;
use super::translator::{Translator, unsupported};
use crate::Error;
use crate::ini::config::Slot;
use crate::output::value::{Item, Value};

impl Translator<'_> {
    /// `None` if a line's condition is open.
    pub(super) fn fields(
        &mut self,
        slot: Slot,
        of_environments: bool,
        scope: &Rc<Scope>,
    ) -> Result<Option<Vec<(String, Item)>>, Error> {
        let mut fields: Vec<(String, Item)> = Vec::new();
        for line in &self.config.lines(slot).lines {
            match self.resolve(&line.guard, scope) {
                Guard::Never => continue,
                Guard::Always => {}
                _ => return Ok(None),
            }
            let rows = if line.text.sole().is_some() {
                self.follow(&line.text, scope, &line.span, &|_| false)?
            } else {
                line.text.clone()
            };
            for row in rows.split(|c| c == '\n').iter().filter(|row| !row.is_empty()) {
                let pair = row.split_once(|c| c == '=').map(|(name, value)| (name.trimmed(), value.trimmed()));
                let Some((name, value)) = pair.as_ref().and_then(|(name, value)| Some((name.literal()?, value))) else {
                    return Err(unsupported("this line is not `name = value`", "give the name outright, then `=`")
                        .at(&line.span));
                };
                let value = match of_environments {
                    true => Value::Array(
                        self.line_items(value, line, Shape::Environments, scope)
                            .map_err(|error| error.at(&line.span))?,
                    ),
                    false => self.string(value, scope, &line.span)?,
                };
                fields.extend(
                    guarded(Guard::Always, vec![Item::one(value)], line)
                        .into_iter()
                        .map(|item| (name.to_owned(), item)),
                );
            }
        }
        // Of two lines with one name, the later counts.
        let mut seen = HashSet::default();
        let mut fields: Vec<_> = fields.into_iter().rev().filter(|(name, _)| seen.insert(name.clone())).collect();
        fields.reverse();
        Ok(Some(fields))
    }
}
