use crate::testing::{arranged, outline};

fn tables(ini: &str) -> Vec<String> {
    arranged(ini, |mut document, file, request, sink| {
        super::respell(&mut document, file, request.settings, sink);
        super::shorten(&mut document, file, request.settings, sink).unwrap();
        outline(&document)
    })
}

#[test]
fn a_choice_by_factor_is_looked_up_in_a_labelled_group() {
    let tables =
        tables("[tox]\nenvlist = py3{10,11,12,13}-{lin,mac}\n[testenv]\nplatform =\n lin: linux\n mac: darwin\n");
    assert_eq!(
        tables,
        [
            ": env_list=[{product=[[py310|py311|py312|py313]|{platform=[lin|mac]}]}]",
            "env_run_base: platform={[platforms]{factor:platform:other}}",
            "platforms: lin=linux; mac=darwin; other=",
        ]
    );
}

#[test]
fn factors_that_combine_get_a_lookup_each() {
    let tables = tables("[tox]\nenvlist = a, b, a-c\n[testenv]\ndescription =\n test\n a: A\n b: B\n c: C\n");
    assert_eq!(
        tables[1],
        "env_run_base: description=test{[descriptions]{factor:description:other}}{[descriptions]{factor:description_2:other}}"
    );
    assert_eq!(tables[2], "descriptions: a= A; b= B; c= C; other=");
    assert_eq!(tables[3], "env_base.choices: factors=[{description=[a|b]}|{description_2=[c]}|[]]");
}

#[test]
fn set_env_has_one_spelling_in_a_file() {
    let ini = "[tox]\nenvlist = a, b\n[testenv]\nsetenv =\n X = 1\n Y = 2\n a: A = 1\n b: B = ";
    assert_eq!(
        tables(&format!("{ini}1"))[1],
        "env_run_base: set_env=[{X=1 Y=2}|if(factor.a, {A=1}, {})|if(factor.b, {B=1}, {})]"
    );
    assert!(tables(&format!("{ini}{}", "x".repeat(70)))[1].contains("*if(factor.a, [{A=1}])"));
}

#[test]
fn many_small_tables_become_lines_of_one() {
    let declared = |factors: &str| tables(&format!("[testenv]\ndeps =\n {factors}: x\n")).split_off(1);
    assert_eq!(declared("a,b,c"), ["env.a:", "env.b:", "env.c:"]);
    assert_eq!(declared("a,b,c,d,e,f,g,h,i"), ["env: a={}; b={}; c={}; d={}; e={}; f={}; g={}; h={}; i={}"]);
}

#[test]
fn a_long_depends_becomes_products() {
    let tables = tables("[testenv:x]\ndepends = py{310,311,312,313}{,-coverage,-parallel}\n");
    assert_eq!(
        tables,
        ["env.x: depends=[py310|py311|py312|py313|{product=[[py310|py311|py312|py313]|[coverage|parallel]]}]"]
    );
}
