//! The documented limits on a text, which keep time and memory in step with it.

use crate::{Error, ErrorKind};

pub const MOST_BYTES: usize = 16 << 20;
/// How many tables and arrays may enclose a value.
pub const MOST_NESTING: usize = 80;

pub fn check_size(text: &str) -> Result<(), Error> {
    if text.len() <= MOST_BYTES {
        return Ok(());
    }
    let message = format!("the file is past the limit of {} MiB", MOST_BYTES >> 20);
    Err(Error::new(ErrorKind::Limit, message, "split it, or exclude it", None))
}
