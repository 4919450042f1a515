#![no_main]

use toxfmt_fuzz::Input;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(input) = Input::new(data) else { return };
    let ini = match toxfmt_ini_reader::parse(input.text) {
        Ok(ini) => ini,
        Err(error) => return input.check_span(&error.span),
    };

    // Sections are moved to other files by their spans, so a byte between two spans would be lost.
    for pair in ini.sections.windows(2) {
        assert_eq!(pair[0].span.end, pair[1].span.start);
    }
    assert!(ini.sections.last().is_none_or(|last| last.span.end == input.text.len()));

    for section in &ini.sections {
        assert_eq!(input.text[section.header.clone()], format!("[{}]", section.name));
        for entry in &section.entries {
            input.check_span(&entry.span);
            assert_eq!(input.text[entry.key_span.clone()].to_lowercase(), entry.key);
            for line in &entry.lines {
                assert_eq!(&input.text[line.span.clone()], line.text);
            }
            for comment in entry.leading.iter().chain(&entry.trailing) {
                assert_eq!(&input.text[comment.span.clone()], comment.text);
            }
        }
    }
});
