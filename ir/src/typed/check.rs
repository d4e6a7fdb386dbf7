//! The rules of Typed:
//!
//! - Without its types, the program is legal Core, and each member of a group is a lambda.
//! - A type variable is bound by a type abstraction or a `forall` around it. No abstraction binds a
//!   variable that is already in scope. An abbreviation uses only those before it.
//! - The typing rules of System F hold. They compute each type from those of the subexpressions,
//!   and never guess. Two types are equal when they differ only in the names of bound variables.
//! - A trusted body has the type that it claims.

use std::ptr;

use super::rules::Checker;
use super::written::Written;
use super::{Expr, Program, Typing};
use crate::{Arenas, Diagnostic, Malformed, Map, Name, Notation, OrderedSet, types::Type};

/// What the typing rules find in a program, up to its first fault.
pub struct Derivation<'a> {
    /// The type of each name.
    pub names: Map<Name, Type<'a>>,
    /// The types of the whole program, or its fault.
    pub outcome: Result<Typing<'a>, Diagnostic>,
    types: Map<*const Expr<'a>, Type<'a>>,
}

impl<'a> Derivation<'a> {
    /// The type of a node of the program, if the rules got so far.
    pub fn type_of(&self, expr: &Expr<'a>) -> Option<Type<'a>> {
        self.types.get(&ptr::from_ref(expr)).copied()
    }
}

impl<'a> Program<'a> {
    /// Finds the first node that breaks a rule of Typed.
    pub fn check(&self) -> Result<(), Malformed> {
        self.typing(&Arenas::default()).map(drop)
    }

    /// The same, and for a legal program, its type and those of its definitions.
    pub fn typing(&self, arena: &'a Arenas<'a>) -> Result<Typing<'a>, Malformed> {
        self.erase(arena)?.check()?;
        let written = Written::new(arena, self.abbreviations);
        let written = written.map_err(|message| Malformed { message, place: None })?;
        let mut checker = Checker::new(arena, written, Notation::Garter);
        checker.program(&self.main).map_err(|fault| {
            let within = checker.definition.map_or(String::new(), |name| format!("in `{name}`: "));
            Malformed { message: within + &fault.message, place: Some(fault.place) }
        })
    }
}

impl<'a> Expr<'a> {
    /// Applies the typing rules to what [`transcribe`](super::transcribe) made of legal Core. A
    /// `let` without a type takes that of its value. A fault is told in `notation`. The names
    /// that are `assumed`, and their free type variables, are in scope.
    pub fn derive(
        &self,
        arena: &'a Arenas<'a>,
        notation: Notation,
        assumed: &[(Name, Type<'a>)],
    ) -> Derivation<'a> {
        let free: OrderedSet<Name> = assumed.iter().flat_map(|(_, it)| it.unbound()).collect();
        let free = Vec::from_iter(free);
        let mut written = Written::new(arena, &[]).expect("an empty table breaks no rule");
        written.open(&free).expect("each variable is listed once");
        let mut checker = Checker::new(arena, written, notation);
        checker.names.extend(assumed.iter().copied());
        checker.derived = Some(Map::default());
        let outcome =
            checker.program(self).map(|it| Typing { assumed: free, ..it }).map_err(|it| *it);
        Derivation { names: checker.names, outcome, types: checker.derived.unwrap_or_default() }
    }
}
