use foldhash::HashMap;
use toxfmt_model::{Config, Shape};
use toxfmt_syntax::{Node, invisible_name};
use toxfmt_tox::ini::{self, SectionKind};

use crate::finding::{Fix, Span};
use crate::rule::{Report, Rule};
use crate::rules::commands::command::words_of;

pub(super) static RULE: Rule = Rule {
    name: "invisible-character",
    summary: "A character that looks like a space, or like nothing",
    explanation: "Text from a web page or a chat may bring a zero-width or no-break space along. For tox it is a part of \
        the key, name, condition or word that it touches. The example has U+200B after `pytest`. Comments, descriptions \
        and sentences get no finding, nor does an escape such as `\\u200b`.",
    mistake: "[env_run_base]\ndeps = [\"pytest\u{200b}\"]",
    remedy: "[env_run_base]\ndeps = [\"pytest\"]",
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::ANY
};

const SIGNS: [char; 5] = [',', '{', '}', ':', '='];

/// What a piece of the text is to tox.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    /// A key or a header. Mending it could make it the same as another.
    Key,
    /// A name, a requirement or a program.
    Name,
    /// Names in INI, with signs between them around which tox strips any space.
    List,
    /// What a program gets, and may want as it is.
    Argument,
    /// Text for people.
    Sentence,
}

fn run(config: &Config, report: &mut Report) {
    if config.document.text.is_ascii() {
        return;
    }
    let mut uses: HashMap<Span, Use> = HashMap::default();
    for site in &config.values.texts {
        let is_free = matches!(site.shape, Shape::Any | Shape::Variable) || site.key.name == "set_env";
        let is_list = report.ini.is_some() && site.shape == Shape::EnvItem;
        let kind = if is_free {
            Use::Argument
        } else if is_list {
            Use::List
        } else {
            Use::Name
        };
        uses.insert(site.node.span.clone(), if site.key.name == "description" { Use::Sentence } else { kind });
    }
    for word in words_of(config).filter(|word| !word.is_program()) {
        let prints = word.command.is_some_and(|command| matches!(command.program(), "echo" | "printf"));
        uses.insert(word.site.node.span.clone(), if prints { Use::Sentence } else { Use::Argument });
    }
    add_rest(config.layout.root, report.ini.is_none(), false, &mut uses);
    if let Some(ini) = report.ini {
        let is_tox_s = |name: &str| SectionKind::of(&without_invisible(name), ini.dialect) != SectionKind::Foreign;
        for section in ini.sections.iter().filter(|section| is_tox_s(section.name)) {
            uses.insert(section.header.clone(), Use::Key);
            let lines = section.entries.iter().flat_map(|entry| &entry.lines);
            uses.extend(
                lines.filter(|_| section.kind == SectionKind::Plugin).map(|it| (ini.place(it.code), Use::List)),
            );
        }
    }
    let mut uses: Vec<_> = uses.into_iter().collect();
    uses.sort_by_cached_key(|(span, _)| (span.start, span.end));
    uses.into_iter().for_each(|(span, kind)| search(config, &span, kind, report));
}

/// Adds every key, and in TOML the strings that are no values of their own: conditions, paths, factors and mappings.
fn add_rest(node: &Node, is_toml: bool, is_syntax: bool, uses: &mut HashMap<Span, Use>) {
    if is_toml && is_syntax && node.as_str().is_some() {
        uses.entry(node.span.clone()).or_insert(Use::Name);
    }
    node.items().iter().for_each(|item| add_rest(item, is_toml, is_syntax, uses));
    for entry in node.entries() {
        // The tree of an INI file has keys that nobody wrote, but those are ASCII.
        uses.extend((!entry.key.is_ascii()).then(|| (entry.key_span.clone(), Use::Key)));
        let is_plugin_s = toxfmt_tox::plugins::MAPPINGS.iter().any(|mapping| mapping.table == entry.key);
        let starts_syntax = matches!(&*entry.key, "condition" | "of" | "replace" | "product" | "factors" | "name");
        add_rest(&entry.node, is_toml, is_syntax || is_plugin_s || starts_syntax, uses);
    }
}

fn search(config: &Config, span: &Span, kind: Use, report: &mut Report) {
    let text = &config.document.text[span.clone()];
    if text.is_ascii() {
        return;
    }
    // What would be a condition without the character is no free text, whatever follows it.
    let is_condition = report.ini.is_some() && ini::split_condition(&without_invisible(text)).is_some();
    let (condition_end, is_prose) =
        (text.find(':').filter(|_| is_condition).map_or(0, |colon| colon + 1), text.contains(' '));
    for (at, c) in text.char_indices() {
        let Some(name) = invisible_name(c) else { continue };
        let (end, kind) = (at + c.len_utf8(), if at <= condition_end && is_condition { Use::Name } else { kind });
        // Emoji and many scripts need joiners and marks between their letters.
        let is_plain = |next: Option<char>| next.is_none_or(|next| next.is_ascii() || invisible_name(next).is_some());
        let is_in_ascii = is_plain(text[..at].chars().next_back()) && is_plain(text[end..].chars().next());
        let is_meant = match kind {
            Use::Sentence => true,
            Use::Argument => !is_in_ascii || (c.is_whitespace() && is_prose),
            Use::List if c.is_whitespace() => {
                text[..at].trim_end().ends_with(SIGNS) || text[end..].trim_start().starts_with(SIGNS)
            }
            Use::Key | Use::Name | Use::List => !is_in_ascii && !c.is_whitespace(),
        };
        if is_meant {
            continue;
        }
        let place = span.start + at..span.start + end;
        let (plain, title) = if c.is_whitespace() { (" ", "Use a plain space") } else { ("", "Remove the character") };
        let fix = (kind != Use::Key).then(|| Fix::new(title, place.clone(), plain).safe_if(kind != Use::Argument));
        let message = format!("{name} stands here, and tox takes it for a part of the text");
        report.add(&place, message, title.to_lowercase()).fixed_by(fix);
        report.explain(span);
    }
}

fn without_invisible(text: &str) -> String {
    text.chars().filter(|c| invisible_name(*c).is_none()).collect()
}
