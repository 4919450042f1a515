//! What a script is made of.

use crate::Span;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Command {
    Simple(Simple),
    /// Two or more, joined by `|`.
    Pipeline(Vec<Command>),
    /// `a && b || c`.
    Chain(Box<Command>, Vec<(Link, Command)>),
    /// `! a`.
    Not(Box<Command>),
    Subshell(Vec<Command>),
    Group(Vec<Command>),
    /// Each condition with its body, and then the body of `else`.
    If(Vec<(Vec<Command>, Vec<Command>)>, Vec<Command>),
    /// `while`, `until` or a counting `for`: the condition and the body in one list.
    Loop(Vec<Command>),
    /// `values` is `None` where the loop takes the script's arguments.
    For {
        name: Span,
        values: Option<Vec<Word>>,
        body: Vec<Command>,
    },
    /// The subject, and the patterns and the body of each arm.
    Case(Word, Vec<(Vec<Word>, Vec<Command>)>),
    Function {
        name: Span,
        body: Box<Command>,
    },
    /// A compound command with redirections after it.
    Redirected(Box<Command>, Vec<Redirection>),
    /// Text that was passed over.
    Unparsed(Span, Fault),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Link {
    And,
    Or,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    Syntax,
    TooDeep,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Simple {
    pub span: Span,
    /// Those before the program, and those that `export`, `local` and the like are given.
    pub assignments: Vec<Assignment>,
    pub words: Vec<Word>,
    pub redirections: Vec<Redirection>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Assignment {
    pub name: Span,
    /// `+=`.
    pub appends: bool,
    pub is_array: bool,
    /// One word, unless it is an array.
    pub values: Vec<Word>,
}

/// A redirection from or to a file. Here-documents and copies of descriptors are left out.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Redirection {
    pub writes: bool,
    pub target: Word,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Word {
    pub span: Span,
    pub pieces: Vec<Piece>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Piece {
    pub span: Span,
    pub is_quoted: bool,
    pub kind: PieceKind,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum PieceKind {
    /// Stands for exactly its own bytes. Quotes and escaping backslashes lie between pieces.
    Literal,
    Variable {
        name: Span,
        operator: Option<Operator>,
    },
    /// `$(...)`, or the same in backticks.
    Output(Vec<Command>),
    /// Arithmetic, a process substitution, or an expansion that has no [`Operator`]. It may hold commands.
    Opaque(Vec<Command>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Operator {
    /// `${A:-word}` and `${A:=word}`.
    Default { word: Word, assigns: bool },
    /// `${A:+word}`.
    IfSet(Word),
    /// `${A/from/to}` and `${A//from/to}`.
    Replace { from: Word, to: Word, is_global: bool },
    /// `${A#pattern}`, `${A%pattern}`, and their doubled forms.
    Trim { pattern: Word, is_suffix: bool, is_longest: bool },
}

impl Word {
    /// Its text, if it is a single piece without quotes or expansions, as a keyword is.
    pub fn bare<'a>(&self, text: &'a str) -> Option<&'a str> {
        match &self.pieces[..] {
            [Piece { span, is_quoted: false, kind: PieceKind::Literal }] => text.get(span.clone()),
            _ => None,
        }
    }
}
