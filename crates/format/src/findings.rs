//! The warnings that are findings of `toxfmt_check`, whose rules serve both commands.

use toxfmt_check::{Finding, Options};

use crate::diagnostic::{Span, Warning};
use crate::kind::FileKind;

/// A place at which a rule may find something.
pub(crate) struct Suspect {
    pub span: Span,
    pub suspicion: Suspicion,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Suspicion {
    UnknownKey,
    ConstantKey,
    WrongType,
    /// These are plain requirements, and no lines for pip.
    PackagingDeps,
    OldName,
}

impl Suspicion {
    /// The rules to ask, and the code of their warnings where that is not the rule's name.
    fn rules(self) -> (&'static [&'static str], Option<&'static str>) {
        match self {
            Self::UnknownKey => (&["near-miss", "wrong-table", "ini-table", "tox3-key"], None),
            Self::ConstantKey => (&["ignored-key"], Some("constant-key")),
            Self::WrongType => (&["wrong-type"], None),
            Self::PackagingDeps => (&["wrong-type", "invalid-requirement"], Some("wrong-type")),
            Self::OldName => (&["old-name"], None),
        }
    }
}

/// What the rules find at the suspects in `text`.
pub(crate) fn warnings(text: &str, kind: FileKind, mut suspects: Vec<Suspect>) -> Vec<Warning> {
    let kind = match kind {
        FileKind::ToxToml if !suspects.is_empty() => toxfmt_check::FileKind::ToxToml,
        FileKind::Pyproject if !suspects.is_empty() => toxfmt_check::FileKind::Pyproject,
        _ => return Vec::new(),
    };
    suspects.sort_by_cached_key(|suspect| (suspect.suspicion, suspect.span.start));
    let groups: Vec<_> = suspects.chunk_by(|a, b| a.suspicion == b.suspicion).collect();
    let mut options = Options::default();
    options.select =
        Some(groups.iter().flat_map(|group| group[0].suspicion.rules().0).map(|&rule| rule.to_owned()).collect());
    let warning = |finding: Finding| {
        let code = groups.iter().find_map(|group| {
            let suspect = group[..group.partition_point(|suspect| suspect.span.start <= finding.span.start)].last()?;
            let (rules, code) = suspect.suspicion.rules();
            (finding.span.start < suspect.span.end && rules.contains(&finding.rule))
                .then(|| code.unwrap_or(finding.rule))
        })?;
        // A warning's fix is one edit, and has no way to say that it is unsafe.
        let fix =
            finding.fix.filter(|fix| options.allows(fix) && fix.edits.len() == 1).and_then(|mut fix| fix.edits.pop());
        Some(Warning { fix, ..Warning::new(code, finding.message, finding.remedy, finding.span) })
    };
    toxfmt_check::check_what_can_be(text, kind, &options).into_iter().filter_map(warning).collect()
}
