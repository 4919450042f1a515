//! The binary in a pseudo-terminal of 80 columns.

use std::io::{Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};

use crate::support::{Project, TOXFMT};

pub(super) const ENTER: &str = "\r";
pub(super) const ESC: &str = "\x1b";
pub(super) const CTRL_C: &str = "\x03";
const DOWN: &str = "\x1b[B";

/// Tall enough that nothing scrolls away.
const SIZE: PtySize = PtySize { rows: 400, cols: 80, pixel_width: 0, pixel_height: 0 };
/// Only a hanging test waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub(super) struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    display: vt100::Parser,
    /// Every byte so far, escape sequences included.
    bytes: Vec<u8>,
    initial_modes: String,
}

/// What a run leaves behind.
pub(super) struct Ending {
    pub(super) status: ExitStatus,
    pub(super) screen: String,
    pub(super) bytes: String,
}

impl Terminal {
    pub(super) fn migrate(project: &Project, args: &[&str]) -> Self {
        let mut command = CommandBuilder::new(TOXFMT);
        command.env_clear();
        command.env("HOME", project.home());
        command.env("TERM", "xterm");
        command.cwd(project.root());
        command.arg("migrate");
        command.args(args);

        let pair = native_pty_system().openpty(SIZE).unwrap();
        let initial_modes = format!("{:?}", pair.master.get_termios());
        let child = pair.slave.spawn_command(command).unwrap();
        let (sender, output) = mpsc::channel();
        let mut reader = pair.master.try_clone_reader().unwrap();
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                sender.send(buffer[..length].to_vec()).ok();
            }
        });
        let keyboard = pair.master.take_writer().unwrap();
        let display = vt100::Parser::new(SIZE.rows.try_into().unwrap(), SIZE.cols.try_into().unwrap(), 0);
        Self { child, master: pair.master, keyboard, output, display, bytes: Vec::new(), initial_modes }
    }

    pub(super) fn screen(&self) -> String {
        self.display.screen().contents().lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }

    fn has_initial_modes(&self) -> bool {
        format!("{:?}", self.master.get_termios()) == self.initial_modes
    }

    /// Takes in output until `is_done`; `false` if the program ends first.
    fn read_until(&mut self, is_done: impl Fn(&Self) -> bool) -> bool {
        let deadline = Instant::now() + PATIENCE;
        loop {
            assert!(Instant::now() < deadline, "nothing more happens:\n{}", self.screen());
            match self.output.recv_timeout(Duration::from_millis(5)) {
                Ok(bytes) => {
                    self.display.process(&bytes);
                    self.bytes.extend(bytes);
                }
                Err(RecvTimeoutError::Timeout) if is_done(self) => return true,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return false,
            }
        }
    }

    /// Waits until the program reads a key, with `text` on the screen.
    #[track_caller]
    pub(super) fn expect(&mut self, text: &str) -> &mut Self {
        let is_asking = self.read_until(|terminal| !terminal.has_initial_modes() && terminal.screen().contains(text));
        assert!(is_asking, "it ended without asking {text:?}:\n{}", self.screen());
        self
    }

    /// Presses one key, and waits for the program's response.
    pub(super) fn press(&mut self, key: &str) -> &mut Self {
        let seen = self.bytes.len();
        self.expect("").keyboard.write_all(key.as_bytes()).unwrap();
        self.read_until(|terminal| terminal.bytes.len() > seen);
        self
    }

    pub(super) fn type_text(&mut self, text: &str) -> &mut Self {
        text.chars().fold(self, |terminal, character| terminal.press(&character.to_string()))
    }

    /// Answers the question whose title holds `title`. It needs `--color never`.
    #[track_caller]
    pub(super) fn choose(&mut self, title: &str, choice: &str) -> &mut Self {
        self.expect(title);
        for _ in 0..10 {
            if self.expect("").screen().contains(&format!("\n> {choice}\n")) {
                return self.press(ENTER);
            }
            self.press(DOWN);
        }
        panic!("no choice {choice:?}:\n{}", self.screen());
    }

    /// Waits for the end, and checks that the terminal is as it was.
    #[track_caller]
    pub(super) fn end(&mut self) -> Ending {
        self.read_until(|_| false);
        assert!(!self.display.screen().hide_cursor(), "the cursor is hidden");
        assert!(self.has_initial_modes(), "the terminal is in another mode");
        let bytes = String::from_utf8_lossy(&self.bytes).into_owned();
        Ending { status: self.child.wait().unwrap(), screen: self.screen(), bytes }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.child.kill().ok();
        }
    }
}
