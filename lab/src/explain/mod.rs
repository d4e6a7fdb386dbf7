//! `explain`: what inference did with a program, in the forms in which it is worked by hand.
//!
//! Nothing is inferred here. [`garter_infer::trace`] reports the compiler's own steps, and then:
//!
//! | file | its job |
//! |---|---|
//! | `outline.rs` | Groups the steps by rule. |
//! | `witness.rs` | Answers the views' questions, or leaves a blank. |
//! | `source.rs`, `rules.rs`, `environments.rs`, `ledger.rs` | Name expressions, rules, environments and constraints. |
//! | `steps.rs`, `tree.rs`, `constraints.rs`, `system_f.rs` | The views, as plain data. |
//! | `explanation.rs` | Puts a view on a page. |

mod bindings;
mod constraints;
mod environments;
mod explanation;
mod ledger;
mod outline;
mod rules;
mod slots;
mod source;
mod steps;
mod system_f;
mod tree;
mod witness;

use garter_infer::{Algorithm, Settings, is_explicit, trace};
use garter_ir::{Arenas, Diagnostic, Header, Language, Name, Notation, Place, core};

pub use crate::printer::Assignment;
pub use crate::solver::{Move, Outcome};
pub use constraints::{Constraint, Constraints, Generalization, Round};
pub use environments::Abbreviation;
pub use explanation::{Content, Explanation, Failure, Verdict};
pub use steps::{Action, Row, Steps};
pub use tree::{Node, Tree};

use crate::printer::Printer;
use outline::Outline;
use source::Sources;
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
    if let Some(name) = only {
        let names = bindings::defined_names(&program.main);
        if !names.contains(&name.to_string()) {
            return Err(Refusal::NotDefined(names));
        }
    }
    let algorithm = match (view, request.settings.algorithm) {
        _ if view == View::SystemF || is_explicit(program, header.language) => {
            Algorithm::Substitution
        }
        (View::Constraints, Algorithm::Substitution) => Algorithm::Constraints,
        (_, chosen) => chosen,
    };
    let settings = Settings { algorithm, rehearsal: blank, ..request.settings.clone() };
    let too_large = |message| too_large(message, algorithm);
    let witness = watch(arena, program, header, &settings, only).map_err(too_large)?;
    let content = match view {
        View::Steps => Content::Steps(Steps::new(&witness)),
        View::Tree => Content::Tree(Tree::new(&witness, algorithm == Algorithm::Constraints)),
        View::Constraints => Content::Constraints(Constraints::new(&witness)),
        View::SystemF => Content::SystemF {
            program: system_f::write(&witness, program, header, &settings, only),
        },
    };
    let explanation = Explanation::new(&witness, content, only);
    witness.printer.within_limits().map_err(too_large)?;
    Ok(explanation)
}

/// Runs inference, and outlines the part that is asked for, unless that is too long.
fn watch<'a>(
    arena: &'a Arenas<'a>,
    program: &core::Program<'a>,
    header: &Header,
    settings: &Settings<'a>,
    only: Option<Name>,
) -> Result<Witness<'a>, String> {
    let (language, sources) = (header.language, Sources::new(header));
    let limit = if only.is_some() { MAX_STEPS_SEARCHED } else { MAX_STEPS };
    let trace = trace(arena, program, header, settings, limit);
    let outline = Outline::new(&trace.events, &sources, language, only);
    let printer = Printer::new(
        arena,
        if language == Language::NanoMl { Notation::Slides } else { language.notation() },
    );
    let (blank, assumed) = (settings.rehearsal, settings.assumptions.clone());
    let witness = Witness { trace, outline, sources, printer, language, blank, assumed };

    let steps: usize = witness.outline.roots().map(|root| witness.events(root).len()).sum();
    let is_whole =
        only.is_some() && witness.outline.roots().last().is_some_and(|last| last.end.is_some());
    match witness.trace.cut_short && !is_whole {
        _ if steps > MAX_STEPS => Err(MAX_STEPS),
        true => Err(limit),
        false => Ok(witness),
    }
    .map_err(|limit| format!("this explanation is too long: the limit is {limit} steps"))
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
