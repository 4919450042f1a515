//! Documents, comments and messages. A sentence gets the new name only if it is about tox's own settings in this
//! project, and is still true afterwards. Whatever gives reason to doubt that leaves it for a person.

mod passage;

use toxfmt_tox::keys::{self, Scope};

use self::passage::Passage;
use super::occurrence::Spelling;
use super::page::{Meant, Mention, Page};
use super::{code, dependents};
use crate::claim::Claim;
use crate::finding::Edit;
use crate::migration::Migration;
use crate::notice::Problem;
use crate::role::{self, Role};
use crate::{Span, text};

/// A README that names the file more often than this is the manual of a tool that reads such files.
const MOST_IN_A_README: usize = 5;
/// The directives with which a document takes in a file's text.
const INCLUDES: [&str; 4] = ["literalinclude", "include::", "--8<--", "{include"];

pub(super) fn claims(page: &Page, mentions: &[&Mention]) -> Vec<Claim> {
    if mentions.is_empty() {
        return Vec::new();
    }
    let (text, migration) = (page.text, page.scene.migration);
    let passages: Vec<_> = mentions.iter().map(|mention| Passage::around(page, mention.found)).collect();
    let is_manual = match page.role {
        Role::Guide | Role::Build | Role::Bot => false,
        Role::Readme => mentions.len() > MOST_IN_A_README || passages.iter().any(Passage::is_general),
        Role::Code => code::serves_users(page),
        Role::Other | Role::Record => true,
    };
    let headers: Vec<_> = passages.iter().map(|passage| renamed_headers(page, passage)).collect();
    // A document that shows or explains INI anywhere else would contradict itself.
    let is_renamed = |header: &Span| headers.iter().flatten().flatten().any(|edit| header.contains(&edit.span.start));
    let is_toxs =
        |header: &Span| ["[testenv", "[tox]", "[tox:"].iter().any(|start| text[header.clone()].starts_with(start));
    let shows_ini = passage::headers(text, 0..text.len()).any(|header| is_toxs(&header) && !is_renamed(&header));
    // What is said of a generated file holds for the new one only once the generator has been changed.
    let is_generated = dependents::generators_notice(migration.source_text).is_some();
    let has_other_settings = has_other_settings(migration);

    let claim = |((mention, passage), headers): ((&&Mention, &Passage), &Option<Vec<Edit>>)| {
        let (found, span) = (mention.found, mention.found.name.clone());
        let is_source = mention.meant == Meant::Source && found.spelling == Spelling::Plain;
        if text::has_part(found.before(text), &INCLUDES) && mention.meant != Meant::Unlikely {
            return Claim::report(span.clone(), Problem::UnknownReader, vec![page.scene.edit(span, migration.target)]);
        }
        let is_link = is_source && passage.links_to_it();
        if found.spelling == Spelling::Wildcard
            || mention.meant == Meant::Unlikely
            || passage.is_history()
            || is_manual && !is_link
        {
            return Claim::report(span, Problem::General, Vec::new());
        }
        let home = passage.tool_with_section(migration);
        let is_about_tox = match has_other_settings {
            true => passage.is_about_environments(),
            false => page.role != Role::Readme || is_link || passage.is_about_environments() || passage.names_tox(),
        };
        let stays_true = is_source
            && !shows_ini
            && !is_generated
            && !migration.source_stays
            && (home.is_some() || is_about_tox && passage.named_tool().is_none() && headers.is_some())
            && passage.allows_another_name(migration.target);
        let likely = home.or_else(|| migration.home_of(passage.named_tool()?)).unwrap_or(migration.target);
        let mut edits = Vec::from_iter(found.spell(likely).map(|new| prose_edit(page, span.clone(), new)));
        if likely == migration.target {
            edits.extend(headers.iter().flatten().cloned().chain(renamed_keys(page, passage)));
        }
        if stays_true { Claim::edit(span, edits) } else { Claim::report(span, Problem::Prose, edits) }
    };
    mentions.iter().zip(&passages).zip(&headers).map(claim).collect()
}

fn prose_edit(page: &Page, span: Span, text: String) -> Edit {
    Edit { is_prose: true, ..page.scene.edit(span, text) }
}

/// Whether the source holds anything for another tool, so that a sentence about it need not be about tox.
fn has_other_settings(migration: &Migration) -> bool {
    let mut sections =
        migration.source_text.lines().filter_map(|line| Some(line.strip_prefix('[')?.split_once(']')?.0));
    !migration.moved.is_empty() || sections.any(toxfmt_tools::is_other_tools_section)
}

/// The edits that name the tables in place of the sections of a paragraph; `None` if one of them has no such table.
fn renamed_headers(page: &Page, passage: &Passage) -> Option<Vec<Edit>> {
    let migration = page.scene.migration;
    let prefix = if migration.target == "pyproject.toml" { "tool.tox." } else { "" };
    let rename = |(header, inside): (Span, Span)| {
        let table = match &page.text[inside.clone()] {
            "testenv" => format!("{prefix}env_run_base"),
            section => format!("{prefix}env.{}", section.strip_prefix("testenv:")?),
        };
        // A header on a line of its own starts an example, whose keys are INI too.
        let is_quoted = passage.sentence.contains(&header.start)
            && page.text[text::line(page.text, header.start)].trim().len() > header.len();
        (is_quoted && migration.target_text.contains(&format!("[{table}]"))).then(|| prose_edit(page, inside, table))
    };
    let in_brackets =
        passage::headers(page.text, passage.paragraph.clone()).map(|it| (it.clone(), it.start + 1..it.end - 1));
    let bare = passage::bare_sections(page.text, passage.paragraph.clone()).map(|it| (it.clone(), it));
    in_brackets.chain(bare).map(rename).collect()
}

/// The edits that give the keys of a paragraph the names that they have now.
fn renamed_keys<'a>(page: &'a Page, passage: &Passage) -> impl Iterator<Item = Edit> + 'a {
    let migration = page.scene.migration;
    let rename = move |word: &str| {
        let key = [Scope::Core, Scope::Env].into_iter().find_map(|scope| keys::find(scope, word))?;
        let has_moved =
            key.name != word && !migration.target_text.contains(word) && migration.target_text.contains(key.name);
        (has_moved && role::extension(migration.source) != "toml")
            .then(|| prose_edit(page, text::span_of(page.text, word), key.name.to_owned()))
    };
    text::words(&page.text[passage.paragraph.clone()]).filter_map(rename)
}
