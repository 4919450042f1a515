//! Commands among settings: the tasks in pyproject.toml and package.json, and pytest's `addopts`.

use toml_edit::{Document, Item, TableLike, Value};
use toxfmt_shell::Dialect;

use crate::facts::document::toml_string;
use crate::facts::invocation::Invocation;
use crate::facts::reader::Reader;
use crate::facts::shell::Shell;
use crate::facts::source::Source;
use crate::facts::word::Word;
use crate::{path, yaml};

/// The tables whose keys are tasks. `*` stands for any key, and `tool.NAME` is left out in that tool's own file.
const TASKS: [&str; 7] = [
    "tool.poe.tasks",
    "tool.pdm.scripts",
    "tool.taskipy.tasks",
    "tool.rye.scripts",
    "tool.hatch.envs.*.scripts",
    "tool.pixi.tasks",
    "tool.pixi.feature.*.tasks",
];

pub(in crate::facts) fn read_toml(reader: &mut Reader, file: &str) {
    let Some(source) = reader.source(file).filter(|source| reader.may_matter(&source.text)) else {
        return;
    };
    let Ok(document) = Document::parse(source.text.as_str()) else { return };
    let (shell, own_table) =
        (Shell::at(path::folder(file)), format!("tool.{}.", path::name(file).trim_end_matches(".toml")));
    let tables = |keys: &str| {
        let mut tables: Vec<&dyn TableLike> = vec![document.as_table()];
        for wanted in keys.strip_prefix(&own_table).unwrap_or(keys).split('.') {
            let items = tables.iter().flat_map(|table| table.iter()).filter(|(key, _)| wanted == "*" || *key == wanted);
            tables = items.filter_map(|(_, item)| item.as_table_like()).collect();
        }
        tables
    };
    for (_, task) in TASKS.into_iter().flat_map(tables).flat_map(TableLike::iter) {
        run_task(reader, &source, task, shell.clone());
    }
    let pytest = ["tool.pytest.ini_options", "tool.pytest"].into_iter().flat_map(tables);
    for options in pytest.filter_map(|table| table.get("addopts")?.as_value()) {
        let words = match options {
            Value::Array(items) => items.iter().filter_map(|item| Some(toml_string(&source, item)?.whole())).collect(),
            _ => toml_string(&source, options).map(|options| reader.words_of(&options, &shell)).unwrap_or_default(),
        };
        start_pytest(reader, Invocation::new(source.place(options.span().unwrap_or_default()), words));
    }
}

fn run_task(reader: &mut Reader, source: &Source, task: &Item, mut shell: Shell) {
    let word = |item: &Item| {
        item.as_value().and_then(|value| toml_string(source, value)).map_or(Word::unknown("?"), |text| text.whole())
    };
    ["cwd", "working_dir"].iter().filter_map(|key| task.get(key)).for_each(|folder| shell.change_folder(&word(folder)));
    for (name, value) in task.get("env").and_then(Item::as_table_like).into_iter().flat_map(TableLike::iter) {
        shell.export(name, word(value));
    }
    let named = task.get("cmd").or_else(|| task.get("shell"));
    let Some(value) = named.unwrap_or(task).as_value() else { return };
    let texts: Vec<_> = value.as_array().map_or(vec![value], |items| items.iter().collect());
    let texts = texts.into_iter().filter_map(|text| toml_string(source, text));
    // Under `cmd` a list is the words of one command, and elsewhere it is several commands.
    if named.is_some() && value.is_array() {
        let place = source.place(value.span().unwrap_or_default());
        return reader.start(&Invocation::new(place, texts.map(|text| text.whole()).collect()), &shell);
    }
    for text in texts {
        // The runners write `{args}` for what a person adds.
        let script = text.filled(("{args", "}"), |_| Some(Word::default()));
        reader.run(&script, Dialect::Posix, &mut shell.clone());
    }
}

pub(in crate::facts) fn read_ini(reader: &mut Reader, file: &str) {
    let Some(source) = reader.source(file).filter(|source| source.text.contains("addopts")) else { return };
    let Ok(ini) = toxfmt_ini_reader::parse(&source.text) else { return };
    for entry in ["pytest", "tool:pytest"].into_iter().filter_map(|name| ini.section(name)?.entry("addopts")) {
        let words = entry
            .lines
            .iter()
            .flat_map(|line| reader.words_of(&source.part(line.span.clone()), &Shell::default()))
            .collect();
        start_pytest(reader, Invocation::new(source.place(entry.span.clone()), words));
    }
}

fn start_pytest(reader: &mut Reader, mut options: Invocation) {
    options.words.insert(0, Word::plain("pytest"));
    reader.start(&options, &Shell::assumed_in(path::folder(&options.place.file)));
}

pub(in crate::facts) fn read_package_json(reader: &mut Reader, file: &str) {
    let Some(document) = reader.document(file) else { return };
    for (_, script) in yaml::entries(document.root.get("scripts")) {
        reader.run(&document.scalar(script), Dialect::Posix, &mut Shell::at(path::folder(file)));
    }
}
