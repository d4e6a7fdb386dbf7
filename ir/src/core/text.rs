//! The text form of Core: that of Syntax, with unique names. The labels would drown it, so only
//! dumps in RON and JSON show them.

use super::{Binder, Binding, Expr, Kind, Program};
use crate::{Listing, code::Code, listing::commas};

impl Program<'_> {
    /// The program as text.
    pub fn listing(&self) -> Listing {
        self.main.code().listing()
    }
}

impl Expr<'_> {
    pub(crate) fn code(&self) -> Code {
        let code = match self.kind {
            Kind::Int(value) => Code::int(value),
            Kind::Bool(value) => Code::atom(value),
            Kind::Datum(datum) => Code::atom(datum),
            Kind::Var(name) => Code::atom(name),
            Kind::Prim(prim, operands) => Code::prim(prim, operands.iter().map(Expr::code)),
            Kind::And(left, right) => left.code().and(right.code()),
            Kind::Or(left, right) => left.code().or(right.code()),
            Kind::If(test, then, otherwise) => {
                Code::conditional(test.code(), then.code(), otherwise.code())
            }
            Kind::Let(bindings, body) => Code::bindings(bindings.iter().map(binding), body.code()),
            Kind::Lambda(binders, body) => {
                Code::lambda(binders.iter().map(Binder::code), body.code())
            }
            Kind::Call(callee, arguments) => callee.code().call(arguments.iter().map(Expr::code)),
            Kind::Annotate(inner, type_) => inner.code().annotated(type_),
            Kind::TypeLambda(variables, body) => Code::type_lambda(variables, body.code()),
            Kind::TypeApply(inner, types) => inner.code().suffixed(format!("[{}]", commas(types))),
        };
        code.at(self.place)
    }
}

fn binding(binding: &Binding) -> Code {
    match binding {
        Binding::Value(binder, value) => Code::value(binder, value.code()),
        Binding::Group(group) => Code::group(
            group.iter().map(|f| f.name.definition(f.parameters, f.signature, f.body.code())),
        ),
    }
}
