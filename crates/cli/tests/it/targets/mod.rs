//! Migrations for an older tox.
