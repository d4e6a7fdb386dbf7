//! Infers the type of everything, by Hindley-Milner, and writes the program as explicit System F.
//!
//! ```text
//! let id = lambda(x): x in            let id: forall a. (a) => a = Λa. lambda(x: a): x in
//! (id(7), id(true))             =>    (id[Int](7), id[Bool](true))
//! ```
//!
//! Afterwards every binder has a type, and a checker can confirm them all without unification.

mod annotations;
mod constraints;
mod env;
mod errors;
mod explicit;
mod expressions;
mod functions;
mod inferrer;
mod levels;
mod limits;
mod macros;
mod notes;
mod primitives;
mod program;
mod scheme;
mod subst;
mod system_f;
mod table;
mod trace;
mod unify;
mod vocabulary;
mod walk;

use garter_ir::typed::{self, Typing};
use garter_ir::{Arenas, Diagnostic, Header, Name, core, types::Type};

pub use annotations::same_scheme;
pub use constraints::{Constraint, Site};
pub use env::{Env, Scope};
pub use errors::Repair;
pub use explicit::is_explicit;
pub use primitives::prim_scheme;
pub use scheme::{generalize, instantiate};
pub use subst::free_variables;
pub use table::{Comparison, Past, Subst};
pub use trace::{Event, Step, Trace, Unification};
pub use unify::{Failure, unify, var_assign};

use errors::blame;
use inferrer::Inferrer;

/// The program with all its types written out, or its type errors in source order.
pub fn infer<'a>(
    arena: &'a Arenas<'a>,
    program: &core::Program<'a>,
    header: &Header,
) -> Result<typed::Program<'a>, Vec<Diagnostic>> {
    infer_with(arena, program, header, &Settings::default())
}

/// [`infer`] under other settings, but always by substitution. What they assume is free in the
/// result, so only without assumptions is that legal Typed.
pub fn infer_with<'a>(
    arena: &'a Arenas<'a>,
    program: &core::Program<'a>,
    header: &Header,
    settings: &Settings<'a>,
) -> Result<typed::Program<'a>, Vec<Diagnostic>> {
    let main = arena.node(program.main);
    if header.options.untyped {
        let kind = typed::Kind::Trusted(arena.node(untyped()), main);
        let main = typed::Expr { place: main.place, kind };
        return Ok(typed::Program { abbreviations: &[], main });
    }
    let settings =
        Settings { algorithm: Algorithm::Substitution, rehearsal: false, ..settings.clone() };
    let mut inferrer = Inferrer::new(arena, header.language, &settings, 0);
    if is_explicit(program, header.language) {
        return Ok(explicit::write(arena, main, &inferrer.derive(main)?));
    }
    let scheme = inferrer.infer_program(main).map_err(|_| blame(&inferrer, main, header).0)?;
    Ok(system_f::write(&inferrer, main, scheme))
}

/// The types of the program and of its definitions, which is what `garterc check` prints.
pub fn check<'a>(
    arena: &'a Arenas<'a>,
    program: &core::Program<'a>,
    header: &Header,
    settings: &Settings<'a>,
) -> Result<Typing<'a>, Vec<Diagnostic>> {
    trace(arena, program, header, settings, 0).outcome
}

/// The changes that would mend the errors that [`check`] finds. Each has been tried.
#[doc(hidden)]
pub fn repairs<'a>(
    arena: &'a Arenas<'a>,
    program: &core::Program<'a>,
    header: &Header,
    settings: &Settings<'a>,
) -> Vec<Repair> {
    let (main, mut inferrer) =
        (arena.node(program.main), Inferrer::new(arena, header.language, settings, 0));
    let is_inferred = !header.options.untyped && !is_explicit(program, header.language);
    let has_errors = is_inferred && inferrer.infer_program(main).is_err();
    if has_errors { blame(&inferrer, main, header).1 } else { vec![] }
}

/// [`check`], with a record of up to `steps` of its steps.
pub fn trace<'a>(
    arena: &'a Arenas<'a>,
    program: &core::Program<'a>,
    header: &Header,
    settings: &Settings<'a>,
    steps: usize,
) -> Trace<'a> {
    watch(Inferrer::new(arena, header.language, settings, steps), program, header)
}

/// [`trace`], whose record goes on past the errors. It is for an editor, which shows every type.
#[doc(hidden)]
pub fn trace_past_errors<'a>(
    arena: &'a Arenas<'a>,
    program: &core::Program<'a>,
    header: &Header,
    settings: &Settings<'a>,
    steps: usize,
) -> Trace<'a> {
    let mut inferrer = Inferrer::new(arena, header.language, settings, steps);
    inferrer.observer.persists = true;
    watch(inferrer, program, header)
}

fn watch<'a>(
    mut inferrer: Inferrer<'a>,
    program: &core::Program<'a>,
    header: &Header,
) -> Trace<'a> {
    let main = inferrer.arena.node(program.main);
    let outcome = if header.options.untyped {
        Ok(Typing { bindings: vec![], type_: untyped(), assumed: vec![] })
    } else if is_explicit(program, header.language) {
        inferrer.derive(main)
    } else {
        match inferrer.infer_program(main) {
            Ok(scheme) => Ok(inferrer.typing(scheme)),
            Err(_) => Err(blame(&inferrer, main, header).0),
        }
    };
    let Inferrer { observer, subst, env, .. } = inferrer;
    Trace { events: observer.events, cut_short: observer.cut_short, subst, env, outcome }
}

/// The type of a program that was not type checked.
fn untyped<'a>() -> Type<'a> {
    Type::named("Untyped")
}

/// How [`check`] and [`trace`] are to infer. The default is how the compiler does.
#[derive(Clone, Debug, Default)]
pub struct Settings<'a> {
    pub algorithm: Algorithm,
    /// No `let` or `def` is generalized.
    pub monomorphic: bool,
    /// The starting environment. A variable that is free in a scheme stays free.
    pub assumptions: Vec<(Name, Type<'a>)>,
    /// Go through the steps, but unify nothing and find no fault. A worksheet made from such a
    /// trace gives nothing away. Its types mean nothing.
    pub rehearsal: bool,
}

/// Three ways to the same principal types.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    /// Unify as soon as two types must be equal.
    #[default]
    Substitution,
    /// Write down what must be equal, and solve it later.
    Constraints,
    /// Generalize nothing, and type a definition afresh at each use.
    Macro,
}
