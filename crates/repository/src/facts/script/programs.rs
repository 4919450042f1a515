//! Starts a program: records the call, and follows it if it runs a file of the repository.

use std::ops::Range;

use toxfmt_shell::{Dialect, Launch, Launcher};

use super::Outcome;
use crate::facts::call::{Call, Checkout};
use crate::facts::invocation::Invocation;
use crate::facts::machine::Machine;
use crate::facts::packages::python_of_image;
use crate::facts::place::Place;
use crate::facts::reader::Reader;
use crate::facts::shell::{Shell, dialect_of};
use crate::facts::site::{Mounts, Site, Target, locate};
use crate::facts::source::Source;
use crate::facts::tox_call::{Action, Doubt};
use crate::facts::word::Word;
use crate::facts::{arguments, tasks};

impl Reader<'_> {
    pub(in crate::facts) fn start(&mut self, invocation: &Invocation, shell: &Shell) {
        let shown: Vec<_> = invocation.words.iter().map(Word::to_string).collect();
        let Some(launch) = toxfmt_shell::launch(&shown) else { return };
        let (mut shell, mut host) = (shell.clone(), None);
        for step in &launch.steps {
            let values = |options: &[&str]| invocation.values(step.words.clone(), options);
            match step.launcher {
                Launcher::Env => {
                    let assignments = invocation.words[step.words.clone()].iter().filter_map(Word::assignment);
                    assignments.for_each(|(name, value)| shell.export(&name, value));
                    values(&["-C", "--chdir"]).iter().for_each(|folder| shell.change_folder(folder));
                }
                Launcher::UvRun | Launcher::UvTool => {
                    values(&["--directory"]).iter().for_each(|folder| shell.change_folder(folder))
                }
                Launcher::Container => {
                    let (machine, inner) = self.container(invocation, step.words.clone(), &shell);
                    host.get_or_insert(std::mem::replace(&mut self.machine, machine));
                    shell = inner;
                }
                _ => {}
            }
        }
        self.start_program(invocation, &launch, &shown, &shell);
        if let Some(host) = host {
            self.machine = host;
        }
    }

    fn start_program(&mut self, invocation: &Invocation, launch: &Launch, shown: &[String], shell: &Shell) {
        let (name, first) = (launch.name, launch.index + 1);
        let arguments = &invocation.words[first..];
        // A variable called TOX that is set elsewhere can hardly be anything else.
        if name == "tox" || name.trim_matches(['$', '(', ')', '{', '}', '%']) == "TOX" {
            return self.record_tox(invocation, launch, shell);
        }
        if let Some(at) = toxfmt_shell::script_index(name, &shown[first..]) {
            let (mut inner, dialect) = (shell.child(), if name == "cmd" { Dialect::Windows } else { Dialect::Posix });
            let rest = &arguments[at + 1..];
            inner.set_script(rest.first().cloned().unwrap_or_default(), rest.iter().skip(1).cloned().collect());
            self.record_words(invocation.place.clone(), [rest, &invocation.redirections].concat(), shell);
            self.run_word(&arguments[at], invocation, dialect, &mut inner);
            return;
        }

        if invocation
            .words
            .iter()
            .chain(&invocation.redirections)
            .chain(shell.exported().map(|(_, value)| value))
            .any(|word| self.keeps(word))
        {
            let call = self.call(invocation, Some(launch), shell);
            self.record(call);
        }
        let is_followed = match name {
            "git" => return self.run_git(arguments, shell),
            "make" | "gmake" => tasks::run_make(self, invocation, first, shell),
            "just" => tasks::run_just(self, arguments, shell),
            "sh" | "bash" | "dash" | "zsh" => {
                let script = shown[first..].iter().position(|word| !word.starts_with('-') && word != "pipefail");
                script.is_some_and(|at| self.run_file(&arguments[at..], &mut shell.child()))
            }
            _ if self.install(invocation, launch, shell) => return,
            _ if shown[launch.index].contains(['/', '\\']) || name.ends_with(".sh") => {
                self.run_file(&invocation.words[launch.index..], &mut shell.child())
            }
            // A script in another language, or a program that is not known by name.
            _ => {
                !(name.contains('$')
                    || ["nox", "invoke", "inv", "task", "poe"].contains(&name)
                    || shown.get(first).is_some_and(|script| script.ends_with(".py")))
            }
        };
        if !is_followed {
            self.lose_track(shell);
        }
    }

    /// Runs a word of `invocation` as a script.
    pub(super) fn run_word(
        &mut self,
        word: &Word,
        invocation: &Invocation,
        dialect: Dialect,
        shell: &mut Shell,
    ) -> Outcome {
        let source = Source::of_word(word, &invocation.place);
        self.nested(|reader| reader.run(&source, dialect, shell)).unwrap_or_default()
    }

    /// `source FILE`.
    pub(super) fn include(&mut self, invocation: &Invocation, shell: &mut Shell) {
        self.record_words(invocation.place.clone(), invocation.words.clone(), shell);
        let Some(file) = invocation.words.get(1) else { return };
        if file.to_string().ends_with("/activate") {
            return self.machine.activate();
        }
        let outer = (shell.get("0"), shell.get("BASH_SOURCE"), shell.arguments.clone());
        let Some((source, dialect)) = self.script_at(file, shell) else { return };
        shell.set("BASH_SOURCE", file.clone());
        self.enter(&source.file, |reader| reader.run(&source, dialect, shell));
        shell.set_script(outer.0.unwrap_or_else(|| Word::unknown("$0")), Vec::new());
        shell.set("BASH_SOURCE", outer.1.unwrap_or_else(|| Word::unknown("$BASH_SOURCE")));
        shell.arguments = outer.2;
    }

    /// Says whether the first word is a script of the repository.
    fn run_file(&mut self, words: &[Word], shell: &mut Shell) -> bool {
        let Some((source, dialect)) = self.script_at(&words[0], shell) else { return false };
        shell.set_script(words[0].clone(), words[1..].to_vec());
        self.enter(&source.file, |reader| reader.run(&source, dialect, shell));
        true
    }

    fn script_at(&mut self, path: &Word, shell: &Shell) -> Option<(Source, Dialect)> {
        let file = self.own_path(path, shell)?;
        let dialect = dialect_of(&file, self.text(&file)?)?;
        Some((self.source(&file)?, dialect))
    }

    /// The path of the repository that `word` leads to.
    pub(in crate::facts) fn own_path(&self, word: &Word, shell: &Shell) -> Option<String> {
        if let Target::Own(path) = self.site(shell).resolve(word) { Some(path) } else { None }
    }

    pub(in crate::facts) fn site(&self, shell: &Shell) -> Site {
        Site { folder: shell.folder.clone(), is_assumed: shell.is_assumed, mounts: self.machine.mounts.clone() }
    }

    /// The machine and the shell inside `docker run`, whose words are those in `range`.
    fn container(&self, invocation: &Invocation, range: Range<usize>, host: &Shell) -> (Machine, Shell) {
        let (mut mounts, mut shell) = (Mounts::default(), Shell::default());
        for volume in invocation.values(range.clone(), &["-v", "--volume"]) {
            if let [from, to, ..] = &volume.split(|letter| letter == ':')[..]
                && let Some(at) = locate(None, to)
            {
                mounts.add(at, self.site(host).resolve(from));
            }
        }
        for variable in invocation.values(range.clone(), &["-e", "--env"]) {
            let of_host = || Some((variable.to_string(), host.get(&variable.to_string())?));
            variable.assignment().or_else(of_host).into_iter().for_each(|(name, value)| shell.export(&name, value));
        }
        invocation.values(range.clone(), &["-w", "--workdir"]).iter().for_each(|folder| shell.change_folder(folder));
        shell.is_assumed = host.is_assumed;
        (Machine::new(mounts, python_of_image(&invocation.words[range.end - 1])), shell)
    }

    fn call(&mut self, invocation: &Invocation, launch: Option<&Launch>, shell: &Shell) -> Call {
        let site = self.site(shell);
        let (folder, checkout) = match site.resolve(&Word::default()) {
            Target::Own(folder) => (Some(folder), Checkout::Own),
            Target::Other => (None, Checkout::Other),
            Target::Unknown => (None, Checkout::Unknown),
        };
        let (lead, words) = invocation.words.split_at(launch.map_or(0, |launch| launch.index + 1));
        self.spend(shell.exported().map(|(name, value)| name.len() + value.len()).sum());
        Call {
            place: invocation.place.clone(),
            entry: self.entry.clone(),
            program: launch.map(|launch| launch.name.to_owned()).filter(|name| !name.contains(['$', '%'])),
            words: words.to_vec(),
            variables: shell.exported().map(|(name, value)| (name.clone(), value.clone())).collect(),
            folder,
            checkout,
            job: self.job.clone(),
            lead: lead.to_vec(),
            redirections: invocation.redirections.clone(),
            is_captured: shell.is_captured || !invocation.redirections.is_empty(),
            site,
        }
    }

    fn record(&mut self, call: Call) {
        let variables: Vec<_> = call.variables.iter().filter(|(_, value)| self.keeps(value)).collect();
        if self.is_new(&(&call.place, &call.lead, &call.words, &call.redirections, &call.site, variables)) {
            self.reading.calls.push(call);
        }
    }

    /// Records words that no program gets, or whose program is not known.
    pub(in crate::facts) fn record_words(&mut self, place: Place, words: Vec<Word>, shell: &Shell) {
        if words.iter().any(|word| self.keeps(word)) {
            let call = self.call(&Invocation::new(place, words), None, shell);
            self.record(call);
        }
    }

    fn record_tox(&mut self, invocation: &Invocation, launch: &Launch, shell: &Shell) {
        let installation = self.installation_for(invocation, launch, shell);
        let call = Call { program: Some("tox".to_owned()), ..self.call(invocation, Some(launch), shell) };
        let is_new = self.is_new(&(&call.place, &call.words, &call.variables, &call.site, &installation));
        let (mut tox, subcommand) = arguments::read(call, installation);
        self.machine.has_run_tox |= tox.action != Action::Other;
        if !is_new {
            return;
        }
        tox.option_place = self.option_place(invocation, launch.index, subcommand);
        let selects = !(tox.environments.is_empty() && tox.labels.is_empty() && tox.factors.is_empty());
        if self.machine.has_hidden_variables && !selects {
            tox.doubts.push(Doubt::Word("$TOXENV".to_owned()));
        }
        self.reading.tox_calls.push(tox);
    }

    /// `subcommand` counts from the word after the program.
    fn option_place(&mut self, invocation: &Invocation, program: usize, subcommand: Option<usize>) -> Option<Place> {
        let last = subcommand.map_or(program, |at| program + 1 + at);
        let (written, text) = (invocation.written.get(last)?, self.text(&invocation.place.file)?);
        // `"$@"` may be another program next time, and a variable may hold more words than this one.
        let names_tox = text.get(invocation.written.get(program)?.clone())?.to_ascii_lowercase().contains("tox");
        let is_alone = invocation.written.get(last + 1).is_none_or(|next| next.start >= written.end);
        let is_literal = subcommand.is_none() || text.get(written.clone()) == Some(&invocation.words[last].to_string());
        let is_whole_command = *written == invocation.place.span && text.get(written.clone())?.contains(' ');
        (names_tox && is_alone && is_literal && !is_whole_command)
            .then(|| Place::new(&invocation.place.file, written.end..written.end))
    }

    /// Notes that something is run which may start tox.
    pub(in crate::facts) fn lose_track(&mut self, shell: &Shell) {
        if self.machine.is_tox_named && self.machine.lost_at.is_none() {
            self.machine.lost_at = Some(shell.clone());
        }
    }

    /// A job that installs tox has a use for it, even if no call was found.
    pub(in crate::facts) fn record_indirect_call(&mut self) {
        let Some((installation, shell)) = self.machine.tox.take().zip(self.machine.lost_at.take()) else { return };
        let Some(place) = installation.place.clone().filter(|_| !self.machine.has_run_tox) else { return };
        let call =
            Call { program: Some("tox".to_owned()), ..self.call(&Invocation::new(place, Vec::new()), None, &shell) };
        if self.is_new(&(&call.place, &call.variables, &call.site, &installation)) {
            let (mut tox, _) = arguments::read(call, installation);
            tox.doubts.insert(0, Doubt::Indirect);
            self.reading.tox_calls.push(tox);
        }
    }
}
