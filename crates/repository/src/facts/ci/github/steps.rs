//! The steps of a job or of a composite action.

use std::rc::Rc;

use toxfmt_shell::Dialect;

use super::scope::Scope;
use super::value::Value;
use crate::facts::packages::python_in;
use crate::facts::reader::Reader;
use crate::facts::script::{content_of, is_fixed_revision};
use crate::facts::site::{Target, WORKSPACE, absolute, locate};
use crate::facts::word::Word;
use crate::path;
use crate::text::has_part;
use crate::yaml::{self, Node};

/// Those of `defaults.run`.
#[derive(Default)]
pub(super) struct Defaults<'a> {
    pub(super) folder: Option<&'a Node>,
    pub(super) shell: Option<&'a Node>,
}

type Outputs = Vec<(String, Value)>;

pub(super) fn run(reader: &mut Reader, steps: Option<&Node>, job: &mut Scope, defaults: &Defaults) {
    for step in yaml::items(steps) {
        let outer = job.shell.clone();
        if !reader.spend(step.get("env").map_or(0, |variables| variables.span.len()) + job.shell.size() + 20) {
            return;
        }
        job.export(step);
        let earlier = std::mem::take(&mut reader.machine.variables);
        let mut outputs = Outputs::new();
        match (step.get("run"), step.text_at(&["uses"])) {
            _ if !job.may_run(step) => {}
            (Some(script), _) => run_script(reader, script, step, job, defaults),
            (None, Some(action)) => outputs = use_action(reader, action, step, job),
            (None, None) => {}
        }

        // What the step has written holds for the rest of the job, also outside the action that has the step.
        job.shell = outer;
        reader.machine.variables.iter().for_each(|(name, value)| job.shell.export(name, value.clone()));
        reader.machine.variables.splice(..0, earlier);
        outputs.extend(reader.machine.outputs.drain(..).map(|(name, value)| (name, Value::Text(value))));
        if let Some(id) = step.text_at(&["id"]) {
            job.steps.push((id.to_owned(), Value::partial_map([("outputs".to_owned(), Value::partial_map(outputs))])));
        }
    }
}

pub(super) fn run_action(reader: &mut Reader, mut scope: Scope) -> Outputs {
    let document = Rc::clone(&scope.document);
    run(reader, document.root.at(&["runs", "steps"]), &mut scope, &Defaults::default());
    let output = |(name, output): (&str, &Node)| Some((name.to_owned(), scope.value(output.get("value")?)));
    yaml::entries(document.root.get("outputs")).into_iter().filter_map(output).collect()
}

fn run_script(reader: &mut Reader, script: &Node, step: &Node, scope: &Scope, defaults: &Defaults) {
    let program = step.get("shell").or(defaults.shell).map(|shell| scope.word(shell).to_string());
    let dialect = match program.as_deref().and_then(|program| program.split(' ').next()).map(toxfmt_shell::program_name)
    {
        Some("pwsh" | "powershell" | "cmd") => Dialect::Windows,
        Some(program) if program.starts_with("python") || matches!(program, "node" | "perl" | "Rscript") => {
            reader.machine.has_hidden_variables |= script.any_text(&|text| text.contains("GITHUB_ENV"));
            return reader.lose_track(&scope.shell);
        }
        None if scope.system.text().as_deref() == Some("Windows") => Dialect::Windows,
        _ => Dialect::Posix,
    };
    let mut shell = scope.shell.clone();
    step.get("working-directory")
        .or(defaults.folder)
        .into_iter()
        .for_each(|folder| shell.change_folder(&scope.word(folder)));
    reader.run(&scope.source(script), dialect, &mut shell);
}

fn use_action(reader: &mut Reader, action: &str, step: &Node, scope: &Scope) -> Outputs {
    let input =
        |name: &str| step.at(&["with", name]).map(|value| scope.word(value).trimmed()).filter(|value| value.len() > 0);
    let name = action.split('@').next().unwrap_or(action).to_ascii_lowercase();
    if action.starts_with("./") {
        return use_local_action(reader, action, step, scope).unwrap_or_default();
    }
    if name.ends_with("/checkout") {
        check_out(reader, step, scope);
    } else if name.ends_with("/setup-uv") {
        reader.machine.variables.extend(input("python-version").map(|version| ("UV_PYTHON".to_owned(), version)));
    } else if has_part(&name, &["setup-python", "deadsnakes", "conda", "mamba", "setup-pdm"]) {
        // Of several versions, the last becomes `python`.
        let version = input("python-version").and_then(|lines| lines.split(|letter| letter == '\n').pop());
        let python = match &version {
            Some(version) => python_in(version),
            None => {
                let file = reader
                    .own_path(&input("python-version-file").unwrap_or(Word::plain(".python-version")), &scope.shell);
                file.filter(|file| file.contains("python-version")).and_then(|file| reader.python_in_file(&file))
            }
        };
        if step.text_at(&["with", "update-environment"]) != Some("false") {
            reader.machine.python = python;
        }
        let program =
            |version| ("python-path".to_owned(), Value::Text(Word::joined([Word::plain("python"), version], "")));
        return Vec::from_iter(version.map(program));
    } else if has_part(&name, &["retry", "xvfb", "problem-matcher-wrap"]) {
        // These take a script.
        let scripts = ["command", "run"].into_iter().filter_map(|key| step.at(&["with", key]));
        scripts.for_each(|script| {
            run_script(reader, script, step.get("with").unwrap_or(step), scope, &Defaults::default())
        });
    } else if step.any_text(&|text| text.split_whitespace().any(|word| word == "tox")) || name.contains("tox") {
        reader.lose_track(&scope.shell);
    }
    Outputs::new()
}

fn use_local_action(reader: &mut Reader, action: &str, step: &Node, caller: &Scope) -> Option<Outputs> {
    let folder = reader.own_path(&Word::plain(action), &caller.shell)?;
    let document =
        ["action.yml", "action.yaml"].into_iter().find_map(|name| reader.document(&path::join(&folder, name)?))?;
    let action_path = absolute(&path::join(WORKSPACE, action)?);
    let mut scope = Scope {
        document: Rc::clone(&document),
        steps: Vec::new(),
        action_path: Value::Text(action_path.clone()),
        ..caller.clone()
    };
    scope.shell.set("GITHUB_ACTION_PATH", action_path);
    scope.take_inputs(
        document.root.get("inputs"),
        Some(&step.get("with").map_or(Value::Null, |with| caller.value(with))),
    );
    reader.enter(action, |reader| run_action(reader, scope))
}

fn check_out(reader: &mut Reader, step: &Node, scope: &Scope) {
    let input = |name: &str| step.at(&["with", name]).map(|value| scope.word(value)).filter(|value| value.len() > 0);
    let revision = input("ref").and_then(|revision| revision.text());
    let content = match (input("repository"), revision.as_deref()) {
        (Some(repository), _) if !repository.to_string().contains("github.") => content_of(reader, &repository),
        (_, Some(revision)) if is_fixed_revision(revision) => Target::Other,
        // Once it is merged, the main branch has the migration. A computed revision is most likely that of the event.
        (_, None | Some("main" | "master" | "develop")) => Target::Own(String::new()),
        (_, Some(_)) => Target::Unknown,
    };
    let Some(at) = locate(Some(WORKSPACE), &input("path").unwrap_or_default()) else { return };
    // The workspace is no checkout if the first of this repository goes into a folder.
    if at != WORKSPACE && matches!(content, Target::Own(_)) && !reader.machine.has_checked_out {
        reader.machine.mounts.add(WORKSPACE.to_owned(), Target::Unknown);
    }
    reader.machine.has_checked_out |= at == WORKSPACE;
    reader.machine.mounts.add(at, content);
}
