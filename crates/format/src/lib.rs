//! TOML text to canonical TOML text, and the one table of tox keys.
