//! Keeps track of what each name means during a walk, and records its binder and its uses.

use garter_ir::{Map, Name, Place, surface::Binder};

use super::symbols::{Index, Sort, Symbol};
use crate::text::{self, Token};

#[derive(Default)]
pub(super) struct Walk<'t> {
    pub index: Index,
    /// Those of each source.
    pub tokens: Vec<Vec<Token<'t>>>,
    /// The symbol that each name means, and whether it names a type.
    meanings: Map<(Name, bool), usize>,
    /// The names in scope, each with what it meant before.
    hidden: Vec<((Name, bool), Option<usize>)>,
    /// The definition that is being walked.
    parent: Option<usize>,
}

impl<'t> Walk<'t> {
    pub fn new(tokens: Vec<Vec<Token<'t>>>) -> Self {
        Walk { tokens, ..Walk::default() }
    }

    /// A `let`, whose `value` is what `walk` walks. Its name is not in scope there.
    pub fn value(
        &mut self,
        name: Binder,
        is_function: bool,
        value: Place,
        scope: Place,
        walk: impl FnOnce(&mut Self),
    ) {
        let sort = if is_function { Sort::Function } else { Sort::Value };
        let symbol = self.add(name, sort, name.place.to(value), scope);
        self.inside(symbol, walk);
        self.enter(name.name, symbol);
    }

    /// Each member has its name, its parameters and the place of its body, which `walk` walks.
    pub fn group(
        &mut self,
        members: Vec<(Binder, &[Binder], Place)>,
        scope: Place,
        walk: impl Fn(&mut Self, usize),
    ) {
        let bind = |&(name, _, body): &(Binder, _, _)| {
            self.bind(name, Sort::Function, name.place.to(body), scope)
        };
        let symbols = Vec::from_iter(members.iter().map(bind));
        for (index, (_, parameters, body)) in members.into_iter().enumerate() {
            self.inside(symbols[index], |this| {
                this.function(parameters, body, |it| walk(it, index))
            });
        }
    }

    pub fn function(&mut self, parameters: &[Binder], body: Place, walk: impl FnOnce(&mut Self)) {
        self.scoped(|this| {
            for &it in parameters {
                this.bind(it, Sort::Parameter, it.place, Place { start: it.place.end, ..body });
            }
            walk(this);
        });
    }

    /// A written type has one place, so the names in it are found among its tokens.
    pub fn types_within(&mut self, place: Place) {
        for (place, word) in text::within(&self.tokens[place.source as usize], place).to_vec() {
            self.mention(Name::new(word), true, place);
        }
    }

    pub fn mention(&mut self, name: Name, is_type: bool, place: Place) {
        if let Some(&symbol) = self.meanings.get(&(name, is_type))
            && self.spelling(name, place).is_some()
            && self.index.symbols[symbol].place != place
        {
            self.index.symbols[symbol].uses.push(place);
        }
    }

    pub fn bind(
        &mut self,
        binder: Binder,
        sort: Sort,
        whole: Place,
        scope: Place,
    ) -> Option<usize> {
        let symbol = self.add(binder, sort, whole, scope);
        self.enter(binder.name, symbol);
        symbol
    }

    /// Adds a symbol, unless the binder is a reader's own, as `it` is, or binds nothing.
    fn add(&mut self, binder: Binder, sort: Sort, whole: Place, scope: Place) -> Option<usize> {
        let (place, parent) = (binder.place, self.parent);
        let name = self.spelling(binder.name, place)?;
        self.index.written.insert(place);
        let symbol = Symbol { name, sort, place, whole, scope, parent, uses: vec![], scheme: None };
        (symbol.name != "_").then(|| self.index.symbols.push(symbol))?;
        Some(self.index.symbols.len() - 1)
    }

    /// Brings a symbol into scope, until the `scoped` walk around it ends.
    fn enter(&mut self, name: Name, symbol: Option<usize>) {
        let Some(symbol) = symbol else { return };
        let key = (name, self.index.symbols[symbol].sort == Sort::Type);
        self.hidden.push((key, self.meanings.insert(key, symbol)));
    }

    /// The token at a place, if it spells `name`.
    fn spelling(&self, name: Name, place: Place) -> Option<String> {
        let &[(_, word)] = text::within(&self.tokens[place.source as usize], place) else {
            return None;
        };
        (Name::new(word).stem() == name.stem()).then(|| word.into())
    }

    pub fn inside(&mut self, symbol: Option<usize>, walk: impl FnOnce(&mut Self)) {
        let outer = self.parent;
        self.parent = symbol.or(outer);
        walk(self);
        self.parent = outer;
    }

    pub fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.hidden.len();
        walk(self);
        for (key, before) in self.hidden.drain(outer..).rev() {
            match before {
                Some(symbol) => self.meanings.insert(key, symbol),
                None => self.meanings.remove(&key),
            };
        }
    }
}
