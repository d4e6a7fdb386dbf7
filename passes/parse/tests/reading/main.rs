//! The readers, text in and text out.

mod data;
mod garter;
mod mistakes;
mod notations;

use garter_ir::{AnyProgram, Arenas, Diagnostic, Header, Language, Program};

/// The text form of a program after `label`, or of Surface as it was read, on one line, or its faults.
fn read(language: Language, text: &str) -> Result<String, Vec<Diagnostic>> {
    let arena = Arenas::default();
    let header = Header::new(language, "test", text);
    let syntax = match garter_parse::read(&arena, &header, &[])? {
        AnyProgram::Closed(Program::Syntax(syntax)) => syntax,
        surface => {
            let linked = garter_parse::library(&arena, &surface, &header, &[]).unwrap();
            garter_parse::resolve(&arena, &linked, &header)?;
            return Ok(one_line(&surface.listing().text));
        }
    };
    assert_eq!(syntax.check(), Ok(()));
    let core = garter_parse::label(&arena, &syntax, language)?;
    assert_eq!(core.check(), Ok(()));
    Ok(one_line(&core.listing().text))
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// All that is said of a faulty program, on one line.
#[track_caller]
fn faults(language: Language, text: &str) -> String {
    let describe = |fault: Diagnostic| {
        let marks = fault.marks.iter().map(|mark| format!(" [{} {}]", mark.place, mark.label));
        let hint = fault.hint.map(|hint| format!(" ({hint})")).unwrap_or_default();
        format!("{}: {}{}{hint}", fault.place, fault.message, marks.collect::<String>())
    };
    read(language, text).expect_err(text).into_iter().map(describe).collect::<Vec<_>>().join("; ")
}
