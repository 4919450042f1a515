//! Just enough of PEP 508 to tell what is certainly not a requirement.

const OPERATORS: [&str; 8] = ["===", "==", "~=", "!=", "<=", ">=", "<", ">"];
const MARKER_NAMES: [&str; 15] = [
    "os_name",
    "sys_platform",
    "platform_machine",
    "platform_python_implementation",
    "platform_release",
    "platform_system",
    "platform_version",
    "python_version",
    "python_full_version",
    "python_implementation",
    "implementation_name",
    "implementation_version",
    "extra",
    "extras",
    "dependency_groups",
];

pub struct Requirement<'t> {
    pub name: &'t str,
    /// Each operator with its version.
    pub bounds: Vec<(&'t str, &'t str)>,
}

impl Requirement<'_> {
    pub fn is_for(&self, project: &str) -> bool {
        self.name.replace(['_', '.'], "-").eq_ignore_ascii_case(project)
    }
}

/// requirement = name [ "[" extras "]" ] ( "@" url | [ bounds ] [ ";" marker ] ). The error is a remedy.
pub fn parse(text: &str) -> Result<Requirement<'_>, &'static str> {
    let text = text.trim();
    let (name, rest) = text.split_at(text.find(|c| !is_name_char(c)).unwrap_or(text.len()));
    if !name.starts_with(|c: char| c.is_ascii_alphanumeric()) {
        return Err("start with the name of a package");
    }
    let mut rest = rest.trim_start();
    if let Some(extras) = rest.strip_prefix('[') {
        let (extras, after) = extras.split_once(']').ok_or("close the brackets of the extras")?;
        if !extras.split(',').all(|extra| extra.trim().chars().all(is_name_char)) {
            return Err("put commas between the extras");
        }
        rest = after.trim_start();
    }
    if rest.starts_with('@') {
        return Ok(Requirement { name, bounds: Vec::new() });
    }
    let (bounds, marker) = rest.split_once(';').map_or((rest, None), |(bounds, marker)| (bounds.trim(), Some(marker)));
    if marker.is_some_and(|marker| !is_marker(marker)) {
        return Err("write the marker like `python_version < '3.12'`, with the value in quotes");
    }
    if bounds.starts_with(':') {
        return Err("for a condition on a factor, use an `if` table");
    }
    if bounds.starts_with(|c: char| c == ',' || c.is_ascii_alphabetic()) {
        return Err("give each requirement a string of its own");
    }
    let bounds = bounds.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(bounds);
    let bounds = bounds.split(',').map(str::trim).filter(|bound| !bound.is_empty()).map(bound);
    Ok(Requirement { name, bounds: bounds.collect::<Result<_, _>>()? })
}

fn bound(text: &str) -> Result<(&str, &str), &'static str> {
    let split = OPERATORS.iter().find_map(|operator| Some((*operator, text.strip_prefix(operator)?.trim_start())));
    let (operator, version) = split.ok_or("compare the version with `==`, `>=`, `<` or `~=`")?;
    if operator != "===" && !is_version(version.trim_end_matches(".*")) {
        return Err("write a version after the operator, and a comma before the next");
    }
    Ok((operator, version))
}

pub fn is_version(text: &str) -> bool {
    let is_tag = |letters: &str| {
        ["", "a", "b", "c", "rc", "alpha", "beta", "pre", "preview", "post", "rev", "r", "dev"]
            .iter()
            .any(|tag| letters.eq_ignore_ascii_case(tag))
    };
    let text = text.trim_start_matches(['v', 'V']);
    let public = text.split('+').next().unwrap_or(text);
    text.starts_with(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| is_name_char(c) || c == '+' || c == '!')
        && public.split(|c: char| !c.is_ascii_alphabetic()).all(is_tag)
}

/// marker = term { ( "and" | "or" ) term }, term = { "(" } value operator value { ")" }
pub fn is_marker(text: &str) -> bool {
    let (mut rest, mut open) = (text, 0_isize);
    loop {
        let term = rest.trim_start_matches(['(', ' ', '\t']);
        let Some(after) = skip_value(term).and_then(skip_operator).and_then(skip_value) else { return false };
        let next = after.trim_start_matches([')', ' ', '\t']);
        let parentheses = |from: &str, to: &str| from[..from.len() - to.len()].matches(['(', ')']).count() as isize;
        open += parentheses(rest, term) - parentheses(after, next);
        match next.strip_prefix("and").or_else(|| next.strip_prefix("or")) {
            Some(more) if open >= 0 => rest = more,
            _ => return next.trim().is_empty() && open == 0,
        }
    }
}

fn skip_value(text: &str) -> Option<&str> {
    let text = text.trim_start();
    if let Some(quote) = text.chars().next().filter(|c| matches!(c, '\'' | '"')) {
        return Some(text[1..].split_once(quote)?.1);
    }
    let (name, rest) = text.split_at(text.find(|c| !is_name_char(c)).unwrap_or(text.len()));
    MARKER_NAMES.contains(&name.replace('.', "_").as_str()).then_some(rest)
}

fn skip_operator(text: &str) -> Option<&str> {
    let text = text.trim_start();
    let words = text.strip_prefix("not").map_or(text, str::trim_start).strip_prefix("in");
    words.or_else(|| OPERATORS.iter().find_map(|operator| text.strip_prefix(operator)))
}

fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn takes_requirements() {
        for text in [
            "a",
            "a.b_c[x, y] (>=1.0rc1, <2)",
            "a==1.*,!=1.2.post3",
            "a==1!2+cpu",
            "a @ https://example.org/a.zip",
            "a>=1; (python_version<'3.12' or 'x' not in sys.platform) and extra == \"a\"",
        ] {
            assert!(parse(text).is_ok(), "{text}");
        }
    }

    #[test]
    fn refuses_the_usual_slips() {
        for text in
            ["a=1", "a b", "a,b", "a 1", "a^1", "a=>1", "a>=", "a>=1 <2", "a[x", "a==latest", "a; python_version < 3"]
        {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
