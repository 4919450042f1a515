#![no_main]

use toxfmt_convert::{ErrorKind, Folder, Options, QuestionKind, Source, Target, plan};
use toxfmt_format::{FileKind, Settings, format};
use toxfmt_fuzz::Input;

/// For each switch from the third on, answers other than the default.
const ANSWERS: [&[(QuestionKind, &str)]; 6] = [
    &[(QuestionKind::EnvOrder, "sort"), (QuestionKind::ConditionOnlyFactor, "drop")],
    &[(QuestionKind::PosargsInWord, "default-only"), (QuestionKind::WordSplitting, "two words")],
    &[(QuestionKind::ForeignSection, "comment-out"), (QuestionKind::Tox3Key, "drop")],
    &[(QuestionKind::UnknownKey, "list")],
    &[(QuestionKind::UnknownKey, "rename")],
    &[(QuestionKind::UnknownKey, "drop")],
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(input) = Input::new(data) else { return };
    let mut options = Options::default();
    options.force = input.switch(0);
    options.target = Some(if input.switch(1) { Target::Pyproject } else { Target::ToxToml });
    for (_, answers) in (2..).zip(ANSWERS).filter(|&(bit, _)| input.switch(bit)) {
        answers.iter().for_each(|&(kind, choice)| options.answers.set(kind, None, choice));
    }

    let (source, settings) = (Source::unnamed(input.text), Settings::default());
    match plan(source, &Folder::default(), &options, &settings) {
        Ok(plan) => {
            let spans = plan.notes.iter().map(|note| &note.span).chain(plan.questions.iter().map(|asked| &asked.span));
            spans.flatten().for_each(|span| input.check_span(span));
            let kind = FileKind::detect(&plan.target, &plan.toml);
            assert_eq!(format(&plan.toml, kind, &settings).unwrap().text, plan.toml, "not a fixed point of format");
        }
        Err(error) => {
            assert_ne!(error.kind, ErrorKind::Bug, "{error:?}");
            error.span.inspect(|span| input.check_span(span));
        }
    }
});
