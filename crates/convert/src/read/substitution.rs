//! Finds the `{substitutions}` in a line.

use toxfmt_tox::braces::{self, Head, Symbol};
use toxfmt_tox::substitution::setting_name;

use super::text::{Part, Pick, Text, Variable};
use crate::Error;
use crate::limits::{self, MOST_NESTING};

pub(super) enum Token {
    Char(char),
    /// An escape, or a part of the line that was parsed on its own.
    Part(Box<Part>),
}

/// Gives the part for `{[section]key}`, if there is such a key; without a key, a `Pick` from that section.
pub(super) type Resolve<'a> = &'a dyn Fn(&str, &str) -> Option<Part>;

/// `[]` is the old spelling of `{posargs}`.
pub(super) fn tokenize(text: &str, tokens: &mut Vec<Token>) {
    tokens.reserve(text.len());
    let mut symbols = braces::symbols(text).map(|(_, symbol)| symbol).peekable();
    while let Some(symbol) = symbols.next() {
        tokens.push(match symbol {
            Symbol::Plain('[') if symbols.next_if_eq(&Symbol::Plain(']')).is_some() => {
                Token::Part(Box::new(Part::Posargs(Text::default())))
            }
            Symbol::Plain(c) => Token::Char(c),
            Symbol::Escaped(c) => Token::Part(Box::new(Part::Escaped(c))),
        });
    }
}

/// text = (character | `{` text (`:` text)* `}`)*. A brace without a partner is a character.
pub(super) fn parse(tokens: Vec<Token>, resolve: Resolve<'_>) -> Result<Text, Error> {
    // Pair the braces first: whether `{` opens a group is known only once its `}` is found.
    let characters = tokens.iter().enumerate().filter_map(|(index, token)| match token {
        Token::Char(c) => Some((index, *c)),
        Token::Part(_) => None,
    });
    let mut is_paired = vec![false; tokens.len()];
    braces::pairs(characters).for_each(|(open, _, _)| is_paired[open] = true);
    // For each open group: the text before it, and its finished arguments.
    let mut groups: Vec<(Text, Vec<Text>)> = Vec::new();
    let mut text = Text::default();
    // Characters are added a run at a time, so that each literal is allocated once.
    let mut run = String::with_capacity(tokens.len());
    for (token, is_paired) in tokens.into_iter().zip(is_paired) {
        if let Token::Char(c) = token
            && !matches!(c, '{' | ':' | '}')
        {
            run.push(c);
            continue;
        }
        text.push_str(&run);
        run.clear();
        match (token, groups.last_mut()) {
            (Token::Char('{'), _) if is_paired => groups.push((std::mem::take(&mut text), Vec::new())),
            (Token::Char(':'), Some((_, arguments))) => arguments.push(std::mem::take(&mut text)),
            (Token::Char('}'), Some((before, arguments))) => {
                arguments.push(text);
                text = std::mem::take(before);
                text.append(group(arguments, resolve));
                groups.pop();
            }
            (Token::Char(c), _) => text.push_char(c),
            (Token::Part(part), _) => text.push(*part),
        }
        if groups.len() > MOST_NESTING {
            return Err(limits::too_deep());
        }
    }
    text.push_str(&run);
    Ok(text)
}

fn group(arguments: &[Text], resolve: Resolve<'_>) -> Text {
    let from = |index: usize| joined(arguments.get(index..).unwrap_or_default());
    let nth = |index: usize| arguments.get(index).cloned().unwrap_or_default();
    match arguments.first().map_or(Some(""), Text::literal) {
        Some("/") => Part::Setting("/").into(),
        Some("") if arguments.len() == 2 && nth(1).is_empty() => Part::Setting(":").into(),
        Some("env") => Part::Variable(Variable { name: nth(1), default: from(2), from_outside: false }).into(),
        Some("posargs") => Part::Posargs(from(1)).into(),
        Some("tty") => Part::Tty { on: nth(1), off: nth(2) }.into(),
        Some("glob") => Part::Glob { pattern: nth(1), default: from(2) }.into(),
        // INI cannot label factors, so this is always its default.
        Some("factor") if arguments.len() > 1 => from(2),
        _ => {
            let inside = from(0);
            reference(&inside, resolve).unwrap_or_else(|| {
                // tox leaves a group that names nothing as it is, with its inner substitutions done.
                let mut unresolved = Text::from("{");
                unresolved.append(inside);
                unresolved.push_char('}');
                unresolved
            })
        }
    }
}

fn joined(arguments: &[Text]) -> Text {
    let mut text = Text::default();
    for (index, argument) in arguments.iter().enumerate() {
        text.push_str(if index > 0 { ":" } else { "" });
        text.append(argument.clone());
    }
    text
}

/// reference = (`[` section `]`)? key (`:` default)?
fn reference(inside: &Text, resolve: Resolve<'_>) -> Option<Text> {
    let start = inside.start();
    let is_computed = inside.literal().is_none();
    let head @ Head { table: section, name: key, rest: tail, .. } = Head::split(start);
    if let (None, Some(unfinished)) = (section, start.strip_prefix('[')) {
        // A substitution inside the brackets may complete the section's name.
        return (is_computed && is_section_name(unfinished)).then(|| Part::Computed.into());
    }
    if tail.is_empty() && is_computed {
        return section.map(|section| picked(section, inside, resolve).unwrap_or(Part::Computed).into());
    }
    if !head.is_complete() || section.is_some_and(|s| !is_section_name(s)) {
        return None;
    }
    let found = match section {
        Some(section) => resolve(section, key),
        None => setting_name(key).map(Part::Setting),
    };
    // A key that does not exist gives the default after its colon.
    found.map(Text::from).or_else(|| inside.strip_prefix(&format!("{}:", &start[..start.len() - tail.len()])))
}

fn picked(section: &str, inside: &Text, resolve: Resolve<'_>) -> Option<Part> {
    let Some(Part::Pick(pick)) = resolve(section, "") else { return None };
    let rest = inside.strip_prefix(&format!("[{section}]"))?;
    let is_simple = |part: &&Part| matches!(part, Part::Literal(_) | Part::Setting(_) | Part::Variable(_));
    let (key, default) =
        rest.split_once(|c| c == ':').map_or((rest.clone(), None), |(key, default)| (key, Some(default)));
    rest.walk().iter().all(is_simple).then(|| Part::Pick(Box::new(Pick { key, default, ..*pick })))
}

fn is_section_name(name: &str) -> bool {
    name.starts_with("testenv:") || name.chars().all(|c| c.is_alphanumeric() || "_.:-".contains(c))
}
