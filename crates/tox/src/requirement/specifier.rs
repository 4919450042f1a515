//! Version specifiers such as `>=4.21,<5`, and the releases that they allow.

use crate::release::Release;

/// Stands in a [`Release`] for "any number here": the newest that `==4.*` allows is `4.ANY.ANY`.
pub const ANY: u16 = u16::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    /// `===`, which compares text.
    Identical,
    Equal,
    /// `~=`
    Compatible,
    NotEqual,
    AtMost,
    AtLeast,
    Below,
    Above,
    /// Poetry's `^4.2`: any later 4.x.
    Caret,
    /// Poetry's `~4.2`: any 4.2.x.
    Tilde,
    /// conda's `=4.2`: any version that starts so.
    Series,
    /// uv's `tox@4.2`: that version.
    At,
    /// A version alone, as in a lock file.
    Bare,
}

impl Operator {
    /// A spelling comes before those that it starts with.
    const ALL: [Self; 12] = {
        use Operator::*;
        [Identical, Equal, Compatible, NotEqual, AtMost, AtLeast, Below, Above, Caret, Tilde, Series, At]
    };

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Identical => "===",
            Self::Equal => "==",
            Self::Compatible => "~=",
            Self::NotEqual => "!=",
            Self::AtMost => "<=",
            Self::AtLeast => ">=",
            Self::Below => "<",
            Self::Above => ">",
            Self::Caret => "^",
            Self::Tilde => "~",
            Self::Series => "=",
            Self::At => "@",
            Self::Bare => "",
        }
    }

    /// Whether pip reads it.
    pub fn is_standard(self) -> bool {
        !matches!(self, Self::Caret | Self::Tilde | Self::Series | Self::At | Self::Bare)
    }
}

/// One comparison, such as `>=4.21`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Specifier<'t> {
    pub operator: Operator,
    /// As it is written, valid or not.
    pub version: &'t str,
}

impl<'t> Specifier<'t> {
    pub fn split(text: &'t str) -> Self {
        let text = text.trim_ascii();
        let operator = Operator::ALL.into_iter().find(|operator| text.starts_with(operator.as_str()));
        let operator = operator.unwrap_or(Operator::Bare);
        Self { operator, version: text[operator.as_str().len()..].trim_ascii_start() }
    }

    /// The release below which it allows none.
    pub fn lowest(self) -> Option<Release> {
        let has_lower_bound = !matches!(self.operator, Operator::NotEqual | Operator::AtMost | Operator::Below);
        has_lower_bound.then(|| release(self.version))?
    }

    /// The newest release that it allows; `None` if it has no upper bound.
    pub fn newest_allowed(self) -> Option<Release> {
        let written = numbers(self.version).count();
        let bound = release(self.version)?;
        // How many numbers, from the left, a release must share with the bound.
        let fixed = match self.operator {
            Operator::Equal | Operator::Bare if self.version.ends_with('*') => written,
            Operator::Equal | Operator::Bare | Operator::Identical | Operator::AtMost | Operator::At => 3,
            Operator::Series => written,
            Operator::Compatible => written.max(2) - 1,
            Operator::Tilde => written.min(2),
            Operator::Caret => 1,
            Operator::Below => return Some(just_before(bound)),
            Operator::NotEqual | Operator::AtLeast | Operator::Above => return None,
        };
        let part = |index: usize, number: u16| if index < fixed { number } else { ANY };
        Some(Release::new(bound.major, part(1, bound.minor), part(2, bound.patch)))
    }
}

fn just_before(release: Release) -> Release {
    match release {
        Release { major: 0, minor: 0, patch: 0 } => release,
        Release { major, minor: 0, patch: 0 } => Release::new(major - 1, ANY, ANY),
        Release { major, minor, patch: 0 } => Release::new(major, minor - 1, ANY),
        Release { major, minor, patch } => Release::new(major, minor, patch - 1),
    }
}

/// Comparisons with commas between them, all of which must hold.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Specifiers<'t>(&'t str);

impl<'t> Specifiers<'t> {
    pub fn new(text: &'t str) -> Self {
        let text = text.trim_ascii();
        Self(text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(text))
    }

    /// As they are written, without parentheses around them.
    pub fn as_str(self) -> &'t str {
        self.0
    }

    pub fn is_empty(self) -> bool {
        self.iter().next().is_none()
    }

    pub fn iter(self) -> impl Iterator<Item = Specifier<'t>> {
        self.0.split(',').filter(|part| !part.trim_ascii().is_empty()).map(Specifier::split)
    }

    /// The release below which they allow none.
    pub fn lowest(self) -> Option<Release> {
        self.of_each_alternative(|all| all.iter().filter_map(Specifier::lowest).max())?.into_iter().min()
    }

    /// The newest release that they allow, in which a number may be [`ANY`]; `None` if they have no upper bound.
    pub fn newest_allowed(self) -> Option<Release> {
        self.of_each_alternative(|all| all.iter().filter_map(Specifier::newest_allowed).min())?.into_iter().max()
    }

    /// Whether they rule out `release` and everything after it.
    pub fn caps_below(self, release: Release) -> bool {
        self.newest_allowed().is_some_and(|newest| newest < release)
    }

    /// Poetry writes alternatives with `||`. If one of them has no bound, the whole has none.
    fn of_each_alternative(self, bound: impl Fn(Self) -> Option<Release>) -> Option<Vec<Release>> {
        self.0.split("||").map(Self::new).map(bound).collect()
    }
}

/// The numbers that a version starts with: 4 and 21 for `v4.21rc1`.
pub fn numbers(version: &str) -> impl Iterator<Item = u16> {
    let version = version.trim().trim_start_matches(['v', 'V']);
    let end = version.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(version.len());
    // Only digits are left, so a part fails to parse only by being too large.
    version[..end].split('.').take_while(|part| !part.is_empty()).map(|part| part.parse().unwrap_or(ANY - 1))
}

/// The release that a version starts with; missing numbers are 0.
pub fn release(version: &str) -> Option<Release> {
    let mut numbers = numbers(version);
    Some(Release::new(numbers.next()?, numbers.next().unwrap_or(0), numbers.next().unwrap_or(0)))
}

/// False only for what is certainly no version of PEP 440.
pub fn is_version(text: &str) -> bool {
    const TAGS: [&str; 13] = ["", "a", "b", "c", "rc", "alpha", "beta", "pre", "preview", "post", "rev", "r", "dev"];
    let is_tag = |letters: &str| TAGS.iter().any(|tag| letters.eq_ignore_ascii_case(tag));
    let text = text.trim_start_matches(['v', 'V']);
    // After a `+` comes a local label, which may hold any letters.
    let public = text.split('+').next().unwrap_or(text);
    text.starts_with(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_.+!".contains(c))
        && public.split(|c: char| !c.is_ascii_alphabetic()).all(is_tag)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_operator_has_its_bounds() {
        for (text, lowest, newest) in [
            ("==4.11", Some((4, 11, 0)), Some((4, 11, 0))),
            ("==4.*", Some((4, 0, 0)), Some((4, ANY, ANY))),
            ("(>=3.14, <4)", Some((3, 14, 0)), Some((3, ANY, ANY))),
            ("<4.21", None, Some((4, 20, ANY))),
            ("~=4.2", Some((4, 2, 0)), Some((4, ANY, ANY))),
            ("~=4.2.post1", Some((4, 2, 0)), Some((4, ANY, ANY))),
            ("~=4.2.1", Some((4, 2, 1)), Some((4, 2, ANY))),
            ("^3.0", Some((3, 0, 0)), Some((3, ANY, ANY))),
            ("~4.11", Some((4, 11, 0)), Some((4, 11, ANY))),
            ("=4.11", Some((4, 11, 0)), Some((4, 11, ANY))),
            ("4.11.3", Some((4, 11, 3)), Some((4, 11, 3))),
            ("^3 || >=4", Some((3, 0, 0)), None),
            (">4,!=4.5", Some((4, 0, 0)), None),
            ("<99999", None, Some((ANY - 2, ANY, ANY))),
            ("*", None, None),
        ] {
            let [lowest, newest] = [lowest, newest].map(|bound| bound.map(|(a, b, c)| Release::new(a, b, c)));
            let specifiers = Specifiers::new(text);
            assert_eq!((specifiers.lowest(), specifiers.newest_allowed()), (lowest, newest), "{text}");
        }
    }
}
