//! The `decide` pass. `README.md` is the handout.

// What you are given has no user until the holes are filled. Remove this when they are.
#![allow(dead_code, unused_imports)]

mod decide;
mod head;

pub use decide::decide;

use garter_ir::surface::{Expr, Program};
use garter_ir::Diagnostic;

/// The program, unless its tests have made it deeper than the passes after this can bear.
fn within_depth(main: Expr) -> Result<Program, Vec<Diagnostic>> {
    let program = Program::new(main);
    let fault = |place| vec![Diagnostic::new(place, "the program is nested too deeply")];
    program.too_deep().map(fault).map_or(Ok(program), Err)
}
