//! Finds the mistakes in tox's TOML configuration.
