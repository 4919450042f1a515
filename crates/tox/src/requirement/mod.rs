//! Requirements (PEP 508), for every crate that reads one.
//!
//! The parts are slices of the text, so a caller can respell some and copy the rest. pep508_rs cannot serve for that:
//! it rewrites markers, and puts the value of `${TOKEN}` into URLs.

mod marker;
mod specifier;

pub use marker::is_marker;
pub use specifier::{ANY, Operator, Specifier, Specifiers, is_version, numbers, release};

use crate::release::Release;

/// requirement = name [ "[" extras "]" ] ( "@" url | [ specifiers ] [ ";" marker ] )
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Requirement<'t> {
    pub name: &'t str,
    /// What stands between the brackets.
    pub extras: Option<&'t str>,
    /// All that follows `@`, a marker included.
    pub url: Option<&'t str>,
    pub specifiers: Specifiers<'t>,
    pub marker: Option<&'t str>,
}

/// Why a text is certainly no requirement.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Invalid {
    Name,
    UnclosedExtras,
    Extras,
    Marker,
    /// `py312: pytest`, as in tox.ini.
    FactorCondition,
    /// `pytest pytest-cov`
    SeveralRequirements,
    Operator,
    Version,
}

impl Invalid {
    pub fn remedy(self) -> &'static str {
        match self {
            Self::Name => "start with the name of a package",
            Self::UnclosedExtras => "close the brackets of the extras",
            Self::Extras => "put commas between the extras",
            Self::Marker => "write the marker like `python_version < '3.12'`, with the value in quotes",
            Self::FactorCondition => "for a condition on a factor, use an `if` table",
            Self::SeveralRequirements => "give each requirement a string of its own",
            Self::Operator => "compare the version with `==`, `>=`, `<` or `~=`",
            Self::Version => "write a version after the operator, and a comma before the next",
        }
    }
}

/// Takes a requirement apart, and refuses what pip certainly would.
pub fn parse(text: &str) -> Result<Requirement<'_>, Invalid> {
    let requirement = Requirement::split(text.trim())?;
    requirement.validate().map(|()| requirement)
}

impl<'t> Requirement<'t> {
    /// Takes a text apart without judging the parts, so it also reads `tox^4` and `tox=={env:VERSION}`.
    pub fn split(text: &'t str) -> Result<Self, Invalid> {
        let (name, rest) = split_name(text.trim_ascii()).ok_or(Invalid::Name)?;
        let rest = rest.trim_ascii_start();
        let (extras, rest) = match rest.strip_prefix('[') {
            Some(bracketed) => {
                let (extras, after) = bracketed.split_once(']').ok_or(Invalid::UnclosedExtras)?;
                (Some(extras), after.trim_ascii_start())
            }
            None => (None, rest),
        };
        if let Some(url) = rest.strip_prefix('@') {
            let url = Some(url.trim_ascii_start());
            return Ok(Self { name, extras, url, specifiers: Specifiers::default(), marker: None });
        }
        let (specifiers, marker) = match rest.split_once(';') {
            Some((specifiers, marker)) => (specifiers, Some(marker.trim_ascii_start())),
            None => (rest, None),
        };
        Ok(Self { name, extras, url: None, specifiers: Specifiers::new(specifiers), marker })
    }

    fn validate(&self) -> Result<(), Invalid> {
        if !self.extras().all(|extra| extra.chars().all(is_name_char)) {
            return Err(Invalid::Extras);
        }
        if self.marker.is_some_and(|marker| !is_marker(marker)) {
            return Err(Invalid::Marker);
        }
        match self.specifiers.as_str().chars().next() {
            Some(':') => return Err(Invalid::FactorCondition),
            Some(',' | 'a'..='z' | 'A'..='Z') => return Err(Invalid::SeveralRequirements),
            _ => {}
        }
        self.specifiers.iter().try_for_each(|Specifier { operator, version }| match operator {
            _ if !operator.is_standard() => Err(Invalid::Operator),
            Operator::Identical => Ok(()),
            _ if is_version(version.trim_end_matches(".*")) => Ok(()),
            _ => Err(Invalid::Version),
        })
    }

    pub fn extras(&self) -> impl Iterator<Item = &'t str> + use<'t> {
        self.extras.into_iter().flat_map(|extras| extras.split(',')).map(str::trim_ascii)
    }

    /// The requirement with `floor` in the place of its lower bounds, and with `cap` unless it has a lower one.
    pub fn bounded(&self, floor: Option<Release>, cap: Option<Release>) -> String {
        let is_lower_bound = |specifier: &Specifier| matches!(specifier.operator, Operator::AtLeast | Operator::Above);
        let kept = self.specifiers.iter().filter(|specifier| floor.is_none() || !is_lower_bound(specifier));
        let cap = cap.filter(|&cap| !self.specifiers.caps_below(cap)).map(|cap| format!("<{cap}"));
        self.with_clauses(floor.map(|floor| format!(">={floor}")).into_iter().chain(kept.map(clause)).chain(cap))
    }

    /// The requirement without the clause that [`Self::bounded`] writes for `cap`.
    pub fn without_cap(&self, cap: Release) -> String {
        let cap = format!("<{cap}");
        self.with_clauses(self.specifiers.iter().map(clause).filter(|clause| *clause != cap))
    }

    fn with_clauses(&self, clauses: impl Iterator<Item = String>) -> String {
        let extras = self.extras.map(|extras| format!("[{extras}]")).unwrap_or_default();
        let marker = self.marker.map(|marker| format!("; {marker}")).unwrap_or_default();
        format!("{}{extras}{}{marker}", self.name, clauses.collect::<Vec<_>>().join(","))
    }

    /// Whether it asks for `project`, which is spelt canonically.
    pub fn is_for(&self, project: &str) -> bool {
        canonical_name(self.name) == project
    }
}

fn clause(Specifier { operator, version }: Specifier) -> String {
    [operator.as_str(), version].concat()
}

/// The name of a package or an extra at the start of `text`, and the rest.
pub fn split_name(text: &str) -> Option<(&str, &str)> {
    let end = text.bytes().position(|byte| !is_name_char(byte.into()));
    let (name, rest) = text.split_at(end.unwrap_or(text.len()));
    let is_letter_or_digit = |c: char| c.is_ascii_alphanumeric();
    (name.starts_with(is_letter_or_digit) && name.ends_with(is_letter_or_digit)).then_some((name, rest))
}

/// A name as an index compares it: lower case, with one `-` for each run of `-`, `_` and `.`.
pub fn canonical_name(name: &str) -> String {
    let mut canonical = String::with_capacity(name.len());
    for byte in name.bytes() {
        if byte.is_ascii_alphanumeric() {
            canonical.push(byte.to_ascii_lowercase().into());
        } else if !canonical.ends_with('-') {
            canonical.push('-');
        }
    }
    canonical
}

fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn takes_requirements() {
        for text in [
            "a",
            "a.b_c[x, y] (>=1.0rc1, <2)",
            "a==1.*,!=1.2.post3",
            "a==1!2+cpu",
            "a @ https://example.org/a.zip",
            "a>=1; (python_version<'3.12' or 'x' not in sys.platform) and extra == \"a\"",
        ] {
            assert!(parse(text).is_ok(), "{text}");
        }
    }

    #[test]
    fn gives_the_parts_as_they_are_written() {
        let found = parse("Tox__UV [a, b] (>= 1.0) ; os_name == 'nt'").unwrap();
        assert!(found.is_for("tox-uv"));
        assert_eq!(found.extras().collect::<Vec<_>>(), ["a", "b"]);
        assert_eq!(found.specifiers.iter().next(), Some(Specifier { operator: Operator::AtLeast, version: "1.0" }));
        assert_eq!((found.marker, found.url), (Some("os_name == 'nt'"), None));
    }

    #[test]
    fn refuses_the_usual_slips() {
        for text in
            ["a=1", "a b", "a,b", "a 1", "a^1", "a=>1", "a>=", "a>=1 <2", "a[x", "a==latest", "a; python_version < 3"]
        {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
