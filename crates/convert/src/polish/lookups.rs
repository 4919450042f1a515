//! The small tables that strings look their value up in.

use std::cell::RefCell;
use std::rc::Rc;

use toxfmt_tox::condition::Guard;
use toxfmt_tox::platform;

use crate::read::line::{Comment, Remark};
use crate::read::text::{Lookup, Part, Text, Variable, Variants};
use crate::resolve::view::Resolved;
use crate::tree::document::{Document, Row};
use crate::tree::value::{Item, Value};
use crate::tree::width::width;

pub(super) fn add_tables(document: &mut Document, file: &Resolved<'_>, columns: usize) {
    prefer_conditions(document, file, columns);
    add_choices(document, file);
    if file.usage().has_env_file {
        add_default_words(document, file);
    }
}

/// Between two factors, two conditions are shorter than a table and a matrix that exists only to label them.
fn prefer_conditions(document: &mut Document, file: &Resolved<'_>, columns: usize) {
    for table in 0..document.tables.len() {
        for index in 0..document.tables[table].rows.len() {
            let row = &document.tables[table].rows[index];
            let Some(Part::Choice(choice)) = row.value.as_text().and_then(Text::sole) else { continue };
            let factors: Vec<String> = choice.cases.iter().map(|(factor, _)| factor.clone()).collect();
            // A string can refer only to a string, and a condition on a platform would ask the machine too.
            let can_change = row.origin.is_some_and(|slot| !file.config.referenced.contains(&slot))
                && !factors.iter().any(|factor| platform::is_implicit(factor));
            let Some(otherwise) = choice.otherwise.clone().filter(|_| factors.len() <= 2 && can_change) else {
                continue;
            };
            let chain = choice.cases.iter().rev().fold(Value::Text(otherwise), |otherwise, (factor, text)| {
                Value::choice(Guard::factor(factor), Value::Text(text.clone()), otherwise)
            });
            // Only sentences can be wrapped.
            let fits = row.key == "description" || row.key.len() + " = ".len() + width(&chain) <= columns;
            if fits && matching_group(document, &factors).is_none() {
                document.tables[table].rows[index].value = chain;
            }
        }
    }
}

fn add_choices(document: &mut Document, file: &Resolved<'_>) {
    // The first pass only collects the choices; equal ones share a table.
    let choices = RefCell::new(Vec::<Rc<Variants>>::new());
    replace_choices(document, &|choice| {
        let mut choices = choices.borrow_mut();
        if !choices.contains(choice) {
            choices.push(Rc::clone(choice));
        }
        None
    });
    let choices = choices.into_inner();
    let (mut lookups, mut unplaced) = (Vec::new(), Vec::new());
    for (index, choice) in choices.iter().enumerate() {
        let label = numbered(
            choice.key,
            choices[..index].iter().filter(|other| other.key == choice.key && other.otherwise.is_some()).count(),
        );
        // `{factor:label}` chooses from a labelled group, so one must be declared somewhere.
        let mut cases = choice.cases.clone();
        let by_factor = choice.otherwise.as_ref().map(|otherwise| {
            let factors: Vec<String> = cases.iter().map(|(factor, _)| factor.clone()).collect();
            match matching_group(document, &factors) {
                Some(group) => group.value = Value::Inline(vec![(label.clone(), group.value.clone())]),
                None => unplaced.push(Item::one(Value::Inline(vec![(label.clone(), Value::strings(&factors))]))),
            }
            let other = (0..)
                .map(|count| numbered("other", count))
                .find(|name| cases.iter().all(|(factor, _)| factor != name))
                .unwrap_or_default();
            cases.push((other.clone(), otherwise.clone()));
            (label, other)
        });
        let key = if by_factor.is_some() { Text::default() } else { Part::Setting("env_name").into() };
        let table = add_cases(document, choice.key, cases, file).as_str().into();
        lookups.push(Part::Lookup(Box::new(Lookup { table, key, by_factor, default: None })));
    }
    if !choices.is_empty() {
        replace_choices(document, &|choice| Some(lookups[choices.iter().position(|other| other == choice)?].clone()));
    }
    if !unplaced.is_empty() {
        declare_groups(document, unplaced);
    }
}

fn replace_choices(document: &mut Document, change: &dyn Fn(&Rc<Variants>) -> Option<Part>) {
    let change = |part: &Part| if let Part::Choice(choice) = part { change(choice).map(Text::from) } else { None };
    for row in document.tables.iter_mut().flat_map(|table| &mut table.rows) {
        row.value.each_text(&mut |text| {
            if text.parts().iter().any(|part| matches!(part, Part::Choice(_))) {
                *text = text.replace(&change);
            }
        });
    }
}

fn numbered(name: &str, earlier: usize) -> String {
    if earlier == 0 { name.to_owned() } else { format!("{name}_{}", earlier + 1) }
}

/// Adds the cases to the first table for this key that does not contradict them. Returns its name.
fn add_cases(document: &mut Document, key: &str, cases: Vec<(String, Text)>, file: &Resolved<'_>) -> String {
    // tox long took a table whose name starts with `env` for an environment.
    let stem = key.strip_prefix("env_").unwrap_or(key);
    let mut names = (0..).map(|count| file.placement.spare_name(&numbered(&format!("{stem}s"), count)));
    let agrees = |name: &String| {
        let own = |case: &str| document.value(std::slice::from_ref(name), case);
        cases.iter().all(|(case, text)| own(case).is_none_or(|value| value.as_text() == Some(text)))
    };
    let name = names.find(agrees).unwrap_or_default();
    let table = document.table(std::slice::from_ref(&name));
    let is_new = |(case, _): &(String, Text)| table.row(case).is_none();
    let rows: Vec<Row> =
        cases.into_iter().filter(is_new).map(|(case, text)| Row::new(&case, Value::Text(text), None)).collect();
    table.rows.extend(rows);
    table.rows.sort_by_cached_key(|row| row.key == "other");
    name
}

/// The group of a product in `env_list` that is exactly these factors.
fn matching_group<'d>(document: &'d mut Document, factors: &[String]) -> Option<&'d mut Item> {
    let items = document.table(&[]).row_mut("env_list").and_then(|row| row.value.items_mut());
    let products = items.into_iter().flatten().filter_map(|item| match &mut item.value {
        Value::Inline(entries) if entries.len() == 1 && entries[0].0 == "product" => entries[0].1.items_mut(),
        _ => None,
    });
    let is_the_group = |group: &&mut Item| match &group.value {
        Value::Array(values) if values.len() == factors.len() => {
            factors.iter().all(|factor| values.iter().any(|item| item.value.as_plain() == Some(factor)))
        }
        _ => false,
    };
    products.flatten().find(is_the_group)
}

/// Declares labelled groups in a matrix with an empty group, which gives no names though its labels count.
fn declare_groups(document: &mut Document, mut groups: Vec<Item>) {
    groups.push(Item::one(Value::Array(Vec::new())));
    // With another `env_base` in the file, only a label in `env_list` reaches every name.
    if document.tables.iter().all(|table| table.row("factors").is_none()) {
        let table = document.table(&["env_base".to_owned(), "choices".to_owned()]);
        table.explanation = Some(Remark::LabelledGroups.text());
        return table.rows.push(Row::new("factors", Value::Array(groups), None));
    }
    let root = document.table(&[]);
    if root.row("env_list").is_none() {
        root.rows.push(Row::new("env_list", Value::Array(Vec::new()), None));
    }
    let mut item = Item::one(Value::inline([("product", Value::Array(groups))]));
    item.comments.above.push(Comment::of_toxfmt(Remark::LabelledGroups));
    root.row_mut("env_list")
        .and_then(|row| row.value.items_mut())
        .into_iter()
        .for_each(|items| items.push(item.clone()));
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
                by_factor: None,
                table,
                key: key(place).as_str().into(),
                default: Some(Text::default()),
            }))
            .into();
        });
    }
    let table = document.table(&[name]);
    table.explanation = Some(
        "Default words. No condition sees an env file, but any value in the variable makes a lookup miss this table.",
    );
    table
        .rows
        .extend(words.into_iter().enumerate().map(|(place, word)| Row::new(&key(place), Value::Text(word), None)));
}

fn key(place: usize) -> String {
    format!("word_{}", place + 1)
}
