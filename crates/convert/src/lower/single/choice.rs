//! A string that differs by factor or by name, as a lookup in a small table in the place of a chain of `else`.

use std::rc::Rc;

use foldhash::HashSet;
use toxfmt_tox::condition::{Atom, Guard};
use toxfmt_tox::keys::Key;
use toxfmt_tox::platform;
use toxfmt_tox::substitution::is_key_char;

use super::text::has_firm_ends;
use crate::Error;
use crate::lower::site::Site;
use crate::lower::strings::written_out;
use crate::read::lines::Lines;
use crate::read::text::{Part, Text, Variants};
use crate::tree::strings::is_verbatim;

/// A part of the value: a line without a condition, or neighbouring lines of which no name has two.
enum Clause {
    Fixed(Text),
    Group(Vec<(String, Text)>),
    /// A text that is there unless the name has one of the factors.
    Unless(Vec<String>, Text),
}

/// The value by factor, and how many lookups that takes. `unset` is the value where no line applies.
pub(super) fn by_factor(
    key: &Key,
    lines: &Lines,
    unset: Option<&Text>,
    site: Site<'_>,
) -> Result<Option<(Text, usize)>, Error> {
    let Some(clauses) = clauses(key, lines, site)? else { return Ok(None) };
    let choice =
        |cases, otherwise: Text| Part::Choice(Rc::new(Variants { key: key.name, cases, otherwise: Some(otherwise) }));
    let fixed = clauses.iter().position(|clause| matches!(clause, Clause::Fixed(_)));
    // Without a line that always applies, the key can be unset, and the table needs a row for that.
    let Some(fixed) = fixed else {
        return Ok(match (clauses.as_slice(), unset.filter(|text| can_be_looked_up(text))) {
            ([Clause::Group(cases)], Some(unset)) => Some((choice(cases.clone(), unset.clone()).into(), 1)),
            _ => None,
        });
    };
    // tox joins the lines of any other key with line breaks, which nobody means.
    if key.name != "description" {
        return Ok(None);
    }
    let mut text = Text::default();
    for (index, clause) in clauses.iter().enumerate() {
        // Each optional clause carries its own space, on the side that faces the fixed text, so none is left over.
        let space = [Part::Literal(" ".to_owned())];
        let spaced = |text: &Text| -> Text {
            let (before, after) =
                if index > fixed { (&space[..], &[][..]) } else { (&[][..], &space[..usize::from(index < fixed)]) };
            before.iter().chain(text.parts()).chain(after).cloned().collect()
        };
        match clause {
            Clause::Fixed(fixed) => text.append(spaced(fixed)),
            Clause::Group(cases) => {
                text.push(choice(
                    cases.iter().map(|(factor, text)| (factor.clone(), spaced(text))).collect(),
                    Text::default(),
                ));
            }
            Clause::Unless(factors, own) => {
                text.push(choice(
                    factors.iter().map(|factor| (factor.clone(), Text::default())).collect(),
                    spaced(own),
                ));
            }
        }
    }
    let count = clauses.iter().filter(|clause| !matches!(clause, Clause::Fixed(_))).count();
    Ok(Some((if count == 1 { as_whole_texts(&text) } else { text }, count)))
}

/// A table of whole sentences reads better than one of their middles.
fn as_whole_texts(text: &Text) -> Text {
    let found = text
        .parts()
        .iter()
        .enumerate()
        .find_map(|(at, part)| if let Part::Choice(choice) = part { Some((at, choice)) } else { None });
    let Some((at, choice)) = found else { return text.clone() };
    let cases = choice.cases.iter().map(|(factor, clause)| (factor.clone(), text.with(at, clause))).collect();
    let otherwise = choice.otherwise.as_ref().map(|clause| text.with(at, clause));
    Part::Choice(Rc::new(Variants { key: choice.key, cases, otherwise })).into()
}

fn clauses(key: &Key, lines: &Lines, site: Site<'_>) -> Result<Option<Vec<Clause>>, Error> {
    let names = site.names();
    site.budget().spend(names.len() * lines.lines.len() / 8)?;
    let names: Vec<HashSet<&str>> = names.iter().map(|name| name.split('-').collect()).collect();
    // The names that have a factor of the last group.
    let mut served: HashSet<usize> = HashSet::default();
    let mut clauses = Vec::new();
    for line in lines.lines.iter().filter(|line| !line.text.is_empty()) {
        let (guard, text) = (site.resolve(&line.guard), written_out(&line.text, site)?);
        let is_usable = |factors: &Vec<String>| factors.iter().all(|factor| is_in_the_name(factor, key, &text, lines));
        let (wanted, unwanted) = (any_of(&guard).filter(is_usable), any_of(&!guard.clone()).filter(is_usable));
        match (guard, wanted, unwanted) {
            (Guard::Never, ..) => {}
            _ if !can_be_looked_up(&text) || !has_firm_ends(&text) => return Ok(None),
            (Guard::Always, ..) => clauses.push(Clause::Fixed(text)),
            (_, Some(factors), _) => {
                let has_one = |&index: &usize| factors.iter().any(|factor| names[index].contains(factor.as_str()));
                let users: Vec<usize> = (0..names.len()).filter(has_one).collect();
                let cases = factors.iter().map(|factor| (factor.clone(), text.clone()));
                // A lookup gives one row, so a line joins the group only if no name has a factor of both.
                let is_apart = |group: &[(String, Text)]| {
                    users.iter().all(|user| !served.contains(user))
                        && group.iter().all(|(other, _)| !factors.contains(other))
                };
                match clauses.last_mut() {
                    Some(Clause::Group(group)) if is_apart(group) => group.extend(cases),
                    _ => {
                        served.clear();
                        clauses.push(Clause::Group(cases.collect()));
                    }
                }
                served.extend(users);
            }
            (_, _, Some(factors)) => clauses.push(Clause::Unless(factors, text)),
            _ => return Ok(None),
        }
    }
    Ok(Some(clauses))
}

/// The factors, if the guard asks for any one of them.
fn any_of(guard: &Guard) -> Option<Vec<String>> {
    let terms = if let Guard::Any(terms) = guard { terms } else { std::slice::from_ref(guard) };
    terms
        .iter()
        .map(|term| if let Guard::Is(Atom::Factor(name)) = term { Some(name.to_string()) } else { None })
        .collect()
}

/// `{factor:...}` looks at the name alone, while the machine too can make a condition hold. For `linux: linux` in
/// `platform` that changes nothing, unless another line lets the environment run there as well.
fn is_in_the_name(factor: &str, key: &Key, text: &Text, lines: &Lines) -> bool {
    let restates = || {
        let others = lines.lines.iter().map(|line| line.text.literal()).filter(|other| *other != Some(factor));
        let is_elsewhere = |other: Option<&str>| other.is_some_and(platform::is_platform);
        key.name == "platform" && text.literal() == Some(factor) && others.into_iter().all(is_elsewhere)
    };
    factor.chars().all(is_key_char) && (!platform::is_implicit(factor) || restates())
}

/// A lookup by the environment's whole name, if every name and value can stand in a table.
pub(super) fn by_name(key: &Key, cases: Vec<(String, Text)>) -> Option<Text> {
    let is_usable = cases.iter().all(|(name, text)| name.chars().all(is_key_char) && can_be_looked_up(text));
    is_usable.then(|| Part::Choice(Rc::new(Variants { key: key.name, cases, otherwise: None })).into())
}

fn can_be_looked_up(text: &Text) -> bool {
    let is_open = |part: &&Part| matches!(part, Part::When { .. } | Part::Choice(_));
    is_verbatim(text) && !text.has_char(|c| c == '\n') && !text.walk().iter().any(is_open)
}
