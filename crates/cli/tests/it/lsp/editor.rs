//! An editor's side of the protocol. It shares no code with the server, so that it can disagree.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};

use crate::support::{Project, TOXFMT};

pub(super) struct Editor {
    pub(super) capabilities: Value,
    server: Child,
    replies: BufReader<ChildStdout>,
    /// What the server sent while a response was awaited.
    notifications: Vec<Value>,
    root: String,
}

impl Editor {
    pub(super) fn start(project: &Project) -> Self {
        Self::with_capabilities(project, moving_files())
    }

    /// Starts the server, and says nothing yet.
    pub(super) fn connect(project: &Project) -> Self {
        let mut server =
            project.command(TOXFMT).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        // On Windows a canonical path starts with `\\?\`, which is no part of a URI.
        let path = project.root().to_str().unwrap().trim_start_matches(r"\\?\").replace('\\', "/");
        let root = format!("file:///{}/", path.trim_start_matches('/').replace(' ', "%20"));
        Self { capabilities: Value::Null, server, replies, notifications: Vec::new(), root }
    }

    pub(super) fn with_capabilities(project: &Project, capabilities: Value) -> Self {
        let mut editor = Self::connect(project);
        editor.capabilities =
            editor.result("initialize", json!({ "capabilities": capabilities }))["capabilities"].take();
        editor.notify("initialized", json!({}));
        editor
    }

    pub(super) fn uri(&self, name: &str) -> String {
        self.root.clone() + &name.replace(' ', "%20").replace('é', "%C3%A9")
    }

    pub(super) fn name_of(&self, uri: &Value) -> String {
        uri.as_str().unwrap().strip_prefix(&self.root).unwrap().replace("%20", " ").replace("%C3%A9", "é")
    }

    pub(super) fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    pub(super) fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(&json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }));
        loop {
            match self.receive() {
                response if response["id"] == 1 => return response,
                notification => self.notifications.push(notification),
            }
        }
    }

    #[track_caller]
    pub(super) fn result(&mut self, method: &str, params: Value) -> Value {
        let response = self.request(method, params);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    /// Asks `textDocument/METHOD` about a file.
    #[track_caller]
    pub(super) fn ask(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(name) });
        self.result(&format!("textDocument/{method}"), params)
    }

    pub(super) fn open(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "languageId": "toml", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// The parameters of the last such notification, once the server has dealt with all that was sent.
    pub(super) fn last(&mut self, method: &str) -> Value {
        self.request("test/ping", Value::Null);
        self.notifications.iter().rfind(|message| message["method"] == method).unwrap()["params"].clone()
    }

    pub(super) fn diagnostics(&mut self) -> Vec<Value> {
        self.last("textDocument/publishDiagnostics")["diagnostics"].as_array().unwrap().clone()
    }

    /// `text` after a list of edits.
    pub(super) fn edited(&self, text: &str, edits: &Value) -> String {
        let mut result = text.to_owned();
        let mut limit = text.len();
        for edit in edits.as_array().into_iter().flatten().rev() {
            let (start, end) = (self.offset(text, &edit["range"]["start"]), self.offset(text, &edit["range"]["end"]));
            assert!(start <= end && end <= limit, "edits overlap: {edits}");
            result.replace_range(start..end, edit["newText"].as_str().unwrap());
            limit = start;
        }
        result
    }

    /// Sends `exit`, and returns the server's exit code.
    pub(super) fn exit(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }

    fn offset(&self, text: &str, position: &Value) -> usize {
        let number = |name: &str| position[name].as_u64().unwrap() as usize;
        let start: usize = text.split_inclusive('\n').take(number("line")).map(str::len).sum();
        let line = text[start..].lines().next().unwrap_or_default();
        let units = |prefix: &str| match self.capabilities["positionEncoding"].as_str().unwrap() {
            "utf-8" => prefix.len(),
            "utf-16" => prefix.encode_utf16().count(),
            _ => prefix.chars().count(),
        };
        let column = (0..=line.len()).find(|&at| line.get(..at).map(units) == Some(number("character")));
        start + column.unwrap_or_else(|| panic!("there is no {position} in {text:?}"))
    }

    fn send(&mut self, message: &Value) {
        self.send_text(&message.to_string());
    }

    pub(super) fn send_text(&mut self, body: &str) {
        write!(self.server.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    pub(super) fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(self.replies.read_line(&mut header).unwrap(), 0, "the server has gone");
        }
        let mut body = vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
        self.replies.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // This closes the server's input first, which ends it.
        self.server.wait().unwrap();
    }
}

/// The capabilities that the migration needs.
pub(super) fn moving_files() -> Value {
    json!({ "workspace": { "workspaceEdit": { "documentChanges": true, "resourceOperations": ["create", "rename", "delete"] } } })
}

pub(super) fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    json!({ "start": { "line": start.0, "character": start.1 }, "end": { "line": end.0, "character": end.1 } })
}
