//! A comment that names a section, such as `[testenv:docs]`, is followed by the name that its table has now.
//!
//! The author's words stay as they are: the comment may quote a bug report or another project's file.

use foldhash::HashMap;

use crate::read::line::Comment;
use crate::resolve::view::Resolved;
use crate::tree::document::Document;
use crate::tree::value::Comments;

/// Each section's header with that of its table.
type Headers<'a> = HashMap<&'a str, String>;

/// `root` is the path of tox's root table.
pub(super) fn add_new_names(document: &mut Document, file: &Resolved<'_>, root: &[&str]) {
    let ini = file.config.ini;
    let mut headers = Headers::default();
    for table in document.tables.iter().filter(|table| !table.path.is_empty()) {
        let Some(section) = table.section.map(|section| &ini.sections[section]) else { continue };
        // A plugin's table keeps its name, and a short name in brackets, such as `[base]`, may be anything.
        if section.name.starts_with("testenv") || section.name == "pkgenv" {
            headers.entry(section.name).or_insert_with(|| super::write::header(&table.path, root));
        }
    }
    add_to_lines(&mut document.opening, &headers);
    for table in &mut document.tables {
        add_to(&mut table.comments, &headers);
        for row in &mut table.rows {
            add_to(&mut row.comments, &headers);
            row.value.each_item(&mut |item| add_to(&mut item.comments, &headers));
        }
    }
}

fn add_to(comments: &mut Comments, headers: &Headers<'_>) {
    add_to_lines(&mut comments.above, headers);
    add_to_lines(&mut comments.below, headers);
    if let Some(comment) = &mut comments.beside
        && let Some(remark) = remark(std::slice::from_ref(comment), headers)
    {
        comment.text = format!("{} {remark}", comment.text).into();
    }
}

/// A sentence can span lines, so the remark follows the whole paragraph.
fn add_to_lines(lines: &mut [Comment], headers: &Headers<'_>) {
    for paragraph in lines.split_inclusive_mut(|line| line.ends_paragraph) {
        if let (Some(remark), Some(last)) = (remark(paragraph, headers), paragraph.last_mut()) {
            last.text = format!("{}\n# {remark}", last.as_toml()).into();
        }
    }
}

fn remark(lines: &[Comment], headers: &Headers<'_>) -> Option<String> {
    let mut renamed: Vec<String> = Vec::new();
    for words in lines.iter().map(|line| line.text.trim_start_matches(['#', ';']).trim()) {
        for (start, _) in words.match_indices('[') {
            let Some((name, after)) = words[start + 1..].split_once(']') else { break };
            // A switched-off header or reference is INI, and not a sentence about the section.
            let is_code = words[..start].ends_with('{') || (start == 0 && after.is_empty());
            let sentence = headers.get(name).filter(|_| !is_code).map(|header| format!("[{name}] is now {header}"));
            renamed.extend(sentence.filter(|sentence| !renamed.contains(sentence)));
        }
    }
    (!renamed.is_empty()).then(|| format!("({}.)", renamed.join(", and ")))
}
