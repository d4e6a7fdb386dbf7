//! Substitutions: what has been found out about type variables.
//!
//! On paper, extending `[b := a]` with `a := Int` rewrites the old entry, and gives
//! `[b := Int, a := Int]`. That is right here too, but it costs the whole substitution at every
//! step. So we leave `b := a` as it is, and `apply` follows the chain when it needs to.

use garter_ir::{Name, OrderedSet, Set, types::ByAddress, types::Type};

use super::Subst;

impl<'a> Subst<'a> {
    /// `type_` with each free variable replaced by what it stands for. No variable that this
    /// substitution assigns is free in the result.
    pub fn apply(&self, type_: Type<'a>) -> Type<'a> {
        // hole apply: look a variable up with `get`; under a `forall`, use `without`
        // `once` only saves time: it remembers the answer for a part that several types share.
        self.applied().once(type_, || match self.head(type_) {
            Type::Forall(bound, body) if bound.iter().any(|&name| self.get(name).is_some()) => {
                Type::forall(self.arena(), bound, self.without(bound).apply(*body))
            }
            // It is no assigned variable, so only its parts can change.
            head if head.is(type_) => head.map_parts(self.arena(), |part| self.apply(part)),
            head => self.apply(head),
        })
    }

    /// Adds `variable := type_`. The variable is not yet assigned, and does not occur in the type.
    pub fn extend(&mut self, variable: Name, type_: Type<'a>) {
        // hole extend: `insert` it, and see to the entries that mention the variable
        self.insert(variable, type_);
    }
}

/// The variables of `type_` that no `forall` binds, each once, in order of first appearance.
pub fn free_variables(type_: Type) -> Vec<Name> {
    fn gather<'a>(type_: Type<'a>, seen: &mut Set<ByAddress<'a>>, free: &mut OrderedSet<Name>) {
        match type_ {
            // A shared part is looked through only once.
            _ if !seen.insert(ByAddress(type_)) => {}
            Type::Var(name) => free.extend([name]),
            Type::Forall(bound, body) => {
                free.extend(free_variables(*body).into_iter().filter(|name| !bound.contains(name)));
            }
            _ => type_.parts().for_each(|part| gather(part, seen, free)),
        }
    }
    let mut free = OrderedSet::default();
    gather(type_, &mut Set::default(), &mut free);
    free.into_iter().collect()
}
