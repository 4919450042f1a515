//! Makes the result ask for a tox that can read it.

use toxfmt_ini_reader::Span;
use toxfmt_tox::floor::lowest_tox;

use crate::Error;
use crate::error::bug;
use crate::request::Request;
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::data::data_of;
use crate::tree::document::{Document, Row};
use crate::tree::marks::add_marks;
use crate::tree::value::{Item, Value};

/// What tox 4.21, the first to read TOML, needs of virtualenv. Older ones are pinned to get Python 2.7 and 3.6.
const LOWEST_VIRTUALENV: [u64; 3] = [20, 26, 6];

type Release = [u64; 3];

/// The leading numbers of a version.
fn release(version: &str) -> Option<Release> {
    let mut numbers = version
        .trim()
        .trim_start_matches('v')
        .split('.')
        .map_while(|part| part[..part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len())].parse().ok());
    Some([numbers.next()?, numbers.next().unwrap_or(0), numbers.next().unwrap_or(0)])
}

/// A requirement without a marker or URL: its name with any extras, and each operator with its version.
fn specifiers<'a>(item: &'a Item, package: &str) -> Option<(&'a str, Vec<(&'a str, &'a str)>)> {
    let requirement = item.as_text()?.literal().filter(|text| !text.contains([';', '@']))?;
    let (name, rest) =
        requirement.split_at(requirement.find(['<', '>', '=', '!', '~', '(']).unwrap_or(requirement.len()));
    let split = |clause: &'a str| clause.split_at(clause.find(|c| !"<>=!~".contains(c)).unwrap_or(0));
    let clauses =
        rest.split(',').map(|clause| clause.trim_matches([' ', '(', ')'])).filter(|clause| !clause.is_empty());
    name.split('[').next()?.trim().eq_ignore_ascii_case(package).then(|| (name.trim(), clauses.map(split).collect()))
}

/// Whether a clause rules out `lowest` and everything after it.
fn caps_below((operator, version): (&str, &str), lowest: Release) -> bool {
    let Some(bound) = release(version) else { return false };
    let fixed = match operator {
        "<" => return bound <= lowest,
        "~=" => version.matches('.').count(),
        "==" if version.ends_with('*') => version.matches('.').count(),
        "<=" | "==" | "===" => 3,
        _ => return false,
    };
    bound[..fixed.min(3)] < lowest[..fixed.min(3)]
}

pub(crate) fn require(
    document: &mut Document,
    file: &Resolved<'_>,
    _: &Request<'_>,
    sink: &Sink<'_>,
) -> Result<toxfmt_tox::release::Release, Error> {
    let floor = lowest_tox(&data_of(document));
    let (spelt, root) = (floor.to_string(), document.table(&[]));
    let lowest = release(&spelt).unwrap_or_default();
    let stated = root.row_mut("min_version").and_then(|row| match &row.value {
        Value::Text(text) => release(text.literal()?).map(|stated| (stated, row)),
        _ => None,
    });
    let mut is_required = stated.is_some();
    if let Some((stated, row)) = stated
        && stated < lowest
    {
        row.value = Value::plain(&spelt);
    }
    if !is_required && root.row("requires").is_none() {
        root.rows.push(Row::new("requires", Value::Array(Vec::new()), None));
    }
    let Some(row) = root.row_mut("requires") else { return Ok(floor) };
    let span: Span = row.origin.map(|slot| file.config.entry(slot).span.clone()).unwrap_or_default();
    let notes = sink.traced(|| {
        let items = row.value.items_mut().ok_or_else(|| bug("`requires` is not a list"))?;
        for item in items.iter_mut() {
            if specifiers(item, "virtualenv")
                .is_some_and(|(_, clauses)| clauses.iter().any(|&clause| caps_below(clause, LOWEST_VIRTUALENV)))
            {
                let message = "every tox that reads TOML needs a newer virtualenv than this";
                sink.mark(
                    "pinned-virtualenv",
                    message,
                    "lift the pin, or move it to `virtualenv_spec` of the environments that need it",
                    &span,
                );
            }
            let Some((name, mut clauses)) = specifiers(item, "tox") else { continue };
            if clauses.iter().any(|&clause| caps_below(clause, lowest)) {
                let message = format!("the pin of tox rules out {spelt}, the first version that can read the result");
                sink.refuse_or_mark(
                    "pinned-tox",
                    &message,
                    "check that the project works with a newer tox and lift the pin",
                    &span,
                )?;
                clauses.clear();
            } else if is_required
                || clauses.iter().any(|&(operator, version)| {
                    operator != "!=" && !operator.starts_with('<') && release(version) >= Some(lowest)
                })
            {
                is_required = true;
                continue;
            }
            clauses.retain(|(operator, _)| !operator.starts_with('>'));
            let others: String =
                clauses.iter().map(|(operator, version)| format!(",{operator}{}", version.trim())).collect();
            item.value = Value::Plain(format!("{name}>={spelt}{others}"));
            is_required = true;
        }
        items.extend((!is_required).then(|| Item::one(Value::Plain(format!("tox>={spelt}")))));
        Ok(())
    })?;
    add_marks(row, &notes.trace);
    sink.absorb(&notes.trace);
    Ok(floor)
}
