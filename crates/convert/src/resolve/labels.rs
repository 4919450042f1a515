//! The environments that each label runs.

use std::collections::BTreeMap;

use foldhash::HashSet;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::names;

use super::environments::default_text;
use super::scope::for_name;
use super::view::Resolved;
use crate::Error;
use crate::read::sections::Kind;

/// The sets of environments within which the order matters.
pub(crate) fn ordered_groups(file: &Resolved<'_>) -> Result<Vec<HashSet<String>>, Error> {
    Ok(if file.host.lists_in_order {
        vec![file.envs.known().cloned().collect()]
    } else {
        members(file)?.into_values().collect()
    })
}

/// The members of each label, from `[tox]` and from the environments' own `labels`.
fn members(file: &Resolved<'_>) -> Result<BTreeMap<String, HashSet<String>>, Error> {
    let (config, mut members) = (file.config, BTreeMap::<String, HashSet<String>>::new());
    if !config.sets_anywhere("labels") {
        return Ok(members);
    }
    let core = config.section_of(Kind::Core).and_then(|core| config.slot(core, "labels"));
    for line in core.into_iter().flat_map(|slot| &config.lines(slot).lines) {
        for (label, list) in default_text(config, &line.text).lines().filter_map(|row| row.split_once('=')) {
            members.entry(label.trim().to_owned()).or_default().extend(names::expand(list)?.into_iter().flatten());
        }
    }
    for name in file.envs.known() {
        for label in own_labels(name, file)? {
            members.entry(label).or_default().insert(name.clone());
        }
    }
    Ok(members)
}

/// What an environment's `labels` key gives it.
pub(crate) fn own_labels(name: &str, file: &Resolved<'_>) -> Result<Vec<String>, Error> {
    let Some(key) = keys::find(Scope::Env, "labels").filter(|key| file.config.sets_anywhere(key.name)) else {
        return Ok(Vec::new());
    };
    let mut labels = Vec::new();
    for slot in file.active_slots(key, &*file.scope_of(name)?) {
        let lines = &file.config.lines(slot).lines;
        file.budget.spend(lines.len())?;
        for line in lines.iter().filter(|line| for_name(&line.guard, name) != Guard::Never) {
            let text = default_text(file.config, &line.text);
            labels.extend(text.split([',', '\n']).map(str::trim).filter(|label| !label.is_empty()).map(str::to_owned));
        }
    }
    Ok(labels)
}
