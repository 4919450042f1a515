//! The small languages inside strings. Each module takes a string and knows nothing of the file.

pub(crate) mod braces;
pub(crate) mod condition;
pub(crate) mod ini;
pub(crate) mod requirement;
pub(crate) mod similar;
pub(crate) mod words;
