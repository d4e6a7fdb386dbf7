//! The text form of Typed: Garter with types on its binders, `Λa.` for a type abstraction, and
//! `f[Int]` for a type application.
//!
//! ```text
//! def first: forall a. (List[a]) => a = Λa. lambda(l: List[a]): trusted[a](l[0]) in
//! let id: forall a. (a) => a = Λa. lambda(x: a): x in
//! (id[Int](7), id[Bool](true))
//! ```

use super::{Binder, Binding, Expr, Kind, Program};
use crate::{Listing, Notation, code::Code, listing::commas};

impl Program<'_> {
    /// The program as text.
    pub fn listing(&self) -> Listing {
        self.listing_in(Notation::Garter)
    }

    /// The same, with its types in another language's notation.
    pub(crate) fn listing_in(&self, notation: Notation) -> Listing {
        let lines = (self.abbreviations.iter())
            .map(|it| Code::atom(format!("type {} = {}", it.name, notation.show(&it.type_))));
        Code::bindings(lines, code(&self.main, notation)).listing()
    }
}

fn code(expr: &Expr, notation: Notation) -> Code {
    let code = |inner: &Expr| code(inner, notation);
    let parameter = |it: &Binder| Code::atom(binder(it, notation)).at(it.place);
    match expr.kind {
        Kind::Int(number) => Code::int(number),
        Kind::Bool(truth) => Code::atom(truth),
        Kind::Datum(datum) => Code::atom(datum),
        Kind::Var(name) => Code::atom(name),
        Kind::Prim(prim, operands) => Code::prim(prim, operands.iter().map(code)),
        Kind::And(left, right) => code(left).and(code(right)),
        Kind::Or(left, right) => code(left).or(code(right)),
        Kind::If(test, yes, no) => Code::conditional(code(test), code(yes), code(no)),
        Kind::Let(bindings, body) => {
            Code::bindings(bindings.iter().map(|it| binding(it, notation)), code(body))
        }
        Kind::Lambda(binders, body) => Code::lambda(binders.iter().map(parameter), code(body)),
        Kind::Call(callee, arguments) => code(callee).call(arguments.iter().map(code)),
        Kind::Annotate(inner, type_) => code(inner).annotated(notation.show(type_)),
        // The two headings of a polymorphic function share a line.
        Kind::TypeLambda(variables, Expr { kind: Kind::Lambda(binders, body), .. }) => {
            let start = Code::atom(format!("Λ{}. lambda", commas(variables)));
            start.call(binders.iter().map(parameter)).suffixed(":").heading(code(body))
        }
        Kind::TypeLambda(variables, body) => Code::type_lambda(variables, code(body)),
        Kind::TypeApply(inner, types) => {
            let types: Vec<_> = types.iter().map(|type_| notation.show(type_)).collect();
            code(inner).suffixed(format!("[{}]", commas(&types)))
        }
        Kind::Trusted(type_, body) => {
            Code::atom(format!("trusted[{}]", notation.show(type_))).call([body.code()])
        }
    }
    .at(expr.place)
}

fn binding(binding: &Binding, notation: Notation) -> Code {
    match binding {
        Binding::Value(name, value) => Code::value(binder(name, notation), code(value, notation)),
        Binding::Group(group) => Code::group(group.iter().map(|(name, value)| {
            let heading = Code::atom(binder(name, notation)).at(name.place).suffixed(" =");
            heading.heading(code(value, notation)).function(name.name)
        })),
    }
}

fn binder(binder: &Binder, notation: Notation) -> String {
    format!("{}: {}", binder.name, notation.show(&binder.type_))
}
