//! The files that could not be followed to their end.

use super::place::Place;

/// A script or a CI file of which some calls are not known.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unread {
    pub place: Place,
    pub reason: Obstacle,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    Syntax,
    TooDeep,
    TooLarge,
}

impl std::fmt::Display for Obstacle {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Syntax => "toxfmt cannot parse it",
            Self::TooDeep => "it is nested too deeply",
            Self::TooLarge => "it is too large once its aliases, matrices and variables are written out",
        })
    }
}
