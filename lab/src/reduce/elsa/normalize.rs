//! Finds a normal form by need, on a lazy Krivine machine. Rewriting would work out a copied
//! argument once for each copy, which for arithmetic on Church numerals takes too long.

use garter_ir::{Name, syntax::MAX_DEPTH};

use super::relations::{Fuel, Tired};
use crate::reduce::MAX_TERM_SIZE;
use crate::reduce::term::{Form, Term};

/// The index of a cell, or of a scope.
type Index = u32;
/// The scope in which nothing is bound.
const EMPTY: Index = Index::MAX;

/// A term that waits to be evaluated. Its value then takes its place.
#[derive(Clone, Copy)]
enum Cell<'t> {
    /// A term and its scope. It is a value if it is a λ.
    Closure(&'t Term, Index),
    Free(Name),
    /// An application that is stuck on a free variable.
    Stuck(Index, Index),
}

/// What is to be done with a value.
enum Frame {
    ApplyTo(Index),
    Update(Index),
}

struct Machine<'t, 'f> {
    cells: Vec<Cell<'t>>,
    /// Each binds a name to a cell, inside another scope.
    scopes: Vec<(Name, Index, Index)>,
    /// The names of the binders around the term that is being read back, and of the free variables.
    taken: Vec<Name>,
    /// How many nodes have been read back.
    size: u64,
    fuel: &'f mut Fuel,
}

/// The normal form of a pure term.
pub fn normalize(term: &Term, fuel: &mut Fuel) -> Result<Term, Tired> {
    let taken = crate::reduce::substitute::free_variables(term, &mut 0).into_iter().collect();
    Machine { cells: vec![Cell::Closure(term, EMPTY)], scopes: vec![], taken, size: 0, fuel }
        .read_back(0, 0)
}

impl<'t> Machine<'t, '_> {
    /// Evaluates a cell, and then all that is inside its value.
    fn read_back(&mut self, cell: Index, depth: usize) -> Result<Term, Tired> {
        self.size += 1;
        if depth > MAX_DEPTH || self.size > MAX_TERM_SIZE {
            return Err(Tired);
        }
        Ok(match self.evaluate(cell)? {
            Cell::Free(name) => Term::new(Form::Var(name), []),
            Cell::Stuck(function, argument) => Term::new(
                Form::Apply,
                [self.read_back(function, depth + 1)?, self.read_back(argument, depth + 1)?],
            ),
            Cell::Closure(function, scope) => {
                let (Form::Lambda(name), [body]) = function.split() else {
                    unreachable!("it is a value")
                };
                self.fuel.spend(self.taken.len() as u64)?;
                let numbered =
                    (self.taken.len()..).map(|number| Name::new(&format!("{name}{number}")));
                let fresh = [name]
                    .into_iter()
                    .chain(numbered)
                    .find(|it| !self.taken.contains(it))
                    .unwrap_or(name);
                let variable = self.add(Cell::Free(fresh));
                let body = Cell::Closure(body, self.bind(name, variable, scope));
                let body = self.add(body);
                self.taken.push(fresh);
                let body = self.read_back(body, depth + 1)?;
                self.taken.pop();
                Term::new(Form::Lambda(fresh), [body])
            }
        })
    }

    /// Evaluates a cell until it is a λ, or is stuck.
    fn evaluate(&mut self, cell: Index) -> Result<Cell<'t>, Tired> {
        let (mut current, mut stack) = (self.cells[cell as usize], vec![Frame::Update(cell)]);
        loop {
            self.fuel.spend(1)?;
            let (form, parts, scope) = match current {
                Cell::Closure(term, scope) => (Some(term.split().0), term.split().1, scope),
                _ => (None, &[][..], EMPTY),
            };
            current = match form {
                Some(Form::Apply) => {
                    stack.push(Frame::ApplyTo(self.add(Cell::Closure(&parts[1], scope))));
                    Cell::Closure(&parts[0], scope)
                }
                Some(Form::Var(name)) => self.find(name, scope)?.map_or(Cell::Free(name), |cell| {
                    stack.push(Frame::Update(cell));
                    self.cells[cell as usize]
                }),
                _ => match (stack.pop(), form) {
                    (None, _) => return Ok(current),
                    (Some(Frame::Update(cell)), _) => {
                        self.cells[cell as usize] = current;
                        current
                    }
                    (Some(Frame::ApplyTo(argument)), Some(Form::Lambda(name))) => {
                        Cell::Closure(&parts[0], self.bind(name, argument, scope))
                    }
                    (Some(Frame::ApplyTo(argument)), _) => Cell::Stuck(self.add(current), argument),
                },
            };
        }
    }

    fn find(&mut self, name: Name, mut scope: Index) -> Result<Option<Index>, Tired> {
        while let Some(&(bound, cell, outer)) = self.scopes.get(scope as usize) {
            if bound == name {
                return Ok(Some(cell));
            }
            self.fuel.spend(1)?;
            scope = outer;
        }
        Ok(None)
    }

    fn add(&mut self, cell: Cell<'t>) -> Index {
        self.cells.push(cell);
        self.cells.len() as Index - 1
    }

    fn bind(&mut self, name: Name, cell: Index, outer: Index) -> Index {
        self.scopes.push((name, cell, outer));
        self.scopes.len() as Index - 1
    }
}
