//! The rules of Core:
//!
//! - No two nodes have one label.
//! - No two binders have one name, and none is `input`.
//! - Every other name is used only in the scope of its binder.
//! - Literals, primitives, groups and depth are as in Syntax.

use super::{Binder, Binding, Expr, Kind, Program};
use crate::syntax::{MAX_DEPTH, check as shared};
use crate::{Malformed, Map, Name, Place, Set};

impl Program<'_> {
    /// Finds the first node that breaks a rule of Core.
    pub fn check(&self) -> Result<(), Malformed> {
        let mut checker = Checker::default();
        checker.in_scope.insert(Name::new("input"), true);
        checker.expr(&self.main, 1)
    }
}

#[derive(Default)]
struct Checker {
    labels: Set<u32>,
    /// Every name bound so far, and whether it is still in scope.
    in_scope: Map<Name, bool>,
    function: Option<Name>,
}

impl Checker {
    fn expr(&mut self, expr: &Expr, depth: usize) -> Result<(), Malformed> {
        self.node(expr, depth).map_err(|rule| self.fault(expr.place, rule))?;
        let depth = depth + 1;
        match expr.kind {
            Kind::Int(_) | Kind::Bool(_) | Kind::Datum(_) | Kind::Var(_) => Ok(()),
            Kind::Prim(_, operands) => self.all(operands, depth),
            Kind::And(left, right) | Kind::Or(left, right) => self.all([left, right], depth),
            Kind::If(test, then, otherwise) => self.all([test, then, otherwise], depth),
            Kind::Let(bindings, body) => {
                let mut bound = vec![];
                for binding in bindings {
                    self.binding(binding, &mut bound, depth)?;
                }
                self.expr(body, depth)?;
                self.close(&bound);
                Ok(())
            }
            Kind::Lambda(parameters, body) => self.lambda(parameters, body, depth),
            Kind::Call(callee, arguments) => self.all([callee].into_iter().chain(arguments), depth),
            Kind::Annotate(inner, _) | Kind::TypeLambda(_, inner) | Kind::TypeApply(inner, _) => {
                self.expr(inner, depth)
            }
        }
    }

    /// The rules that concern one node alone.
    fn node(&mut self, expr: &Expr, depth: usize) -> Result<(), String> {
        if !self.labels.insert(expr.label) {
            return Err(format!("two nodes have the label {}", expr.label));
        }
        match expr.kind {
            _ if depth > MAX_DEPTH => Err(shared::too_deep()),
            Kind::Int(value) => shared::literal(value),
            Kind::Var(name) if self.in_scope.get(&name) != Some(&true) => {
                Err(format!("`{name}` is not in scope"))
            }
            Kind::Prim(prim, operands) => shared::operation(prim, operands.len()),
            Kind::Call(&Expr { kind: Kind::Datum(callee), .. }, operands) => {
                shared::call(callee, operands.len())
            }
            Kind::Let(bindings, _) if bindings.contains(&Binding::Group(&[])) => {
                Err(shared::EMPTY_GROUP.into())
            }
            _ => Ok(()),
        }
    }

    fn binding<'a>(
        &mut self,
        binding: &Binding<'a>,
        bound: &mut Vec<Binder<'a>>,
        depth: usize,
    ) -> Result<(), Malformed> {
        match *binding {
            Binding::Value(binder, value) => {
                self.expr(&value, depth)?;
                bound.push(binder);
                self.open(&binder)
            }
            Binding::Group(group) => {
                bound.extend(group.iter().map(|function| function.name));
                group.iter().try_for_each(|function| self.open(&function.name))?;
                let outer = self.function;
                for function in group {
                    self.function = Some(function.name.name);
                    self.lambda(function.parameters, &function.body, depth)?;
                }
                self.function = outer;
                Ok(())
            }
        }
    }

    fn lambda(
        &mut self,
        parameters: &[Binder],
        body: &Expr,
        depth: usize,
    ) -> Result<(), Malformed> {
        parameters.iter().try_for_each(|parameter| self.open(parameter))?;
        self.expr(body, depth)?;
        self.close(parameters);
        Ok(())
    }

    fn all<'a>(
        &mut self,
        exprs: impl IntoIterator<Item = &'a Expr<'a>>,
        depth: usize,
    ) -> Result<(), Malformed> {
        exprs.into_iter().try_for_each(|expr| self.expr(expr, depth))
    }

    fn open(&mut self, binder: &Binder) -> Result<(), Malformed> {
        match self.in_scope.insert(binder.name, true) {
            None => Ok(()),
            Some(_) => Err(self.fault(binder.place, format!("`{}` is bound twice", binder.name))),
        }
    }

    fn close(&mut self, binders: &[Binder]) {
        self.in_scope.extend(binders.iter().map(|binder| (binder.name, false)));
    }

    fn fault(&self, place: Place, rule: String) -> Malformed {
        let message = match self.function {
            Some(function) => format!("in `{function}`: {rule}"),
            None => rule,
        };
        Malformed { message, place: Some(place) }
    }
}
