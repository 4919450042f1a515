//! Who reads a word of a value. The shell reader decides, once tox's own syntax is out of its way.

use toxfmt_ini_reader::{Entry, Span};

use crate::plan::tools::{self, Reader};

/// Enough for any command, and keeps the work on a huge one in step with its length.
const LONGEST: usize = 4000;

/// The reader of the word at `span` of the line with this index.
pub(super) fn reader_in_entry(entry: &Entry, index: usize, span: &Span) -> Option<Reader> {
    let is_continued = |line: &usize| entry.lines[*line].text.ends_with('\\');
    let mut length = 0;
    let mut fits = |line: &usize| {
        length += entry.lines[*line].text.len();
        length < LONGEST
    };
    let first = (0..index).rev().take_while(|line| is_continued(line) && fits(line)).last().unwrap_or(index);
    // A quote may close on a later line.
    let last = (index..entry.lines.len()).find(|line| !is_continued(line) || !fits(line)).unwrap_or(index);
    let lines: Vec<_> = entry.lines[first..=last].iter().map(|line| without_condition(line.text)).collect();
    let before: usize = lines[..index - first].iter().map(|line| line.len() + 1).sum();
    reader_in_line(&lines.join("\n"), before + span.start)
}

/// The reader of the word that holds the byte `at`.
pub(super) fn reader_in_line(line: &str, at: usize) -> Option<Reader> {
    if line.len() > 2 * LONGEST {
        return None;
    }
    // `set_env` allows spaces around its `=`.
    let variable =
        line.split_once('=').filter(|(name, _)| name.len() < at).and_then(|(name, _)| tools::signed_by(name.trim()));
    // A command may start with `-` or `!`, and the default of posargs is words like any other.
    let start = line.len() - line.trim_start().trim_start_matches(['-', '!']).len();
    let has_sign = line[..start].trim().len() == 1;
    let script = if has_sign { blanked(line, start) } else { line.to_owned() }.replace("{posargs:", "         ");
    variable.map(Reader::Tool).or_else(|| tools::reader_at(&script, at))
}

/// The line with spaces in the place of a condition such as `py{38,39}-lint:`, or of a key such as `run:`.
pub(super) fn without_condition(line: &str) -> String {
    let is_factor = |letter: char| letter.is_alphanumeric() || "_-.,!{} \t".contains(letter);
    let condition =
        line.split_once(": ").map(|(condition, _)| condition).filter(|condition| condition.chars().all(is_factor));
    let is_one_word =
        |condition: &&str| condition.trim_start_matches([' ', '-']).replace(", ", ",").split_whitespace().count() == 1;
    blanked(line, condition.filter(is_one_word).map_or(0, |condition| condition.len() + 1))
}

/// Offsets stay as they are.
fn blanked(line: &str, length: usize) -> String {
    " ".repeat(length) + &line[length..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conditions_signs_and_posargs_do_not_hide_the_reader() {
        for (value, expected) in [
            ("py{38, 39}-a: - {envpython} -m flake8 \\\n  a: --config PATH", "flake8"),
            ("pytest {posargs:-c PATH}", "pytest"),
            ("-{envbindir}/pylint --rcfile=PATH", "pylint"),
            ("bash -c 'tox -c PATH \\\n  -r'", "tox"),
            ("cov: COVERAGE_RCFILE = PATH", "coverage"),
            ("--cov-config=PATH", "coverage"),
            ("flake8\n  other --config PATH", "nobody"),
        ] {
            let text = format!("[a]\nb = {value}");
            let ini = toxfmt_ini_reader::parse(&text).unwrap();
            let entry = &ini.sections[0].entries[0];
            let (index, at) = entry
                .lines
                .iter()
                .enumerate()
                .find_map(|(index, line)| Some((index, line.text.find("PATH")?)))
                .unwrap();
            let name = reader_in_entry(entry, index, &(at..at + 4))
                .map(|it| if let Reader::Tool(tool) = it { tool.name } else { "tox" });
            assert_eq!(name.unwrap_or("nobody"), expected, "{value}");
        }
    }
}
