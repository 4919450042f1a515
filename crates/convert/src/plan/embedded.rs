//! tox's part of a TOML file: reading `legacy_tox_ini`, and cutting the part out.

use toml_edit::{Document, Item, TomlError};
use toxfmt_ini_reader::Span;
use toxfmt_syntax::StringOffsets;
use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::tables;

use super::text;
use crate::{Error, ErrorKind};

const LEGACY_KEY: &str = "legacy_tox_ini";

/// A `legacy_tox_ini` string in its file.
pub(super) struct Embedded {
    offsets: StringOffsets,
    pub(super) rest: Rest,
}

/// A TOML file without tox's part.
pub(super) struct Rest {
    pub(super) text: String,
    /// Where in `text` new tables can take the part's place.
    pub(super) gap: usize,
    /// The comment lines that stood on and in the part.
    pub(super) comments: String,
}

impl Embedded {
    /// Also returns the INI.
    pub(super) fn find(file: &str) -> Result<(Self, String), Error> {
        let document = Document::parse(file).map_err(|error| invalid_toml(&error))?;
        let root = document.as_item();
        let owner = tool_tox(root).unwrap_or(root);
        let found = owner.get(LEGACY_KEY).and_then(|item| Some((item, item.span()?)));
        let Some((item, span)) = found else {
            let message = "there is no `legacy_tox_ini` to migrate";
            return Err(Error::new(ErrorKind::Invalid, message, "name the file that holds the project's tox settings"));
        };
        let Some(ini) = item.as_str() else {
            let message = format!("`legacy_tox_ini` must be a string, but its type is {}", item.type_name());
            return Err(Error::new(ErrorKind::Invalid, message, "put the INI text between triple quotes").at(&span));
        };
        if let Some(key) = native_key(owner) {
            let message =
                format!("tox ignores `legacy_tox_ini`, because `{key}` beside it makes the table its settings");
            let remedy = format!("remove `{key}` to migrate the INI, or else remove `legacy_tox_ini`");
            return Err(Error::new(ErrorKind::Unsupported, message, remedy).at(&(span.start..span.start + 1)));
        }
        let rest = cut(file, root, tool_tox(root).unwrap_or(item))?;
        Ok((Self { offsets: StringOffsets::new(&file[span.clone()], span.start, ini), rest }, ini.to_owned()))
    }

    pub(super) fn offset_in_file(&self, offset: usize) -> usize {
        self.offsets.in_file(offset)
    }
}

/// Whether `text` is a configuration of tox in TOML, whatever its file is called.
pub(super) fn is_native(text: &str) -> bool {
    // No INI has a key before its first section. A short one may be valid TOML, but has none of these tables.
    const TABLES: [&str; 4] = [tables::ENV, tables::ENV_BASE, tables::PKG_BASE, tables::RUN_BASE];
    let is_ini = |line: &str| ["[tox]", "[tox:", "[testenv"].iter().any(|start| line.starts_with(start));
    let Some(document) = (!text.lines().any(is_ini)).then(|| Document::parse(text).ok()).flatten() else {
        return false;
    };
    let is_setting =
        |(key, item): (&str, &Item)| TABLES.contains(&key) || item.is_value() && keys::find(Scope::Core, key).is_some();
    match tool_tox(document.as_item()) {
        Some(table) => !has_legacy_key(table) && native_key(table).is_some(),
        None => !has_legacy_key(document.as_item()) && document.iter().any(is_setting),
    }
}

fn invalid_toml(error: &TomlError) -> Error {
    let message = format!("this is not valid TOML: {}", error.message().trim_end());
    Error {
        span: error.span(),
        ..Error::new(ErrorKind::Invalid, message, "correct the TOML; tox cannot read it either")
    }
}

pub(super) fn tool_tox(root: &Item) -> Option<&Item> {
    root.get("tool")?.get("tox").filter(|item| item.is_table_like())
}

/// A key that makes tox take this table as native settings.
pub(super) fn native_key(table: &Item) -> Option<&str> {
    table.as_table_like()?.iter().map(|(key, _)| key).find(|key| *key != LEGACY_KEY)
}

pub(super) fn has_legacy_key(table: &Item) -> bool {
    table.get(LEGACY_KEY).is_some()
}

/// A pyproject.toml that is not the source, without any `tool.tox`.
pub(super) fn without_tool_tox(file: &str) -> Result<Rest, Error> {
    let document = Document::parse(file).map_err(|error| {
        let line = text::line_number(file, error.span().unwrap_or_default().start);
        let message = format!("pyproject.toml is not valid TOML (line {line}: {})", error.message().trim_end());
        Error::new(ErrorKind::Invalid, message, "correct pyproject.toml first")
    })?;
    cut(file, document.as_item(), tool_tox(document.as_item()).unwrap_or(&Item::None))
}

/// Removes the lines of `part`, with the comments that touch them and the blank lines below them.
fn cut(file: &str, root: &Item, part: &Item) -> Result<Rest, Error> {
    if root.get("tool").is_some_and(Item::is_inline_table) {
        let message = "`tool` is one inline table, so tox's part cannot be changed by itself";
        return Err(Error::new(ErrorKind::Unsupported, message, "write it as [tool.NAME] tables first"));
    }
    let mut all = Vec::new();
    statements(root, &mut all);
    all.sort_by_cached_key(|(span, _)| span.start);
    let mut own = Vec::new();
    statements(part, &mut own);
    own.sort_by_cached_key(|(span, _)| span.start);

    let (mut spans, mut comments) = (Vec::<Span>::new(), String::new());
    for (span, _) in &own {
        let lines = text::whole_lines(file, span);
        let previous = all[..all.partition_point(|(other, _)| other.start < span.start)].last();
        let floor = previous.map_or(0, |(previous, _)| text::whole_lines(file, previous).end);
        let above = file[floor..lines.start].split_inclusive('\n').rev().take_while(|line| !line.trim().is_empty());
        let start = lines.start - above.map(str::len).sum::<usize>();
        let below = file[lines.end..].split_inclusive('\n').take_while(|line| line.trim().is_empty());
        for comment in file[start..lines.start].lines().chain([&file[span.end..lines.end]]).map(str::trim) {
            if !comment.is_empty() {
                comments.extend([comment, "\n"]);
            }
        }
        spans.push(start..lines.end + below.map(str::len).sum::<usize>());
    }
    let starts_with_header = own.first().is_some_and(|(_, is_header)| *is_header);
    let gap = spans.first().filter(|_| starts_with_header).map_or(usize::MAX, |span| span.start);
    let text = text::remove(file, spans);
    Ok(Rest { gap: gap.min(text.len()), text, comments })
}

/// The span of each header (`true`) and of each value (`false`) in `item`.
fn statements(item: &Item, found: &mut Vec<(Span, bool)>) {
    let tables = item.as_table().into_iter().chain(item.as_array_of_tables().into_iter().flatten());
    for table in tables {
        let header = table.span().filter(|span| !span.is_empty() && !table.is_implicit() && !table.is_dotted());
        found.extend(header.map(|span| (span, true)));
        table.iter().for_each(|(_, child)| statements(child, found));
    }
    found.extend(item.as_value().and_then(|value| value.span()).map(|span| (span, false)));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_in_the_ini_lead_back_to_the_file() {
        for literal in [
            "'''\n[tox]\nname = é\\n mark'''",
            "\"\"\"\r\n[tox]\r\nname = \\u00e9 \\\\ \\\r\n   \\\n  mark\"\"\"",
            "\"[tox]\\nname = \\U0001F600\\tmark\"",
        ] {
            let file = format!("[tool.tox]\nlegacy_tox_ini = {literal}\n");
            let (embedded, ini) = Embedded::find(&file).unwrap();
            for word in ["[tox]", "name", "mark"] {
                assert_eq!(Some(embedded.offset_in_file(ini.find(word).unwrap())), file.find(word), "{literal}");
            }
        }
    }

    #[test]
    fn only_the_lines_of_tox_are_cut() {
        let cases = [
            ("[a]\n\n# on\n[tool.tox] # at\n# in\nlegacy_tox_ini = '' # end\n\n[b]\n", "[a]\n\n[b]\n", 5),
            ("[tool]\ntox.legacy_tox_ini = ''\nb.c = 1\n", "[tool]\nb.c = 1\n", 15),
            ("[tool]\ntox = { legacy_tox_ini = '' }\n", "[tool]\n", 7),
            ("a = '''\n# text'''\n[tool.tox]\nlegacy_tox_ini = ''", "a = '''\n# text'''\n", 18),
        ];
        for (file, text, gap) in cases {
            let rest = Embedded::find(file).unwrap().0.rest;
            assert_eq!((rest.text.as_str(), rest.gap), (text, gap), "{file}");
        }
        assert_eq!(Embedded::find(cases[0].0).unwrap().0.rest.comments, "# on\n# at\n# in\n# end\n");
    }
}
