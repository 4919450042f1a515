//! Changes to several files, made all or not at all, by one run at a time.
//!
//! The steps go into a journal before the first is made. A step that fails undoes the earlier ones. If the process is
//! killed instead, the next run finds the journal and undoes them, so that it plans from the same files as the first.

mod journal;
mod lock;
mod receipt;
mod step;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use self::journal::Journal;
pub(crate) use self::lock::Lock;
pub(crate) use self::receipt::Receipt;
use self::step::Progress;
pub(crate) use self::step::{Content, Step};
use crate::failure::Failure;
use crate::message::{Level, Message, display_path};
use crate::report::Reporter;
use crate::version_control::repository_root;
use crate::{paths, write};

/// What performs steps. Tests put one that fails in the place of [`Disk`].
pub(crate) trait FileSystem {
    fn perform(&mut self, step: &Step) -> Result<(), Failure>;
}

pub(crate) struct Disk;

impl FileSystem for Disk {
    fn perform(&mut self, step: &Step) -> Result<(), Failure> {
        step.perform()
    }
}

/// A transaction that did not go through.
pub(crate) struct Aborted {
    /// Its remedy starts with the state that the files are in.
    pub(crate) failure: Failure,
    /// The index of the step that failed, if one did.
    pub(crate) step: Option<usize>,
}

/// Makes `steps` for the project in `folder`. No two of them may be about the same file.
pub(crate) fn commit(folder: &Path, steps: &[Step], disk: &mut impl FileSystem) -> Result<(), Aborted> {
    let aborted = |mut failure: Failure, step, state: &str| {
        failure.message.remedy = Some(format!("{state}; {}", failure.message.remedy.take().unwrap_or_default()));
        Aborted { failure, step }
    };
    let journal = begin(folder, steps).map_err(|failure| aborted(failure, None, "no file was changed"))?;
    for (done, step) in steps.iter().enumerate() {
        let Err(failure) = disk.perform(step) else { continue };
        let Some(stuck) = undo(&steps[..done], disk).err().map(|(index, _)| index) else {
            // A journal that stays describes no change, and the next run drops it.
            let _ = journal.end();
            return Err(aborted(failure, Some(done), "no file was changed"));
        };
        let files: Vec<_> = steps[..=stuck].iter().map(|step| display_path(step.path())).collect();
        let state = format!("{} could not be put back, which the next run does first", files.join(", "));
        return Err(aborted(failure, Some(done), &state));
    }
    // The last step is what commits. A journal whose steps are all made is only dropped by the next run.
    let _ = journal.end();
    Ok(())
}

fn begin(folder: &Path, steps: &[Step]) -> Result<Journal, Failure> {
    let folder = paths::real(folder).map_err(|error| Failure::io("read", folder, &error))?;
    let touched: Vec<_> = steps.iter().filter_map(|step| paths::real(step.path().parent()?).ok()).collect();
    // Without version control, the steps themselves show how far up the project's repository reaches.
    let around_all = || folder.ancestors().find(|above| touched.iter().all(|path| path.starts_with(above)));
    Journal::begin(repository_root(&folder).or_else(around_all).unwrap_or(&folder), &folder, steps)
}

/// Stops at its first failure, because only a beginning of the steps is sure to be a working state.
fn undo(steps: &[Step], disk: &mut impl FileSystem) -> Result<(), (usize, Failure)> {
    steps
        .iter()
        .enumerate()
        .rev()
        .try_for_each(|(index, step)| disk.perform(&step.reversed()).map_err(|it| (index, it)))
}

/// Takes back what killed runs left half done around `paths`. Returns whether any file changed.
pub(crate) fn recover(lock: &Lock, paths: &[PathBuf], reporter: &Reporter) -> Result<bool, Failure> {
    let mut has_changed = false;
    for journal in journals(paths, |folder| lock.covers(folder)) {
        if take_back(&journal)? {
            let text = "an earlier run was interrupted; its changes are taken back, and this run starts afresh";
            reporter.message(&Message::new(Level::Info, "interrupted", text));
            has_changed = true;
        }
    }
    Ok(has_changed)
}

/// For a run that writes nothing, and so has to plan from the files as they are.
pub(crate) fn warn_if_unfinished(paths: &[PathBuf], reporter: &Reporter) {
    if !journals(paths, |_| true).is_empty() {
        let text = "another run is at work here, or was interrupted, so these files may be half changed";
        let remedy = "a run that writes first takes back what an interrupted one left";
        reporter.message(&Message::new(Level::Warning, "interrupted", text).with_remedy(remedy));
    }
}

fn journals(paths: &[PathBuf], is_in_reach: impl Fn(&Path) -> bool) -> Vec<Journal> {
    let folders = lock::folders_of(paths);
    let roots: BTreeSet<_> =
        folders.iter().flat_map(|folder| folder.ancestors()).filter(|it| is_in_reach(it)).collect();
    roots.into_iter().flat_map(Journal::left_in).collect()
}

fn take_back(journal: &Journal) -> Result<bool, Failure> {
    let steps = journal.steps()?;
    // The last step commits, so what became of the other files after it is the user's own work.
    let is_committed = steps.last().is_some_and(|last| last.is_change() && last.progress() == Progress::Made);
    // Steps are made in order and undone in reverse, so those that stand are always a beginning.
    let made = if is_committed { 0 } else { steps.iter().take_while(|step| step.progress() == Progress::Made).count() };
    if let Some(next) = steps.get(made).filter(|next| !is_committed && next.progress() == Progress::Overtaken) {
        return Err(journal.refusal(&format!("{} has changed since", display_path(next.path()))));
    }
    steps.iter().for_each(|step| write::remove_leftovers(step.path()));
    undo(&steps[..made], &mut Disk).map_err(|(_, failure)| failure)?;
    journal.end()?;
    Ok(made > 0)
}
