//! How a mark stands in a file.

use std::ops::Range;

use crate::Mark;

/// What the first line of every mark starts with.
pub const PREFIX: &str = "# toxfmt: review";
/// What each further line of a long mark starts with.
const CONTINUATION: &str = "#   ";
const WIDTH: usize = 118;

/// A review mark in a text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Found {
    /// Its whole lines, with their indentation and line ends.
    pub span: Range<usize>,
    /// `None` if a person wrote it, or changed its words.
    pub mark: Option<Mark>,
}

impl Mark {
    /// The lines of the mark's comment.
    pub fn comment_lines(&self) -> Vec<String> {
        let (mut lines, mut line) = (Vec::new(), format!("{PREFIX}:"));
        for word in self.to_string().split(' ') {
            if line.len() + word.len() >= WIDTH {
                lines.push(std::mem::replace(&mut line, format!("{CONTINUATION}{word}")));
            } else {
                line.extend([" ", word]);
            }
        }
        lines.push(line);
        lines
    }
}

/// The marks among the lines of `text`, such as the comments above a key.
pub fn find(text: &str) -> Vec<Found> {
    let (mut found, mut end) = (Vec::new(), 0);
    let mut lines = text.split_inclusive('\n').peekable();
    while let Some(line) = lines.next() {
        let start = end;
        end += line.len();
        let Some(first) = line.trim().strip_prefix(PREFIX) else { continue };
        let mut words = first.trim_start_matches(':').trim_start().to_owned();
        while let Some(line) = lines.next_if(|line| line.trim_start().starts_with(CONTINUATION)) {
            end += line.len();
            words.extend([" ", line.trim().trim_start_matches('#').trim_start()]);
        }
        found.push(Found { span: start..end, mark: Mark::parse(&words) });
    }
    found
}

#[cfg(test)]
mod tests {
    use toxfmt_tox::release::Release;

    use super::*;
    use crate::Variables;

    fn marks(text: &str) -> Vec<Option<Mark>> {
        find(text).into_iter().map(|found| found.mark).collect()
    }

    #[test]
    fn released_marks_are_read_with_their_fields() {
        let text = "\
            # toxfmt: review: FLAGS is no longer split into words; if it can hold several, write them out here\n\
            # toxfmt: review: A, B and C are no longer split; if one can hold several words, write them out here\n\
            # toxfmt: review: tox 4.30 cannot choose by CI, which now counts as unset; use tox 4.40 if you set it\n\
            # toxfmt: review: the default of {posargs} no longer takes words from the caller's variables; pass such\r\n\
            #   words after `--`\r\n\
            # toxfmt: review: ask whether this is still needed\n";
        let release = |text: &str| text.parse::<Release>().unwrap();
        assert_eq!(
            marks(text),
            [
                Some(Mark::Unsplit { variable: "FLAGS".into(), pieces: "words".into() }),
                Some(Mark::SeveralUnsplit { variables: Variables(vec!["A".into(), "B".into(), "C".into()]) }),
                Some(Mark::VariableCountsAsUnset {
                    target: release("4.30"),
                    variable: "CI".into(),
                    needs: release("4.40")
                }),
                Some(Mark::PosargsDefaultWithoutVariables {}),
                None,
            ]
        );
    }

    #[test]
    fn a_long_mark_is_wrapped_and_found_whole() {
        let mark = Mark::ExtendedVariable { variable: "PYTEST_ADDOPTS".into() };
        let lines = mark.comment_lines();
        assert!(lines.len() == 2 && lines.iter().all(|line| line.len() <= WIDTH), "{lines:?}");
        let comment = format!("  {}\n", lines.join("\n  "));
        let text = format!("# other\n{comment}# other\nkey = 1\n");
        assert_eq!(find(&text), [Found { span: 8..8 + comment.len(), mark: Some(mark) }]);
    }

    #[test]
    fn each_wording_is_read_as_its_own_mark() {
        // This value suits a field of any type: a name, a release, and a list of one.
        for (name, template) in crate::catalogue::TEMPLATES {
            let fields = template.split('<').filter_map(|rest| Some(rest.split_once('>')?.0));
            let values: Vec<_> = fields.map(|field| (field, "4.30".to_owned())).collect();
            let mark = Mark::parse(&crate::template::fill(template, &values));
            assert!(format!("{mark:?}").split(['(', ' ', ')']).nth(1) == Some(name), "{name}: {mark:?}");
        }
    }
}
