//! Azure Pipelines. A template is read by itself, with its parameters unknown.

use toxfmt_shell::Dialect;

use crate::facts::document::Document;
use crate::facts::packages::python_in;
use crate::facts::reader::Reader;
use crate::facts::shell::Shell;
use crate::facts::source::Source;
use crate::facts::word::Word;
use crate::yaml::{self, Node};

pub(super) fn read(reader: &mut Reader, document: &Document) {
    let mut shell = Shell::at("");
    ["Build.SourcesDirectory", "System.DefaultWorkingDirectory"]
        .iter()
        .for_each(|name| shell.set(name, Word::rooted("")));
    follow(reader, document, &document.root, shell);
}

/// A pipeline, a stage or a job.
fn follow(reader: &mut Reader, document: &Document, owner: &Node, mut shell: Shell) {
    for item in yaml::items(owner.get("variables")) {
        let pairs = item.text_at(&["name"]).zip(item.get("value")).map_or_else(|| item.entries(), |pair| vec![pair]);
        pairs.into_iter().for_each(|(name, value)| set(&mut shell, name, document.word(value)));
    }
    for inner in ["stages", "jobs"].into_iter().flat_map(|key| yaml::items(owner.get(key))) {
        reader.nested(|reader| follow(reader, document, inner, shell.clone()));
    }
    let Some(steps) = owner.get("steps") else { return };
    let rows: Vec<_> =
        yaml::entries(owner.at(&["strategy", "matrix"])).into_iter().map(|(_, row)| row.entries()).collect();
    for row in if rows.is_empty() { vec![Vec::new()] } else { rows } {
        let (matrix, mut shell): (Vec<_>, _) =
            (row.iter().map(|(name, value)| ((*name).to_owned(), document.word(value))).collect(), shell.clone());
        matrix.iter().for_each(|(name, value)| set(&mut shell, name, value.clone()));
        reader.in_job(owner.text_at(&["job"]).unwrap_or("steps"), matrix, |reader| {
            for step in steps.items() {
                reader.nested(|reader| run_step(reader, document, step, &mut shell));
            }
        });
    }
}

/// A program sees `python.version` as `PYTHON_VERSION`.
fn set(shell: &mut Shell, name: &str, value: Word) {
    shell.set(name, value.clone());
    shell.export(&name.to_ascii_uppercase().replace('.', "_"), value);
}

fn filled(document: &Document, node: &Node, shell: &Shell) -> Source {
    let scalar = document.scalar(node);
    let text = scalar.filled(("${{", "}}"), |inner| Some(Word::unknown(format!("${{{{{}}}}}", &scalar.text[inner]))));
    // What names no variable is left to the shell.
    text.filled(("$(", ")"), |inner| shell.get(&text.text[inner]))
}

fn run_step(reader: &mut Reader, document: &Document, step: &Node, job: &mut Shell) {
    if step.text_at(&["checkout"]).is_some_and(|repository| repository != "self") {
        job.folder = None;
    }
    if step.text_at(&["task"]).is_some_and(|task| task.starts_with("UsePythonVersion"))
        && step.text_at(&["inputs", "addToPath"]) != Some("false")
    {
        reader.machine.python =
            step.at(&["inputs", "versionSpec"]).and_then(|version| python_in(&filled(document, version, job).whole()));
    }
    let kinds = [
        ("script", Dialect::Posix),
        ("bash", Dialect::Posix),
        ("pwsh", Dialect::Windows),
        ("powershell", Dialect::Windows),
    ];
    let Some((script, dialect)) = kinds.into_iter().find_map(|(key, dialect)| Some((step.get(key)?, dialect))) else {
        return;
    };
    let mut shell = job.clone();
    yaml::entries(step.get("env"))
        .into_iter()
        .for_each(|(name, value)| shell.export(name, filled(document, value, job).whole()));
    step.get("workingDirectory")
        .into_iter()
        .for_each(|folder| shell.change_folder(&filled(document, folder, job).whole()));
    reader.run(&filled(document, script, job), dialect, &mut shell);
}
