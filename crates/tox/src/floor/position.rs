//! Where the scan stands.

use toxfmt_syntax::{Node, Span};

#[derive(Clone, Default)]
pub(super) struct Position<'a> {
    /// The table and the key of the setting in hand.
    pub path: Vec<&'a str>,
    pub span: Span,
    /// The table, if it is that of one environment.
    pub environment: Option<&'a Node<'a>>,
    /// The table is none of tox's own and no `base` names it plainly, so tox may never read it.
    pub may_be_unread: bool,
}
