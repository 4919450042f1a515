//! Which differences a review mark accounts for. The call must bring the mark's cause about and, where the effect of
//! that cause is known, the values must differ by nothing else.

use toxfmt_marks::Mark;

use crate::answer::Environment;
use crate::calls::{Call, PLATFORMS};

/// A difference, and the circumstances in which it showed.
pub(crate) struct Evidence<'a> {
    pub(crate) call: &'a Call,
    /// The `sys.platform` of the call.
    pub(crate) platform: &'a str,
    /// The variables that the configurations read, and that are set in the call.
    pub(crate) variables: Vec<&'a str>,
    /// The old side's environment, if the difference is in one of its values.
    pub(crate) before: Option<&'a Environment>,
    /// Whether no table or list declares the environment.
    pub(crate) is_undeclared: bool,
    /// The old and the new lines that differ.
    pub(crate) lines: &'a [Vec<String>; 2],
    /// Whether the values are the same, once the new file's name is read as the old one's.
    pub(crate) is_only_the_file_name: bool,
}

impl Evidence<'_> {
    pub(crate) fn is_explained_by(&self, mark: &Mark) -> bool {
        let has_arguments = !self.call.arguments.is_empty();
        match mark {
            Mark::Unsplit { variable, .. } | Mark::EmptyVariableIsWord { variable } => {
                self.is_set(variable) && self.is_only_split_differently()
            }
            Mark::SeveralUnsplit { variables } => {
                variables.0.iter().any(|variable| self.is_set(variable)) && self.is_only_split_differently()
            }
            Mark::PosargsInList {} | Mark::PosargsInQuotes {} | Mark::PosargsInWord {} => {
                has_arguments && self.is_only_split_differently()
            }
            Mark::GlobInWord {}
            | Mark::Unstripped {}
            | Mark::BackslashByName {}
            | Mark::NoWindowsBackslash { .. }
            | Mark::OptionalWordKept { .. } => self.is_only_split_differently(),

            // The effect of these depends on the value, so only the call can be checked.
            Mark::EnvFile { variable }
            | Mark::ExtendedVariable { variable }
            | Mark::TrueByVariable { variable }
            | Mark::FalseByVariable { variable }
            | Mark::VariableCountsAsUnset { variable, .. }
            | Mark::VariableLeftOut { variable, .. } => self.is_set(variable),
            Mark::SeveralCountAsUnset { variables, .. } => variables.0.iter().any(|variable| self.is_set(variable)),
            Mark::PosargsDefaultWithoutVariables {} => !has_arguments && !self.variables.is_empty(),
            Mark::VirtualenvVariable {} => self.variables.iter().any(|name| name.starts_with("VIRTUALENV_")),
            Mark::PosargsIgnored {}
            | Mark::PosargsReplaceWord {}
            | Mark::PosargsAsAllCommands {}
            | Mark::PosargsAsLaterCommands {} => has_arguments,
            Mark::TerminalWords {} => self.call.in_terminal,
            Mark::BooleanSubstitution {} => has_arguments || self.call.in_terminal,
            Mark::OptionalWordLeftOut { .. } => self.call.in_terminal || !self.variables.is_empty(),
            // A processor's name is such a factor too, and calls do not say which processor they have.
            Mark::NoPlatformFactor { factor, .. } => {
                factor == self.platform || PLATFORMS.iter().all(|platform| platform.python_name != factor)
            }
            Mark::PerEnvironment { .. }
            | Mark::ReadsPerEnvironment { .. }
            | Mark::UnlistedNames {}
            | Mark::UnlistedExample { .. }
            | Mark::UnlistedAsWell { .. } => self.is_undeclared,

            // tox leaves a reference that finds nothing as text, and its own command for listing packages is `freeze`.
            Mark::MissingKeyIsEmpty {} => self.each_old_line_has("{["),
            Mark::DefaultListCommand {} => self.each_old_line_has("freeze"),
            Mark::FileGone { .. } | Mark::FileLostSettings { .. } | Mark::PlaceholderChanged { .. } => {
                self.is_only_the_file_name
            }
            // These say that a plugin's key no longer works at all.
            Mark::UnknownKeyAsText { .. } | Mark::ToxDocker {} | Mark::ToxConda {} => true,
            // The file rules out the releases that misread `install_command`, and this tox may be one of them.
            Mark::EscapedPlaceholders { .. } => true,
            // The rest are about nothing that is compared, such as `tox -r`.
            _ => false,
        }
    }

    /// An env file, or `set_env`, can set a variable as well as the caller.
    fn is_set(&self, variable: &str) -> bool {
        let set_env = self.before.and_then(|environment| environment.settings.get("set_env"));
        self.variables.contains(&variable) || set_env.is_some_and(|set_env| set_env.get(variable).is_some())
    }

    fn each_old_line_has(&self, text: &str) -> bool {
        !self.lines[0].is_empty() && self.lines[0].iter().all(|line| line.contains(text))
    }

    fn is_only_split_differently(&self) -> bool {
        let [mut old, mut new] = self.lines.each_ref().map(|lines| pieces(lines));
        if old.concat() == new.concat() {
            return true;
        }
        // tox sorts the entries of a set, so the pieces of one entry may come in another order than the entries did.
        let has_other_entries = self.lines[0].len() != self.lines[1].len();
        old.sort();
        new.sort();
        has_other_entries && old == new
    }
}

/// The text between separators, without the characters that quote it.
fn pieces(lines: &[String]) -> Vec<String> {
    let pieces = lines.iter().flat_map(|line| line.split(|c: char| c.is_whitespace() || c == ','));
    pieces.map(|piece| piece.replace(['"', '\'', '\\'], "")).filter(|piece| !piece.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn explains(mark: &Mark, arguments: &[&str], variables: &[&str], lines: [&[&str]; 2]) -> bool {
        let strings = |texts: &[&str]| texts.iter().map(|&text| text.to_owned()).collect::<Vec<_>>();
        let evidence = Evidence {
            call: &Call { arguments: strings(arguments), ..Call::default() },
            platform: "linux",
            variables: variables.to_vec(),
            before: None,
            is_undeclared: false,
            lines: &lines.map(strings),
            is_only_the_file_name: false,
        };
        evidence.is_explained_by(mark)
    }

    #[test]
    fn a_variable_that_is_not_split_explains_nothing_else() {
        let mark = Mark::Unsplit { variable: "FLAGS".into(), pieces: "words".into() };
        assert!(explains(&mark, &[], &["FLAGS"], [&["pytest -x -q"], &["pytest '-x -q'"]]));
        assert!(explains(&mark, &[], &["FLAGS"], [&["A", "B"], &["B,A"]]));
        assert!(!explains(&mark, &[], &["OTHER"], [&["pytest -x -q"], &["pytest '-x -q'"]]));
        assert!(!explains(&mark, &[], &["FLAGS"], [&["pytest -x -q"], &["pytest -q -x"]]));
        assert!(!explains(&mark, &["a"], &["FLAGS"], [&["pytest -x -q a"], &["pytest '-x -q'"]]));
    }

    #[test]
    fn a_mark_explains_only_the_calls_that_have_its_cause() {
        let lines: [&[&str]; 2] = [&["pytest a"], &["pytest"]];
        assert!(explains(&Mark::PosargsIgnored {}, &["a"], &[], lines));
        assert!(!explains(&Mark::PosargsIgnored {}, &[], &[], lines));
        for mark in [Mark::PosargsInWord {}, Mark::TerminalWords {}, Mark::UnlistedNames {}, Mark::RecreateFlag {}] {
            assert!(!explains(&mark, &["a"], &[], lines), "{mark:?}");
        }
    }
}
