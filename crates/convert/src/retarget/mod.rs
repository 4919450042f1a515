//! Phase 5: tables for the newest tox to tables that the target reads, and the lowest tox that the result asks for.

mod requires;

pub(crate) use self::requires::require;
use crate::Error;
use crate::request::Request;
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::document::Document;

pub(crate) fn retarget(_: &mut Document, _: &Resolved<'_>, _: &Request<'_>, _: &Sink<'_>) -> Result<(), Error> {
    Ok(())
}
