//! Translates tox's INI configuration into TOML. It touches no file and asks nothing: it returns a plan of file
//! changes with its open questions, and takes answers.

mod arrange;
mod emit;
mod error;
mod limits;
mod lower;
mod note;
mod plan;
mod polish;
mod question;
mod read;
mod remedy;
mod request;
mod resolve;
mod retarget;
mod sink;
#[cfg(test)]
mod testing;
mod translate;
mod tree;

pub use error::{Error, ErrorKind};
pub use note::{Note, NoteLevel};
pub use plan::{Action, Change, Configuration, Folder, Mention, Move, Options, Plan, Source, Target, plan};
pub use question::{Answers, Choice, Question, QuestionKind};
pub use remedy::{Control, Remedy};
pub use toxfmt_marks::{Mark, Variables};
pub use toxfmt_tox::release::Release;
