use super::*;

/// The simple commands in the order of the text, with `|` between their words and `<...>` around expansions.
fn outline(text: &str, dialect: Dialect) -> Vec<String> {
    fn word(word: &Word, text: &str) -> String {
        let piece = |piece: &Piece| match &piece.kind {
            PieceKind::Literal => text[piece.span.clone()].to_owned(),
            PieceKind::Variable { name, .. } => format!("<{}>", &text[name.clone()]),
            PieceKind::Output(commands) => format!("<{}>", all(commands, text).join(";")),
            PieceKind::Opaque(_) => "<?>".to_owned(),
        };
        word.pieces.iter().map(piece).collect()
    }
    fn all<'a>(commands: impl IntoIterator<Item = &'a Command>, text: &str) -> Vec<String> {
        commands.into_iter().flat_map(|command| one(command, text)).collect()
    }
    fn one(command: &Command, text: &str) -> Vec<String> {
        match command {
            Command::Simple(simple) => {
                let names = simple.assignments.iter().map(|assignment| format!("{}=", &text[assignment.name.clone()]));
                vec![names.chain(simple.words.iter().map(|each| word(each, text))).collect::<Vec<_>>().join("|")]
            }
            Command::Pipeline(body) | Command::Subshell(body) | Command::Group(body) | Command::Loop(body) => {
                all(body, text)
            }
            Command::For { body, .. } => all(body, text),
            Command::Chain(first, rest) => all([&**first].into_iter().chain(rest.iter().map(|(_, next)| next)), text),
            Command::Not(inner) | Command::Function { body: inner, .. } | Command::Redirected(inner, _) => {
                all([&**inner], text)
            }
            Command::If(branches, last) => all(branches.iter().flat_map(|(a, b)| a.iter().chain(b)).chain(last), text),
            Command::Case(_, arms) => all(arms.iter().flat_map(|(_, body)| body), text),
            Command::Unparsed(_, fault) => vec![format!("{fault:?}")],
        }
    }
    all(&parse(text, dialect), text)
}

#[test]
fn commands_are_found_in_every_construct() {
    for (text, expected) in [
        ("a 'b c'\"d $E\"\\ f '' # g", &["a|b cd <E> f|"][..]),
        ("A=1 B=(x y) a \\\r\n b#c 2>&1 >out", &["A=|B=|a|b#c"]),
        ("if a; then b; elif c\nthen d; else e; fi | f && ! g", &["a", "b", "c", "d", "e", "f", "g"]),
        ("for x in 1 2; do a; done; for ((i=0;i<2;i++)); do b; done; while c; do d; done", &["a", "b", "c", "d"]),
        ("case $x in (a|b) c;; *) d\nesac", &["c", "d"]),
        ("f() { a; }\nfunction g { (b) }", &["a", "b"]),
        ("cat <<-'E' | a\nb ' c\n\tE\nd", &["cat", "a", "d"]),
        ("a \"$(b \")\" `c`)\" $((1+(2))) <(d) ${E:-\"}\"}", &["a|<b|)|<c>>|<?>|<?>|<E>"]),
        ("[[ a =~ (b|c) && d ]] || export E=f", &["[[|a|=~|(|b|||c|)|&|&|d|]]", "E=|export"]),
        ("((a) && b)", &["a", "b"]),
    ] {
        assert_eq!(outline(text, Dialect::Posix), expected, "{text}");
    }
}

#[test]
fn windows_keeps_its_backslashes() {
    let text = "@rem it's\r\n%PY%\\python -m tox ^\r\n -c ci\\$env:A 50%\n$env:B = 'c'";
    assert_eq!(outline(text, Dialect::Windows), ["<PY>\\python|-m|tox|-c|ci\\<A>|50%", "B="]);
}

#[test]
fn a_fault_costs_one_line() {
    assert_eq!(outline("a\nb (c\nd\nfi\ne '", Dialect::Posix), ["a", "Syntax", "d", "Syntax", "Syntax"]);
}

#[test]
fn nesting_is_limited() {
    for opener in ["( ", "$(", "{ ", "\"${a:-", "if ", "f() ", "<("] {
        assert_eq!(outline(&opener.repeat(100_000), Dialect::Posix), ["TooDeep"], "{opener}");
    }
}

#[test]
fn no_text_makes_it_panic() {
    let pieces: Vec<_> =
        "é $ { } ( ) ` ' \" \\ \n ; & | < > # % = a if then fi case in esac for do [[ ]] <<".split(' ').collect();
    let mut seed = 1_usize;
    for round in 0..20_000 {
        let mut next = || {
            seed = (seed * 1_103 + 12_345) % 1_000_003;
            [pieces[seed % pieces.len()], if seed.is_multiple_of(3) { " " } else { "" }].concat()
        };
        let text: String = (0..round % 12).map(|_| next()).collect();
        let dialect = if round % 5 == 0 { Dialect::Windows } else { Dialect::Posix };
        assert!(outline(&text, dialect).len() <= text.len(), "{text:?}");
    }
}

#[test]
fn launchers_lead_to_the_program() {
    for (command, name, index) in [
        ("env A=b uv run --with tox-uv python -Im tox -e a", "tox", 8),
        ("$(PYTHON) -W error -mtox", "tox", 3),
        ("python -m pipx run --spec tox==4 tox", "tox", 6),
        ("uvx -p 3.9 tox@4.11 run", "tox", 3),
        ("coverage run --rcfile a -m pytest", "pytest", 5),
        ("docker run --rm -v a:b image tox", "tox", 6),
        ("{env_bin_dir}{/}flake8.exe", "flake8", 0),
        ("python check.py -m tox", "python", 0),
        ("uv pip install tox", "uv", 0),
    ] {
        let words: Vec<_> = command.split(' ').collect();
        assert_eq!(launch(&words).map(|found| (found.name, found.index)), Some((name, index)), "{command}");
    }
}
