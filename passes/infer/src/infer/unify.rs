//! Unification (Robinson's algorithm): the least that must be assigned to make two types equal.
//!
//! | left | right | adds |
//! |---|---|---|
//! | `a` | `b` | `a := b` |
//! | `(a) => Int` | `(Bool) => b` | `a := Bool`, `b := Int` |
//! | `Int` | `Bool` | fails: a clash |
//! | `a` | `(a) => Int` | fails: the occurs check |

use garter_ir::{Name, types::Type};

use super::Subst;

/// Why two types do not unify.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure<'a> {
    /// The innermost parts that differ, the left one first. Two functions clash as wholes when
    /// their numbers of parameters differ, and so do two constructors.
    Clash(Type<'a>, Type<'a>),
    /// The variable would have to equal a larger type that contains it.
    Occurs(Name, Type<'a>),
}

/// Extends `subst` until it makes `left` and `right` equal. Parts are unified from left to right.
pub fn unify<'a>(
    subst: &mut Subst<'a>,
    left: Type<'a>,
    right: Type<'a>,
) -> Result<(), Failure<'a>> {
    // hole unify: a variable is assigned, and types of one shape unify part by part
    // `heads` looks each side up, in case it is a variable that is already assigned. `once_per_pair`
    // only saves time: it skips two shared parts that have been unified before.
    match subst.heads(left, right) {
        (Type::Var(variable), other) | (other, Type::Var(variable)) => {
            var_assign(subst, variable, other)
        }
        (left, right) if left.has_same_head(right) => subst.once_per_pair((left, right), |subst| {
            left.parts().zip(right.parts()).try_for_each(|(this, that)| unify(subst, this, that))
        }),
        (left, right) => Err(Failure::Clash(left, right)),
    }
}

/// Extends `subst` with `variable := type_`, if that is needed and possible. The variable is not
/// yet assigned.
pub fn var_assign<'a>(
    subst: &mut Subst<'a>,
    variable: Name,
    type_: Type<'a>,
) -> Result<(), Failure<'a>> {
    // hole var_assign: mind a variable against itself, and the occurs check
    if subst.head(type_).is(Type::Var(variable)) {
        Ok(())
    } else if subst.reaches(type_, variable) {
        Err(Failure::Occurs(variable, type_))
    } else {
        subst.extend(variable, type_);
        Ok(())
    }
}
