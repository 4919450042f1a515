//! Characters that look like a plain space, or like nothing.

/// What to call such a character, with its code point.
pub fn invisible_name(c: char) -> Option<String> {
    let name = match c {
        _ if c.is_ascii() => return None,
        '\u{a0}' | '\u{202f}' | '\u{2007}' => "a no-break space",
        '\u{200b}' | '\u{2060}' | '\u{180e}' => "a zero-width space",
        '\u{200c}' => "a zero-width non-joiner",
        '\u{200d}' => "a zero-width joiner",
        '\u{ad}' => "a soft hyphen",
        '\u{feff}' => "a stray byte-order mark",
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => "a direction mark",
        '\u{fe00}'..='\u{fe0f}' => "a variation selector",
        '\u{34f}' | '\u{2061}'..='\u{2064}' | '\u{3164}' => "an invisible character",
        _ if c.is_whitespace() => "an unusual space",
        _ if c.is_control() => "a control character",
        _ => return None,
    };
    Some(format!("{name} (U+{:04X})", u32::from(c)))
}
