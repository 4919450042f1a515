//! Rewritten overrides, as real tox takes them.

use super::migrate;
use crate::support::Project;

const INI: &str = "[tox]\nenv_list = unit\n\n[testenv]\ndeps = base\n\n[testenv:docs]\ndeps = sphinx\n\n[testenv:py3.99]\ndescription = old\n";
const OVERRIDES: &str = "-x testenv.deps+=added -x testenv:docs.deps=furo -x testenv:py3.99.description=new -x testenv:unit.pass_env+=MINE -x tox.min_version=4.1";

#[test]
fn overrides_do_what_they_did() {
    let script = format!("tox config -e unit,docs,py3.99 --core -k deps description pass_env min_version {OVERRIDES}");
    let projects = [None, Some("tox.toml"), Some("pyproject")].map(|target| {
        let project = Project::with_files(&[("tox.ini", INI), ("run.sh", &script), ("pyproject.toml", "")]);
        target.inspect(|target| drop(migrate(&project, &["--strict", "--to", target])));
        project
    });
    let scripts = projects.each_ref().map(|project| project.read("run.sh"));
    let words = scripts.each_ref().map(|script| script.split(' ').skip(1).collect::<Vec<_>>());
    let calls: Vec<_> = projects.iter().zip(words.iter().map(Vec::as_slice)).collect();
    let outputs: Vec<_> = Project::tox_in_each(&calls).into_iter().map(|run| run.assert_success().stdout).collect();
    for effect in ["added", "furo", "description = new", "MINE", "min_version = 4.1"] {
        assert!(outputs[0].contains(effect), "no {effect} in {}", outputs[0]);
    }
    assert_eq!([&outputs[1], &outputs[2]], [&outputs[0]; 2]);
}
