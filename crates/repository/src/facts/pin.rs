//! An upper bound on tox.

use toxfmt_tox::release::Release;

use super::place::Place;

/// A requirement that keeps tox from being the newest.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Pin {
    /// What a report points at: the requirement, or the version where that stands apart.
    pub place: Place,
    /// For a message: `tox<4.5`, or `tox 4.11.3`.
    pub written: String,
    /// The version or the specifiers alone, such as `>=4,<4.5`, if they are written in one piece that can be edited.
    pub specifiers: Option<Place>,
    /// The newest tox that it allows. A part that is `u16::MAX` stands for any number.
    pub newest: Release,
    pub keeper: Keeper,
    /// The plugins that the same command or file names, sorted.
    pub plugins: Vec<String>,
    /// Whether a package that tox needs has an upper bound there too, which a newer tox may not accept.
    pub caps_dependency: bool,
}

/// Who writes the file that has a pin.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Keeper {
    Person,
    /// pip-compile, `uv export` or the like: the file says so, or the requirement has hashes.
    Generator,
    /// The lock file of uv, Poetry, PDM, Pipenv or pip.
    Lock,
}
