//! Folders that hold files which are not the project's own.

/// Why the files of a folder are not the project's own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    TestData,
    Template,
    Vendored,
    Example,
}

const TESTS: &[&str] = &["test", "tests"];
const TEST_DATA: &[&str] =
    &["corpus", "fixture", "fixtures", "snapshots", "testcases", "testdata", "testfiles", "testfixtures"];
const TEMPLATES: &[&str] =
    &["boilerplate", "projecttemplate", "scaffold", "scaffolds", "skel", "skeleton", "template", "templates"];
const VENDORED: &[&str] = &[
    "3rdparty",
    "bundled",
    "extern",
    "external",
    "externals",
    "submodules",
    "thirdparty",
    "vendor",
    "vendored",
    "vendors",
];
const EXAMPLES: &[&str] = &["demo", "demos", "example", "examples", "sample", "samples"];

impl Origin {
    /// What the names on the way to `folder` say of a tox configuration in it.
    pub fn of_project(folder: &str) -> Option<Self> {
        let is_in_tests = || folder.split('/').any(|name| TESTS.contains(&plain(name).as_str()));
        let is_in_manual = || folder.split('/').rev().skip(1).any(|name| matches!(name, "doc" | "docs"));
        Self::of_file(folder)
            .or_else(|| is_in_tests().then_some(Self::TestData))
            .or_else(|| is_in_manual().then_some(Self::Example))
    }

    /// As [`Self::of_project`], for any other file: the tests themselves and the manual are the project's own.
    pub(crate) fn of_file(folder: &str) -> Option<Self> {
        let mut is_in_tests = false;
        folder.split('/').find_map(|written| {
            let name = plain(written);
            let name = name.as_str();
            is_in_tests |= TESTS.contains(&name);
            match name {
                _ if written.contains("{{") || written.contains("{%") => Some(Self::Template),
                _ if TEST_DATA.contains(&name) => Some(Self::TestData),
                "cases" | "data" | "files" | "resources" | "examplefiles" if is_in_tests => Some(Self::TestData),
                _ if EXAMPLES.contains(&name) => Some(if is_in_tests { Self::TestData } else { Self::Example }),
                _ if TEMPLATES.contains(&name) => Some(Self::Template),
                _ if VENDORED.contains(&name) => Some(Self::Vendored),
                _ => None,
            }
        })
    }

    /// Completes "it looks like".
    pub fn description(self) -> &'static str {
        match self {
            Self::TestData => "test data",
            Self::Template => "a template",
            Self::Vendored => "vendored code",
            Self::Example => "an example",
        }
    }
}

/// `Third_Party` and `third-party` are one name.
fn plain(name: &str) -> String {
    name.replace(['_', '-'], "").to_ascii_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_on_the_way_decide() {
        for (folder, origin) in [
            ("", None),
            ("packages/testing", None),
            ("libs/vendor-api", None),
            ("docs", None),
            ("tests/legacy", Some(Origin::TestData)),
            ("src/a/_vendor/b", Some(Origin::Vendored)),
            ("Third_Party/b", Some(Origin::Vendored)),
            ("{{cookiecutter.name}}", Some(Origin::Template)),
            ("docs/tutorial", Some(Origin::Example)),
        ] {
            assert_eq!(Origin::of_project(folder), origin, "{folder}");
        }
        assert_eq!(Origin::of_file("tests/unit"), None);
    }
}
