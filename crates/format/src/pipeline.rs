//! Read, run the passes, print, and check the result.

use toxfmt_syntax::Error;
use toxfmt_syntax::limits::check_size;

use crate::diagnostic::{self, Warning, bug};
use crate::kind::FileKind;
use crate::options::Options;
use crate::passes::{self, Context};
use crate::regions::Regions;
use crate::settings::Settings;
use crate::syntax::{self, Data, Document, Recovery};

/// The result of [`format`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formatted {
    pub text: String,
    /// In the order of their places in the input.
    pub warnings: Vec<Warning>,
}

/// Formats a TOML text, and checks the result.
pub fn format(text: &str, kind: FileKind, settings: &Settings) -> Result<Formatted, diagnostic::Error> {
    check_size(text)?;
    let options = Options::new(settings, kind);
    let input = Input::read(text, &options)?;
    let (comment_digest, is_valid) = (input.document.comment_digest, input.is_valid);
    let (formatted, data_digest) = input.format(&options, Some(text))?;
    if formatted.text == text {
        return Ok(formatted);
    }

    // The output is read like an input, so that a fault of a pass or of the printer cannot reach the file.
    let output = Input::read(&formatted.text, &options);
    let output = output.map_err(|error| bug(format_args!("the output is not TOML: {error}")))?;
    if output.data_digest != data_digest || (is_valid && !output.is_valid) {
        return Err(bug("the output holds other data").into());
    }
    if output.document.comment_digest != comment_digest {
        return Err(bug("the output holds other comments").into());
    }
    if is_valid && !settings.skip_idempotence && output.format(&options, None)?.0.text != formatted.text {
        return Err(bug("formatting the output changes it again").into());
    }
    Ok(formatted)
}

/// What tox would reject or ignore, and the old key names that [`format`] would rename; for editors.
pub fn lint(text: &str, kind: FileKind) -> Result<Vec<Warning>, diagnostic::Error> {
    check_size(text)?;
    let settings = Settings::default();
    let options = Options::new(&settings, kind);
    let Input { mut document, regions, warnings, .. } = Input::read(text, &options)?;
    let mut context = Context::new(&options, &regions.outside, warnings);
    passes::lint(&mut document, &mut context);
    Ok(context.into_warnings(Some(text)))
}

struct Input<'a> {
    /// The part that is formatted.
    document: Document<'a>,
    data_digest: u64,
    regions: Regions<'a>,
    warnings: Vec<Warning>,
    is_valid: bool,
    has_conflict: bool,
}

impl<'a> Input<'a> {
    fn read(text: &'a str, options: &Options) -> Result<Self, Error> {
        let is_tolerant = options.settings.tolerate_parsing_errors;
        let mut errors = Vec::new();
        let recovery = if is_tolerant { Recovery::Collect(&mut errors) } else { Recovery::Fail };
        let mut document = syntax::parse(text, recovery)?;
        let Data { mut digest, conflict } = Data::of(&document);
        let has_conflict = conflict.is_some();
        match conflict {
            Some(conflict) if !is_tolerant => return Err(conflict),
            _ => errors.extend(conflict),
        }
        let is_valid = errors.is_empty();
        let mut warnings: Vec<_> = errors.into_iter().map(tolerated).collect();
        let regions = if options.prefix().is_empty() {
            Regions::whole(text)
        } else {
            let regions = Regions::under(options.prefix(), text, &mut document, &mut warnings);
            digest = Data::of(&document).digest;
            regions
        };
        Ok(Self { document, data_digest: digest, regions, warnings, is_valid, has_conflict })
    }

    /// The text, and a digest of the data that it must hold. Without `source`, the rules of `check` do not run.
    fn format(self, options: &Options, source: Option<&str>) -> Result<(Formatted, u64), Error> {
        let Self { mut document, mut data_digest, regions, warnings, has_conflict, .. } = self;
        let mut context = Context::new(options, &regions.outside, warnings);
        // With a key that is defined twice, no pass could tell which of the two tox would read.
        if !has_conflict {
            data_digest = passes::run(&mut document, data_digest, &mut context)?;
        }
        let text = regions.fill(document, context.has_ordered_tables, options);
        Ok((Formatted { text, warnings: context.into_warnings(source) }, data_digest))
    }
}

fn tolerated(error: Error) -> Warning {
    Warning::new("invalid-toml", error.message, error.remedy, error.span.unwrap_or_default())
}
