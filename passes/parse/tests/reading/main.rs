//! The readers, text in and text out.

mod garter;
mod mistakes;
mod notations;

use garter_ir::{Arenas, Diagnostic, Header, Language};

/// The text form of a program after `label`, on one line, or its faults.
fn read(language: Language, text: &str) -> Result<String, Vec<Diagnostic>> {
    let arena = Arenas::default();
    let syntax = garter_parse::parse(&arena, &Header::new(language, "test", text))?;
    assert_eq!(syntax.check(), Ok(()));
    let core = garter_parse::label(&arena, &syntax, language)?;
    assert_eq!(core.check(), Ok(()));
    Ok(core.listing().text.split_whitespace().collect::<Vec<_>>().join(" "))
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
