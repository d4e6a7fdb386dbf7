//! Our passes, as a skeleton reaches them: through `garterc`, if that is installed.

use std::io::Write;
use std::process::{Command, Stdio};

use garter_ir::{Diagnostic, Place, Position, Program, dump};
use serde_json::Value;

pub(crate) fn is_there() -> bool {
    Command::new("garterc").arg("--version").output().is_ok_and(|it| it.status.success())
}

/// The dump after a pass, or that of a refusal.
pub(crate) fn run_through(question: &str, pass: &str) -> Option<String> {
    let mut garterc = Command::new("garterc");
    garterc.args(["-", "--dump-after", pass, "--error-format", "json"]);
    garterc.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = garterc.spawn().ok()?;
    // It reads all before it writes, so neither pipe can stall the other.
    let _ = child.stdin.take()?.write_all(question.as_bytes());
    let output = child.wait_with_output().ok()?;
    if output.status.success() {
        return String::from_utf8(output.stdout).ok();
    }
    let faults: Option<Vec<_>> = str::from_utf8(&output.stderr).ok()?.lines().map(fault).collect();
    let refusal = Program::Refused(faults.filter(|it| !it.is_empty())?);
    Some(dump::write(&dump::read_any(question).ok()?.0, &refusal, dump::Format::Ron))
}

/// Reads a line of `--error-format json`.
fn fault(line: &str) -> Option<Diagnostic> {
    let fault: Value = serde_json::from_str(line).ok()?;
    let position = |it: &Value| {
        Some(Position { line: it["line"].as_u64()? as u32, column: it["column"].as_u64()? as u32 })
    };
    let place =
        Place { source: 0, start: position(&fault["start"])?, end: position(&fault["end"])? };
    Some(Diagnostic::new(place, fault["message"].as_str()?))
}
