//! MANIFEST.in, where the last line that matches a file decides.

use crate::facts::Obstacle;
use crate::lists::item::{Item, Layout};
use crate::lists::list::{Base, Clause, Entry, Folders, List, Purpose, Shipping, Tail};
use crate::lists::pattern::Dialect;
use crate::{path, text};

pub(super) fn read(file: &str, text: &str) -> Result<Vec<List>, Obstacle> {
    let (mut entries, mut words) = (Vec::new(), Vec::new());
    for (_, line) in text::lines(text) {
        let line = line.split('#').next().unwrap_or(line).trim_end();
        words.extend(line.trim_end_matches('\\').split_whitespace());
        if !line.ends_with('\\') {
            entries.extend(command(text, &std::mem::take(&mut words)));
        }
    }
    let list = List::new(Purpose::Takes, Dialect::Rooted, Base::Folder(path::folder(file).to_owned()), entries);
    Ok(vec![List { folders: Folders::Nothing, tail: Tail::Line, shipping: Some(Shipping::Setuptools), ..list }])
}

fn command(text: &str, words: &[&str]) -> Vec<Entry> {
    let (name, before, after, patterns) = match words {
        [name @ ("include" | "exclude"), patterns @ ..] => (*name, String::new(), "", patterns),
        [name @ ("global-include" | "global-exclude"), patterns @ ..] => (*name, "**/".to_owned(), "", patterns),
        [name @ ("recursive-include" | "recursive-exclude"), folder, patterns @ ..] => {
            (*name, format!("{}/**/", folder.trim_end_matches('/')), "", patterns)
        }
        [name @ ("graft" | "prune"), folders @ ..] => (*name, String::new(), "/**", folders),
        _ => return Vec::new(),
    };
    let includes = name.ends_with("include") || name == "graft";
    let spans: Vec<_> = patterns.iter().map(|word| text::span_of(text, word)).collect();
    let entry = |(index, written): (usize, &&str)| {
        let mut item = Item::among(text, &spans, index, Layout::Words);
        // A command without a pattern is an error, so it goes with its last one.
        if let [only] = &spans[..] {
            let start = text::span_of(text, name).start;
            item.removal = Item::lines(text, start..only.end).removal;
        }
        let written = if after.is_empty() { written } else { written.trim_end_matches('/') };
        let mut entry = Entry::new(Dialect::Rooted, written, spans[index].clone(), item);
        entry.clause = Clause::selecting(entry.clause.pattern, includes);
        entry.within(before.clone(), after.to_owned())
    };
    // `include` looks on the disk, and `exclude` at the paths so far, none of which starts with `./`.
    let can_match = |entry: &Entry| includes || !entry.clause.pattern.text.starts_with("./");
    patterns.iter().enumerate().map(entry).filter(can_match).collect()
}
