//! From the words of a script to the words that a program gets.

use std::rc::Rc;

use toxfmt_shell::{Command, Dialect, Operator, Piece, PieceKind};

use super::filters;
use crate::Span;
use crate::facts::reader::Reader;
use crate::facts::shell::{ITEM_SEPARATOR, Script, Shell};
use crate::facts::source::Source;
use crate::facts::word::Word;

impl Reader<'_> {
    /// The words of a text that is written like the arguments of a command.
    pub(in crate::facts) fn words_of(&mut self, text: &Source, shell: &Shell) -> Vec<Word> {
        // Behind a program, `A=b` is a word like any other.
        let mut source = Source::empty(&text.file);
        source.append_text(": ");
        source.append(text, 0..text.text.len());
        let commands = toxfmt_shell::parse(&source.text, Dialect::Posix);
        let Some(Command::Simple(simple)) = commands.first() else {
            return vec![Word::unknown(text.whole().to_string())];
        };
        let (script, mut shell) = (Rc::new(Script { source, dialect: Dialect::Posix }), shell.clone());
        simple.words.iter().skip(1).flat_map(|word| self.fields(&script, word, &mut shell)).collect()
    }

    /// A text in which only `$NAME` and `${NAME}` have a meaning.
    pub(in crate::facts) fn fill_variables(&mut self, text: &Source, shell: &Shell) -> Word {
        if !self.spend(text.text.len() + shell.size())
            || !text.text.contains('$')
            || text.text.contains(['"', '`', '\\'])
        {
            return text.whole();
        }
        let mut quoted = Source::empty(&text.file);
        quoted.append_text("\"");
        quoted.append(text, 0..text.text.len());
        quoted.append_text("\"");
        Word::joined(self.words_of(&quoted, shell), " ")
    }

    /// The value of a word that is not split, as that of an assignment.
    pub(super) fn value(&mut self, script: &Rc<Script>, word: &toxfmt_shell::Word, shell: &mut Shell) -> Word {
        Word::joined(word.pieces.iter().map(|piece| self.piece(script, piece, shell)), "")
    }

    /// The words that one written word becomes.
    pub(super) fn fields(&mut self, script: &Rc<Script>, word: &toxfmt_shell::Word, shell: &mut Shell) -> Vec<Word> {
        let (mut fields, mut last, mut stays_if_empty) = (Vec::new(), Word::default(), false);
        for piece in &word.pieces {
            let splits_at_spaces = !piece.is_quoted && piece.kind != PieceKind::Literal;
            let is_separator =
                |letter: char| ITEM_SEPARATOR.contains(letter) || splits_at_spaces && letter.is_whitespace();
            for (index, field) in self.piece(script, piece, shell).fields(is_separator).into_iter().enumerate() {
                if index > 0 && !last.parts.is_empty() {
                    fields.push(std::mem::take(&mut last));
                }
                last.parts.extend(field.parts);
            }
            // `""` is a word, but `"$@"` is none if there are no arguments.
            stays_if_empty |= piece.is_quoted && !script.source.text[piece.span.clone()].contains('@');
        }
        fields.extend((!last.parts.is_empty() || stays_if_empty && fields.is_empty()).then_some(last));
        fields
    }

    fn piece(&mut self, script: &Rc<Script>, piece: &Piece, shell: &mut Shell) -> Word {
        let value = match &piece.kind {
            PieceKind::Literal => Some(script.source.word(piece.span.clone())),
            PieceKind::Variable { name, operator } => {
                self.nested(|reader| reader.variable(script, name, operator.as_ref(), shell)).flatten()
            }
            PieceKind::Output(commands) | PieceKind::Opaque(commands) => {
                let mut inner = shell.clone();
                inner.is_captured = true;
                let output = self.run_list(script, commands, &mut inner).output;
                output.filter(|_| matches!(piece.kind, PieceKind::Output(_))).map(|output| output.trimmed())
            }
        };
        let value = value.filter(|value| self.spend(value.len() + value.parts.len()));
        value.unwrap_or_else(|| Word::unknown(script.source.word(piece.span.clone()).to_string()))
    }

    /// A variable that the repository does not set is taken to be unset where the script has a default for it.
    fn variable(
        &mut self,
        script: &Rc<Script>,
        span: &Span,
        operator: Option<&Operator>,
        shell: &mut Shell,
    ) -> Option<Word> {
        let name = &script.source.text[span.clone()];
        let value = shell.get(name);
        let is_set = value.as_ref().is_some_and(|value| value.len() > 0);
        let value = match operator {
            Some(Operator::Default { word, assigns }) if !is_set => {
                let default = self.value(script, word, shell);
                if *assigns {
                    self.define(name, script.source.place(span.clone()), &default, false);
                    shell.set(name, default.clone());
                }
                default
            }
            None | Some(Operator::Default { .. }) => value?,
            Some(Operator::IfSet(_)) if !is_set => return Some(Word::default()),
            Some(Operator::IfSet(word)) => return value?.is_known().then(|| self.value(script, word, shell)),
            Some(Operator::Replace { from, to, is_global }) => {
                let (from, to) = (self.value(script, from, shell).text()?, self.value(script, to, shell).text()?);
                return filters::replaced(&value?.text()?, &from, &to, *is_global).map(Word::plain);
            }
            Some(Operator::Trim { pattern, is_suffix, is_longest }) => {
                let (value, pattern) = (value?, self.value(script, pattern, shell).text()?);
                let kept = filters::trimmed(&value.to_string(), &pattern, *is_suffix, *is_longest)?;
                return value.is_known().then(|| value.slice(kept));
            }
        };
        self.follow(script.source.place(span.clone()), &value);
        Some(value)
    }
}
