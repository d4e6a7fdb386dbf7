//! The text form of Anf: a statement a line, with blocks indented.

use std::fmt::{self, Display};

use super::{Atom, Block, Op, Program, Statement, Tail};
use crate::{Listing, Name, Prim, listing::commas};

impl Program<'_> {
    /// The text form.
    pub fn listing(&self) -> Listing {
        let mut listing = Listing::default();
        write_block(&mut listing, &self.main);
        listing
    }
}

fn write_block(out: &mut Listing, block: &Block) {
    for statement in block.statements {
        write_statement(out, statement);
    }
    match block.tail {
        Tail::Return(atom) => out.line(format_args!("return {atom}")),
        Tail::Call(callee, arguments, place) => {
            out.line_from(place, format_args!("return {}", Op::Call(callee, arguments)))
        }
        Tail::Jump(target, arguments) => {
            out.line(format_args!("jump {target}({})", commas(arguments)))
        }
        Tail::If(condition, then, otherwise, place) => {
            out.line_from(place, format_args!("if {condition}:"));
            out.indented(|out| write_block(out, then));
            out.line("else:");
            out.indented(|out| write_block(out, otherwise));
        }
        Tail::Loop(name, parameters, arguments, body) => {
            out.line(format_args!("loop {name}({}):", assignments(parameters, arguments)));
            out.indented(|out| write_block(out, body));
        }
    }
}

fn write_statement(out: &mut Listing, statement: &Statement) {
    match *statement {
        Statement::Let(name, op, place) => out.line_from(place, format_args!("let {name} = {op}")),
        Statement::Check(shape, atom, place) => {
            out.line_from(place, format_args!("check {atom} is {shape}"))
        }
        Statement::Functions(functions) => {
            for (index, function) in functions.iter().enumerate() {
                let word = if index == 0 { "def" } else { "and" };
                let (name, parameters) = (function.name, commas(function.parameters));
                out.function(name, |out| {
                    out.line_from(function.place, format_args!("{word} {name}({parameters}):"));
                    out.indented(|out| write_block(out, &function.body));
                });
            }
        }
        Statement::Join(name, parameters, body) => {
            out.line(format_args!("join {name}({}):", commas(parameters)));
            out.indented(|out| write_block(out, body));
        }
    }
}

impl Display for Op<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Op::Atom(atom) => write!(f, "{atom}"),
            Op::Prim(operation, atoms) => write!(f, "{}", prim(operation, atoms)),
            Op::Safe(operation, atoms) => write!(f, "safe {}", prim(operation, atoms)),
            Op::Call(callee, arguments) => write!(f, "{callee}({})", commas(arguments)),
        }
    }
}

impl Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Atom::Int(value) => write!(f, "{value}"),
            Atom::Bool(value) => write!(f, "{value}"),
            Atom::Datum(datum) => write!(f, "{datum}"),
            Atom::Var(name) => write!(f, "{name}"),
        }
    }
}

/// A primitive and its operands, as Garter would write them.
pub(crate) fn prim(prim: Prim, atoms: &[Atom]) -> impl Display {
    let symbol = prim.symbol();
    fmt::from_fn(move |f| match (prim, atoms) {
        (Prim::Pair, _) => write!(f, "({})", commas(atoms)),
        (Prim::First | Prim::Second, [pair]) => write!(f, "{pair}{symbol}"),
        (Prim::Negate | Prim::Not, [operand]) => write!(f, "{symbol}{operand}"),
        (Prim::ShiftRight(bits), [operand]) => write!(f, "{operand} {symbol} {bits}"),
        (_, [left, right]) => write!(f, "{left} {symbol} {right}"),
        _ => write!(f, "{symbol}({})", commas(atoms)),
    })
}

/// A loop's parameters with their first values: `i = 0, sum = 0`.
pub(crate) fn assignments(parameters: &[Name], arguments: &[Atom]) -> String {
    let pairs = parameters.iter().zip(arguments).map(|(name, atom)| format!("{name} = {atom}"));
    pairs.collect::<Vec<_>>().join(", ")
}
