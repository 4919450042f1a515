//! docs/rules.md is made from the rules.

use std::fs;

use crate::support::{Project, repository};

#[test]
fn the_page_and_the_command_agree() {
    let (project, path) = (Project::new(), repository("docs/rules.md"));
    let printed = project.toxfmt(&["rule", "--all"]).assert_success().stdout;
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        fs::write(&path, &printed).unwrap();
    }
    let page = fs::read_to_string(path).unwrap();
    assert!(page == printed, "run `toxfmt rule --all > docs/rules.md`");

    let one = project.toxfmt(&["rule", "missing-extend"]).assert_success().stdout;
    assert!(one.starts_with("# missing-extend\n") && page.contains(&format!("##{one}")), "{one}");
    assert_eq!(project.toxfmt(&["rule"]).stdout.lines().count(), page.matches("\n### ").count());
    assert!(
        project.toxfmt(&["rule", "missing-extent"]).assert_code(2).stderr.contains("did you mean `missing-extend`?")
    );
}
