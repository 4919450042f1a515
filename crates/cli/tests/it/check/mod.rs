//! `toxfmt check` and `toxfmt rule`.
