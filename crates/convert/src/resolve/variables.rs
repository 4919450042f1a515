//! `{env:NAME}`: what the file itself sets the variable to, and what a text can hold once that is filled in.

use toxfmt_tox::condition::{Atom, Guard};
use toxfmt_tox::keys::{self, Scope as KeyScope, ValueType};

use super::assignments::assignments_to;
use super::cases::joined;
use super::view::View;
use crate::Error;
use crate::error::unsupported;
use crate::read::text::{Part, Text, Variable};

/// Each alternative that is written out nests the others one level deeper.
const MOST_ALTERNATIVES: usize = 12;

/// The value that `set_env` gives a variable; `None` if it gives none. Where only some environments set it, the others
/// get the variable from outside.
pub(crate) fn definition(variable: &Variable, view: View<'_>) -> Result<Option<Text>, Error> {
    let Some(name) = variable.name.literal().filter(|_| !variable.from_outside && !variable.is_set_by_tox()) else {
        return Ok(None);
    };
    let outside: Text = Part::Variable(Variable { from_outside: true, ..variable.clone() }).into();
    let assignments = assignments_to(name, view)?;
    // So many values of several words read better in the tables of the environments that have them.
    if assignments.len() > MOST_ALTERNATIVES
        && view.is_shared()
        && assignments.iter().any(|(_, assignment)| assignment.value.has_char(char::is_whitespace))
    {
        view.sink.give_up_sharing();
        return Ok(None);
    }
    // The caller's value is the weakest, and each assignment beats those before it.
    let mut alternatives = vec![(Guard::Always, outside.clone())];
    for (guard, assignment) in assignments {
        let keeps_words = view.file.usage().hands_words_to_commands(name, &assignment.value);
        let mut value = with_own_name_outside(&assignment.value, name, keeps_words);
        if assignment.marker.is_some() {
            if may_hold(&value, char::is_whitespace, view)? {
                let message = format!("`{name}` has a marker and several words, so its words cannot be written out");
                return Err(unsupported(message, "use a factor condition such as `win32:` in place of the marker"));
            }
            // Whether the marker holds is known only when tox runs; all that matters here is that it may not.
            value = Text::when(Guard::Is(Atom::VariableSet(name.to_owned())), value, outside.clone());
        }
        alternatives.push((guard, value));
    }
    let definition = last_that_holds(alternatives);
    Ok((definition != outside).then_some(definition))
}

/// Whether the text, with what the file puts into it, can hold a character that `wanted` takes.
pub(crate) fn may_hold(text: &Text, wanted: impl Fn(char) -> bool + Copy, view: View<'_>) -> Result<bool, Error> {
    let holds = |part: &Part| match part {
        Part::Literal(text) => text.contains(wanted),
        // These are not known until tox runs, and can give several words.
        Part::Posargs(_) | Part::Glob { .. } | Part::Pick(_) | Part::Computed => wanted(' '),
        _ => false,
    };
    reaches(text, &holds, view)
}

pub(crate) fn takes_arguments(text: &Text, view: View<'_>) -> Result<bool, Error> {
    reaches(text, &|part| matches!(part, Part::Posargs(_)), view)
}

/// Whether the text, or a variable or reference that the file puts into it, has a part that `wanted` takes.
fn reaches(text: &Text, wanted: &dyn Fn(&Part) -> bool, view: View<'_>) -> Result<bool, Error> {
    let _level = view.budget().descend(text.size())?;
    for part in text.walk() {
        let inner = match part {
            _ if wanted(part) => return Ok(true),
            Part::Variable(variable) => definition(variable, view)?,
            Part::Reference(slot) => Some(joined(view.config().referenced_lines(*slot), "\n", view)?),
            _ => None,
        };
        if let Some(inner) = inner
            && reaches(&inner, wanted, view)?
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether `{name}` can give several words or entries.
pub(crate) fn is_multi_valued(name: &str, view: View<'_>) -> bool {
    let Some(key) = keys::find(KeyScope::Env, name).or_else(|| keys::find(KeyScope::Core, name)) else { return false };
    match key.value_type {
        ValueType::StringOrList => {
            view.slots_of(name).iter().map(|&slot| &view.config().lines(slot).lines).any(|lines| {
                lines.iter().any(|line| line.text.has_char(|c| c == ','))
                    || lines.iter().filter(|line| line.guard == Guard::Always).count() > 1
            })
        }
        ValueType::Bool | ValueType::Int | ValueType::Float | ValueType::Path => false,
        ValueType::String => key.name == "description",
        _ => true,
    }
}

/// The text of the last alternative whose guard holds; one of them does. Many are halved, to keep the nesting shallow.
fn last_that_holds(mut alternatives: Vec<(Guard, Text)>) -> Text {
    if alternatives.len() > MOST_ALTERNATIVES + 1 {
        let later = alternatives.split_off(alternatives.len() / 2);
        let guard = Guard::any(later.iter().map(|(guard, _)| guard.clone()));
        return Text::when(guard, last_that_holds(later), last_that_holds(alternatives));
    }
    let mut alternatives = alternatives.into_iter();
    let first = alternatives.next().map(|(_, text)| text).unwrap_or_default();
    alternatives.fold(first, |otherwise, (guard, text)| Text::when(guard, text, otherwise))
}

/// Inside its own value, a variable's name means the caller's variable. Anywhere else in the TOML it means the whole
/// value, so if there is more to the value, the two cases are told apart by whether the caller sets it.
/// With `keeps_words`, the variable is then the caller's value alone, and the rest is written out beside it.
fn with_own_name_outside(value: &Text, name: &str, keeps_words: bool) -> Text {
    let own = |part: &Part| match part {
        Part::Variable(variable) if variable.name.literal() == Some(name) => Some(variable.clone()),
        _ => None,
    };
    let Some(variable) = value.walk().into_iter().find_map(own) else { return value.clone() };
    let outside = Variable { from_outside: true, ..variable };
    // `NAME = {env:NAME:default}` only passes the caller's value on.
    if value.sole().and_then(own).is_some() {
        return Part::Variable(outside).into();
    }
    let unset = value.replace(&|part| own(part).map(|variable| variable.default));
    let whole = Text::from(Part::Variable(outside.without_default()));
    let set = if keeps_words { value.replace(&|part| own(part).map(|_| whole.clone())) } else { whole };
    Text::when(Guard::Is(Atom::VariableSet(name.to_owned())), set, unset)
}
