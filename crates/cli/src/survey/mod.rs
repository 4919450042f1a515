//! The repositories around the projects of a run. Each is walked and read once.

mod checkout;
mod content;
mod listing;
mod location;
mod tracked;

use std::cell::{RefCell, RefMut};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub(crate) use self::checkout::Checkout;
pub(crate) use self::content::Form;
pub(crate) use self::listing::{Listings, slashed};
pub(crate) use self::location::{Exclusion, Location};

pub(crate) struct Surveys {
    listings: RefCell<Listings>,
    /// The files that this run migrates.
    sources: Vec<PathBuf>,
    checkouts: RefCell<BTreeMap<PathBuf, Checkout>>,
}

impl Surveys {
    pub(crate) fn new<'a>(listings: Listings, sources: impl IntoIterator<Item = &'a Path>) -> Self {
        let sources = sources.into_iter().map(Path::to_owned).collect();
        Self { listings: RefCell::new(listings), sources, checkouts: RefCell::default() }
    }

    pub(crate) fn of(&self, location: &Location) -> RefMut<'_, Checkout> {
        let read = || {
            // A folder that cannot be read is no reason to refuse the migration of another.
            let (files, failures) = self.listings.borrow_mut().below(&location.root);
            let names = self.sources.iter().filter_map(|source| source.file_name()?.to_str());
            Checkout::read(&location.root, &files, &failures, names)
        };
        RefMut::map(self.checkouts.borrow_mut(), |all| all.entry(location.root.clone()).or_insert_with(read))
    }

    /// Whether this run migrates the file that messages call `name`.
    pub(crate) fn is_source(&self, name: &str) -> bool {
        self.sources.iter().any(|source| crate::message::display_path(source) == name)
    }
}
