//! A file of definitions and unit tests, and the programs that are made from it.

use std::collections::BTreeSet;

use garter_ir::syntax::{Binder, Binding, Expr, Kind, Program};
use garter_ir::types::{Namer, Type};
use garter_ir::{Arenas, Datum, Diagnostic, Header, Name, Notation, Place, Prim};

use super::names::{Definition, Origin, Reader, under};

/// A nano-ML or Typed uScheme file, with those that it uses.
pub struct Script<'a> {
    pub(super) arena: &'a Arenas<'a>,
    pub(super) definitions: Vec<Definition<'a>>,
    /// A name for values that are not used, which hides none of the user's.
    pub(super) discarded: Name,
    /// The unit tests, in the order in which they run.
    pub tests: Vec<UnitTest<'a>>,
    /// The first `set` or `while` of a definition. Such a file has types, but cannot run.
    pub mutation: Option<Place>,
}

/// One `(check-...)` form.
pub struct UnitTest<'a> {
    /// The whole form.
    pub place: Place,
    /// What must be so for it to pass.
    pub claim: Claim<'a>,
    pub(super) uses: Vec<usize>,
}

/// What a unit test says. [`Script::around`] makes a program of any expression in it.
pub enum Claim<'a> {
    /// The two have one type and one value.
    Equal(Expr<'a>, Expr<'a>),
    /// It is well typed, and stops with an error.
    Error(Expr<'a>),
    /// It has this type, and perhaps a more general one.
    Type(Expr<'a>, Type<'a>),
    /// This is its most general type.
    PrincipalType(Expr<'a>, Type<'a>),
    /// It has no type.
    TypeError(Expr<'a>),
    /// The reader has seen that the test passes.
    Holds,
    /// The reader has seen that the test fails, and why.
    Fails(Diagnostic),
}

impl<'a> Script<'a> {
    /// Reads the sources of a header whose language is nano-ML or Typed uScheme.
    pub fn read(arena: &'a Arenas<'a>, header: &Header) -> Result<Self, Vec<Diagnostic>> {
        Self::read_assuming(arena, header, &[])
    }

    /// Reads an open script, in which the `assumed` names hide those of the basis.
    #[doc(hidden)]
    pub fn read_assuming(
        arena: &'a Arenas<'a>,
        header: &Header,
        assumed: &[Name],
    ) -> Result<Self, Vec<Diagnostic>> {
        crate::first_source(header)?;
        let reader = Reader::new(arena, header, assumed);
        let script = super::definition::script(reader, header)?;
        crate::within_depth(script.transcript(&[]))?;
        Ok(script)
    }

    /// The definitions, with the last of them as the program's value. It prints nothing of its own.
    pub fn program(&self) -> Program<'a> {
        let mut bindings: Vec<_> = self.written().map(|definition| definition.binding).collect();
        match self.written().last() {
            Some(Definition {
                origin: Origin::Bare, binding: Binding::Value(_, value), ..
            }) => {
                bindings.pop();
                self.whole(bindings, *value)
            }
            _ => self.whole(bindings, self.last()),
        }
    }

    /// The definitions, each followed by code that prints its line: `value : scheme`. `schemes` has
    /// one for each definition. Without one, a line has only the value.
    pub fn transcript(&self, schemes: &[Type<'a>]) -> Program<'a> {
        let mut bindings = vec![];
        for (index, definition) in self.written().enumerate() {
            let Binder { place, name, .. } = definition.binder();
            let (is_function, ending) = match schemes.get(index) {
                Some(scheme) => (is_function(scheme), format!(" : {}", self.show(*scheme))),
                None => (matches!(definition.binding, Binding::Group(_)), String::new()),
            };
            let symbol = |text: String| Kind::Datum(Datum::Symbol(Name::new(&text)));
            bindings.push(definition.binding);
            if is_function && definition.origin == Origin::Named {
                bindings.push(self.effect(Prim::Print, place, symbol(format!("{name}{ending}"))));
            } else {
                bindings.push(self.effect(Prim::Write, place, Kind::Var(name)));
                bindings.push(self.effect(Prim::Print, place, symbol(ending)));
            }
        }
        self.whole(bindings, self.last())
    }

    /// Where the name of each definition is bound.
    pub fn defined(&self) -> impl Iterator<Item = Place> {
        self.written().map(|definition| definition.binder().place)
    }

    /// The program whose value is `main`, an expression of `test`. It has only the definitions that
    /// the test needs.
    pub fn around<'t>(
        &self,
        arena: &'t Arenas<'t>,
        test: &UnitTest,
        main: Expr<'t>,
    ) -> Result<Program<'t>, Vec<Diagnostic>>
    where
        'a: 't,
    {
        let needed = self.needed(test.uses.clone());
        let bindings = needed.into_iter().map(|index| self.definitions[index].binding);
        crate::within_depth(Program { main: under(arena, bindings.collect(), main) })
    }

    /// A scheme as a line shows it: in full, unless it is huge.
    fn show(&self, scheme: Type<'a>) -> String {
        const MOST_PARTS: usize = 2000;
        let mut namer = Namer::new(self.arena, Notation::Scheme, &[]);
        match scheme.written_size(MOST_PARTS) {
            ..MOST_PARTS => Notation::Scheme.show(&namer.rename(scheme)).to_string(),
            _ => namer.show(scheme),
        }
    }

    /// A binding that applies `prim` for its effect.
    fn effect(&self, prim: Prim, place: Place, operand: Kind<'a>) -> Binding<'a> {
        let kind = Kind::Prim(prim, self.arena.list([Expr { place, kind: operand }]));
        let binder = Binder { place: Place::START, name: self.discarded, annotation: None };
        Binding::Value(binder, Expr { place, kind })
    }

    /// `main` under the user's `bindings`, and all that under what they need of the basis.
    fn whole(&self, bindings: Vec<Binding<'a>>, main: Expr<'a>) -> Program<'a> {
        let needed = self.needed(self.written().flat_map(|written| written.uses.clone()).collect());
        let needed = needed.into_iter().map(|index| &self.definitions[index]);
        let basis = needed.filter(|definition| definition.origin == Origin::Basis);
        let main = under(self.arena, bindings, main);
        Program { main: under(self.arena, basis.map(|basis| basis.binding).collect(), main) }
    }

    /// The definitions at `pending`, and all that they use in turn.
    fn needed(&self, mut pending: Vec<usize>) -> BTreeSet<usize> {
        let mut needed = BTreeSet::new();
        while let Some(index) = pending.pop() {
            if needed.insert(index) {
                pending.extend(&self.definitions[index].uses);
            }
        }
        needed
    }

    /// The user's definitions.
    fn written(&self) -> impl Iterator<Item = &Definition<'a>> {
        self.definitions.iter().filter(|definition| definition.origin != Origin::Basis)
    }

    /// The name of the last definition, or unit if there is none.
    fn last(&self) -> Expr<'a> {
        match self.written().last().map(Definition::binder) {
            Some(Binder { place, name, .. }) => Expr { place, kind: Kind::Var(name) },
            None => Expr { place: Place::START, kind: Kind::Datum(Datum::Unit) },
        }
    }
}

fn is_function(scheme: &Type) -> bool {
    match scheme {
        Type::Forall(_, body) => is_function(body),
        other => matches!(other, Type::Function(..)),
    }
}
