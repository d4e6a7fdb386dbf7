//! From types to schemes and back, which is what lets one definition serve at many types.
//!
//! ```text
//! generalize    (a0) => a0              forall a0. (a0) => a0
//! instantiate   forall a0. (a0) => a0   (a1) => a1, then (a2) => a2, ...
//! ```

use garter_ir::types::Type;

use super::{Env, Subst};

/// Puts a `forall` around `type_` for its variables that are not free in `env`, reading both
/// under `subst`. Those that are free there may yet be settled by the code around.
pub fn generalize<'a>(subst: &mut Subst<'a>, env: &Env<'a>, type_: Type<'a>) -> Type<'a> {
    // hole generalize: the free variables of the type, less those of the environment
    // To look through the environment at each `let` would be quadratic. The variables that are not
    // free in it are just those above its level: see `levels.rs`.
    match &subst.variables_from(env.level() + 1, type_)[..] {
        [] => type_,
        variables => Type::forall(subst.arena(), variables, subst.apply(type_)),
    }
}

/// The body of `scheme`, with a fresh variable for each variable of its `forall`.
pub fn instantiate<'a>(subst: &mut Subst<'a>, scheme: Type<'a>) -> Type<'a> {
    // hole instantiate: `substitute` a `fresh` variable for each bound one
    match scheme {
        Type::Forall(variables, body) => {
            let arena = subst.arena();
            body.substitute(arena, variables.iter().map(|&variable| (variable, subst.fresh())))
        }
        _ => scheme,
    }
}
