//! The names of the files that tox reads, and what the name of a source says about it.

pub const TOX_INI: &str = "tox.ini";
pub const SETUP_CFG: &str = "setup.cfg";
pub const PYPROJECT: &str = "pyproject.toml";
pub const TOX_TOML: &str = "tox.toml";
pub const SETUP_CFG_CORE: &str = "tox:tox";

/// tox takes the first of these that configures it.
pub const ORDER: [&str; 4] = [TOX_INI, SETUP_CFG, PYPROJECT, TOX_TOML];

/// The name of the file that is migrated, without folders.
#[derive(Debug, Clone, Copy)]
pub struct SourceName<'a>(pub &'a str);

impl<'a> SourceName<'a> {
    /// A backup stands for the file that it was made of, but is itself left alone.
    pub fn is_backup(self) -> bool {
        self.original() != self.0
    }

    /// The name without `.bak` or `.2.bak`.
    pub fn original(self) -> &'a str {
        let Some(name) = self.0.strip_suffix(".bak") else { return self.0 };
        let numbered = name.rsplit_once('.').filter(|(_, number)| number.parse::<u32>().is_ok());
        numbered.map_or(name, |(name, _)| name)
    }

    pub fn stands_for(self, name: &str) -> bool {
        self.original().eq_ignore_ascii_case(name)
    }

    pub fn is(self, name: &str) -> bool {
        self.0.eq_ignore_ascii_case(name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_backup_stands_for_its_original() {
        for name in ["tox.ini.bak", "TOX.INI.12.bak"].map(SourceName) {
            assert!(name.is_backup() && name.stands_for(TOX_INI) && !name.is(TOX_INI), "{name:?}");
        }
        assert!(!SourceName("tox.ini.old").stands_for(TOX_INI));
    }
}
