//! Lists, pipelines and simple commands. A function's comment gives its rule of the grammar.

use crate::Span;
use crate::tree::{Assignment, Command, Fault, Link, Redirection, Simple, Word};

/// Far more than people write, and far less than the stack holds.
const DEEPEST: usize = 40;
/// Each fault may have cost a scan to the end of the text, so their number is limited.
const MOST_FAULTS: usize = 100;
/// The words that end a list.
const CLOSERS: [&str; 8] = ["then", "elif", "else", "fi", "do", "done", "esac", "}"];
const DECLARERS: [&str; 5] = ["export", "local", "declare", "readonly", "typeset"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// sh, with the common additions of bash.
    Posix,
    /// The plain commands of cmd and PowerShell: `\` is part of a path, and `%A%` and `$env:A` are variables.
    Windows,
}

pub(crate) type Parsed<T> = Result<T, Fault>;

pub(crate) struct Parser<'a> {
    /// Inside backticks it is cut short at the closing one.
    pub(crate) text: &'a str,
    pub(crate) at: usize,
    pub(crate) dialect: Dialect,
    depth: usize,
    /// The last lines of the here-documents that start at the next line.
    here_documents: Vec<String>,
}

/// The commands of `text`. What cannot be parsed is among them as [`Command::Unparsed`].
pub fn parse(text: &str, dialect: Dialect) -> Vec<Command> {
    let mut parser = Parser { text, at: 0, dialect, depth: 0, here_documents: Vec::new() };
    let (mut commands, mut faults) = (Vec::new(), 0);
    loop {
        parser.skip_separators();
        let start = parser.at;
        if start == text.len() {
            return commands;
        }
        match parser.chain() {
            Ok(command) => commands.push(command),
            Err(fault) => {
                faults += 1;
                // The next line may lie inside the broken command, whose inner commands are still worth having.
                let goes_on = fault == Fault::Syntax && faults < MOST_FAULTS;
                let end = text[start..].find('\n').filter(|_| goes_on).map_or(text.len(), |end| start + end);
                commands.push(Command::Unparsed(start..end, fault));
                parser = Parser { text, at: end, dialect, depth: 0, here_documents: Vec::new() };
            }
        }
    }
}

impl<'a> Parser<'a> {
    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(crate) fn eat(&mut self, token: &str) -> bool {
        let is_there = self.rest().starts_with(token);
        self.at += if is_there { token.len() } else { 0 };
        is_there
    }

    pub(crate) fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(Fault::Syntax) }
    }

    pub(crate) fn is_at_keyword(&self, keyword: &str) -> bool {
        let ends_word = |after: &str| after.chars().next().is_none_or(|next| " \t\r\n;&|()<>".contains(next));
        self.rest().strip_prefix(keyword).is_some_and(ends_word)
    }

    pub(crate) fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.is_at_keyword(keyword) && self.eat(keyword)
    }

    pub(crate) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == DEEPEST {
            return Err(Fault::TooDeep);
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Passes over the mark that joins two lines.
    pub(crate) fn eat_continuation(&mut self) -> bool {
        let marks: &[char] = if self.dialect == Dialect::Posix { &['\\'] } else { &['`', '^'] };
        let after =
            self.rest().strip_prefix(marks).and_then(|rest| rest.strip_prefix("\r\n").or(rest.strip_prefix('\n')));
        after.inspect(|after| self.at = self.text.len() - after.len()).is_some()
    }

    /// Passes over spaces and a comment, but not the end of the line.
    pub(crate) fn skip_blanks(&mut self) {
        while self.eat(" ") || self.eat("\t") || self.eat("\r") || self.eat_continuation() {}
        if self.rest().starts_with('#') {
            self.skip_line();
        }
    }

    fn skip_line(&mut self) {
        self.at += self.rest().find('\n').unwrap_or(self.rest().len());
    }

    pub(crate) fn skip_lines(&mut self) {
        self.skip_blanks();
        while self.eat("\n") {
            for last in std::mem::take(&mut self.here_documents) {
                let mut lines = self.rest().split_inclusive('\n').inspect(|line| self.at += line.len());
                lines.find(|line| line.trim() == last);
            }
            self.skip_blanks();
        }
    }

    fn skip_separators(&mut self) {
        self.skip_lines();
        while !self.is_at_end_of_arm() && (self.eat(";") || self.eat("&")) {
            self.skip_lines();
        }
    }

    fn is_at_end_of_arm(&self) -> bool {
        self.rest().starts_with(";;") || self.rest().starts_with(";&")
    }

    /// `chain ((";" | "&" | newline) chain)*`, up to whatever closes it.
    pub(crate) fn list(&mut self) -> Parsed<Vec<Command>> {
        self.nested(|parser| {
            let mut commands = Vec::new();
            loop {
                parser.skip_separators();
                let is_closed = parser.rest().is_empty() || parser.rest().starts_with(')') || parser.is_at_end_of_arm();
                if is_closed || CLOSERS.iter().any(|closer| parser.is_at_keyword(closer)) {
                    return Ok(commands);
                }
                commands.push(parser.chain()?);
            }
        })
    }

    /// `pipeline (("&&" | "||") pipeline)*`
    fn chain(&mut self) -> Parsed<Command> {
        let (first, mut rest) = (self.pipeline()?, Vec::new());
        loop {
            let link = match () {
                () if self.eat("&&") => Link::And,
                () if self.eat("||") => Link::Or,
                () if rest.is_empty() => return Ok(first),
                () => return Ok(Command::Chain(Box::new(first), rest)),
            };
            self.skip_lines();
            rest.push((link, self.pipeline()?));
        }
    }

    /// `"!"? command ("|" command)*`
    fn pipeline(&mut self) -> Parsed<Command> {
        let is_negated = self.eat_keyword("!");
        let mut commands = vec![self.command()?];
        while !self.rest().starts_with("||") && (self.eat("|&") || self.eat("|")) {
            self.skip_lines();
            commands.push(self.command()?);
        }
        let pipeline = if commands.len() == 1 { commands.remove(0) } else { Command::Pipeline(commands) };
        Ok(if is_negated { Command::Not(Box::new(pipeline)) } else { pipeline })
    }

    /// `compound redirection* | simple`
    pub(crate) fn command(&mut self) -> Parsed<Command> {
        self.skip_blanks();
        if self.dialect == Dialect::Windows {
            self.eat("@");
            if ["rem", "REM", "Rem"].iter().any(|mark| self.is_at_keyword(mark)) || self.rest().starts_with("::") {
                self.skip_line();
                return Ok(Command::Group(Vec::new()));
            }
        }
        let Some(compound) = self.compound()? else { return self.simple() };
        let mut redirections = Vec::new();
        self.skip_blanks();
        while self.redirection(&mut redirections)? {
            self.skip_blanks();
        }
        Ok(if redirections.is_empty() { compound } else { Command::Redirected(Box::new(compound), redirections) })
    }

    /// `assignment* (word | redirection)*`, or `name "()" command`
    fn simple(&mut self) -> Parsed<Command> {
        let mut simple = Simple { span: self.at..self.at, ..Simple::default() };
        if CLOSERS.iter().any(|closer| self.is_at_keyword(closer)) {
            return Err(Fault::Syntax);
        }
        loop {
            let declares = |word: &Word| word.bare(self.text).is_some_and(|word| DECLARERS.contains(&word));
            if simple.words.first().is_none_or(declares)
                && let Some(assignment) = self.assignment()?
            {
                simple.assignments.push(assignment);
            } else if !self.redirection(&mut simple.redirections)? {
                let Some(word) = self.word()? else { break };
                simple.words.push(word);
            }
            simple.span.end = self.at;
            self.skip_blanks();
        }
        match &simple.words[..] {
            _ if simple.span.is_empty() => Err(Fault::Syntax),
            [name] if self.rest().starts_with('(') => self.function(name.span.clone()),
            _ if self.rest().starts_with('(') => Err(Fault::Syntax),
            _ => Ok(Command::Simple(simple)),
        }
    }

    /// `name ("=" | "+=") (word | "(" word* ")")`
    fn assignment(&mut self) -> Parsed<Option<Assignment>> {
        let start = self.at;
        let is_powershell =
            self.dialect == Dialect::Windows && (self.eat("$env:") || self.eat("$Env:") || self.eat("$"));
        let name = self.name();
        while is_powershell && self.eat(" ") {}
        let appends = self.eat("+=");
        if name.is_empty() || !appends && !self.eat("=") {
            self.at = start;
            return Ok(None);
        }
        while is_powershell && self.eat(" ") {}
        if !self.eat("(") {
            let values = vec![self.word()?.unwrap_or_default()];
            return Ok(Some(Assignment { name, appends, is_array: false, values }));
        }
        let mut values = Vec::new();
        self.skip_lines();
        while let Some(word) = self.word()? {
            values.push(word);
            self.skip_lines();
        }
        self.expect(")")?;
        Ok(Some(Assignment { name, appends, is_array: true, values }))
    }

    /// The name of a variable. It is empty if there is none.
    pub(crate) fn name(&mut self) -> Span {
        let (start, rest) = (self.at, self.rest());
        if !rest.starts_with(|first: char| first.is_ascii_digit()) {
            self.at += rest.find(|next: char| !next.is_ascii_alphanumeric() && next != '_').unwrap_or(rest.len());
        }
        start..self.at
    }

    /// `digit? operator word`. Says whether there was one.
    fn redirection(&mut self, found: &mut Vec<Redirection>) -> Parsed<bool> {
        const OPERATORS: [&str; 12] = ["<<<", "<<-", "<<", "&>>", "&>", ">>", ">&", "<&", ">|", "<>", ">", "<"];
        let rest = self.rest().strip_prefix(|first: char| first.is_ascii_digit()).unwrap_or(self.rest());
        let is_substitution = rest.starts_with("<(") || rest.starts_with(">(");
        let Some(operator) = OPERATORS.into_iter().find(|operator| rest.starts_with(operator) && !is_substitution)
        else {
            return Ok(false);
        };
        self.at = self.text.len() - rest.len() + operator.len();
        self.skip_blanks();
        let target = self.word()?.ok_or(Fault::Syntax)?;
        match operator {
            "<<" | "<<-" => {
                self.here_documents.push(target.pieces.iter().map(|piece| &self.text[piece.span.clone()]).collect());
            }
            "<<<" | ">&" | "<&" => {}
            _ => found.push(Redirection { writes: operator != "<", target }),
        }
        Ok(true)
    }
}
