//! Finds and reads the two sides of a comparison.

use std::path::Path;
use std::{fs, io};

use toxfmt_convert::{Configuration, Folder};
use toxfmt_verify::{Config, Kind, Revision, history};

use crate::failure::{Failure, FailureKind};
use crate::message::display_path;
use crate::neighbours::Neighbours;
use crate::paths;
use crate::source::{Source, is_stdin};

const INI_KINDS: [Kind; 3] = [Kind::ToxIni, Kind::SetupCfg, Kind::Pyproject];

pub(crate) struct Pair {
    pub(crate) old: Config,
    pub(crate) new: Config,
    /// The revision that has the old side, and so the calls of tox that went with it.
    pub(crate) revision: Option<Revision>,
}

/// Reads a file, or the one that tox would take in a folder.
pub(super) fn read(path: &Path) -> Result<Config, Failure> {
    let (source, folder) = if path.is_dir() {
        let text = format!("{} holds no tox configuration", display_path(path));
        let remedy = "name a folder with a tox.ini, setup.cfg, pyproject.toml or tox.toml that configures tox";
        let name = file_that_tox_takes(path)?.ok_or_else(|| Failure::new(FailureKind::Usage, text, remedy))?;
        (Source::read(&path.join(name))?, path)
    } else {
        (Source::read(path)?, path.parent().unwrap_or(path))
    };
    let root = paths::real(folder).map_err(|error| Failure::io("read", folder, &error))?;
    Ok(Config::new(&source.name, source.text(), root))
}

/// The file that tox would take instead of `config`. If there is none, tox is held to finding `config`.
pub(crate) fn find_what_hides(config: &mut Config) -> Result<Option<&'static str>, Failure> {
    if !config.has_standard_name() {
        return Ok(None);
    }
    let other = file_that_tox_takes(&config.root)?.filter(|&name| name != config.kind.file_name());
    config.must_be_found |= other.is_none();
    Ok(other)
}

/// Two configurations that the user named.
pub(crate) fn named(old_path: &Path, new_path: &Path) -> Result<Pair, Failure> {
    let (mut old, new) = (read(old_path)?, read(new_path)?);
    if is_stdin(old_path) {
        old.root.clone_from(&new.root);
    }
    Ok(in_their_time(old, new))
}

/// `path` is the folder, or one side in it.
pub(crate) fn found(path: &Path) -> Result<Pair, Failure> {
    let (folder, given) = match path.is_dir() {
        true => (path, None),
        false => (path.parent().unwrap_or(path), Some(read(path)?)),
    };
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let (old, mut new) = match given {
        Some(mut old) if old.ini_text().is_some() => {
            let new = new_side(folder)?;
            old.root.clone_from(&new.root);
            (old, new)
        }
        Some(new) => (old_side(folder, &new)?, new),
        None => new_side(folder).and_then(|new| Ok((old_side(folder, &new)?, new)))?,
    };
    // While the old file is in place, the new one is a draft. After that, whatever hides it changes what tox does.
    let is_a_draft = Path::new(&old.name).ends_with(old.kind.file_name()) && !old.name.starts_with("HEAD:");
    new.must_be_found = !is_a_draft && new.file_name == new.kind.file_name();
    Ok(in_their_time(old, new))
}

/// The configuration at `path`, and the one that it was in git's `revision`. `None` if that has none.
pub(crate) fn since(revision: &str, path: &Path) -> Result<Option<Pair>, Failure> {
    let mut new = read(path)?;
    find_what_hides(&mut new)?;
    let found = Revision::find(&new.root, revision).map_err(super::failure)?;
    // The file may have been another one then, such as a tox.ini that has been migrated since.
    let by_search = new.has_standard_name() && (path.is_dir() || new.must_be_found);
    let names = if by_search {
        Kind::ALL.map(|kind| kind.file_name().to_owned()).to_vec()
    } else {
        vec![new.file_name.clone()]
    };
    let texts = found.texts(&names).unwrap_or_default();
    let files: Vec<_> = names.into_iter().zip(texts).filter_map(|(name, text)| Some((name, text?))).collect();
    let text_of = |name: &str| files.iter().find(|(known, _)| known == name).map(|(_, text)| text.clone());
    let folder = Folder::new(files.iter().map(|(name, _)| name.clone()), |name| {
        text_of(name).ok_or(io::ErrorKind::NotFound.into())
    });
    let name = if by_search { name_in(&folder) } else { Some(new.file_name.as_str()) };
    let Some((name, text)) = name.and_then(|name| Some((name, text_of(name)?))) else { return Ok(None) };

    let mut old = Config::new(name, &text, new.root.clone());
    old.name = format!("{revision}:{}", display_path(&Path::new(&new.name).with_file_name(name)));
    let revision = history::restore(&mut old, Some(found));
    Ok(Some(Pair { old, new, revision }))
}

fn in_their_time(mut old: Config, new: Config) -> Pair {
    let head = || Revision::find(&new.root, "HEAD").ok();
    let revision = if old.root == new.root { history::restore(&mut old, head()) } else { None };
    Pair { old, new, revision }
}

fn new_side(folder: &Path) -> Result<Config, Failure> {
    let is_native = |kind: &Kind| matches!(holds(*kind, &folder.join(kind.file_name())), Some(Configuration::Toml(_)));
    let native = [Kind::Pyproject, Kind::ToxToml].into_iter().find(is_native);
    // A tox.toml that is empty or broken is still the file that was meant.
    let path = folder.join(native.unwrap_or(Kind::ToxToml).file_name());
    if path.is_file() {
        return read(&path);
    }
    let text = format!("{} has no tox.toml, and no tox settings in pyproject.toml", folder_name(folder));
    let remedy = "migrate and compare with `toxfmt migrate --verify`, or name both files: `toxfmt verify OLD NEW`";
    Err(Failure::new(FailureKind::Usage, text, remedy))
}

/// The INI that is still in place, else its backup, else the one in git's HEAD.
fn old_side(folder: &Path, new: &Config) -> Result<Config, Failure> {
    let in_place = INI_KINDS.map(|kind| (kind, folder.join(kind.file_name())));
    let backups = INI_KINDS
        .into_iter()
        .flat_map(|kind| history::backups(folder, kind.file_name()).into_iter().map(move |path| (kind, path)));
    // Of several files, tox took the first that configures it.
    let mut files: Vec<_> = in_place.into_iter().chain(backups).collect();
    files.sort_by_key(|(kind, _)| *kind as u8);
    if let Some((_, path)) = files.iter().find(|(kind, path)| matches!(holds(*kind, path), Some(Configuration::Ini(_))))
    {
        return read(path);
    }
    let head = Revision::find(folder, "HEAD").ok();
    for kind in INI_KINDS {
        let text = head.as_ref().and_then(|head| head.text(kind.file_name()));
        if let Some(text) = text.filter(|text| matches!(kind.holds(text), Some(Configuration::Ini(_)))) {
            let mut old = Config::new(kind.file_name(), &text, new.root.clone());
            old.name = format!("HEAD:{}", display_path(&folder.join(kind.file_name())));
            return Ok(old);
        }
    }
    let text = format!("there is nothing to compare {} with: no backup, and no INI in git's HEAD", new.name);
    let remedy = "name the old file, or the commit that has it: `toxfmt verify --against COMMIT`";
    Err(Failure::new(FailureKind::Usage, text, remedy))
}

fn holds(kind: Kind, path: &Path) -> Option<Configuration> {
    let is_file = fs::metadata(path).is_ok_and(|metadata| metadata.is_file());
    is_file.then(|| Source::read(path).ok()).flatten().and_then(|source| kind.holds(source.text()))
}

fn folder_name(folder: &Path) -> String {
    if folder == Path::new(".") { "this folder".to_owned() } else { display_path(folder) }
}

pub(crate) fn file_that_tox_takes(folder: &Path) -> Result<Option<&'static str>, Failure> {
    Ok(name_in(&Neighbours::read(folder, None)?.folder))
}

fn name_in(folder: &Folder) -> Option<&'static str> {
    Configuration::find(folder)
        .map(|(Configuration::Ini(name) | Configuration::Toml(name) | Configuration::Blank(name))| name)
}
