//! The one traversal. It hands each node to its rule, and notes the type that comes back.

use garter_ir::core::{Binding, Expr, Function, Kind};
use garter_ir::{Datum, Name, types::Type};

use super::Step;
use super::inferrer::{Inferrer, Node};

impl<'a> Inferrer<'a> {
    /// The type of `expr`. The names that its rule binds go out of scope afterwards.
    pub fn infer(&mut self, expr: &'a Expr<'a>) -> Type<'a> {
        if !self.may_go_on() {
            return self.subst.fresh();
        }
        let expr = self.stand_in(expr);
        self.report(Step::Enter(expr));
        let type_ = self.within(Node::Expr(expr), |this| this.scoped(|this| this.rule(expr)));
        self.notes.types.insert(expr.label, type_);
        self.frame().operand = Some(expr);
        self.report(Step::Leave(expr, type_));
        // An expression at fault could have been meant at any type, so it causes no more errors.
        if self.notes.at_fault.contains(&expr.label) { self.subst.fresh() } else { type_ }
    }

    /// Picks the rule for the form of `expr`.
    fn rule(&mut self, expr: &'a Expr<'a>) -> Type<'a> {
        match expr.kind {
            Kind::Int(_) => Type::Int,
            Kind::Bool(_) => Type::Bool,
            Kind::Datum(Datum::Unit) => Type::named("Unit"),
            Kind::Datum(Datum::Symbol(_)) => Type::named("Symbol"),
            Kind::Datum(Datum::Empty) => {
                Type::Ctor(Name::new("List"), self.arena.list([self.fresh()]))
            }
            Kind::Var(name) => self.expand(expr, name).unwrap_or_else(|| self.infer_var(name)),
            Kind::Prim(prim, operands) => self.infer_prim(prim, operands),
            Kind::And(left, right) | Kind::Or(left, right) => self.infer_logic(left, right),
            Kind::If(test, then, otherwise) => self.infer_if(test, then, otherwise),
            Kind::Let(bindings, body) => {
                bindings.iter().for_each(|binding| self.binding(binding));
                self.infer(body)
            }
            Kind::Lambda(parameters, body) => self.infer_lambda(parameters, body),
            Kind::Call(function, arguments) => {
                self.pass_on_schemes(expr);
                self.infer_call(function, arguments)
            }
            Kind::Annotate(inner, &written) => self.infer_annotated(expr, inner, written),
            Kind::TypeLambda(..) | Kind::TypeApply(..) => {
                unreachable!("nothing is inferred in a program that has these")
            }
        }
    }

    /// Infers one step of a `let`, and leaves its names in scope.
    pub fn binding(&mut self, binding: &'a Binding<'a>) {
        self.report(Step::EnterBinding(binding));
        self.notes.define(binding);
        self.within(Node::Binding(binding), |this| match binding {
            Binding::Value(binder, value) => this.infer_let(binder, value),
            Binding::Group(group) => {
                this.suspend_macros(group);
                this.infer_group(group);
            }
        });
        self.report(Step::LeaveBinding(binding));
    }

    /// Makes `function` fit `type_`, by [`check_body`](Self::check_body).
    pub fn check(&mut self, function: &'a Function<'a>, type_: Type<'a>) {
        self.report(Step::EnterFunction(function, type_));
        self.notes.functions.insert(function.name.name, type_);
        self.within(Node::Function(function), |this| {
            this.scoped(|this| this.check_body(function, type_));
        });
        self.report(Step::LeaveFunction(function, type_));
    }
}
