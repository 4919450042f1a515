//! Random documents and settings, drawn from a tape of bytes that proptest can shrink.

use toxfmt_format::{Packing, Rule, Settings, Style, TableFormat};

const ROOT_KEYS: &[&str] = &["env", "env_run_base", "env_base", "labels", "work_dir", "gh", "env_pkg_base", "a b"];
const NAMES: &[&str] = &["a", "py313", "3.12", "lint", "a-b", "", "é'\"\\", "漢"];
const KEYS: &[&str] = &["commands", "set_env", "description", "file", "runner", "x", "y.z", "then", "value"];
/// Keys whose names or values the tox rules change.
const EDITED_KEYS: &[&str] = &[
    "deps",
    "setenv",
    "env_list",
    "envlist",
    "requires",
    "pass_env",
    "passenv",
    "extras",
    "use_develop",
    "usedevelop",
    "package",
    "base",
    "of",
    "key",
    "replace",
    "product",
    "constraints",
    "install_command",
    "labels",
];
const WORDS: &[&str] = &[
    "a",
    "pytest",
    "py39",
    "py313",
    "Zope.Interface >= 5",
    "b; os_name == \"x\"",
    "-r",
    "--hash=1",
    "./x",
    "env_run_base",
    "setenv",
    "deps",
    "ref",
    "if",
    "editable",
    "{[env_run_base]setenv}",
    "{deps}",
    " ",
    "  ",
    "\t",
    "\"",
    "\"\"\"",
    "'",
    "'''",
    "\\",
    "\n",
    "\r",
    "\u{1}",
    "\u{7f}",
    "#",
    "漢字",
    "é",
    "\u{2028}",
    "a rather long run of words to wrap ",
];
const SCALARS: &[&str] = &["true", "true", "false", "1", "-0", "1_000", "0xFF", "1.5e3", "inf", "1979-05-27 07:32:00Z"];
const COMMENTS: &[&str] =
    &["", " ", " x = [", " \"'", " toxfmt: keep-order", " toxfmt: keep-inline", " Group: g", " 漢\t"];

pub(crate) struct Generator<'t> {
    tape: std::slice::Iter<'t, u8>,
    /// Whether to use keys that the tox rules change.
    pub edited_keys: bool,
    /// Each comment ends with `<N>`, counting from 0.
    pub comments: usize,
    text: String,
}

impl<'t> Generator<'t> {
    pub(crate) fn new(tape: &'t [u8]) -> Self {
        Self { tape: tape.iter(), edited_keys: false, comments: 0, text: String::new() }
    }

    pub(crate) fn below(&mut self, count: usize) -> usize {
        self.tape.next().map_or(0, |&byte| usize::from(byte) % count)
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    fn pick<T: Copy>(&mut self, pool: &[T]) -> T {
        pool[self.below(pool.len())]
    }

    pub(crate) fn settings(&mut self) -> Settings {
        let mut settings = Settings::for_style(self.pick(&[Style::Default, Style::Default, Style::ToxTomlFmt]));
        settings.column_width = self.pick(&[120, 40, 20, 1, 60]);
        settings.indent = self.pick(&["  ", "    ", "\t", ""]).to_owned();
        settings.table_format = self.pick(&[TableFormat::Short, TableFormat::Long]);
        for patterns in [&mut settings.expand_tables, &mut settings.collapse_tables, &mut settings.skip_wrap_for_keys] {
            let pool = ["none", "none", "*.set_env", "*.x", "*.x.value", "labels", "*"];
            patterns.push(self.pick(&pool).to_owned());
        }
        settings.pack_arrays = self.pick(&[Packing::Auto, Packing::Always, Packing::Auto, Packing::Never]);
        settings.pin_envs = vec![self.pick(NAMES).to_owned()];
        settings.sub_table_spacing = self.below(3);
        settings.separate_root_table = self.below(3);
        let mut rule = Rule::default();
        rule.keys = vec![self.pick(&["gh", "*", "*.x"]).to_owned()];
        rule.reorder_keys = Some(self.one_in(2));
        rule.reorder_arrays = Some(self.one_in(2) && self.edited_keys);
        rule.inline_table_expand = Some(!self.one_in(3));
        settings.rules.push(rule);
        settings
    }

    /// A valid document whose tables are all under `prefix`.
    pub(crate) fn document(&mut self, prefix: &[&str]) -> String {
        let mut tables = vec![prefix.iter().map(|&key| key.to_owned()).collect::<Vec<_>>()];
        while let Some(path) = tables.pop() {
            self.section(&path, prefix.len(), false, &mut tables);
        }
        self.lines_above();
        std::mem::take(&mut self.text)
    }

    fn section(&mut self, path: &[String], root: usize, is_array: bool, later: &mut Vec<Vec<String>>) {
        if !path.is_empty() {
            self.lines_above();
            let keys: Vec<_> = path.iter().map(|key| self.key(key)).collect();
            let (open, close) = if is_array { ("[[", "]]") } else { ("[ ", "]") };
            self.text.extend([open, &keys.join("."), close]);
            self.end_line();
        }
        let mut headed = Vec::new();
        self.entries(path, root, path.len(), &mut headed);
        for path in headed {
            if self.one_in(8) {
                for _ in 0..=self.below(2) {
                    let mut inside = Vec::new();
                    self.section(&path, root, true, &mut inside);
                    while let Some(path) = inside.pop() {
                        self.section(&path, root, false, &mut inside);
                    }
                }
            } else {
                let place = self.below(later.len() + 1);
                later.insert(place, path);
            }
        }
    }

    /// Writes the keys of a table of which `in_header` keys are in the header; notes sub-tables that get a header.
    fn entries(&mut self, path: &[String], root: usize, in_header: usize, headed: &mut Vec<Vec<String>>) {
        for name in self.names(&path[root..]) {
            let path = [path, &[name.to_owned()]].concat();
            let depth = path.len() - root;
            match if depth > 4 { 0 } else { self.below(if depth < 3 { 4 } else { 8 }) } {
                1 => headed.push(path),
                2 => self.entries(&path, root, in_header, headed),
                _ => {
                    self.lines_above();
                    let keys: Vec<_> = path[in_header..].iter().map(|key| self.key(key)).collect();
                    let value = self.value(&path[root..], 0);
                    self.text.extend([
                        if self.tape.len().is_multiple_of(5) { " " } else { "" },
                        &keys.join(" . "),
                        "=",
                        &value,
                    ]);
                    self.end_line();
                }
            }
        }
    }

    fn names(&mut self, path: &[String]) -> Vec<&'static str> {
        let pool = match path {
            [] => ROOT_KEYS,
            [only] if only == "env" || only == "env_base" => NAMES,
            _ => KEYS,
        };
        let mut names = Vec::new();
        for _ in 0..self.below(if path.len() < 3 { 6 } else { 3 }) {
            let name = if self.edited_keys && self.one_in(2) { self.pick(EDITED_KEYS) } else { self.pick(pool) };
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    fn value(&mut self, path: &[String], depth: usize) -> String {
        match if depth > 3 { 0 } else { self.below(7) } {
            1 => self.pick(SCALARS).to_owned(),
            2 | 3 => self.array(depth),
            4 => {
                let entry = |name: &str| {
                    let path = [path, &[name.to_owned()]].concat();
                    (name.to_owned(), path)
                };
                let entries: Vec<_> = self.names(path).into_iter().map(entry).collect();
                let entries =
                    entries.iter().map(|(name, path)| format!("{}={}", self.key(name), self.value(path, depth + 1)));
                format!("{{{}}}", entries.collect::<Vec<_>>().join(","))
            }
            _ => {
                let value: String = (0..self.pick(&[1, 1, 1, 0, 3, 7])).map(|_| self.pick(WORDS)).collect();
                self.string(&value)
            }
        }
    }

    fn array(&mut self, depth: usize) -> String {
        let mut text = "[".to_owned();
        let count = self.below(5);
        for index in 0..count {
            text += &self.gap();
            text += &self.value(&[String::new(), String::new(), String::new()], depth + 1);
            if self.one_in(10) {
                text += &self.gap();
            }
            text += if index + 1 < count || self.one_in(4) { "," } else { "" };
        }
        text + &self.gap() + "]"
    }

    fn gap(&mut self) -> String {
        match self.below(14) {
            9 => "\n".to_owned(),
            10 => "\n\n\n".to_owned(),
            11 => self.comment() + "\n",
            12 => format!("\n{}\n", self.comment()),
            13 => format!("\n\n{}\n\n{}\n", self.comment(), self.comment()),
            _ => String::new(),
        }
    }

    fn lines_above(&mut self) {
        let gap = self.gap();
        self.text += &gap;
    }

    fn end_line(&mut self) {
        if self.one_in(6) {
            let comment = self.comment();
            self.text += &comment;
        }
        self.text += if self.tape.len().is_multiple_of(11) { " \r\n" } else { "\n" };
    }

    fn comment(&mut self) -> String {
        self.comments += 1;
        format!("#{} <{}>", self.pick(COMMENTS), self.comments - 1)
    }

    fn key(&mut self, name: &str) -> String {
        let is_bare = !name.is_empty() && name.chars().all(|char| char.is_ascii_alphanumeric() || "_-".contains(char));
        match self.below(8) {
            6 if !name.contains('\'') => format!("'{name}'"),
            0..6 if is_bare => name.to_owned(),
            _ => format!("\"{}\"", escape(name, "")),
        }
    }

    fn string(&mut self, value: &str) -> String {
        let is_plain = |allowed: &str| {
            !value.contains(|char: char| (char == '\'' || char.is_control()) && !allowed.contains(char))
        };
        match self.below(6) {
            2 if is_plain("\t") => format!("'{value}'"),
            3 if is_plain("\t\n") => format!("'''\n{value}'''"),
            4 => format!("\"\"\"\n{}\"\"\"", escape(value, "\n\t")),
            5 => format!("\"\"\"{}\\\n   \"\"\"", escape(value, "")),
            _ => format!("\"{}\"", escape(value, "")),
        }
    }
}

fn escape(value: &str, allowed: &str) -> String {
    let escaped = |char: char| match char {
        '"' | '\\' => format!("\\{char}"),
        _ if char.is_control() && !allowed.contains(char) => format!("\\u{:04x}", u32::from(char)),
        _ => char.to_string(),
    };
    value.chars().map(escaped).collect()
}
