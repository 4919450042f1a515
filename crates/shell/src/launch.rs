//! Programs whose job is to start another: `env A=b uv run python -m tox` starts tox.

use std::ops::Range;

/// The program that some words start in the end.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Launch<'a> {
    /// The launchers on the way, outermost first.
    pub steps: Vec<Step>,
    /// The index of the word that names the program.
    pub index: usize,
    /// Without folders, `.exe` or a version.
    pub name: &'a str,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Step {
    pub launcher: Launcher,
    /// The indexes of its words, from its own name to the last before the next program.
    pub words: Range<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Launcher {
    /// It changes nothing that matters here, as `time` does.
    Plain,
    /// `env` and `sudo`, which take variables.
    Env,
    /// `python -m`.
    Module,
    /// `coverage run -m`.
    Coverage,
    UvRun,
    /// `uvx` and `uv tool run`.
    UvTool,
    PipxRun,
    /// `poetry run` and the like, in the project's own environment.
    Project,
    /// `conda run` and the like, in an environment that is made elsewhere.
    Conda,
    /// `docker run` and the like. Its last word is the image or the container.
    Container,
}

struct Row {
    /// Its spellings, each with its subcommands.
    names: &'static [&'static str],
    launcher: Launcher,
    /// The options that take the next word.
    valued: &'static str,
    /// How many words stand between its options and the program.
    operands: usize,
}

const UV: &str = "--with -w --with-editable --with-requirements --from --python -p --group --only-group --no-group \
    --extra --no-extra --package --project --directory --index --default-index --index-url -i --extra-index-url \
    --find-links -f --constraints --constraint -c --overrides --env-file --python-preference --resolution \
    --prerelease --exclude-newer --cache-dir --config-file --color --link-mode --index-strategy --refresh-package \
    --upgrade-package -P --reinstall-package --python-platform";
const CONTAINER: &str = "-v --volume -w --workdir -e --env --env-file -u --user --name --network --net -p --publish \
    --entrypoint --platform --mount --cap-add --security-opt --add-host -h --hostname --link -l --label -m --memory \
    --shm-size --device --tmpfs --ulimit --pull --gpus --volumes-from";

const fn row(names: &'static [&'static str], launcher: Launcher, valued: &'static str, operands: usize) -> Row {
    Row { names, launcher, valued, operands }
}

const ROWS: [Row; 13] = [
    row(&["time", "exec", "nohup", "call", "travis_retry", "dbus-run-session", "winpty"], Launcher::Plain, "", 0),
    row(&["nice", "stdbuf"], Launcher::Plain, "-n", 0),
    row(&["xvfb-run"], Launcher::Plain, "-s --server-args -n --server-num -e -f", 0),
    row(&["timeout"], Launcher::Plain, "-k --kill-after -s --signal", 1),
    row(&["travis_wait"], Launcher::Plain, "", 1),
    row(&["env", "sudo"], Launcher::Env, "-u --unset --user -g -C --chdir", 0),
    row(&["coverage run"], Launcher::Coverage, "--rcfile --source --include --omit --data-file --context", 0),
    row(&["uv run"], Launcher::UvRun, UV, 0),
    row(&["uvx", "uv tool run"], Launcher::UvTool, UV, 0),
    row(&["pipx run"], Launcher::PipxRun, "--spec --python --pip-args --index-url -i --with", 0),
    row(&["poetry run", "pdm run", "pipenv run", "hatch run", "rye run"], Launcher::Project, "", 0),
    row(&["conda run", "mamba run", "micromamba run", "pixi run"], Launcher::Conda, "-n --name -p --prefix -e", 0),
    row(
        &["docker run", "docker exec", "podman run", "podman exec", "docker compose run", "docker-compose run"],
        Launcher::Container,
        CONTAINER,
        1,
    ),
];

/// Real commands have three or four.
const MOST_STEPS: usize = 8;

/// `None` if there are no words. A word that is not known may be given as it is written, such as `$(PYTHON)`.
pub fn launch<S: AsRef<str>>(words: &[S]) -> Option<Launch<'_>> {
    let mut found = Launch { steps: Vec::new(), index: 0, name: program_name(words.first()?.as_ref()) };
    while found.steps.len() < MOST_STEPS {
        let rest = &words[found.index + 1..];
        let Some((launcher, taken, name)) = module(found.name, rest).or_else(|| listed(found.name, rest)) else {
            break;
        };
        let next = found.index + 1 + taken;
        found.steps.push(Step { launcher, words: found.index..next });
        (found.index, found.name) = (next, name);
    }
    Some(found)
}

/// The last part of a program's path, without `.exe`. tox's `{/}` counts as a separator.
pub fn program_name(word: &str) -> &str {
    let name = word.rsplit("{/}").next().unwrap_or(word).rsplit(['/', '\\']).next().unwrap_or(word);
    name.strip_suffix(".exe").unwrap_or(name)
}

/// For a shell that is given `-c`: the index of the script among the words after its name.
pub fn script_index<S: AsRef<str>>(name: &str, arguments: &[S]) -> Option<usize> {
    let is_switch = |word: &str| match name {
        "sh" | "bash" | "dash" | "zsh" | "ash" => {
            word.starts_with('-') && !word.starts_with("--") && word.contains('c')
        }
        "cmd" => word.eq_ignore_ascii_case("/c"),
        _ => false,
    };
    let mut options =
        arguments.iter().map(AsRef::as_ref).take_while(|word| word.starts_with(['-', '/']) || *word == "pipefail");
    options.position(is_switch).map(|at| at + 1).filter(|at| *at < arguments.len())
}

/// The launcher, the number of words of `rest` that are its own, and the name of the next program.
type Found<'a> = Option<(Launcher, usize, &'a str)>;

fn module<'a, S: AsRef<str>>(name: &str, rest: &'a [S]) -> Found<'a> {
    let is_python =
        name == "py" || name.starts_with("python") || name.starts_with("pypy") || name.contains(['$', '{', '%']);
    let mut at = 0;
    loop {
        let option = rest.get(at).filter(|_| is_python)?.as_ref().strip_prefix('-')?;
        // `-m` may end a cluster of flags, as in `-Im`, and may be joined to its module.
        match option.trim_start_matches(['I', 'E', 'B', 'O', 'S', 'P', 'b', 's', 'u', 'v', 'q']) {
            "m" => return Some((Launcher::Module, at + 1, rest.get(at + 1)?.as_ref())),
            "W" | "X" => at += 2,
            other if other.starts_with('m') => return Some((Launcher::Module, at, &other[1..])),
            other if other.is_empty() || other.starts_with(['W', 'X', '2', '3', '$']) => at += 1,
            _ => return None,
        }
    }
}

fn listed<'a, S: AsRef<str>>(name: &str, rest: &'a [S]) -> Found<'a> {
    let subcommands = |spelling: &&str| {
        let mut parts = spelling.split(' ');
        let is_named = parts.next() == Some(name);
        (is_named && parts.clone().eq(rest.iter().map(AsRef::as_ref).take(parts.clone().count())))
            .then(|| parts.count())
    };
    let (row, mut at) = ROWS.iter().find_map(|row| Some((row, row.names.iter().find_map(subcommands)?)))?;
    loop {
        match rest.get(at)?.as_ref() {
            word if word.starts_with('-') => {
                at += if row.valued.split(' ').any(|valued| valued == word) { 2 } else { 1 }
            }
            word if row.launcher == Launcher::Env && word.contains('=') => at += 1,
            _ => break,
        }
    }
    at += row.operands;
    let word = rest.get(at)?.as_ref();
    let name = match row.launcher {
        // These take a requirement in the place of a name.
        Launcher::UvTool | Launcher::PipxRun => word.split(['@', '=', '<', '>', '~', '[']).next().unwrap_or(word),
        _ => program_name(word),
    };
    Some((row.launcher, at, name))
}
