//! Runs the phases up to the one under test.

use toxfmt_format::Settings;

use crate::limits::Budget;
use crate::read::sections::Dialect;
use crate::request::{Layout, Packaging, Request, section_roles};
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::document::Document;
use crate::tree::strings::Encoder;
use crate::tree::value::{Item, Value};
use crate::{Answers, arrange, lower, read, resolve};

pub(crate) fn resolved<T>(text: &str, test: impl FnOnce(&Resolved<'_>, &Request<'_>, &Sink<'_>) -> T) -> T {
    let ini = toxfmt_ini_reader::parse(text).unwrap();
    let request = Request {
        ini: &ini,
        dialect: Dialect::ToxIni,
        layout: Layout::ToxToml,
        answers: &Answers::default(),
        force: false,
        settings: &Settings::default(),
        as_comments: &[],
        roles: &section_roles(&ini, Dialect::ToxIni, |_| false),
        target_tox: None,
        plugins: &[],
        packaging: Packaging::default(),
        keep_listing_order: false,
        called_environments: &[],
        called_labels: &[],
        callers_variables: &[],
    };
    let (budget, sink) = (Budget::for_input(text.len()), Sink::new(request.answers, false));
    let config = read::read(&ini, request.dialect, &budget, &sink).unwrap();
    test(&resolve::resolve(&config, &request, &budget).unwrap(), &request, &sink)
}

pub(crate) fn arranged<T>(text: &str, test: impl FnOnce(Document, &Resolved<'_>, &Request<'_>, &Sink<'_>) -> T) -> T {
    resolved(text, |file, request, sink| {
        test(arrange::arrange(lower::Lowering::new(file, sink), request).unwrap(), file, request, sink)
    })
}

/// A value in a terse form: `[a|b]`, `{k=v}`, `if(guard, then, else)`, and `*` for `extend = true`.
pub(crate) fn show(value: &Value) -> String {
    let item = |item: &Item| format!("{}{}", if item.extend { "*" } else { "" }, show(&item.value));
    match value {
        Value::Bool(value) => value.to_string(),
        Value::Number(text) | Value::Plain(text) => text.clone(),
        Value::Text(text) => Encoder { root: &[], needs_backslash: false }.encode(text),
        Value::Array(items) => format!("[{}]", items.iter().map(item).collect::<Vec<_>>().join("|")),
        Value::Reference(path) => format!("ref({})", path.join(".")),
        Value::If { guard, then, otherwise } => {
            let otherwise = otherwise.as_deref().map(|value| format!(", {}", show(value))).unwrap_or_default();
            format!("if({}, {}{otherwise})", guard.spelt(), show(then))
        }
        table => {
            let entries: Vec<String> =
                table.entries(&[]).iter().map(|(key, value)| format!("{key}={}", show(value))).collect();
            format!("{{{}}}", entries.join(" "))
        }
    }
}

/// Each table that says something, as `path: key=value; key=value`.
pub(crate) fn outline(document: &Document) -> Vec<String> {
    let tables = document.tables.iter().filter(|table| !table.rows.is_empty() || table.env_name().is_some());
    let lines = tables.map(|table| {
        let rows: Vec<String> = table.rows.iter().map(|row| format!("{}={}", row.key, show(&row.value))).collect();
        format!("{}: {}", table.path.join("."), rows.join("; ")).trim().to_owned()
    });
    lines.collect()
}
