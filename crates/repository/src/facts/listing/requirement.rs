//! The requirements that bear on tox, wherever they are written.

use toxfmt_tox::release::Release;
use toxfmt_tox::requirement::{ANY, Requirement, Specifiers, canonical_name, numbers};

use crate::facts::pin::{Keeper, Pin};
use crate::facts::place::Place;
use crate::facts::word::Word;
use crate::text::span_of;

/// What tox needs. An upper bound on one of them can keep a newer tox out.
const DEPENDENCIES: [&str; 12] = [
    "cachetools",
    "chardet",
    "colorama",
    "distlib",
    "filelock",
    "packaging",
    "platformdirs",
    "pluggy",
    "pyproject-api",
    "tomli",
    "typing-extensions",
    "virtualenv",
];

/// A requirement on tox, on a plugin, or on what tox needs.
#[derive(Debug, Clone)]
pub(in crate::facts) struct Wanted {
    /// Spelt canonically.
    pub(in crate::facts) name: String,
    /// `None` if it has no upper bound, or one that is not known.
    pub(in crate::facts) bound: Option<Bound>,
    pub(in crate::facts) marker: Option<String>,
    /// The extra or the dependency group that has it; empty for what is always installed.
    pub(in crate::facts) group: String,
    pub(in crate::facts) keeper: Keeper,
    /// A constraint bounds a package, but does not install it.
    pub(in crate::facts) is_constraint: bool,
}

#[derive(Debug, Clone)]
pub(in crate::facts) struct Bound {
    newest: Release,
    specifiers: String,
    place: Place,
    specifiers_place: Option<Place>,
}

impl Wanted {
    pub(in crate::facts) fn parse(word: &Word) -> Option<Self> {
        let shown = word.to_string();
        let requirement = Requirement::split(shown.trim()).ok()?;
        // uv writes `tox@4.11`.
        let specifiers = match requirement.url.map(str::trim) {
            Some(version) if version.starts_with(|first: char| first.is_ascii_digit()) => version,
            _ => requirement.specifiers.as_str().trim(),
        };
        let span = if specifiers.is_empty() { 0..0 } else { span_of(&shown, specifiers) };
        let whole = word.slice(0..span.end).trimmed().exact_place();
        let marker = requirement.marker.map(str::to_owned);
        Some(Self { marker, ..Self::new(requirement.name, &word.slice(span), whole)? })
    }

    /// `whole` is the place of the name and the specifiers together.
    pub(in crate::facts) fn new(name: &str, specifiers: &Word, whole: Option<Place>) -> Option<Self> {
        let name = canonical_name(name);
        if !(name == "tox" || is_plugin(&name) || DEPENDENCIES.contains(&name.as_str())) {
            return None;
        }
        let bound = || {
            let text = specifiers.text()?;
            let place = whole.or_else(|| specifiers.places().last())?;
            let newest = Specifiers::new(&text).newest_allowed()?;
            Some(Bound { newest, specifiers: text.replace(' ', ""), place, specifiers_place: specifiers.exact_place() })
        };
        Some(Self {
            name,
            bound: bound(),
            marker: None,
            group: String::new(),
            keeper: Keeper::Person,
            is_constraint: false,
        })
    }

    pub(in crate::facts) fn brings_tox(&self) -> bool {
        !self.is_constraint && (self.name == "tox" || is_plugin(&self.name))
    }

    /// Whether it is one of several for different Pythons.
    fn is_conditional(&self) -> bool {
        self.keeper == Keeper::Lock || self.marker.as_ref().is_some_and(|marker| marker.contains("python"))
    }

    fn suits(&self, (major, minor): (u16, u16)) -> bool {
        let is_installable =
            |bound: &Bound| Release::last_for_python(major, minor).is_none_or(|last| bound.newest <= last);
        let is_locked_for_another = self.keeper == Keeper::Lock && !self.bound.as_ref().is_none_or(is_installable);
        !is_locked_for_another && self.marker.as_ref().is_none_or(|marker| may_hold(marker, (major, minor)))
    }
}

fn is_plugin(name: &str) -> bool {
    name.starts_with("tox-") && !name.ends_with("-fmt")
}

pub(in crate::facts) fn plugins(all: &[Wanted]) -> Vec<String> {
    let mut names: Vec<_> =
        all.iter().filter(|one| !one.is_constraint && is_plugin(&one.name)).map(|one| one.name.clone()).collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// The pins among requirements that are installed together. Of those for several Pythons, the loosest that suits
/// `python` counts.
pub(in crate::facts) fn pins(all: &[Wanted], python: Option<(u16, u16)>) -> Vec<Pin> {
    /// Each pin lists the plugins, so their number is limited.
    const MOST: usize = 100;
    let of_tox = all.iter().filter(|one| one.name == "tox" && python.is_none_or(|python| one.suits(python)));
    let looseness = |one: &Wanted| one.bound.as_ref().map_or(Release::new(ANY, ANY, ANY), |bound| bound.newest);
    let loosest = of_tox.clone().filter(|one| one.is_conditional()).map(looseness).max();
    let caps_dependency = all.iter().any(|one| one.bound.is_some() && DEPENDENCIES.contains(&one.name.as_str()));
    let plugins = plugins(all);
    let pin = |one: &Wanted| {
        let bound = one.bound.clone().filter(|bound| bound.newest.major < 4 || bound.newest.minor != ANY)?;
        let gap = if bound.specifiers.starts_with(|first: char| first.is_ascii_digit()) { " " } else { "" };
        Some(Pin {
            place: bound.place,
            written: format!("tox{gap}{}", bound.specifiers),
            specifiers: bound.specifiers_place,
            newest: bound.newest,
            keeper: one.keeper,
            plugins: plugins.clone(),
            caps_dependency,
        })
    };
    of_tox.filter(|one| !one.is_conditional() || Some(looseness(one)) == loosest).filter_map(pin).take(MOST).collect()
}

/// False only if a marker's comparisons of the version of Python rule `python` out.
fn may_hold(marker: &str, python: (u16, u16)) -> bool {
    let holds = |comparison: &str| {
        let rest = comparison.trim_matches([' ', '(', ')']);
        let rest = rest.strip_prefix("python_version").or_else(|| rest.strip_prefix("python_full_version"))?;
        let (operator, version) = rest.split_once(['\'', '"'])?;
        let mut numbers = numbers(version);
        let other = (numbers.next()?, numbers.next().unwrap_or(0));
        // A comparison with a patch release holds for some releases of that Python.
        if other == python && numbers.next().is_some_and(|patch| patch > 0) {
            return None;
        }
        Some(match operator.trim() {
            "<" => python < other,
            "<=" => python <= other,
            ">" => python > other,
            ">=" => python >= other,
            "==" => python == other,
            "!=" => python != other,
            _ => return None,
        })
    };
    marker.split(" or ").any(|all| all.split(" and ").all(|comparison| holds(comparison) != Some(false)))
}
