//! The documented limits, which keep time and memory in step with the input.

use std::cell::Cell;

use toxfmt_tox::limits::Limit;
pub(crate) use toxfmt_tox::limits::{MOST_BYTES, MOST_NAMES, MOST_NESTING};

use crate::{Error, ErrorKind};

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        match limit {
            Limit::Names => too_many_names(),
            Limit::Bytes => too_large(),
        }
    }
}

pub(crate) fn too_many_names() -> Error {
    let message = "this is past the limit of 100,000 environment names after expansion";
    Error::new(ErrorKind::Limit, message, "use fewer or smaller brace groups")
}

pub(crate) fn too_deep() -> Error {
    let message = "this is past the limit of 80 levels of nesting";
    Error::new(ErrorKind::Limit, message, "nest fewer substitutions and references")
}

pub(crate) fn too_large() -> Error {
    let message = "this is past the limit of 16 MiB after references and conditions are followed";
    Error::new(ErrorKind::Limit, message, "repeat fewer references, or combine fewer conditions in one value")
}

/// What may still be spent on writing references, variables and combinations of conditions out.
pub(crate) struct Budget {
    bytes: Cell<usize>,
    depth: Cell<usize>,
}

/// One level of nesting, given back when dropped.
pub(crate) struct Descent<'a>(&'a Cell<usize>);

impl Budget {
    /// What a step costs beyond its text, so that many tiny steps run out as soon as a few large ones.
    const STEP: usize = 64;
    /// One level of the input may take a few levels of translation.
    const MOST_LEVELS: usize = 4 * MOST_NESTING;

    /// The input's own size is free.
    pub(crate) fn for_input(bytes: usize) -> Self {
        Self { bytes: Cell::new(MOST_BYTES + bytes * Self::STEP), depth: Cell::new(0) }
    }

    pub(crate) fn spend(&self, bytes: usize) -> Result<(), Error> {
        self.bytes.set(self.bytes.get().checked_sub(bytes + Self::STEP).ok_or_else(too_large)?);
        Ok(())
    }

    pub(crate) fn descend(&self, bytes: usize) -> Result<Descent<'_>, Error> {
        self.spend(bytes)?;
        if self.depth.get() >= Self::MOST_LEVELS {
            return Err(too_deep());
        }
        self.depth.set(self.depth.get() + 1);
        Ok(Descent(&self.depth))
    }
}

impl Drop for Descent<'_> {
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}
