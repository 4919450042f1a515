//! `{env:NAME}`: what the file itself sets the variable to, and how one from outside is carried over.

use std::rc::Rc;

use foldhash::HashSet;
use toxfmt_ini_reader::Span;
use toxfmt_tox::condition::{Atom, Guard};
use toxfmt_tox::keys::{self, Scope as KeyScope, ValueType};

use super::scope::Scope;
use super::translator::{Translator, unsupported};
use crate::ini::sections::Kind;
use crate::ini::statement::{Assignment, Statement};
use crate::ini::text::{Part, Text, Variable};
use crate::output::value::{Item, Value};
use crate::{Error, Question, QuestionKind};

/// tox sets these itself, each to one word.
const SET_BY_TOX: [&str; 5] = ["TOX_ENV_NAME", "TOX_WORK_DIR", "TOX_ENV_DIR", "PYTHONIOENCODING", "PYTHONHASHSEED"];

/// How the names of variables end that hold one path or setting.
const ONE_VALUE: &str =
    "AGAINST BINARY BRANCH DIR DIRECTORY EXECUTABLE FILE HOME HOST PORT ROOT TOKEN URL USER VERSION";

/// Each alternative that is written out nests the others one level deeper.
const MOST_ALTERNATIVES: usize = 12;

impl Variable {
    pub(super) fn without_default(&self) -> Self {
        Self { default: Text::default(), ..self.clone() }
    }

    /// Exactly one item, even an empty one. Whether `set_env` decides the value makes no difference in the TOML.
    pub(super) fn as_word(&self) -> Item {
        Item::text(Part::Variable(Self { from_outside: false, ..self.clone() }).into())
    }

    /// One item, or none if the value is empty.
    pub(super) fn as_optional(&self) -> Item {
        let Some(name) = self.name.literal() else { return optional_word(Part::Variable(self.clone()).into()) };
        let mut entries = vec![("replace".to_owned(), Value::plain("env")), ("name".to_owned(), Value::plain(name))];
        entries.extend((!self.default.is_empty()).then(|| ("default".to_owned(), Value::Text(self.default.clone()))));
        Item::many(Value::Inline(entries))
    }

    /// The variable in the place of `items`, which are its value and are never more than one.
    pub(super) fn as_one_of(&self, items: &[Item]) -> Item {
        if is_always_one(items) { self.as_word() } else { self.as_optional() }
    }

    pub(super) fn is_set_by_tox(&self) -> bool {
        self.name.literal().is_some_and(|name| SET_BY_TOX.contains(&name))
    }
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

pub(super) fn variable_set(variable: &Variable) -> Result<Guard, Error> {
    let name = variable.name.literal().ok_or_else(|| {
        unsupported(
            "a variable with a computed name cannot have a default of several words",
            "name the variable outright",
        )
    })?;
    Ok(Guard::Is(Atom::VariableSet(name.to_owned())))
}

impl Translator<'_> {
    /// The value that `set_env` gives a variable; `None` if it gives none. Where only some environments set it, the
    /// others get the variable from outside.
    pub(super) fn definition(&mut self, variable: &Variable, scope: &Rc<Scope>) -> Result<Option<Text>, Error> {
        let Some(name) = variable.name.literal().filter(|_| !variable.from_outside && !variable.is_set_by_tox()) else {
            return Ok(None);
        };
        self.trace.relies_on_variables = true;
        let outside: Text = Part::Variable(Variable { from_outside: true, ..variable.clone() }).into();
        let assignments = self.assignments_to(name, scope)?;
        if assignments.len() > MOST_ALTERNATIVES
            && scope.sole_name().is_none()
            && assignments.iter().any(|(_, assignment)| assignment.value.has_char(char::is_whitespace))
        {
            self.trace.is_unwieldy = true;
            return Ok(None);
        }
        let mut alternatives = vec![(Guard::Always, outside.clone())];
        for (guard, assignment) in assignments {
            let mut value = with_own_name_outside(&assignment.value, name);
            if assignment.marker.is_some() {
                if self.may_hold(&value, scope, char::is_whitespace)? {
                    let message =
                        format!("`{name}` has a marker and several words, so its words cannot be written out");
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
    pub(super) fn may_hold(
        &mut self,
        text: &Text,
        scope: &Rc<Scope>,
        wanted: impl Fn(char) -> bool + Copy,
    ) -> Result<bool, Error> {
        self.reaches(text, scope, &|part| match part {
            Part::Literal(text) => text.contains(wanted),
            Part::Posargs(_) | Part::Glob { .. } | Part::Computed => wanted(' '),
            _ => false,
        })
    }

    pub(super) fn takes_arguments(&mut self, text: &Text, scope: &Rc<Scope>) -> Result<bool, Error> {
        self.reaches(text, scope, &|part| matches!(part, Part::Posargs(_)))
    }

    /// Whether the text, or a variable or reference that the file puts into it, has a part that `wanted` takes.
    fn reaches(&mut self, text: &Text, scope: &Rc<Scope>, wanted: &dyn Fn(&Part) -> bool) -> Result<bool, Error> {
        let _level = self.budget.descend(text.size())?;
        for part in text.walk() {
            let inner = match part {
                _ if wanted(part) => return Ok(true),
                Part::Variable(variable) => self.definition(variable, scope)?,
                Part::Reference(slot) => {
                    let span = &self.config.entry(*slot).span;
                    Some(self.joined(self.config.referenced_lines(*slot), "\n", scope, span)?)
                }
                _ => None,
            };
            if let Some(inner) = inner
                && self.reaches(&inner, scope, wanted)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Asks what to do with a variable that INI would split. Returns the text to use in its place, if one was typed.
    pub(super) fn ask_about_splitting(
        &mut self,
        variable: &Variable,
        pieces: &str,
        is_option_value: bool,
        span: &Span,
    ) -> Result<Option<Text>, Error> {
        let name = variable.name.literal().unwrap_or("the variable");
        if self.switches.get_or_init(|| self.find_switches()).contains(name) {
            self.inform(
                "word-splitting",
                format!("where this file does not set {name}, a value from outside is no longer split into {pieces}"),
                span,
            );
            return Ok(None);
        }
        let why = format!("INI splits the value of {name} into {pieces}, and TOML cannot.");
        let mut question = Question::new(QuestionKind::WordSplitting, name, why)
            .at(span)
            .choice("one-word", "keep the variable; its whole value is one argument");
        question.takes_text = true;
        let answer = self.ask(question)?;
        let message = format!("{name} is no longer split into {pieces}");
        let suffix = name.rsplit('_').next().unwrap_or_default().to_uppercase();
        match answer {
            Some(typed) => return Ok((typed != "one-word").then(|| typed.as_str().into())),
            // Splitting such a value only ever broke the command, so there is nothing to decide.
            None if is_option_value || ONE_VALUE.split(' ').any(|end| end == suffix) => {
                self.inform("word-splitting", message, span)
            }
            None => self.trace.mark("word-splitting", message, "if it can hold several, write them out here", span),
        }
        Ok(None)
    }

    /// The variables to which `set_env` gives a value, and never the caller's own.
    fn find_switches(&self) -> HashSet<String> {
        let sections = (0..self.config.kinds.len()).filter(|&section| self.config.kinds[section] != Kind::Foreign);
        let slots = sections.flat_map(|section| {
            ["set_env", "setenv"].into_iter().filter_map(move |key| self.config.slot(section, key))
        });
        let (mut set, mut passed_on) = (HashSet::default(), HashSet::default());
        for line in slots.flat_map(|slot| &self.config.lines(slot).lines) {
            if let Statement::Assign(Assignment { name, value, .. }) = Statement::parse(&line.text)
                && let Some(name) = name.literal()
            {
                if with_own_name_outside(&value, name) == value { &mut set } else { &mut passed_on }
                    .insert(name.to_owned());
            }
        }
        &set - &passed_on
    }

    /// Whether `{name}` can give several words or entries.
    pub(super) fn is_multi_valued(&mut self, name: &str, scope: &Rc<Scope>) -> bool {
        let Some(key) = keys::find(KeyScope::Env, name).or_else(|| keys::find(KeyScope::Core, name)) else {
            return false;
        };
        match key.value_type {
            ValueType::StringOrList => {
                self.trace.relies_on_variables = true;
                let slots = self.active_slots(key, scope);
                slots
                    .iter()
                    .flat_map(|&slot| &self.config.lines(slot).lines)
                    .any(|line| line.text.has_char(|c| c == ','))
                    || slots.iter().any(|&slot| {
                        self.config.lines(slot).lines.iter().filter(|line| line.guard == Guard::Always).count() > 1
                    })
            }
            ValueType::Bool | ValueType::Int | ValueType::Float | ValueType::Path => false,
            ValueType::String => key.name == "description",
            _ => true,
        }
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
fn with_own_name_outside(value: &Text, name: &str) -> Text {
    let own = |part: &Part| match part {
        Part::Variable(variable) if variable.name.literal() == Some(name) => Some(variable.clone()),
        _ => None,
    };
    let Some(variable) = value.walk().into_iter().find_map(own) else { return value.clone() };
    let outside = Variable { from_outside: true, ..variable };
    if value.sole().and_then(own).is_some() {
        return Part::Variable(outside).into();
    }
    let unset = value.replace(&|part| own(part).map(|variable| variable.default));
    Text::when(Guard::Is(Atom::VariableSet(name.to_owned())), Part::Variable(outside.without_default()).into(), unset)
}
