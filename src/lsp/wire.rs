//! JSON-RPC over standard input and output.
//!
//! The crates for this end the connection at a malformed message, or cannot answer one.

use std::io::{self, BufRead, Read};

use garter_driver::{Failure, shortened};
use serde_json::{Value, json};

use crate::files;

/// A message may have so many bytes, which is room for the largest source, all in escapes.
const LARGEST_MESSAGE: u64 = 128 << 20;

/// The code and the words of an error.
pub(super) struct Refusal(pub i32, pub String);

pub(super) const PARSE_ERROR: i32 = -32700;
pub(super) const INVALID_REQUEST: i32 = -32600;
pub(super) const METHOD_NOT_FOUND: i32 = -32601;
pub(super) const INVALID_PARAMS: i32 = -32602;
pub(super) const INTERNAL_ERROR: i32 = -32603;
pub(super) const NOT_INITIALIZED: i32 = -32002;
pub(super) const REQUEST_FAILED: i32 = -32803;

/// The next message, unless the input has ended.
pub(super) fn read(input: &mut impl BufRead) -> Option<Result<Value, Refusal>> {
    let refuse = |why: String| Some(Err(Refusal(PARSE_ERROR, why)));
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = vec![];
        input.take(LARGEST_MESSAGE).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_lowercase();
        // What is left of a bad message may stand before the header of the next.
        match line.rsplit_once("content-length:") {
            Some((_, number)) => length = number.trim().parse::<u64>().ok(),
            None if line.trim().is_empty() && has_header => break,
            None => {}
        }
        has_header |= !line.trim().is_empty();
    }
    let Some(length) = length.filter(|&length| length <= LARGEST_MESSAGE) else {
        return refuse(format!("a message needs a Content-Length, of at most {LARGEST_MESSAGE}"));
    };
    let mut body = vec![];
    io::copy(&mut input.take(length), &mut body).ok().filter(|&read| read == length)?;
    serde_json::from_slice(&body)
        .map_or_else(|why| refuse(format!("this is not JSON: {why}")), |it| Some(Ok(it)))
}

pub(super) fn send(mut message: Value) -> Result<(), Failure> {
    message["jsonrpc"] = "2.0".into();
    let body = message.to_string();
    files::print(&format!("Content-Length: {}\r\n\r\n{body}", body.len()))
}

pub(super) fn answer(id: &Value, answer: Result<Value, Refusal>) -> Result<(), Failure> {
    let mut message = json!({ "id": id });
    match answer {
        Ok(result) => message["result"] = result,
        Err(Refusal(code, why)) => {
            message["error"] = json!({ "code": code, "message": shortened(&why) })
        }
    }
    send(message)
}

fn wrong(name: &str, wanted: &str) -> Refusal {
    Refusal(INVALID_PARAMS, format!("`{name}` must be {wanted}"))
}

/// A field that must be a string.
pub(super) fn string<'v>(object: &'v Value, name: &str) -> Result<&'v str, Refusal> {
    object[name].as_str().ok_or_else(|| wrong(name, "a string"))
}

/// A field that must be an array.
pub(super) fn array<'v>(object: &'v Value, name: &str) -> Result<&'v [Value], Refusal> {
    Ok(object[name].as_array().ok_or_else(|| wrong(name, "an array"))?)
}

/// A field that must be a position: its line and its column.
pub(super) fn position(object: &Value, name: &str) -> Result<(u32, u32), Refusal> {
    let number = |part| Some(u32::try_from(object[name][part].as_u64()?).unwrap_or(u32::MAX));
    number("line").zip(number("character")).ok_or_else(|| wrong(name, "a line and a character"))
}

/// The two ends of the field `range`.
pub(super) fn range(object: &Value) -> Result<[(u32, u32); 2], Refusal> {
    let [start, end] = ["start", "end"].map(|name| position(&object["range"], name));
    Some([start?, end?])
        .filter(|[start, end]| start <= end)
        .ok_or_else(|| wrong("range", "in order"))
}
