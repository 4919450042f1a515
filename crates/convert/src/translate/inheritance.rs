//! Gives an environment its own value wherever the one that it would inherit in TOML is not what INI gave it.

use foldhash::{HashMap, HashSet};
use toxfmt_tox::keys::Key;

use super::builder::Builder;
use super::placement::HomeKind;
use super::setting::Outcome;
use crate::Error;
use crate::ini::config::Slot;

impl Builder<'_> {
    /// A base's value was translated for the base's own names and variables, which an heir may not share.
    pub(super) fn add_inherited_settings(&mut self) -> Result<(), Error> {
        let (config, placement) = (self.translator.config, self.translator.placement);
        let mut added = Vec::new();
        for (index, home) in placement.homes.iter().enumerate() {
            let mut done = HashSet::default();
            for slot in home.scope.chain.iter().skip(1).flat_map(|&base| config.slots(base)) {
                let Some(key) = self.translator.key_of(slot).filter(|key| key.name != "base" && done.insert(key.name))
                else {
                    continue;
                };
                if self.translator.setting(index, key)?.is_none_or(|own| own.value == Outcome::Unset)
                    && let Some(inherited) = self.doubtful_inheritance(index, key)?
                    && self.add_if_different(index, key, slot, &inherited)?
                {
                    added.push((index, key, slot));
                }
            }
        }
        self.shield_heirs(added)
    }

    /// What a table has gained reaches its own heirs, whose sections never saw it.
    pub(super) fn shield_heirs(&mut self, mut added: Vec<(usize, &'static Key, Slot)>) -> Result<(), Error> {
        let placement = self.translator.placement;
        let mut heirs: HashMap<usize, Vec<usize>> = HashMap::default();
        for (index, home) in placement.homes.iter().enumerate().filter(|_| !added.is_empty()) {
            placement.bases(home).for_each(|base| heirs.entry(base).or_default().push(index));
        }
        while let Some((base, key, slot)) = added.pop() {
            for &heir in heirs.get(&base).into_iter().flatten() {
                let value = |home: usize| Some((home, self.document.value(&placement.homes[home].path, key.name)?));
                let found = std::iter::once(heir).chain(placement.bases(&placement.homes[heir])).find_map(value);
                if let Some(inherited) = found.filter(|&(home, _)| home == base).map(|(_, value)| value.clone())
                    && self.add_if_different(heir, key, slot, &Outcome::Value(inherited))?
                {
                    added.push((heir, key, slot));
                }
            }
        }
        Ok(())
    }

    /// What a table would inherit, unless that is known to be right for it.
    fn doubtful_inheritance(&mut self, home: usize, key: &'static Key) -> Result<Option<Outcome>, Error> {
        let (config, placement) = (self.translator.config, self.translator.placement);
        let scope = &placement.homes[home].scope;
        let slots = self.translator.active_slots(key, scope);

        for base in placement.bases(&placement.homes[home]) {
            let Some(setting) = self.translator.setting(base, key)?.filter(|setting| setting.value != Outcome::Unset)
            else {
                continue;
            };
            let table = &placement.homes[base];
            let own_slots: Vec<Slot> = config.slots_of(table.section, key).collect();
            let is_only_source = slots.iter().all(|slot| own_slots.iter().any(|own| own.origin() == slot.origin()));
            let is_exact = match table.kind {
                // Its conditions and defaults are all spelt out, so only variables can make a difference.
                HomeKind::DefaultBase if setting.trace.relies_on_variables => {
                    let own_slots = self.translator.active_slots(key, &table.scope);
                    self.translator.traced(|this| this.outcome(key, &own_slots, &scope.widened()))?.value
                        == setting.value
                }
                HomeKind::DefaultBase => true,
                _ => setting.trace.is_portable() && matches!(setting.value, Outcome::Value(_)),
            };
            return Ok((!is_only_source || !is_exact).then(|| setting.value.clone()));
        }
        Ok(Some(Outcome::Unset))
    }

    /// Returns whether the table gets a value of its own.
    fn add_if_different(
        &mut self,
        home: usize,
        key: &'static Key,
        slot: Slot,
        inherited: &Outcome,
    ) -> Result<bool, Error> {
        let scope = &self.translator.placement.homes[home].scope;
        let slots = self.translator.active_slots(key, scope);
        let mut wanted = self.translator.traced(|this| this.outcome(key, &slots, scope))?;
        if wanted.value == Outcome::Unset
            && matches!(inherited, Outcome::Value(_) | Outcome::PerEnv { common: Some(_) })
        {
            wanted = self.translator.traced(|this| this.spelt_default(key, slot, scope).map(Outcome::Value))?;
        }
        let differs = wanted.value != *inherited || matches!(inherited, Outcome::PerEnv { .. });
        if differs {
            self.add_outcome(home, key, slots.first().copied().unwrap_or(slot), &wanted.value, &wanted.trace);
        }
        Ok(differs)
    }
}
