//! Comments inside a list that are lines of it, switched off: `# furo` among `deps`.
//!
//! Nothing marks such a comment, so this goes by its look. A wrong guess changes only how a comment is spelt.

use foldhash::HashSet;
use toxfmt_ini_reader::Comment;
use toxfmt_tox::keys::{self, Key, Scope, ValueType};
use toxfmt_tox::{ini, names, requirement};

use super::config::Config;
use super::slot::Slot;

/// Words that head a group of items more often than they are one.
const HEADINGS: &str = "base build common core dev development docs documentation extra extras lint linters linting \
    misc optional other others required runtime setup test testing tests tooling tools typing";
/// Words of a sentence, which a command hardly ever has.
const PROSE: &str = "a an and are as because but can does for has if in is it needs not of on only or should so sure that \
    the this to we when will with";
/// Programs that a command can start with though the file names them nowhere else.
const PROGRAMS: &str = "bash black coverage echo flake8 isort make mypy pip pylint pytest python python3 ruff sh uv";

/// The words of a file that show a comment to be code.
pub(crate) struct Vocabulary<'a> {
    /// The first word of each command.
    programs: HashSet<&'a str>,
    /// The projects that the file installs, which often have a program of that name.
    projects: HashSet<&'a str>,
    factors: HashSet<&'a str>,
}

/// A comment that belongs inside a list.
pub(crate) struct Parked<'a> {
    pub comment: &'a Comment<'a>,
    /// The line that it switches off; `None` for a sentence about the next such line.
    pub line: Option<&'a str>,
}

#[derive(Clone, Copy, PartialEq)]
enum Look {
    Item,
    /// An item, unless it stands where a heading would.
    Word,
    Prose,
}

impl<'a> Vocabulary<'a> {
    /// `environments` are the names that tox lists.
    pub(crate) fn new(config: &Config<'a>, environments: impl Iterator<Item = &'a String>) -> Self {
        let first_words = |key: &str| {
            let entries = config.ini.sections.iter().flat_map(|section| &section.entries);
            let lines = entries.filter(|entry| entry.key.starts_with(key)).flat_map(|entry| &entry.lines);
            lines.map(|line| first_word(ini::split_condition(line.text).map_or(line.text, |(_, rest)| rest))).collect()
        };
        Self {
            programs: first_words("commands"),
            projects: first_words("deps"),
            factors: environments.flat_map(|name| name.split('-')).collect(),
        }
    }

    /// The comments of the entry that are switched-off lines.
    pub(crate) fn parked_lines(&self, key: &Key, slot: Slot, config: &Config<'a>) -> Vec<Parked<'a>> {
        let entry = config.entry(slot);
        let mut found = Vec::new();
        let mut previous_line = "";
        // If the list starts with a one-word heading, its other one-word comments are headings too.
        let has_headings = entry.lines.iter().find(|line| !line.text.is_empty()).is_some_and(|first| {
            first.leading.last().is_some_and(|comment| self.look(key, code(comment)) == Look::Word)
        });
        for line in entry.lines.iter().filter(|line| !line.text.is_empty()) {
            // A comment inside a continued command is about its words.
            if !previous_line.ends_with('\\') {
                let may_be_heading = |comment: &Comment<'_>| {
                    let is_heading_word = HEADINGS.split(' ').any(|word| word == code(comment))
                        || ["-deps", "-dependencies", "-requirements"].iter().any(|end| comment.text.ends_with(end));
                    comment.text[1..].starts_with(' ')
                        && (has_headings
                            || comment.blank_line_before
                            || is_heading_word
                            || line.text.contains(code(comment))
                            || key.value_type == ValueType::Commands)
                };
                self.add_block(key, line.leading.iter(), &may_be_heading, &mut found);
            }
            previous_line = line.text;
        }
        self.add_block(key, entry.trailing.iter(), &|_| false, &mut found);

        // These stand outside the value, so the sentences that lead up to a line must come along with it.
        let below = in_margin_below(slot, config);
        let mut items = Vec::new();
        self.add_block(key, below.iter(), &|_| false, &mut items);
        items.retain(|item| is_indented(item.comment));
        let end = items.last().map_or(0, |last| last.comment.span.end);
        let mut items = items.into_iter().peekable();
        for comment in below.iter().take_while(|comment| comment.span.end <= end) {
            found.push(items.next_if(|item| item.comment == comment).unwrap_or(Parked { comment, line: None }));
        }
        found
    }

    /// Adds the items among some comment lines that follow one another.
    fn add_block(
        &self,
        key: &Key,
        block: impl Iterator<Item = &'a Comment<'a>>,
        may_be_heading: &dyn Fn(&Comment<'_>) -> bool,
        found: &mut Vec<Parked<'a>>,
    ) {
        let mut block = block.peekable();
        let mut is_mid_sentence = false;
        while let Some(comment) = block.next() {
            let text = code(comment);
            let is_item = match self.look(key, text) {
                // A wrapped sentence can end in something that looks like a command, or like a name.
                Look::Item => !is_mid_sentence || key.value_type != ValueType::Commands,
                Look::Word => {
                    let precedes_item = block.peek().is_some_and(|next| self.look(key, code(next)) != Look::Prose);
                    !is_mid_sentence && (precedes_item || !may_be_heading(comment))
                }
                Look::Prose => false,
            };
            found.extend(is_item.then_some(Parked { comment, line: Some(text) }));
            is_mid_sentence = !is_item && !text.ends_with(['.', ':']) && !comment.blank_line_after;
        }
    }

    fn look(&self, key: &Key, line: &str) -> Look {
        let line = line[..ini::comment_start(line).unwrap_or(line.len())].trim_end();
        // A reference would have to keep its target in the TOML.
        if line.is_empty() || line.ends_with('\\') || line.contains("{[") {
            return Look::Prose;
        }
        match ini::split_condition(line) {
            None => self.look_of_content(key, line),
            // `TODO: remove` is no condition.
            Some((condition, content)) => {
                let mut factors = condition.split(['-', ',', '!', '{', '}', ' ']).filter(|factor| !factor.is_empty());
                let is_known = factors.any(|factor| self.factors.contains(factor) || names::is_interpreter(factor));
                if is_known && self.look_of_content(key, content) != Look::Prose { Look::Item } else { Look::Prose }
            }
        }
    }

    fn look_of_content(&self, key: &Key, text: &str) -> Look {
        let is_name = |text: &str, is_letter: fn(char) -> bool| {
            text.starts_with(is_letter)
                && !text.ends_with('.')
                && text.chars().all(|c| is_letter(c) || c.is_ascii_digit() || "-_.*".contains(c))
        };
        let word_if = |is_word: bool| if is_word { Look::Word } else { Look::Prose };
        let item_if = |is_item: bool| if is_item { Look::Item } else { Look::Prose };
        let is_lower = is_name(text, |c| c.is_ascii_lowercase());
        match key.value_type {
            ValueType::Deps | ValueType::Requirements if is_lower => Look::Word,
            ValueType::Deps | ValueType::Requirements => {
                let is_option = ["-r", "-c", "-e", "--"].iter().any(|option| text.starts_with(option))
                    && text.contains(char::is_alphabetic)
                    && text.split(' ').count() <= 2;
                // A name alone was handled above. With a capital letter it is more likely a heading.
                let is_detailed = |requirement: requirement::Requirement<'_>| requirement.name != text;
                item_if(is_option || text.starts_with("git+") || requirement::parse(text).is_ok_and(is_detailed))
            }
            ValueType::Commands => self.look_of_command(text),
            ValueType::SetEnv => {
                item_if(text.split_once('=').is_some_and(|(name, _)| is_name(name.trim(), |c| c.is_ascii_uppercase())))
            }
            ValueType::EnvList => {
                let is_known = |factor: &str| self.factors.contains(factor) || names::is_interpreter(factor);
                let expanded = ini::few_names(text).filter(|all| !all.iter().any(|name| name.contains(' ')));
                match expanded.as_deref() {
                    // A name without an interpreter may be the heading of the names below it.
                    Some([name]) if !name.split('-').any(names::is_interpreter) => word_if(is_lower),
                    Some(all) => item_if(all.iter().flat_map(|name| name.split('-')).any(is_known)),
                    None => Look::Prose,
                }
            }
            _ if key.name == "pass_env" => word_if(is_name(text, |c| c.is_ascii_uppercase())),
            _ => word_if(is_lower),
        }
    }

    fn look_of_command(&self, text: &str) -> Look {
        let program = first_word(text);
        // `build sdist/wheel` is a sentence even in a file that installs `build`, so a project's name needs an option.
        let is_known = self.programs.contains(program)
            || PROGRAMS.split(' ').any(|known| known == program)
            || (self.projects.contains(program) && (text == program || text.contains(" -")));
        let is_program =
            text.starts_with(['{', '.']) || (is_known && program.starts_with(|c: char| c.is_ascii_lowercase()));
        let before_quotes = text.split(['"', '\'']).next().unwrap_or(text);
        let has_prose = before_quotes.split(' ').any(|word| PROSE.split(' ').any(|prose| prose == word));
        let ends_sentence = text.ends_with([':', ',']) || (text.ends_with('.') && !text.ends_with(" ."));
        match is_program && !has_prose && !ends_sentence {
            true if text.contains(" -") || text.contains(['/', '{', '.', '=']) => Look::Item,
            true => Look::Word,
            false => Look::Prose,
        }
    }
}

/// Whether the entry has a comment in any place where a line of it could stand.
pub(crate) fn may_have_some(slot: Slot, config: &Config<'_>) -> bool {
    let entry = config.entry(slot);
    entry.lines.iter().any(|line| !line.leading.is_empty())
        || !entry.trailing.is_empty()
        || in_margin_below(slot, config).iter().any(is_indented)
}

/// The program of a command, or the project of a requirement.
fn first_word(line: &str) -> &str {
    line.trim_start_matches(['-', '!', ' ']).split([' ', '<', '>', '=', '[', ';', '~']).next().unwrap_or_default()
}

fn code<'a>(comment: &Comment<'a>) -> &'a str {
    comment.text.trim_start_matches(['#', ';']).trim()
}

/// The comments that touch the end of the entry with their `#` in the margin, up to any switched-off key or header.
fn in_margin_below<'a>(slot: Slot, config: &Config<'a>) -> &'a [Comment<'a>] {
    let section = &config.ini.sections[slot.owner];
    let below = section.entries.get(slot.entry + 1).map_or(&section.trailing, |next| &next.leading);
    let starts_another = |comment: &Comment<'_>| {
        let text = code(comment);
        let is_key = text.split_once('=').is_some_and(|(key, _)| keys::find(Scope::Env, key.trim()).is_some());
        comment.blank_line_before || is_key || text.starts_with('[')
    };
    &below[..below.iter().position(starts_another).unwrap_or(below.len())]
}

/// Whether the text after the `#` is indented as a line of a value would be.
fn is_indented(comment: &Comment<'_>) -> bool {
    comment.text[1..].starts_with("  ") || comment.text[1..].starts_with('\t')
}
