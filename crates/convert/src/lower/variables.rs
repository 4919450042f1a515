//! `{env:NAME}` as items of a list, and what is asked about a variable from outside.

use toxfmt_marks::Mark;
use toxfmt_tox::condition::{Atom, Guard};

use super::notes::LowerNote;
use super::site::Site;
use crate::error::unsupported;
use crate::read::text::{Part, Text, Variable};
use crate::resolve::assignments::may_come_from_file;
use crate::tree::strings::is_verbatim;
use crate::tree::value::{Item, Value};
use crate::{Error, Question, QuestionKind};

/// How the names of variables end that hold one path or setting.
const ONE_VALUE: &str =
    "AGAINST BINARY BRANCH DIR DIRECTORY EXECUTABLE FILE HOME HOST KERNEL NAME PATH PORT ROOT TOKEN URL USER VERSION";

/// Exactly one item, even an empty one. Whether `set_env` decides the value makes no difference in the TOML.
pub(super) fn as_word(variable: &Variable) -> Item {
    Item::text(Part::Variable(Variable { from_outside: false, ..variable.clone() }).into())
}

/// One item, or none if the value is empty.
pub(super) fn as_optional(variable: &Variable) -> Item {
    let Some(name) = variable.name.literal() else { return optional_word(Part::Variable(variable.clone()).into()) };
    let mut entries = vec![("replace".to_owned(), Value::plain("env")), ("name".to_owned(), Value::plain(name))];
    entries
        .extend((!variable.default.is_empty()).then(|| ("default".to_owned(), Value::Text(variable.default.clone()))));
    Item::many(Value::Inline(entries))
}

/// The variable in the place of `items`, which are its value and are never more than one.
pub(super) fn as_one_of(variable: &Variable, items: &[Item]) -> Item {
    if is_always_one(items) { as_word(variable) } else { as_optional(variable) }
}

/// The variable as one item if it is set, else the items of its default. With `is_flat`, no other replacement than a
/// condition may come out.
pub(super) fn set_or(
    variable: &Variable,
    default: Vec<Item>,
    is_flat: bool,
    site: Site<'_>,
) -> Result<Vec<Item>, Error> {
    let words: Option<Vec<&Text>> =
        default.iter().map(|item| item.as_text().filter(|text| is_verbatim(text))).collect();
    if let (Some(name), Some([first, rest @ ..]), false) = (variable.name.literal(), words.as_deref(), is_flat)
        && !variable.is_set_by_tox()
        && may_come_from_file(name, site.view)?
    {
        // No condition sees an env file, but a substitution does.
        let unless =
            |word: &&Text| optional_word(Part::Unless { variable: name.to_owned(), word: (*word).clone() }.into());
        let first = as_word(&Variable { default: (*first).clone(), ..variable.clone() });
        return Ok(std::iter::once(first).chain(rest.iter().map(unless)).collect());
    }
    Ok(Item::either(variable_set(variable, site)?, vec![as_word(&variable.without_default())], default))
}

pub(super) fn is_always_one(items: &[Item]) -> bool {
    let [only] = items else { return false };
    only.branches()
        .map_or(only.as_text().is_some(), |(_, then, otherwise)| is_always_one(then) && is_always_one(otherwise))
}

/// One item, or none if the text turns out empty: `extend` drops an empty string, but needs a replacement to be on.
pub(super) fn optional_word(text: Text) -> Item {
    Item::many(Value::If { guard: Guard::Always, then: Box::new(Value::Text(text)), otherwise: None })
}

/// Where `{env:NAME}` does not give its default. A condition sees only the caller's variables.
pub(super) fn variable_set(variable: &Variable, site: Site<'_>) -> Result<Guard, Error> {
    let name = variable.name.literal().ok_or_else(|| {
        unsupported(
            "a variable with a computed name cannot have a default of several words",
            "name the variable outright",
        )
    })?;
    // tox sets variables such as TOX_ENV_NAME in every environment, but not while it reads the root.
    if variable.is_set_by_tox() && !site.is_root() {
        return Ok(Guard::Always);
    }
    if may_come_from_file(name, site.view)? {
        mark_env_file(name, site);
    }
    Ok(Guard::Is(Atom::VariableSet(name.to_owned())))
}

pub(super) fn mark_env_file(name: &str, site: Site<'_>) {
    site.note(Mark::EnvFile { variable: name.to_owned() });
}

/// Asks what to do with a variable that INI would split. Returns the text to use in its place, if one was typed.
pub(super) fn ask_about_splitting(
    variable: &Variable,
    pieces: &str,
    is_one_word: bool,
    site: Site<'_>,
) -> Result<Option<Text>, Error> {
    let name = variable.name.literal().unwrap_or("the variable");
    // The file sets this variable for some environments as a switch, so a caller is not expected to set it.
    if site.file.usage().is_switch(name) {
        site.note(LowerNote::SwitchUnsplit { variable: name, pieces });
        return Ok(None);
    }
    let why = format!("INI splits the value of {name} into {pieces}, and TOML cannot.");
    let mut question = Question::new(QuestionKind::WordSplitting, name, why)
        .at(site.span)
        .choice("one-word", "keep the variable; its whole value is one argument");
    question.takes_text = true;
    let suffix = name.rsplit('_').next().unwrap_or_default().to_uppercase();
    match site.sink.ask(question)? {
        Some(typed) => return Ok((typed != "one-word").then(|| typed.as_str().into())),
        // Splitting such a value only ever broke the command, so there is nothing to decide.
        None if is_one_word || ONE_VALUE.split(' ').any(|end| end == suffix) => {
            site.note(LowerNote::SingleValueUnsplit { variable: name, pieces })
        }
        None => site.note(Mark::Unsplit { variable: name.to_owned(), pieces: pieces.to_owned() }),
    }
    Ok(None)
}
