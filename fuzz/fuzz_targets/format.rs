#![no_main]

use toxfmt_format::{ErrorKind, FileKind, Settings, Style, TableFormat, format};
use toxfmt_fuzz::Input;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(input) = Input::new(data) else { return };
    let kind = match (input.switch(0), input.switch(1)) {
        (false, false) => FileKind::ToxToml,
        (false, true) => FileKind::Other,
        (true, _) => FileKind::Pyproject,
    };
    let mut settings = Settings::for_style(if input.switch(2) { Style::ToxTomlFmt } else { Style::Default });
    settings.table_format = if input.switch(3) { TableFormat::Long } else { TableFormat::Short };
    settings.column_width = if input.switch(4) { 20 } else { 120 };
    settings.tolerate_parsing_errors = input.switch(5);
    settings.reorder_keys = input.switch(6);
    settings.reorder_arrays = input.switch(7);

    // The formatter itself checks that data and comments are kept, and that its output is stable.
    match format(input.text, kind, &settings) {
        Ok(formatted) => formatted.warnings.iter().for_each(|warning| input.check_span(&warning.span)),
        Err(error) => {
            assert_ne!(error.kind, ErrorKind::Bug, "{error:?}");
            error.span.inspect(|span| input.check_span(span));
        }
    }
});
