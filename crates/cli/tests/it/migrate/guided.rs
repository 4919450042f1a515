//! `--interactive`, driven through a pseudo-terminal.

use insta::assert_snapshot;

use super::terminal::{CTRL_C, ENTER, ESC, Terminal};
use super::{TOX, project_with};
use crate::support::{Project, TOXFMT};

const PLAIN: [&str; 3] = ["--interactive", "--color", "never"];
const CONFIRMATION: &str = "changes? [Y/n]";

/// It raises one question of each kind.
fn every_question() -> Project {
    Project::from_fixture("migrate/every-question")
}

/// Each question of that project, and its choices after the default.
const QUESTIONS: [(&str, &[&str]); 9] = [
    ("target", &["pyproject"]),
    ("env-order", &["sort"]),
    ("word-splitting:PYTEST_ARGS", &["-k 'not slow'"]),
    ("posargs-in-word", &["default-only"]),
    ("condition-only-factor:cov", &["drop"]),
    ("unknown-key", &["list", "boolean", "rename", "drop"]),
    ("tox3-key", &["drop"]),
    ("foreign-section:flake8", &["setup.cfg", "comment-out"]),
    ("original", &["delete"]),
];

fn assert_tox_loads(project: &Project) {
    let run = project.tox(&["config", "-e", "ALL"]).assert_success();
    assert!(run.stdout.contains("pytest") && !run.stdout.contains("# Exception"), "{run}");
    assert!(!project.path("tox.ini").exists());
}

#[test]
fn enter_takes_the_safest_choice_of_each_question() {
    let project = every_question();
    let mut terminal = Terminal::migrate(&project, &PLAIN);
    for number in 1..=QUESTIONS.len() {
        terminal.expect(&format!("Question {number} of {}", QUESTIONS.len())).press(ENTER);
    }
    let ending = terminal.expect(CONFIRMATION).press(ENTER).end();
    assert!(ending.status.success());
    assert_snapshot!(ending.screen);

    // They are the defaults, but a question that was answered leaves no mark.
    let unguided = every_question();
    unguided.toxfmt(&["migrate"]).assert_success();
    let marked = unguided.read("tox.toml");
    let unmarked = marked.split_inclusive('\n').filter(|line| !line.contains("# toxfmt: review"));
    assert_eq!(project.read("tox.toml"), unmarked.collect::<String>());
    assert_eq!(project.file_names(), [".flake8", "pyproject.toml", "tox.ini.bak", "tox.toml"]);
    assert_tox_loads(&project);
}

#[test]
fn the_printed_flags_repeat_the_run() {
    let project = every_question();
    let mut terminal = Terminal::migrate(&project, &PLAIN);
    for (question, choices) in QUESTIONS {
        let title = format!(": {}", question.replace(':', " "));
        match choices.last().unwrap() {
            words if words.contains(' ') => {
                terminal.choose(&title, "other words").expect("Words:").type_text(&format!("{words}x\x7f")).press(ENTER)
            }
            choice => terminal.choose(&title, choice),
        };
    }
    let screen = terminal.expect(CONFIRMATION).press("y").end().screen;
    assert_eq!(project.file_names(), ["pyproject.toml"]);
    assert_snapshot!(project.read("pyproject.toml"));

    let flags: Vec<_> = screen.lines().filter(|line| line.starts_with("  --answer")).collect();
    let again = every_question();
    let script = format!("\"$0\" migrate {}", flags.join("\n"));
    again.run(again.command("sh").args(["-c", &script, TOXFMT])).assert_success();
    assert_eq!(again.files(), project.files());
    assert_tox_loads(&project);
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn real_tox_loads_each_choice() {
    // The questions do not bear on each other, so each run can try one choice of every question.
    for round in 0..QUESTIONS.iter().map(|(_, choices)| choices.len()).max().unwrap() {
        let answer =
            |(question, choices): &(&str, &[&str])| Some(format!("--answer={question}={}", choices.get(round)?));
        let flags: Vec<_> = QUESTIONS.iter().filter_map(answer).collect();
        let project = every_question();
        let run = project.run(project.command(TOXFMT).arg("migrate").args(flags)).assert_success();
        assert!(!run.stderr.contains("unused-answer"), "{run}");
        assert_tox_loads(&project);
    }
}

#[test]
fn one_answer_serves_all_questions_of_a_kind() {
    let sections = "[testenv]\ncommands = a {env:A:} {env:B:} {env:C:}\n\n[flake8]\n\n[pytest]\n";
    let project = project_with(sections, &[]);
    let mut terminal = Terminal::migrate(&project, &PLAIN);
    terminal.choose("1 of 6: word-splitting A", "one-word").expect("Same answer for 2 more word-splitting").press("y");
    terminal.choose("2 of 4: foreign-section flake8", ".flake8").expect("Take the default for 1 more").press("y");
    let screen = terminal.choose("3 of 3: original", "backup").expect(CONFIRMATION).press("y").end().screen;
    assert!(screen.contains("  --answer word-splitting=one-word \\\n"), "{screen}");
    assert_eq!(project.file_names(), [".flake8", "pytest.ini", "tox.ini.bak", "tox.toml"]);
    assert!(!project.read("tox.toml").contains("review"));
}

#[test]
fn the_repository_raises_questions_of_its_own() {
    let files = [("MANIFEST.in", "include tox.ini\n"), ("requirements.txt", "tox==4.30.3\n")];
    let project = project_with("[testenv]\ndeps =\n    a\n    unit: b\n[testenv:other]\n", &files);
    let mut terminal = Terminal::migrate(&project, &PLAIN);
    terminal.choose(": target-tox", "4.30.3").expect("change MANIFEST.in").choose(": mentions", "report");
    let screen = terminal.choose(": original", "delete").expect(CONFIRMATION).press("y").end().screen;
    assert!(screen.contains("--answer target-tox=4.30.3") && screen.contains("--answer mentions=report"), "{screen}");
    assert_eq!(project.read("MANIFEST.in"), files[0].1);
}

#[test]
fn enter_takes_the_plan_for_the_tox_that_ci_runs() {
    let [guided, bare] = [(); 2].map(|()| Project::from_fixture("repository/pinned-and-on-python-39"));
    let mut terminal = Terminal::migrate(&guided, &PLAIN);
    terminal.expect("1 of 2: target-tox").press(ENTER).expect("2 of 2: original").press(ENTER);
    let screen = terminal.expect(CONFIRMATION).press(ENTER).end().screen;
    assert_snapshot!(screen[..screen.find("Question 2").unwrap()]);
    bare.toxfmt(&["migrate"]).assert_success();
    assert_eq!(guided.files(), bare.files());
}

#[test]
fn nothing_ambiguous_asks_only_for_confirmation() {
    let project = project_with("", &[]);
    assert_snapshot!(Terminal::migrate(&project, &PLAIN).expect(CONFIRMATION).press("y").end().screen);
    assert_eq!(project.file_names(), ["tox.ini.bak", "tox.toml"]);
}

#[test]
fn cancelling_at_any_prompt_changes_nothing() {
    type Approach = fn(&mut Terminal) -> &mut Terminal;
    let prompts: [Approach; 4] = [
        |terminal| terminal.expect("Question 1"),
        |terminal| terminal.choose("Question 1", "other words").expect("Words:").type_text("a"),
        |terminal| terminal.press(ENTER).expect("Same answer"),
        |terminal| terminal.press(ENTER).press("y").press(ENTER).expect(CONFIRMATION),
    ];
    let cases = prompts.iter().flat_map(|prompt| [(prompt, ESC), (prompt, CTRL_C)]).chain([(&prompts[3], "n")]);
    for (approach, key) in cases {
        let project = project_with("[testenv]\ncommands = a {env:A:} {env:B:}\n", &[("other/tox.ini", TOX)]);
        let before = project.files();
        let ending = approach(&mut Terminal::migrate(&project, &PLAIN)).press(key).end();
        assert_eq!(project.files(), before);
        assert!(ending.screen.ends_with("; no file was changed.\n"), "{}", ending.screen);
        assert_eq!((ending.status.success(), ending.status.signal().is_some()), (key != CTRL_C, key == CTRL_C));
    }
}

#[test]
fn the_preview_has_colour_unless_it_is_switched_off() {
    let green = "\x1b[32m+env_list";
    let run = |args| Terminal::migrate(&project_with("", &[]), args).expect("changes?").press("n").end().bytes;
    assert!(run(&["-i"]).contains(green));
    let plain = run(&PLAIN);
    assert!(plain.contains("+env_list") && !plain.contains("\x1b[3") && !plain.contains("\x1b[1m"), "{plain:?}");
}

#[test]
fn a_folder_shows_its_progress_and_clears_it() {
    let project = Project::with_files(&[("a/tox.ini", TOX), ("b/tox.ini", TOX)]);
    let ending = Terminal::migrate(&project, &[]).end();
    assert!(ending.bytes.contains("1/2") && !ending.screen.contains("1/2"), "{:?}", ending.bytes);
}

#[test]
fn a_suggestion_shows_its_line_before_and_after() {
    let project = Project::with_files(&[("tox.ini", TOX), ("a.toml", "a = 'tox.ini'\nb = 'tox.ini'\n")]);
    let mut terminal = Terminal::migrate(&project, &PLAIN);
    terminal.expect("1 - a = 'tox.ini'\n   1 + a = 'tox.toml'").press(ENTER).expect("Same answer").press("n");
    terminal.choose("suggestion a.toml:2", "apply").expect(": original").press(ENTER);
    let screen = terminal.expect(CONFIRMATION).press("y").end().screen;
    assert_eq!(project.read("a.toml"), "a = 'tox.ini'\nb = 'tox.toml'\n");
    assert!(screen.contains("--answer suggestion:a.toml:2=apply"), "{screen}");
}
