//! The passes that lower [`garter_ir::surface`] to [`garter_ir::syntax`], once its names are resolved.
//!
//! | pass | job |
//! |---|---|
//! | [`pin()`] | Gives each matched value the type of its patterns. |
//! | [`literals()`] | Writes lists and strings with constructors. |
//! | [`cover()`] | Refuses a match that misses a value, or has a case that none reaches. |
//! | [`decide()`] | Compiles each match to tests. |
//! | [`declare()`] | Defines each constructor, test and field that is used, as a trusted function. |
//!
//! So inference needs no rule for data types. `head.rs` has what `cover` and `decide` both ask of
//! a pattern.

mod cover;
mod decide;
mod declare;
mod head;
mod literals;
mod pin;

use garter_ir::surface::{Expr, Program};
use garter_ir::{Diagnostic, syntax::MAX_DEPTH};

pub use cover::cover;
#[doc(hidden)]
pub use cover::missing_cases;
pub use decide::decide;
pub use declare::declare;
pub use literals::literals;
pub use pin::pin;

/// The program, unless lowering has made it deeper than the passes after this can bear.
fn within_depth(main: Expr) -> Result<Program, Vec<Diagnostic>> {
    let program = Program::new(main);
    let Some(place) = program.too_deep() else { return Ok(program) };
    let message = format!("the program is nested too deeply: the limit is {MAX_DEPTH} levels");
    let note = "each case of a match is a level, and so is each element or character of a pattern";
    Err(vec![Diagnostic::new(place, message).note(note)])
}
