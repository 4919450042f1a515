//! The `# toxfmt:` comments above a key.

use toxfmt_marks::{Mark, Variables};

use crate::sink::Trace;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Directive {
    /// The formatter must not sort what follows.
    KeepOrder,
    /// The formatter must not give each entry of `[env]` a header.
    KeepInline,
    Review(Mark),
}

impl Directive {
    pub(crate) fn is_review(&self) -> bool {
        matches!(self, Self::Review(_))
    }
}

pub(crate) fn add_marks(directives: &mut Vec<Directive>, trace: &Trace) {
    let unsplit_variable = |mark: &Mark| match mark {
        Mark::Unsplit { variable, .. } => Some(variable.clone()),
        _ => None,
    };
    let (mut unsplit, others): (Vec<Mark>, Vec<Mark>) =
        trace.marks().into_iter().cloned().partition(|mark| unsplit_variable(mark).is_some());
    // Several variables that are no longer split share one mark.
    if unsplit.len() > 1 {
        let variables = Variables(unsplit.iter().filter_map(unsplit_variable).collect());
        unsplit = vec![Mark::SeveralUnsplit { variables }];
    }
    directives.extend(unsplit.into_iter().chain(others).map(Directive::Review));
}
