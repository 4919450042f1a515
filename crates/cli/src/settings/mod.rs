//! Where settings come from. docs/settings.md describes the layers.

mod effective;
mod field;
mod flags;
mod layer;
mod patterns;
mod read;
mod schema;
mod table;

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{env, fs};

pub(crate) use effective::{BUILT_IN, Effective};
pub(crate) use field::Value;
pub(crate) use flags::{Flags, join_switch_values};
pub(crate) use layer::{Assignment, LATEST, RuleNames, RuleTable};
pub(crate) use patterns::Patterns;
pub(crate) use schema::schema;

use self::effective::Stack;
use self::layer::Layer;
use self::read::{Dialect, Reader};
use crate::failure::{Failure, FailureKind};
use crate::global::{Collation, Global};
use crate::message::display_path;
use crate::source::Source;

const PYPROJECT: &str = "pyproject.toml";
const TOOL_TABLE: &str = "tool.toxfmt";
/// In one folder, the first of these that has settings counts.
const PROJECT_FILES: [&str; 4] = ["toxfmt.toml", ".toxfmt.toml", PYPROJECT, "tox-toml-fmt.toml"];

type Found = Result<Option<Arc<Layer>>, Failure>;

/// Finds the settings for files. It looks at each folder once, so it does not see later changes.
#[derive(Debug)]
pub(crate) struct Resolver {
    working_folder: PathBuf,
    collation: Collation,
    user: Found,
    named: Option<Arc<Layer>>,
    flags: Arc<Layer>,
    nearest: Mutex<HashMap<PathBuf, Found>>,
}

impl Resolver {
    pub(crate) fn new(global: &Global, flags: &Flags) -> Result<Self, Failure> {
        let working_folder = env::current_dir().map_err(|error| Failure::io("read", Path::new("."), &error))?;
        let flags = Arc::new(flags.to_layer(std::slice::from_ref(&working_folder))?);
        let collation = global.collation;
        let mut resolver =
            Self { working_folder, collation, user: Ok(None), named: None, flags, nearest: <_>::default() };
        resolver.user = user_file().map_or(Ok(None), |path| resolver.load_if_there(&path));
        if let Some(path) = global.config.clone().or_else(|| path_variable("TOXFMT_CONFIG")) {
            let missing = || {
                let text = format!("{} has no [{TOOL_TABLE}]", display_path(&path));
                Failure::new(FailureKind::Settings, text, "check the path given by -C or TOXFMT_CONFIG")
            };
            resolver.named = Some(resolver.load(&resolver.absolute(&path))?.ok_or_else(missing)?);
        }
        Ok(resolver)
    }

    /// The settings for the file at `path`, which need not exist. Its `content` may hold settings of its own.
    pub(crate) fn for_file(&self, path: &Path, content: Option<&Source>) -> Result<Effective, Failure> {
        let file = self.absolute(path);
        let folder = file.parent().unwrap_or(&file);
        let Some(source) = content else { return Ok(self.stack(Vec::new(), || self.nearest(folder))?.resolve(&file)) };

        let bases = [folder.to_owned()];
        let table = |dialect, path| Ok(Reader { source, dialect, bases: &bases }.table(path)?.map(Arc::new));
        let own = [table(Dialect::Toxfmt, "toxfmt")?, table(Dialect::ToxTomlFmt, "tox-toml-fmt")?];
        // An editor's pyproject.toml is newer than the one on disk.
        let project = || match file.ends_with(PYPROJECT).then(|| table(Dialect::Toxfmt, TOOL_TABLE)) {
            Some(Ok(None)) | None => self.nearest(folder),
            Some(_) if PROJECT_FILES[..2].iter().any(|name| folder.join(name).exists()) => self.nearest(folder),
            Some(found) => found,
        };
        Ok(self.stack(own.into_iter().flatten().collect(), project)?.resolve(&file))
    }

    /// Whether `include` names this file.
    pub(crate) fn is_included(&self, path: &Path) -> Result<bool, Failure> {
        let file = self.absolute(path);
        let stack = self.stack(Vec::new(), || self.nearest(file.parent().unwrap_or(&file)))?;
        Ok(stack.include().any(|patterns| patterns.includes(&file)))
    }

    /// Where an `exclude` stands that covers this file. The settings of every folder from `root` down count, so that
    /// a settings file inside an excluded folder does not bring it back.
    pub(crate) fn excluded_by(&self, path: &Path, root: &Path) -> Result<Option<String>, Failure> {
        let (file, root) = (self.absolute(path), self.absolute(root));
        let above = file.ancestors().skip(1).enumerate();
        let folders: Vec<_> = above.take_while(|(depth, folder)| *depth == 0 || folder.starts_with(&root)).collect();
        for (_, folder) in folders.into_iter().rev() {
            let stack = self.stack(Vec::new(), || self.nearest(folder))?;
            if let Some(patterns) = stack.exclude().find(|patterns| patterns.covers(&file)) {
                return Ok(Some(patterns.origin.clone()));
            }
        }
        Ok(None)
    }

    /// `path` from the root, without `.` and `..`. Links are not resolved.
    pub(crate) fn absolute(&self, path: &Path) -> PathBuf {
        let mut absolute = PathBuf::new();
        for part in self.working_folder.join(path).components() {
            match part {
                Component::ParentDir => drop(absolute.pop()),
                part => absolute.push(part),
            }
        }
        absolute
    }

    /// `own` are the tables in the file itself, strongest first. A layer that does not count may be faulty.
    fn stack(&self, own: Vec<Arc<Layer>>, project: impl FnOnce() -> Found) -> Result<Stack, Failure> {
        let wants_more = |layers: &[_]| layers.is_empty() || self.collation != Collation::Override;
        let mut layers = own;
        if wants_more(&layers) {
            layers.extend(self.named.clone());
        }
        if wants_more(&layers) {
            layers.extend(project()?);
        }
        if wants_more(&layers) {
            layers.extend(self.user.clone()?);
        }
        layers.reverse();
        layers.push(Arc::clone(&self.flags));
        Ok(Stack { layers, collation: self.collation })
    }

    fn nearest(&self, folder: &Path) -> Found {
        if let Some(found) = self.cache().get(folder) {
            return found.clone();
        }
        let here = PROJECT_FILES.iter().find_map(|name| self.load_if_there(&folder.join(name)).transpose());
        let found = match (here, folder.parent()) {
            (None, Some(parent)) => self.nearest(parent),
            (here, _) => here.transpose(),
        };
        self.cache().insert(folder.to_owned(), found.clone());
        found
    }

    fn cache(&self) -> MutexGuard<'_, HashMap<PathBuf, Found>> {
        self.nearest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For a file that nobody named: a folder of that name, or a home that is closed to us, is no fault.
    fn load_if_there(&self, path: &Path) -> Found {
        if path.is_file() { self.load(path) } else { Ok(None) }
    }

    /// The settings at an absolute path. Only a pyproject.toml can have none.
    fn load(&self, path: &Path) -> Found {
        let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
        let names_toxfmt = || fs::read(path).is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains(TOOL_TABLE));
        let source = match Source::read(path.strip_prefix(&self.working_folder).unwrap_or(path)) {
            Err(failure) if name == PYPROJECT && failure.kind == FailureKind::Invalid && !names_toxfmt() => {
                return Ok(None);
            }
            source => source.map_err(Failure::in_settings)?,
        };
        let dialect = match name.trim_start_matches('.') {
            "tox-toml-fmt.toml" => Dialect::ToxTomlFmt,
            "taplo.toml" => Dialect::Taplo,
            _ => Dialect::Toxfmt,
        };
        let bases = [path.parent().unwrap_or(path).to_owned(), self.working_folder.clone()];
        let reader = Reader { source: &source, dialect, bases: &bases };
        Ok(if name == PYPROJECT { reader.table(TOOL_TABLE)? } else { Some(reader.file()?) }.map(Arc::new))
    }
}

fn user_file() -> Option<PathBuf> {
    let usual = || if cfg!(windows) { path_variable("APPDATA") } else { Some(path_variable("HOME")?.join(".config")) };
    Some(path_variable("XDG_CONFIG_HOME").or_else(usual)?.join("toxfmt").join("config.toml"))
}

fn path_variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}
