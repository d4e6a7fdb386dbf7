//! The language server. What it knows of a program, it has from the driver.
//!
//! | file | job |
//! |---|---|
//! | `wire.rs` | Reads and writes messages. |
//! | `documents.rs` | Keeps the buffers, and an analysis of each. |
//! | `answers.rs` | Diagnostics, hover and the rest. |
//! | `commands.rs` | Shows a buffer after a pass. |
//!
//! It has one thread. A buffer is analysed when no message is waiting, or before a request is
//! answered, so a burst of edits costs one analysis.

mod answers;
mod commands;
mod documents;
mod wire;

use std::io::{self, BufReader};

use garter_driver::{Encoding, Failure, catch_panic};
use serde_json::{Value, json};

use answers::Answer;
use commands::{LIST_PASSES, SHOW_AFTER_PASS};
use documents::Documents;
use wire::{INVALID_REQUEST, Refusal};

#[derive(Default)]
struct Server {
    /// What the editor can do. It is null until `initialize`.
    client: Value,
    /// Whether it opens a file when it is asked to.
    can_show: bool,
    is_shut_down: bool,
    documents: Documents,
    last_used: String,
    /// Where the dumps are that the editor is shown, and how many it has been.
    dumps: Option<tempfile::TempDir>,
    shown: u32,
}

/// Serves until the editor says `exit`, or goes away.
pub(crate) fn serve() -> Result<(), Failure> {
    let (mut server, mut input) =
        (Server::default(), BufReader::with_capacity(1 << 16, io::stdin()));
    while let Some(message) = wire::read(&mut input) {
        match message {
            Ok(message) if message["method"] == "exit" => break,
            Ok(message) => server.receive(&message)?,
            Err(refusal) => wire::answer(&Value::Null, Err(refusal))?,
        }
        if input.buffer().trim_ascii().is_empty() {
            server.publish()?;
        }
    }
    if server.is_shut_down { Ok(()) } else { Err(Failure::Status(1)) }
}

impl Server {
    fn receive(&mut self, message: &Value) -> Result<(), Failure> {
        let (id, params) =
            (message.get("id").filter(|id| id.is_string() || id.is_number()), &message["params"]);
        if let Some(uri) = params["textDocument"]["uri"].as_str() {
            self.last_used = uri.into();
        }
        match (id, message["method"].as_str()) {
            (Some(id), Some(method)) => {
                self.publish()?;
                let answer = catch_panic(None, || Ok(self.answer(method, params)));
                let internal = |bug: Failure| Err(Refusal(wire::INTERNAL_ERROR, bug.to_string()));
                wire::answer(id, answer.unwrap_or_else(internal))
            }
            (None, Some(method)) if message.get("id").is_none() => self.hear(method, params),
            // The editor's answer to a request of ours.
            _ if message.get("result").or(message.get("error")).is_some() => Ok(()),
            _ => {
                let why = "a request needs a `method`, and an `id` that is a number or a string";
                wire::answer(id.unwrap_or(&Value::Null), Err(Refusal(INVALID_REQUEST, why.into())))
            }
        }
    }

    /// A notification has no answer, so what is wrong with one goes to the editor's log.
    fn hear(&mut self, method: &str, params: &Value) -> Result<(), Failure> {
        let (documents, uri) = (&mut self.documents, params["textDocument"]["uri"].as_str());
        let outcome = match (method, uri) {
            _ if self.client.is_null() => Ok(()),
            ("textDocument/didOpen", _) => documents.open(&params["textDocument"]),
            ("textDocument/didChange", _) => documents.change(params),
            ("textDocument/didClose", Some(uri)) => {
                documents.open.remove(uri);
                documents.touch(uri);
                return notify(
                    "textDocument/publishDiagnostics",
                    json!({ "uri": uri, "diagnostics": [] }),
                );
            }
            ("workspace/didChangeWatchedFiles", _) => {
                wire::array(params, "changes").map(|changes| {
                    let uris = changes.iter().filter_map(|it| it["uri"].as_str());
                    uris.for_each(|it| documents.touch(it));
                })
            }
            _ => Ok(()),
        };
        outcome.or_else(|Refusal(_, why)| {
            let message = garter_driver::shortened(&format!("{method}: {why}"));
            notify("window/logMessage", json!({ "type": 1, "message": message }))
        })
    }

    /// Analyses the buffers that have changed, the one in use first, and sends their diagnostics.
    fn publish(&mut self) -> Result<(), Failure> {
        let stale = self.documents.open.iter().filter(|(_, document)| document.view.is_none());
        let mut stale = Vec::from_iter(stale.map(|(uri, _)| uri.clone()));
        stale.sort_by_key(|uri| *uri != self.last_used);
        for uri in stale {
            self.documents.analyse(&uri);
            let document = &self.documents.open[&uri];
            let diagnostics = document.view.as_ref().map(answers::diagnostics);
            notify(
                "textDocument/publishDiagnostics",
                json!({ "uri": uri, "version": document.version, "diagnostics": diagnostics }),
            )?;
        }
        Ok(())
    }

    fn answer(&mut self, method: &str, params: &Value) -> Answer {
        let refuse = |code, why: &str| Err(Refusal(code, why.into()));
        let view = || Ok(self.documents.find(params)?.1.view.as_ref().expect("all are analysed"));
        let can = &self.client["textDocument"];
        match method {
            "initialize" if self.client.is_null() => Ok(self.initialize(params)),
            "initialize" => refuse(INVALID_REQUEST, "`initialize` comes only once"),
            _ if self.client.is_null() => refuse(wire::NOT_INITIALIZED, "`initialize` comes first"),
            _ if self.is_shut_down => refuse(INVALID_REQUEST, "only `exit` may follow `shutdown`"),
            "shutdown" => {
                (self.is_shut_down, self.dumps) = (true, None);
                Ok(Value::Null)
            }
            "textDocument/hover" => {
                let formats = can["hover"]["contentFormat"].as_array();
                let in_markdown = formats.is_some_and(|it| it.contains(&"markdown".into()));
                answers::hover(view()?, params, in_markdown)
            }
            "textDocument/inlayHint" => answers::inlay_hints(view()?, params),
            "textDocument/definition" => answers::definition(view()?, params),
            "textDocument/references" => answers::references(view()?, params, &self.documents),
            "textDocument/documentSymbol" => answers::outline(
                view()?,
                can["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            ),
            "textDocument/completion" => answers::completions(view()?, params),
            "textDocument/codeAction" => answers::quick_fixes(view()?, params),
            "workspace/executeCommand" => self.execute(params),
            _ => refuse(wire::METHOD_NOT_FOUND, &format!("there is no method `{method}`")),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        const INCREMENTAL: u8 = 2;
        let client = &params["capabilities"];
        // Helix can, but does not say so.
        self.can_show = client["window"]["showDocument"]["support"] == true
            || params["clientInfo"]["name"] == "helix";
        let encodings =
            [("utf-16", Encoding::Utf16), ("utf-8", Encoding::Utf8), ("utf-32", Encoding::Utf32)];
        let mut offered = client["general"]["positionEncodings"].as_array().into_iter().flatten();
        let chosen = offered.find_map(|name| encodings.into_iter().find(|it| name == it.0));
        let (name, encoding) = chosen.unwrap_or(encodings[0]);
        self.documents.encoding = encoding;
        self.client = if client.is_object() { client.clone() } else { json!({}) };
        json!({
            "serverInfo": { "name": "garterc", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": name,
                "textDocumentSync": { "openClose": true, "change": INCREMENTAL },
                "hoverProvider": true,
                "inlayHintProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "documentSymbolProvider": true,
                "completionProvider": {},
                "codeActionProvider": { "codeActionKinds": ["quickfix"] },
                "executeCommandProvider": { "commands": [SHOW_AFTER_PASS, LIST_PASSES] },
            },
        })
    }
}

fn notify(method: &str, params: Value) -> Result<(), Failure> {
    wire::send(json!({ "method": method, "params": params }))
}
