//! Which environments tox knows, and which sections each one reads.

use foldhash::HashSet;
use toxfmt_ini_reader::Span;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::ini::ConditionReader;
use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::names;

use crate::limits::{self, MOST_NAMES};
use crate::read::config::Config;
use crate::read::sections::{Dialect, Kind};
use crate::read::slot::Slot;
use crate::read::text::{Part, Text};
use crate::{Error, ErrorKind};

pub(crate) struct Environments {
    /// The names of `env_list`, then the others that have a section.
    pub listed: Vec<String>,
    /// How many of them `env_list` names.
    pub default_count: usize,
    /// Those of `env_list` that a variable or the platform can take away.
    pub optional: HashSet<String>,
    /// Names that tox lists only because a condition holds a factor that it has met nowhere else.
    pub from_conditions: Vec<(String, Span)>,
    packaging: HashSet<String>,
    /// The names and factors that may get a table though they have no section.
    unsectioned: HashSet<String>,
}

impl Environments {
    pub(crate) fn discover(config: &Config<'_>) -> Result<Self, Error> {
        let key = keys::find(Scope::Core, "env_list");
        let slot = config.section_of(Kind::Core).zip(key).and_then(|(core, key)| config.slots_of(core, key).next());
        let (env_list, mut optional) = slot.map(|slot| default_names(config, slot)).transpose()?.unwrap_or_default();
        // A name that has a section exists whatever becomes of `env_list`.
        config.declared.iter().flatten().for_each(|name| _ = optional.remove(name));
        let mut seen = HashSet::default();
        let mut listed: Vec<String> = env_list.into_iter().filter(|name| seen.insert(name.clone())).collect();
        let default_count = listed.len();
        listed.extend(config.declared.iter().flatten().filter(|name| seen.insert((*name).clone())).cloned());
        // Only what is always listed makes a factor known; tox may have to find the others in conditions.
        seen.retain(|name| !optional.contains(name));
        let certain = listed.iter().filter(|name| !optional.contains(*name));
        let known: HashSet<&str> = certain.flat_map(|name| name.split('-')).collect();

        let from_conditions = named_by_conditions(config, &known, seen)?;
        let factors = from_conditions.iter().flat_map(|(name, _)| name.split('-').chain([name.as_str()]));
        let lone = listed[..default_count].iter().map(String::as_str).filter(|name| !name.contains('-'));
        let unsectioned = factors.chain(lone).map(str::to_owned).collect();
        Ok(Self { listed, default_count, optional, from_conditions, packaging: packaging_names(config), unsectioned })
    }

    /// Every name that tox lists, in its order.
    pub(crate) fn known(&self) -> impl Iterator<Item = &String> {
        let from_conditions = self.from_conditions.iter().map(|(name, _)| name);
        self.listed.iter().chain(from_conditions.filter(|name| !self.optional.contains(*name)))
    }

    pub(super) fn is_unsectioned(&self, name: &str) -> bool {
        self.unsectioned.contains(name)
    }

    pub(crate) fn is_packaging(&self, name: &str) -> bool {
        name.starts_with(".pkg") || self.packaging.contains(name)
    }
}

/// The conditions that hold a factor which is not `known`, as names. Those in `seen` are listed already.
fn named_by_conditions(
    config: &Config<'_>,
    known: &HashSet<&str>,
    mut seen: HashSet<String>,
) -> Result<Vec<(String, Span)>, Error> {
    let is_searched = |kind| match kind {
        Kind::Core | Kind::Env => true,
        Kind::RunBase => config.dialect == Dialect::ToxIni,
        _ => false,
    };
    let searched = (0..config.kinds.len()).filter(|&section| is_searched(config.kinds[section]));
    // `[DEFAULT]` lends one entry to many sections, and it is searched once.
    let mut entries = HashSet::default();
    let slots = searched.flat_map(|section| config.slots(section)).filter(|slot| entries.insert(slot.origin()));
    let mut from_conditions = Vec::new();
    let mut conditions = ConditionReader::default();
    for line in slots.flat_map(|slot| &config.entry(slot).lines) {
        for alternative in conditions.split(line.text)?.into_iter().flat_map(|(condition, _)| &condition.alternatives) {
            let name = names::without_negation(alternative);
            if name.split('-').any(|factor| !known.contains(factor)) && seen.insert(name.clone()) {
                from_conditions.push((name, line.span.clone()));
            }
        }
        if seen.len() > MOST_NAMES {
            return Err(limits::too_many_names().at(&line.span));
        }
    }
    Ok(from_conditions)
}

/// The names of `env_list` on any platform when no variable is set, and those among them that are not always there.
fn default_names(config: &Config<'_>, slot: Slot) -> Result<(Vec<String>, HashSet<String>), Error> {
    let (mut found, mut certain) = (Vec::new(), HashSet::default());
    for line in &config.lines(slot).lines {
        let names_in = |text: &Text| {
            let mut found = Vec::new();
            for list in default_text(config, text).lines() {
                let names = names::expand(list).map_err(|limit| Error::from(limit).at(&line.span))?.unwrap_or_default();
                found.extend(names.iter().map(|name| names::without_negation(name)));
                if found.len() > MOST_NAMES {
                    return Err(limits::too_many_names().at(&line.span));
                }
            }
            Ok(found)
        };
        let names = names_in(&line.text)?;
        // A name is certain only if neither a condition nor the default of a variable gives it.
        if line.guard == Guard::Always {
            let without_variables = line.text.replace(&|part| matches!(part, Part::Variable(_)).then(Text::default));
            if without_variables == line.text {
                certain.extend(names.iter().cloned());
            } else {
                certain.extend(names_in(&without_variables)?);
            }
        }
        found.extend(names);
        if found.len() > MOST_NAMES {
            return Err(limits::too_many_names().at(&line.span));
        }
    }
    let optional = found.iter().filter(|name| !certain.contains(*name)).cloned().collect();
    Ok((found, optional))
}

/// The text in a plain call, with every line of what it refers to.
pub(super) fn default_text(config: &Config<'_>, text: &Text) -> String {
    let part = |part: &Part| match part {
        Part::Literal(text) => text.clone(),
        Part::Variable(variable) => default_text(config, &variable.default),
        Part::Posargs(text) | Part::When { then: text, .. } | Part::Tty { off: text, .. } => default_text(config, text),
        Part::Reference(slot) => {
            config.lines(*slot).lines.iter().map(|line| default_text(config, &line.text)).collect::<Vec<_>>().join("\n")
        }
        _ => String::new(),
    };
    text.parts().iter().map(part).collect()
}

/// The sections that an environment's `base` key names; `None` if it has no such key.
pub(crate) fn explicit_bases(config: &Config<'_>, section: usize) -> Result<Option<Vec<usize>>, Error> {
    let Some(slot) = config.slot(section, "base") else { return Ok(None) };
    let names = plain_lines(config, slot).ok_or_else(|| {
        let message = "`base` with a condition or a substitution cannot be migrated";
        Error::new(ErrorKind::Unsupported, message, "name the base sections outright").at(&config.entry(slot).span)
    })?;
    let names: Vec<&str> = if let [line] = names[..] { line.split(',').collect() } else { names };
    Ok(Some(names.iter().filter_map(|name| config.base_section(name.trim())).collect()))
}

fn plain_lines<'a>(config: &'a Config<'_>, slot: Slot) -> Option<Vec<&'a str>> {
    let lines = config.lines(slot);
    let mut found = Vec::new();
    for line in &lines.lines {
        match line.text.sole() {
            Some(Part::Reference(target)) => found.extend(plain_lines(config, *target)?),
            _ => found.push(line.text.literal()?),
        }
    }
    (!lines.is_conditional()).then_some(found)
}

/// The sections in which tox looks for an environment's keys, in order.
pub(crate) fn chain(config: &Config<'_>, section: Option<usize>, is_packaging: bool) -> Result<Vec<usize>, Error> {
    let explicit = section.map(|section| explicit_bases(config, section)).transpose()?.flatten();
    let default =
        || config.section_of(if is_packaging { Kind::PackageBase } else { Kind::RunBase }).into_iter().collect();
    Ok(section.into_iter().chain(explicit.unwrap_or_else(default)).collect())
}

/// The names that `package_env` and `wheel_build_env` give to packaging environments.
fn packaging_names(config: &Config<'_>) -> HashSet<String> {
    let keys = ["package_env", "isolated_build_env", "wheel_build_env"];
    let sections = (0..config.kinds.len()).filter(|&section| config.kinds[section] != Kind::Foreign);
    let slots = sections.flat_map(|section| keys.into_iter().filter_map(move |key| config.slot(section, key)));
    slots.flat_map(|slot| &config.lines(slot).lines).map(|line| default_text(config, &line.text)).collect()
}
