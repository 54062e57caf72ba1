//! `hwpolicy server`: manages the connection, and dispatches each message.

mod modules;
mod open;
mod positions;
mod projects;
mod transport;
mod view;
mod workspace;

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use gen_lsp_types::{self as lsp, LspNotificationMethod as Notice, LspRequestMethod as Method};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use positions::PositionEncoding;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};
use transport::Incoming;
use workspace::{Lane, Workspace};

use crate::files::rules::RuleArgs;

/// How often the settings are checked while nothing is typed. Not every editor can watch files.
const POLL: Duration = Duration::from_secs(1);

pub(crate) enum ServerExit {
    /// The client sent `shutdown` first, as the protocol requires.
    Asked,
    Abrupt,
}

enum ConnectionState<'a> {
    New,
    Serving(Box<Workspace<'a>>),
    ShutDown,
}

type Answer = Result<Value, (ErrorCode, String)>;

/// Runs two threads, one for ordinary files and one for huge files. Both keep the text of every file.
pub(crate) fn run(args: &RuleArgs) -> ServerExit {
    std::thread::scope(|scope| {
        let (sender, receiver) = channel();
        scope.spawn(move || serve(args, Lane::Huge, &receiver, |_| {}));
        serve(args, Lane::Usual, &transport::listen(), move |message| _ = sender.send(Ok(message.clone())))
    })
}

fn serve(
    args: &RuleArgs,
    lane: Lane,
    incoming: &Receiver<Incoming>,
    pass_on: impl Fn(&Message),
) -> ServerExit {
    let mut waiting = VecDeque::new();
    let mut state = ConnectionState::New;
    loop {
        waiting.extend(incoming.try_iter());
        if let ConnectionState::Serving(workspace) = &mut state {
            let is_typing = is_notice(waiting.front(), Notice::TextDocumentDidChange).is_some();
            if !(is_typing && workspace.is_slow_to_check()) {
                workspace.catch_up();
            }
        }
        let next = waiting.pop_front().map_or_else(|| incoming.recv_timeout(POLL), Ok);
        next.iter().flatten().for_each(&pass_on);
        match next {
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
            Ok(Ok(Message::Notification(notification)))
                if Notice::from(&*notification.method) == Notice::Exit =>
            {
                break;
            }
            Ok(Ok(Message::Notification(notification))) => _ = state.take_note(notification),
            Ok(Ok(Message::Request(Request { id, method, params }))) => {
                let is_ours = state.lane_of(&params) == lane;
                if !is_ours && params.get("textDocument").is_some() {
                    continue;
                }
                waiting.extend(incoming.try_iter());
                let answer = if is_ours && waiting.iter().any(|later| cancels(later, &id)) {
                    Err((ErrorCode::RequestCanceled, method))
                } else {
                    state.answer(args, lane, &method, params)
                };
                match answer {
                    _ if !is_ours => {}
                    Ok(result) => transport::send(Response::new_ok(id, result)),
                    Err((code, message)) => transport::send(Response::new_err(id, code as i32, message)),
                }
            }
            Ok(Ok(Message::Response(_))) => {}
            Ok(Err(malformed)) => malformed.answer(),
        }
    }
    if matches!(state, ConnectionState::ShutDown) { ServerExit::Asked } else { ServerExit::Abrupt }
}

/// The parameters of `message`, if it is the `wanted` notification.
fn is_notice<'m>(message: Option<&'m Incoming>, wanted: Notice<'_>) -> Option<&'m Value> {
    match message? {
        Ok(Message::Notification(notification)) if Notice::from(&*notification.method) == wanted => {
            Some(&notification.params)
        }
        _ => None,
    }
}

fn cancels(message: &Incoming, id: &RequestId) -> bool {
    is_notice(Some(message), Notice::CancelRequest).is_some_and(|params| params["id"] == json!(id))
}

impl<'a> ConnectionState<'a> {
    fn lane_of(&self, params: &Value) -> Lane {
        match (self, Deserialize::deserialize(&params["textDocument"]["uri"])) {
            (Self::Serving(workspace), Ok(uri)) => workspace.lane_of(&uri),
            _ => Lane::Usual,
        }
    }

    fn take_note(&mut self, Notification { method, params }: Notification) -> serde_json::Result<()> {
        let Self::Serving(workspace) = self else { return Ok(()) };
        match Notice::from(&*method) {
            Notice::TextDocumentDidOpen => {
                workspace.open(from_value::<lsp::DidOpenTextDocumentParams>(params)?.text_document)
            }
            Notice::TextDocumentDidChange => workspace.change(
                Deserialize::deserialize(&params["textDocument"])?,
                Deserialize::deserialize(&params["contentChanges"]).ok(),
            ),
            Notice::TextDocumentDidClose => {
                workspace.close(from_value::<lsp::DidCloseTextDocumentParams>(params)?.text_document.uri)
            }
            Notice::TextDocumentDidSave | Notice::WorkspaceDidChangeWatchedFiles => workspace.doubt_modules(),
            _ => {}
        }
        Ok(())
    }

    fn answer(&mut self, args: &'a RuleArgs, lane: Lane, method: &str, params: Value) -> Answer {
        let refused = |code| Err((code, method.into()));
        match (&*self, Method::from(method)) {
            (Self::New, Method::Initialize) => Ok(self.initialize(args, lane, &params)),
            (Self::New, _) => refused(ErrorCode::ServerNotInitialized),
            (Self::ShutDown, _) | (_, Method::Initialize) => refused(ErrorCode::InvalidRequest),
            (_, Method::Shutdown) => {
                *self = Self::ShutDown;
                Ok(Value::Null)
            }
            (Self::Serving(workspace), Method::TextDocumentHover) => {
                let lsp::TextDocumentPositionParams { text_document, position } = read(params)?;
                Ok(json!(workspace.view(&text_document.uri, |view| view.hover(position))))
            }
            (Self::Serving(workspace), Method::TextDocumentCompletion) => {
                let lsp::TextDocumentPositionParams { text_document, position } = read(params)?;
                Ok(json!(workspace.view(&text_document.uri, |view| view.completions(position))))
            }
            (Self::Serving(workspace), Method::TextDocumentCodeAction) => {
                // The protocol crate's own type requires the client's diagnostics, which are not needed here.
                let document: lsp::TextDocumentIdentifier = read(params["textDocument"].clone())?;
                let (range, only): (_, Option<Vec<_>>) =
                    (read(params["range"].clone())?, read(params["context"]["only"].clone())?);
                Ok(json!(workspace.view(&document.uri, |view| view.actions(range, only.as_deref()))))
            }
            (Self::Serving(workspace), Method::TextDocumentFormatting) => {
                let document: lsp::TextDocumentIdentifier = read(params["textDocument"].clone())?;
                Ok(json!(workspace.view(&document.uri, |view| view.formatting())))
            }
            _ => refused(ErrorCode::MethodNotFound),
        }
    }

    /// Reads only the parameters that it needs, so that an unusual capability cannot make initialization fail.
    fn initialize(&mut self, args: &'a RuleArgs, lane: Lane, params: &Value) -> Value {
        let offered = params["capabilities"]["general"]["positionEncodings"].as_array();
        let (unit, encoding) = if offered.is_some_and(|all| all.iter().any(|name| name == "utf-8")) {
            (PositionEncoding::Utf8, lsp::PositionEncodingKind::UTF8)
        } else {
            (PositionEncoding::Utf16, lsp::PositionEncodingKind::UTF16)
        };
        *self = Self::Serving(Workspace::new(args, lane, unit, params["locale"].as_str()).into());
        json!({
            "serverInfo": {"name": "hwpolicy", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": encoding,
                "textDocumentSync": {"openClose": true, "change": lsp::TextDocumentSyncKind::Incremental, "save": true},
                "hoverProvider": true,
                "completionProvider": {"triggerCharacters": ["\"", ":"]},
                "codeActionProvider": {"codeActionKinds": [lsp::CodeActionKind::QuickFix, view::FIX_ALL]},
                // A client may call for formatting itself, and not want a second JSON formatter.
                "documentFormattingProvider": params["initializationOptions"]["formatter"] != false,
            },
        })
    }
}

fn read<P: DeserializeOwned>(params: Value) -> Result<P, (ErrorCode, String)> {
    from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}
