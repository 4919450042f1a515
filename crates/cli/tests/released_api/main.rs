//! Names and uses every released item of the library crates, so this fails to compile when a change would break a
//! program that was written against them. Mend the change, never this test; a release adds its new items.
//!
//! A function is called with its released signature. A pattern without `..` or `_` also shows that the type has gained
//! no field or variant that a caller would have to add.

#![allow(dead_code, reason = "compiling is the test")]
#![allow(deprecated, reason = "a deprecated item must keep working")]
#![allow(clippy::all, reason = "the signatures are those of the release")]

mod check;
mod convert;
mod format;
mod ini_reader;
mod repository;
mod tox;

/// A program that wraps the errors of several crates needs them to be different types.
mod distinct_errors {
    trait Wrapped {}

    impl Wrapped for toxfmt_check::Error {}
    impl Wrapped for toxfmt_convert::Error {}
    impl Wrapped for toxfmt_format::Error {}
    impl Wrapped for toxfmt_ini_reader::Error {}
}
