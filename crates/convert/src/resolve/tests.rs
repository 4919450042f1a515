use toxfmt_tox::condition::Guard;

use super::placement::HomeKind;
use super::view::View;
use super::{assignments, labels, windows};
use crate::sink::Reliance;
use crate::testing::resolved;

#[test]
fn lists_env_list_then_sections_then_what_conditions_name() {
    let ini = "[tox]\nenvlist = b, a\n[testenv]\ndeps =\n a: x\n a-cov: y\n[testenv:{c,a}]\n";
    resolved(ini, |file, _, _| assert_eq!(file.envs.known().collect::<Vec<_>>(), ["b", "a", "c", "a-cov"]));
}

#[test]
fn a_label_has_members_from_both_places() {
    let ini = "[tox]\nenvlist = a, b, c\nlabels = x = a\n[testenv]\nlabels =\n c: x\n";
    resolved(ini, |file, _, _| {
        let groups = labels::ordered_groups(file).unwrap();
        assert_eq!(groups, [["a", "c"].map(str::to_owned).into_iter().collect()]);
    });
}

#[test]
fn a_generative_section_is_shared_in_the_shortest_way() {
    for (names, path, stems) in [
        ("docs-{html,pdf}", "env_base.docs", 1),
        ("{a,b}-{u,v,w,x,y,z}", "env_base.a", 2),
        ("py{310,311,312,313}-lint", "lint", 0),
        ("style{,_fix}", "env.style", 0),
    ] {
        resolved(
            &format!("[testenv:{names}]\ncommands = run a rather long command that is worth sharing\n"),
            |file, _, _| {
                let [home] = file.placement.homes.as_slice() else { panic!("{names}") };
                assert_eq!(home.path.join("."), path);
                assert_eq!(if let HomeKind::EnvBase(found) = &home.kind { found.len() } else { 0 }, stems, "{names}");
            },
        );
    }
}

#[test]
fn knows_where_a_line_runs_on_windows() {
    for (platform, line, expected) in [
        ("", Guard::Always, "factor.win32"),
        ("platform = win32", Guard::Always, "env_name"),
        ("platform = linux|darwin", Guard::Always, "not env_name"),
        ("", Guard::factor("linux"), "not env_name"),
        ("platform =\n win: win32", Guard::factor("win"), "env_name"),
    ] {
        resolved(&format!("[testenv]\n{platform}\n"), |file, _, sink| {
            let view = View::new(file, &file.placement.homes[0].scope, sink);
            assert_eq!(windows::on_windows(&line, view).unwrap().spelt(), expected, "{platform}");
        });
    }
}

#[test]
fn an_env_file_counts_unless_an_assignment_follows_it() {
    resolved("[testenv]\nsetenv =\n A = 1\n file|.env\n B = 2\n", |file, _, sink| {
        let view = View::new(file, &file.placement.homes[0].scope, sink);
        assert_eq!(
            ["A", "B", "C"].map(|name| assignments::may_come_from_file(name, view).unwrap()),
            [true, false, true]
        );
    });
}

#[test]
fn a_name_that_says_windows_is_mistaken_for_it_unless_a_platform_is_set() {
    let (any, unix_only) = (Guard::Always, Guard::factor("unix"));
    for (ini, line, expected) in [
        ("[tox]\nenv_list = py-win32\n[testenv]\n", &any, true),
        ("[tox]\nenv_list = py-win32, py-unix\n[testenv]\n", &unix_only, false),
        ("[tox]\nenv_list = py-win32\n[testenv]\nplatform = win32: win32\n", &any, false),
        ("[tox]\nenv_list = py\n[testenv]\n", &any, false),
    ] {
        resolved(ini, |file, _, sink| {
            let view = View::new(file, &file.placement.homes[1].scope, sink);
            assert_eq!(windows::is_mistaken_for_windows(line, view), expected, "{ini}");
        });
    }
}

#[test]
fn each_answer_about_the_environments_is_recorded() {
    resolved("[testenv:docs]\nsetenv = A = 1\n", |file, _, sink| {
        let view = View::new(file, &file.placement.homes[0].scope, sink);
        let reliance = |ask: &dyn Fn()| {
            let traced = sink.traced(|| {
                ask();
                Ok(())
            });
            traced.unwrap().trace.reliance
        };
        assert_eq!(reliance(&|| _ = view.is_shared()), Reliance::default());
        assert_eq!(reliance(&|| _ = view.names()), Reliance::ON_NAMES);
        assert_eq!(reliance(&|| _ = view.sole_name()), Reliance::ON_NAMES);
        assert_eq!(reliance(&|| _ = view.for_defaults()), Reliance::ON_NAMES);
        assert_eq!(reliance(&|| _ = view.slots_of("set_env")), Reliance::ON_OTHER_KEYS);
    });
}
