//! What the caller knows beside the text.

pub use toxfmt_model::FileKind;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The names of the rules to run; `None` for all.
    pub select: Option<Vec<String>>,
    /// The names of rules not to run, even if they are selected.
    pub ignore: Vec<String>,
    /// The name of a file beside this one that tox reads instead of it.
    pub hidden_by: Option<String>,
}

impl Options {
    pub(crate) fn wants(&self, rule: &str) -> bool {
        let is_in = |names: &[String]| names.iter().any(|name| name == rule);
        self.select.as_deref().is_none_or(is_in) && !is_in(&self.ignore)
    }
}
