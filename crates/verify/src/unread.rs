//! Keys that this tox does not read: those of a plugin that it lacks, typos, and text for references.

use std::collections::BTreeSet;

use toxfmt_tox::keys::{self, Scope};

use crate::answer::Environment;
use crate::sides::Config;

/// tox 4 ignores these, and no plugin reads them.
const OF_TOX_3: [&str; 7] =
    ["distdir", "distshare", "downloadcache", "indexserver", "isolated_build", "sdistsrc", "whitelist_externals"];

/// Keys of the old file that only lend their text to others, so that a migration may write them out in place.
#[derive(Default)]
pub(crate) struct Helpers(BTreeSet<String>);

/// The old side's keys that a plugin may read. New ones are no concern: they are tables for references, or typos
/// that show in the setting that was meant.
#[derive(Default)]
pub(crate) struct Unread<'a> {
    pub(crate) kept: Vec<&'a str>,
    pub(crate) lost: Vec<&'a str>,
}

impl Helpers {
    pub(crate) fn of(config: &Config) -> Self {
        let Some(text) = config.ini_text() else { return Self::of_toml(config).unwrap_or_default() };
        let referred = text.split("{[").skip(1).filter_map(|rest| rest.split_once(']')?.1.split([':', '}']).next());
        let mut keys: BTreeSet<_> = referred.map(str::to_lowercase).collect();
        if let Ok(ini) = toxfmt_ini_reader::parse(&text) {
            keys.extend(ini.defaults().map(|entry| entry.key.to_string()));
        }
        Self(keys)
    }

    fn of_toml(config: &Config) -> Option<Self> {
        let document = toxfmt_syntax::parse(&config.text).ok()?;
        let model = toxfmt_model::Config::new(&document, config.kind.as_toml()?)?;
        let unknown = model.layout.settings.iter().filter(|setting| setting.key.is_none()).map(|setting| setting.entry);
        let lent = unknown.filter(|entry| model.is_used(&entry.node) || model.layout.is_own_table(&entry.key));
        Some(Self(lent.map(|entry| entry.key.to_string()).collect()))
    }

    pub(crate) fn sort<'a>(&self, scope: Scope, old: &'a Environment, new: &Environment) -> Unread<'a> {
        let letters = |key: &str| key.replace(['_', '-'], "");
        let mut unread = Unread::default();
        for key in &old.unread {
            let known =
                keys::find(scope, key).or_else(|| keys::find(Scope::Env, key)).or_else(|| keys::find(Scope::Core, key));
            // A key of tox itself is unread where it has no effect, as `use_develop` beside `skip_install`.
            if known.is_some_and(|known| known.plugin.is_none())
                || OF_TOX_3.contains(&key.as_str())
                || self.0.contains(key)
            {
                continue;
            }
            let is_it =
                |other: &String| letters(other) == letters(key) || known.is_some_and(|known| known.name == other);
            let list = if new.unread.iter().chain(new.settings.keys()).any(is_it) {
                &mut unread.kept
            } else {
                &mut unread.lost
            };
            list.push(key);
        }
        unread
    }
}
