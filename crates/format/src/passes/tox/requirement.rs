//! Lines of `deps` and `requires`: which are requirements, and how PEP 508 spells them.
//!
//! Only the name and the spacing are rewritten. Versions, markers and URLs are copied, so they cannot change meaning.

use toxfmt_tox::requirement::{Operator, Requirement, Specifier, canonical_name, split_name};

/// A name with such an ending is a file to pip.
const FILE_ENDINGS: [&str; 14] =
    [".whl", ".zip", ".tar", ".gz", ".tgz", ".bz2", ".tbz", ".xz", ".txz", ".lz", ".tlz", ".lzma", ".egg", ".txt"];
const BLANKS: [char; 2] = [' ', '\t'];

/// A line that starts with a package's name.
pub(super) struct PackageLine<'t> {
    name: &'t str,
    line: &'t str,
}

impl<'t> PackageLine<'t> {
    /// `None` for options, paths, archives, URLs, and text that starts with a substitution or spans lines.
    pub(super) fn parse(line: &'t str) -> Option<Self> {
        let line = line.trim_matches(BLANKS);
        let (name, rest) = split_name(line)?;
        let rest = rest.trim_start_matches(BLANKS);
        if rest.is_empty() {
            return (!is_file_name(name)).then_some(Self { name, line });
        }
        let spec = line.split([';', '@']).next()?.trim_end_matches(BLANKS);
        let is_file = is_file_name(name) || is_file_name(spec) || spec.contains(['/', '\\']);
        // `git@host:path` is not `name @ url`.
        let follows_name = match rest.strip_prefix('@') {
            Some(url) => url.contains("://") || url.trim_start().starts_with(['{', '$']) || url.contains("file:"),
            None => rest.starts_with(['[', '(', ';', '<', '>', '=', '!', '~', '#']),
        };
        let spans_lines = line.ends_with('\\') || line.contains(|char: char| char != '\t' && is_line_break(char));
        (follows_name && !is_file && !spans_lines).then_some(Self { name, line })
    }

    pub(super) fn canonical_name(&self) -> String {
        canonical_name(self.name)
    }

    /// `None` if the line is anything more or less than a requirement.
    pub(super) fn respelt(&self) -> Option<String> {
        if self.line.contains(['{', '}']) {
            return None;
        }
        let requirement = Requirement::split(self.line).ok()?;
        let mut line = self.canonical_name();
        if requirement.extras.is_some() {
            let extras: Vec<_> = requirement.extras().collect();
            extras.iter().all(|extra| split_name(extra).is_some_and(|(_, rest)| rest.is_empty())).then_some(())?;
            line.extend(["[", &extras.join(","), "]"]);
        }
        if let Some(url) = requirement.url {
            return url.contains(':').then(|| line + " @ " + url);
        }
        // Cut here and not by `iter`, which passes over a stray comma: a line that has one is left as it is.
        let written = requirement.specifiers.as_str();
        let mut runs_to_blank = false;
        for (index, specifier) in written.split(',').filter(|_| !written.is_empty()).map(Specifier::split).enumerate() {
            is_plain(specifier).then_some(())?;
            // After `===`, a version takes in everything up to the next blank, a semicolon too.
            runs_to_blank |= specifier.operator == Operator::Identical;
            line.extend([if index > 0 { "," } else { "" }, specifier.operator.as_str(), specifier.version]);
        }
        if let Some(marker) = requirement.marker {
            // What starts so is a comment or an option of pip.
            (!marker.is_empty() && !marker.starts_with(['#', '-'])).then_some(())?;
            line.extend([if runs_to_blank { " ; " } else { "; " }, marker]);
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

/// Whether a specifier holds an operator and a version, and no comment or option after them.
fn is_plain(Specifier { operator, version }: Specifier) -> bool {
    let is_version = version.chars().all(|char| char.is_ascii_alphanumeric() || ".*+!_-".contains(char));
    operator.is_standard() && is_version && !version.is_empty()
}

fn is_file_name(name: &str) -> bool {
    let ending = name.rfind('.').map_or("", |dot| &name[dot..]);
    FILE_ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known))
}

/// Python's `splitlines` knows more line breaks than LF.
fn is_line_break(char: char) -> bool {
    char.is_control() || matches!(char, '\u{2028}' | '\u{2029}')
}
