//! One configuration in a tox of its own, and what that tox says about it.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::answer::{Answer, Listing};
use crate::calls::Call;
use crate::replay::Selector;
use crate::sides::Config;
use crate::tox::{self, Tox};
use crate::{Change, Error, meaning};

pub(crate) struct Reading<'a> {
    pub(crate) config: &'a Config,
    change: Change,
    pub(crate) tox: Tox,
    /// Entries of `requires` that the user's tox does not meet.
    pub(crate) unmet: Vec<String>,
    pub(crate) listing: Listing,
    listed: BTreeSet<String>,
    /// Names that `tox -e` does not take.
    pub(crate) rejected: BTreeSet<String>,
    /// One for each call; the plain one first.
    pub(crate) answers: Vec<Answer>,
}

impl<'a> Reading<'a> {
    pub(crate) fn open(config: &'a Config, command: &str, change: Change) -> Result<Self, Error> {
        let mut tox = Tox::start(command)?;
        let mut substitutes = BTreeMap::new();
        for (index, (name, text)) in config.files_for_tox().enumerate() {
            let path = tox.scratch().join(format!("file-{index}"));
            text.map(|text| tox::write(&path, text)).transpose()?;
            substitutes.insert(name, path.to_string_lossy().into_owned());
        }
        let arguments = json!({
            "root": config.root.to_string_lossy(),
            "file": config.kind.file_name(),
            "substitutes": substitutes,
            "scratch": tox.scratch().to_string_lossy(),
        });
        let unmet: Vec<String> = tox.ask("open", &arguments)?.map_err(|error| unreadable(config, &error))?;
        refuse_if_tox_is_too_old(config, &tox, &unmet)?;
        let listing: Listing = tox.ask("listing", &json!({}))?.map_err(|error| unreadable(config, &error))?;
        let listed = listing.listed.iter().cloned().collect();
        Ok(Self { config, change, tox, unmet, listing, listed, rejected: BTreeSet::new(), answers: Vec::new() })
    }

    pub(crate) fn lists(&self, name: &str) -> bool {
        self.listed.contains(name)
    }

    /// Finds out which of `names` are no environments here.
    pub(crate) fn try_names<'n>(&mut self, names: impl Iterator<Item = &'n String>) -> Result<(), Error> {
        let names: Vec<_> = names.filter(|name| !self.lists(name)).collect();
        let rejected = self.tox.ask("rejects", &json!({ "names": names }))?;
        self.rejected = rejected.map_err(|error| unreadable(self.config, &error))?;
        Ok(())
    }

    /// The environments that a call would run, or why tox stops.
    pub(crate) fn select(&mut self, selector: &Selector, call: &Call) -> Result<Result<Vec<String>, String>, Error> {
        self.tox.ask("select", &json!({ "selector": selector, "call": for_the_probe(call) }))
    }

    /// Adds the answer to a call. If `also_defined` is given, tox defines only those beside `names`, to save time.
    pub(crate) fn call(
        &mut self,
        call: &Call,
        names: &[&String],
        also_defined: Option<&[&String]>,
    ) -> Result<(), Error> {
        let names: Vec<_> = names.iter().filter(|&&name| !self.rejected.contains(name)).collect();
        let arguments = json!({ "names": names, "others": also_defined, "call": for_the_probe(call) });
        let answer = match self.tox.ask("call", &arguments)? {
            Ok(answer) => meaning::effective(answer, &self.listing.listed, self.change),
            Err(error) if self.answers.is_empty() => return Err(unreadable(self.config, &error)),
            Err(error) => Answer { error: Some(error), ..Answer::default() },
        };
        self.answers.push(answer);
        Ok(())
    }
}

/// The fields of the probe's `Call`.
fn for_the_probe(call: &Call) -> Value {
    json!({
        "arguments": call.arguments,
        "variables": call.variables,
        "platform": call.platform.map(|platform| platform.python_name),
        "terminal": call.in_terminal,
        "overrides": call.overrides,
        "folder": call.folder.as_ref().map(|path| path.to_string_lossy()),
        "root": call.root.as_ref().map(|path| path.to_string_lossy()),
    })
}

/// An older tox than the file asks for may misread it, so its answers prove nothing.
fn refuse_if_tox_is_too_old(config: &Config, tox: &Tox, unmet: &[String]) -> Result<(), Error> {
    let wants_newer = |entry: &&String| entry.starts_with("tox>") && !entry.contains(['<', '!']);
    let Some(entry) = unmet.iter().find(wants_newer) else { return Ok(()) };
    Err(Error::ToxOlderThanRequired {
        file: config.name.clone(),
        requirement: entry.clone(),
        version: tox.host.version.clone(),
    })
}

fn unreadable(config: &Config, error: &str) -> Error {
    let name = &config.name;
    let seen_as = config.root.join(config.kind.file_name());
    Error::Unreadable { file: name.clone(), cause: error.replace(&*seen_as.to_string_lossy(), name) }
}
