//! The type environment: the scheme of each name in scope.

use garter_ir::{Map, Name, types::Type};

use super::Subst;
use super::levels::{GROUND, Level};

/// The names in scope, each with its scheme. Entries are never thrown away, so a trace can show
/// any earlier [`Scope`].
#[derive(Default)]
pub struct Env<'a> {
    entries: Vec<Entry<'a>>,
    /// The index of the entry that each name in scope means.
    visible: Map<Name, usize>,
    scope: Scope,
}

/// One state of an [`Env`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scope {
    newest: Option<usize>,
    level: Level,
}

impl Scope {
    /// A number that two scopes share just when they have the same entries.
    pub fn number(self) -> usize {
        self.newest.map_or(0, |index| index + 1)
    }
}

impl Default for Scope {
    fn default() -> Self {
        Scope { newest: None, level: GROUND }
    }
}

struct Entry<'a> {
    name: Name,
    scheme: Type<'a>,
    /// The scope that this entry extends.
    outer: Scope,
    /// The index of the entry that its name meant before.
    hides: Option<usize>,
}

impl<'a> Env<'a> {
    /// The scheme of `name`, as it was bound. The substitution may have more to say about it.
    pub fn get(&self, name: Name) -> Option<Type<'a>> {
        self.visible.get(&name).map(|&index| self.entries[index].scheme)
    }

    /// Every name in scope with its scheme, the newest first.
    pub fn iter(&self) -> impl Iterator<Item = (Name, Type<'a>)> {
        self.entries_of(self.scope).map(|(name, scheme, _)| (name, scheme))
    }

    /// Brings `name` into scope.
    pub fn bind(&mut self, subst: &mut Subst<'a>, name: Name, scheme: Type<'a>) {
        let (outer, index) = (self.scope, self.entries.len());
        let brings_variables = subst.lower(scheme, outer.level + 1);
        self.entries.push(Entry { name, scheme, outer, hides: self.visible.insert(name, index) });
        let level = outer.level + Level::from(brings_variables);
        self.scope = Scope { newest: Some(index), level };
    }

    /// The entries of `scope`, the newest first, each with the scope that it extends.
    pub fn entries_of(&self, scope: Scope) -> impl Iterator<Item = (Name, Type<'a>, Scope)> {
        let newest = |scope: Scope| scope.newest.map(|index| &self.entries[index]);
        std::iter::successors(newest(scope), move |entry| newest(entry.outer))
            .map(|entry| (entry.name, entry.scheme, entry.outer))
    }

    /// No variable that is free in the environment is above this level.
    pub(super) fn level(&self) -> Level {
        self.scope.level
    }

    pub(crate) fn scope(&self) -> Scope {
        self.scope
    }

    /// Forgets the names that were bound since `scope` was current.
    pub(crate) fn restore(&mut self, scope: Scope) {
        while let Some(index) = self.scope.newest.filter(|_| self.scope.newest != scope.newest) {
            let Entry { name, outer, hides, .. } = self.entries[index];
            match hides {
                Some(hidden) => self.visible.insert(name, hidden),
                None => self.visible.remove(&name),
            };
            self.scope = outer;
        }
    }

    /// Makes `scope` the one that traces show, and returns the one that was. Names are unique, so
    /// those of the scopes in between do no harm.
    pub(super) fn visit(&mut self, scope: Scope) -> Scope {
        let here = self.scope;
        self.scope.newest = scope.newest;
        here
    }
}
