//! Walks that meet each shared part of a type once.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::{mem, ptr};

use super::Type;
use crate::{Map, Name, Set};

/// A type as a key: two are equal when their parts are at the same addresses. That takes constant
/// time, and implies that the types are equal.
#[derive(Clone, Copy, Debug)]
pub struct ByAddress<'a>(pub Type<'a>);

impl<'a> ByAddress<'a> {
    fn fields(self) -> (mem::Discriminant<Type<'a>>, Option<Name>, [usize; 3]) {
        let at = |type_: &Type| ptr::from_ref(type_).addr();
        let (name, addresses) = match self.0 {
            Type::Int | Type::Bool => (None, [0; 3]),
            Type::Var(name) | Type::Ctor(name, []) => (Some(name), [0; 3]),
            Type::Pair(first, second) => (None, [at(first), at(second), 0]),
            Type::Function(list, result) => (None, [list.as_ptr().addr(), list.len(), at(result)]),
            Type::Ctor(name, list) => (Some(name), [list.as_ptr().addr(), list.len(), 0]),
            Type::Forall(list, body) => (None, [list.as_ptr().addr(), list.len(), at(body)]),
        };
        (mem::discriminant(&self.0), name, addresses)
    }
}

impl PartialEq for ByAddress<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.fields() == other.fields()
    }
}

impl Eq for ByAddress<'_> {}

impl Hash for ByAddress<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.fields().hash(state);
    }
}

/// What a walk has found for the parts that it has met.
pub struct Memo<'a, T>(RefCell<Map<ByAddress<'a>, T>>);

impl<T> Default for Memo<'_, T> {
    fn default() -> Self {
        Memo(RefCell::default())
    }
}

impl<'a, T: Copy> Memo<'a, T> {
    /// Calls `find` the first time that `type_` is met, and repeats its answer after that.
    pub fn once(&self, type_: Type<'a>, find: impl FnOnce() -> T) -> T {
        if type_.is_leaf() {
            return find();
        }
        if let Some(&known) = self.0.borrow().get(&ByAddress(type_)) {
            return known;
        }
        let found = find();
        self.0.borrow_mut().insert(ByAddress(type_), found);
        found
    }
}

impl<'a> Type<'a> {
    /// Whether the two are the very same type, [by address](ByAddress).
    pub fn is(self, other: Self) -> bool {
        ByAddress(self) == ByAddress(other)
    }

    /// Whether it has no parts.
    pub fn is_leaf(self) -> bool {
        self.parts().next().is_none()
    }

    /// The room that it takes in memory, where a shared part counts once.
    pub fn size(self) -> usize {
        fn count<'a>(type_: Type<'a>, seen: &mut Set<ByAddress<'a>>) -> usize {
            if type_.is_leaf() || !seen.insert(ByAddress(type_)) {
                return 0;
            }
            type_.parts().map(|part| 1 + count(part, seen)).sum()
        }
        1 + count(self, &mut Set::default())
    }

    /// The room that it takes written out as a tree, or `limit` if that is less.
    pub fn written_size(self, limit: usize) -> usize {
        let (mut size, mut pending) = (0, vec![self]);
        while let Some(type_) = pending.pop().filter(|_| size < limit) {
            size += 1;
            pending.extend(type_.parts().take(limit - size));
        }
        size
    }
}
