//! What an editor asks about a text. Each function takes a byte offset, gives plain data, and also works while the
//! text does not parse.

mod completion;
mod cursor;
mod definition;
mod describe;
mod hover;
mod offers;
mod outline;

pub use completion::complete;
pub use definition::definition;
pub use hover::{Hover, hover};
pub use offers::{Completion, CompletionKind};
pub use outline::{Symbol, SymbolKind, outline};
