//! Whether a value has the type that tox wants.

use toxfmt_tox::keys::ValueType;

use crate::syntax::{ScalarKind, Value};

/// The part of a value that tox would reject. A replacement table can give any type, so it passes.
pub(super) fn misfit<'v, 'a>(value: &'v Value<'a>, wanted: ValueType) -> Option<&'v Value<'a>> {
    use ValueType as Type;
    let among_children = |wanted| value.children().iter().find_map(|child| misfit(&child.value, wanted));
    match (value, wanted) {
        _ if value.get("replace").is_some() => None,
        (Value::Scalar(ScalarKind::Boolean, ..), Type::Bool)
        | (Value::Scalar(ScalarKind::Integer, ..), Type::Int | Type::Float)
        | (Value::Scalar(ScalarKind::Float, ..), Type::Float)
        | (Value::String(_), Type::String | Type::Path | Type::StringOrList | Type::Deps | Type::SetEnv)
        | (Value::Array(_), Type::Factors) => None,
        (Value::String(text), Type::Int | Type::Float) if text.contains('{') || text.trim().parse::<f64>().is_ok() => {
            None
        }
        (
            Value::Array(_),
            Type::StringList | Type::StringOrList | Type::StringSet | Type::Requirements | Type::Deps | Type::Command,
        )
        | (Value::Table(_), Type::StringMap) => among_children(Type::String),
        (Value::Array(_), Type::Commands) => among_children(Type::Command),
        (Value::Table(_), Type::Labels) => among_children(Type::EnvList),
        (Value::Array(_), Type::SetEnv) => {
            value.items()?.find_map(|item| if is_table(item) { misfit(item, wanted) } else { Some(item) })
        }
        (Value::Array(list), Type::EnvList) | (Value::Table(list), Type::SetEnv) => {
            list.entries.iter().map(|entry| &entry.value).find(|value| !is_string_or_table(value))
        }
        _ => Some(value),
    }
}

/// A string in the place of a list of requirements, or an item that is one of pip's options, a path or a bare URL.
pub(super) fn not_a_requirement<'v, 'a>(deps: &'v Value<'a>) -> Option<&'v Value<'a>> {
    let is_for_pip = |line: &str| {
        line.trim_start().starts_with(['-', '.', '/'])
            || line.split(['@', ';', '{']).next().is_some_and(|name| name.contains('/'))
    };
    match deps {
        Value::String(_) => Some(deps),
        _ => deps.items()?.find(|item| item.as_str().is_some_and(is_for_pip)),
    }
}

pub(super) fn is_string_or_table(value: &Value) -> bool {
    value.as_str().is_some() || is_table(value)
}

fn is_table(value: &Value) -> bool {
    matches!(value, Value::Table(_))
}

/// A type in words, and a value of it.
pub(super) fn describe(value_type: ValueType) -> (&'static str, &'static str) {
    match value_type {
        ValueType::Bool => ("true or false, without quotes", "true"),
        ValueType::Int => ("a whole number", "2"),
        ValueType::Float => ("a number", "0.5"),
        ValueType::String | ValueType::Path => ("a string", r#""...""#),
        ValueType::StringList | ValueType::StringOrList | ValueType::StringSet => {
            ("a list of strings", r#"["a", "b"]"#)
        }
        ValueType::Requirements | ValueType::Deps => ("a list of requirements", r#"["name>=1"]"#),
        ValueType::StringMap | ValueType::SetEnv => ("a table of strings", r#"{ NAME = "1" }"#),
        ValueType::EnvList => ("a list of environments", r#"["py313", "lint"]"#),
        ValueType::Command => ("a list of words", r#"["python", "-m", "pip"]"#),
        ValueType::Commands => ("a list of commands, each a list of words", r#"[["pytest", "-q"]]"#),
        ValueType::Labels => ("a table of lists of environments", r#"{ test = ["py313"] }"#),
        ValueType::Factors => ("a list of factors", r#"["py312", "py313"]"#),
    }
}
