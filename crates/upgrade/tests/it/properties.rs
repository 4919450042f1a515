//! Random matrices, written out for each environment.

use proptest::prelude::*;

use crate::upgraded;

const PYTHONS: [&str; 3] = ["py313", "py312", "py311"];
const FACTORS: [&str; 3] = ["a", "b", "c"];

/// A line of an INI: the factor that it asks for, if any, and whether it is negated.
fn lines() -> impl Strategy<Value = Vec<(Option<&'static str>, bool)>> {
    let factor = prop::sample::select([PYTHONS, FACTORS].concat());
    prop::collection::vec((prop::option::weighted(0.8, factor), prop::bool::weighted(0.2)), 1..6)
}

fn row(key: &str, lines: &[(Option<&str>, bool)], name: &str, item: impl Fn(usize) -> String) -> String {
    let holds = |(factor, is_negated): &(Option<&str>, bool)| {
        factor.is_none_or(|it| name.split('-').any(|own| own == it) != *is_negated)
    };
    let items = lines.iter().enumerate().filter(|(_, line)| holds(line)).map(|(at, _)| item(at));
    format!("{key} = [{}]\n", items.collect::<Vec<_>>().join(", "))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_matrix_comes_back_with_each_item_once_and_every_comment(deps in lines(), commands in lines()) {
        let names: Vec<_> = PYTHONS.iter().flat_map(|python| FACTORS.map(|factor| format!("{python}-{factor}"))).collect();
        let rows = |name: &str| {
            row("deps", &deps, name, |at| format!("\"dep{at}\"")) + &row("commands", &commands, name, |at| format!("[\"run{at}\"]"))
        };
        let tables: String = names.iter().map(|name| format!("\n# about {name}\n[env.{name}]\n{}", rows(name))).collect();
        let result = upgraded(&format!("env_list = {names:?}\n\n[env_run_base]\n{}{tables}", rows("")));
        for name in &names {
            prop_assert_eq!(result.matches(&format!("# about {name}\n")).count(), 1, "{}", result);
        }
        // Where a key is the same everywhere there is no condition to write, and its rows stay.
        if [&deps, &commands].iter().all(|lines| lines.iter().any(|(factor, _)| factor.is_some())) {
            prop_assert!(!result.contains("[env.py"), "{}", result);
            for at in 0..deps.len() {
                prop_assert_eq!(result.matches(&format!("\"dep{at}\"")).count(), 1, "{}", result);
            }
        }
    }
}
