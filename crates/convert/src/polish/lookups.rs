//! The small tables that strings look their value up in.

use crate::read::text::{Lookup, Part, Text, Variable};
use crate::resolve::view::Resolved;
use crate::tree::document::{Document, Row};
use crate::tree::value::Value;

pub(super) fn add_tables(document: &mut Document, file: &Resolved<'_>) {
    if file.usage().has_env_file {
        add_default_words(document, file);
    }
}

/// `{[unless{env:NAME}]key:}` finds its table only while NAME is empty, and gives nothing otherwise.
fn add_default_words(document: &mut Document, file: &Resolved<'_>) {
    let name = file.placement.spare_name("unless");
    let mut words: Vec<Text> = Vec::new();
    for row in document.tables.iter_mut().flat_map(|table| &mut table.rows) {
        row.value.each_text(&mut |text| {
            let Some(Part::Unless { variable, word }) = text.sole() else { return };
            let place = words.iter().position(|known| known == word).unwrap_or(words.len());
            words.extend((place == words.len()).then(|| word.clone()));
            let variable = Variable { name: variable.as_str().into(), default: Text::default(), from_outside: false };
            let table = [Part::Literal(name.clone()), Part::Variable(variable)].into_iter().collect();
            *text = Part::Lookup(Box::new(Lookup {
                table,
                key: key(place).as_str().into(),
                default: Some(Text::default()),
            }))
            .into();
        });
    }
    let table = document.table(&[name]);
    table.explanation =
        Some("Default words. A value in the variable spoils the table's name, even one from an env file.");
    table
        .rows
        .extend(words.into_iter().enumerate().map(|(place, word)| Row::new(&key(place), Value::Text(word), None)));
}

fn key(place: usize) -> String {
    format!("word_{}", place + 1)
}
