//! YAML of the remaining services and task runners, which much agree on their keys: Bitbucket, Buildkite, Cirrus,
//! CodeBuild, Drone, Read the Docs, Semaphore, Task and Woodpecker.

use toxfmt_shell::Dialect;

use crate::facts::document::Document;
use crate::facts::machine::Machine;
use crate::facts::packages::{python_in, python_of_image};
use crate::facts::reader::Reader;
use crate::facts::shell::Shell;
use crate::facts::word::Word;
use crate::path;
use crate::text::has_part;
use crate::yaml::{self, Kind, Node};

/// Parts of the paths of files whose commands start at the top of the checkout.
const SERVICES: [&str; 9] = [
    "bitbucket-pipelines",
    ".buildkite",
    ".cirrus",
    "buildspec",
    ".drone",
    "readthedocs",
    ".semaphore",
    ".woodpecker",
    "/workflows/",
];
const SCRIPTS: [&str; 7] = ["script", "commands", "command", "cmds", "cmd", "run", "shell"];
const FOLDERS: [&str; 6] = ["dir", "cwd", "chdir", "working_dir", "working_directory", "working-directory"];

pub(super) fn read(reader: &mut Reader, document: &Document) {
    let file = &document.source.file;
    let mut shell = match () {
        () if has_part(file, &SERVICES) => Shell::at(""),
        () if has_part(path::name(file), &["taskfile"]) => Shell::at(path::folder(file)),
        // Elsewhere the commands are read for their pins and their words, but where they run is not known.
        () => Shell::default(),
    };
    let is_for_docs = file.contains("readthedocs");
    if is_for_docs {
        reader.machine.python =
            document.root.at(&["build", "tools", "python"]).and_then(|version| python_in(&document.word(version)));
    }
    follow(reader, document, &document.root, &mut shell, is_for_docs);
}

/// Read the Docs keeps scripts under any key of `jobs`, which `has_phases` says.
fn follow(reader: &mut Reader, document: &Document, node: &Node, outer: &mut Shell, has_phases: bool) {
    if !reader.spend(outer.size() + 5) {
        return;
    }
    if let Kind::List { items, .. } = &node.kind {
        return items.iter().for_each(|item| follow(reader, document, item, outer, has_phases));
    }
    let mut shell = outer.clone();
    FOLDERS.iter().filter_map(|key| node.get(key)).for_each(|folder| shell.change_folder(&document.word(folder)));
    for item in ["env", "environment"].into_iter().flat_map(|key| yaml::items(node.get(key))) {
        let pairs = item.entries().into_iter().map(|(name, value)| (name.to_owned(), document.word(value)));
        pairs.chain(document.word(item).assignment()).for_each(|(name, value)| shell.export(&name, value));
    }
    let image = node.at(&["image", "name"]).or(node.get("image")).or(node.at(&["container", "image"]));
    let machine =
        image.map(|image| Machine::new(reader.machine.mounts.clone(), python_of_image(&document.word(image))));
    let host = machine.map(|machine| std::mem::replace(&mut reader.machine, machine));
    for (key, value) in node.entries() {
        match key {
            "jobs" if has_phases => {
                // `build` has a script for each format.
                let phases = value.entries().into_iter().chain(yaml::entries(value.get("build")));
                phases.for_each(|(_, phase)| run(reader, document, phase, &shell));
            }
            _ if SCRIPTS.contains(&key) || key.ends_with("_script") => run(reader, document, value, &shell),
            _ => follow(reader, document, value, &mut shell, has_phases),
        }
    }
    if let Some(host) = host {
        reader.machine = host;
    }
}

fn run(reader: &mut Reader, document: &Document, lines: &Node, shell: &Shell) {
    let mut shell = shell.clone();
    // Task and Read the Docs start a new shell for each line, and the others do not.
    let is_shared = !has_part(&document.source.file, &["taskfile", "readthedocs"]);
    for line in lines.items() {
        let scalar = document.scalar(line);
        let script =
            scalar.filled(("{{", "}}"), |inner| Some(Word::unknown(format!("{{{{{}}}}}", &scalar.text[inner]))));
        match line.text() {
            Some(_) if is_shared => drop(reader.run(&script, Dialect::Posix, &mut shell)),
            Some(_) => drop(reader.run(&script, Dialect::Posix, &mut shell.clone())),
            None => follow(reader, document, line, &mut shell, false),
        }
    }
}
