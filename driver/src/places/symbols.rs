//! The names that the user bound, with their scopes and their uses.

use garter_ir::{Map, Place, Set};

/// A name that a source binds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Symbol {
    /// As the user spelt it.
    pub name: String,
    /// What binds it.
    pub sort: Sort,
    /// Where it is bound.
    pub place: Place,
    /// From there to the end of its definition.
    pub whole: Place,
    /// Where it may be named. For an outermost name of another file, that is in the first source.
    pub(crate) scope: Place,
    /// The index of the definition that it lies in.
    pub parent: Option<usize>,
    /// Where it is named.
    pub uses: Vec<Place>,
    /// Its scheme, unless it is a type, or a fault hides that.
    pub scheme: Option<String>,
}

/// What binds a [`Symbol`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sort {
    /// A definition of a function.
    Function,
    /// Any other definition.
    Value,
    /// A function's heading, or a case.
    Parameter,
    /// A `type`.
    Type,
    /// A `type`, as one of its variants.
    Constructor,
}

/// What the user wrote.
#[derive(Default)]
pub(super) struct Index {
    pub symbols: Vec<Symbol>,
    /// The places of the expressions and the binders.
    pub written: Set<Place>,
    /// The places of the guards, which `decide` also gives to the code that tests them.
    pub guards: Set<Place>,
    /// The place of each pattern of a case, and of the value that it is matched with.
    pub patterns: Vec<(Place, Place)>,
}

impl Index {
    /// The index with each place moved, and each scope then widened.
    pub fn moved(self, to: impl Fn(Place) -> Place, widened: impl Fn(Place) -> Place) -> Index {
        let all = |set: Set<Place>| set.into_iter().map(&to).filter(|it| !it.is_empty()).collect();
        let symbol = |it: Symbol| Symbol {
            place: to(it.place),
            whole: to(it.whole),
            scope: widened(to(it.scope)),
            uses: it.uses.into_iter().map(&to).collect(),
            ..it
        };
        Index {
            symbols: self.symbols.into_iter().map(symbol).collect(),
            written: all(self.written),
            guards: all(self.guards),
            patterns: self.patterns.into_iter().map(|(it, value)| (to(it), to(value))).collect(),
        }
    }

    pub fn is_written(&self, place: Place) -> bool {
        self.written.contains(&place)
    }

    /// Gives guards and patterns their types, which the lowered program does not tell.
    pub fn correct(&self, types: &mut Vec<(Place, String)>) {
        let guards = types.iter_mut().filter(|(place, _)| self.guards.contains(place));
        guards.for_each(|(_, type_)| *type_ = "Bool".into());
        let at = Map::from_iter(types.iter().map(|(place, type_)| (*place, type_)));
        let patterns =
            self.patterns.iter().filter(|it| !it.0.is_empty() && !at.contains_key(&it.0));
        let typed =
            patterns.filter_map(|(place, value)| Some((*place, at.get(value)?.to_string())));
        types.extend(Vec::from_iter(typed));
    }

    pub fn with_types(mut self, types: &[(Place, String)]) -> Vec<Symbol> {
        let at = Map::from_iter(types.iter().map(|(place, type_)| (*place, type_)));
        for symbol in self.symbols.iter_mut().filter(|symbol| symbol.scheme.is_none()) {
            symbol.scheme = at.get(&symbol.place).map(|type_| type_.to_string());
        }
        self.symbols
    }
}
