//! What a name means while a file is read: a local, a definition, or something of the basis.
//!
//! The first mention of a basis function adds its definition to the program. One that can fail is
//! added again for each mention, with all its nodes at the mention's place. So `(car '())` fails
//! where the user wrote it, and no later pass knows that there is a basis.

use std::mem;

use garter_ir::syntax::{Binder, Binding, Expr, Function, Kind, Signature};
use garter_ir::{Arenas, Header, Language, Map, Name, NameSupply, Place, Set};

use crate::Parsed;
use crate::lectures::basis::{Predefined, basis, predefined_names};
use crate::lectures::sexp::Sexp;
use crate::scope::{Scope, nearest};

/// A binding of the top level.
pub struct Definition<'a> {
    pub binding: Binding<'a>,
    pub origin: Origin,
    /// The earlier definitions that it mentions.
    pub uses: Vec<usize>,
}

/// Where a definition comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Basis,
    /// `val`, `val-rec` or `define`.
    Named,
    /// A bare expression, which defines `it`.
    Bare,
}

/// The state of reading one program.
pub struct Reader<'a> {
    pub arena: &'a Arenas<'a>,
    /// The local names.
    pub scope: Scope,
    pub(super) type_variables: Scope,
    pub(super) definitions: Vec<Definition<'a>>,
    /// The definitions that have been mentioned since this was last taken.
    pub(super) uses: Vec<usize>,
    /// The first `set` or `while`.
    pub(super) mutation: Option<Place>,
    pub(super) supply: NameSupply,
    language: Language,
    untyped: bool,
    assumed: Vec<Name>,
    top_level: Map<Name, usize>,
    mentions: Map<Name, usize>,
    /// The places of the local binders that have been mentioned.
    mentioned: Set<Place>,
    basis: Map<&'static str, Predefined>,
    /// The basis functions added so far. One that can fail serves only one place.
    copies: Map<(Name, Option<Place>), usize>,
    copying: Option<Copying>,
}

/// A basis function is being read, for a mention at `place`.
#[derive(Clone, Copy)]
struct Copying {
    place: Place,
    can_fail: bool,
}

impl<'a> Definition<'a> {
    pub fn binder(&self) -> Binder<'a> {
        match self.binding {
            Binding::Value(binder, _) => binder,
            Binding::Group(group) => group[0].name,
        }
    }
}

impl<'a> Reader<'a> {
    pub fn new(arena: &'a Arenas<'a>, header: &Header, assumed: &[Name]) -> Self {
        Reader {
            arena,
            scope: Scope::default(),
            type_variables: Scope::default(),
            definitions: vec![],
            uses: vec![],
            mutation: None,
            supply: NameSupply::default(),
            language: header.language,
            untyped: header.options.untyped,
            assumed: assumed.to_vec(),
            top_level: Map::default(),
            mentions: Map::default(),
            mentioned: Set::default(),
            basis: basis(header.language),
            copies: Map::default(),
            copying: None,
        }
    }

    /// What `text` means here. If it is of the basis, it fails at `blame`.
    pub fn variable(&mut self, text: &str, blame: Place) -> Kind<'a> {
        let name = Name::new(text);
        let local = self.scope.resolve(name).map(Kind::Var);
        if self.in_basis() {
            return local.unwrap_or_else(|| self.predefined(text, blame));
        }
        *self.mentions.entry(name).or_default() += 1;
        self.mentioned.extend(self.scope.binder_of(name));
        match (local, self.top_level.get(&name)) {
            (Some(local), _) => local,
            (None, Some(&index)) => self.use_definition(index),
            (None, None) if text.starts_with('%') || self.assumed.contains(&name) => {
                Kind::Var(name)
            }
            (None, None) if self.basis.contains_key(text) => self.predefined(text, blame),
            (None, None) => {
                // `label` will report it, and can suggest only a name that is in the program.
                if let Some(near) = nearest(text, predefined_names(self.language)) {
                    self.predefined(near, Place::START);
                }
                Kind::Var(name)
            }
        }
    }

    /// What the basis means by `text`, whatever the user has bound.
    pub fn predefined(&mut self, text: &str, blame: Place) -> Kind<'a> {
        let name = Name::new(text);
        let meaning = match self.basis[text] {
            Predefined::Constant(constant) => self.expr(constant).map(|expr| expr.kind),
            Predefined::Function { scheme, parameters, body } => {
                let copy = self.copies.get(&(name, None)).or(self.copies.get(&(name, Some(blame))));
                let index = match copy {
                    Some(&index) => Ok(index),
                    None => self.copy(name, blame, [scheme, parameters, body]),
                };
                if !self.copies.contains_key(&(name, None)) {
                    self.note_failure();
                }
                index.map(|index| self.use_definition(index))
            }
        };
        meaning.expect("a basis is well formed")
    }

    /// Adds a definition of the basis function `name`, and gives its index.
    fn copy(&mut self, name: Name, place: Place, parts: [&Sexp; 3]) -> Parsed<usize> {
        let [scheme, parameters, body] = parts;
        // With no types, any operation can fail.
        let copying = self.copying.replace(Copying { place, can_fail: self.untyped });
        let (scope, uses) = (mem::take(&mut self.scope), mem::take(&mut self.uses));
        let binder = Binder { place: Place::START, name: self.fresh(name), annotation: None };
        self.scope.add(name, binder.name, place);
        let signature = Signature::Trusted(Place::START, self.arena.node(self.type_(scheme)?));
        let (parameters, body) = self.function(parameters, body)?;
        let can_fail = mem::replace(&mut self.copying, copying).is_some_and(|copy| copy.can_fail);
        let function = Function { name: binder, parameters, signature, body };
        let index = self.define(Binding::Group(self.arena.list([function])), Origin::Basis);
        (self.scope, self.uses) = (scope, uses);
        self.copies.insert((name, can_fail.then_some(place)), index);
        Ok(index)
    }

    /// Adds a binding to the top level, and gives its index.
    pub(super) fn define(&mut self, binding: Binding<'a>, origin: Origin) -> usize {
        let definition = Definition { binding, origin, uses: mem::take(&mut self.uses) };
        let index = self.definitions.len();
        self.top_level.insert(definition.binder().name, index);
        self.definitions.push(definition);
        index
    }

    fn use_definition(&mut self, index: usize) -> Kind<'a> {
        self.uses.push(index);
        Kind::Var(self.definitions[index].binder().name)
    }

    /// `main`, under all that it has mentioned of the basis.
    pub fn under_basis(&self, main: Expr<'a>) -> Expr<'a> {
        let basis = self.definitions.iter().map(|definition| definition.binding);
        under(self.arena, basis.collect(), main)
    }

    /// Whether the local name that is bound at `binder` has been mentioned.
    pub fn is_mentioned(&self, binder: Place) -> bool {
        self.mentioned.contains(&binder)
    }

    /// How often the user has mentioned `name` so far, whatever it meant.
    pub(super) fn mentions(&self, name: Name) -> usize {
        self.mentions.get(&name).copied().unwrap_or(0)
    }

    /// A name like `name` that the user has not written.
    pub(super) fn fresh(&mut self, name: Name) -> Name {
        self.supply.avoid(name);
        self.supply.fresh(name)
    }

    /// Notes that the basis function being read, if one is, can fail.
    pub(super) fn note_failure(&mut self) {
        if let Some(copying) = &mut self.copying {
            copying.can_fail = true;
        }
    }

    /// The place of the node that is made from `sexp`.
    pub(super) fn place(&self, sexp: &Sexp) -> Place {
        self.copying.map_or(sexp.place, |copying| copying.place)
    }

    pub(super) fn in_basis(&self) -> bool {
        self.copying.is_some()
    }

    /// Whether the text being read has its types written out.
    pub(super) fn explicit(&self) -> bool {
        self.language == Language::TypedUscheme && !self.in_basis()
    }
}

/// `body` in the scope of `bindings`, if there are any.
pub fn under<'a>(arena: &'a Arenas<'a>, bindings: Vec<Binding<'a>>, body: Expr<'a>) -> Expr<'a> {
    if bindings.is_empty() {
        return body;
    }
    Expr { place: body.place, kind: Kind::Let(arena.list(bindings), arena.node(body)) }
}
