mod ci;
mod packages;
mod scripts;

use super::*;
use crate::repository::Repository;
use crate::samples::{CI, INI, repository};

/// Each call of tox as `FOLDER: WORDS`, with `TOXENV` if it is set and `?` if there is any doubt.
fn calls(files: &[(&str, &str)]) -> Vec<String> {
    let repository = repository("tox.ini", &[files, &[("sub/tox.ini", INI)]].concat());
    let line = |tox: &ToxCall| {
        let folder = if tox.call.checkout == Checkout::Other { Some("other") } else { tox.call.folder.as_deref() };
        let variable = tox.call.variables.get("TOXENV").map(|value| format!("TOXENV={value}"));
        let words = variable.into_iter().chain(tox.call.words.iter().map(Word::to_string));
        let words: Vec<_> = words.chain((!tox.doubts.is_empty()).then(|| "?".to_owned())).collect();
        format!("{}: {}", folder.unwrap_or("unknown"), words.join(" "))
    };
    repository.facts().tox_calls().filter(|tox| *tox.call.entry == *files[0].0).map(line).collect()
}

/// Each case is the text of `file`, and its calls with `; ` between them.
#[track_caller]
fn assert_calls(file: &str, others: &[(&str, &str)], cases: &[(impl AsRef<str>, &str)]) {
    let mut wrong = String::new();
    for (text, expected) in cases {
        let found = calls(&[&[(file, text.as_ref())], others].concat()).join("; ");
        if found != *expected {
            wrong += &format!("{:?} gave {found:?}\n", text.as_ref());
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

/// One job, with the Pythons 3.9 and 3.13 in `matrix.py`. In `steps`, `MATRIX` and `NEW` set up a Python.
fn workflow(steps: &str) -> String {
    let steps = steps.replace("MATRIX", "{uses: actions/setup-python@v6, with: {python-version: '${{ matrix.py }}'}}");
    let steps = steps.replace("NEW", "{uses: actions/setup-python@v6, with: {python-version: '3.13'}}");
    format!("jobs:\n  a:\n    strategy: {{matrix: {{py: ['3.9', '3.13']}}}}\n    steps: [{steps}]\n")
}

#[test]
fn arguments_and_variables_are_read_as_tox_reads_them() {
    let script = "TOXENV=no TOX_OVERRIDE='a.b=1; c.d=2' tox -vv r -qepy{1,2},lint -p 4 --conf=sub -xe.f=3 -- -e x";
    let repository = repository("tox.ini", &[("a.sh", script), ("b.sh", "TOXENV=a tox -f b c -f d\ntox l -m e f")]);
    let calls: Vec<_> = repository.facts().tox_calls().collect();
    let shown = |words: &[Word]| words.iter().map(Word::to_string).collect::<Vec<_>>().join(" ");
    assert_eq!(shown(&calls[0].environments), "py{1,2} lint");
    assert_eq!(shown(&calls[0].overrides), "a.b=1 c.d=2 e.f=3");
    assert_eq!(shown(&calls[0].options), "-vv -p 4");
    assert_eq!(shown(calls[0].posargs.as_ref().unwrap()), "-e x");
    assert_eq!(&script[calls[0].config.as_ref().unwrap().place().unwrap().span], "sub");
    assert!(script[calls[0].option_place.as_ref().unwrap().span.end..].starts_with(" -qe"));
    assert_eq!(
        (calls[1].environments.len(), shown(&calls[1].factors[0]), calls[1].factors.len()),
        (0, "b c".to_owned(), 2)
    );
    assert_eq!((calls[2].action, shown(&calls[2].labels)), (Action::List, "e f".to_owned()));
}

#[test]
fn a_call_knows_which_configuration_it_reads() {
    for (script, expected) in [
        ("tox", Some(true)),
        ("tox -c ./tox.ini", Some(true)),
        ("cd sub && tox -c ..", Some(true)),
        ("cd sub && tox", Some(false)),
        ("tox -c $A/other.ini", Some(false)),
        ("git clone https://example.org/a/b && cd b && tox", Some(false)),
        ("tox -c $A/tox.ini", None),
        ("cd unpacked && tox", None),
    ] {
        let repository = repository("tox.ini", &[("run.sh", script), ("sub/tox.ini", INI)]);
        assert_eq!(repository.facts().tox_calls().next().unwrap().reads(&repository, "tox.ini"), expected, "{script}");
    }
}

#[test]
fn an_edit_reaches_the_entries_that_run_the_file() {
    let mut repository = repository("tox.ini", &[(CI, &workflow("{run: ./run.sh a}")), ("run.sh", "tox -e $1")]);
    let names = |repository: &Repository| -> Vec<_> {
        repository.facts().tox_calls().map(|tox| tox.environments[0].to_string()).collect()
    };
    assert_eq!(names(&repository), ["a"]);
    repository.set_text("run.sh", "tox -e py-$1".to_owned());
    assert_eq!(names(&repository), ["py-a"]);
}

#[test]
fn a_file_past_a_limit_is_named() {
    let doubling =
        |first: &str, next: &dyn Fn(usize) -> String| first.to_owned() + &(1..60).map(next).collect::<String>();
    let axes: String = (0..40).map(|axis| format!("a{axis}: [1, 2], ")).collect();
    for (file, text, reason) in [
        ("run.sh", format!("tox {}", "$(".repeat(50_000)), Obstacle::TooDeep),
        ("run.sh", doubling("a0=tox\n", &|n| format!("a{n}=$a{0}$a{0}\n", n - 1)), Obstacle::TooLarge),
        (
            "run.sh",
            doubling("f0() { tox; }\n", &|n| format!("f{n}() {{ f{0}; f{0}; }}\n", n - 1)) + "f25",
            Obstacle::TooLarge,
        ),
        ("run.sh", "tox 'a".to_owned(), Obstacle::Syntax),
        ("Makefile", doubling("a0=tox\n", &|n| format!("a{n}=$(a{0})$(a{0})\n", n - 1)), Obstacle::TooLarge),
        (CI, format!("tox: {}", "[".repeat(50_000)), Obstacle::TooDeep),
        (CI, format!("jobs: {{a: {{strategy: {{matrix: {{{axes}}}}}, steps: [run: tox]}}}}"), Obstacle::TooLarge),
    ] {
        let repository = repository("tox.ini", &[(file, &text)]);
        let unread: Vec<_> = repository.facts().unread().map(|unread| (&*unread.place.file, unread.reason)).collect();
        assert_eq!(unread, [(file, reason)], "{}", &text[..6]);
    }
}
