//! The text form of Guarded. `check Int(e)` tests `e` at run time, and `(e : Int)` is the types'
//! promise of what it is.
//!
//! ```text
//! def first(l): check Pair(l)[0] in
//! lambda(n): -check Int(n : Int)
//! ```

use super::{Binding, Expr, Kind, Operand, Program};
use crate::{Listing, Shape, code::Code};

impl Program<'_> {
    /// The program as text.
    pub fn listing(&self) -> Listing {
        code(&self.main).listing()
    }
}

fn code(expr: &Expr) -> Code {
    match expr.kind {
        Kind::Int(number) => Code::int(number),
        Kind::Bool(truth) => Code::atom(truth),
        Kind::Datum(datum) => Code::atom(datum),
        Kind::Var(name) => Code::atom(name),
        Kind::Prim(prim, operands) => Code::prim(prim, operands.iter().map(operand)),
        Kind::If(test, yes, no) => Code::conditional(operand(test), code(yes), code(no)),
        Kind::Let(bindings, body) => Code::bindings(bindings.iter().map(binding), code(body)),
        Kind::Lambda(names, body) => Code::lambda(names.iter().map(Code::atom), code(body)),
        Kind::Call(callee, arguments) => operand(callee).call(arguments.iter().map(code)),
    }
    .at(expr.place)
}

fn operand(operand: &Operand) -> Code {
    let bare = code(&operand.expr);
    match (operand.check, operand.known) {
        (None, None) => bare,
        // Only an intrinsic is a constant that is called.
        (None, Some(Shape::Function(_))) if matches!(operand.expr.kind, Kind::Datum(_)) => bare,
        (None, Some(known)) => bare.annotated(known),
        (Some(shape), None) => Code::atom(format!("check {shape}")).call([bare]),
        (Some(shape), Some(known)) => bare.annotated(known).prefixed(format!("check {shape}")),
    }
}

fn binding(binding: &Binding) -> Code {
    match binding {
        Binding::Value(name, value) => Code::value(name, code(value)),
        Binding::Group(group) => Code::group(group.iter().map(|function| {
            let name = Code::atom(function.name).at(function.place);
            let heading = name.call(function.parameters.iter().map(Code::atom)).suffixed(":");
            heading.heading(code(&function.body)).function(function.name)
        })),
    }
}
