//! Translates tox's INI configuration into TOML. It touches no file and asks nothing: it returns a plan of file
//! changes with its open questions, and takes answers.

mod error;
mod ini;
mod limits;
mod note;
mod output;
mod plan;
mod question;
mod translate;

pub use error::{Error, ErrorKind};
pub use note::{Note, NoteLevel};
pub use plan::*;
pub use question::{Answers, Choice, Question, QuestionKind};
pub use toxfmt_tox::release::Release;
