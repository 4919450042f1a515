//! What the fuzz targets share.

use std::ops::Range;

/// An input is a text, and then one byte that switches options on.
pub struct Input<'a> {
    pub text: &'a str,
    switches: u8,
}

impl<'a> Input<'a> {
    pub fn new(data: &'a [u8]) -> Option<Self> {
        let (last, text) = data.split_last()?;
        // An ordinary file ends with a newline, and so gets the defaults.
        Some(Self { text: str::from_utf8(text).ok()?, switches: last ^ b'\n' })
    }

    pub fn switch(&self, bit: u8) -> bool {
        self.switches >> bit & 1 == 1
    }

    /// A message could not show a span that is out of range, or that cuts a character.
    #[track_caller]
    pub fn check_span(&self, span: &Range<usize>) {
        assert!(self.text.get(span.clone()).is_some(), "{span:?} is not a part of the text");
    }
}
