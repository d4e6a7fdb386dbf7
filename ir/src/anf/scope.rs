//! The rules that the checkers of Anf and Flat share: names, atoms, primitives and jumps.

use std::fmt::Display;

use super::Atom;
use crate::{MAX_INT, MIN_INT, Malformed, Map, Name, Place, Prim, Shape, listing::commas};

/// The most parameters or captured values that a function may have.
pub(crate) const WIDEST: usize = 1 << 19;

/// A broken rule, in words.
pub(crate) type Rule = Result<(), String>;

/// A broken rule, and where.
type Found = Result<(), Malformed>;

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Variable,
    Join { parameters: usize, function: Option<Name> },
    OutOfScope,
}

#[derive(Default)]
pub(crate) struct Scope {
    /// The function that is being checked, unless it is the main program.
    pub function: Option<Name>,
    /// Every name that has been bound so far.
    meanings: Map<Name, Meaning>,
    in_scope: Vec<Name>,
}

impl Scope {
    /// Checks one statement, and names it and its function if it breaks a rule.
    pub fn at(
        &mut self,
        statement: impl Display,
        place: Option<Place>,
        rules: impl FnOnce(&mut Self) -> Rule,
    ) -> Found {
        rules(self).map_err(|rule| {
            let function = self.function.map_or("the main program".into(), |f| format!("`{f}`"));
            Malformed { message: format!("in {function}, at `{statement}`: {rule}"), place }
        })
    }

    /// Marks this point, for [`Scope::leave`].
    pub fn enter(&self) -> usize {
        self.in_scope.len()
    }

    /// Ends the scope of all that was bound since the mark.
    pub fn leave(&mut self, mark: usize) {
        self.meanings.extend(self.in_scope.drain(mark..).map(|name| (name, Meaning::OutOfScope)));
    }

    fn bind_as(&mut self, name: Name, meaning: Meaning) -> Rule {
        self.in_scope.push(name);
        match self.meanings.insert(name, meaning) {
            Some(_) => Err(format!("`{name}` is bound twice")),
            None => Ok(()),
        }
    }

    pub fn bind(&mut self, names: &[Name]) -> Rule {
        if names.len() > WIDEST {
            return Err(format!("it has more than {WIDEST} parameters"));
        }
        names.iter().try_for_each(|&name| self.bind_as(name, Meaning::Variable))
    }

    fn bind_join(&mut self, name: Name, parameters: &[Name]) -> Rule {
        self.bind_as(name, Meaning::Join { parameters: parameters.len(), function: self.function })
    }

    fn meaning(&self, name: Name) -> Result<Meaning, String> {
        match self.meanings.get(&name) {
            None | Some(Meaning::OutOfScope) => Err(format!("`{name}` is not in scope")),
            Some(&meaning) => Ok(meaning),
        }
    }

    pub fn atoms(&self, atoms: &[Atom]) -> Rule {
        if atoms.len() > WIDEST + 1 {
            return Err(format!("it has more than {WIDEST} operands"));
        }
        atoms.iter().try_for_each(|&atom| match atom {
            Atom::Int(MIN_INT..=MAX_INT) | Atom::Bool(_) | Atom::Datum(_) => Ok(()),
            Atom::Int(value) => Err(format!("{value} is not an Int, which has 63 bits")),
            Atom::Var(name) if self.meaning(name)? == Meaning::Variable => Ok(()),
            Atom::Var(name) => Err(format!("`{name}` is a join point, which is not a value")),
        })
    }

    pub fn prim(&self, prim: Prim, atoms: &[Atom]) -> Rule {
        takes(format_args!("{prim:?}"), prim.operands().len(), atoms.len())?;
        self.atoms(atoms)
    }

    pub fn safe(&self, prim: Prim, atoms: &[Atom]) -> Rule {
        if !prim.can_fail() {
            return Err(format!("only arithmetic that can fail is marked safe, not {prim:?}"));
        }
        self.prim(prim, atoms)
    }

    /// Checks a call of whatever an atom holds.
    pub fn call(&self, callee: Atom, atoms: &[Atom]) -> Rule {
        if callee.intrinsic().is_some_and(|it| !it.takes(atoms.len())) {
            return Err(format!("`{callee}` does not take {} operands", atoms.len()));
        }
        self.atoms(&[callee]).and(self.atoms(atoms))
    }

    fn arguments(&self, name: Name, atoms: &[Atom]) -> Rule {
        let Meaning::Join { parameters, function } = self.meaning(name)? else {
            return Err(format!("`{name}` is not a join point"));
        };
        if function != self.function {
            return Err(format!(
                "`{name}` is in another function, and a jump cannot leave its own"
            ));
        }
        takes(name, parameters, atoms.len())?;
        self.atoms(atoms)
    }

    /// Checks a statement that is a word and an atom.
    pub fn operand(&mut self, word: &str, atom: Atom, place: Option<Place>) -> Found {
        self.at(format_args!("{word} {atom}"), place, |scope| scope.atoms(&[atom]))
    }

    pub fn check(&mut self, shape: Shape, atom: Atom, place: Place) -> Found {
        self.at(format_args!("check {atom} is {shape}"), Some(place), |scope| scope.atoms(&[atom]))
    }

    pub fn jump(&mut self, name: Name, atoms: &[Atom]) -> Found {
        let text = format_args!("jump {name}({})", commas(atoms));
        self.at(text, None, |scope| scope.arguments(name, atoms))
    }

    /// Checks a join point, whose name is in scope in its block and whose parameters are after it.
    pub fn join(
        &mut self,
        name: Name,
        parameters: &[Name],
        block: impl FnOnce(&mut Self) -> Found,
    ) -> Found {
        let (mark, text) = (self.enter(), format_args!("join {name}({})", commas(parameters)));
        self.at(text, None, |scope| scope.bind_join(name, parameters))?;
        block(self)?;
        self.leave(mark);
        self.at(text, None, |scope| scope.bind(parameters))
    }

    /// Checks the start of a loop, and binds its name and parameters.
    pub fn start_loop(&mut self, name: Name, parameters: &[Name], atoms: &[Atom]) -> Found {
        self.at(format_args!("loop {name}({})", commas(parameters)), None, |scope| {
            scope.bind_join(name, parameters)?;
            scope.arguments(name, atoms)?;
            scope.bind(parameters)
        })
    }
}

/// The rule that something is given as many operands as it takes.
pub(crate) fn takes(what: impl Display, expected: usize, given: usize) -> Rule {
    if expected == given {
        return Ok(());
    }
    let noun = if expected == 1 { "operand" } else { "operands" };
    Err(format!("`{what}` takes {expected} {noun}, and is given {given}"))
}
