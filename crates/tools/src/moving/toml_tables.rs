//! A tool's sections as tables of pyproject.toml.

use foldhash::HashSet;
use toml_edit::Document;
use toxfmt_ini_reader::{Entry, Section};

use super::files::File;
use super::group::Group;
use super::relocate::Origin;
use super::toml_value::{Writer, comment_after, comment_lines, string, toml_key};
use crate::known::{Schema, Table};
use crate::text;

/// The text to add to `pyproject`, or else why the tool would not get the same settings from there.
pub(super) fn tables(
    group: &Group,
    origin: &Origin,
    schema: &Schema,
    pyproject: Option<&File>,
) -> Result<String, String> {
    if let Some(file) = pyproject {
        let document = file.toml().ok_or("that file is not valid TOML")?;
        if document.get("tool").is_some_and(|tool| !tool.is_table()) {
            return Err("`tool` there is not a table that can be added to".to_owned());
        }
        if file.tool_table(group.tool.name).is_some() {
            return Err(format!("that file has [tool.{}] already", group.tool.name));
        }
    }
    let indent = indent_of(pyproject.and_then(|file| file.text).unwrap_or_default());
    let writer = Writer { schema, ini_text: origin.ini.text, indent };
    let mut modules = HashSet::default();
    let mut blocks = Vec::new();
    for section in group.sections(origin.ini) {
        let table =
            (schema.table)(section.name).ok_or_else(|| format!("[{}] has no exact form there", section.name))?;
        // In INI the later section replaces the earlier, and in TOML the two are merged.
        if let Table::Override(names) = &table
            && let Some(name) = names.iter().find(|name| !modules.insert((*name).clone()))
        {
            return Err(format!("two sections are for the module {name}"));
        }
        blocks.push(header(section, &table) + &body(group, origin, section, &writer)?);
    }
    let toml = blocks.join("\n");
    match Document::parse(toml.as_str()) {
        Ok(_) => Ok(toml),
        Err(error) => Err(format!("its sections do not make valid TOML ({})", error.message().trim_end())),
    }
}

fn header(section: &Section, table: &Table) -> String {
    let above = comment_lines(&section.leading, "");
    let after = section.after_header.as_ref().map(|comment| comment_after(comment.text)).unwrap_or_default();
    match table {
        Table::Path(path) => {
            let path: Vec<_> = path.iter().map(|key| toml_key(key)).collect();
            format!("{above}[tool.{}]{after}\n", path.join("."))
        }
        Table::Override(modules) => {
            let modules: Vec<_> = modules.iter().map(|module| string(module)).collect();
            let module = if let [only] = &modules[..] { only.clone() } else { format!("[{}]", modules.join(", ")) };
            format!("{above}[[tool.mypy.overrides]]{after}\nmodule = {module}\n")
        }
    }
}

fn body(group: &Group, origin: &Origin, section: &Section, writer: &Writer) -> Result<String, String> {
    let ini_text = origin.ini.text;
    let setting = |entry: &Entry| {
        let key = if group.tool.keeps_case { &ini_text[entry.key_span.clone()] } else { &*entry.key };
        let toml = writer.setting(section.name, key, entry);
        toml.ok_or_else(|| format!("`{key}` in [{}] has no exact form there", section.name))
    };
    let mut toml = String::new();
    for entry in &section.entries {
        let start = entry.leading.first().map_or(entry.span.start, |comment| comment.span.start);
        if !toml.is_empty() && text::follows_empty_line(ini_text, start) {
            toml.push('\n');
        }
        toml.extend([comment_lines(&entry.leading, ""), setting(entry)?]);
    }
    toml += &comment_lines(&section.trailing, "");
    for (index, entry) in origin.inherited(group.tool, section).into_iter().enumerate() {
        toml.extend([if index == 0 { "# from [DEFAULT] in tox.ini\n" } else { "" }, &setting(entry)?]);
    }
    Ok(toml)
}

/// The indent of the first item of a list that has several lines.
fn indent_of(toml: &str) -> &str {
    let first_item = toml.lines().skip_while(|line| !line.trim_end().ends_with("= [")).nth(1).unwrap_or_default();
    let indent = &first_item[..first_item.len() - first_item.trim_start_matches([' ', '\t']).len()];
    if indent.is_empty() { "    " } else { indent }
}
