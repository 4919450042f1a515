//! The text of a file once some sections of tox.ini have joined it.

use toxfmt_ini_reader::{Entry, Ini, Section, Span};
use toxfmt_tox::keys::{self, Scope};

use super::tools::Tool;
use crate::plan::search::{SETUP_CFG, TOX_INI};
use crate::plan::text;

/// The new text of `file`, which holds `existing`; `None` if `sections` would not mean the same in it.
pub(super) fn relocate(tool: &Tool, ini: &Ini, sections: &[&Section], file: &str, existing: &str) -> Option<String> {
    let mut result = existing.to_owned();
    for section in sections {
        let header = tool.header_in(file, section.name);
        let inherited: Vec<_> = inherited(tool, ini, section).collect();
        let entries = || section.entries.iter().chain(inherited.iter().copied());
        let sets = |key: &str| entries().any(|entry| entry.key == key);
        let home = toxfmt_ini_reader::parse(&result).ok()?;

        // setuptools expands `%` in every section of setup.cfg, and fails on `%(name)s`.
        let breaks_setuptools = file == SETUP_CFG && entries().any(|entry| entry.value().contains('%'));
        let there = home.section(header);
        let gains_defaults =
            tool.inherits_defaults && there.is_none() && home.defaults().any(|entry| !sets(&entry.key));
        if breaks_setuptools || gains_defaults || (there.is_some() && !tool.merges) {
            return None;
        }
        result = match there {
            None => {
                let block = copy(ini, section, Some(header), &inherited, |_| false);
                text::insert_block(&result, result.len(), &text::with_line_end(&block, text::line_end(ini.text)))
            }
            Some(there) if tool.rank(TOX_INI) < tool.rank(file) => {
                merge(&home, there, &copy(ini, section, None, &inherited, |_| false), sets)
            }
            Some(there) => {
                let block = copy(ini, section, None, &inherited, |key| there.entry(key).is_some());
                merge(&home, there, &block, |_| false)
            }
        };
        let moved = toxfmt_ini_reader::parse(&result).ok()?;
        let moved = moved.section(header)?;
        if !entries().all(|entry| moved.entry(&entry.key).is_some()) {
            return None;
        }
    }
    Some(result)
}

/// The keys of `[DEFAULT]` that reach `section`, but for those that are plainly meant for tox.
fn inherited<'a>(tool: &Tool, ini: &'a Ini, section: &Section) -> impl Iterator<Item = &'a Entry<'a>> {
    let is_for_tox = |key: &str| [Scope::Env, Scope::Core].into_iter().any(|scope| keys::find(scope, key).is_some());
    ini.defaults()
        .filter(move |entry| tool.inherits_defaults && section.entry(&entry.key).is_none() && !is_for_tox(&entry.key))
}

/// The lines of `section` under `header`, or under none, with the keys that are `overridden` as comments.
fn copy(
    ini: &Ini,
    section: &Section,
    header: Option<&str>,
    inherited: &[&Entry],
    overridden: impl Fn(&str) -> bool,
) -> String {
    // The indent goes, because an indented header would continue the last value of the file that it joins.
    let header_span = text::whole_lines(ini.text, &section.header).start..section.header.end;
    let header = header.map_or_else(|| format!("# from [{}] in {TOX_INI}", section.name), |name| format!("[{name}]"));
    let mut edits = vec![(header_span, header)];
    edits.extend(commented_out(ini.text, section, &overridden));
    let start = section.span.start;
    let edits = edits.into_iter().map(|(span, new)| (span.start - start..span.end - start, new)).collect();
    let mut block = text::replace(&ini.text[section.span.clone()], edits).trim_end().to_owned() + "\n";

    let mut inherited = inherited.iter().filter(|entry| !overridden(&entry.key)).peekable();
    if inherited.peek().is_some() {
        block.push_str("# from [DEFAULT] in tox.ini\n");
    }
    for entry in inherited {
        let lines = format!("{} = {}", &ini.text[entry.key_span.clone()], entry.value().replace('\n', "\n    "));
        block.extend(lines.lines().flat_map(|line| [line.trim_end(), "\n"]));
    }
    block
}

/// Adds `block` to the end of `section`, whose `overridden` keys become comments.
fn merge(home: &Ini, section: &Section, block: &str, overridden: impl Fn(&str) -> bool) -> String {
    let line_end = text::line_end(home.text);
    let end = home.text[..section.span.end].trim_end().len();
    let mut edits: Vec<_> = commented_out(home.text, section, overridden).collect();
    edits.push((end..end, [line_end, &text::with_line_end(block.trim_end(), line_end)].concat()));
    text::replace(home.text, edits)
}

fn commented_out(text: &str, section: &Section, chosen: impl Fn(&str) -> bool) -> impl Iterator<Item = (Span, String)> {
    let next_line = [text::line_end(text), "# "].concat();
    section.entries.iter().filter(move |entry| chosen(&entry.key)).map(move |entry| {
        (entry.span.clone(), format!("# overridden: {}", text::with_line_end(&text[entry.span.clone()], &next_line)))
    })
}
