//! Other spellings of one value that older releases read too.

use toxfmt_marks::Mark;
use toxfmt_tox::floor::lowest_for_braces;
use toxfmt_tox::keys::{self, Scope, ValueType};
use toxfmt_tox::release::Release;
use toxfmt_tox::since;

use super::context::Context;
use super::walk::{Path, each_value, field, literal, reached, row_at_mut, row_path, rows_mut};
use crate::Error;
use crate::read::text::{Part, Text, Variable};
use crate::tree::document::{Document, Row};
use crate::tree::value::{Item, Value};

/// Takes the spelling with the lower floor wherever it reads as well.
pub(super) fn prefer_older(document: &mut Document, context: Context<'_>) {
    for row in rows_mut(document) {
        match keys::find(Scope::Env, &row.key).map(|key| key.value_type) {
            Some(ValueType::Deps) => each_value(&mut row.value, &mut keep_empty_lines),
            Some(ValueType::StringOrList) if context.target < since::STRING_FOR_LIST => as_list(&mut row.value),
            _ => {}
        }
    }
}

/// Until lately, `{env:NAME}` did not see the variables in which tox says where the environment is.
pub(super) fn name_own_settings(document: &mut Document) {
    const SETTINGS: [(&str, &str); 3] =
        [("TOX_ENV_NAME", "env_name"), ("TOX_ENV_DIR", "env_dir"), ("TOX_WORK_DIR", "work_dir")];
    let setting = |part: &Part| {
        let Part::Variable(variable) = part else { return None };
        let (_, setting) = SETTINGS.iter().find(|(name, _)| variable.name.literal() == Some(name))?;
        variable.default.is_empty().then(|| Text::from(Part::Setting(setting)))
    };
    for row in document.tables.iter_mut().filter(|table| !table.path.is_empty()).flat_map(|table| &mut table.rows) {
        each_value(&mut row.value, &mut |value| {
            if let Value::Text(text) = value
                && text.parts().iter().any(|part| setting(part).is_some())
            {
                *text = text.replace(&setting);
            }
        });
    }
}

/// pip skips an empty line, so there is no need to leave one out.
fn keep_empty_lines(value: &mut Value) {
    for item in value.items_mut().into_iter().flatten().filter(|item| item.extend) {
        if let Some(text) = variable_table(&item.value) {
            (item.value, item.extend) = (Value::Text(text), false);
        }
    }
}

fn as_list(value: &mut Value) {
    match value {
        Value::Text(_) | Value::Plain(_) => *value = Value::Array(vec![Item::one(value.clone())]),
        Value::If { then, otherwise, .. } => std::iter::once(then).chain(otherwise).for_each(|side| as_list(side)),
        _ => {}
    }
}

/// `{ replace = "env" }` as a substitution.
pub(super) fn variable_table(value: &Value) -> Option<Text> {
    field(value, "replace").and_then(literal).filter(|kind| *kind == "env")?;
    let text = |value: &Value| value.as_text().cloned().or_else(|| literal(value).map(Text::from));
    let default = field(value, "default").map_or(Some(Text::default()), text)?;
    Some(Part::Variable(Variable { name: text(field(value, "name")?)?, default, from_outside: false }).into())
}

/// The first tox that leaves the text's own braces as they are, were they not escaped.
pub(super) fn floor_of_braces(text: &Text) -> Release {
    let mut bare = String::new();
    for part in text.parts() {
        match part {
            Part::Literal(literal) => bare.push_str(literal),
            Part::Escaped(c) => bare.push(*c),
            _ => bare.push_str("{/}"),
        }
    }
    lowest_for_braces(&bare)
}

/// Braces around a word stay bare unless the target misreads them; any others would ask for a very recent tox.
pub(super) fn escape_braces(document: &mut Document, context: Context<'_>) {
    let reader = context.target.min(since::UNRESOLVED_BRACES);
    for row in rows_mut(document) {
        each_value(&mut row.value, &mut |value| {
            if let Value::Text(text) = value
                && text.parts().iter().any(|part| matches!(part, Part::Literal(literal) if literal.contains('{')))
                && floor_of_braces(text) > reader
            {
                *text = text.parts().iter().flat_map(escaped).collect();
            }
        });
    }
}

fn escaped(part: &Part) -> Vec<Part> {
    let Part::Literal(literal) = part else { return vec![part.clone()] };
    literal.chars().map(|c| if matches!(c, '{' | '}') { Part::Escaped(c) } else { Part::Literal(c.into()) }).collect()
}

/// Each `install_command` with a placeholder that had to be escaped.
pub(super) fn escaped_placeholders(document: &Document, context: Context<'_>) -> Vec<Path> {
    let is_placeholder = |text: &Text| match text.parts() {
        [Part::Escaped('{'), Part::Literal(name), Part::Escaped('}')] => name == "opts" || name == "packages",
        _ => false,
    };
    let has_one = |row: &Row| reached(document, &row.value).into_iter().filter_map(Value::as_text).any(is_placeholder);
    let tables = document.tables.iter().filter(|_| context.target < since::UNRESOLVED_BRACES);
    let tables = tables.filter(|table| table.row("install_command").is_some_and(has_one));
    tables.map(|table| row_path(&table.path, "install_command")).collect()
}

/// No spelling of `{packages}` works in all releases.
pub(super) fn mark_placeholders(document: &mut Document, context: Context<'_>) -> Result<(), Error> {
    for path in escaped_placeholders(document, context) {
        let mark = Mark::EscapedPlaceholders { target: context.target, misread_by: since::LITERAL_PLACEHOLDER };
        row_at_mut(document, &path).map(|row| context.mark(row, mark)).transpose()?;
    }
    Ok(())
}
