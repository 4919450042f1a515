//! Keys of tox 3 that have a successor.

use toxfmt_tox::keys::{self, Scope as KeyScope};

use super::notes::ArrangeNote;
use super::tables::Tables;
use crate::lower::Lowering;
use crate::lower::list::first_that_applies;
use crate::read::slot::Slot;
use crate::resolve::placement::{Home, HomeKind};
use crate::resolve::shape::{Shape, WHITELIST};
use crate::tree::marks::add_marks;
use crate::tree::value::Value;
use crate::{Error, Question, QuestionKind};

pub(super) fn upgrade_keys(tables: &mut Tables<'_>, values: &Lowering<'_>) -> Result<(), Error> {
    let (config, sink) = (values.file.config, values.sink);
    for home in
        values.file.placement.homes.iter().filter(|home| !matches!(home.kind, HomeKind::Core | HomeKind::Helpers))
    {
        let Some(slot) = config.slot(home.section, WHITELIST) else { continue };
        let entry = config.entry(slot);
        let why = "tox 4 ignores this key, and so refuses to run the commands that it allowed.";
        let question = Question::new(QuestionKind::Tox3Key, WHITELIST, why)
            .at(&entry.span)
            .choice("upgrade", "add its entries to `allowlist_externals`")
            .choice("drop", "leave it out, as tox 4 does");
        let is_dropped = sink.ask(question)?.as_deref() == Some("drop");
        sink.note(
            if is_dropped { ArrangeNote::WhitelistDropped } else { ArrangeNote::WhitelistUpgraded },
            &entry.key_span,
        );
        if !is_dropped {
            allow(tables, home, slot, values)?;
        }
    }
    Ok(())
}

/// Adds the entries at `slot` to what the table allows already.
fn allow(tables: &mut Tables<'_>, home: &Home, slot: Slot, values: &Lowering<'_>) -> Result<(), Error> {
    let Some(key) = keys::find(KeyScope::Env, "allowlist_externals") else { return Ok(()) };
    let site = values.site(&home.scope);
    let has_own = tables.document.value(&home.path, key.name).is_some();
    // A key of its own would hide the inherited `allowlist_externals`, so those entries come first.
    let inherited = site.slots_of(key.name).first().copied().filter(|_| !has_own);
    let items = values.sink.traced(|| {
        let mut items = inherited.map_or(Ok(Vec::new()), |slot| site.referenced_items(slot, Shape::PLAIN_LIST))?;
        items.extend(first_that_applies(&[slot], Shape::PLAIN_LIST, site)?);
        Ok(items)
    })?;
    match tables.document.table(&home.path).row_mut(key.name) {
        Some(row) => {
            add_marks(&mut row.directives, &items.trace);
            values.sink.absorb(&items.trace);
            if let Some(own) = row.value.items_mut() {
                let new: Vec<_> = items.value.into_iter().filter(|item| !own.contains(item)).collect();
                own.extend(new);
            }
        }
        None => tables.add_row(&home.path, key, slot, Value::Array(items.value), &items.trace),
    }
    Ok(())
}
