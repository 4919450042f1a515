//! tox cannot resolve a value that names the paths of an interpreter which is not installed. Both sides would get the
//! same paths, so a copy of the configuration in which they are spelt out can still be compared.

const BIN: &str = if cfg!(windows) { "{env_dir}{/}Scripts" } else { "{env_dir}/bin" };

/// tox's ways to say that it found no interpreter.
const SIGNS: [&str; 4] = [
    "NoInterpreter(",
    "failed to find interpreter",
    "could not find python interpreter",
    "could not resolve base python",
];

pub(super) fn is_missing_interpreter(error: &str) -> bool {
    SIGNS.iter().any(|sign| error.contains(sign))
}

/// `None` if the configuration does not name anything that comes from the interpreter.
pub(super) fn spell_out_interpreter(config: &str) -> Option<String> {
    let python = format!("{BIN}{{/}}python");
    let stand_ins: [(&[&str], &str); 6] = [
        (&["env_python", "envpython"], &python),
        (&["env_bin_dir", "envbindir"], BIN),
        (&["env_site_packages_dir", "envsitepackagesdir"], "{env_dir}/SITE-PACKAGES"),
        (&["env_site_packages_dir_plat", "envsitepackagesdir_plat"], "{env_dir}/PLATFORM-SITE-PACKAGES"),
        (&["py_dot_ver"], "X.Y"),
        (&["py_impl"], "IMPLEMENTATION"),
    ];
    let mut text = config.to_owned();
    for (names, stand_in) in stand_ins {
        for name in names {
            text = text.replace(&format!("{{{name}}}"), stand_in);
        }
    }
    (text != config).then_some(text)
}
