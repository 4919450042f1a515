//! What a call must have been before the change, where no revision has kept it.

use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::tables;

use super::invocation::Invocation;
use crate::sides::{Config, Kind};

/// A part that still speaks of the old file stays as it is, so a forgotten edit shows as a difference.
pub(super) fn as_it_was(invocation: &Invocation, [old, new]: [&Config; 2]) -> Invocation {
    let mut before = invocation.clone();
    if let Some((_, path)) = before.config.as_mut().filter(|(_, path)| *path == new.root.join(&new.file_name)) {
        *path = old.root.join(&old.file_name);
    }
    if invocation.reads[1] == Some(true) {
        before.reads[0] = Some(true);
    }
    if let Some(ini) = old.ini_text().filter(|_| new.ini_text().is_none()) {
        for text in &mut before.call.overrides {
            if let Some(earlier) = override_for_ini(text, &ini, old.kind, new.kind) {
                *text = earlier;
            }
        }
    }
    before
}

/// An override of a TOML table, for the section and the spelling of its key in `ini`.
fn override_for_ini(text: &str, ini: &str, old: Kind, new: Kind) -> Option<String> {
    let (name, value) = text.split_at(text.find('=')?);
    let (name, plus) = name.strip_suffix('+').map_or((name, ""), |name| (name, "+"));
    let name = if new == Kind::Pyproject { tables::below(tables::IN_PYPROJECT, name)? } else { name };
    let (table, key) = name.rsplit_once('.').unwrap_or(("", name));
    let (section, scope) = match table {
        "" if old == Kind::SetupCfg => ("tox:tox".to_owned(), Scope::Core),
        "" => ("tox".to_owned(), Scope::Core),
        tables::RUN_BASE => ("testenv".to_owned(), Scope::Env),
        tables::PKG_BASE => ("pkgenv".to_owned(), Scope::Env),
        _ => (format!("testenv:{}", tables::name_in(tables::ENV, table)?), Scope::Env),
    };
    // A reference finds an override only under the spelling that it uses, which is the file's.
    let ini = toxfmt_ini_reader::parse(ini).ok()?;
    let known = keys::find(scope, key).filter(|known| known.name == key);
    let in_file = known.and_then(|known| {
        known.spellings().find(|name| ini.section(&section).is_some_and(|it| it.entry(name).is_some()))
    });
    Some(format!("{section}.{}{plus}{value}", in_file.unwrap_or(key)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_override_gets_the_section_and_the_spelling_of_the_ini() {
        let ini = "[testenv]\npassenv = A\n";
        for (text, new, expected) in [
            ("env_run_base.pass_env+=B=c", Kind::ToxToml, Some("testenv.passenv+=B=c")),
            ("env.3.13.deps=a", Kind::ToxToml, Some("testenv:3.13.deps=a")),
            ("tool.tox.env_list=a", Kind::Pyproject, Some("tox.env_list=a")),
            ("tool.tox.env_pkg_base.deps=a", Kind::Pyproject, Some("pkgenv.deps=a")),
            ("testenv.passenv+=B", Kind::ToxToml, None),
            ("no value", Kind::ToxToml, None),
        ] {
            assert_eq!(override_for_ini(text, ini, Kind::ToxIni, new).as_deref(), expected, "{text}");
        }
    }
}
