//! Commands: each line is a list of words.

mod breaks;
mod leading_dash;
mod requirements;
mod shell;
mod word;
mod words;

use toxfmt_marks::Mark;
use toxfmt_tox::condition::Guard;

use self::leading_dash::with_dash_apart;
use self::requirements::holds_requirements;
use self::words::Splitter;
use super::site::Site;
use super::{other_env, pick};
use crate::Error;
use crate::error::unsupported;
use crate::read::line::Line;
use crate::read::slot::Slot;
use crate::read::text::{Part, Text};
use crate::resolve::shape::Shape;
use crate::resolve::variables::may_hold;
use crate::resolve::view::Resolved;
use crate::tree::tidy::tidy;
use crate::tree::value::{Item, Value};

/// The words of a text that is part of a command.
pub(super) fn words(text: &Text, site: Site<'_>) -> Result<Vec<Item>, Error> {
    Splitter::new(site).words(text)
}

/// The words of a whole command. Placeholders do not work through a reference, so then each is written out.
pub(super) fn one(text: &Text, has_placeholders: bool, site: Site<'_>) -> Result<Vec<Item>, Error> {
    let text = &with_dash_apart(text, site)?;
    let words =
        if has_placeholders && has_reference(text) { Splitter::new(site).flat_words(text) } else { words(text, site) };
    Ok(tidy(words?, &Guard::Always))
}

/// The commands of `text`, which is all or part of `line`: one, unless it is a reference to several.
pub(super) fn commands(text: &Text, line: &Line, site: Site<'_>) -> Result<Vec<Item>, Error> {
    let _level = site.budget().descend(0)?;
    let text = &text.trimmed();
    // What a command starts with decides how many commands it is, and whether its exit code counts.
    if let Some(Part::Pick(pick)) = text.parts().first() {
        return commands(&text.with(0, &pick::by_name(pick, site)?), line, site);
    }
    match text.sole() {
        Some(Part::Reference(slot)) if !is_word_list(*slot, site.file) => {
            return site.referenced_items(*slot, Shape::Commands);
        }
        Some(Part::OtherEnv { env, key }) if key.contains("commands") => {
            return other_env::items(env, key, Shape::Commands);
        }
        Some(Part::Posargs(default)) if may_hold(default, |c| c == '\n', site.view)? => {
            site.note(Mark::PosargsAsAllCommands {});
            return of_lines(default, line, site);
        }
        _ => {}
    }
    // Whether a reference is alone on its line, and so keeps its own lines, can hang on a condition.
    if !has_own_word(text)
        && has_reference(text)
        && let Some((guard, then, otherwise)) = text.fork()
    {
        return Ok(Item::either(site.resolve(&guard), commands(&then, line, site)?, commands(&otherwise, line, site)?));
    }
    if let Some(lines) = with_later_commands_apart(text) {
        site.note(Mark::PosargsAsLaterCommands {});
        return of_lines(&lines, line, site);
    }
    if text.has_char(|c| c == '\n') {
        let message = "a substitution that spans lines without a backslash cuts this command in two";
        return Err(unsupported(message, "end each of its lines but the last with ` \\`"));
    }
    let mut words = one(text, false, site)?;
    breaks::keep(&mut words, &line.pieces);
    Ok(as_commands(words))
}

fn of_lines(lines: &Text, line: &Line, site: Site<'_>) -> Result<Vec<Item>, Error> {
    let mut items = Vec::new();
    for text in lines.split(|c| c == '\n') {
        items.extend(commands(&text, line, site)?);
    }
    Ok(items)
}

/// A helper key of one line is a run of words, which serves both as a command and within one.
fn is_word_list(slot: Slot, file: &Resolved<'_>) -> bool {
    let lines = file.config.lines(slot);
    let is_words = |line: &Line| !matches!(line.text.sole(), Some(Part::Reference(_) | Part::Posargs(_)));
    let is_one_line = matches!(lines.lines.as_slice(), [line] if is_words(line));
    holds_requirements(slot, file.config) || (file.key_of(slot).is_none() && is_one_line && !lines.is_conditional())
}

fn has_own_word(text: &Text) -> bool {
    text.parts().iter().any(|part| match part {
        Part::Literal(text) => !text.trim().is_empty(),
        Part::When { .. } | Part::Reference(_) => false,
        _ => true,
    })
}

fn has_reference(text: &Text) -> bool {
    text.walk().iter().any(|part| matches!(part, Part::Reference(_)))
}

/// `a {posargs:b⏎c}` as `a {posargs:b}⏎c`.
fn with_later_commands_apart(command: &Text) -> Option<Text> {
    command.parts().iter().enumerate().find_map(|(index, part)| {
        let Part::Posargs(default) = part else { return None };
        let (first, later) = default.split_once(|c| c == '\n')?;
        let mut lines = Text::from(Part::Posargs(first));
        lines.push_char('\n');
        lines.append(later);
        Some(command.with(index, &lines))
    })
}

/// A command that is wholly one thing or another reads better as two commands.
fn as_commands(words: Vec<Item>) -> Vec<Item> {
    match words.as_slice() {
        [] => Vec::new(),
        [only] if only.comments.above.is_empty() => match only.branches() {
            Some((guard, then, otherwise)) => {
                Item::either(guard.clone(), as_commands(then.to_vec()), as_commands(otherwise.to_vec()))
            }
            None => vec![Item::one(Value::Array(words))],
        },
        _ => vec![Item::one(Value::Array(words))],
    }
}
