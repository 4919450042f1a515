//! Gives each switched-off line of a list the TOML that it would have if it were switched on.

use std::cell::LazyCell;

use toxfmt_tox::condition::Guard;
use toxfmt_tox::since;

use crate::lower::{Lowering, list};
use crate::read::config::Config;
use crate::read::line::Comment;
use crate::read::parked::{self, Vocabulary};
use crate::read::text::Part;
use crate::resolve::shape::shape_of;
use crate::tree::document::{Document, ParkedLine};
use crate::tree::value::{Value, without_comments};

pub(super) fn add_parked_lines(document: &mut Document, values: &Lowering<'_>) {
    let (file, config) = (values.file, values.file.config);
    let vocabulary = LazyCell::new(|| Vocabulary::new(config, file.envs.known()));
    for home in &file.placement.homes {
        for slot in config.own_slots(home.section) {
            let Some((key, shape)) = file.key_of(slot).and_then(|key| Some((key, shape_of(key)?))) else { continue };
            if document.parked.contains_key(&slot) || !parked::may_have_some(slot, config) {
                continue;
            }
            let scope = home.scope.widened();
            let lower = |text: &str| {
                let lines = Config::parse_line(text, file.budget).ok()?;
                let needs_condition = lines.presence() != Guard::Always;
                // The trace is dropped: the line does nothing yet, so there is nothing to ask or to note.
                let items = values.sink.traced(|| list::items(&lines, shape, values.site(&scope))).ok()?;
                let is_usable = !items.trace.is_unwieldy
                    && (!needs_condition || file.host.reads(since::FACTOR_IN_CONDITION))
                    && !needs_a_table(Value::Array(items.value.clone()));
                is_usable.then(|| without_comments(items.value))
            };
            let lines = vocabulary.parked_lines(key, slot, config).into_iter().map(|parked| ParkedLine {
                comment: Comment::from(parked.comment),
                items: parked.line.and_then(lower).unwrap_or_default(),
            });
            document.parked.insert(slot, lines.collect());
        }
    }
}

/// Whether the value looks a word up in a table, which `polish` adds only for what is switched on.
fn needs_a_table(mut value: Value) -> bool {
    let mut is_needed = false;
    value.each_text(&mut |text| is_needed |= text.parts().iter().any(|part| matches!(part, Part::Unless { .. })));
    is_needed
}
