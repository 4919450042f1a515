use toxfmt_model::Config;
use toxfmt_syntax::Node;
use toxfmt_tox::keys::ValueType;

use crate::finding::{Fix, Span};
use crate::ini::IniFile;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "bracketed-list",
    summary: "A list or table in the syntax of TOML or Python",
    explanation: "INI has no brackets and no quotes. tox keeps them as a part of the first and last item, so that it \
        passes no variable, or looks for a program named `[[pytest,`.",
    mistake: "[testenv]\npass_env = [\"CI\", \"TOKEN\"]",
    remedy: "[testenv]\npass_env = CI\n    TOKEN",
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::INI
};

fn run(_: &Config, report: &mut Report) {
    let Some(ini) = report.ini else { return };
    for (_, entry, key) in ini.values() {
        let Some((first, last)) = entry.lines.first().zip(entry.lines.last()) else { continue };
        let after = |open: char| first.content.strip_prefix(open).map(str::trim_start);
        let is_quoted = |rest: &str| rest.is_empty() || rest.starts_with(['"', '\'', '[']);
        let is_bracketed = match key.value_type {
            ValueType::String | ValueType::Path => false,
            // `[ -f x ]` is a program, and `[]` stands for the arguments.
            ValueType::Command | ValueType::Commands => {
                after('[').is_some_and(is_quoted) && last.content.ends_with(']')
            }
            ValueType::SetEnv | ValueType::Labels | ValueType::StringMap if first.content.starts_with('{') => {
                first.content[1..].starts_with([' ', '"', '\'']) || first.content == "{"
            }
            _ => {
                let is_list = after('[').is_some_and(|rest| !rest.starts_with(']')) && last.content.ends_with(']');
                is_list || (after('(').is_some_and(is_quoted) && last.content.ends_with(')'))
            }
        };
        if is_bracketed {
            let place = ini.place(first.content).start..ini.place(last.content).end;
            let is_list_of_items =
                !matches!(key.value_type, ValueType::Command | ValueType::Commands | ValueType::SetEnv);
            let remedy = match key.value_type {
                ValueType::Command | ValueType::Commands => "write each command on a line of its own, as for a shell",
                ValueType::SetEnv | ValueType::Labels | ValueType::StringMap => "write lines of `NAME = value`",
                _ => "give each item a line of its own, without brackets, quotes or commas",
            };
            let message = format!("tox takes the brackets and quotes for a part of `{}`", entry.name);
            report.add(&place, message, remedy).fixed_by(is_list_of_items.then(|| as_lines(ini, &place)).flatten());
            report.explain(&place);
        }
    }
}

/// Only for a list of plain strings without comments.
fn as_lines(ini: &IniFile, place: &Span) -> Option<Fix> {
    let source =
        Some(&ini.text[place.clone()]).filter(|source| !source.contains(['#', '\\']) && !source.contains("\n;"))?;
    let toml = format!("list = {source}");
    let document = toxfmt_syntax::parse(&toml).ok()?;
    let is_plain = |item: &&str| !item.is_empty() && !item.starts_with(';') && !item.contains(['\n', ',']);
    let items: Option<Vec<_>> =
        document.root.get("list")?.items().iter().map(|item| Node::as_str(item).filter(is_plain)).collect();
    Some(Fix::new("Give each item a line", place.clone(), items?.join(&ini.line_break_at(place.start)?)).safe())
}
