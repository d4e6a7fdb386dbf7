//! Why the compiler stops, and who is at fault.

use std::{cell::Cell, fmt, panic};

use garter_ir::{Diagnostic, Header, Malformed, Source};

use crate::{quote::brief, render};

/// A reason to stop. It displays as `garterc` shows it, without colour.
#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// The program is at fault, at these places in these sources.
    Refused { sources: Vec<Source>, diagnostics: Vec<Diagnostic> },
    /// The input is at fault, at no one place.
    Input(String),
    /// The command is at fault.
    Usage(String),
    /// A pass is at fault. The message goes on from its name, as in "crashed".
    Pass { name: String, message: String },
    /// The compiler is at fault, outside any pass.
    Internal(String),
    /// All has been said, and this is the exit status.
    Status(u8),
}

impl Failure {
    /// The exit status.
    pub fn status(&self) -> u8 {
        match self {
            Failure::Refused { .. } | Failure::Input(_) => 1,
            Failure::Usage(_) => 2,
            Failure::Pass { .. } | Failure::Internal(_) => 3,
            Failure::Status(status) => *status,
        }
    }

    /// The failure as a person reads it, with the source and carets.
    pub fn human(&self, colour: bool) -> String {
        render::human(self, colour)
    }

    /// The failure as JSON, an object a line.
    pub fn json(&self) -> String {
        render::json(self)
    }

    /// Faults in the program that has this header.
    #[doc(hidden)]
    pub fn refused(header: &Header, diagnostics: Vec<Diagnostic>) -> Failure {
        let diagnostics = diagnostics.into_iter().map(brief).collect();
        Failure::Refused { sources: header.sources.clone(), diagnostics }
    }

    /// A fault in a text that has no header, such as a dump or an argument.
    #[doc(hidden)]
    pub fn in_text(name: &str, text: &str, diagnostic: Diagnostic) -> Failure {
        let sources = vec![Source { name: name.into(), text: text.into() }];
        Failure::Refused { sources, diagnostics: vec![brief(diagnostic)] }
    }

    /// A pass made a program that its checker rejects.
    pub(crate) fn malformed(pass: &str, header: &Header, malformed: &Malformed) -> Failure {
        Failure::Pass { name: pass.into(), message: malformed_program(header, malformed) }
    }
}

/// What is said of a pass whose result its checker rejects.
pub(crate) fn malformed_program(header: &Header, malformed: &Malformed) -> String {
    let origin = malformed.place.map(|at| format!("\nThat part comes from {}", header.locate(at)));
    format!("made a malformed program: {}{}", malformed.message, origin.unwrap_or_default())
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(render::human(self, false).trim_end())
    }
}

impl std::error::Error for Failure {}

/// An offer of the nearest right spelling, to end a message with. It is empty if none is near.
pub fn did_you_mean<'n>(wrong: &str, names: impl IntoIterator<Item = &'n str>) -> String {
    let likeness =
        |name: &str| strsim::jaro_winkler(wrong.trim_matches('-'), name.trim_matches('-'));
    let near = names.into_iter().map(|name| (likeness(name), name)).filter(|near| near.0 > 0.75);
    match near.min_by(|a, b| b.0.total_cmp(&a.0)) {
        Some((_, name)) => format!("; did you mean `{name}`?"),
        None => String::new(),
    }
}

thread_local! {
    /// Where this thread last panicked.
    static PANICKED_AT: Cell<String> = const { Cell::new(String::new()) };
}

/// For a host's panic hook: tells [`catch_panic`] where the panic is.
pub fn note_panic(info: &panic::PanicHookInfo) {
    PANICKED_AT.set(info.location().map(|at| format!(" (at {at})")).unwrap_or_default());
}

/// Turns a panic into a failure that blames `pass`.
pub fn catch_panic<T>(
    pass: Option<&str>,
    work: impl FnOnce() -> Result<T, Failure>,
) -> Result<T, Failure> {
    panic::catch_unwind(panic::AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let cause = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        let message = format!(
            "panicked: {cause}{}\n\
             This is a bug in garterc {}, not in your program. Please report it to whoever gave you\n\
             garterc, with the program, the command and this message.",
            PANICKED_AT.take(),
            env!("CARGO_PKG_VERSION"),
        );
        Err(match pass {
            Some(name) => Failure::Pass { name: name.into(), message },
            None => Failure::Internal(format!("the compiler {message}")),
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_names_its_pass_and_asks_for_a_report() {
        let failure = catch_panic::<()>(Some("anf"), || panic!("no {}", "luck")).unwrap_err();
        assert_eq!(failure.status(), 3);
        let shown = failure.to_string();
        assert!(shown.starts_with("garterc: pass `anf` panicked: no luck\n"), "{shown}");
        assert!(shown.contains("Please report it"), "{shown}");
    }
}
