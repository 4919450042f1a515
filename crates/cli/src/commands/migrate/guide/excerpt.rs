//! The few lines of a text that a question has room for.

use std::collections::{BTreeSet, HashMap};

use anstyle::AnsiColor;
use similar::ChangeTag;
use toxfmt_convert::{Question, QuestionKind};

use crate::diff;
use crate::message::Place;
use crate::report::{count, escape, paint};
use crate::source::Source;

/// With this many for the INI and for each choice, most questions fit a terminal of 24 lines.
pub(super) const MOST_LINES: usize = 4;

/// The place of `question`, and its lines. The one that raised it is always among them.
pub(super) fn of_question(source: &Source, question: &Question, color: bool) -> Vec<String> {
    let gutter = |text: &str| gutter(text, color);
    let place = |suffix: String| format!(" {} {}{suffix}", gutter("-->"), escape(&source.name));
    let Some(span) = &question.span else { return vec![place(String::new())] };
    let start = source.position(span.start);
    let within = start.line - 1..=source.lines().index_of(span.end.saturating_sub(1).max(span.start));
    let text = |index: usize| &source.text()[source.lines().span(source.text(), index)];

    // The cause may lie far down in a long command, or in another key that this one refers to.
    let everywhere = 0..=source.lines().index_of(source.text().len());
    let is_cause = |index: &usize| !text(*index).trim_start().starts_with(['#', ';']) && raises(question, text(*index));
    let cause = within.clone().find(is_cause).or_else(|| everywhere.into_iter().find(is_cause));
    let mut indexes: Vec<_> = within.chain(cause).collect::<BTreeSet<_>>().into_iter().collect();
    let total = indexes.len();
    if total > MOST_LINES + 1 {
        indexes.sort_by_key(|index| Some(*index) != cause);
        indexes.truncate(MOST_LINES);
        indexes.sort_unstable();
    }
    let mut lines = vec![place(format!(":{}:{}", start.line, start.column))];
    for (position, &index) in indexes.iter().enumerate() {
        if position > 0 && indexes[position - 1] + 1 < index {
            lines.push("     | ...".to_owned());
        }
        lines.push(format!(
            "{} {}",
            gutter(&format!("{:>4} |", index + 1)),
            escape(&text(index).replace('\t', "    "))
        ));
    }
    let is_cut_at_the_end = total > indexes.len() && indexes.windows(2).all(|pair| pair[0] + 1 == pair[1]);
    lines.extend(is_cut_at_the_end.then(|| format!("     | {}", more(total - indexes.len()))));
    lines
}

/// The first line of a place in another file.
pub(super) fn of_place(place: &Place, color: bool) -> Vec<String> {
    let line = place.region.as_ref().map(|region| {
        let number = gutter(&format!("{:>4} |", region.start.line), color);
        format!("{number} {}", escape(&region.excerpt.lines().next().unwrap_or_default().replace('\t', "    ")))
    });
    [format!(" {} {}", gutter("-->", color), escape(&place.with_line()))].into_iter().chain(line).collect()
}

fn gutter(text: &str, color: bool) -> String {
    paint(text, AnsiColor::Blue.on_default().bold(), color)
}

/// False for the kinds whose first line says it all.
fn raises(question: &Question, line: &str) -> bool {
    let subject = &question.subject;
    match question.kind {
        QuestionKind::WordSplitting => [':', '}'].iter().any(|end| line.contains(&format!("{{env:{subject}{end}"))),
        QuestionKind::PosargsInWord => line.contains("{posargs"),
        _ => false,
    }
}

/// The lines that tell `text` best from the `others`, and how many more differ.
pub(super) fn differences<'a>(text: &'a str, others: &[&'a str]) -> (Vec<&'a str>, usize) {
    let lines = own_lines(text, others.iter().copied());
    if lines.len() <= MOST_LINES + 1 {
        return (lines, 0);
    }
    // One new word can lay a whole array out anew, so lines are ranked by the words that the others lack.
    let (own, theirs) = (word_counts(text), others.iter().map(|other| word_counts(other)).collect::<Vec<_>>());
    let novelty = |line: &str| {
        let lacks = |other: &&HashMap<_, usize>| words(line).any(|word| other.get(word) < own.get(word));
        // The floor follows from a choice, but says little about it.
        if line.starts_with("requires") { 0 } else { theirs.iter().filter(lacks).count() }
    };
    let mut ranked: Vec<_> = lines.iter().map(|line| novelty(line)).enumerate().collect();
    if ranked.iter().any(|(_, novelty)| *novelty > 0) {
        ranked.retain(|(_, novelty)| *novelty > 0);
    }
    ranked.sort_by_key(|(_, novelty)| std::cmp::Reverse(*novelty));
    let shown: BTreeSet<_> = ranked.iter().take(MOST_LINES).map(|(index, _)| *index).collect();
    (shown.iter().map(|index| lines[*index]).collect(), ranked.len() - shown.len())
}

/// The lines of `text` that any of `others` lacks, but for blank ones.
pub(super) fn own_lines<'a>(text: &'a str, others: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut indexes = BTreeSet::new();
    for other in others {
        let diff = diff::lines(other, text);
        let inserted = diff.iter_all_changes().filter(|change| change.tag() == ChangeTag::Insert);
        indexes.extend(inserted.filter_map(|change| change.new_index()));
    }
    let own = text.lines().enumerate().filter(|(index, line)| indexes.contains(index) && !line.trim().is_empty());
    own.map(|(_, line)| line).collect()
}

/// The items of `env_list`, from the first that one of `others` has elsewhere. A diff would hide those that stay
/// between the ones that move, and so the order itself.
pub(super) fn order(text: &str, others: &[&str]) -> Option<String> {
    let items = |text: &str| {
        let document: toml_edit::DocumentMut = text.parse().ok()?;
        let core = document.get("tool").and_then(|tool| tool.get("tox")).unwrap_or(document.as_item());
        let spelt = |item: &toml_edit::Value| {
            item.clone().decorated("", "").to_string().split_whitespace().collect::<Vec<_>>().join(" ")
        };
        Some(core.get("env_list")?.as_array()?.iter().map(spelt).collect::<Vec<_>>())
    };
    let own = items(text)?;
    let first_difference = |other: Vec<String>| own.iter().zip(&other).position(|(own, other)| own != other);
    let same = others.iter().filter_map(|other| first_difference(items(other)?)).min()?;
    Some(format!("env_list = [{}{}]", if same > 0 { "..., " } else { "" }, own[same..].join(", ")))
}

pub(super) fn more(lines: usize) -> String {
    format!("... {}", count(lines, "more line"))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| character.is_whitespace() || ",[]".contains(character)).filter(|word| !word.is_empty())
}

fn word_counts(text: &str) -> HashMap<&str, usize> {
    let mut counts = HashMap::new();
    words(text).for_each(|word| *counts.entry(word).or_default() += 1);
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_word_is_shown_though_its_array_is_laid_out_anew() {
        let new = "requires = [\"tox>=5\"]\nx = [\n  1,\n  2,\n  3,\n  4,\n  5,\n  new,\n]\n";
        assert_eq!(differences(new, &["requires = []\nx = [1, 2, 3, 4, 5]\n"]), (vec!["  new,"], 0));
    }

    #[test]
    fn an_order_is_shown_from_its_first_difference() {
        let shown = order("env_list = [\n  'a',\n  'd', # x\n  'b',\n  'c',\n]", &["env_list = ['a', 'b', 'c', 'd']"]);
        assert_eq!(shown.unwrap(), "env_list = [..., 'd', 'b', 'c']");
    }

    #[test]
    fn the_line_that_raises_a_question_is_shown() {
        let text = "[a]\nx = {env:FLAGS}\n[b]\nc = 1 \\\n 2 \\\n 3 \\\n 4 \\\n 5 \\\n {env:ARGS:}\nd = {[a]x}\n";
        let shown = |variable: &str, from: &str, to: &str| {
            let mut question = Question::new(QuestionKind::WordSplitting, variable, "");
            question.span = Some(text.find(from).unwrap()..text.find(to).unwrap() + to.len());
            of_question(&Source::new("tox.ini", text), &question, false).join("\n")
        };
        assert!(shown("ARGS", "c =", "ARGS:}").ends_with("6 |  3 \\\n     | ...\n   9 |  {env:ARGS:}"));
        assert!(shown("FLAGS", "d =", "]x}").ends_with("2 | x = {env:FLAGS}\n     | ...\n  10 | d = {[a]x}"));
    }
}
