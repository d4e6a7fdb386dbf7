//! The names in scope: one table that is changed in place, and a stack to undo the changes.

use garter_ir::{Map, Name, Place, syntax::Binder};

/// Looking for a like name reads the whole scope, so only the first few faults get that hint.
pub const MOST_SUGGESTIONS: usize = 20;

/// The hint for a name that is unbound in an imported file, though another file has it.
pub const OWN_IMPORTS: &str =
    "a file sees only its own imports: their outermost names, from the `import` on";

/// What each name, as the user spelt it, means at the current point of the program.
#[derive(Default)]
pub struct Scope {
    /// The names that are in scope with no binder.
    free: Vec<Name>,
    /// For every name bound so far, its binders that are in scope, the innermost last.
    binders: Map<Name, Vec<(Name, Place)>>,
    /// The names in scope, in the order in which they were bound.
    stack: Vec<Name>,
    /// Where each name was first bound, in scope or not.
    first_bound: Map<Name, Place>,
}

impl Scope {
    pub fn new(free: Vec<Name>) -> Self {
        Scope { free, ..Scope::default() }
    }

    /// From now on `name` means `unique`, which is bound at `place`.
    pub fn add(&mut self, name: Name, unique: Name, place: Place) {
        self.binders.entry(name).or_default().push((unique, place));
        self.stack.push(name);
        self.first_bound.entry(name).or_insert(place);
    }

    /// Brings a binder into scope under its own name.
    pub fn enter(&mut self, binder: &Binder) {
        self.add(binder.name, binder.name, binder.place);
    }

    /// The unique name that `name` means. A free name means itself.
    pub fn resolve(&self, name: Name) -> Option<Name> {
        let bound = self.innermost(name).map(|(unique, _)| unique);
        bound.or_else(|| self.free.contains(&name).then_some(name))
    }

    /// The place of the binder in scope that is spelt `name`. A free name has none.
    pub fn binder_of(&self, name: Name) -> Option<Place> {
        self.innermost(name).map(|(_, place)| place)
    }

    /// A point to come back to with [`Self::restore`].
    pub fn mark(&self) -> usize {
        self.stack.len()
    }

    /// Ends the scope of all that was added since `mark`.
    pub fn restore(&mut self, mark: usize) {
        for name in self.stack.drain(mark..) {
            self.binders.entry(name).or_default().pop();
        }
    }

    /// The names in scope, the innermost first.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.stack.iter().rev().chain(&self.free).copied()
    }

    /// Where `name` was first bound, though its scope may have ended.
    pub fn first_bound(&self, name: Name) -> Option<Place> {
        self.first_bound.get(&name).copied()
    }

    fn innermost(&self, name: Name) -> Option<(Name, Place)> {
        self.binders.get(&name)?.last().copied()
    }
}

/// The one of `names` that `text` is most likely a slip for.
pub fn nearest<T: AsRef<str>>(text: &str, names: impl Iterator<Item = T>) -> Option<T> {
    const LONGEST_COMPARED: usize = 64;
    let length = Some(text.chars().count()).filter(|length| *length <= LONGEST_COMPARED)?;
    let distance = |name: &str| strsim::osa_distance(&name.to_lowercase(), &text.to_lowercase());
    names
        .filter(|name| name.as_ref().chars().count().abs_diff(length) <= 2)
        .map(|name| (distance(name.as_ref()), name))
        .filter(|(distance, _)| *distance <= length / 3)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
}
