use super::packaging::keep_default;
use crate::request::Packaging;
use crate::testing::{arranged, outline};

fn tables(ini: &str) -> Vec<String> {
    arranged(ini, |document, _, _, _| outline(&document))
}

#[test]
fn a_generated_name_gets_a_table_only_to_keep_its_place_in_a_label() {
    let sections = "[testenv:make-{a,b}]\ncommands = make everything that is needed\n[testenv:ship]\n";
    assert_eq!(tables(sections)[1..], ["env.ship:"]);
    let labelled = format!("[tox]\nlabels = x = make-b, ship\n{sections}");
    assert_eq!(tables(&labelled)[2..], ["env.make-b:", "env.ship:"]);
}

#[test]
fn a_label_runs_the_same_names_from_conditions() {
    let tables = tables("[testenv]\nlabels = x\ndeps =\n py312-pg: a\n");
    assert_eq!(tables[1..], ["env.pg: labels=[]", "env.py312-pg:"]);
}

#[test]
fn further_stems_refer_to_the_first() {
    let tables = tables("[testenv:{a,b}-{u,v,w,x,y,z}]\ndeps = one\n");
    assert_eq!(
        tables,
        [
            "env_base.a: factors=[u|v|w|x|y|z]; deps=[one]",
            "env_base.b: factors=[u|v|w|x|y|z]; deps=ref(env_base.a.deps)"
        ]
    );
}

#[test]
fn an_heir_gets_its_own_value_where_the_inherited_one_would_be_wrong() {
    let tables = tables("[testenv]\nsetenv = F = a b\ncommands = run {env:F}\n[testenv:x]\nsetenv = F = c d\n");
    assert_eq!(tables[1], "env.x: set_env={F=c d}; commands=[[run|c|d]]");
}

#[test]
fn a_first_build_file_does_not_start_packaging() {
    arranged("[testenv]\ndeps = a\n[testenv:b]\nbase =\n", |mut document, file, _, sink| {
        keep_default(&mut document, file, Packaging { before: false, after: true }, sink);
        assert_eq!(outline(&document), ["env_run_base: deps=[a]; package=skip", "env.b: base=[]; package=skip"]);
    });
}

#[test]
fn an_interpreter_for_a_platform_is_marked_and_one_for_a_task_is_not() {
    let is_marked = |condition: &str| {
        let ini = format!("[tox]\nenv_list = py312, lint, docs\n[testenv]\nbase_python =\n {condition}: python3\n");
        arranged(&ini, |document, _, _, _| {
            document.tables.iter().flat_map(|table| &table.rows).any(|row| !row.directives.is_empty())
        })
    };
    assert_eq!(["linux", "win32", "docs", "docs-linux"].map(is_marked), [true, true, false, false]);
}
