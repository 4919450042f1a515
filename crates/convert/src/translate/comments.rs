//! Finds a place for each comment that did not travel with a line of a value.

use foldhash::{HashMap, HashSet};
use toxfmt_tox::keys::{self, Scope};

use super::builder::{Builder, array_mut};
use super::plugins::is_docker_section;
use super::{Dialect, Role};
use crate::ini::config::Slot;
use crate::ini::lines::{self, Comment};
use crate::ini::sections::Kind;
use crate::output::document::{Document, Row};
use crate::output::value::Value;

fn converted<'a>(comments: impl IntoIterator<Item = &'a toxfmt_ini_reader::Comment<'a>>) -> Vec<Comment> {
    comments.into_iter().map(Comment::from).collect()
}

impl Builder<'_> {
    /// Whether the section ends the file as comments, because no table can stand for it.
    fn is_commented_out(&self, section: usize) -> bool {
        match self.translator.config.kinds[section] {
            Kind::Env => self.translator.placement.of_section(section).is_none(),
            Kind::Plugin => is_docker_section(self.request.ini.sections[section].name),
            _ => false,
        }
    }

    /// The sections whose keys and comments the tables must account for.
    pub(super) fn translated_sections(&self) -> Vec<usize> {
        let config = self.translator.config;
        let is_taken = |&section: &usize| match config.kinds[section] {
            Kind::Defaults => config.dialect == Dialect::ToxIni,
            _ => self.request.roles[section] == Role::Tox && !self.is_commented_out(section),
        };
        (0..config.kinds.len()).filter(is_taken).collect()
    }

    pub(super) fn place_comments(&mut self) {
        let (config, ini) = (self.translator.config, self.request.ini);
        if config.dialect == Dialect::ToxIni {
            self.document.opening = converted(&ini.opening);
        }
        let placed = placed_in_values(&mut self.document);
        let (mut rows, mut tables) = (HashMap::default(), HashMap::default());
        for (table_index, table) in self.document.tables.iter().enumerate() {
            tables.entry(table.section).or_insert(table_index);
            for (row_index, row) in table.rows.iter().enumerate() {
                rows.entry(row.origin.map(Slot::origin)).or_insert((table_index, row_index));
            }
        }
        for index in self.translated_sections() {
            let section = &ini.sections[index];
            // The comments of a key that is gone go to the next key.
            let mut waiting = Vec::new();
            for slot in config.own_slots(index) {
                let entry = config.entry(slot);
                let mut own = lines::comments(entry);
                own.retain(|comment| !placed.contains(&comment.at));
                let Some(&(table, row)) = rows.get(&Some(slot)) else {
                    waiting.append(&mut own);
                    continue;
                };
                let row = &mut self.document.tables[table].rows[row];
                let below = own.split_off(own.len() - entry.trailing.len());
                let is_one_line = entry.lines.len() == 1 && !matches!(row.value, Value::Fields(_));
                row.comments.beside = row
                    .comments
                    .beside
                    .take()
                    .or_else(|| own.pop_if(|comment| is_one_line && comment.at > entry.span.start));
                row.comments.above.splice(..0, waiting.drain(..).chain(own));
                put_below(row, below);
            }
            let table = &mut self.document.tables[tables.get(&Some(index)).copied().unwrap_or(0)];
            table.comments.above.extend(converted(&section.leading));
            let after_header = converted(&section.after_header).pop();
            table.comments.above.extend(after_header.and_then(|comment| table.comments.beside.replace(comment)));
            table.comments.below.extend(waiting.into_iter().chain(converted(&section.trailing)));
        }
        let foreign: HashSet<&usize> = self.request.as_comments.iter().collect();
        let commented =
            (0..ini.sections.len()).filter(|index| self.is_commented_out(*index) || foreign.contains(index));
        let blocks: Vec<String> = commented
            .map(|index| {
                ini.text[ini.sections[index].span.clone()].trim_end().replace("\r\n", "\n").replace('\r', "\n")
            })
            .collect();
        self.document.closing.extend(blocks);
        // The formatter would take a comment above the first key for the file's own, and leave it behind.
        self.document.table(&[]).rows.sort_by_key(|row| keys::position(Scope::Core, &row.key).unwrap_or(usize::MAX));
        self.document.drop_empty_tables();
    }
}

fn put_below(row: &mut Row, comments: Vec<Comment>) {
    let is_empty_list = row.value == Value::Array(Vec::new());
    match array_mut(&mut row.value).and_then(|items| items.last_mut()) {
        Some(last) => last.comments.below.extend(comments),
        None if is_empty_list => row.comments.above.extend(comments),
        None => row.comments.below.extend(comments),
    }
}

fn placed_in_values(document: &mut Document) -> HashSet<usize> {
    let mut placed = HashSet::default();
    for row in document.tables.iter_mut().flat_map(|table| &mut table.rows) {
        placed.extend(row.comments.iter().map(|comment| comment.at));
        row.value.each_item(&mut |item| placed.extend(item.comments.iter().map(|comment| comment.at)));
    }
    placed
}
