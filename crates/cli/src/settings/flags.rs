//! Each setting as a flag.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command};

use super::field::{Field, Value};
use super::layer::{Assignment, Layer};
use super::patterns::Patterns;
use super::table::{FormatSetting, SETTINGS};
use crate::failure::{Failure, FailureKind};

const HEADING: &str = "Settings";

#[derive(Debug, Clone, Default)]
pub(crate) struct Flags {
    assignments: Vec<Assignment>,
    include: Option<Vec<String>>,
    exclude: Option<Vec<String>>,
}

impl Flags {
    pub(super) fn to_layer(&self, bases: &[PathBuf]) -> Result<Layer, Failure> {
        let patterns = |globs: &Option<Vec<String>>, flag: &str| {
            let compiled = globs.clone().map(|globs| Patterns::new(globs, flag.to_owned(), bases)).transpose();
            compiled
                .map_err(|error| Failure::new(FailureKind::Usage, format!("{flag}: {error}"), "correct the pattern"))
        };
        Ok(Layer {
            assignments: self.assignments.clone(),
            include: patterns(&self.include, "--include")?,
            exclude: patterns(&self.exclude, "--exclude")?,
            ..Layer::default()
        })
    }
}

/// Joins `--switch false` into `--switch=false`. A switch's value is optional, so clap would take it for a path.
///
/// Also puts `./` before a file such as `-d/tox.toml`, which pre-commit passes with no `--` before it.
pub(crate) fn join_switch_values(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let is_switch = |argument: &OsString| {
        let flag = argument.to_str().and_then(|argument| argument.strip_prefix("--"));
        SETTINGS.iter().any(|setting| setting.field.is_switch() && Some(setting.flags[0]) == flag)
    };
    let mut joined: Vec<OsString> = Vec::new();
    for argument in arguments {
        match joined.last_mut() {
            Some(last) if (argument == "true" || argument == "false") && is_switch(last) => {
                last.push("=");
                last.push(argument);
            }
            _ if is_file_like_a_flag(Path::new(&argument)) => joined.push(Path::new(".").join(argument).into()),
            _ => joined.push(argument),
        }
    }
    joined
}

fn is_file_like_a_flag(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().starts_with(b"-")
        && path.extension().is_some_and(|extension| ["toml", "ini", "cfg"].iter().any(|known| extension == *known))
        && path.is_file()
}

fn add_flags(command: Command, setting: &'static FormatSetting) -> Command {
    let field = setting.field;
    let parse = move |text: &str| field.parse(text).ok_or_else(|| format!("it takes {}", field.expected()));
    let flag = Arg::new(setting.name).long(setting.flags[0]).help(setting.help).help_heading(HEADING);
    let flag = flag.value_parser(parse).overrides_with(setting.name);
    let flag = match field {
        Field::Switch(_) | Field::Packing => {
            let negation = setting.flags[1];
            let off = Arg::new(negation).long(negation).action(ArgAction::SetTrue).hide_short_help(true);
            let off = off.help("The opposite").help_heading(HEADING);
            let values = if matches!(field, Field::Packing) { "BOOL|auto" } else { "BOOL" };
            let on = flag.value_name(values).num_args(0..=1).require_equals(true).default_missing_value("true");
            return command.arg(on).arg(off.overrides_with_all([setting.name, negation]));
        }
        Field::Count(_) | Field::IndentWidth => flag.value_name("COUNT"),
        Field::Spacing(_) => flag.value_name("LINES"),
        Field::Patterns(_) | Field::Names(_) => {
            flag.value_name("A,B").action(ArgAction::Append).overrides_with(clap::builder::Resettable::Reset)
        }
        Field::IndentString => flag.value_name("TEXT").overrides_with("indent"),
        Field::Style | Field::TableFormat => {
            flag.value_name("NAME").value_parser(PossibleValuesParser::new(field.choices()).map(Value::Text))
        }
    };
    command.arg(flag.visible_aliases(&setting.flags[1..]))
}

fn read_flag(matches: &ArgMatches, setting: &'static FormatSetting) -> Option<Assignment> {
    let assignment = |flag: &str, value| Some(Assignment { setting, value, origin: format!("--{flag}") });
    if setting.field.is_switch() && matches.get_flag(setting.flags[1]) {
        return assignment(setting.flags[1], Value::Bool(false));
    }
    assignment(setting.flags[0], matches.get_many::<Value>(setting.name)?.cloned().reduce(Value::joined)?)
}

impl clap::Args for Flags {
    fn augment_args(command: Command) -> Command {
        let patterns = |name: &'static str, help: &'static str| {
            Arg::new(name).long(name).value_name("GLOB").action(ArgAction::Append).help(help).help_heading(HEADING)
        };
        SETTINGS
            .iter()
            .fold(command, add_flags)
            .arg(patterns("include", "In folders, take these files too"))
            .arg(patterns("exclude", "In folders, leave out these files"))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let globs = |name| matches.get_many::<String>(name).map(|globs| globs.cloned().collect());
        let assignments = SETTINGS.iter().filter_map(|setting| read_flag(matches, setting)).collect();
        Ok(Self { assignments, include: globs("include"), exclude: globs("exclude") })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
