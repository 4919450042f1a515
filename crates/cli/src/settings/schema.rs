//! The JSON Schema of a settings file, made from the table of settings.

use serde_json::{Map, Value, json};
use toxfmt_format::Settings;

use super::field::{AUTO, Field, MAX_COUNT};
use super::layer::LATEST;
use super::table::{FormatSetting, SETTINGS, TAPLO_ONLY};

pub(crate) fn schema() -> Value {
    let strings =
        |description: &str| json!({ "description": description, "type": "array", "items": { "type": "string" } });
    let reference = |name: &str| json!({ "$ref": format!("#/definitions/{name}") });
    let references = || SETTINGS.iter().map(|setting| (setting.name, reference(setting.name)));

    let whole_file: Vec<_> = SETTINGS.iter().filter(|setting| setting.scope.is_none()).map(|s| s.name).collect();
    let mut rule = table([
        ("name", json!({ "description": "A label for people", "type": "string" })),
        ("include", strings("The files that the rule is for; without this, all")),
        ("exclude", strings("Files that the rule is not for")),
        ("keys", strings("Patterns of dotted paths; the rule covers all that is at or below them")),
        ("formatting", reference("formatting")),
    ]);
    rule["if"] = json!({ "required": ["keys"], "properties": { "keys": { "minItems": 1 } } });
    rule["then"] = json!({ "properties": { "formatting": { "propertyNames": { "not": { "enum": whole_file } } } } });

    let mut definitions: Map<_, _> = SETTINGS.iter().map(|s| (s.name.to_owned(), describe(s))).collect();
    definitions.insert("formatting".to_owned(), table(references()));
    definitions.insert("rule".to_owned(), rule);

    let mut schema = table(references().chain([
        ("include", strings("In folders, take these files too")),
        ("exclude", strings("In folders, leave out these files")),
        ("target_tox", target_tox()),
        ("select", strings("The rules that `toxfmt check` applies in place of the default ones, or ALL")),
        ("extend_select", strings("Rules that `toxfmt check` applies besides those")),
        ("ignore", strings("Rules that `toxfmt check` leaves out")),
        ("formatting", reference("formatting")),
        ("rule", json!({ "description": "Later rules win", "type": "array", "items": reference("rule") })),
    ]));
    schema["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    schema["title"] = json!("toxfmt settings");
    schema["definitions"] = definitions.into();
    schema
}

fn target_tox() -> Value {
    json!({
        "description": "The oldest tox that must read the configuration, such as 4.30.3",
        "type": "string",
        "pattern": format!(r"^({LATEST}|[0-9]+\.[0-9]+(\.[0-9]+)?)$"),
        "default": LATEST,
    })
}

fn table(properties: impl IntoIterator<Item = (&'static str, Value)>) -> Value {
    let taplo = format!("^({})$", TAPLO_ONLY.join("|"));
    json!({
        "type": "object",
        "properties": Value::from_iter(properties),
        "patternProperties": { taplo: { "description": "An option of Taplo's that toxfmt ignores" } },
        "additionalProperties": false,
    })
}

fn describe(setting: &FormatSetting) -> Value {
    let mut schema = match setting.field {
        Field::Switch(_) => json!({ "type": "boolean" }),
        Field::Packing => json!({ "enum": [true, false, AUTO] }),
        Field::Count(_) | Field::IndentWidth => json!({ "type": "integer", "minimum": 0, "maximum": MAX_COUNT }),
        Field::Spacing(_) => {
            json!({ "type": ["string", "integer"], "pattern": r"^(\n|\\n)*$", "minimum": 0, "maximum": MAX_COUNT })
        }
        Field::Patterns(_) | Field::Names(_) => json!({ "type": "array", "items": { "type": "string" } }),
        Field::IndentString => json!({ "type": "string", "pattern": r"^( |\t|\\t)*$" }),
        Field::Style | Field::TableFormat => json!({ "enum": setting.field.choices() }),
    };
    schema["description"] = json!(setting.help);
    schema["default"] = json!(setting.field.get(Settings::default()));
    schema
}
