//! What `forall` means: which variables are free, how they are replaced, and that the names of
//! bound ones do not matter.

use super::{ByAddress, Memo, Type};
use crate::{Arenas, Map, Name, NameSupply, OrderedSet, Set};

impl<'a> Type<'a> {
    /// Replaces free variables, all at once. A `forall` that would capture a variable is renamed.
    pub fn substitute(
        self,
        arena: &'a Arenas<'a>,
        replacements: impl IntoIterator<Item = (Name, Self)>,
    ) -> Self {
        let replacements = replacements.into_iter().collect();
        Substitution { arena, replacements, done: Memo::default() }.within(self)
    }

    /// Whether the two are equal but for the names of their bound variables.
    pub fn equals(self, arena: &'a Arenas<'a>, other: Self) -> bool {
        Equalities::default().hold(arena, self, other)
    }

    /// Whether the two agree in everything but their parts.
    pub fn has_same_head(self, other: Self) -> bool {
        match (self, other) {
            (Type::Pair(..), Type::Pair(..)) => true,
            (Type::Function(these, _), Type::Function(those, _)) => these.len() == those.len(),
            (Type::Ctor(this, these), Type::Ctor(that, those)) => {
                this == that && these.len() == those.len()
            }
            _ => self.is(other),
        }
    }

    /// The variables that no `forall` binds, in order of first appearance.
    pub(crate) fn unbound(self) -> OrderedSet<Name> {
        fn gather<'a>(type_: Type<'a>, seen: &mut Set<ByAddress<'a>>, all: &mut OrderedSet<Name>) {
            match type_ {
                _ if !seen.insert(ByAddress(type_)) => {}
                Type::Var(name) => all.extend([name]),
                Type::Forall(bound, body) => {
                    let bound: Set<Name> = bound.iter().copied().collect();
                    all.extend(body.unbound().into_iter().filter(|name| !bound.contains(name)));
                }
                _ => type_.parts().for_each(|part| gather(part, seen, all)),
            }
        }
        let mut all = OrderedSet::default();
        gather(self, &mut Set::default(), &mut all);
        all
    }

    /// Calls `visit` on every variable in it, bound or free.
    pub fn visit_variables(self, visit: &mut impl FnMut(Name)) {
        let (mut seen, mut pending) = (Set::default(), vec![self]);
        while let Some(type_) = pending.pop() {
            match type_ {
                _ if !seen.insert(ByAddress(type_)) => continue,
                Type::Var(name) => visit(name),
                _ => type_.quantified().0.iter().copied().for_each(&mut *visit),
            }
            pending.extend(type_.parts());
        }
    }
}

struct Substitution<'a> {
    arena: &'a Arenas<'a>,
    replacements: Map<Name, Type<'a>>,
    done: Memo<'a, Type<'a>>,
}

impl<'a> Substitution<'a> {
    fn within(&self, type_: Type<'a>) -> Type<'a> {
        self.done.once(type_, || match type_ {
            Type::Var(name) => self.replacements.get(&name).copied().unwrap_or(type_),
            Type::Forall(bound, body) => self.under(bound, *body).unwrap_or(type_),
            _ => type_.map_parts(self.arena, |part| self.within(part)),
        })
    }

    /// Substitutes in `forall bound. body`, unless there is nothing to replace.
    fn under(&self, bound: &'a [Name], body: Type<'a>) -> Option<Type<'a>> {
        let mut inner = self.replacements.clone();
        inner.retain(|name, _| !bound.contains(name));
        if inner.is_empty() {
            return None;
        }
        let incoming: Set<Name> = inner.values().flat_map(|type_| type_.unbound()).collect();
        if !bound.iter().any(|name| incoming.contains(name)) {
            let unshadowed = inner.len() == self.replacements.len();
            let new =
                if unshadowed { self.within(body) } else { body.substitute(self.arena, inner) };
            return (!new.is(body)).then(|| Type::Forall(bound, self.arena.node(new)));
        }
        let mut supply = NameSupply::default();
        incoming.iter().chain(bound).chain(&body.unbound()).for_each(|&name| supply.avoid(name));
        let rename = |&name| if incoming.contains(&name) { supply.fresh(name) } else { name };
        let renamed: Vec<Name> = bound.iter().map(rename).collect();
        inner.extend(bound.iter().zip(&renamed).map(|(&old, &new)| (old, Type::Var(new))));
        Some(Type::forall(self.arena, &renamed, body.substitute(self.arena, inner)))
    }
}

/// Compares types, and remembers the pairs that it has found equal.
#[derive(Default)]
pub(crate) struct Equalities<'a>(Set<(ByAddress<'a>, ByAddress<'a>)>);

impl<'a> Equalities<'a> {
    /// Whether the two are equal but for the names of their bound variables.
    pub(crate) fn hold(&mut self, arena: &'a Arenas<'a>, left: Type<'a>, right: Type<'a>) -> bool {
        if left.is(right) || self.0.contains(&(ByAddress(left), ByAddress(right))) {
            return true;
        }
        let equal = match (left, right) {
            (Type::Forall(these, this), Type::Forall(those, that)) if these == those => {
                self.hold(arena, *this, *that)
            }
            (Type::Forall(these, this), Type::Forall(those, that)) => {
                let mut supply = NameSupply::default();
                Type::pair(arena, left, right).visit_variables(&mut |name| supply.avoid(name));
                let common: Vec<_> = these.iter().map(|&name| supply.fresh(name)).collect();
                let rename = |bound: &[Name], body: Type<'a>| {
                    let common = common.iter().copied().map(Type::Var);
                    body.substitute(arena, bound.iter().copied().zip(common))
                };
                these.len() == those.len()
                    && self.hold(arena, rename(these, *this), rename(those, *that))
            }
            _ => {
                left.has_same_head(right)
                    && left.parts().zip(right.parts()).all(|(a, b)| self.hold(arena, a, b))
            }
        };
        if equal {
            self.0.insert((ByAddress(left), ByAddress(right)));
        }
        equal
    }
}
