//! Joins lines that end in a backslash. tox drops the lines whose condition fails first, so which lines join can
//! depend on the environment; here that is worked out for all environments at once.

use toxfmt_tox::condition::Guard;

use super::line::{JoinedLine, Line, SourceLine};
use super::substitution::{self, Resolve, Token};
use super::text::{Part, Text};
use crate::Error;
use crate::limits::Budget;

/// A source line, where it is kept.
#[derive(Clone)]
struct Segment<'a> {
    kept: Guard,
    source: &'a SourceLine,
    /// What comes between this line and the next, if they join.
    joiner: Option<&'static str>,
}

impl Segment<'_> {
    fn text(&self) -> String {
        let content = self.source.content.as_str();
        match self.joiner {
            Some("") => content[..content.len() - 1].to_owned(),
            joiner => format!("{content}{}", joiner.unwrap_or_default()),
        }
    }
}

pub(super) fn join(source: &[SourceLine], resolve: Resolve<'_>, budget: &Budget) -> Result<Vec<Line>, Error> {
    let mut joiner = Joiner { lines: Vec::with_capacity(source.len()), resolve, budget };
    let mut run = Vec::new();
    // Where the last kept line goes on, and where the line just above went on but was dropped.
    let (mut open, mut skipping) = (Guard::Never, Guard::Never);
    let last = source.iter().rposition(|line| !line.content.is_empty());
    for (index, (line, in_substitution)) in source.iter().zip(inside_substitution(source)).enumerate() {
        let has_backslash = line.content.ends_with('\\');
        let skipped = std::mem::replace(&mut skipping, Guard::Never);
        let kept = match &line.condition {
            None if line.content.is_empty() => continue,
            None if has_backslash => Guard::Always,
            // The end of a dropped command is dropped with it.
            None => (!skipped.and(&!open.clone())).shortened(&Guard::Always),
            Some(condition) => condition.clone(),
        };
        if has_backslash {
            skipping = !kept.clone();
        }
        // On the very last line nothing is left to join, and the backslash stays.
        let goes_on = has_backslash && Some(index) != last;
        let between = if goes_on { Some("") } else { in_substitution.then_some("\n") };
        // A kept line without a backslash closes the run, but only for the environments that keep it.
        open = match between {
            Some(_) => Guard::any([open, kept.clone()]),
            None if open == Guard::Never => open,
            None => open.and(&!kept.clone()).shortened(&Guard::Always),
        };
        budget.spend(open.atoms().len() * 16)?;
        run.push(Segment { kept, source: line, joiner: between });
        // No environment joins across this point, so what follows is read on its own.
        if open == Guard::Never {
            joiner.add(&std::mem::take(&mut run), &Guard::Always)?;
        }
    }
    joiner.add(&run, &Guard::Always)?;
    Ok(joiner.lines)
}

/// For each line, whether it ends inside a substitution with a default that a later line closes.
fn inside_substitution(source: &[SourceLine]) -> Vec<bool> {
    let mut inside = vec![false; source.len()];
    let mut open: Vec<Option<usize>> = Vec::new();
    for (index, line) in source.iter().enumerate() {
        for (at, brace) in line.content.match_indices(['{', '}']).filter(|(at, _)| !line.content[..*at].ends_with('\\'))
        {
            if brace == "{" {
                // Only these have a default, which may go on in the next line. Any other brace is only counted.
                let is_live = ["{posargs:", "{env:", "{tty:"].iter().any(|head| line.content[at..].starts_with(head));
                open.push(is_live.then_some(index));
            } else if let Some(start) = open.pop().flatten() {
                inside[start..index].fill(true);
            }
        }
    }
    inside
}

struct Joiner<'a> {
    lines: Vec<Line>,
    resolve: Resolve<'a>,
    budget: &'a Budget,
}

impl Joiner<'_> {
    /// Adds the lines that a run of segments gives where `context` holds.
    fn add(&mut self, run: &[Segment<'_>], context: &Guard) -> Result<(), Error> {
        let _level = self.budget.descend(run.iter().map(|segment| segment.source.content.len() + 64).sum())?;
        if run.len() > 1 {
            let closes = |segment: &Segment<'_>| segment.joiner.is_none() && segment.kept == Guard::Always;
            if run[..run.len() - 1].iter().any(closes) {
                return run.split_inclusive(closes).try_for_each(|part| self.add(part, context));
            }
        }
        let applies = Guard::any(run.iter().map(|segment| segment.kept.clone()));
        if run.len() == 1 || applies == Guard::Never {
            return self.push(run, context.and(&applies));
        }
        let applies = applies.shortened(context);
        let context_here = context.and(&applies);
        let run = narrowed(run, &context_here);
        // Mostly the run is one line with optional parts. Where a condition decides where it ends, each side is read
        // again.
        let Some(choice) = deciding_condition(&run, &context_here) else { return self.push(&run, context_here) };
        for holds in [true, false] {
            let settle = |segment: &Segment<'_>| segment.kept == choice;
            let mut run = run.clone();
            run.iter_mut().filter(|segment| settle(segment)).for_each(|segment| segment.kept = Guard::constant(holds));
            let side = if holds { choice.clone() } else { !choice.clone() };
            let context = context_here.and(&side).shortened(&Guard::Always);
            self.add(&narrowed(&run, &context), &context)?;
        }
        Ok(())
    }

    fn push(&mut self, run: &[Segment<'_>], guard: Guard) -> Result<(), Error> {
        let (Some(first), Some(last)) = (run.first(), run.last()) else { return Ok(()) };
        let mut tokens = Vec::new();
        let mut pending = String::new();
        for segment in run {
            if run.len() == 1 || segment.kept == Guard::Always {
                pending.push_str(&segment.text());
                continue;
            }
            // A conditional line becomes one token, so that a substitution can open before it and close after it.
            substitution::tokenize(&std::mem::take(&mut pending), &mut tokens);
            let then = self.parse(Vec::new(), &segment.text())?;
            tokens.push(Token::Part(Box::new(Part::When {
                guard: segment.kept.clone(),
                then,
                otherwise: Text::default(),
            })));
        }
        let piece = |(index, segment): (usize, &Segment<'_>)| {
            let above = segment.source.above.iter().filter(|_| index > 0);
            let comments =
                above.chain(segment.source.beside.iter().filter(|_| index + 1 < run.len())).cloned().collect();
            JoinedLine {
                content: segment.source.content.clone(),
                is_conditional: segment.kept != Guard::Always,
                comments,
            }
        };
        let pieces = if run.len() > 1 { run.iter().enumerate().map(piece).collect() } else { Vec::new() };
        self.lines.push(Line {
            guard,
            text: self.parse(tokens, &pending)?,
            span: first.source.span.start..last.source.span.end,
            above: first.source.above.clone(),
            beside: last.source.beside.clone(),
            pieces,
        });
        Ok(())
    }

    fn parse(&self, mut tokens: Vec<Token>, rest: &str) -> Result<Text, Error> {
        if tokens.is_empty() && !rest.contains(['{', '[', '\\']) {
            return Ok(rest.into());
        }
        substitution::tokenize(rest, &mut tokens);
        substitution::parse(tokens, self.resolve)
    }
}

fn narrowed<'a>(run: &[Segment<'a>], context: &Guard) -> Vec<Segment<'a>> {
    let narrow = |segment: &Segment<'a>| Segment { kept: segment.kept.shortened(context), ..segment.clone() };
    run.iter().map(narrow).filter(|segment| segment.kept != Guard::Never).collect()
}

/// A condition that must be settled before the run can be read as one line with optional parts.
fn deciding_condition(run: &[Segment<'_>], context: &Guard) -> Option<Guard> {
    let decides = |&(index, segment): &(usize, &Segment<'_>)| {
        let content = &segment.source.content;
        let splits_braces = content.matches('{').count() != content.matches('}').count();
        let later = || Guard::any(run[index + 1..].iter().map(|later| later.kept.clone()));
        let ends_early = segment.joiner.is_none() && context.and(&segment.kept).and(&later()).is_possible();
        ends_early || (splits_braces && segment.kept != Guard::Always)
    };
    let (index, segment) = run.iter().enumerate().find(decides)?;
    // An unconditional end is split off by the caller, once any condition is settled.
    Some(segment.kept.clone()).filter(|kept| *kept != Guard::Always).or_else(|| Some(run.get(index + 1)?.kept.clone()))
}
