//! The one table of tox keys. It drives conversion, ordering, renaming, sorting, findings and the editor.

mod environment;
mod root;
mod row;

use std::sync::LazyLock;

use foldhash::HashMap;

/// Where tox reads a key.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scope {
    /// The root of tox.toml; `[tox]` in tox.ini.
    Core,
    /// A run or packaging environment, or a base of one.
    Env,
}

/// What tox makes of a key's value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ValueType {
    Bool,
    Int,
    Float,
    String,
    Path,
    StringList,
    /// A list of strings; newer tox also takes one string.
    StringOrList,
    StringSet,
    /// A table of strings; `name = value` lines in INI.
    StringMap,
    /// PEP 508 requirements.
    Requirements,
    /// Lines of a pip requirements file.
    Deps,
    EnvList,
    Command,
    Commands,
    SetEnv,
    /// A table from each label to its environments.
    Labels,
    /// The factor groups of an `env_base` table. TOML only.
    Factors,
}

/// A kind of environment. Each reads its own set of keys.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Runner {
    /// Installs `deps` and the project; the default.
    Installing,
    /// Installs from uv.lock.
    Locked,
    /// Installs what a script's inline metadata lists.
    Script,
    /// Builds the package with the project's build backend.
    Build,
    /// Builds the package with its own commands, for `package = "external"`.
    External,
}

impl Runner {
    /// The kind that a value of `runner` selects, if tox or tox-uv has that runner.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "virtualenv" | "uv-venv-runner" => Some(Self::Installing),
            "uv-venv-lock-runner" => Some(Self::Locked),
            "virtualenv-pep-723" | "uv-venv-pep-723" => Some(Self::Script),
            _ => None,
        }
    }
}

/// How the formatter orders a key's array.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Never,
    Alphabetical,
    TablesFirst,
    Requirements,
    Environments,
}

/// One setting of tox or of a known plugin.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Key {
    pub name: &'static str,
    /// Older spellings that tox still reads.
    pub aliases: &'static [&'static str],
    pub scope: Scope,
    pub value_type: ValueType,
    /// The first tox that reads the key, if that is later than 4.21, the first to read TOML.
    pub since: Option<(u16, u16)>,
    /// The plugin that reads the key; `None` for tox itself.
    pub plugin: Option<&'static str>,
    /// Only packaging environments read the key.
    pub packaging_only: bool,
    pub sort: Sort,
    /// What the key does, in Markdown.
    pub about: &'static str,
    /// As TOML, or in words.
    pub default: Option<&'static str>,
    /// The values that tox and its known plugins take, if they are a fixed set.
    pub choices: &'static [&'static str],
    /// The kinds of environment that read the key; none for a constant, which no file can set.
    pub runners: &'static [Runner],
}

/// The keys that have a canonical position, in that order, and the others.
fn rows(scope: Scope) -> (&'static [Key], &'static [Key]) {
    match scope {
        Scope::Core => (root::IN_ORDER, root::OTHERS),
        Scope::Env => (environment::IN_ORDER, environment::OTHERS),
    }
}

/// Every key of a scope; those with a canonical position come first, in that order.
pub fn all(scope: Scope) -> impl Iterator<Item = &'static Key> {
    let (ordered, others) = rows(scope);
    ordered.iter().chain(others)
}

/// The key with this name or alias.
pub fn find(scope: Scope, name_or_alias: &str) -> Option<&'static Key> {
    row(scope, name_or_alias).map(|(_, key)| key)
}

/// The key that `typo` most likely stands for: the same but for case and separators, or a slip or two away.
pub fn suggest(scope: Scope, typo: &str) -> Option<&'static Key> {
    let letters = |name: &str| name.replace(['_', '-', ' '], "").to_lowercase();
    let typo = letters(typo);
    let most_slips = match typo.len() {
        0..4 => 0,
        4..10 => 1,
        _ => 2,
    };
    // A slip brings in at most one letter that the other word lacks, and counting those is cheap.
    let (length, own) = (typo.chars().count(), letter_set(&typo));
    let may_be_near = |name: &str| {
        name.bytes().filter(|byte| *byte != b'_').count().abs_diff(length) <= most_slips
            && (letter_set(name) & !own).count_ones() as usize <= most_slips
    };
    all(scope)
        .flat_map(|key| key.spellings().map(move |name| (key, name)))
        .filter(|(_, name)| may_be_near(name))
        .map(|(key, name)| (key, strsim::osa_distance(&typo, &letters(name))))
        .filter(|&(_, slips)| slips <= most_slips)
        .min_by_key(|&(_, slips)| slips)
        .map(|(key, _)| key)
}

/// One bit for each letter from `a` to `z` that a word holds.
fn letter_set(word: &str) -> u32 {
    word.bytes().filter(u8::is_ascii_lowercase).fold(0, |set, letter| set | 1 << (letter - b'a'))
}

/// A key's place in the canonical order, if it has one.
pub fn position(scope: Scope, name_or_alias: &str) -> Option<usize> {
    row(scope, name_or_alias).map(|(place, _)| place).filter(|&place| place < rows(scope).0.len())
}

/// A key, with its place among those of its scope.
fn row(scope: Scope, spelling: &str) -> Option<(usize, &'static Key)> {
    type Index = HashMap<&'static str, (usize, &'static Key)>;
    fn index(scope: Scope) -> Index {
        let mut index = Index::with_capacity_and_hasher(2 * all(scope).count(), Default::default());
        index.extend(all(scope).enumerate().flat_map(|row| row.1.spellings().map(move |name| (name, row))));
        index
    }
    static CORE: LazyLock<Index> = LazyLock::new(|| index(Scope::Core));
    static ENV: LazyLock<Index> = LazyLock::new(|| index(Scope::Env));
    if scope == Scope::Core { &CORE } else { &ENV }.get(spelling).copied()
}

impl Key {
    /// Whether tox works the value out itself, and ignores the key in a file.
    pub fn is_constant(&self) -> bool {
        self.runners.is_empty()
    }

    pub fn spellings(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_belongs_to_one_key_of_its_scope() {
        for scope in [Scope::Core, Scope::Env] {
            for key in all(scope) {
                assert_eq!(key.scope, scope, "{}", key.name);
                assert!(key.about.ends_with('.'), "{} lacks its description", key.name);
                assert!(key.spellings().all(|name| find(scope, name) == Some(key)), "{}", key.name);
            }
        }
    }

    #[test]
    fn suggests_only_near_misses() {
        let suggested = |typo| suggest(Scope::Env, typo).map(|key| key.name);
        assert_eq!(suggested("comands"), Some("commands"));
        assert_eq!(suggested("Skip-Install"), Some("skip_install"));
        assert_eq!(suggested("dpes"), Some("deps"));
        assert_eq!(suggested("pasenv"), Some("pass_env"));
        assert_eq!(suggested("coverage_flags"), None);
        assert_eq!(suggested(""), None);
    }
}
