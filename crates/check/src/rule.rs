//! What a rule is.

use toxfmt_model::Config;

pub(crate) use crate::report::Report;

/// One kind of mistake. `toxfmt rule` and docs/rules.md are made from these fields.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rule {
    pub name: &'static str,
    /// One line that names the mistake.
    pub summary: &'static str,
    /// What tox does with it, in Markdown.
    pub explanation: &'static str,
    /// A tox.toml with the mistake; a tox.ini if the rule reads no TOML.
    pub mistake: &'static str,
    /// The same without it.
    pub remedy: &'static str,
    /// Whether at least some of its findings come with a fix.
    pub has_fix: bool,
    /// Whether at least some of those fixes are safe.
    pub has_safe_fix: bool,
    /// Whether it runs without being selected. The others give advice, where tox itself does not fail.
    pub is_default: bool,
    pub reads_toml: bool,
    pub reads_ini: bool,
    /// The pyproject.toml beside the example, if the rule reads one.
    pub pyproject: Option<&'static str>,
    pub(crate) run: fn(&Config, &mut Report),
}

impl Rule {
    /// What a rule for both syntaxes starts from.
    pub(crate) const ANY: Self = Self {
        name: "",
        summary: "",
        explanation: "",
        mistake: "",
        remedy: "",
        has_fix: false,
        has_safe_fix: false,
        is_default: true,
        reads_toml: true,
        reads_ini: true,
        pyproject: None,
        run: |_, _| {},
    };
    pub(crate) const TOML: Self = Self { reads_ini: false, ..Self::ANY };
    pub(crate) const INI: Self = Self { reads_toml: false, ..Self::ANY };
    pub(crate) const ADVICE: Self = Self { is_default: false, ..Self::ANY };

    /// All about the rule but its name, in Markdown.
    pub fn documentation(&self) -> String {
        let Self { summary, explanation, mistake, remedy, .. } = self;
        let fix = match (self.has_safe_fix, self.has_fix) {
            (true, _) => " `--fix` mends it where that is safe.",
            (false, true) => " `--unsafe-fixes` mends it.",
            (false, false) => "",
        };
        let default = if self.is_default { "" } else { " It is off until selected." };
        let explanation = wrap(&format!("{explanation}{fix}{default}"));
        let beside =
            self.pyproject.map(|text| format!("```toml\n# pyproject.toml\n{text}\n```\n\n")).unwrap_or_default();
        let block = |text| format!("```{}\n{text}\n```\n", if self.reads_toml { "toml" } else { "ini" });
        format!("{summary}.\n\n{explanation}\n\n{beside}{}\nWrite instead:\n\n{}", block(mistake), block(remedy))
    }
}

fn wrap(paragraph: &str) -> String {
    const WIDTH: usize = 100;
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split_whitespace() {
        // A line that starts with a sign could be a list or a quotation in Markdown.
        let may_start_line = word.starts_with(|c: char| c.is_alphabetic() || c == '`');
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH || !may_start_line => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}
