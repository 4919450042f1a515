//! Reads a layer from a settings file, or from a table in another file.

use std::path::PathBuf;

use toml_edit::{Document, Item, TableLike};

use super::field::Value;
use super::layer::{Assignment, LATEST, Layer, RuleNames, RuleTable, TargetTox};
use super::patterns::Patterns;
use super::table::{self, SETTINGS, STYLE, TAPLO_ONLY};
use crate::failure::{Failure, FailureKind};
use crate::message::{Level, Message, Span};
use crate::source::Source;

/// The keys that are not settings of the formatter.
const FILE_KEYS: [&str; 8] =
    ["formatting", "include", "exclude", "rule", "target_tox", "select", "extend_select", "ignore"];
const RULE_KEYS: [&str; 5] = ["formatting", "include", "exclude", "keys", "name"];

/// Whose settings these are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Toxfmt,
    /// Implies that tool's style.
    ToxTomlFmt,
    /// Any option that toxfmt lacks gets only a warning.
    Taplo,
}

pub(super) struct Reader<'a> {
    pub(super) source: &'a Source,
    pub(super) dialect: Dialect,
    /// The folders that patterns start from.
    pub(super) bases: &'a [PathBuf],
}

/// A key with its value and the place of the key.
struct Entry<'a> {
    name: &'a str,
    item: &'a Item,
    span: Option<Span>,
}

fn entries(table: &dyn TableLike) -> impl Iterator<Item = Entry<'_>> {
    table.iter().map(|(name, item)| Entry { name, item, span: table.key(name).and_then(|key| key.span()) })
}

impl Reader<'_> {
    /// The whole file is settings.
    pub(super) fn file(&self) -> Result<Layer, Failure> {
        self.layer(self.parse(self.source.text()).map_err(Failure::in_settings)?.as_table())
    }

    /// The settings in the table at the dotted `path`, if there is one. The rest of the file need not be valid.
    pub(super) fn table(&self, path: &str) -> Result<Option<Layer>, Failure> {
        let text = self.source.text();
        // Most files have no such key, and are spared a parse.
        let name = path.rsplit('.').next().unwrap_or(path);
        let ends_key = |at: usize| text[at..].trim_start_matches(['"', '\'', ' ', '\t']).starts_with([']', '.', '=']);
        if !memchr::memmem::find_iter(text.as_bytes(), name).any(|at| ends_key(at + name.len())) {
            return Ok(None);
        }
        let document = self.parse(text).or_else(|_| self.parse(&only_table(text, path)))?;
        let item = path.split('.').try_fold(document.as_item(), |item, key| item.get(key));
        item.and_then(Item::as_table_like).map(|table| self.layer(table)).transpose()
    }

    fn parse(&self, text: &str) -> Result<Document<String>, Failure> {
        Document::parse(text.to_owned()).map_err(|error| {
            let (span, remedy) = (error.span(), "correct the TOML of these settings");
            Failure::in_source(FailureKind::Invalid, self.source, span.as_ref(), error.message(), remedy)
        })
    }

    fn layer(&self, table: &dyn TableLike) -> Result<Layer, Failure> {
        let mut layer = Layer { name: self.source.name.clone(), ..Layer::default() };
        if self.dialect == Dialect::ToxTomlFmt {
            let (value, origin) = (Value::Text("tox-toml-fmt".to_owned()), format!("implied by {}", layer.name));
            layer.assignments.push(Assignment { setting: STYLE, value, origin });
        }
        for entry in entries(table) {
            let warnings = &mut layer.warnings;
            match entry.name {
                "include" => layer.include = Some(self.patterns(&entry)?),
                "exclude" => layer.exclude = Some(self.patterns(&entry)?),
                "formatting" => layer.assignments.extend(self.formatting(&entry, false, warnings)?),
                "target_tox" => layer.target_tox = Some(self.target_tox(&entry)?),
                "select" => layer.select = Some(self.rule_names(&entry)?),
                "extend_select" => layer.extend_select = Some(self.rule_names(&entry)?),
                "ignore" => layer.ignore = Some(self.rule_names(&entry)?),
                "rule" => layer.rules = Some(self.rules(&entry, warnings)?),
                _ => layer.assignments.extend(self.assignment(&entry, &FILE_KEYS, warnings)?),
            }
        }
        Ok(layer)
    }

    fn rules(&self, entry: &Entry, warnings: &mut Vec<Message>) -> Result<Vec<RuleTable>, Failure> {
        let tables: Option<Vec<(&dyn TableLike, _)>> = match entry.item {
            Item::ArrayOfTables(tables) => Some(tables.iter().map(|table| (table as _, table.span())).collect()),
            item => item.as_array().and_then(|items| {
                items.iter().map(|item| item.as_inline_table().map(|table| (table as _, table.span()))).collect()
            }),
        };
        let tables = tables.ok_or_else(|| self.wrong_value(entry, "a list of tables: write [[rule]]"))?;
        tables.into_iter().map(|(table, span)| self.rule(table, span, warnings)).collect()
    }

    fn rule(
        &self,
        table: &dyn TableLike,
        span: Option<Span>,
        warnings: &mut Vec<Message>,
    ) -> Result<RuleTable, Failure> {
        let mut rule = RuleTable { origin: self.origin(span), ..RuleTable::default() };
        let has_keys = table.get("keys").and_then(Item::as_array).is_some_and(|keys| !keys.is_empty());
        for entry in entries(table) {
            match entry.name {
                "include" => rule.include = Some(self.patterns(&entry)?),
                "exclude" => rule.exclude = Some(self.patterns(&entry)?),
                "keys" => rule.keys = self.strings(&entry)?,
                "formatting" => rule.assignments = self.formatting(&entry, has_keys, warnings)?,
                "name" => {}
                name if table::find(name).is_some() => {
                    let text = format!("in a rule, `{name}` belongs under `formatting`");
                    return Err(self.failure(entry.span, text, format!("write `formatting.{name}`")));
                }
                _ => warnings.push(self.unknown(&entry, &RULE_KEYS)?),
            }
        }
        Ok(rule)
    }

    fn formatting(&self, entry: &Entry, by_key: bool, warnings: &mut Vec<Message>) -> Result<Vec<Assignment>, Failure> {
        let table = entry.item.as_table_like().ok_or_else(|| self.wrong_value(entry, "a table of settings"))?;
        let mut assignments = Vec::new();
        for entry in entries(table) {
            let name = entry.name;
            if FILE_KEYS.contains(&name) || name == "keys" {
                let text = format!("`{name}` does not belong under `formatting`");
                return Err(self.failure(entry.span, text, "move it above that table"));
            }
            if by_key && table::find(name).is_some_and(|setting| setting.scope.is_none()) {
                let text = format!("`{name}` is for a whole file, but this rule has `keys`");
                return Err(self.failure(entry.span, text, "move it to a rule without `keys`"));
            }
            assignments.extend(self.assignment(&entry, &[], warnings)?);
        }
        Ok(assignments)
    }

    fn assignment(
        &self,
        entry: &Entry,
        other_keys: &[&'static str],
        warnings: &mut Vec<Message>,
    ) -> Result<Option<Assignment>, Failure> {
        let Some(setting) = table::find(entry.name) else {
            warnings.push(self.unknown(entry, other_keys)?);
            return Ok(None);
        };
        let value = Value::from_toml(entry.item).and_then(|value| setting.field.accept(value));
        let value = value.ok_or_else(|| self.wrong_value(entry, &setting.field.expected()))?;
        Ok(Some(Assignment { setting, value, origin: self.origin(entry.span.clone()) }))
    }

    fn patterns(&self, entry: &Entry) -> Result<Patterns, Failure> {
        Patterns::new(self.strings(entry)?, self.origin(entry.span.clone()), self.bases)
            .map_err(|error| self.failure(entry.item.span(), error.to_string(), "correct the pattern"))
    }

    fn target_tox(&self, entry: &Entry) -> Result<TargetTox, Failure> {
        let wrong =
            || self.wrong_value(entry, &format!(r#"a release of tox in quotes, such as "4.30.3", or "{LATEST}""#));
        let release = match entry.item.as_str().ok_or_else(wrong)? {
            LATEST => None,
            number => Some(number.parse().map_err(|_| wrong())?),
        };
        Ok(TargetTox { release, origin: self.origin(entry.span.clone()) })
    }

    fn rule_names(&self, entry: &Entry) -> Result<RuleNames, Failure> {
        let places = entry.item.as_array().into_iter().flatten().map(|item| self.source.place(item.span().as_ref()));
        let names = self.strings(entry)?.into_iter().zip(places).collect();
        Ok(RuleNames { names, origin: self.origin(entry.span.clone()) })
    }

    fn strings(&self, entry: &Entry) -> Result<Vec<String>, Failure> {
        match Value::from_toml(entry.item) {
            Some(Value::List(items)) => Ok(items),
            _ => Err(self.wrong_value(entry, "a list of strings")),
        }
    }

    /// A warning for an option of Taplo's; any other unknown key is an error.
    fn unknown(&self, entry: &Entry, other_keys: &[&'static str]) -> Result<Message, Failure> {
        let name = entry.name;
        let suggestion = suggest(name, other_keys).map(|known| format!("did you mean `{known}`?"));
        if !TAPLO_ONLY.contains(&name) && self.dialect != Dialect::Taplo {
            let remedy =
                suggestion.unwrap_or_else(|| "remove it; `toxfmt format --help` lists the settings".to_owned());
            return Err(self.failure(entry.span.clone(), format!("unknown setting `{name}`"), remedy));
        }
        let remedy = suggestion.filter(|_| !TAPLO_ONLY.contains(&name)).unwrap_or_default();
        let warning = Message::new(Level::Warning, "taplo-option", format!("toxfmt lacks `{name}`, and ignores it"));
        Ok(warning.with_remedy(remedy).at(self.source.place(entry.span.as_ref())))
    }

    fn wrong_value(&self, entry: &Entry, expected: &str) -> Failure {
        let span = entry.item.span().or_else(|| entry.span.clone());
        self.failure(span, format!("`{}` cannot have this value", entry.name), format!("it takes {expected}"))
    }

    fn failure(&self, span: Option<Span>, text: String, remedy: impl Into<String>) -> Failure {
        Failure::new(FailureKind::Settings, text, remedy).at(self.source.place(span.as_ref()))
    }

    fn origin(&self, span: Option<Span>) -> String {
        let line = span.map(|span| format!(":{}", self.source.lines().index_of(span.start) + 1));
        format!("{}{}", self.source.name, line.unwrap_or_default())
    }
}

/// The known key that is most like `typo`. A setting is found by the name of its flag too.
fn suggest(typo: &str, other_keys: &[&'static str]) -> Option<&'static str> {
    const LEAST_LIKENESS: f64 = 0.6;
    let typo = typo.to_lowercase().replace('_', "-");
    let settings = SETTINGS.iter().flat_map(|setting| setting.flags.iter().map(|flag| (*flag, setting.name)));
    let candidates = settings.chain(other_keys.iter().map(|key| (*key, *key)));
    let scored = candidates.map(|(spelling, name)| (strsim::normalized_damerau_levenshtein(&typo, spelling), name));
    scored.filter(|(likeness, _)| *likeness >= LEAST_LIKENESS).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}

/// `text` with every line blanked that is not under a header at or below `path`. Offsets stay as they are.
fn only_table(text: &str, path: &str) -> String {
    let mut inside = false;
    let keep_or_blank = |line: &str| {
        if line.starts_with('[') {
            let rest = line.trim_start_matches(['[', ' ']).strip_prefix(path);
            inside = rest.is_some_and(|rest| rest.starts_with([']', '.', ' ']));
        }
        if inside { line.to_owned() } else { " ".repeat(line.len()) }
    };
    text.split_inclusive('\n').map(keep_or_blank).collect()
}
