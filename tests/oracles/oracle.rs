//! Asks Python about seeded random inputs. The tests of several crates include this file.

use std::io::Write;
use std::process::{Command, Stdio};

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use serde_json::Value;

/// The same `count` values on every run.
pub(crate) fn sample<S: Strategy>(strategy: &S, count: usize) -> Vec<S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

/// What a function of oracle.py gives for each input.
pub(crate) fn ask_python(function: &str, inputs: &[String]) -> Vec<Value> {
    let mut python = Command::new(if cfg!(windows) { "python" } else { "python3" })
        .args(["-I", "-X", "utf8", "-c", include_str!("oracle.py"), function])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("the tests need Python 3.11 or later on the PATH");
    python.stdin.take().unwrap().write_all(&serde_json::to_vec(inputs).unwrap()).unwrap();
    let answers: Vec<Value> = serde_json::from_slice(&python.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(answers.len(), inputs.len());
    answers
}
