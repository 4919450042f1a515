//! Makefiles.

mod syntax;
mod variables;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use toxfmt_shell::Dialect;

use self::syntax::{Rule, Statement};
use self::variables::Variables;
use crate::facts::invocation::Invocation;
use crate::facts::reader::{Flow, Prerequisite, Reader};
use crate::facts::shell::Shell;
use crate::facts::source::Source;
use crate::facts::word::Word;
use crate::path;

const DEFAULT_NAMES: [&str; 3] = ["GNUmakefile", "makefile", "Makefile"];

/// One run of make.
struct Make {
    variables: Variables,
    /// In the order of the file.
    targets: Vec<String>,
    rules: HashMap<String, Vec<Rc<Resolved>>>,
    done: HashSet<String>,
}

/// A rule whose first line is expanded.
struct Resolved {
    source: Rc<Source>,
    rule: Rule,
    prerequisites: Vec<Word>,
}

/// Follows every target, as a person may ask for any.
pub(in crate::facts) fn read_makefile(reader: &mut Reader, file: &str) {
    let is_default = DEFAULT_NAMES.contains(&path::name(file));
    reader.reading.is_fragment = !is_default;
    let shell = if is_default { Shell::at(path::folder(file)) } else { Shell::assumed_near(reader.repository, file) };
    let mut make = Make::new(shell);
    make.load(reader, file);
    for target in make.targets.clone() {
        make.build(reader, &target, &make.variables.clone());
    }
    make.variables.expand_all(reader);
}

/// Follows a call of make, whose arguments start at `first`. Says whether its file and its targets were found.
pub(in crate::facts) fn run_make(reader: &mut Reader, invocation: &Invocation, first: usize, shell: &Shell) -> bool {
    let (arguments, mut shell) = (first..invocation.words.len(), shell.child());
    invocation.values(arguments.clone(), &["-C", "--directory"]).iter().for_each(|folder| shell.change_folder(folder));
    let named = invocation.values(arguments.clone(), &["-f", "--file"]).pop();
    let candidates = named.map_or_else(|| DEFAULT_NAMES.map(Word::plain).to_vec(), |file| vec![file]);
    let files: Vec<_> = candidates.iter().filter_map(|file| reader.own_path(file, &shell)).collect();
    let Some(file) = files.into_iter().find(|file| reader.text(file).is_some()) else { return false };

    let (mut make, mut goals) = (Make::new(shell), Vec::new());
    for at in arguments {
        let (word, before) = (&invocation.words[at], invocation.words[at - 1].to_string());
        match (word.to_string(), word.assignment()) {
            (shown, _) if shown.starts_with('-') || matches!(before.as_str(), "-C" | "-f" | "-j") => {}
            (_, Some((name, value))) => make.variables.fix(&name, value, true),
            (shown, None) => goals.push(shown),
        }
    }
    let run = |reader: &mut Reader| {
        make.load(reader, &file);
        let first = make.targets.iter().find(|target| !target.contains('%')).cloned();
        let goals = if goals.is_empty() { Vec::from_iter(first) } else { goals.clone() };
        goals.iter().filter(|goal| make.build(reader, goal, &make.variables.clone())).count() == goals.len()
    };
    reader.enter(&format!("{file} {goals:?}"), run).unwrap_or(true)
}

impl Make {
    fn new(shell: Shell) -> Self {
        Self { variables: Variables::new(shell), targets: Vec::new(), rules: HashMap::new(), done: HashSet::new() }
    }

    fn load(&mut self, reader: &mut Reader, file: &str) {
        let Some(source) = reader.source(file).map(Rc::new) else { return };
        for statement in syntax::parse(&source.text) {
            let mut words = |span| self.variables.value(reader, &source, span).split(char::is_whitespace);
            match statement {
                Statement::Assignment(assignment) => self.variables.assign(reader, &source, &assignment),
                Statement::Export(span) => {
                    let names = words(span);
                    self.variables.exports_all |= names.is_empty();
                    names.iter().for_each(|name| self.variables.export(&name.to_string()));
                }
                Statement::Include(span) => {
                    for word in words(span) {
                        let Some(included) = reader.own_path(&word, &self.variables.shell) else { continue };
                        reader.enter(&included, |reader| self.load(reader, &included));
                    }
                }
                Statement::Other(span) => drop(words(span)),
                Statement::Rule(rule) => {
                    let (targets, prerequisites) = (words(rule.targets.clone()), words(rule.prerequisites.clone()));
                    reader.record_words(source.place(rule.targets.clone()), targets.clone(), &self.variables.shell);
                    let resolved = Rc::new(Resolved { source: Rc::clone(&source), rule, prerequisites });
                    targets.iter().for_each(|target| self.add(target.to_string(), &resolved));
                }
            }
        }
    }

    fn add(&mut self, target: String, rule: &Rc<Resolved>) {
        let is_special = target
            .strip_prefix('.')
            .is_some_and(|name| name.chars().all(|letter| letter.is_ascii_uppercase() || letter == '_'));
        if !is_special && !self.rules.contains_key(&target) {
            self.targets.push(target.clone());
        }
        self.rules.entry(target).or_default().push(Rc::clone(rule));
    }

    /// The rules for `target`, and the text that stands for `%` in them.
    fn rules_for(&self, target: &str) -> Option<(Vec<Rc<Resolved>>, Word)> {
        if let Some(rules) = self.rules.get(target) {
            return Some((rules.clone(), Word::unknown("$*")));
        }
        self.targets.iter().find_map(|pattern| {
            let (start, end) = pattern.split_once('%')?;
            Some((self.rules.get(pattern)?.clone(), Word::plain(target.strip_prefix(start)?.strip_suffix(end)?)))
        })
    }

    /// Says whether there is a rule for it. A target hands its own variables on to its prerequisites.
    fn build(&mut self, reader: &mut Reader, target: &str, inherited: &Variables) -> bool {
        let searched = if self.rules.contains_key(target) { 0 } else { self.targets.len() };
        if !reader.spend(inherited.len() * 4 + searched) || !self.done.insert(target.to_owned()) {
            return true;
        }
        let Some((rules, stem)) = self.rules_for(target) else { return false };
        let mut variables = inherited.clone();
        for resolved in &rules {
            resolved
                .rule
                .assignment
                .iter()
                .for_each(|assignment| variables.assign(reader, &resolved.source, assignment));
        }
        // The prerequisites of the rule with the recipe come first.
        let (with_recipe, others): (Vec<_>, Vec<_>) =
            rules.iter().partition(|resolved| !resolved.rule.recipe.is_empty());
        let prerequisites: Vec<_> =
            with_recipe.iter().chain(&others).flat_map(|resolved| resolved.prerequisites.clone()).collect();
        for prerequisite in &prerequisites {
            reader.nested(|reader| self.build(reader, &prerequisite.to_string(), &variables));
        }

        let normal = prerequisites.iter().take_while(|word| word.to_string() != "|").cloned();
        for name in ["^", "+", "?"] {
            variables.fix(name, Word::joined(normal.clone(), " "), false);
        }
        variables.fix("<", prerequisites.first().cloned().unwrap_or_default(), false);
        variables.fix("@", if target.contains('%') { Word::unknown("$@") } else { Word::plain(target) }, false);
        variables.fix("*", stem, false);
        variables.automatic_uses = 0;
        with_recipe.iter().for_each(|resolved| self.run_recipe(reader, resolved, &mut variables));
        record_prerequisites(reader, &rules, prerequisites.first(), &variables);
        true
    }

    fn run_recipe(&self, reader: &mut Reader, resolved: &Resolved, variables: &mut Variables) {
        let mut shell = variables.recipe_shell(reader);
        for line in &resolved.rule.recipe {
            let expanded = variables.expand(reader, &resolved.source, line.clone());
            // A variable may hold several lines, each with its own `@` or `-`.
            let (mut script, mut start) = (Source::empty(&expanded.file), 0);
            for line in expanded.text.split_inclusive('\n') {
                let is_continued = expanded.text[..start].trim_end_matches(['\r', '\n']).ends_with('\\');
                let command = if is_continued { line } else { line.trim_start_matches(['@', '-', '+', ' ', '\t']) };
                script.append(&expanded, start + line.len() - command.len()..start + line.len());
                start += line.len();
            }
            match self.rules.contains_key(".ONESHELL") {
                true => reader.run(&script, Dialect::Posix, &mut shell),
                false => reader.run(&script, Dialect::Posix, &mut shell.clone()),
            };
        }
    }
}

fn record_prerequisites(reader: &mut Reader, rules: &[Rc<Resolved>], first: Option<&Word>, variables: &Variables) {
    for resolved in rules.iter().filter(|resolved| resolved.prerequisites.iter().any(Word::may_name_source)) {
        let lines = || rules.iter().flat_map(|it| it.rule.recipe.iter().map(|line| &it.source.text[line.clone()]));
        let count = |signs: &[char]| {
            let references = lines().flat_map(|line| line.split("$$")).flat_map(|piece| piece.split('$').skip(1));
            references.filter(|reference| reference.trim_start_matches(['(', '{']).starts_with(signs)).count()
        };
        let (of_first, of_all) = (count(&['<']), count(&['^', '+', '?', '|']));
        let siblings: Arc<[String]> = resolved.prerequisites.iter().map(Word::to_string).collect();
        for word in resolved.prerequisites.iter().filter(|word| word.may_name_source()) {
            let flow = match variables.automatic_uses {
                // Some are in a function, or in a variable that the recipe uses.
                uses if uses != of_first + of_all => Flow::Lost,
                _ if of_all > 0 || of_first > 0 && first == Some(word) => Flow::Followed,
                _ => Flow::None,
            };
            let (place, site) =
                (resolved.source.place(resolved.rule.prerequisites.clone()), reader.site(&variables.shell));
            let prerequisite = Prerequisite { word: word.clone(), place, siblings: Arc::clone(&siblings), site, flow };
            if reader.spend(siblings.len()) && reader.is_new(&prerequisite) {
                reader.reading.prerequisites.push(prerequisite);
            }
        }
    }
}
