//! Carries out a plan as one transaction. The plan's order leaves a working configuration between any two steps.

#[cfg(test)]
mod tests;

use std::fs;
use std::path::Path;

use toxfmt_convert::{Action, Change};

use super::args::Args;
use super::draft::{self, Draft};
use super::inputs::Input;
use super::project::Project;
use crate::failure::Failure;
use crate::report::Reporter;
use crate::source::{Encoding, Source};
use crate::survey::Exclusion;
use crate::transaction::{self, Aborted, Content, FileSystem, Lock, Receipt, Step};

/// Takes back the half of a migration that was killed, and says whether any file changed. The inputs stay valid,
/// because tox finds the source until the last step.
pub(super) fn recover(
    lock: Option<&Lock>,
    args: &Args,
    inputs: &[Input],
    reporter: &Reporter,
) -> Result<bool, Failure> {
    let paths: Vec<_> =
        args.paths_or_here().into_iter().chain(inputs.iter().filter_map(|input| input.path.clone().ok())).collect();
    match lock {
        Some(lock) => return transaction::recover(lock, &paths, reporter),
        None if args.dry_run => transaction::warn_if_unfinished(&paths, reporter),
        None => {}
    }
    Ok(false)
}

/// Returns whether it kept a receipt, with `flags`, by which it can be taken back.
pub(super) fn apply(
    project: &Project,
    draft: &Draft,
    flags: Vec<String>,
    disk: &mut impl FileSystem,
) -> Result<bool, Failure> {
    let mut steps = Vec::from_iter(draft.hidden_backups.as_ref().map(prepare_exclusion).transpose()?);
    for step in draft.steps(project) {
        steps.push(match step {
            draft::Step::Planned(change) => prepare(project, change)?,
            draft::Step::Edit(edit) => edit.step()?,
            draft::Step::Link(link) => Step::swap(link.path.clone(), link.new.clone())?,
        });
    }
    let receipt = Receipt::step(&project.source_path(), flags, &steps);
    let has_receipt = receipt.is_some();
    steps.splice(..0, receipt);
    transaction::commit(&project.root, &steps, disk).map_err(|Aborted { mut failure, step }| {
        let is_mention = step.is_some_and(|step| draft.edits.iter().any(|edit| edit.path == steps[step].path()));
        if let Some(remedy) = failure.message.remedy.as_mut().filter(|_| is_mention) {
            *remedy += ", or pass --answer mentions=report to leave it as it is";
        }
        failure
    })?;
    Ok(has_receipt)
}

/// The file is read only now, since each project of a run adds to it.
fn prepare_exclusion(Exclusion { file, patterns }: &Exclusion) -> Result<Step, Failure> {
    let old = fs::read(file).map_err(|error| Failure::io("read", file, &error))?;
    let gap = if old.is_empty() || old.ends_with(b"\n") { "" } else { "\n" };
    let new = [&old, gap.as_bytes(), patterns.join("\n").as_bytes(), b"\n"].concat();
    Ok(Step::replace(file.clone(), old, new))
}

fn prepare(project: &Project, change: &Change) -> Result<Step, Failure> {
    let path = project.path(&change.file);
    Ok(match &change.action {
        // Writing through this link would change the source.
        Action::Create(text) | Action::Replace(text) if project.links_to_source(&change.file) => {
            Step::swap(path, Content::File(text.clone().into_bytes()))?
        }
        Action::Create(text) => Step::create(path, text.clone().into_bytes(), project.source_path()),
        Action::CopyOf(original) => Step::create(path, current_bytes(project, original)?, project.path(original)),
        Action::Replace(text) => {
            // A byte-order mark is one of the bytes to leave alone, but tox cannot read UTF-16.
            let encoding = project.original(&change.file).map(|source| source.encoding);
            let bytes =
                encoding.filter(|encoding| *encoding == Encoding::Utf8WithMark).unwrap_or(Encoding::Utf8).encode(text);
            Step::replace(path, current_bytes(project, &change.file)?, bytes)
        }
        Action::RenameTo(backup) => {
            current_bytes(project, &change.file)?;
            Step::Rename { from: path, to: project.path(backup) }
        }
        Action::Delete => {
            current_bytes(project, &change.file)?;
            Step::swap(path, Content::Absent)?
        }
    })
}

/// Fails if the file is no longer what the plan was made from, as when it is saved while a prompt waits.
fn current_bytes(project: &Project, file: &str) -> Result<Vec<u8>, Failure> {
    let path: &Path = &project.path(file);
    let bytes = fs::read(path).map_err(|error| Failure::io("read", path, &error))?;
    let differs = |source: &&Source| source.encoding.encode(source.text()) != bytes;
    project.original(file).filter(differs).map(|source| Failure::has_changed(&source.name)).map_or(Ok(bytes), Err)
}
