//! What a migrated configuration asks of the tox that reads it.

use std::ops::RangeInclusive;

use toml_edit::{Document, Item};
use toxfmt_tox::release::Release;
use toxfmt_tox::requirement::{self, Requirement, canonical_name};

use crate::text;

#[derive(Debug, Clone)]
pub struct Demands<'a> {
    /// The name of its file.
    pub file: &'a str,
    pub toml: &'a str,
    /// The lowest tox that reads it.
    pub floor: Release,
    /// Later releases that stop at a setup.cfg, unless a call names the file.
    pub gap: Option<RangeInclusive<Release>>,
    /// The release that it was written for, if not the newest.
    pub target: Option<Release>,
    /// Whether any tox that reads TOML gets as far as installing a newer one.
    pub can_provision: bool,
}

impl Demands<'_> {
    pub(super) fn is_in_gap(&self, release: Release) -> bool {
        self.gap.as_ref().is_some_and(|gap| gap.contains(&release))
    }

    /// The packages in `requires`, but for tox.
    pub(super) fn required(&self) -> Vec<String> {
        let Ok(document) = Document::parse(self.toml) else { return Vec::new() };
        let core = document.get("tool").and_then(|tool| tool.get("tox")).unwrap_or(document.as_item());
        let entries = core.get("requires").and_then(Item::as_array).into_iter().flatten();
        let names = entries.filter_map(|entry| Some(canonical_name(Requirement::split(entry.as_str()?).ok()?.name)));
        names.filter(|name| name != "tox").collect()
    }
}

/// The lowest tox that the source accepts, by `min_version` or by `requires`. It is read line by line, because the
/// INI may be a string in TOML.
pub(super) fn asked_for(source: &str) -> Option<Release> {
    let (mut key, mut lowest) = ("", None);
    for line in source.lines().map(str::trim).filter(|line| !line.starts_with(['#', ';'])) {
        let assignment = line.split_once('=').map(|(name, value)| (name.trim_end(), value.trim_start()));
        // In `tox == 4.2` and `tox >= 4.2`, the sign belongs to a requirement.
        let assignment = assignment.filter(|(name, _)| name.chars().all(text::is_word_character) && *name != "tox");
        let value;
        (key, value) = assignment.unwrap_or((key, line));
        let of_tox = || Requirement::split(value).ok().filter(|entry| entry.is_for("tox"));
        lowest = lowest.max(match key {
            "min_version" | "minversion" if assignment.is_some() => requirement::release(value),
            "requires" => of_tox().and_then(|entry| entry.specifiers.lowest()),
            _ => None,
        });
    }
    lowest
}
