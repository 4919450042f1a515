//! `toxfmt lsp`: a language server on standard input and output.

mod actions;
mod diagnostics;
mod document;
mod edits;
mod formatting;
mod language;
mod migration;
mod protocol;
mod server;
mod transport;
mod workspace;

use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use lsp_server::Message;

use self::server::Server;
use self::transport::Incoming;
use crate::failure::{Exit, Failure, FailureKind};
use crate::global::Global;
use crate::settings::Flags;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Some editors always pass this
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    flags: Flags,
}

/// How often to look at a fault on disk, for an editor that cannot watch files.
const PATIENCE: Duration = Duration::from_secs(1);

pub(crate) fn run(args: &Args, global: &Global) -> Result<Exit, Failure> {
    let receiver = transport::listen();
    let mut server = Server::new(global, &args.flags);
    let send = |messages: Vec<Message>| messages.iter().try_for_each(transport::send).map_err(broken);
    let mut waiting = None;
    loop {
        let next = match waiting.take() {
            Some(incoming) => Ok(incoming),
            None if server.must_poll() => receiver.recv_timeout(PATIENCE),
            None => receiver.recv().map_err(RecvTimeoutError::from),
        };
        match next {
            Err(RecvTimeoutError::Disconnected) => break,
            Err(RecvTimeoutError::Timeout) => server.poll(),
            Ok(incoming) if incoming.is_notification("exit") => break,
            Ok(Incoming::Message(message)) => send(server.take(message))?,
            Ok(Incoming::Mended(message)) => {
                server.distrust_replacement_characters();
                send(server.take(message))?;
            }
            Ok(Incoming::Unreadable(error)) => transport::send(&error).map_err(broken)?,
        }
        // While the typist is ahead, diagnostics would be stale before they are sent.
        waiting = receiver.try_recv().ok();
        if !waiting.as_ref().is_some_and(|next| next.is_notification("textDocument/didChange")) {
            send(server.fresh_diagnostics())?;
        }
    }
    // The protocol asks for exit code 1 if the client left without `shutdown`.
    Ok(if server.is_shut_down() { Exit::Done } else { Exit::Findings })
}

fn broken(error: impl std::fmt::Display) -> Failure {
    let remedy = "let an editor start `toxfmt lsp`, and restart it there";
    Failure::new(FailureKind::Io, format!("the connection to the editor broke: {error}"), remedy)
}
