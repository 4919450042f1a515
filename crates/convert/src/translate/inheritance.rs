//! Gives an environment its own value wherever the one that it would inherit in TOML is not what INI gave it.

use std::collections::HashSet;

use toxfmt_format::keys::Key;

use super::builder::Builder;
use super::placement::HomeKind;
use super::setting::Outcome;
use crate::Error;
use crate::ini::config::Slot;

impl Builder<'_> {
    /// A base's value was translated for the base's own names and variables, which an heir may not share.
    pub(super) fn add_inherited_settings(&mut self) -> Result<(), Error> {
        let (config, placement) = (self.translator.config, self.translator.placement);
        for (index, home) in placement.homes.iter().enumerate() {
            let mut done = HashSet::new();
            for slot in home.scope.chain.iter().skip(1).flat_map(|&base| config.slots(base)) {
                let Some(key) = self.translator.key_of(slot).filter(|key| key.name != "base" && done.insert(key.name))
                else {
                    continue;
                };
                if self.translator.setting(index, key)?.is_none_or(|own| own.value == Outcome::Unset) {
                    self.add_if_different(index, key, slot)?;
                }
            }
        }
        Ok(())
    }

    fn add_if_different(&mut self, home: usize, key: &'static Key, slot: Slot) -> Result<(), Error> {
        let (config, placement) = (self.translator.config, self.translator.placement);
        let scope = &placement.homes[home].scope;
        let slots = self.translator.active_slots(key, scope);
        let mut inherited = Outcome::Unset;
        for base in scope.chain.iter().skip(1).filter_map(|&section| placement.of_section(section)) {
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
            if is_only_source && is_exact {
                return Ok(());
            }
            inherited = setting.value.clone();
            break;
        }
        let mut wanted = self.translator.traced(|this| this.outcome(key, &slots, scope))?;
        if wanted.value == Outcome::Unset
            && matches!(inherited, Outcome::Value(_) | Outcome::PerEnv { common: Some(_) })
        {
            wanted = self.translator.traced(|this| this.spelt_default(key, slot, scope).map(Outcome::Value))?;
        }
        if wanted.value != inherited || matches!(inherited, Outcome::PerEnv { .. }) {
            self.add_outcome(home, key, slots.first().copied().unwrap_or(slot), &wanted.value, &wanted.trace);
        }
        Ok(())
    }
}
