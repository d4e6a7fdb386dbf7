//! The passes about types: [`infer`], [`equate`], [`guard`] and [`elide`].
//!
//! Inference is Hindley-Milner. These files are the algorithm, in the order in which to read them:
//!
//! | file in `infer/` | what it defines |
//! |---|---|
//! | `subst.rs` | Substitutions: `apply`, `extend`, `free_variables`. |
//! | `unify.rs` | `unify` and `var_assign`. |
//! | `scheme.rs` | `generalize` and `instantiate`. |
//! | `expressions.rs` | A rule for each of variables, `let`, `lambda` and calls. |
//! | `primitives.rs` | The rules for operators and `if`. |
//! | `functions.rs` | The rules for `def`: recursion and signatures. |
//!
//! The rest stands around them, and stays out of their way:
//!
//! | file in `infer/` | its job |
//! |---|---|
//! | `walk.rs`, `vocabulary.rs` | What calls the rules, and what they call. |
//! | `inferrer.rs` | The state that those share. |
//! | `program.rs`, `limits.rs` | Where that starts and ends, and where it gives up. |
//! | `table.rs`, `env.rs` | The tables inside a substitution and an environment. |
//! | `levels.rs` | What makes `generalize` and the occurs check quick. |
//! | `constraints.rs`, `macros.rs` | The two other [algorithms](Algorithm). |
//! | `annotations.rs` | The types that the user wrote. |
//! | `notes.rs`, `system_f.rs` | The notes, and Typed written from them. |
//! | `explicit.rs` | The languages in which nothing is inferred. |
//! | `trace.rs` | The steps, for those who [watch](trace). |
//! | `errors/` | Turns a failed unification into a message. |

mod elide;
mod equate;
mod guard;
mod infer;
mod replay;

pub use elide::elide;
pub use equate::equate;
pub use guard::guard;
pub use infer::*;
#[doc(hidden)]
pub use replay::replay;
