//! The versions that an entry of `requires` allows.

use toxfmt_tox::release::Release;

use super::walk::literal;
use crate::tree::value::Item;

pub(super) type Version = [u64; 3];

pub(super) fn numbers(release: Release) -> Version {
    [release.major, release.minor, release.patch].map(u64::from)
}

/// The leading numbers of a version.
pub(super) fn version(text: &str) -> Option<Version> {
    let number = |part: &str| part[..part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len())].parse().ok();
    let mut numbers = text.trim().trim_start_matches('v').split('.').map_while(number);
    Some([numbers.next()?, numbers.next().unwrap_or(0), numbers.next().unwrap_or(0)])
}

/// The name of a requirement, spelt as an index compares it.
pub(super) fn package(requirement: &str) -> String {
    let name = requirement.trim_start().split(|c: char| !c.is_alphanumeric() && !"-_.".contains(c)).next();
    name.unwrap_or_default().to_lowercase().replace(['_', '.'], "-")
}

/// A requirement without a marker or a URL.
pub(super) struct Pin<'a> {
    /// With any extras.
    pub name: &'a str,
    /// Each operator with its version.
    pub clauses: Vec<(&'a str, &'a str)>,
}

impl<'a> Pin<'a> {
    pub(super) fn of(item: &'a Item, wanted: &str) -> Option<Self> {
        let text = literal(&item.value).filter(|text| !text.contains([';', '@']) && package(text) == wanted)?;
        let (name, rest) = text.split_at(text.find(['<', '>', '=', '!', '~', '(']).unwrap_or(text.len()));
        let split = |clause: &'a str| clause.split_at(clause.find(|c| !"<>=!~".contains(c)).unwrap_or(0));
        let clauses = rest.split(',').map(|clause| clause.trim_matches([' ', '(', ')']));
        Some(Self { name: name.trim(), clauses: clauses.filter(|clause| !clause.is_empty()).map(split).collect() })
    }

    /// Whether it rules out `lowest` and everything after it.
    pub(super) fn caps_below(&self, lowest: Version) -> bool {
        self.clauses.iter().any(|&(operator, text)| {
            let Some(bound) = version(text) else { return false };
            let fixed = match operator {
                "<" => return bound <= lowest,
                "~=" => text.matches('.').count(),
                "==" if text.ends_with('*') => text.matches('.').count(),
                "<=" | "==" | "===" => 3,
                _ => return false,
            };
            bound[..fixed.min(3)] < lowest[..fixed.min(3)]
        })
    }

    /// The version below which it allows none.
    pub(super) fn lowest(&self) -> Option<Version> {
        let bounds = self.clauses.iter().filter(|(operator, _)| *operator != "!=" && !operator.starts_with('<'));
        bounds.filter_map(|(_, text)| version(text)).max()
    }
}
