//! Reads nano-ML and Typed uScheme, which differ only in whether types are written.
//!
//! ```text
//! (define twice (x) (+ x x))          def +#2(x, y) as (Int, Int) => Int: x + y in
//! (twice 4)                      =>   def twice(x): +#2(x, x) in
//! (check-expect (twice 1) 2)          twice(4)
//! ```
//!
//! The outermost `Let` has what the file uses of the basis, and the next has its definitions.
//! Unit tests are kept beside the program.

mod binding;
mod definition;
mod expression;
mod literal;
mod names;
mod script;
mod types;

pub use definition::used_files;
pub use names::{Reader, under};
pub use script::{Claim, Script, UnitTest};
pub use types::lone_type;
