//! Strings and paths.

use toxfmt_marks::Mark;
use toxfmt_tox::keys::{Key, ValueType};

use crate::Error;
use crate::lower::site::Site;
use crate::lower::strings::{each_case, follow, settle};
use crate::lower::variables::variable_set;
use crate::read::text::{Part, Text, Variable};
use crate::resolve::variables::definition;
use crate::tree::value::Value;

pub(super) fn string_or_path(key: &Key, text: &Text, site: Site<'_>) -> Result<Value, Error> {
    let is_string = key.value_type == ValueType::String;
    let settled = follow(text, &|meant| !is_string || has_firm_ends(meant), site)?;
    let lower = |text: &Text| if is_string { stripped(key, text, site) } else { Ok(Value::Text(text.clone())) };
    let value = each_case(&settled, site.view, &lower)?;
    match (text.sole(), settled.sole()) {
        (Some(Part::Reference(slot)), part) if !matches!(part, Some(Part::Shared(_))) => {
            Ok(site.links.value(*slot, &value, site)?.unwrap_or(value))
        }
        _ => Ok(value),
    }
}

/// INI strips a string after substituting, which shows when the substitution at one end is empty.
fn stripped(key: &Key, text: &Text, site: Site<'_>) -> Result<Value, Error> {
    let one_line = |part: &Part| match part {
        Part::Literal(text) if key.name == "description" => Some(text.replace('\n', " ").as_str().into()),
        _ => None,
    };
    let text = text.replace(&one_line).trimmed();
    for index in [0, text.parts().len().saturating_sub(1)] {
        if let Some(value) = stripped_at(key, &text, index, site)? {
            return Ok(value);
        }
    }
    Ok(Value::Text(text))
}

/// `None` if the part at this end never leaves a space to strip.
fn stripped_at(key: &Key, text: &Text, index: usize, site: Site<'_>) -> Result<Option<Value>, Error> {
    let without = if text.is_empty() { Text::default() } else { text.with(index, &Text::default()) };
    if without == without.trimmed() {
        return Ok(None);
    }
    Ok(Some(match &text.parts()[index] {
        Part::Variable(variable) if !variable.is_set_by_tox() => match definition(variable, site.view)? {
            // The file's own value can be empty, so each of its cases is stripped by itself.
            Some(definition) if definition.literal().is_none_or(str::is_empty) => {
                let cases = settle(&text.with(index, &definition), site)?;
                let _level = site.budget().descend(cases.size())?;
                each_case(&cases, site.view, &|text| stripped(key, text, site))?
            }
            None if variable.default.is_empty() => {
                Value::choice(variable_set(variable, site)?, Value::Text(text.clone()), stripped(key, &without, site)?)
            }
            _ => return Ok(None),
        },
        part @ (Part::Posargs(default) | Part::Tty { off: default, .. }) if default.is_empty() => {
            site.note(Mark::Unstripped {});
            let mut glued = without.trimmed().parts().to_vec();
            glued.insert(if index == 0 { 0 } else { glued.len() }, part.clone());
            Value::Text(glued.into_iter().collect())
        }
        _ => return Ok(None),
    }))
}

/// Whether neither end of the text can turn out empty, and so leave a space that INI would strip.
pub(super) fn has_firm_ends(text: &Text) -> bool {
    let is_firm = |part: Option<&Part>| match part {
        Some(Part::Variable(Variable { default, .. }) | Part::Posargs(default) | Part::Tty { off: default, .. }) => {
            !default.is_empty()
        }
        other => other.is_some(),
    };
    is_firm(text.parts().first()) && is_firm(text.parts().last())
}
