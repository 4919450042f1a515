//! Messages on standard input and output. One that cannot be read is answered, and does not end the session.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

pub(super) enum Incoming {
    Message(Message),
    /// Its text held something that is not Unicode, which is now U+FFFD.
    Mended(Message),
    /// The error to answer with.
    Unreadable(Value),
}

impl Incoming {
    pub(super) fn is_notification(&self, method: &str) -> bool {
        matches!(self, Self::Message(Message::Notification(notification)) if notification.method == method)
    }
}

/// Reads on another thread, so that the server can see what is waiting. The channel closes with the input.
pub(super) fn listen() -> Receiver<Incoming> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(body) = read_body(&mut input) {
            if decode(&body).is_some_and(|incoming| sender.send(incoming).is_err()) {
                break;
            }
        }
    });
    receiver
}

pub(super) fn send(message: &impl serde::Serialize) -> io::Result<()> {
    let mut message = serde_json::to_value(message)?;
    message["jsonrpc"] = "2.0".into();
    let (body, mut output) = (message.to_string(), io::stdout().lock());
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

fn read_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let (mut length, mut line) = (None, Vec::new());
    loop {
        line.clear();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (header.rsplit_once("content-length:"), length) {
            (Some((_, number)), _) => length = number.trim().parse::<u64>().ok(),
            (None, Some(length)) if header.trim().is_empty() => {
                let mut body = Vec::new();
                return input.take(length).read_to_end(&mut body).ok().map(|_| body);
            }
            _ => {}
        }
    }
}

/// `None` for a response: the server waits for none.
fn decode(body: &[u8]) -> Option<Incoming> {
    let unreadable = |id: &Value, code: ErrorCode, text: String| {
        Some(Incoming::Unreadable(json!({ "id": id, "error": { "code": code as i32, "message": text } })))
    };
    let (value, wrap): (Value, fn(Message) -> Incoming) = match serde_json::from_slice(body) {
        Ok(value) => (value, Incoming::Message),
        // To drop a change would leave the server with another text than the editor has.
        Err(error) => match serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(body))) {
            Ok(value) => (value, Incoming::Mended),
            Err(_) => return unreadable(&Value::Null, ErrorCode::ParseError, error.to_string()),
        },
    };
    if value.get("method").is_none() && (value.get("result").is_some() || value.get("error").is_some()) {
        return None;
    }
    let id = value.get("id").cloned().unwrap_or_default();
    match serde_json::from_value(value) {
        Ok(message @ Message::Request(_)) => Some(wrap(message)),
        Ok(message @ Message::Notification(_)) if id.is_null() => Some(wrap(message)),
        _ => unreadable(&id, ErrorCode::InvalidRequest, "this is neither a request nor a notification".to_owned()),
    }
}

fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        let escape = &rest[at..];
        let (length, replacement) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, None),
            (Some(0xd800..0xe000), _) => (6, Some("\\ufffd")),
            _ => (if escape.starts_with("\\\\") { 2 } else { 1 }, None),
        };
        mended.extend([&rest[..at], replacement.unwrap_or(&escape[..length])]);
        rest = &escape[length..];
    }
    mended + rest
}
