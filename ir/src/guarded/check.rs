//! The rules of Guarded:
//!
//! - An operand whose operation needs a shape is checked for it, or known to have it.
//! - No operand is checked for anything else.
//! - No two binders have one name, and a name is used only in the scope of its binder.
//! - Literals, primitives, intrinsics and groups are as in Syntax.

use super::{Binding, Expr, Kind, Operand, Program};
use crate::syntax::check as shared;
use crate::{Malformed, Name, OrderedSet, Place, Set, Shape};

impl Program<'_> {
    /// Finds the first node that breaks a rule of Guarded.
    pub fn check(&self) -> Result<(), Malformed> {
        let mut checker = Checker::default();
        checker.expr(&self.main).map_err(|(place, rule)| {
            let within = checker.function.map_or(String::new(), |name| format!("in `{name}`: "));
            Malformed { message: within + &rule, place: Some(place) }
        })
    }
}

type Checked = Result<(), (Place, String)>;

#[derive(Default)]
struct Checker {
    ever_bound: Set<Name>,
    in_scope: OrderedSet<Name>,
    function: Option<Name>,
}

impl Checker {
    fn expr(&mut self, &Expr { place, kind }: &Expr) -> Checked {
        let outside = self.in_scope.len();
        match kind {
            Kind::Int(number) => shared::literal(number).map_err(|rule| (place, rule))?,
            Kind::Var(name) if !self.in_scope.contains(&name) => {
                return Err((place, format!("`{name}` is not in scope")));
            }
            Kind::Bool(_) | Kind::Datum(_) | Kind::Var(_) => {}
            Kind::Prim(prim, operands) => {
                shared::operation(prim, operands.len()).map_err(|rule| (place, rule))?;
                for (operand, &need) in operands.iter().zip(prim.operands()) {
                    self.operand(operand, need, &format!("an operand of {prim:?}"))?;
                }
            }
            Kind::If(test, then, otherwise) => {
                self.operand(test, Some(Shape::Bool), "the condition")?;
                self.expr(then)?;
                self.expr(otherwise)?;
            }
            Kind::Let(bindings, body) => {
                bindings.iter().try_for_each(|binding| self.binding(binding, place))?;
                self.expr(body)?;
            }
            Kind::Lambda(parameters, body) => {
                parameters.iter().try_for_each(|&name| self.bind(name, place))?;
                self.expr(body)?;
            }
            Kind::Call(callee, arguments) => {
                if let Kind::Datum(callee) = callee.expr.kind {
                    shared::call(callee, arguments.len()).map_err(|rule| (place, rule))?;
                }
                let need = Shape::Function(arguments.len() as u32);
                self.operand(callee, Some(need), "what is called")?;
                arguments.iter().try_for_each(|argument| self.expr(argument))?;
            }
        }
        self.in_scope.truncate(outside);
        Ok(())
    }

    fn operand(&mut self, operand: &Operand, need: Option<Shape>, what: &str) -> Checked {
        let rule = match (operand.check, need) {
            (Some(shape), _) if Some(shape) != need => {
                format!("{what} is checked for {shape}, which it need not be")
            }
            (None, Some(shape)) if operand.known != need => {
                format!(
                    "{what} must be {shape}, but it has no check, and the types do not prove it"
                )
            }
            _ => return self.expr(&operand.expr),
        };
        Err((operand.expr.place, rule))
    }

    fn binding(&mut self, binding: &Binding, place: Place) -> Checked {
        match *binding {
            Binding::Value(name, value) => self.expr(&value).and_then(|()| self.bind(name, place)),
            Binding::Group([]) => Err((place, shared::EMPTY_GROUP.into())),
            Binding::Group(group) => {
                group.iter().try_for_each(|member| self.bind(member.name, member.place))?;
                for member in group {
                    let outer = self.function.replace(member.name);
                    let kind = Kind::Lambda(member.parameters, &member.body);
                    self.expr(&Expr { place: member.place, kind })?;
                    self.function = outer;
                }
                Ok(())
            }
        }
    }

    fn bind(&mut self, name: Name, place: Place) -> Checked {
        self.in_scope.insert(name);
        match self.ever_bound.insert(name) {
            true => Ok(()),
            false => Err((place, format!("`{name}` is bound twice"))),
        }
    }
}
