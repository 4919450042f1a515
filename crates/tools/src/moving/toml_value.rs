//! One INI setting of another tool as a TOML key and value, with its comments.

use toml_writer::{ToTomlKey, ToTomlValue, TomlKeyBuilder, TomlStringBuilder};
use toxfmt_ini_reader::{Comment, Entry};

use crate::known::{IniValue, Schema, Separator, ValueType};

/// A longer list gets a line for each item.
const WIDTH: usize = 88;

/// A line of a value as its tool reads it.
struct Line<'a> {
    text: &'a str,
    above: &'a [Comment<'a>],
    /// Empty, or a comment with its `#` or `;`.
    after: &'a str,
}

pub(super) struct Writer<'a> {
    pub(super) schema: &'a Schema,
    pub(super) ini_text: &'a str,
    pub(super) indent: &'a str,
}

impl Writer<'_> {
    /// Whole lines. `None` if no TOML gives the tool the same value.
    pub(super) fn setting(&self, section: &str, key: &str, entry: &Entry) -> Option<String> {
        let lines = self.lines(entry);
        let kept = lines.iter().map(|line| line.text).filter(|text| !self.schema.drops_empty_lines || !text.is_empty());
        let value = kept.collect::<Vec<_>>().join("\n");
        let value = value.trim_end();
        let kind = (self.schema.kind)(&IniValue { section, key, value })?;
        let unescape = |text: &str| match kind {
            _ if text.contains(|character: char| character.is_control() && !"\t\n".contains(character)) => None,
            ValueType::RawText => Some(text.to_owned()),
            _ if self.schema.interpolates => without_percent_escapes(text),
            _ => Some(text.to_owned()),
        };
        let (key, text) = (toml_key(key), unescape(value)?);
        let typed = match kind {
            ValueType::List(separator) => match split(&lines, separator) {
                Some(items) => {
                    let quote = |item: &&str| unescape(item).map(|item| string(&item));
                    let items: Option<Vec<Vec<_>>> =
                        items.iter().map(|line| line.iter().map(quote).collect()).collect();
                    return Some(self.list(&key, &lines, &items?, &entry.trailing));
                }
                None => None,
            },
            ValueType::Text | ValueType::RawText => Some(string(&text)),
            ValueType::Bool => boolean(text.trim()).map(|value| value.to_string()),
            ValueType::Integer => is_integer(text.trim()).then(|| text.trim().to_owned()),
            ValueType::Number => is_number(text.trim()).then(|| text.trim().to_owned()),
        };
        let value = typed.or_else(|| self.schema.reads_text.then(|| string(&text)))?;
        Some(scalar(&key, &value, &lines, &entry.trailing))
    }

    fn lines<'a>(&self, entry: &'a Entry) -> Vec<Line<'a>> {
        let lines = entry.lines.iter().map(|line| {
            let follows_space = |at: usize| self.ini_text[..line.span.start + at].ends_with(char::is_whitespace);
            let mut signs = line.text.match_indices(['#', ';']).map(|(at, _)| at);
            let comment = signs.find(|at| self.schema.has_inline_comments && follows_space(*at));
            let (text, after) = line.text.split_at(comment.unwrap_or(line.text.len()));
            Line { text: text.trim_end(), above: &line.leading, after }
        });
        lines.collect()
    }

    /// `items` has the TOML values of each of `lines`, and the list keeps those lines.
    fn list(&self, key: &str, lines: &[Line], items: &[Vec<String>], trailing: &[Comment]) -> String {
        let one_line = format!("{key} = [{}]", items.concat().join(", "));
        if lines.len() == 1 && (one_line.len() <= WIDTH || items[0].len() < 2) {
            return format!("{one_line}{}\n{}", comment_after(lines[0].after), comment_lines(trailing, ""));
        }
        let mut toml = format!("{key} = [\n");
        for (line, items) in lines.iter().zip(items) {
            toml += &comment_lines(line.above, self.indent);
            let is_too_long = items.iter().map(|item| item.len() + 2).sum::<usize>() + self.indent.len() > WIDTH;
            let gap = if is_too_long { format!(",\n{}", self.indent) } else { ", ".to_owned() };
            if !items.is_empty() {
                toml.extend([self.indent, &items.join(&gap), ",", &comment_after(line.after), "\n"]);
            } else if !line.after.is_empty() {
                toml.extend([self.indent, &comment(line.after), "\n"]);
            }
        }
        toml + &comment_lines(trailing, self.indent) + "]\n"
    }
}

/// A TOML string holds no comments, so those inside the value go above it.
fn scalar(key: &str, value: &str, lines: &[Line], trailing: &[Comment]) -> String {
    let mut toml = String::new();
    let after = if let [line] = lines { comment_after(line.after) } else { String::new() };
    for line in lines {
        toml += &comment_lines(line.above, "");
        if lines.len() > 1 && !line.after.is_empty() {
            toml.extend([&comment(line.after), "\n"]);
        }
    }
    format!("{toml}{key} = {value}{after}\n{}", comment_lines(trailing, ""))
}

/// The items of each line. `None` if an item spans lines, or quotes have a say.
fn split<'a>(lines: &[Line<'a>], separator: Separator) -> Option<Vec<Vec<&'a str>>> {
    let filled: Vec<_> = lines.iter().map(|line| line.text).filter(|text| !text.is_empty()).collect();
    let gaps: &[char] = match separator {
        Separator::Lines => &[],
        Separator::Commas | Separator::CommasOrLines => &[','],
        Separator::CommasOrColons => &[',', ':'],
        Separator::Words => &[' ', '\t'],
    };
    let is_plain = match separator {
        Separator::Commas | Separator::CommasOrColons => {
            filled.windows(2).all(|pair| pair[0].ends_with(gaps) || pair[1].starts_with(gaps))
        }
        Separator::Words => !filled.iter().any(|text| text.contains(['"', '\'', '\\'])),
        Separator::Lines | Separator::CommasOrLines => true,
    };
    let items = |line: &Line<'a>| line.text.split(gaps).map(str::trim).filter(|item| !item.is_empty()).collect();
    is_plain.then(|| lines.iter().map(items).collect())
}

/// `None` if a `%` refers to another key, or is a mistake.
fn without_percent_escapes(text: &str) -> Option<String> {
    text.split("%%").all(|piece| !piece.contains('%')).then(|| text.replace("%%", "%"))
}

fn boolean(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Some(true),
        "false" | "no" | "off" | "0" => Some(false),
        _ => None,
    }
}

/// Only in the one spelling that Python gives back.
fn is_integer(text: &str) -> bool {
    text.parse::<i64>().is_ok_and(|number| number.to_string() == text)
}

fn is_number(text: &str) -> bool {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    is_integer(whole) && !fraction.is_empty() && fraction.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn string(text: &str) -> String {
    TomlStringBuilder::new(text).as_default().to_toml_value()
}

pub(super) fn toml_key(key: &str) -> String {
    TomlKeyBuilder::new(key).as_default().to_toml_key()
}

/// An INI comment, which may start with `;`, as a TOML one.
fn comment(text: &str) -> String {
    match text.strip_prefix(['#', ';']) {
        Some(rest) => format!("#{rest}"),
        None => format!("# {text}"),
    }
}

pub(super) fn comment_after(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("  {}", comment(text)) }
}

pub(super) fn comment_lines(comments: &[Comment], indent: &str) -> String {
    comments.iter().flat_map(|line| [indent.to_owned(), comment(line.text), "\n".to_owned()]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::known::TOOLS;

    fn toml(section: &str, setting: &str) -> Option<String> {
        let text = format!("[{section}]\n{setting}\n");
        let ini = toxfmt_ini_reader::parse(&text).unwrap();
        let schema = TOOLS.iter().find(|tool| tool.owns(section)).unwrap().schema.unwrap();
        let entry = &ini.sections[0].entries[0];
        Writer { schema, ini_text: &text, indent: "  " }.setting(section, &entry.key, entry)
    }

    #[test]
    fn a_value_gets_the_type_that_its_tool_gives_it() {
        let cases = [
            ("coverage:run", "branch = On", "branch = true"),
            ("coverage:run", "omit = a, b", r#"omit = ["a", "b"]"#),
            ("coverage:report", r"exclude_also = x{1,2}\.$", r"exclude_also = ['x{1,2}\.$']"),
            ("coverage:report", "fail_under = 90.50", "fail_under = 90.50"),
            ("mypy", "mypy_path = a:b, c", r#"mypy_path = ["a", "b", "c"]"#),
            ("pytest", "minversion = 8.0", r#"minversion = "8.0""#),
            ("pytest", "testpaths = 'a b' c", r#"testpaths = "'a b' c""#),
            ("isort", "format_error = 100%%", r#"format_error = "100%""#),
            ("isort", "multi_line_output = VERTICAL", r#"multi_line_output = "VERTICAL""#),
            ("docformatter", "black = yes", r#"black = "yes""#),
            ("pylint", "max-args = 7 ; few", "max-args = 7  # few"),
            ("pytest", "markers =\n  ; why\n  a: b # c", "markers = [\n  # why\n  \"a: b # c\",\n]"),
        ];
        for (section, setting, expected) in cases {
            assert_eq!(toml(section, setting), Some(format!("{expected}\n")));
        }
    }

    #[test]
    fn a_value_with_no_exact_form_is_declined() {
        let cases = [
            ("coverage:run", "omit = ${OMIT}"),
            ("coverage:run", "branch = maybe"),
            ("isort", "skip = %(other)s"),
            ("doc8", "max_line_length = 9"),
            ("doc8", "ignore = D001\n  D002"),
            ("sqlfluff", "rules = None"),
            ("sqlfluff", "a = 1e3"),
            ("behave", "jobs = 2"),
        ];
        for (section, setting) in cases {
            assert_eq!(toml(section, setting), None, "{setting}");
        }
    }
}
