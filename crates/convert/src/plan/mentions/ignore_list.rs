//! check-manifest's list of the files that are in version control but not in the sdist.

use toxfmt_ini_reader::{Entry, Ini, Span};

use crate::plan::text;

pub(super) const SECTION: &str = "check-manifest";
pub(super) const KEY: &str = "ignore";

/// If the list covers `source`, the edit that makes it cover `successors` too.
pub(super) fn edit(ini: &Ini, source: &str, successors: &[&str]) -> Option<(Span, String)> {
    let entry = ini.section(SECTION)?.entry(KEY)?;
    let exact = entry.lines.iter().find(|line| line.text.eq_ignore_ascii_case(source));
    let line = exact.or_else(|| entry.lines.iter().find(|line| covers(line.text, source)))?;
    let missing = successors.iter().copied().filter(|file| !entry.lines.iter().any(|line| covers(line.text, file)));
    let lines: Vec<_> = exact.is_none().then_some(line.text).into_iter().chain(missing).collect();
    let new = lines.join(&[text::line_end(ini.text), &indent(ini.text, entry)].concat());
    (!new.is_empty() && new != line.text).then(|| (line.span.clone(), new))
}

/// The indent of a line that continues `entry`.
fn indent(ini_text: &str, entry: &Entry) -> String {
    let before = |span: &Span| &ini_text[text::whole_lines(ini_text, span).start..span.start];
    match entry.lines.iter().skip(1).find(|line| !line.text.is_empty()) {
        Some(line) => before(&line.span).to_owned(),
        None => [before(&entry.key_span), "    "].concat(),
    }
}

/// Knows a name, and a pattern with one `*`.
fn covers(pattern: &str, file: &str) -> bool {
    match pattern.split_once('*') {
        Some((start, end)) => file.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
        None => pattern == file,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited(list: &str) -> Option<String> {
        let text = format!("[check-manifest]\nignore ={list}");
        let edit = edit(&toxfmt_ini_reader::parse(&text).unwrap(), "tox.ini", &["tox.toml", "pytest.ini"])?;
        Some(text::replace(&text, vec![edit]).split_once('=').unwrap().1.to_owned())
    }

    #[test]
    fn the_new_files_are_ignored_if_the_source_was() {
        assert_eq!(edited(" tox.ini").as_deref(), Some(" tox.toml\n    pytest.ini"));
        assert_eq!(edited("\n\t*.ini\n\tdocs").as_deref(), Some("\n\t*.ini\n\ttox.toml\n\tdocs"));
        assert_eq!(edited(" *"), None);
        assert_eq!(edited(" docs"), None);
    }
}
