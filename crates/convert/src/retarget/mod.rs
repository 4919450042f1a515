//! Phase 6: tables for the newest tox to tables that the target reads, and the lowest tox that the result asks for.
//!
//! The passes work on what the TOML means, not on the INI, and each changes only what the target cannot read. The floor
//! scan has the last word: whatever is still too new after them is refused.

mod bases;
mod context;
mod dotted;
mod environments;
mod evaluate;
mod names;
mod notes;
mod pins;
mod provisioning;
mod requires;
mod specialise;
mod spelling;
mod unlisted;
mod walk;

use toxfmt_tox::release::Release;
use toxfmt_tox::since;

use self::context::Context;
pub(crate) use self::requires::require;
use crate::Error;
use crate::error::unsupported;
use crate::request::Request;
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::document::Document;

pub(crate) fn retarget(
    document: &mut Document,
    file: &Resolved<'_>,
    request: &Request<'_>,
    sink: &Sink<'_>,
) -> Result<(), Error> {
    let context = Context::new(file, request, sink);
    if context.target < since::TOML {
        let message = format!("tox {} cannot read TOML; the first that can is {}", context.target, since::TOML);
        return Err(unsupported(message, format!("keep the INI until the project can run tox {}", since::TOML)));
    }
    names::write_out(document, context)?;
    spelling::prefer_older(document, context);
    spelling::name_own_settings(document);
    if context.target < Release::NEWEST {
        // Each pass relies on those before it: every name is declared, then every base is a table of the root, then
        // every name has its own values. Only then can those of names with a dot be turned into lookups.
        environments::declare_factors(document, context);
        bases::dissolve(document, context, context.target);
        specialise::specialise(document, context)?;
        dotted::look_up_by_name(document, context)?;
    }
    spelling::escape_braces(document, context);
    spelling::mark_placeholders(document, context)
}
