//! Bytes to text and back. Only what a file marks is decoded; nothing is guessed.

use super::Source;
use crate::failure::{Failure, FailureKind};

const BYTE_ORDER_MARK: &str = "\u{feff}";
const SAVE_AS_UTF8: &str = "save the file as UTF-8";

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    #[default]
    Utf8,
    Utf8WithMark,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// `text` as a file in this encoding. Encoding what was decoded gives the original bytes.
    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        let units = || BYTE_ORDER_MARK.encode_utf16().chain(text.encode_utf16());
        match self {
            Self::Utf8 => text.into(),
            Self::Utf8WithMark => [BYTE_ORDER_MARK, text].concat().into(),
            Self::Utf16Le => units().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => units().flat_map(u16::to_be_bytes).collect(),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf8WithMark => "UTF-8 with a byte-order mark",
            Self::Utf16Le | Self::Utf16Be => "UTF-16",
        }
    }
}

/// What could be read of a file that is not text, and where that stopped.
struct Undecodable {
    text: String,
    offset: usize,
    cause: String,
    remedy: &'static str,
}

pub(super) fn decode(name: String, mut bytes: Vec<u8>) -> Result<Source, Failure> {
    let (encoding, decoded) = match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            let cause = "the file is in UTF-32".to_owned();
            (Encoding::Utf8, Err(Undecodable { text: String::new(), offset: 0, cause, remedy: SAVE_AS_UTF8 }))
        }
        [0xff, 0xfe, rest @ ..] => (Encoding::Utf16Le, from_utf16(rest, u16::from_le_bytes)),
        [0xfe, 0xff, rest @ ..] => (Encoding::Utf16Be, from_utf16(rest, u16::from_be_bytes)),
        [0xef, 0xbb, 0xbf, ..] => (Encoding::Utf8WithMark, from_utf8(bytes.split_off(BYTE_ORDER_MARK.len()))),
        _ => (Encoding::Utf8, from_utf8(bytes)),
    };
    match decoded.and_then(without_nul).and_then(without_second_mark) {
        Ok(text) => Ok(Source { encoding, ..Source::new(name, text) }),
        Err(Undecodable { text, offset, cause, remedy }) => {
            let width = text[offset..].chars().next().map_or(0, char::len_utf8);
            let place = Source::new(name, text).place(Some(&(offset..offset + width)));
            Err(Failure::new(FailureKind::Invalid, cause, remedy).at(place))
        }
    }
}

fn from_utf8(bytes: Vec<u8>) -> Result<String, Undecodable> {
    String::from_utf8(bytes).or_else(|error| {
        let offset = error.utf8_error().valid_up_to();
        let byte = error.as_bytes()[offset];
        Err(Undecodable {
            text: without_nul(String::from_utf8_lossy(error.as_bytes()).into_owned())?,
            offset,
            cause: format!("the byte 0x{byte:02X} is not UTF-8: the file may be in a legacy code page"),
            remedy: "save the file as UTF-8; from Windows-1252, say, `iconv -f cp1252 -t utf-8` converts it",
        })
    })
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let text: String = char::decode_utf16(pairs.iter().copied().map(unit)).map_while(Result::ok).collect();
    if odd_byte.is_empty() && text.encode_utf16().count() == pairs.len() {
        return Ok(text);
    }
    let cause = "the file is marked as UTF-16, but has half a character here".to_owned();
    Err(Undecodable { offset: text.len(), text: text + "\u{fffd}", cause, remedy: SAVE_AS_UTF8 })
}

fn without_second_mark(text: String) -> Result<String, Undecodable> {
    if !text.starts_with(BYTE_ORDER_MARK) {
        return Ok(text);
    }
    let cause = "a stray byte-order mark follows the first".to_owned();
    Err(Undecodable { text, offset: 0, cause, remedy: "save the file as UTF-8 without a byte-order mark" })
}

fn without_nul(text: String) -> Result<String, Undecodable> {
    let Some(offset) = text.find('\0') else { return Ok(text) };
    // In UTF-16, every ASCII character has a NUL beside it.
    let (cause, remedy) = if offset < 2 && text.as_bytes().get(offset + 2) == Some(&0) {
        ("the file has NUL bytes: it looks like UTF-16 without a byte-order mark", SAVE_AS_UTF8)
    } else {
        ("the file has a NUL byte: it is damaged, or is not text", "remove the byte, or restore the file")
    };
    Err(Undecodable { text, offset, cause: cause.to_owned(), remedy })
}
