//! What a row no longer does for the target: a review mark, or a refusal where a known call would go wrong.

use toxfmt_marks::{Mark, Variables};
use toxfmt_tox::since;

use crate::Error;
use crate::read::text::Part;
use crate::retarget::context::Context;
use crate::retarget::notes::RetargetNote;
use crate::retarget::walk::reached;
use crate::tree::document::{Document, Row};
use crate::tree::marks::Directive;
use crate::tree::value::Value;

/// Variables that a shell or a CI service sets unasked. One that ends in `_` stands for all that start so.
const AMBIENT: [&str; 12] =
    ["HOME", "PATH", "PWD", "SHELL", "TERM", "USER", "CI", "CI_", "CIRCLE_", "GITHUB_", "RUNNER_", "TRAVIS_"];

/// Whether the loss changes a plain call of tox, or one that the project makes. `row` is as yet unchanged.
pub(super) fn breaks_a_call(loss: &Mark, row: &Row, document: &Document, context: Context<'_>) -> bool {
    match loss {
        Mark::VariableLeftOut { variable, .. } | Mark::VariableCountsAsUnset { variable, .. } => {
            let is_ambient = |name: &&str| variable == name || (name.ends_with('_') && variable.starts_with(name));
            context.request.callers_variables.contains(variable)
                || AMBIENT.iter().any(is_ambient)
                // A condition never saw an env file, but a word did.
                || (matches!(loss, Mark::VariableLeftOut { .. }) && context.file.usage().has_env_file)
        }
        Mark::NoWindowsBackslash { .. } => {
            context.file.config.sets_anywhere("platform") || has_windows_path(document, &row.value)
        }
        Mark::OptionalWordKept { .. } | Mark::OptionalWordLeftOut { .. } => true,
        _ => false,
    }
}

/// `packaging\app.spec` was written for Windows. `\;` and `\(` were written for a POSIX program, and keep working.
fn has_windows_path(document: &Document, value: &Value) -> bool {
    let is_path = |part: &&Part| {
        let starts_a_name = |rest: &str| rest.starts_with(|c: char| c.is_alphanumeric() || "._*".contains(c));
        matches!(part, Part::Literal(text) if text.split('\\').skip(1).any(starts_a_name) || text.ends_with('\\'))
    };
    let is_by_platform =
        |value: &&Value| matches!(value, Value::If { guard, .. } if guard.factors().any(|factor| factor == "win32"));
    let choices = reached(document, value).into_iter().filter(is_by_platform);
    let mut texts = choices.flat_map(|choice| reached(document, choice)).filter_map(Value::as_text);
    texts.any(|text| text.walk().iter().any(is_path))
}

/// Marks the row with the losses that break no known call.
pub(super) fn mark(row: &mut Row, losses: Vec<Mark>, context: Context<'_>) -> Result<(), Error> {
    let mut ignored: Vec<String> = Vec::new();
    for variable in losses.iter().filter_map(ignored_variable) {
        ignored.extend((!ignored.contains(variable)).then(|| variable.clone()));
    }
    withdraw_unsplit(row, &ignored, context);
    let (mut of_variables, others): (Vec<Mark>, Vec<Mark>) =
        losses.into_iter().partition(|loss| ignored_variable(loss).is_some());
    if ignored.len() > 1 {
        let variables = Variables(ignored);
        of_variables = vec![Mark::SeveralCountAsUnset { target: context.target, variables, needs: since::IF }];
    }
    of_variables.truncate(1);
    context.marking(row, |span| {
        for mark in of_variables.into_iter().chain(others) {
            match &mark {
                // A variable is hardly ever set to nothing, except by a job that fills it from a matrix.
                Mark::EmptyVariableIsWord { variable } if !context.request.callers_variables.contains(variable) => {
                    context.sink.note(RetargetNote::UnlikelyLoss { mark: &mark }, span);
                }
                _ => context.sink.note(mark, span),
            }
        }
        Ok(())
    })
}

fn ignored_variable(loss: &Mark) -> Option<&String> {
    match loss {
        Mark::VariableLeftOut { variable, .. } | Mark::VariableCountsAsUnset { variable, .. } => Some(variable),
        _ => None,
    }
}

/// How a variable is split or spelt is beside the point once the row ignores it.
fn withdraw_unsplit(row: &mut Row, ignored: &[String], context: Context<'_>) {
    let is_moot = |mark: &Mark| match mark {
        Mark::Unsplit { variable, .. } | Mark::TrueByVariable { variable } | Mark::FalseByVariable { variable } => {
            ignored.contains(variable)
        }
        Mark::SeveralUnsplit { variables } => variables.0.iter().all(|variable| ignored.contains(variable)),
        _ => false,
    };
    if !ignored.is_empty() {
        row.directives.retain(|directive| !matches!(directive, Directive::Review(mark) if is_moot(mark)));
        context.sink.withdraw(&context.span_of(row), is_moot);
    }
}
