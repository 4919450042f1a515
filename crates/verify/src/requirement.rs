//! One spelling for all the ways to write a requirement. This does not use pep508_rs, which drops the markers that it
//! cannot evaluate, nor the formatter's code, which is what `verify` checks.

const ARCHIVES: [&str; 6] = [".whl", ".zip", ".tar", ".gz", ".bz2", ".tgz"];

/// The canonical name and spelling, unless `line` is a path, a URL or an option.
pub(crate) fn canonical(line: &str) -> Option<(String, String)> {
    let end = line.find(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c)).unwrap_or(line.len());
    let (name, rest) = (&line[..end], line[end..].trim_start());
    let is_name = name.starts_with(char::is_alphanumeric) && !ARCHIVES.iter().any(|suffix| name.ends_with(suffix));
    if !is_name || rest.starts_with(|c| !"[(<>=!~;@".contains(c)) {
        return None;
    }

    let (extras, rest) = rest.strip_prefix('[').and_then(|rest| rest.split_once(']')).unwrap_or(("", rest));
    let url = rest.trim_start().strip_prefix('@');
    // A URL may hold a semicolon, so its marker follows a space.
    let (version, marker) =
        url.map_or(rest.split_once(';'), |url| url.split_once(" ;")).unwrap_or((url.unwrap_or(rest), ""));
    let version = if url.is_some() { format!("@{}", version.trim()) } else { sorted(version, specifier) };
    let name = canonical_name(name);
    let spelling = format!("{name}[{}]{version};{}", sorted(extras, canonical_name), canonical_marker(marker));
    Some((name, spelling))
}

fn sorted(list: &str, respell: fn(&str) -> String) -> String {
    let mut items: Vec<_> = list.split(',').map(|item| respell(item.trim())).collect();
    items.sort();
    items.join(",")
}

fn canonical_name(name: &str) -> String {
    name.to_ascii_lowercase().split(['-', '_', '.']).filter(|part| !part.is_empty()).collect::<Vec<_>>().join("-")
}

fn specifier(text: &str) -> String {
    let text = text.replace([' ', '\t', '(', ')'], "");
    // Only these two operators tell 1.0 from 1.
    let zeros_matter = text.starts_with("~=") || text.starts_with("===");
    if zeros_matter { text } else { text.trim_end_matches(".0").to_owned() }
}

/// Without the spaces between tokens, and with one kind of quote.
fn canonical_marker(marker: &str) -> String {
    let mut open_quote = None;
    let respell = |c: char| match (open_quote, c) {
        (None, '"' | '\'') => {
            open_quote = Some(c);
            Some('"')
        }
        (Some(quote), _) if c == quote => {
            open_quote = None;
            Some('"')
        }
        _ => (open_quote.is_some() || !c.is_whitespace()).then_some(c),
    };
    marker.chars().filter_map(respell).collect()
}

#[cfg(test)]
mod tests {
    use super::canonical;

    #[test]
    fn spellings_of_one_requirement_are_the_same() {
        for (one, other) in [
            ("Zope.Interface >= 5.0", "zope-interface>=5"),
            ("a[B_c, d] (<3, >=1)", "a[d,b-c]>=1,<3"),
            ("a ; python_version<'3.9'", "a; python_version < \"3.9\""),
            ("A @ https://example.org/a;b ; os_name=='nt'", "a@https://example.org/a;b ;os_name == 'nt'"),
        ] {
            assert_eq!(canonical(one).unwrap(), canonical(other).unwrap());
        }
    }

    #[test]
    fn different_requirements_differ() {
        for (one, other) in [
            ("a~=1.2.0", "a~=1.2"),
            ("a==1.0.*", "a==1.*"),
            ("a>=1.10", "a>=1.1"),
            ("a[b]", "a"),
            ("a; os_name == 'nt'", "a"),
            ("a; platform_release == 'a b'", "a; platform_release == 'ab'"),
            ("a @ https://example.org/A", "a @ https://example.org/a"),
        ] {
            assert_ne!(canonical(one).unwrap(), canonical(other).unwrap());
        }
    }

    #[test]
    fn paths_and_options_are_not_requirements() {
        for line in ["-r A.txt", ".[Test]", "libs/A", "A_b.whl", "git+https://example.org/a", "{tox_root}"] {
            assert_eq!(canonical(line), None, "{line}");
        }
    }
}
