//! Asks tox which environments each of the repository's calls would run, and turns the calls into as few as show all
//! their settings.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use serde_json::{Value, json};

use super::invocation::{Invocation, Selector};
use super::pairing::{Pair, pair_up};
use super::{Surroundings, undo};
use crate::calls::{Call, Runs};
use crate::reading::Reading;
use crate::report::{CALL, Difference, Line, NotReplayed, Replayed, SELECTION};
use crate::sides::Config;
use crate::{Error, on_both};

/// Each way of calling that has its own arguments, variables or overrides costs tox some 50 ms.
const MOST_WAYS: usize = 200;

/// The names that a call would run, or why tox stops.
type Selected = Result<Vec<String>, String>;

#[derive(Default)]
pub(crate) struct Replay {
    /// What the calls without arguments, variables or overrides run. The plain call has their settings.
    pub(crate) plain: Runs,
    /// The other ways of calling, old and new, each with what it runs.
    pub(crate) ways: Vec<([Call; 2], Runs)>,
    /// Those in which file a call reads and in what it selects. Settings are compared with those of all other calls.
    pub(crate) differences: Vec<Difference>,
    replayed: usize,
    not_replayed: BTreeMap<(Line, String), usize>,
    selected: HashMap<[(Selector, Call); 2], [Selected; 2]>,
}

impl Replay {
    /// `texts` are tox's parts of the two configurations.
    pub(crate) fn of(surroundings: Surroundings, sides: &mut [Reading; 2], texts: &[String; 2]) -> Result<Self, Error> {
        let configs = sides.each_ref().map(|side| side.config);
        // tox reads virtualenv's variables by itself, and every other one only where the text names it.
        let is_read = |name: &str| name.starts_with("VIRTUALENV_") || texts.iter().any(|text| text.contains(name));
        let new = Invocation::all_of(surroundings.after, surroundings.root, configs, &is_read);
        let pairs = match surroundings.before {
            Some(before) => pair_up(Invocation::all_of(before, surroundings.root, configs, &is_read), new),
            None => new.into_iter().map(Pair::New).collect(),
        };

        let mut replay = Self::default();
        for pair in pairs {
            match pair {
                Pair::Both(pair) => replay.add(*pair, sides)?,
                Pair::New(new) => replay.add([undo::as_it_was(&new, configs), new], sides)?,
                Pair::Gone(old) if old.reads[0] == Some(true) => {
                    let values = [json!(true), json!(false)];
                    replay.differ(
                        CALL,
                        &old.line,
                        values,
                        ["(tox is called here)", "(no such call)"].map(str::to_owned),
                    );
                }
                Pair::Gone(_) => {}
            }
        }
        for unread in surroundings.after.facts().unread() {
            let text = surroundings.after.text(&unread.place.file).unwrap_or_default();
            if text.contains("tox") {
                replay.pass_over(
                    &Line { file: unread.place.file.to_string(), line: unread.place.line(text) },
                    unread.reason,
                );
            }
        }
        Ok(replay)
    }

    /// Every name that some call runs.
    pub(crate) fn names(&self) -> impl Iterator<Item = &String> {
        self.plain.keys().chain(self.ways.iter().flat_map(|(_, runs)| runs.keys()))
    }

    pub(crate) fn summary(&self) -> Replayed {
        let listed = |((line, reason), &calls): (&(Line, String), &usize)| NotReplayed {
            line: line.clone(),
            reason: reason.clone(),
            calls,
        };
        Replayed { replayed: self.replayed, not_understood: self.not_replayed.iter().map(listed).collect() }
    }

    fn add(&mut self, mut pair: [Invocation; 2], sides: &mut [Reading; 2]) -> Result<(), Error> {
        let [old, new] = &pair;
        let line = new.line.clone();
        let doubt = new.doubt.clone().or_else(|| old.doubt.clone());
        let (Some(old_is_ours), Some(new_is_ours)) = (old.reads[0], new.reads[1]) else {
            self.pass_over(&line, doubt.unwrap_or_else(|| "which configuration it reads is not known".to_owned()));
            return Ok(());
        };
        if !self.compare_files(&pair, [old_is_ours, new_is_ours], sides.each_ref().map(|side| side.config)) {
            return Ok(());
        }
        if let Some(doubt) = &doubt {
            self.pass_over(&line, doubt);
            // The known part can still be wrong, such as an override. It may apply to any environment.
            if pair.iter().all(|side| side.call.overrides.is_empty()) {
                return Ok(());
            }
            let all = Selector { environments: vec!["ALL".to_owned()], ..Selector::default() };
            pair.iter_mut().for_each(|side| side.selector = all.clone());
        }

        let calls = pair.each_ref().map(|side| side.call.clone());
        let is_plain = calls.iter().all(|call| *call == Call::default());
        let way = self.ways.iter().position(|(known, _)| *known == calls);
        if !is_plain && way.is_none() && self.ways.len() == MOST_WAYS {
            self.pass_over(&line, format!("it is past the limit of {MOST_WAYS} ways to call tox"));
            return Ok(());
        }
        let Some(names) = self.compare_selections(&pair, sides, doubt.is_none())? else { return Ok(()) };
        let runs = match way {
            _ if is_plain => &mut self.plain,
            Some(index) => &mut self.ways[index].1,
            None => {
                let index = self.ways.len();
                self.ways.push((calls, Runs::new()));
                &mut self.ways[index].1
            }
        };
        for name in names {
            runs.entry(name).or_default().insert(line.clone());
        }
        Ok(())
    }

    /// Whether each call reads its side's configuration. It is a difference if only one does.
    fn compare_files(&mut self, pair: &[Invocation; 2], is_ours: [bool; 2], configs: [&Config; 2]) -> bool {
        let [old, new] = pair;
        // Another project's call is no concern, unless an edit has sent it to a file that is not there.
        let is_misdirected = old.config != new.config && new.config.as_ref().is_some_and(|(_, path)| !path.exists());
        if is_ours == [true, true] || (is_ours == [false, false] && !is_misdirected) {
            return is_ours[0];
        }
        let written = pair.each_ref().map(|side| side.config.as_ref().map(|(written, _)| written.as_str()));
        let shown = [0, 1].map(|side| {
            let file = written[side].unwrap_or("what a search from the working folder finds");
            if is_ours[side] { file.to_owned() } else { format!("{file} (not {})", configs[side].file_name) }
        });
        self.replayed += 1;
        self.differ("config_file_path", &new.line, written.map(|file| json!(file)), shown);
        false
    }

    /// Gives the names that both sides would run. `is_exact` is false if the selector only stands in for the real one.
    fn compare_selections(
        &mut self,
        pair: &[Invocation; 2],
        sides: &mut [Reading; 2],
        is_exact: bool,
    ) -> Result<Option<Vec<String>>, Error> {
        // Arguments choose nothing, so calls that differ only in them share an answer.
        let questions = pair
            .each_ref()
            .map(|side| (side.selector.clone(), Call { arguments: Vec::new(), folder: None, ..side.call.clone() }));
        if !self.selected.contains_key(&questions) {
            let [old, new] = sides.each_mut();
            let asked = [(old, &questions[0]), (new, &questions[1])];
            let answers = on_both(asked, |(side, (selector, call))| side.select(selector, call))?;
            self.selected.insert(questions.clone(), answers);
        }
        let line = &pair[1].line;
        let (old, new) = match self.selected[&questions].clone() {
            [Ok(old), new] => (old, new),
            [Err(error), _] => {
                if is_exact {
                    self.pass_over(line, format!("tox stops at it on the old side: {error}"));
                }
                return Ok(None);
            }
        };
        self.replayed += usize::from(is_exact);
        let new = match new {
            Ok(new) => new,
            Err(error) => {
                let shown = [old.join(", "), format!("(tox stops: {error})")];
                self.differ(SELECTION, line, [json!(old), json!({ "error": error })], shown);
                return Ok(None);
            }
        };
        if is_exact && old != new {
            self.differ(
                SELECTION,
                line,
                [json!(old), json!(new)],
                crate::meaning::contrast_names([&old, &new]).map(|names| names.join(", ")),
            );
        }
        let new: BTreeSet<_> = new.into_iter().collect();
        Ok(Some(old.into_iter().filter(|name| new.contains(name)).collect()))
    }

    /// The runs of a matrix, and lines that differ alike, make one difference.
    fn differ(&mut self, key: &str, line: &Line, [old, new]: [Value; 2], shown: [String; 2]) {
        let is_alike = |known: &&mut Difference| (known.key.as_str(), &known.old, &known.new) == (key, &old, &new);
        if let Some(known) = self.differences.iter_mut().find(is_alike) {
            known.lines.insert(line.clone());
            return;
        }
        let shown = shown.map(|text| Vec::from_iter(Some(text).filter(|text| !text.is_empty())));
        let lines = BTreeSet::from([line.clone()]);
        self.differences.push(Difference { key: key.to_owned(), old, new, shown, lines, ..Difference::default() });
    }

    fn pass_over(&mut self, line: &Line, reason: impl ToString) {
        *self.not_replayed.entry((line.clone(), reason.to_string())).or_default() += 1;
    }
}
