//! Reads the words and variables of a call of tox, as tox's own parser does.

use std::iter::Peekable;

use super::call::{Call, Checkout, Installation};
use super::site::Target;
use super::tox_call::{Action, Doubt, ToxCall};
use super::word::{Part, Word};

/// How many of the following words an option takes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Takes {
    None,
    One,
    Optional,
    Many,
}

/// The options that take values. `--py` is tox-py's, and `--index-url` tox 3's.
const OPTIONS: [(Takes, &str); 3] = [
    (
        Takes::One,
        "-c --conf -e -x --override --root --workdir --skip-env --colored --stderr-color --exit-and-dump-after --runner \
         --result-json --hashseed --installpkg --force-dep --devenv --format --output-file --cpus-per-worker --py --index-url",
    ),
    (Takes::Optional, "-p --parallel -s --skip-missing-interpreters --no-provision"),
    (Takes::Many, "-m -f -k --discover"),
];
/// The options of one letter that take nothing, and so may stand before another in one word.
const FLAGS: &str = "vqrnbialodh";

fn takes(option: &str) -> Takes {
    let row = OPTIONS.iter().find(|(_, options)| options.split(' ').any(|listed| listed == option));
    row.map_or(Takes::None, |(takes, _)| *takes)
}

fn action_of(word: &str) -> Option<Action> {
    Some(match word {
        "run" | "r" | "run-parallel" | "p" | "legacy" | "le" => Action::Run,
        "exec" | "e" => Action::Exec,
        "devenv" | "d" => Action::Devenv,
        "list" | "l" | "depends" | "de" => Action::List,
        "config" | "c" => Action::Config,
        "quickstart" | "q" | "schema" | "man" => Action::Other,
        _ => return None,
    })
}

/// The call, and the index of its subcommand among its words.
pub(super) fn read(call: Call, installation: Installation) -> (ToxCall, Option<usize>) {
    let words = call.words.clone();
    let mut tox = ToxCall {
        call,
        installation,
        action: Action::Run,
        environments: Vec::new(),
        labels: Vec::new(),
        factors: Vec::new(),
        skip: None,
        config: None,
        root: None,
        overrides: Vec::new(),
        posargs: None,
        options: Vec::new(),
        option_place: None,
        doubts: Vec::new(),
        start: Target::Unknown,
    };
    let (mut rest, mut subcommand) = (words.into_iter().enumerate().peekable(), None);
    while let Some((index, word)) = rest.next() {
        let shown = word.to_string();
        match action_of(&shown).filter(|_| subcommand.is_none()) {
            Some(action) => (tox.action, subcommand) = (action, Some(index)),
            None if shown == "--" => tox.posargs = Some(rest.by_ref().map(|(_, word)| word).collect()),
            None if shown.starts_with('-') => tox.take_option(word, &shown, &mut rest),
            // An unknown word may hold any options.
            None if !word.is_known() => tox.doubt(&word),
            None if tox.action == Action::Devenv => tox.options.push(word),
            // Without a subcommand, tox takes loose words as positional arguments.
            None => tox.posargs.get_or_insert_default().push(word),
        }
    }
    tox.take_variables();
    tox.find_doubts();
    tox.start = tox.call.site.resolve(tox.config.as_ref().unwrap_or(&Word::default()));
    (tox, subcommand)
}

/// The option that a word starts with, and the offset of the value that is joined to it.
fn split_option(shown: &str) -> (String, Option<usize>) {
    if shown.starts_with("--") {
        let (name, value) = shown.split_once('=').map_or((shown, None), |(name, _)| (name, Some(name.len() + 1)));
        // tox accepts the start of a long option.
        let meant = ["--conf", "--override"].into_iter().find(|full| name.len() > 4 && full.starts_with(name));
        return (meant.unwrap_or(name).to_owned(), value);
    }
    let last = shown[1..].trim_start_matches(|letter| FLAGS.contains(letter));
    let Some(letter) = last.chars().next() else { return (shown.to_owned(), None) };
    let value = &last[letter.len_utf8()..];
    (format!("-{letter}"), (!value.is_empty()).then(|| shown.len() - value.strip_prefix('=').unwrap_or(value).len()))
}

/// The names of `-e`. A comma inside braces belongs to its name.
fn names(list: &Word) -> impl Iterator<Item = Word> {
    let is_separator = toxfmt_tox::braces::outside(|letter| letter == ',');
    list.split(is_separator).into_iter().map(|name| name.trimmed()).filter(|name| name.len() > 0)
}

impl ToxCall {
    fn take_option(&mut self, word: Word, shown: &str, rest: &mut Peekable<impl Iterator<Item = (usize, Word)>>) {
        let (option, joined) = split_option(shown);
        let most = match takes(&option) {
            _ if joined.is_some() => 0,
            Takes::None => 0,
            Takes::One | Takes::Optional => 1,
            Takes::Many => usize::MAX,
        };
        let is_value = |(_, next): &(usize, Word)| !next.to_string().starts_with('-');
        let apart: Vec<_> = std::iter::from_fn(|| rest.next_if(is_value)).take(most).map(|(_, value)| value).collect();
        let mut values = joined.map_or_else(|| apart.clone(), |at| vec![word.after(at)]);
        match option.as_str() {
            "-e" => self.environments.extend(values.iter().flat_map(names)),
            "-m" => self.labels = values,
            "-f" => self.factors.push(values),
            "-c" | "--conf" => self.config = values.pop(),
            "-x" | "--override" => self.overrides.extend(values),
            "--root" => self.root = values.pop(),
            "--skip-env" => self.skip = values.pop(),
            other => {
                self.action = match other {
                    "--version" | "--help" | "-h" | "--help-ini" => Action::Other,
                    "-l" | "-a" | "-lv" | "-av" | "--listenvs" | "--listenvs-all" => Action::List,
                    "--showconfig" => Action::Config,
                    _ => self.action,
                };
                if other.contains(['$', '%']) {
                    self.doubt(&word);
                }
                self.options.extend([word].into_iter().chain(apart));
            }
        }
    }

    /// Each option has a variable, in two spellings, that gives its default.
    fn take_variables(&mut self) {
        let variables = &self.call.variables;
        let variable = |name: &str| {
            let value = variables.get(&format!("TOX_{name}")).or_else(|| variables.get(&format!("TOX{name}")));
            value.filter(|value| value.len() > 0).cloned()
        };
        let list = |name: &str| variable(name).map(|value| value.split(|letter| letter == ';')).unwrap_or_default();
        if self.environments.is_empty() && self.labels.is_empty() && self.factors.is_empty() {
            self.environments = variable("ENV").iter().flat_map(names).collect();
            self.labels = list("LABELS");
            self.factors = list("FACTORS").iter().map(|group| names(group).collect()).collect();
        }
        self.skip = self.skip.take().or_else(|| variable("SKIP_ENV"));
        self.config = self.config.take().or_else(|| variable("CONFIG_FILE"));
        self.root = self.root.take().or_else(|| variable("ROOT_DIR"));
        self.overrides.splice(..0, list("OVERRIDE").iter().map(Word::trimmed).filter(|word| word.len() > 0));
    }

    fn find_doubts(&mut self) {
        let lists = [&self.environments, &self.labels, &self.overrides].into_iter().chain(&self.factors).flatten();
        let words: Vec<_> = lists.chain(&self.skip).chain(&self.config).chain(&self.root).cloned().collect();
        words.iter().for_each(|word| self.doubt(word));
        self.doubts.extend(self.posargs.iter().flatten().filter_map(first_unknown).map(Doubt::Posargs).take(1));
        // An absolute path is of use only if the checkout lies at the root that it starts from.
        let is_moved = |word: &Word| {
            let from_root = word.text_in("").filter(|text| text.starts_with('/'));
            from_root.is_some_and(|text| {
                word.text().is_some()
                    || Some(self.call.site.resolve(word)) != crate::path::join("", &text).map(Target::Own)
            })
        };
        match self.call.checkout {
            Checkout::Other => {}
            _ if self.call.site.folder.is_none() || self.config.iter().any(is_moved) => self.doubts.push(Doubt::Folder),
            Checkout::Unknown => self.doubts.push(Doubt::Checkout),
            Checkout::Own => {}
        }
    }

    fn doubt(&mut self, word: &Word) {
        let doubt = first_unknown(word).map(Doubt::Word).filter(|doubt| !self.doubts.contains(doubt));
        self.doubts.extend(doubt);
    }
}

fn first_unknown(word: &Word) -> Option<String> {
    word.parts.iter().find_map(|part| if let Part::Unknown(written) = part { Some(written.clone()) } else { None })
}
