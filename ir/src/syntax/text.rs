//! The text form of Syntax: Garter, laid out afresh, with only the brackets that it needs.

use std::fmt;

use super::{Binder, Binding, Expr, Kind, Program, Signature};
use crate::{Listing, code::Code, listing::commas};

impl Program<'_> {
    /// The program as text.
    pub fn listing(&self) -> Listing {
        code(&self.main).listing()
    }
}

fn code(expr: &Expr) -> Code {
    let laid_out = match expr.kind {
        Kind::Int(value) => Code::int(value),
        Kind::Bool(value) => Code::atom(value),
        Kind::Datum(datum) => Code::atom(datum),
        Kind::TooLarge(text) | Kind::Var(text) => Code::atom(text),
        Kind::Prim(prim, operands) => Code::prim(prim, operands.iter().map(code)),
        Kind::And(left, right) => code(left).and(code(right)),
        Kind::Or(left, right) => code(left).or(code(right)),
        Kind::If(test, then, otherwise) => {
            Code::conditional(code(test), code(then), code(otherwise))
        }
        Kind::Let(bindings, body) => Code::bindings(bindings.iter().map(binding), code(body)),
        Kind::Lambda(binders, body) => Code::lambda(binders.iter().map(Binder::code), code(body)),
        Kind::Call(callee, arguments) => code(callee).call(arguments.iter().map(code)),
        Kind::Annotate(inner, type_) => code(inner).annotated(type_),
        Kind::TypeLambda(variables, body) => Code::type_lambda(variables, code(body)),
        Kind::TypeApply(inner, types) => code(inner).suffixed(format!("[{}]", commas(types))),
    };
    laid_out.at(expr.place)
}

fn binding(binding: &Binding) -> Code {
    match binding {
        Binding::Value(binder, value) => Code::value(binder, code(value)),
        Binding::Group(group) => Code::group(
            group.iter().map(|f| f.name.definition(f.parameters, f.signature, code(&f.body))),
        ),
    }
}

impl Binder<'_> {
    pub(crate) fn code(&self) -> Code {
        Code::atom(self).at(self.place)
    }

    /// The member of a `def` group that binds this name.
    pub(crate) fn definition(
        &self,
        parameters: &[Binder],
        signature: Signature,
        body: Code,
    ) -> Code {
        let signature = match (signature, self.annotation) {
            (Signature::Checked(_, scheme), _) | (Signature::Inferred, Some(scheme)) => {
                format!(" :: {scheme}:")
            }
            (Signature::Trusted(_, scheme), _) => format!(" as {scheme}:"),
            (Signature::Inferred, None) => ":".into(),
        };
        let heading =
            Code::atom(self.name).at(self.place).call(parameters.iter().map(Binder::code));
        heading.suffixed(signature).heading(body).function(self.name)
    }
}

impl fmt::Display for Binder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.annotation {
            Some(type_) => write!(f, "{}: {type_}", self.name),
            None => write!(f, "{}", self.name),
        }
    }
}
