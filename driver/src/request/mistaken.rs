//! FILE is not what it was taken for, so a message about its first token would mislead.

use std::path::Path;

use garter_ir::{Arenas, Diagnostic, Header, Language};

use super::names::LANGUAGES;
use crate::{Compilation, Failure, Host, script};

/// No longer text is read again, to guess at its language.
const LONGEST_TRIED: usize = 64 << 10;

/// Refuses what a word processor saved, as TextEdit does by default.
pub(super) fn refuse_rich_text(name: &str, text: &str) -> Result<(), Failure> {
    if !text.starts_with("{\\rtf") {
        return Ok(());
    }
    Err(Failure::Input(format!("{name}: this is rich text (RTF): save it as plain text")))
}

/// Refuses a text that is Garter only by default, and plainly something else.
pub(super) fn refuse_what_is_not_garter(
    host: &dyn Host,
    path: &str,
    header: &Header,
) -> Result<(), Failure> {
    let text = &header.sources[0].text;
    if text.len() > LONGEST_TRIED {
        return Ok(());
    }
    let arena = Arenas::default();
    let parsed = Compilation::new(&arena, header.clone()).step();
    let Err(Failure::Refused { diagnostics: mut faults, .. }) = parsed else { return Ok(()) };
    let Some(note) = text_dump(host, path).or_else(|| other_language(text)) else { return Ok(()) };
    faults[0].notes.push(note);
    Err(Failure::refused(header, faults))
}

/// `--dump-after all` leaves each text beside its dump.
fn text_dump(host: &dyn Host, path: &str) -> Option<String> {
    let dumps = ["ron", "json"].map(|ending| Path::new(path).with_extension(ending));
    let dump = dumps.iter().find(|dump| path.ends_with(".txt") && host.find(dump).is_some())?;
    Some(format!("the text of a dump is only for reading: edit and run {}", dump.display()))
}

fn other_language(text: &str) -> Option<String> {
    // Any row of words is a series of S-expressions, so those must at least start like one.
    let may_be = |language| {
        !script::LANGUAGES.contains(&language) || text.trim_start().starts_with(['(', ';'])
    };
    let (_, name, ending) =
        LANGUAGES.iter().find(|row| may_be(row.0) && read_as(row.0, text).is_ok())?;
    Some(format!(
        "this was read as Garter; if it is not, add `--lang {name}`, or end the file's name in `.{ending}`"
    ))
}

fn read_as(language: Language, text: &str) -> Result<(), Vec<Diagnostic>> {
    let arena = Arenas::default();
    let program = garter_parse::parse(&arena, &Header::new(language, "", text))?;
    garter_parse::label(&arena, &program, language).map(drop)
}
