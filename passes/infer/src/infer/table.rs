//! The table inside a substitution, and the supply of fresh variables.

use std::cell::Cell;

use garter_ir::types::{ByAddress, Memo, Type};
use garter_ir::{Arenas, Map, Name, OrderedMap, Set};

use super::levels::Levels;

/// A substitution: a table from type variables to types, and a counter for fresh variables.
pub struct Subst<'a> {
    arena: &'a Arenas<'a>,
    /// Each entry is a `Cell`, so that [`head`](Self::head) can shorten its chain.
    table: Map<Name, Cell<Type<'a>>>,
    /// Each assignment as it was first made. Messages and traces look back through these.
    history: OrderedMap<Name, Type<'a>>,
    /// The number of the next fresh variable.
    counter: u32,
    /// The user's own variables, which no fresh one may be named like.
    taken: Set<Name>,
    applied: Memo<'a, Type<'a>>,
    /// The pairs of parts that have been made equal.
    unified: Set<(ByAddress<'a>, ByAddress<'a>)>,
    pub(super) levels: Levels<'a>,
    /// The pairs that `unify` has looked at, if somebody is watching.
    pub(super) comparisons: Option<Vec<Comparison<'a>>>,
}

/// One step of `unify`: two types that it looked at, when so many variables were assigned.
#[derive(Clone, Copy, Debug)]
pub struct Comparison<'a> {
    pub left: Type<'a>,
    pub right: Type<'a>,
    pub assigned: usize,
}

impl<'a> Subst<'a> {
    /// The empty substitution.
    pub fn new(arena: &'a Arenas<'a>) -> Self {
        Subst {
            arena,
            table: Map::default(),
            history: OrderedMap::default(),
            counter: 0,
            taken: Set::default(),
            applied: Memo::default(),
            unified: Set::default(),
            levels: Levels::default(),
            comparisons: None,
        }
    }

    /// Where new types are stored.
    pub fn arena(&self) -> &'a Arenas<'a> {
        self.arena
    }

    /// A variable that has not been used before: `a0`, then `a1`, and so on.
    pub fn fresh(&mut self) -> Type<'a> {
        loop {
            let name = Name::new(&format!("a{}", self.counter));
            self.counter += 1;
            if !self.taken.contains(&name) {
                self.levels.admit(name, self.counter);
                return Type::Var(name);
            }
        }
    }

    /// Keeps [`fresh`](Self::fresh) away from the variables of a type that the user wrote.
    pub fn avoid(&mut self, written: Type<'a>) {
        written.visit_variables(&mut |name| self.taken.extend([name]));
    }

    /// The entry for `variable`. It may mention variables that have entries of their own.
    pub fn get(&self, variable: Name) -> Option<Type<'a>> {
        self.table.get(&variable).map(Cell::get)
    }

    /// Sets the entry for `variable`, and changes no other.
    pub fn insert(&mut self, variable: Name, type_: Type<'a>) {
        debug_assert!(
            !self.variables_from(self.levels.of(variable), type_).contains(&variable),
            "`{variable} := {type_}` makes {variable} stand for itself, or for a type that contains it. \
             `var_assign` must rule both out."
        );
        self.lower(type_, self.levels.of(variable));
        self.table.insert(variable, Cell::new(type_));
        self.history.entry(variable).or_insert(type_);
        self.applied = Memo::default();
    }

    /// The variables that have entries, oldest first, each with the type that it was first given.
    pub fn assignments(&self) -> &OrderedMap<Name, Type<'a>> {
        &self.history
    }

    /// A copy that has no entries for `variables`.
    pub fn without(&self, variables: &[Name]) -> Self {
        let mut copy = Subst::new(self.arena);
        for &name in self.history.keys().filter(|name| !variables.contains(name)) {
            copy.table.insert(name, self.table[&name].clone());
            copy.history.insert(name, self.history[&name]);
        }
        copy
    }

    /// Follows entries until `type_` is no longer an assigned variable. Its parts may still be.
    pub fn head(&self, type_: Type<'a>) -> Type<'a> {
        let Type::Var(name) = type_ else { return type_ };
        let Some(entry) = self.table.get(&name) else { return type_ };
        // Path compression, as in union-find: next time this chain is one step long.
        entry.set(self.head(entry.get()));
        entry.get()
    }

    /// The [`head`](Self::head) of each. A trace shows every pair that passes through here.
    pub fn heads(&mut self, left: Type<'a>, right: Type<'a>) -> (Type<'a>, Type<'a>) {
        let (left, right, assigned) = (self.head(left), self.head(right), self.history.len());
        if let Some(comparisons) = &mut self.comparisons {
            comparisons.push(Comparison { left, right, assigned });
        }
        (left, right)
    }

    /// The parts that [`apply`](Self::apply) has met since the table last changed.
    pub fn applied(&self) -> &Memo<'a, Type<'a>> {
        &self.applied
    }

    /// Runs `unify`, unless it has already succeeded on this pair of shared parts.
    pub fn once_per_pair<E>(
        &mut self,
        (left, right): (Type<'a>, Type<'a>),
        unify: impl FnOnce(&mut Self) -> Result<(), E>,
    ) -> Result<(), E> {
        let pair = (ByAddress(left), ByAddress(right));
        if !left.is(right) && !self.unified.contains(&pair) {
            unify(self)?;
            self.unified.insert(pair);
        }
        Ok(())
    }

    /// The substitution as it stood after its first `assigned` assignments.
    pub fn as_of(&self, assigned: usize) -> Past<'_, 'a> {
        Past { subst: self, assigned, applied: Memo::default() }
    }
}

/// An earlier state of a [`Subst`].
pub struct Past<'s, 'a> {
    subst: &'s Subst<'a>,
    assigned: usize,
    applied: Memo<'a, Type<'a>>,
}

impl<'a> Past<'_, 'a> {
    /// What [`Subst::head`] gave then.
    pub fn head(&self, mut type_: Type<'a>) -> Type<'a> {
        while let Type::Var(name) = type_
            && let Some((index, _, &entry)) = self.subst.history.get_full(&name)
            && index < self.assigned
        {
            type_ = entry;
        }
        type_
    }

    /// What [`Subst::apply`] gave then, for a type that inference made.
    pub fn apply(&self, type_: Type<'a>) -> Type<'a> {
        let head = self.head(type_);
        self.applied.once(head, || match head {
            Type::Forall(bound, _) if bound.iter().any(|&name| self.subst.get(name).is_some()) => {
                head
            }
            _ => head.map_parts(self.subst.arena, |part| self.apply(part)),
        })
    }
}
