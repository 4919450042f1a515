//! Writes strings and keys as TOML.

use std::fmt::Write;

pub fn quoted(text: &str) -> String {
    if text.contains(['"', '\\']) && !text.contains(|c: char| c == '\'' || c.is_control()) {
        return format!("'{text}'");
    }
    let mut spelt = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => spelt.extend(['\\', c]),
            '\n' => spelt.push_str("\\n"),
            _ if c.is_control() => _ = write!(spelt, "\\u{:04X}", u32::from(c)),
            _ => spelt.push(c),
        }
    }
    spelt + "\""
}

/// The items of an array, without its brackets.
pub fn quoted_items(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    texts.into_iter().map(|text| quoted(text.as_ref())).collect::<Vec<_>>().join(", ")
}

pub fn spelt_key(key: &str) -> String {
    if is_bare_key(key) { key.to_owned() } else { quoted(key) }
}

/// Whether a key needs no quotes.
#[inline]
pub fn is_bare_key(key: &str) -> bool {
    !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'))
}
