//! Words that stand for Jinja's expressions and comments while the INI is migrated.

use super::tokens::find_tag;

/// The formatter would break a longer word over lines.
const LONGEST_WORD: usize = 60;

/// Hands out the words, and puts back what they stand for.
pub(super) struct StandIns {
    /// What each word starts with. The template holds it nowhere.
    stem: String,
    /// Each word with its tag.
    expressions: Vec<(String, String)>,
    comments: Vec<String>,
}

impl StandIns {
    pub(super) fn new(template: &str) -> Self {
        let (template, mut stem) = (template.to_lowercase(), "jinja".to_owned());
        while template.contains(&stem) {
            stem.push('q');
        }
        Self { stem, expressions: Vec::new(), comments: Vec::new() }
    }

    /// The dot makes TOML quote a key or a factor that holds the word, which the real value may need. The word is as
    /// long as the tag, so that lines are broken for the text that they will have.
    pub(super) fn for_expression(&mut self, tag: &str) -> String {
        // The rendering has stripped the white space that the tag's dashes ask it to.
        let inside = tag[2..tag.len() - 2].trim_start_matches(['-', '+']).trim_end_matches(['-', '+']);
        let is_same = |(_, known): &&(String, String)| known[2..known.len() - 2].trim() == inside.trim();
        if let Some((word, _)) = self.expressions.iter().find(is_same) {
            return word.clone();
        }
        let (start, width) = (format!("{}{}.x", self.stem, self.expressions.len()), tag.len().min(LONGEST_WORD));
        let word = format!("{start:x<width$}");
        self.expressions.push((word.clone(), format!("{{{{{inside}}}}}")));
        word
    }

    /// The text of an INI comment that becomes this comment of Jinja's again; an empty one vanishes.
    pub(super) fn for_comment(&mut self, comment: &str) -> String {
        let number = self.comments.iter().position(|known| known == comment).unwrap_or(self.comments.len());
        self.comments.extend((number == self.comments.len()).then(|| comment.to_owned()));
        // It reads as a sentence, so that it is not taken for an item that was commented out.
        format!("{}note{number}: this is where a tag was.", self.stem)
    }

    pub(super) fn has_expressions(&self) -> bool {
        !self.expressions.is_empty()
    }

    pub(super) fn is_one(&self, text: &str) -> bool {
        self.expressions.iter().any(|(word, _)| word == text)
    }

    pub(super) fn find_in(&self, text: &str) -> Option<usize> {
        text.find(&self.stem)
    }

    /// For a message.
    pub(super) fn spelt(&self, text: &str) -> String {
        self.expressions.iter().fold(text.to_owned(), |text, (word, tag)| text.replace(word, tag))
    }

    /// The lines of a file as lines of a template; `None` if the migration has changed a word beyond recognition.
    pub(super) fn restored(&self, text: &str) -> Option<Vec<String>> {
        let mut lines = Vec::new();
        for line in text.lines() {
            let rest = line.trim_start_matches(['#', ' ', '\t', '"', '[']).strip_prefix(&self.stem);
            let number = rest.and_then(|rest| rest.strip_prefix("note")?.split_once(':')?.0.parse::<usize>().ok());
            match number.and_then(|number| self.comments.get(number)) {
                Some(comment) => lines.extend((!comment.is_empty()).then(|| format!("{{# {comment} #}}"))),
                None => lines.push(self.restored_line(line)?),
            }
        }
        Some(lines)
    }

    fn restored_line(&self, mut rest: &str) -> Option<String> {
        // Jinja would take these braces, which come from `{% raw %}`, for the start of a tag.
        const BRACE: &str = "{{ '{' }}";
        let mut line = String::new();
        loop {
            let end = self.find_in(rest).unwrap_or(rest.len());
            let mut text = &rest[..end];
            while let Some(at) = find_tag(text) {
                line.extend([&text[..at], BRACE]);
                text = &text[at + 1..];
            }
            rest = &rest[end..];
            if rest.is_empty() {
                return Some(line + text);
            }
            line.extend(text.strip_suffix('{').map_or([text, ""], |text| [text, BRACE]));
            // In the name of a requirement or an extra, the formatter makes a dash of the dot.
            let is_next =
                |(word, _): &&(String, String)| rest.starts_with(word) || rest.starts_with(&word.replace('.', "-"));
            let (word, tag) = self.expressions.iter().find(is_next)?;
            line.push_str(tag);
            rest = &rest[word.len()..];
        }
    }
}
