//! What a repository runs: its calls, and the tox that serves them. Nothing here knows of a migration.

mod call;
mod pin;
mod place;
mod tox_call;
mod word;

pub use self::call::{Call, Checkout, Installation, Job, Python};
pub use self::pin::{Keeper, Pin};
pub use self::place::Place;
pub use self::tox_call::{Action, Doubt, ToxCall};
pub use self::word::Word;
use crate::repository::Repository;

/// The calls and pins of a repository.
#[derive(Debug, Default)]
pub struct Facts {
    tox_calls: Vec<ToxCall>,
    pins: Vec<Pin>,
    unread: Vec<Unread>,
}

/// A script or a CI file whose calls are not known.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unread {
    pub place: Place,
    pub reason: Obstacle,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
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

impl Facts {
    pub(crate) fn read(_repository: &Repository) -> Self {
        Self::default()
    }

    /// By entry file, and in the order in which each runs them. Those with [`ToxCall::doubts`] are among them.
    pub fn tox_calls(&self) -> impl Iterator<Item = &ToxCall> {
        self.tox_calls.iter()
    }

    /// Every pin, whether or not a call is known to use it.
    pub fn pins(&self) -> impl Iterator<Item = &Pin> {
        self.pins.iter()
    }

    pub fn unread(&self) -> impl Iterator<Item = &Unread> {
        self.unread.iter()
    }
}

impl ToxCall {
    /// The folder of the project whose configuration it reads, if that is known and in this checkout.
    pub fn project(&self, repository: &Repository) -> Option<String> {
        let folder = self.call.folder.as_deref().filter(|_| self.call.checkout == Checkout::Own)?;
        crate::path::upwards(folder).find(|folder| repository.is_project(folder)).map(str::to_owned)
    }
}
