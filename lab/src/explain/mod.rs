//! `explain`: what inference did with a program, in the forms in which it is worked by hand.
//!
//! Nothing is inferred here. [`garter_infer::trace`] reports the compiler's own steps, and then:
//!
//! | file | its job |
//! |---|---|
//! | `outline.rs` | Groups the steps by rule. |
//! | `lowered.rs`, `own.rs` | Assume Garter's library, write the code that its passes made, and take it out of System F. |
//! | `witness.rs` | Answers the views' questions, or leaves a blank. |
//! | `source.rs`, `rules.rs`, `environments.rs`, `ledger.rs` | Name expressions, rules, environments and constraints. |
//! | `bindings.rs`, `trim.rs` | Helpers of those, on bindings and on text. |
//! | `steps.rs`, `tree.rs`, `constraints.rs`, `system_f.rs` | The views, as plain data. `slots.rs` is the last one's worksheet. |
//! | `type_system/` | The rules themselves, in each language's notation. |
//! | `explanation.rs`, `beside.rs` | Put a view on a page, and say how a replacement compares. |

mod beside;
mod bindings;
mod constraints;
mod environments;
mod explanation;
mod ledger;
mod lowered;
pub(crate) mod outline;
mod own;
mod rules;
mod slots;
mod source;
mod steps;
mod system_f;
mod tree;
mod trim;
mod type_system;
pub(crate) mod witness;

use garter_infer::{Algorithm, Settings, Trace, check, is_explicit, trace};
use garter_ir::{Arenas, Diagnostic, Header, Map, Name, Place, core, typed::Told};

pub use crate::printer::Assignment;
pub use crate::solver::{Move, Outcome};
pub use constraints::{Constraint, Constraints, Generalization, Round};
pub use environments::Abbreviation;
pub use explanation::{Content, Explanation, Failure, Verdict};
#[doc(hidden)]
pub use lowered::assuming_library;
pub use steps::{Action, Row, Steps};
pub use tree::{Node, Tree};
#[doc(hidden)]
pub use type_system::typing_rules;

use crate::watch::{Comparison, Watched};
use beside::Beside;
use witness::Witness;

/// The most steps of inference that an explanation may show.
const MAX_STEPS: usize = 100_000;
/// The most that may be passed over in search of one definition.
const MAX_STEPS_SEARCHED: usize = 1_000_000;

/// What is to be explained, and how.
#[derive(Clone, Debug, Default)]
pub struct Request<'a> {
    pub view: View,
    pub settings: Settings<'a>,
    /// Keeps to the definitions of this name.
    pub only: Option<Name>,
    /// Leaves the answers out. The result then depends on the program's syntax alone.
    pub blank: bool,
}

/// The ways to show inference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    /// See [`Steps`].
    #[default]
    Steps,
    /// See [`Tree`].
    Tree,
    /// See [`Constraints`]. The algorithm `substitution` keeps none, so `constraints` stands in.
    Constraints,
    /// The program with its types written out. It always comes from `substitution`.
    SystemF,
}

/// Why there is no explanation.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    /// It would pass a limit.
    TooLarge(Box<Diagnostic>),
    /// Nothing that is inferred has the name asked for. These are the names that there are.
    NotDefined(Vec<String>),
}

/// Infers the type of `program`, and shows how. An ill-typed one is explained up to its failure.
pub fn explain<'a>(
    arena: &'a Arenas<'a>,
    program: &core::Program<'a>,
    header: &Header,
    request: &Request<'a>,
) -> Result<Explanation, Refusal> {
    let Request { view, only, blank, .. } = *request;
    is_defined(only, program)?;
    let program = &assuming_library(arena, program, header.language);
    let algorithm = match (view, request.settings.algorithm) {
        _ if view == View::SystemF || is_explicit(program, header.language) => {
            Algorithm::Substitution
        }
        (View::Constraints, Algorithm::Substitution) => Algorithm::Constraints,
        (_, chosen) => chosen,
    };
    let settings = Settings { algorithm, rehearsal: blank, ..request.settings.clone() };
    let too_large = |message| too_large(message, algorithm);
    let limit = if only.is_some() { MAX_STEPS_SEARCHED } else { MAX_STEPS };
    let mut witness =
        Witness::new(trace(arena, program, header, &settings, limit), header, &settings, only);
    if let Some(limit) = limit_passed(&witness, only.is_some()) {
        return Err(too_large(format!("this explanation is too long: the limit is {limit} steps")));
    }
    let content = match view {
        View::Steps => Content::Steps(Steps::new(&witness)),
        View::Tree if algorithm == Algorithm::Constraints => {
            Content::Tree(Tree::new(&witness, true))
        }
        View::Tree => {
            witness.keep_assumed_names();
            Content::Tree(Tree::new(&witness, false))
        }
        View::Constraints => Content::Constraints(Constraints::new(&witness)),
        View::SystemF => Content::SystemF {
            program: system_f::write(&witness, program, header, &settings, only),
        },
    };
    // Macros have no schemes, so those of definitions come from substitution, as under `check`.
    let usual = Settings { algorithm: Algorithm::Substitution, ..settings };
    let typing =
        (algorithm == Algorithm::Macro).then(|| check(arena, program, header, &usual).ok());
    let principal = typing.flatten().into_iter().flat_map(|typing| typing.bindings);
    let principal = principal.map(|binder| (binder.name, binder.type_)).collect();
    let explanation = Explanation::new(&witness, content, only, &principal);
    witness.printer.within_limits().map_err(too_large)?;
    Ok(explanation)
}

/// Shows the steps that a replacement of `infer` took, as a table or else a tree, and compares them
/// with ours. The program is the one that it was given, which is best made by `assuming_library`.
#[doc(hidden)]
pub fn explain_watched<'a>(
    arena: &'a Arenas<'a>,
    program: &core::Program<'a>,
    header: &Header,
    request: &Request<'a>,
    watched: &Watched<'a>,
) -> Result<Explanation, Refusal> {
    is_defined(request.only, program)?;
    let too_large = |message| too_large(message, Algorithm::Substitution);
    let Comparison { trace: theirs, event, says, results } =
        watched.compare(arena, program, header);
    let results = if theirs.is_some() { vec![] } else { results };
    // With no steps of its own to show, it gets none of ours either.
    let settings = Settings::default();
    let none = || Trace {
        outcome: Err(vec![]),
        cut_short: false,
        ..trace(arena, program, header, &settings, 0)
    };
    let witness = Witness::new(theirs.unwrap_or_else(none), header, &settings, request.only);
    if witness.trace.cut_short {
        return Err(too_large(format!(
            "this explanation is too long: the limit is {} steps",
            Told::MOST
        )));
    }
    let (steps, row) = Steps::with_row_of(&witness, event);
    let place = row.map(|row| steps.rows[row].place);
    let (content, row) = match request.view {
        View::Tree if !steps.rows.is_empty() => (Content::Tree(Tree::new(&witness, false)), None),
        _ => (Content::Steps(steps), row.map(|row| row + 1)),
    };
    let explanation = Explanation::new(&witness, content, request.only, &Map::default());
    witness.printer.within_limits().map_err(too_large)?;
    Ok(explanation.beside(Beside { row, place, message: says, results }))
}

fn is_defined(only: Option<Name>, program: &core::Program) -> Result<(), Refusal> {
    let Some(name) = only else { return Ok(()) };
    let names = bindings::defined_names(&program.main);
    if names.contains(&name.to_string()) { Ok(()) } else { Err(Refusal::NotDefined(names)) }
}

/// The limit on steps that is passed, if any. One definition needs no steps after its own.
fn limit_passed(witness: &Witness, is_one_definition: bool) -> Option<usize> {
    let steps: usize = witness.outline.roots().map(|root| witness.events(root).len()).sum();
    let is_whole = witness.outline.roots().last().is_some_and(|last| last.end.is_some());
    match (witness.trace.cut_short, is_one_definition) {
        _ if steps > MAX_STEPS => Some(MAX_STEPS),
        (true, false) => Some(MAX_STEPS),
        (true, true) if !is_whole => Some(MAX_STEPS_SEARCHED),
        _ => None,
    }
}

fn too_large(message: String, algorithm: Algorithm) -> Refusal {
    let mut refusal = Diagnostic::new(Place::START, message);
    if algorithm == Algorithm::Macro {
        refusal = refusal.note(
            "the macro algorithm types a definition again at each use, so its cost is exponential",
        );
    }
    Refusal::TooLarge(Box::new(
        refusal.hint("`--only NAME` explains one definition, and `check` prints just the type"),
    ))
}
