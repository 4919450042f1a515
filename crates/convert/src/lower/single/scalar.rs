//! Booleans and numbers.

use toxfmt_marks::Mark;
use toxfmt_tox::condition::{Atom, Guard};
use toxfmt_tox::keys::{Key, ValueType};

use crate::Error;
use crate::error::unsupported;
use crate::lower::notes::LowerNote;
use crate::lower::site::Site;
use crate::lower::strings::{each_case, written_out};
use crate::lower::variables::mark_env_file;
use crate::read::text::{Part, Text, Variable};
use crate::resolve::assignments::may_come_from_file;
use crate::resolve::variables::definition;
use crate::tree::value::Value;

pub(super) fn scalar(key: &Key, text: &Text, site: Site<'_>) -> Result<Value, Error> {
    each_case(&written_out(text, site)?, site.view, &|text| of_text(key, &text.trimmed(), site))
}

fn of_text(key: &Key, text: &Text, site: Site<'_>) -> Result<Value, Error> {
    let is_bool = key.value_type == ValueType::Bool;
    match (text.literal(), text.sole()) {
        (Some(literal), _) => {
            let value = if is_bool { boolean(literal).map(Value::Bool) } else { number(literal, key) };
            Ok(value.unwrap_or_else(|| {
                let wanted = if is_bool { "true or false" } else { "a number" };
                site.note(LowerNote::InvalidValue { key: key.name, wanted });
                Value::Text(text.clone())
            }))
        }
        // tox reads a number from a string, but not a boolean.
        _ if !is_bool => Ok(Value::Text(text.clone())),
        (_, Some(Part::Variable(variable))) => of_variable(key, variable, site),
        (_, Some(Part::Tty { off: fixed, .. } | Part::Posargs(fixed))) => {
            site.note(Mark::BooleanSubstitution {});
            of_text(key, &fixed.trimmed(), site)
        }
        (_, Some(Part::OtherEnv { env, key })) => Ok(Value::of_env(env, key)),
        _ => Err(not_boolean()),
    }
}

fn of_variable(key: &Key, variable: &Variable, site: Site<'_>) -> Result<Value, Error> {
    let _level = site.budget().descend(0)?;
    if let Some(definition) = definition(variable, site.view)? {
        return scalar(key, &definition, site);
    }
    let name = variable.name.literal().ok_or_else(not_boolean)?;
    if may_come_from_file(name, site.view)? {
        mark_env_file(name, site);
    }
    let default = of_text(key, &variable.default.trimmed(), site)?;
    // A condition can only compare the variable, so it lists the common spellings of the other value.
    let flipped = default != Value::Bool(true);
    let spellings = if flipped { ["1", "true", "True"] } else { ["0", "false", "False"] };
    let variable = name.to_owned();
    site.note(if flipped { Mark::TrueByVariable { variable } } else { Mark::FalseByVariable { variable } });
    let guard = Guard::any(spellings.map(|spelling| Guard::Is(Atom::VariableIs(name.to_owned(), spelling))));
    Ok(Value::choice(guard, Value::Bool(flipped), default))
}

fn not_boolean() -> Error {
    unsupported(
        "a boolean in TOML cannot be put together from substitutions",
        "use true or false, with factor conditions if need be",
    )
}

pub(crate) fn boolean(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "true" | "1" | "yes" | "on" => Some(true),
        "false" | "0" | "no" | "off" | "" => Some(false),
        _ => None,
    }
}

fn number(text: &str, key: &Key) -> Option<Value> {
    let float = || text.parse::<f64>().ok().filter(|number| key.value_type == ValueType::Float && number.is_finite());
    text.parse::<i64>()
        .ok()
        .map(|number| number.to_string())
        .or_else(|| float().map(|number| format!("{number:?}")))
        .map(Value::Number)
}
