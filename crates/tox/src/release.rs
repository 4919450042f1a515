//! Releases of tox.

use std::fmt;
use std::str::FromStr;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Release {
    pub major: u16,
    pub minor: u16,
    pub patch: u16,
}

/// Each Python that tox has dropped, with the last release that runs on it. The first row stands for older ones too.
const LAST_FOR_PYTHON: [((u16, u16), Release); 5] = [
    ((3, 6), Release::new(3, 28, 0)),
    ((3, 7), Release::new(4, 8, 0)),
    ((3, 8), Release::new(4, 25, 0)),
    ((3, 9), Release::new(4, 30, 3)),
    ((3, 10), Release::new(4, 65, 0)),
];

/// Each release that raised the version of virtualenv that it needs, with that version.
const VIRTUALENV: [(Release, [u16; 3]); 11] = [
    (Release::new(4, 21, 1), [20, 26, 6]),
    (Release::new(4, 24, 0), [20, 27, 1]),
    (Release::new(4, 24, 2), [20, 29, 1]),
    (Release::new(4, 26, 0), [20, 31, 0]),
    (Release::new(4, 29, 0), [20, 31, 2]),
    (Release::new(4, 31, 0), [20, 34, 0]),
    (Release::new(4, 33, 0), [20, 35, 4]),
    (Release::new(4, 35, 0), [20, 36, 1]),
    (Release::new(4, 45, 0), [20, 38, 0]),
    (Release::new(4, 47, 0), [20, 39, 0]),
    (Release::new(4, 49, 0), [21, 1, 0]),
];

impl Release {
    /// The release whose behaviour toxfmt follows. The tests and the CI scripts read the same file.
    pub const NEWEST: Self = Self::of_pin(include_bytes!("../followed-release.txt"));

    /// The release in a pin such as `tox==4.30.3`.
    const fn of_pin(mut pin: &[u8]) -> Self {
        let (mut numbers, mut place) = ([0; 3], 0);
        while let [byte, rest @ ..] = pin {
            match byte {
                b'.' => place += 1,
                b'0'..=b'9' => numbers[place] = numbers[place] * 10 + (*byte - b'0') as u16,
                _ => {}
            }
            pin = rest;
        }
        Self::new(numbers[0], numbers[1], numbers[2])
    }

    pub const fn new(major: u16, minor: u16, patch: u16) -> Self {
        Self { major, minor, patch }
    }

    /// What `pip install tox` gives on that Python; `None` if that is the newest tox.
    pub fn last_for_python(major: u16, minor: u16) -> Option<Self> {
        LAST_FOR_PYTHON.iter().find(|(python, _)| (major, minor) <= *python).map(|&(_, last)| last)
    }

    /// The oldest Python that can install this release of tox 4, or a later one.
    pub fn oldest_python(self) -> (u16, u16) {
        let dropped = LAST_FOR_PYTHON.iter().rfind(|(_, last)| *last < self);
        dropped.map_or(LAST_FOR_PYTHON[0].0, |&((major, minor), _)| (major, minor + 1))
    }

    /// The oldest virtualenv that can be installed beside this release, if it reads TOML, or beside a later one.
    pub fn oldest_virtualenv(self) -> [u16; 3] {
        VIRTUALENV.iter().rfind(|(first, _)| *first <= self).unwrap_or(&VIRTUALENV[0]).1
    }

    /// Whether a setup.cfg without `[tox:tox]` ends this release's search with an error, before it reaches any TOML.
    pub fn stops_at_setup_cfg(self) -> bool {
        (Self::STOP_AT_SETUP_CFG.0..=Self::STOP_AT_SETUP_CFG.1).contains(&self)
    }

    /// The first and the last release that do.
    pub const STOP_AT_SETUP_CFG: (Self, Self) = (Self::new(4, 30, 0), Self::new(4, 38, 0));
}

impl FromStr for Release {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers: Option<Vec<u16>> = text.split('.').map(|number| number.parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[major, minor]) => Ok(Self::new(major, minor, 0)),
            Some(&[major, minor, patch]) => Ok(Self::new(major, minor, patch)),
            _ => Err("write a release of tox, such as 4.30.3".to_owned()),
        }
    }
}

impl fmt::Display for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)?;
        if self.patch > 0 { write!(f, ".{}", self.patch) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_a_pin_with_either_line_ending() {
        assert_eq!([&b"tox==4.30.3\n"[..], b"tox==4.30.3\r\n"].map(Release::of_pin), [Release::new(4, 30, 3); 2]);
    }

    #[test]
    fn a_python_installs_its_last_release_and_not_the_next() {
        for (minor, last, next) in
            [(7, "4.8", "4.9"), (8, "4.25", "4.26"), (9, "4.30.3", "4.31"), (10, "4.65", "4.65.1")]
        {
            let [last, next] = [last, next].map(|text| text.parse::<Release>().unwrap());
            assert_eq!(Release::last_for_python(3, minor), Some(last));
            assert_eq!((last.oldest_python(), next.oldest_python()), ((3, minor), (3, minor + 1)));
        }
        assert_eq!(Release::last_for_python(2, 7), Some(Release::new(3, 28, 0)));
        assert_eq!(Release::last_for_python(3, 11), None);
    }
}
