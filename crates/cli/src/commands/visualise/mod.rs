//! `toxfmt visualise`: a file's syntax tree, with each comment below the node that owns it.

mod dot;
mod tree;

use std::path::PathBuf;

use crate::failure::{Exit, Failure};
use crate::report::Reporter;
use crate::source::{Source, is_ini, is_stdin};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A file, or - for standard input. Names that end in .ini or .cfg are INI, and all others TOML
    path: PathBuf,
    /// JSON, or DOT for Graphviz
    #[arg(long, default_value = "json")]
    format: Format,
    /// The file that standard input stands for
    #[arg(long, value_name = "NAME")]
    stdin_filename: Option<PathBuf>,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Format {
    Json,
    Dot,
}

pub(crate) fn run(args: &Args, reporter: &Reporter) -> Result<Exit, Failure> {
    let (source, path) = match args.stdin_filename.as_deref().filter(|_| is_stdin(&args.path)) {
        Some(name) => (Source::read_stdin(Some(name))?, name),
        None => (Source::read(&args.path)?, args.path.as_path()),
    };
    let root = if is_ini(path) { tree::of_ini(&source)? } else { tree::of_toml(&source)? };
    match args.format {
        Format::Json => reporter.print_json(&root)?,
        Format::Dot => reporter.print(&dot::render(&root))?,
    }
    Ok(Exit::Done)
}
