//! The released items of `toxfmt_repository`.

use std::collections::BTreeMap;
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::ops::Range;
use std::ops::RangeInclusive;

use toxfmt_repository::{
    Edit, Findings, Level, Migration, Moved, Origin, Report, Repository, Runners, Sieve, Span, Verdict, edited,
    mentions,
};

fn fields_of_edit(this: Edit) {
    let Edit { span, text, problem, is_prose } = this;
    let _: Span = span;
    let _: String = text;
    let _: String = problem;
    let _: bool = is_prose;
}

fn traits_of_edit(this: Edit) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn fields_of_findings(this: Findings) {
    let Findings { edits, reports, left_alone } = this;
    let _: BTreeMap<String, Vec<Edit>> = edits;
    let _: Vec<Report> = reports;
    let _: BTreeSet<String> = left_alone;
}

fn traits_of_findings(this: Findings) -> impl Debug + Default + Send + Sync {
    this
}

fn variants_of_level(this: Level) {
    match this {
        Level::Review | Level::Warning => {}
    }
}

fn traits_of_level(this: Level) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn fields_of_report(this: Report) {
    let Report { level, code, file, span, message, remedy } = this;
    let _: Level = level;
    let _: &'static str = code;
    let _: String = file;
    let _: Span = span;
    let _: String = message;
    let _: String = remedy;
}

fn traits_of_report(this: Report) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn call_edited(text: &str, edits: &[Edit]) -> String {
    edited(text, edits)
}

fn call_mentions(repository: &Repository, migration: &Migration<'_>) -> Findings {
    mentions(repository, migration)
}

fn fields_of_migration<'a>(this: Migration<'a>) {
    let Migration { source, source_text, source_stays, target, target_text, moved, tool_in } = this;
    let _: &'a str = source;
    let _: &'a str = source_text;
    let _: bool = source_stays;
    let _: &'a str = target;
    let _: &'a str = target_text;
    let _: Vec<Moved<'a>> = moved;
    let _: fn(&str) -> Option<&'static str> = tool_in;
}

fn traits_of_migration<'a>(this: Migration<'a>) -> impl Send + Sync {
    this
}

fn fields_of_moved<'a>(this: Moved<'a>) {
    let Moved { tool, file } = this;
    let _: &'a str = tool;
    let _: &'a str = file;
}

fn traits_of_moved<'a>(this: Moved<'a>) -> impl Copy + Debug + Send + Sync {
    this
}

fn variants_of_origin(this: Origin) {
    match this {
        Origin::TestData | Origin::Template | Origin::Vendored | Origin::Example => {}
    }
}

fn call_origin_of_project(folder: &str) -> Option<Origin> {
    Origin::of_project(folder)
}

fn call_origin_description(this: Origin) -> &'static str {
    Origin::description(this)
}

fn traits_of_origin(this: Origin) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn call_repository_new<'a>(files: impl IntoIterator<Item = &'a str>, texts: BTreeMap<String, String>) -> Repository {
    Repository::new(files, texts)
}

fn call_repository_text<'s>(this: &'s Repository, file: &str) -> Option<&'s str> {
    Repository::text(this, file)
}

fn call_repository_set_text(this: &mut Repository, file: &str, text: String) {
    Repository::set_text(this, file, text)
}

fn call_repository_remove(this: &mut Repository, file: &str) {
    Repository::remove(this, file)
}

fn traits_of_repository(this: Repository) -> impl Debug + Default + Send + Sync {
    this
}

fn call_sieve_new<'a>(names: impl IntoIterator<Item = &'a str>) -> Sieve {
    Sieve::new(names)
}

fn call_sieve_most_bytes(file: &str) -> Option<u64> {
    Sieve::most_bytes(file)
}

fn call_sieve_keeps(this: &Sieve, file: &str, text: &[u8]) -> bool {
    Sieve::keeps(this, file, text)
}

fn traits_of_sieve(this: Sieve) -> impl Send + Sync {
    this
}

fn call_runners_find(repository: &Repository) -> Runners {
    Runners::find(repository)
}

fn call_runners_rely_on_order(this: &Runners, repository: &Repository, source: &str) -> bool {
    Runners::rely_on_order(this, repository, source)
}

fn call_runners_unlisted_calls(this: &Runners, repository: &Repository, migration: &Migration<'_>) -> Vec<Report> {
    Runners::unlisted_calls(this, repository, migration)
}

fn call_runners_verdict(
    this: &Runners,
    repository: &Repository,
    migration: &Migration<'_>,
    floor: toxfmt_tox::release::Release,
    gap: Option<&RangeInclusive<toxfmt_tox::release::Release>>,
) -> Verdict {
    Runners::verdict(this, repository, migration, floor, gap)
}

fn traits_of_runners(this: Runners) -> impl Debug + Default + Send + Sync {
    this
}

fn fields_of_verdict(this: Verdict) {
    let Verdict { reports, target, plugins } = this;
    let _: Vec<Report> = reports;
    let _: Option<toxfmt_tox::release::Release> = target;
    let _: Vec<String> = plugins;
}

fn traits_of_verdict(this: Verdict) -> impl Debug + Default + Send + Sync {
    this
}

fn alias_span(value: Span) -> Range<usize> {
    value
}
