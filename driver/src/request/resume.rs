//! Reads a dump that stands for the source, and checks it. Every fault has a place in the dump.

use garter_ir::{AnyProgram, Diagnostic, Header, Place, Position, Program, dump};

use crate::schedule::steps_at;
use crate::{Failure, Step, did_you_mean};

/// Reads the dump in the file `name`.
pub(super) fn read<'a>(name: &str, text: &str) -> Result<(Header, AnyProgram<'a>), Failure> {
    let (header, program) =
        dump::read_any(text).map_err(|fault| Failure::in_text(name, text, *fault))?;
    let malformed = |word: &str, cause: &str| {
        let diagnostic = Diagnostic::new(find(text, word), format!("Malformed dump: {cause}"));
        Failure::in_text(name, text, diagnostic)
    };

    let steps = steps_at(2, header.language);
    let names = || steps.iter().map(Step::name).chain(["source"]);
    for pass in header.options.without.iter().chain([&header.pass]) {
        if !names().any(|name| name == pass) {
            let cause = format!("there is no pass `{pass}`{}", did_you_mean(pass, names()));
            return Err(malformed(&format!("{pass:?}"), &cause));
        }
    }

    let stage = program.stage().to_string();
    let writer = steps.iter().find(|step| step.name() == header.pass);
    let writer = writer.filter(|step| step.may_write(program.stage()));
    match (writer.map_or_else(|| program.check(), |step| step.check(&program)), program) {
        (_, AnyProgram::Closed(Program::Refused(diagnostics))) if diagnostics.is_empty() => {
            Err(malformed(&stage, "a refusal needs at least one diagnostic"))
        }
        (_, AnyProgram::Closed(Program::Refused(diagnostics))) => {
            Err(Failure::refused(&header, diagnostics))
        }
        (Ok(()), program) => Ok((header, program)),
        // A node does not know where it stood in the dump, but its place in the source is there.
        (Err(fault), _) => {
            let node =
                fault.place.map(|place| format!("\"{place}\"")).filter(|at| text.contains(at));
            Err(malformed(&node.unwrap_or(stage), &fault.message))
        }
    }
}

/// The place where `word` first stands.
fn find(text: &str, word: &str) -> Place {
    let found = (1..).zip(text.lines()).find_map(|(line, content)| {
        let column = content[..content.find(word)?].chars().count() as u32 + 1;
        let end = Position { line, column: column + word.chars().count() as u32 };
        Some(Place { source: 0, start: Position { line, column }, end })
    });
    found.unwrap_or(Place::START)
}
