//! The driver of the Garter compiler: the table of passes, and what walks it. It needs no operating
//! system, so the command line and a web page can both be its [`Host`].
//!
//! It answers three questions about a [`Request`]: [`analyse()`], [`run()`] and [`explore()`]. The
//! answers are owned, and nothing else outlives a question, unless a dump was read for it.
//!
//! ```
//! use garter_driver::{Detail, Inference, NoHost, Request, analyse};
//!
//! let request = Request::new(&NoHost, "pair.gtr", b"(1, true)").unwrap();
//! let analysis = analyse(&request, &Inference::default(), Detail::Type);
//! assert_eq!(analysis.summary.unwrap(), "(Int, Bool)\n");
//! ```
//!
//! | file | job |
//! |---|---|
//! | `passes.rs` | The table of passes. Start here. |
//! | `row.rs`, `schedule.rs` | What a row is, which rows run for a program, and what each run is called. |
//! | `compilation.rs` | Takes one program through that table, a pass at a time. |
//! | `replace.rs` | Has a command do the work of a pass. |
//! | `verify.rs` | Interprets the program after every pass, and finds the pass that changed it. |
//! | `shrink.rs` | Finds a small program on which that pass still does. |
//! | `request/`, `host.rs` | From a text and its flags to a compilation. |
//! | `analyse.rs`, `run.rs`, `explore.rs` | The three questions. |
//! | `places/`, `text.rs`, `columns.rs` | What an editor is told of a text, which need not parse. |
//! | `session/` | The entries of a prompt, each in the scope of those before it. |
//! | `inference.rs`, `rules.rs` | Inference under other settings, and the rules that egg fired. |
//! | `script/` | What nano-ML and Typed uScheme need: a line for each definition, and unit tests. |
//! | `failure.rs`, `quote.rs`, `render/` | Who is at fault, and how that is shown. |
//!
//! The passes recurse on the depth of a program, so a host gives them all the stack that it can.

mod analyse;
mod columns;
mod compilation;
mod explore;
mod failure;
mod host;
mod inference;
mod passes;
mod places;
mod quote;
mod render;
mod replace;
mod request;
mod row;
mod rules;
mod run;
mod schedule;
mod script;
mod session;
mod shrink;
mod text;
mod verify;

pub use analyse::{Analysis, Detail, analyse};
pub use compilation::Compilation;
pub use explore::{Explored, explore};
pub use failure::Failure;
pub use garter_infer::Repair;
pub use host::{Host, NoHost, Reply};
pub use inference::Inference;
pub use request::Request;
pub use run::{Ran, run};
pub use schedule::{Step, schedule};
pub use verify::{Verified, verify};
#[doc(hidden)]
pub use {
    columns::{Columns, Encoding},
    failure::{catch_panic, did_you_mean, note_panic},
    places::{Completion, Hover, Sort, Symbol},
    quote::shortened,
    request::{
        LANGUAGES, LARGEST_DUMP, is_meant_for_elsa, language_of, named_like_a_source, portable_name,
    },
    rules::rules_fired,
    run::listing,
    script::{has_unit_tests, run_unit_tests},
    session::{Session, Streams},
    shrink::{Shrunk, shrink},
};

/// Answers one question. The names that it interns are forgotten, and a panic is a failure.
fn answer<T: Send>(question: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    garter_ir::with_own_names(|| catch_panic(None, question))
}
