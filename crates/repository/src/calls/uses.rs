//! What one call does with the source's name.

use toxfmt_tools::Reader;

use crate::claim::Scene;
use crate::facts::{Call, Checkout, Flow, Prerequisite, Site, Target, ToxCall, Word, is_fixed_revision};
use crate::notice::Problem;
use crate::{Span, text};

/// Programs that look inside a file or change it, so that another name alone would not do.
const OPENERS: &str = "awk cat cog crudini curl cut diff egrep envsubst findstr get-content git grep head ln mv patch perl \
    rg rm sed tail tee touch wget";

/// One use of the name at `span`.
pub(super) struct Use<'a> {
    pub(super) span: Span,
    pub(super) need: Need<'a>,
    /// Whether the name is written where it is used, and not in a variable.
    pub(super) is_direct: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Need<'a> {
    /// The name stays right.
    Nothing,
    /// It is printed for a person.
    Prose,
    Name(&'a str),
    /// A rule of make depends on the file, beside these, and so will on all that take its place.
    Successors(&'a [String]),
    /// The command puts another file in its place.
    Replaced,
    /// With the name to suggest.
    Person(Problem, Option<&'a str>),
}

/// The source's name in a word.
struct Found {
    /// In the file.
    span: Span,
    /// In the word.
    inner: Span,
}

pub(super) struct Finder<'a> {
    pub(super) scene: &'a Scene<'a>,
    pub(super) file: &'a str,
    pub(super) text: &'a str,
}

impl<'a> Finder<'a> {
    fn find(&self, word: &Word) -> Vec<Found> {
        let name = self.scene.migration.name();
        let parts = word.offsets().filter(|(_, _, file, _)| ***file == *self.file);
        let all = parts.flat_map(|(offset, text, _, start)| {
            text.match_indices(name).map(move |(at, _)| (offset + at, start + at))
        });
        let shown = std::cell::LazyCell::new(|| word.to_string());
        let is_whole = |(at, _): &(usize, usize)| {
            let (before, after) = (&shown[..*at], &shown[at + name.len()..]);
            let is_prefixed = before.ends_with(|last| text::is_word_character(last) || last == '.')
                && !(before.len() == 2 && before.starts_with('-'));
            // An address is not a path, and is left to the reader of those.
            let is_address = before.rsplit([' ', '\n']).take(1).any(|last| last.contains("://"));
            !is_prefixed
                && !is_address
                && !after.strip_prefix('.').unwrap_or(after).starts_with(text::is_word_character)
        };
        all.take(1000)
            .filter(is_whole)
            .map(|(at, start)| Found { span: start..start + name.len(), inner: at..at + name.len() })
            .collect()
    }

    /// `tox` is the same call, if it is one of tox.
    pub(super) fn in_call(&self, call: &Call, tox: Option<&ToxCall>, uses: &mut Vec<Use<'a>>) {
        let words: Vec<_> = call.lead.iter().chain(&call.words).collect();
        let shown = std::cell::LazyCell::new(|| words.iter().map(|word| word.to_string()).collect::<Vec<_>>());
        let config = tox.and_then(|tox| Some((tox, tox.config.as_ref()?)));
        let of_tox: Vec<_> = config.iter().flat_map(|(_, config)| self.find(config)).collect();
        let mut add = |found: &Found, need, variable: &str| {
            let is_in_call = *call.place.file == *self.file && call.place.span.contains(&found.span.start);
            let is_assigned =
                || self.text[text::line(self.text, found.span.start).start..found.span.start].contains(variable);
            uses.push(Use {
                span: found.span.clone(),
                need,
                is_direct: is_in_call || !variable.is_empty() && is_assigned(),
            });
        };

        for found in &of_tox {
            let is_meant = config.filter(|(_, config)| found.inner.end == config.len());
            let is_meant = is_meant.and_then(|(tox, _)| tox.reads(self.scene.repository, self.scene.migration.source));
            add(found, self.if_meant(is_meant, Need::Name(self.scene.migration.target)), "CONFIG_FILE");
        }
        for (index, word) in words.iter().enumerate() {
            for found in self.find(word).iter().filter(|found| of_tox.iter().all(|other| other.span != found.span)) {
                let reader = toxfmt_tools::reader_of(&shown, index)
                    .filter(|_| !call.lead.is_empty() && found.inner.end == word.len());
                let need = match reader {
                    // tox runs its commands where its configuration says.
                    Some((Reader::Tool(tool), _)) if tox.is_some() && self.changes_folder() => {
                        self.if_meant(None, self.of_tool(tool.name))
                    }
                    Some((Reader::Tool(tool), start)) => {
                        self.if_meant(self.is_source(&call.site, &word.after(start)), self.of_tool(tool.name))
                    }
                    _ => self.of_unknown_reader(call, word, found),
                };
                add(found, need, "");
            }
        }
        for (name, value) in &call.variables {
            let Some(tool) = toxfmt_tools::signed_by(name) else { continue };
            for found in self.find(value) {
                add(&found, self.if_meant(self.is_source(&call.site, value), self.of_tool(tool.name)), name);
            }
        }
        for word in &call.redirections {
            for found in self.find(word) {
                add(&found, self.if_meant(self.is_source(&call.site, word), self.replaced()), "");
            }
        }
    }

    pub(super) fn in_prerequisite(&self, prerequisite: &'a Prerequisite, uses: &mut Vec<Use<'a>>) {
        let (word, target) = (&prerequisite.word, self.scene.migration.target);
        for found in self.find(word) {
            let need = match prerequisite.flow {
                _ if self.scene.migration.source_stays => Need::Nothing,
                Flow::None => Need::Successors(&prerequisite.siblings),
                // The recipe's own calls decide.
                Flow::Followed => continue,
                Flow::Lost => Need::Person(Problem::UnknownReader, Some(target)),
            };
            let is_direct =
                *prerequisite.place.file == *self.file && prerequisite.place.span.contains(&found.span.start);
            uses.push(Use {
                span: found.span,
                need: self.if_meant(self.is_source(&prerequisite.site, word), need),
                is_direct,
            });
        }
    }

    fn changes_folder(&self) -> bool {
        ["changedir", "change_dir"].iter().any(|key| self.scene.migration.source_text.contains(key))
    }

    /// `None` if the path may lead to it.
    fn is_source(&self, site: &Site, path: &Word) -> Option<bool> {
        match site.resolve(path) {
            Target::Own(reached) => site.leads_to(self.scene.repository, &reached, self.scene.migration.source),
            Target::Other => Some(false),
            Target::Unknown => None,
        }
    }

    fn if_meant(&self, is_meant: Option<bool>, need: Need<'a>) -> Need<'a> {
        match (is_meant, need) {
            (Some(false), _) => Need::Nothing,
            (None, Need::Name(name)) => Need::Person(Problem::UnknownPath, Some(name)),
            (None, Need::Successors(_)) => Need::Person(Problem::UnknownPath, Some(self.scene.migration.target)),
            (None, Need::Person(Problem::UnknownReader, name)) => Need::Person(Problem::UnknownPath, name),
            (_, need) => need,
        }
    }

    /// A source that stays has lost only what tox reads.
    fn unless_it_stays(&self, problem: Problem, suggestion: Option<&'a str>) -> Need<'a> {
        if self.scene.migration.source_stays { Need::Nothing } else { Need::Person(problem, suggestion) }
    }

    fn replaced(&self) -> Need<'a> {
        if self.scene.migration.source_stays { Need::Nothing } else { Need::Replaced }
    }

    fn of_tool(&self, tool: &str) -> Need<'a> {
        match self.scene.migration.home_of(tool).filter(|_| !self.scene.migration.source_stays) {
            Some(home) => Need::Name(home),
            None => self.unless_it_stays(Problem::NoSettings { tool: tool.to_owned() }, None),
        }
    }

    fn of_unknown_reader(&self, call: &Call, word: &Word, found: &Found) -> Need<'a> {
        let program = call.program.as_deref().unwrap_or_default();
        // The word may be a list, an assignment or a program in another language.
        let mut fields = word.slice(0..found.inner.end).fields(|letter| " \t\n'\"=,;:(|".contains(letter));
        let path = fields.pop().unwrap_or_default();
        let is_of_revision = program == "git" && word.to_string()[..found.inner.end - path.len()].ends_with(':');
        let is_meant = match fields.pop().filter(|_| is_of_revision) {
            Some(revision) if is_fixed_revision(&revision.to_string()) => Some(false),
            Some(_) if call.checkout != Checkout::Other => None,
            _ => self.is_source(&call.site, &path),
        };
        let need = match program {
            "echo" | "printf" | "Write-Host" if !call.is_captured => return Need::Prose,
            "cp" | "mv" | "ln" | "tee" | "curl" | "wget" if call.words.last() == Some(word) => self.replaced(),
            "git" if call.words.first().is_some_and(|verb| verb.to_string() == "checkout") => self.replaced(),
            _ if toxfmt_tools::reads_only_ini(program) => {
                self.unless_it_stays(Problem::IniOnly { tool: program.to_owned() }, None)
            }
            _ if OPENERS.split(' ').any(|opener| opener.eq_ignore_ascii_case(program)) => {
                self.unless_it_stays(Problem::OpensFile, None)
            }
            _ => {
                let tool = toxfmt_tools::named_in(program).and_then(|tool| self.scene.migration.home_of(tool.name));
                self.unless_it_stays(Problem::UnknownReader, Some(tool.unwrap_or(self.scene.migration.target)))
            }
        };
        self.if_meant(is_meant, need)
    }
}
