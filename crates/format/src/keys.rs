//! The table of tox keys, kept here for the programs that already use this path.

// Re-exported and not aliased, because `use keys::Scope::Env` does not work through an alias.
pub use toxfmt_tox::keys::{Key, Scope, ValueType};

#[deprecated(note = "use `toxfmt_tox::keys::all`")]
pub fn all(scope: Scope) -> impl Iterator<Item = &'static Key> {
    toxfmt_tox::keys::all(scope)
}

#[deprecated(note = "use `toxfmt_tox::keys::find`")]
pub fn find(scope: Scope, name_or_alias: &str) -> Option<&'static Key> {
    toxfmt_tox::keys::find(scope, name_or_alias)
}

#[deprecated(note = "use `toxfmt_tox::keys::position`")]
pub fn position(scope: Scope, name_or_alias: &str) -> Option<usize> {
    toxfmt_tox::keys::position(scope, name_or_alias)
}

#[deprecated(note = "use `toxfmt_tox::keys::suggest`")]
pub fn suggest(scope: Scope, typo: &str) -> Option<&'static Key> {
    toxfmt_tox::keys::suggest(scope, typo)
}
