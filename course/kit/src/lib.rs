//! What a student's pass and its grader share. A skeleton has a copy, so `cargo test` judges
//! exactly as the grader does. No pass lives here.
//!
//! | file | job |
//! |---|---|
//! | `serve.rs` | Makes a pass a command: a dump in, a dump out. |
//! | `step.rs` | A step of an assignment, and its tests. |
//! | `runner.rs` | Runs a command, and stops it if it loops or floods. |
//! | `judge/` | Says whether an answer is right. |
//! | `heap/` | The same for a collector, whose questions are heaps. |
//! | `finding.rs`, `guide.rs` | What is wrong with an answer, and which hole is likely at fault. |
//! | `smaller.rs` | Shrinks a test that fails. |
//! | `practice.rs`, `installed.rs` | What `cargo test` does in a skeleton. |

mod finding;
mod guide;
mod heap;
mod installed;
mod judge;
mod practice;
mod runner;
mod serve;
mod smaller;
mod step;

pub use heap::{Heap, Survivors};
pub use judge::{Cost, Criterion, LIMITS, settles};
pub use practice::{practise, questions};
pub use runner::{Runner, Trouble};
pub use serve::{Argument, Call, serve, serve_heaps, serve_surface, serve_with_calls};
pub use step::{CASES, Step, Test};
#[doc(hidden)]
pub use {
    finding::Finding,
    guide::{Guide, Hint},
    judge::{Demand, Measure, refusal, settles_any, unfairness},
};

/// The bytes of a pass's stack. A limit on memory has to allow for them.
#[doc(hidden)]
pub const STACK_BYTES: usize = 128 << 20;

/// Does `work` on a thread whose stack has room for deep programs. Gives nothing if it panics.
fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().name("pass".into()).stack_size(STACK_BYTES);
        thread.spawn_scoped(scope, work).expect("the system has a thread to spare").join().ok()
    })
}

/// The start of a text, cut to a length that a person will read.
fn excerpt(text: &str) -> String {
    const LINES: usize = 40;
    const WIDTH: usize = 200;
    let mut shown = String::new();
    for line in text.trim_end().lines().take(LINES) {
        let legible = |letter: char| if letter.is_control() { ' ' } else { letter };
        shown.extend(line.chars().take(WIDTH).map(legible));
        shown += if line.chars().nth(WIDTH).is_some() { "…\n" } else { "\n" };
    }
    match text.trim_end().lines().count() {
        count if count > LINES => format!("{shown}({} more lines)\n", count - LINES),
        _ => shown,
    }
}

/// A title, and under it an indented excerpt of the text.
pub fn section(title: &str, text: &str) -> String {
    let body: String = excerpt(text).lines().map(|line| format!("    {line}\n")).collect();
    format!("{title}:\n{body}")
}
