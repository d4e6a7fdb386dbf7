//! The rules of Flat. Those of Anf hold in each function on its own, so no variable is free. Also:
//!
//! - No two functions have one name, and every function that is named exists.
//! - A direct call has an argument for each parameter, and one more if the function has a closure.
//! - A function with a closure captures at least one value, and reads only those that it captures.
//! - `Static` is for the functions that capture nothing. A new closure is for one of the others,
//!   and is given as many values as its function says.

use super::{Atom, Block, Callee, Closure, Function, Op, Program, Statement, Tail};
use crate::anf::scope::{Rule, Scope, WIDEST, takes};
use crate::{Malformed, Map, Name, listing::commas};

impl Program<'_> {
    /// Finds the first statement that breaks a rule of Flat.
    pub fn check(&self) -> Result<(), Malformed> {
        let mut functions = Map::default();
        for function in self.functions {
            functions.entry(function.name).or_insert(function);
        }
        for function in self.functions {
            let &Function { name, place, parameters, closure, ref body } = function;
            let mut scope = Scope::default();
            scope.function = Some(name);
            scope.at(format_args!("def {name}({})", commas(parameters)), Some(place), |scope| {
                if !std::ptr::eq(functions[&name], function) {
                    return Err("another function has this name".into());
                }
                if closure.is_some_and(|(_, size)| !(1..=WIDEST).contains(&(size as usize))) {
                    return Err(format!("a closure must hold from 1 to {WIDEST} values"));
                }
                scope.bind(parameters)?;
                closure.map_or(Ok(()), |(own, _)| scope.bind(&[own]))
            })?;
            Checker { functions: &functions, captures: captures(function) }
                .block(&mut scope, body)?;
        }
        Checker { functions: &functions, captures: 0 }.block(&mut Scope::default(), &self.main)
    }
}

struct Checker<'a> {
    functions: &'a Map<Name, &'a Function<'a>>,
    /// How many values the function that is being checked captures.
    captures: u32,
}

impl Checker<'_> {
    fn block(&self, scope: &mut Scope, block: &Block) -> Result<(), Malformed> {
        let mark = scope.enter();
        for &statement in block.statements {
            self.statement(scope, statement)?;
        }
        match block.tail {
            Tail::Return(atom) => scope.operand("return", atom, None)?,
            Tail::Call(callee, atoms, place) => {
                let op = Op::Call(callee, atoms);
                scope.at(format_args!("return {op}"), Some(place), |scope| self.op(scope, op))?;
            }
            Tail::Jump(name, atoms) => scope.jump(name, atoms)?,
            Tail::If(condition, yes, no, place) => {
                scope.operand("if", condition, Some(place))?;
                self.block(scope, yes)?;
                self.block(scope, no)?;
            }
            Tail::Loop(name, parameters, atoms, body) => {
                scope.start_loop(name, parameters, atoms)?;
                self.block(scope, body)?;
            }
        }
        scope.leave(mark);
        Ok(())
    }

    fn statement(&self, scope: &mut Scope, statement: Statement) -> Result<(), Malformed> {
        match statement {
            Statement::Let(name, op, place) => {
                scope.at(format_args!("let {name} = {op}"), Some(place), |scope| {
                    self.op(scope, op)?;
                    scope.bind(&[name])
                })
            }
            Statement::Check(shape, atom, place) => scope.check(shape, atom, place),
            Statement::Closures(group, place) => {
                for closure in group {
                    scope.at(closure, Some(place), |scope| scope.bind(&[closure.name]))?;
                }
                group.iter().try_for_each(|closure| {
                    scope.at(closure, Some(place), |scope| self.closure(scope, closure))
                })
            }
            Statement::Join(name, parameters, body) => {
                scope.join(name, parameters, |scope| self.block(scope, body))
            }
        }
    }

    fn op(&self, scope: &Scope, op: Op) -> Rule {
        match op {
            Op::Atom(atom) => scope.atoms(&[atom]),
            Op::Prim(prim, atoms) => scope.prim(prim, atoms),
            Op::Safe(prim, atoms) => scope.safe(prim, atoms),
            Op::Call(callee, atoms) => self.call(scope, callee, atoms),
            Op::Static(name) if captures(self.function(name)?) == 0 => Ok(()),
            Op::Static(name) => {
                Err(format!("`{name}` captures values, so it has no static closure"))
            }
            Op::Captured(index) if index < self.captures => Ok(()),
            Op::Captured(_) => Err(format!("the function captures only {} values", self.captures)),
        }
    }

    fn call(&self, scope: &Scope, callee: Callee, atoms: &[Atom]) -> Rule {
        match callee {
            Callee::Indirect(closure) => return scope.call(closure, atoms),
            Callee::Direct(name) => {
                let Function { parameters, closure, .. } = self.function(name)?;
                takes(name, parameters.len() + closure.iter().len(), atoms.len())?;
            }
        }
        scope.atoms(atoms)
    }

    fn closure(&self, scope: &Scope, closure: &Closure) -> Rule {
        let (name, given) = (closure.function, closure.captures.len());
        match captures(self.function(name)?) as usize {
            0 => Err(format!("`{name}` captures nothing, so its one closure is static")),
            size if size != given => Err(format!("`{name}` captures {size} values, not {given}")),
            _ => scope.atoms(closure.captures),
        }
    }

    fn function(&self, name: Name) -> Result<&Function<'_>, String> {
        self.functions.get(&name).copied().ok_or_else(|| format!("there is no function `{name}`"))
    }
}

fn captures(function: &Function) -> u32 {
    function.closure.map_or(0, |(_, size)| size)
}
