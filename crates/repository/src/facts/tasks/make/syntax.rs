//! The lines of a Makefile. Nothing is expanded here.

use crate::Span;
use crate::text::{self, span_of};

pub(super) enum Statement {
    Assignment(Assignment),
    /// `export A B`, or a bare `export`.
    Export(Span),
    Include(Span),
    Rule(Rule),
    /// A line that is only expanded, such as `$(shell ...)`.
    Other(Span),
}

#[derive(Clone)]
pub(super) struct Assignment {
    pub(super) name: Span,
    pub(super) operator: &'static str,
    pub(super) value: Span,
    pub(super) exports: bool,
    /// Whether it stands under an `ifeq` or the like.
    pub(super) is_conditional: bool,
}

pub(super) struct Rule {
    pub(super) targets: Span,
    pub(super) prerequisites: Span,
    /// That of `target: NAME = value`.
    pub(super) assignment: Option<Assignment>,
    pub(super) recipe: Vec<Span>,
}

/// Both branches of a conditional are read.
pub(super) fn parse(text: &str) -> Vec<Statement> {
    let (mut statements, mut conditionals) = (Vec::new(), 0_usize);
    let mut lines = logical_lines(text).into_iter();
    while let Some(line) = lines.next() {
        let code = without_comment(&text[line.clone()]).trim();
        let (keyword, rest) = code.split_at(code.find([' ', '\t', '(']).unwrap_or(code.len()));
        if let Some(Statement::Rule(rule)) = statements.last_mut().filter(|_| text[line.clone()].starts_with('\t')) {
            rule.recipe.push(line.start + 1..line.end);
            continue;
        }
        match keyword {
            "" | "else" => {}
            "ifeq" | "ifneq" | "ifdef" | "ifndef" => conditionals += 1,
            "endif" => conditionals = conditionals.saturating_sub(1),
            "include" | "-include" | "sinclude" => statements.push(Statement::Include(span_of(text, rest))),
            "define" => {
                let body: Vec<_> = lines.by_ref().take_while(|line| text[line.clone()].trim() != "endef").collect();
                let value =
                    body.first().zip(body.last()).map_or(line.end..line.end, |(first, last)| first.start..last.end);
                let name = span_of(text, rest.trim_matches([' ', '\t', '=', ':']));
                let is_conditional = conditionals > 0;
                statements.push(Statement::Assignment(Assignment {
                    name,
                    operator: "=",
                    value,
                    exports: false,
                    is_conditional,
                }));
            }
            _ => statements.push(match assignment(text, code, conditionals > 0) {
                Some(assignment) => Statement::Assignment(assignment),
                None if keyword == "export" => Statement::Export(span_of(text, rest)),
                None => {
                    rule(text, code, conditionals > 0).map_or(Statement::Other(span_of(text, code)), Statement::Rule)
                }
            }),
        }
    }
    statements
}

fn logical_lines(text: &str) -> Vec<Span> {
    let (mut lines, mut is_continued) = (Vec::<Span>::new(), false);
    for (start, line) in text::lines(text) {
        match lines.last_mut().filter(|_| is_continued) {
            Some(last) => last.end = start + line.len(),
            None => lines.push(start..start + line.len()),
        }
        is_continued = line.ends_with('\\');
    }
    lines
}

fn without_comment(line: &str) -> &str {
    let start = outside_references(line).find(|(at, letter)| *letter == '#' && !line[..*at].ends_with('\\'));
    start.map_or(line, |(at, _)| &line[..at])
}

/// The characters that are not inside `$(...)`, `${...}` or other brackets.
pub(super) fn outside_references(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0_usize;
    text.char_indices().filter(move |(_, letter)| {
        let closes = matches!(letter, ')' | '}');
        depth = (depth + usize::from(matches!(letter, '(' | '{'))).saturating_sub(usize::from(closes));
        depth == 0
    })
}

/// `code` is a slice of `text`.
fn assignment(text: &str, code: &str, is_conditional: bool) -> Option<Assignment> {
    let (equals, _) = outside_references(code).find(|(_, letter)| *letter == '=')?;
    let operator =
        ["::=", ":=", "?=", "+=", "!=", "="].into_iter().find(|operator| code[..=equals].ends_with(operator))?;
    let mut words = code[..equals + 1 - operator.len()].split_whitespace();
    let name = words.next_back().filter(|name| !name.contains(':'))?;
    let is_modifier = |word| matches!(word, "export" | "override" | "private");
    words.clone().all(is_modifier).then(|| Assignment {
        name: span_of(text, name),
        operator,
        value: span_of(text, code[equals + 1..].trim_start()),
        exports: words.any(|word| word == "export"),
        is_conditional,
    })
}

fn rule(text: &str, code: &str, is_conditional: bool) -> Option<Rule> {
    let (colon, _) = outside_references(code).find(|(_, letter)| *letter == ':')?;
    let rest = code[colon..].trim_start_matches(':');
    let (assignment, targets) = (assignment(text, rest, is_conditional), span_of(text, &code[..colon]));
    if assignment.is_some() {
        return Some(Rule { targets, prerequisites: 0..0, assignment, recipe: Vec::new() });
    }
    let end = outside_references(rest).find(|(_, letter)| *letter == ';').map(|(at, _)| at);
    let recipe = Vec::from_iter(end.map(|end| span_of(text, &rest[end + 1..])));
    Some(Rule { targets, prerequisites: span_of(text, &rest[..end.unwrap_or(rest.len())]), assignment, recipe })
}
