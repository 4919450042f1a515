//! Commands that hold other commands.

use crate::Span;
use crate::parser::{Parsed, Parser};
use crate::tree::{Command, Fault, Piece, PieceKind, Simple, Word};

impl Parser<'_> {
    /// `None` if a simple command starts here.
    pub(crate) fn compound(&mut self) -> Parsed<Option<Command>> {
        Ok(Some(match () {
            () if self.rest().starts_with("((") && self.skip_arithmetic() => Command::Loop(Vec::new()),
            () if self.eat("(") => {
                let body = self.list()?;
                self.expect(")")?;
                Command::Subshell(body)
            }
            () if self.eat_keyword("{") => Command::Group(self.list_until("}")?),
            () if self.eat_keyword("if") => self.choice()?,
            () if self.eat_keyword("while") || self.eat_keyword("until") => {
                Command::Loop([self.list_until("do")?, self.list_until("done")?].concat())
            }
            () if self.eat_keyword("for") || self.eat_keyword("select") => self.each()?,
            () if self.eat_keyword("case") => self.case()?,
            () if self.is_at_keyword("[[") => self.test()?,
            () if self.eat_keyword("function") => {
                self.skip_blanks();
                let name = self.word()?.ok_or(Fault::Syntax)?;
                self.function(name.span)?
            }
            () => return Ok(None),
        }))
    }

    fn list_until(&mut self, keyword: &str) -> Parsed<Vec<Command>> {
        let list = self.list()?;
        if self.eat_keyword(keyword) { Ok(list) } else { Err(Fault::Syntax) }
    }

    /// `list "then" list ("elif" list "then" list)* ("else" list)? "fi"`
    fn choice(&mut self) -> Parsed<Command> {
        let mut branches = vec![(self.list_until("then")?, self.list()?)];
        while self.eat_keyword("elif") {
            branches.push((self.list_until("then")?, self.list()?));
        }
        self.eat_keyword("else");
        Ok(Command::If(branches, self.list_until("fi")?))
    }

    /// `(name ("in" word*)? | "((" ... "))") ";"? "do" list "done"`
    fn each(&mut self) -> Parsed<Command> {
        self.skip_blanks();
        let counts = self.rest().starts_with("((") && self.skip_arithmetic();
        let (name, mut values) = (self.name(), None);
        self.skip_lines();
        if self.eat_keyword("in") {
            let values = values.insert(Vec::new());
            self.skip_blanks();
            while let Some(word) = self.word()? {
                values.push(word);
                self.skip_blanks();
            }
        }
        if !self.list_until("do")?.is_empty() {
            return Err(Fault::Syntax);
        }
        let body = self.list_until("done")?;
        Ok(if counts { Command::Loop(body) } else { Command::For { name, values, body } })
    }

    /// `word "in" ("("? word ("|" word)* ")" list ";;"?)* "esac"`
    fn case(&mut self) -> Parsed<Command> {
        self.skip_blanks();
        let (subject, mut arms) = (self.word()?.ok_or(Fault::Syntax)?, Vec::new());
        self.skip_lines();
        self.expect("in")?;
        self.skip_lines();
        while !self.eat_keyword("esac") {
            self.eat("(");
            let mut patterns = Vec::new();
            while patterns.is_empty() || self.eat("|") {
                self.skip_blanks();
                patterns.push(self.word()?.ok_or(Fault::Syntax)?);
                self.skip_blanks();
            }
            self.expect(")")?;
            arms.push((patterns, self.list()?));
            let _ = self.eat(";;&") || self.eat(";;") || self.eat(";&");
            self.skip_lines();
        }
        Ok(Command::Case(subject, arms))
    }

    /// `"[[" ... "]]"`, as a simple command in which the operators are words.
    fn test(&mut self) -> Parsed<Command> {
        let (start, mut words) = (self.at, Vec::new());
        loop {
            let (at, is_last) = (self.at, self.is_at_keyword("]]"));
            words.push(match self.word()? {
                Some(word) => word,
                None if self.rest().starts_with(['&', '|', '(', ')', '<', '>']) => {
                    self.at += 1;
                    let piece = Piece { span: at..self.at, is_quoted: false, kind: PieceKind::Literal };
                    Word { span: at..self.at, pieces: vec![piece] }
                }
                None => return Err(Fault::Syntax),
            });
            if is_last {
                return Ok(Command::Simple(Simple { span: start..self.at, words, ..Simple::default() }));
            }
            self.skip_lines();
        }
    }

    /// `"()"? command`, after the name.
    pub(crate) fn function(&mut self, name: Span) -> Parsed<Command> {
        self.skip_blanks();
        if self.eat("(") {
            self.skip_blanks();
            self.expect(")")?;
        }
        self.skip_lines();
        Ok(Command::Function { name, body: Box::new(self.nested(Self::command)?) })
    }

    /// Passes over `((...))`. It stays where it is if these are two subshells.
    pub(crate) fn skip_arithmetic(&mut self) -> bool {
        /// Keeps a long run of `(` from being scanned again for each of them.
        const LONGEST: usize = 1000;
        let (rest, mut open) = (self.rest().as_bytes(), 0_usize);
        let closes = |byte: &u8| {
            open = (open + usize::from(*byte == b'(')).saturating_sub(usize::from(*byte == b')'));
            open == 0
        };
        // From the second `(`, to the `)` that matches it.
        match rest.iter().skip(1).take(LONGEST).position(closes) {
            Some(at) if rest.get(at + 2) == Some(&b')') => {
                self.at += at + 3;
                true
            }
            _ => false,
        }
    }
}
