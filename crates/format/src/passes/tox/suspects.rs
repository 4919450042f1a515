//! Finds the places that the rules of `check` should look at.
//!
//! The formatter's warnings about keys and types are findings of those rules. To run them takes about as long as to
//! format, so a glance at each setting comes first, and a file in which nothing stands out is spared them.

use toxfmt_model::{Found, Shape};
use toxfmt_tox::keys::{self, Key, ValueType};
use toxfmt_tox::plugins::MAPPINGS;
use toxfmt_tox::tables::Table;

use super::setting::settings;
use crate::findings::{Suspect, Suspicion};
use crate::passes::context::Context;
use crate::syntax::{Document, ScalarKind, Section, Text, Value};

pub(in crate::passes) fn find_suspects(document: &mut Document, context: &mut Context) {
    let mut suspects = Vec::new();
    // A key that something refers to, or a table of toxfmt or of a known plugin, has its use.
    let unknown = |table: &[Text], name: &Text| {
        let is_plugin_s = MAPPINGS.iter().any(|mapping| mapping.table == &**name);
        let has_use = context.references.reach(table, name) || is_plugin_s || &**name == "toxfmt";
        (!has_use).then(|| Suspect { span: name.span.clone(), suspicion: Suspicion::UnknownKey })
    };
    for section in &document.sections {
        for setting in settings(section) {
            suspects.extend(match keys::find(setting.scope, setting.name) {
                None => unknown(setting.table, setting.name),
                Some(key) if key.is_constant() => {
                    Some(Suspect { span: setting.name.span.clone(), suspicion: Suspicion::ConstantKey })
                }
                Some(key) => setting.value.and_then(|value| of_value(setting.table, key, value)),
            });
        }
        if Table::of(&section.path) == Table::Unknown {
            suspects.extend(unknown(&[], &section.path[0]));
        }
        suspects.extend(odd_variables(section));
    }
    context.suspects = suspects;
}

fn of_value(table: &[Text], key: &Key, value: &Value) -> Option<Suspect> {
    let builds = Table::of(table) == Table::PkgBase || table.last().is_some_and(|name| &**name == ".pkg");
    let suspicion = match key.name {
        "deps" if builds => Suspicion::PackagingDeps,
        _ if fits(value, Shape::of(key.value_type)) => return None,
        _ => Suspicion::WrongType,
    };
    Some(Suspect { span: value.span(), suspicion })
}

/// `set_env.NAME = value`, with dotted keys or under a header.
fn odd_variables(section: &Section) -> impl Iterator<Item = Suspect> {
    let table = Table::of(&section.path);
    let odd = section.entries.iter().filter(move |entry| {
        let key = || keys::find(table.scope()?, section.path.iter().chain(&entry.keys).nth(table.depth())?);
        section.path.len() + entry.keys.len() == table.depth() + 2
            && !fits(&entry.value, Shape::Variable)
            && key().is_some_and(|key| key.value_type == ValueType::SetEnv)
    });
    odd.map(|entry| Suspect { span: entry.value.span(), suspicion: Suspicion::WrongType })
}

/// Whether the value is plainly of that shape. What a replacement gives is left to `toxfmt check` itself.
fn fits(value: &Value, shape: Shape) -> bool {
    let all_fit = |inner| value.children().iter().all(|child| fits(&child.value, inner));
    match value {
        Value::String(_) => shape.takes(Found::Text) && !matches!(shape, Shape::Int | Shape::Float),
        Value::Array(_) => shape.takes(Found::List) && all_fit(shape.item()),
        Value::Table(_) if value.get("replace").is_some() => true,
        Value::Table(_) => match shape {
            Shape::Labels => all_fit(Shape::EnvList),
            Shape::SetEnv | Shape::Variables | Shape::TextMap => all_fit(Shape::Variable),
            _ => shape.takes(Found::Table),
        },
        Value::Scalar(ScalarKind::Boolean, ..) => shape.takes(Found::Bool),
        Value::Scalar(ScalarKind::Integer, ..) => shape.takes(Found::Int),
        Value::Scalar(ScalarKind::Float, ..) => shape.takes(Found::Float),
        Value::Scalar(..) => shape.takes(Found::Time),
        Value::Broken(..) => true,
    }
}
