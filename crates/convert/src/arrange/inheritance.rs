//! Gives an environment its own value wherever the one that it would inherit in TOML is not what INI gave it.

use foldhash::{HashMap, HashSet};
use toxfmt_tox::keys::Key;

use super::tables::{TableKey, Tables};
use crate::Error;
use crate::lower::Lowering;
use crate::lower::defaults::spelt_default;
use crate::lower::setting::{Outcome, outcome};
use crate::read::slot::Slot;
use crate::resolve::placement::HomeKind;

/// A base's value was lowered for the base's own names and variables, which an heir may not share.
pub(super) fn add_inherited_settings(tables: &mut Tables<'_>, values: &Lowering<'_>) -> Result<(), Error> {
    let file = values.file;
    let mut added = Vec::new();
    for (home, table) in file.placement.homes.iter().enumerate() {
        let mut done = HashSet::default();
        for slot in table.scope.chain.iter().skip(1).flat_map(|&base| file.config.slots(base)) {
            // Only a key that the table lacks, and whose inherited value may not fit it, is lowered again.
            if let Some(key) = file.key_of(slot).filter(|key| key.name != "base" && done.insert(key.name))
                && values.setting(home, key)?.is_none_or(|own| own.value == Outcome::Unset)
                && let Some(inherited) = doubtful_inheritance(home, key, values)?
                && add_if_different(tables, TableKey { home, key, slot }, &inherited, values)?
            {
                added.push(TableKey { home, key, slot });
            }
        }
    }
    shield_heirs(tables, added, values)
}

/// What a table has gained reaches its own heirs, whose sections never saw it.
pub(super) fn shield_heirs(
    tables: &mut Tables<'_>,
    mut added: Vec<TableKey>,
    values: &Lowering<'_>,
) -> Result<(), Error> {
    let placement = &values.file.placement;
    let mut heirs: HashMap<usize, Vec<usize>> = HashMap::default();
    for (index, home) in placement.homes.iter().enumerate().filter(|_| !added.is_empty()) {
        placement.bases(home).for_each(|base| heirs.entry(base).or_default().push(index));
    }
    while let Some(gained) = added.pop() {
        for &heir in heirs.get(&gained.home).into_iter().flatten() {
            let value =
                |home: usize| Some((home, tables.document.value(&placement.homes[home].path, gained.key.name)?));
            // The heir is affected only if the table that gained the key is the first of its chain to have it.
            let found = std::iter::once(heir).chain(placement.bases(&placement.homes[heir])).find_map(value);
            if let Some(inherited) = found.filter(|&(home, _)| home == gained.home).map(|(_, value)| value.clone())
                && add_if_different(tables, TableKey { home: heir, ..gained }, &Outcome::Value(inherited), values)?
            {
                added.push(TableKey { home: heir, ..gained });
            }
        }
    }
    Ok(())
}

/// What a table would inherit, unless that is known to be right for it.
fn doubtful_inheritance(home: usize, key: &'static Key, values: &Lowering<'_>) -> Result<Option<Outcome>, Error> {
    let (file, placement) = (values.file, &values.file.placement);
    let scope = &placement.homes[home].scope;
    let slots = file.active_slots(key, scope);

    // In TOML the first base that has the key gives it.
    for base in placement.bases(&placement.homes[home]) {
        let Some(setting) = values.setting(base, key)?.filter(|setting| setting.value != Outcome::Unset) else {
            continue;
        };
        let table = &placement.homes[base];
        let own_slots: Vec<Slot> = file.config.slots_of(table.section, key).collect();
        // In INI a later base steps in where no line of this one applies.
        let is_only_source = slots.iter().all(|slot| own_slots.iter().any(|own| own.origin() == slot.origin()));
        let is_exact = match table.kind {
            // Its conditions and defaults are all spelt out, so only the heir's other keys can make a difference.
            HomeKind::DefaultBase if setting.trace.reliance.on_other_keys => {
                let own_slots = file.active_slots(key, &table.scope);
                values.sink.traced(|| outcome(key, &own_slots, values.site(&scope.widened())))?.value == setting.value
            }
            HomeKind::DefaultBase => true,
            _ => setting.trace.is_portable() && matches!(setting.value, Outcome::Value(_)),
        };
        return Ok((!is_only_source || !is_exact).then(|| setting.value.clone()));
    }
    Ok(Some(Outcome::Unset))
}

/// Gives the table a value of its own, unless the inherited one is right. Returns whether it does.
fn add_if_different(
    tables: &mut Tables<'_>,
    placed: TableKey,
    inherited: &Outcome,
    values: &Lowering<'_>,
) -> Result<bool, Error> {
    let (file, key) = (values.file, placed.key);
    let scope = &file.placement.homes[placed.home].scope;
    let site = values.site(scope).at(&file.config.entry(placed.slot).span);
    let slots = file.active_slots(key, scope);
    let mut wanted = values.sink.traced(|| outcome(key, &slots, site))?;
    // TOML cannot unset a key that a base has, so tox's default is written down.
    if wanted.value == Outcome::Unset && matches!(inherited, Outcome::Value(_) | Outcome::PerEnv { common: Some(_) }) {
        wanted = values.sink.traced(|| spelt_default(key, site).map(Outcome::Value))?;
    }
    let differs = wanted.value != *inherited || matches!(inherited, Outcome::PerEnv { .. });
    if differs {
        let slot = slots.first().copied().unwrap_or(placed.slot);
        tables.add_outcome(TableKey { slot, ..placed }, &wanted.value, &wanted.trace);
    }
    Ok(differs)
}
