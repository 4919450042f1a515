//! `toxfmt lsp`: a language server on standard input and output.

mod actions;
mod diagnostics;
mod document;
mod edits;
mod formatting;
mod migration;
mod protocol;
mod server;

use lsp_server::{Connection, Message};

use self::server::Server;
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

pub(crate) fn run(args: &Args, global: &Global) -> Result<Exit, Failure> {
    let (connection, threads) = Connection::stdio();
    let exit = serve(&connection, args, global);
    drop(connection);
    // After an error the thread that reads may be blocked, so it is not waited for.
    let exit = exit?;
    threads.join().map_err(broken)?;
    Ok(exit)
}

fn serve(connection: &Connection, args: &Args, global: &Global) -> Result<Exit, Failure> {
    let (id, params) = connection.initialize_start().map_err(broken)?;
    let mut server = Server::new(global, &args.flags, &params["capabilities"]);
    connection.initialize_finish(id, server.introduction()).map_err(broken)?;

    let send = |message: Message| connection.sender.send(message).map_err(broken);
    let mut waiting = None;
    while let Some(message) = waiting.take().or_else(|| connection.receiver.recv().ok()) {
        match message {
            Message::Notification(notification) if notification.method == "exit" => break,
            Message::Notification(notification) => server.take_note(notification),
            Message::Request(request) => server.answer(request).into_iter().try_for_each(send)?,
            Message::Response(_) => {}
        }
        // While the typist is ahead, diagnostics would be stale before they are sent.
        waiting = connection.receiver.try_recv().ok();
        if !matches!(&waiting, Some(Message::Notification(next)) if next.method == "textDocument/didChange") {
            server.fresh_diagnostics().into_iter().try_for_each(send)?;
        }
    }
    // The protocol asks for exit code 1 if the client left without `shutdown`.
    Ok(if server.is_shut_down() { Exit::Done } else { Exit::Findings })
}

fn broken(error: impl std::fmt::Display) -> Failure {
    let remedy = "let an editor start `toxfmt lsp`, and restart it there";
    Failure::new(FailureKind::Io, format!("the connection to the editor broke: {error}"), remedy)
}
