//! Lines of `deps` and `requires`: which are requirements, and how PEP 508 spells them.
//!
//! Only the name and the spacing are rewritten. Versions, markers and URLs are copied, so they cannot change meaning.

/// A name with such an ending is a file to pip.
const FILE_ENDINGS: [&str; 14] =
    [".whl", ".zip", ".tar", ".gz", ".tgz", ".bz2", ".tbz", ".xz", ".txz", ".lz", ".tlz", ".lzma", ".egg", ".txt"];
const OPERATORS: [&str; 8] = ["===", "==", "~=", "!=", "<=", ">=", "<", ">"];
const BLANKS: [char; 2] = [' ', '\t'];

/// A line that starts with a package's name.
pub(super) struct Requirement<'t> {
    name: &'t str,
    rest: &'t str,
}

impl<'t> Requirement<'t> {
    /// `None` for options, paths, archives, URLs, and text that starts with a substitution or spans lines.
    pub(super) fn parse(line: &'t str) -> Option<Self> {
        let line = line.trim_matches(BLANKS);
        let (name, rest) = split_name(line)?;
        let rest = rest.trim_start_matches(BLANKS);
        if rest.is_empty() {
            return (!is_file_name(name)).then_some(Self { name, rest });
        }
        let spec = line.split([';', '@']).next()?.trim_end_matches(BLANKS);
        let is_file = is_file_name(name) || is_file_name(spec) || spec.contains(['/', '\\']);
        // `git@host:path` is not `name @ url`.
        let follows_name = match rest.strip_prefix('@') {
            Some(url) => url.contains("://") || url.trim_start().starts_with(['{', '$']) || url.contains("file:"),
            None => rest.starts_with(['[', '(', ';', '<', '>', '=', '!', '~', '#']),
        };
        let spans_lines = line.ends_with('\\') || line.contains(|char: char| char != '\t' && is_line_break(char));
        (follows_name && !is_file && !spans_lines).then_some(Self { name, rest })
    }

    /// Lower case, with one `-` for each run of `-`, `_` and `.`.
    pub(super) fn canonical_name(&self) -> String {
        let mut name = String::with_capacity(self.name.len() + self.rest.len());
        for byte in self.name.bytes() {
            if byte.is_ascii_alphanumeric() {
                name.push(byte.to_ascii_lowercase().into());
            } else if !name.ends_with('-') {
                name.push('-');
            }
        }
        name
    }

    /// requirement = name [ "[" extras "]" ] ( "@" url | specifiers [ ";" marker ] )
    ///
    /// `None` if the line is anything more or less than that.
    pub(super) fn respelt(&self) -> Option<String> {
        if self.rest.contains(['{', '}']) {
            return None;
        }
        let mut line = self.canonical_name();
        let mut rest = self.rest;
        if let Some(bracketed) = rest.strip_prefix('[') {
            let (extras, after) = bracketed.split_once(']')?;
            let extras: Vec<_> = extras.split(',').map(|extra| extra.trim_matches(BLANKS)).collect();
            extras.iter().all(|extra| split_name(extra).is_some_and(|(_, rest)| rest.is_empty())).then_some(())?;
            line.extend(["[", &extras.join(","), "]"]);
            rest = after.trim_start_matches(BLANKS);
        }
        if let Some(url) = rest.strip_prefix('@') {
            return Some(line + " @ " + url.trim_start_matches(BLANKS)).filter(|_| url.contains(':'));
        }
        let (specifiers, marker) = rest.split_once(';').map_or((rest, None), |(left, right)| (left, Some(right)));
        let specifiers = specifiers.trim_end_matches(BLANKS);
        let specifiers = specifiers.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(specifiers);
        for (index, specifier) in specifiers.split(',').filter(|_| !specifiers.is_empty()).enumerate() {
            let (operator, version) = split_specifier(specifier)?;
            line.extend([if index > 0 { "," } else { "" }, operator, version]);
        }
        if let Some(marker) = marker {
            let marker = Some(marker.trim_start_matches(BLANKS))
                .filter(|marker| !marker.is_empty() && !marker.starts_with(['#', '-']))?;
            // After `===`, a version runs up to the next blank.
            line.extend([if specifiers.contains("===") { " ; " } else { "; " }, marker]);
        }
        Some(line)
    }

    /// As tox-toml-fmt has it: a marker's comparisons have no blanks and single quotes, and a URL is left alone.
    pub(super) fn respelt_tightly(&self) -> Option<String> {
        let line = self.respelt().filter(|line| !line.contains('@'))?;
        let Some((start, marker)) = line.split_once("; ").filter(|_| !(line.contains('"') && line.contains('\'')))
        else {
            return Some(line);
        };
        let parts = marker.split(['"', '\'']).enumerate();
        let parts: Vec<_> =
            parts.map(|(index, part)| if index % 2 == 0 { tighten(part) } else { part.to_owned() }).collect();
        Some(format!("{start}; {}", parts.join("'")))
    }
}

/// Whether a line is an option of pip that still lacks its argument, or goes on in the next line.
pub(super) fn is_unfinished(line: &str) -> bool {
    const TAKE_AN_ARGUMENT: &str = "-r -c -e -i -f --requirement --constraint --editable --index-url --extra-index-url \
                                    --find-links --no-binary --only-binary --trusted-host --use-feature --hash";
    let line = line.trim();
    line.ends_with('\\') || (line.starts_with('-') && TAKE_AN_ARGUMENT.split(' ').any(|option| option == line))
}

/// Whether a line is an option for the requirement before it.
pub(super) fn continues_requirement(line: &str) -> bool {
    ["--hash", "--config-settings", "--global-option"].iter().any(|option| line.trim_start().starts_with(option))
}

/// Drops the spaces next to comparison operators.
fn tighten(code: &str) -> String {
    let is_operator = |char: char| "<>=!~".contains(char);
    let Some((first, last)) = code.find(is_operator).zip(code.rfind(is_operator)) else { return code.to_owned() };
    [code[..first].trim_end(), &code[first..=last], code[last + 1..].trim_start()].concat()
}

fn split_name(text: &str) -> Option<(&str, &str)> {
    let end = text.bytes().position(|byte| !byte.is_ascii_alphanumeric() && !matches!(byte, b'-' | b'_' | b'.'));
    let (name, rest) = text.split_at(end.unwrap_or(text.len()));
    let is_letter_or_digit = |char: char| char.is_ascii_alphanumeric();
    (name.starts_with(is_letter_or_digit) && name.ends_with(is_letter_or_digit)).then_some((name, rest))
}

fn split_specifier(specifier: &str) -> Option<(&str, &str)> {
    let specifier = specifier.trim_matches(BLANKS);
    let operator = OPERATORS.into_iter().find(|operator| specifier.starts_with(operator))?;
    let version = specifier[operator.len()..].trim_start_matches(BLANKS);
    let is_version = version.chars().all(|char| char.is_ascii_alphanumeric() || ".*+!_-".contains(char));
    (is_version && !version.is_empty()).then_some((operator, version))
}

fn is_file_name(name: &str) -> bool {
    let ending = name.rfind('.').map_or("", |dot| &name[dot..]);
    FILE_ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known))
}

/// Python's `splitlines` knows more line breaks than LF.
fn is_line_break(char: char) -> bool {
    char.is_control() || matches!(char, '\u{2028}' | '\u{2029}')
}
