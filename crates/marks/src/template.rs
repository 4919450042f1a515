//! Sentences with `<name>` in the place of each field.

/// The literal text before each field with that field's name, and the text after the last field.
fn pieces(template: &str) -> (Vec<(&str, &str)>, &str) {
    let (mut fields, mut rest) = (Vec::new(), template);
    while let Some((before, (name, after))) =
        rest.split_once('<').and_then(|(before, after)| Some((before, after.split_once('>')?)))
    {
        fields.push((before, name));
        rest = after;
    }
    (fields, rest)
}

pub(crate) fn fill(template: &str, values: &[(&str, String)]) -> String {
    let (fields, end) = pieces(template);
    let value = |field| values.iter().find(|(name, _)| *name == field).map_or("", |(_, value)| value.as_str());
    fields.into_iter().flat_map(|(before, field)| [before, value(field)]).chain([end]).collect()
}

/// What stands in `text` in the place of `field`, if the text fits the template.
pub(crate) fn capture<'t>(template: &str, text: &'t str, field: &str) -> Option<&'t str> {
    let (fields, end) = pieces(template);
    let mut rest = text.strip_suffix(end)?.strip_prefix(fields.first()?.0)?;
    for (index, (_, name)) in fields.iter().enumerate() {
        // A value ends where the words before the next field start.
        let (value, after) = match fields.get(index + 1) {
            Some((next_words, _)) => rest.split_once(next_words)?,
            None => (rest, ""),
        };
        if *name == field {
            return Some(value);
        }
        rest = after;
    }
    None
}
