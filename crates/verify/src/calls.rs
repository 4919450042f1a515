//! The ways of calling tox that two configurations could answer differently, judging by their text.

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::path::PathBuf;

use crate::report::Line;

/// The space in the second one shows whether an argument stays one word.
const ARGUMENTS: [&str; 2] = ["ARG1", "ARG 2"];
/// With more variables than this, each call sets several.
const MOST_VARIABLE_CALLS: usize = 12;
/// Every shell has these variables, so no call is made without them.
const ALWAYS_SET: [&str; 2] = ["HOME", "PATH"];

pub(crate) const PLATFORMS: [Platform; 3] = [
    Platform { python_name: "linux", name: "Linux" },
    Platform { python_name: "win32", name: "Windows" },
    Platform { python_name: "darwin", name: "macOS" },
];
/// Parts of conditions, markers and keys that depend on the machine.
const SIGNS_OF_A_PLATFORM: [&str; 9] =
    ["linux", "win32", "darwin", "platform", "os_name", "x86_64", "amd64", "arm64", "aarch64"];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Platform {
    pub(crate) python_name: &'static str,
    name: &'static str,
}

/// The default is a plain `tox`, here, with the caller's variables.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    /// The words after `--`.
    pub(crate) arguments: Vec<String>,
    /// A value of `None` unsets the variable.
    pub(crate) variables: BTreeMap<String, Option<String>>,
    pub(crate) platform: Option<Platform>,
    pub(crate) in_terminal: bool,
    pub(crate) overrides: Vec<String>,
    /// The working folder, if it matters and may not be the project's.
    pub(crate) folder: Option<PathBuf>,
    /// `--root`.
    pub(crate) root: Option<PathBuf>,
}

/// The environments that the repository runs in one way, each with the lines that do so.
pub(crate) type Runs = BTreeMap<String, BTreeSet<Line>>;

/// A call that both sides have answered.
pub(crate) struct Round {
    /// As the new side got it. The old side's differs where the repository's call was edited.
    pub(crate) call: Call,
    pub(crate) runs: Runs,
    /// Whether the call is the repository's, and not one that was made up.
    pub(crate) is_replay: bool,
}

impl Call {
    /// Those of `names` that have a value in this call.
    pub(crate) fn set_among<'n>(&'n self, names: &'n [String]) -> Vec<&'n str> {
        let inherited = names.iter().filter(|name| !self.variables.contains_key(*name) && env::var_os(name).is_some());
        let own = self.variables.iter().filter(|(_, value)| value.is_some()).map(|(name, _)| name);
        inherited.chain(own).map(String::as_str).collect()
    }

    /// Such as "on Windows with `CI=1`"; empty for the plain call.
    pub(crate) fn description(&self) -> String {
        let quoted = |word: &String| if word.contains(' ') { format!("'{word}'") } else { word.clone() };
        let set: Vec<_> = self
            .variables
            .iter()
            .filter_map(|(name, value)| Some(format!("{name}={}", quoted(value.as_ref()?))))
            .collect();
        let unset: Vec<_> =
            self.variables.iter().filter(|(_, value)| value.is_none()).map(|(name, _)| &**name).collect();
        let overrides: Vec<_> = self.overrides.iter().map(|text| format!("-x {}", quoted(text))).collect();
        let arguments: Vec<_> = self.arguments.iter().map(quoted).collect();
        let with: Vec<_> = [
            (!set.is_empty()).then(|| format!("`{}`", set.join(" "))),
            (!overrides.is_empty()).then(|| format!("`{}`", overrides.join(" "))),
            (!arguments.is_empty()).then(|| format!("`-- {}`", arguments.join(" "))),
        ]
        .into_iter()
        .flatten()
        .collect();
        let parts = [
            self.platform.map(|platform| format!("on {}", platform.name)),
            self.in_terminal.then(|| "in a terminal".to_owned()),
            (!with.is_empty()).then(|| format!("with {}", with.join(" and "))),
            (!unset.is_empty()).then(|| format!("without {}", unset.join(", "))),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}

pub(crate) struct Calls {
    /// The plain one first, and the simpler before the combined.
    pub(crate) all: Vec<Call>,
    /// A phrase for each kind.
    pub(crate) summary: Vec<String>,
    /// The variables that the texts read.
    pub(crate) variables: Vec<String>,
}

impl Calls {
    /// `host` is the `sys.platform` of the user's tox, and `is_set` tells the caller's variables.
    pub(crate) fn for_texts(texts: [&str; 2], host: &str, is_set: impl Fn(&str) -> bool) -> Self {
        let lines =
            texts.iter().flat_map(|text| text.lines()).filter(|line| !line.trim_start().starts_with(['#', ';']));
        let text = lines.map(str::trim_end).collect::<Vec<_>>().join("\n") + "\n";
        let variables = variables_in(&text);
        let names = variables.iter().map(|&name| name.to_owned()).collect();
        let mut calls = Self { all: vec![Call::default()], summary: vec!["plain".to_owned()], variables: names };

        let has_arguments = text.contains("posargs") || text.contains("[]");
        let arguments = if has_arguments { ARGUMENTS.map(str::to_owned).to_vec() } else { Vec::new() };
        if has_arguments {
            calls.add(Call { arguments: arguments.clone(), ..Call::default() });
        }
        if text.contains("{tty") {
            calls.add(Call { in_terminal: true, ..Call::default() });
        }
        calls.add_without_variables(&arguments, is_set);
        let all_set = calls.add_variables(&variables);

        let is_conditional = SIGNS_OF_A_PLATFORM.iter().any(|sign| text.contains(sign));
        let has_backslash = text.replace("\\\n", "").contains('\\');
        // Only Windows reads a backslash in its own way.
        let differs =
            |platform: &Platform| is_conditional || (has_backslash && [platform.python_name, host].contains(&"win32"));
        for platform in PLATFORMS.into_iter().filter(|platform| platform.python_name != host && differs(platform)) {
            let call = Call { platform: Some(platform), ..Call::default() };
            calls.add(call.clone());
            // Some lines and environments are reached only there.
            if has_arguments || !all_set.is_empty() {
                calls.all.push(Call { arguments: arguments.clone(), variables: all_set.clone(), ..call });
            }
        }
        calls
    }

    fn add(&mut self, call: Call) {
        self.summary.push(call.description());
        self.all.push(call);
    }

    fn add_without_variables(&mut self, arguments: &[String], is_set: impl Fn(&str) -> bool) {
        let set = self.variables.iter().filter(|name| is_set(name) && !ALWAYS_SET.contains(&name.as_str()));
        let call = Call { variables: set.map(|name| (name.clone(), None)).collect(), ..Call::default() };
        if !call.variables.is_empty() {
            self.add(call.clone());
            // A review mark about one of these variables would otherwise account for every call with arguments.
            self.all.extend((!arguments.is_empty()).then(|| Call { arguments: arguments.to_vec(), ..call }));
        }
    }

    /// Gives the variables of the call that sets all.
    fn add_variables(&mut self, variables: &[&str]) -> BTreeMap<String, Option<String>> {
        // Each is set alone, since it hides the variables in its default. Its value is its own, which shows a mix-up.
        for first in 0..variables.len().min(MOST_VARIABLE_CALLS) {
            let names = variables[first..].iter().step_by(MOST_VARIABLE_CALLS);
            let variables = names.map(|&name| (name.to_owned(), Some(format!("some_{}", name.to_lowercase()))));
            self.all.push(Call { variables: variables.collect(), ..Call::default() });
        }
        // Then all are set to 1, which is valid also where tox wants a number or a boolean.
        let all_set: BTreeMap<_, _> = variables.iter().map(|&name| (name.to_owned(), Some("1".to_owned()))).collect();
        if !all_set.is_empty() {
            let each = if variables.len() > 1 { "each of " } else { "" };
            self.summary.push(format!("with {each}{} set to a word, and to 1", variables.join(", ")));
            self.all.push(Call { variables: all_set.clone(), ..Call::default() });
        }
        all_set
    }
}

/// Those of `{env:NAME}`, of `{ replace = "env", name = "NAME" }`, and of a condition's `env.NAME` or `env['NAME']`.
fn variables_in(text: &str) -> Vec<&str> {
    let mut names: BTreeSet<_> = names_after(text, "{env:").collect();
    for (index, _) in text.match_indices("name") {
        let is_key = !text[..index].ends_with(is_in_name);
        let value = text[index + "name".len()..].trim_start().strip_prefix('=').map(str::trim_start);
        let quoted = value
            .filter(|_| is_key && is_near(text, index, "replace"))
            .and_then(|value| value.strip_prefix(['"', '\'']));
        names.extend(quoted.and_then(leading_name));
    }
    for condition in text.lines().filter_map(|line| Some(line.split_once("condition")?.1)) {
        names.extend(
            ["env.", "env['", "env[\"", "env[\\\""].into_iter().flat_map(|start| names_after(condition, start)),
        );
    }
    names.into_iter().collect()
}

/// Whether `word` stands in the same table as the byte at `index`, give or take.
fn is_near(text: &str, index: usize, word: &str) -> bool {
    let (before, after) = (&text.as_bytes()[index.saturating_sub(120)..index], &text.as_bytes()[index..]);
    [before, &after[..after.len().min(120)]]
        .iter()
        .any(|bytes| bytes.windows(word.len()).any(|at| at == word.as_bytes()))
}

fn names_after<'a>(text: &'a str, start: &'a str) -> impl Iterator<Item = &'a str> {
    let starts = text
        .match_indices(start)
        .filter(move |(index, _)| start.starts_with('{') || !text[..*index].ends_with(is_in_name));
    starts.filter_map(move |(index, _)| leading_name(&text[index + start.len()..]))
}

/// `None` also for a name that a substitution completes.
fn leading_name(text: &str) -> Option<&str> {
    let (name, rest) = text.split_at(text.find(|c| !is_in_name(c)).unwrap_or(text.len()));
    (!name.is_empty() && !rest.starts_with('{')).then_some(name)
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

#[cfg(test)]
mod tests {
    use super::*;

    fn summary(text: &str, host: &str) -> String {
        Calls::for_texts([text, ""], host, |name| name == "CI").summary.join("; ")
    }

    #[test]
    fn variables_are_found_in_each_spelling() {
        let text = r#"commands = x {env:A:{env:B}} {env:C_{env_name}}
            [env.lint]
            set_env.X = { replace = "env", name = "D" }
            deps = [{ replace = "if", condition = "env.E and not env['F'] and env_name == 'a'", then = "set_env.G" }]"#;
        assert_eq!(variables_in(text), ["A", "B", "D", "E", "F"]);
        assert!(variables_in("[project]\nname = \"sample\"\n").is_empty());
    }

    #[test]
    fn only_calls_that_the_text_can_tell_apart_are_made() {
        assert_eq!(summary("commands = a \\\n  b\n# {posargs} on win32", "linux"), "plain");
        assert_eq!(summary("commands = a\\b", "linux"), "plain; on Windows");
        assert_eq!(summary("commands = a\\b", "win32"), "plain; on Linux; on macOS");
        assert_eq!(summary("deps = darwin: a", "darwin"), "plain; on Linux; on Windows");
        assert_eq!(summary("deps = {env:CI}", "linux"), "plain; without CI; with CI set to a word, and to 1");
    }

    #[test]
    fn many_variables_share_calls_and_none_is_left_out() {
        let text: String = (0..100).map(|number| format!("{{env:V{number}}}")).collect();
        let calls = Calls::for_texts([&text, ""], "linux", |_| false).all;
        assert_eq!(calls.len(), MOST_VARIABLE_CALLS + 2);
        assert_eq!(calls[..=MOST_VARIABLE_CALLS].iter().map(|call| call.variables.len()).sum::<usize>(), 100);
    }
}
