//! The text form of Typed: Garter with types on its binders, `Λa.` for a type abstraction, and
//! `f[Int]` for a type application.
//!
//! ```text
//! def first: forall a. (List[a]) => a = Λa. lambda(l: List[a]): trusted[a](l[0]) in
//! let id: forall a. (a) => a = Λa. lambda(x: a): x in
//! (id[Int](7), id[Bool](true))
//! ```

use std::fmt;

use super::{Binder, Binding, Expr, Kind, Program};
use crate::{Listing, code::Code, listing::commas};

impl Program<'_> {
    /// The program as text.
    pub fn listing(&self) -> Listing {
        let table = self.abbreviations.iter();
        let lines = table.map(|entry| Code::atom(format!("type {} = {}", entry.name, entry.type_)));
        Code::bindings(lines, code(&self.main)).listing()
    }
}

impl fmt::Display for Binder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.type_)
    }
}

fn code(expr: &Expr) -> Code {
    let parameter = |binder: &Binder| Code::atom(binder).at(binder.place);
    match expr.kind {
        Kind::Int(number) => Code::int(number),
        Kind::Bool(truth) => Code::atom(truth),
        Kind::Datum(datum) => Code::atom(datum),
        Kind::Var(name) => Code::atom(name),
        Kind::Prim(prim, operands) => Code::prim(prim, operands.iter().map(code)),
        Kind::And(left, right) => code(left).and(code(right)),
        Kind::Or(left, right) => code(left).or(code(right)),
        Kind::If(test, yes, no) => Code::conditional(code(test), code(yes), code(no)),
        Kind::Let(bindings, body) => Code::bindings(bindings.iter().map(binding), code(body)),
        Kind::Lambda(binders, body) => Code::lambda(binders.iter().map(parameter), code(body)),
        Kind::Call(callee, arguments) => code(callee).call(arguments.iter().map(code)),
        Kind::Annotate(inner, type_) => code(inner).annotated(type_),
        // The two headings of a polymorphic function share a line.
        Kind::TypeLambda(variables, Expr { kind: Kind::Lambda(binders, body), .. }) => {
            let start = Code::atom(format!("Λ{}. lambda", commas(variables)));
            start.call(binders.iter().map(parameter)).suffixed(":").heading(code(body))
        }
        Kind::TypeLambda(variables, body) => Code::type_lambda(variables, code(body)),
        Kind::TypeApply(inner, types) => code(inner).suffixed(format!("[{}]", commas(types))),
        Kind::Trusted(type_, body) => Code::atom(format!("trusted[{type_}]")).call([body.code()]),
    }
    .at(expr.place)
}

fn binding(binding: &Binding) -> Code {
    match binding {
        Binding::Value(binder, value) => Code::value(binder, code(value)),
        Binding::Group(group) => Code::group(group.iter().map(|(binder, value)| {
            let heading = Code::atom(binder).at(binder.place).suffixed(" =");
            heading.heading(code(value)).function(binder.name)
        })),
    }
}
