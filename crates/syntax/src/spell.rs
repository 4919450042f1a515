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
    let is_bare = !key.is_empty() && key.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-' || b == b'_');
    if is_bare { key.to_owned() } else { quoted(key) }
}
