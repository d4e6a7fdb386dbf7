//! The text form of Flat: the functions, then the main program.

use std::fmt::{self, Display};

use super::{Block, Callee, Closure, Op, Program, Statement, Tail};
use crate::anf::{assignments, prim};
use crate::{Listing, listing::commas};

impl Program<'_> {
    /// The text form.
    pub fn listing(&self) -> Listing {
        let mut out = Listing::default();
        for function in self.functions {
            let (name, parameters) = (function.name, commas(function.parameters));
            let closure = function.closure.map(|(name, size)| format!(" with {name}[{size}]"));
            let closure = closure.unwrap_or_default();
            out.function(name, |out| {
                out.line_from(function.place, format_args!("def {name}({parameters}){closure}:"));
                out.indented(|out| write_block(out, &function.body));
            });
            out.line("");
        }
        write_block(&mut out, &self.main);
        out
    }
}

fn write_block(out: &mut Listing, block: &Block) {
    for statement in block.statements {
        match *statement {
            Statement::Let(name, op, at) => out.line_from(at, format_args!("let {name} = {op}")),
            Statement::Check(shape, atom, at) => {
                out.line_from(at, format_args!("check {atom} is {shape}"))
            }
            Statement::Closures(closures, at) => {
                out.line_from(at, format_args!("let {}", commas(closures)))
            }
            Statement::Join(name, parameters, body) => {
                write_under(out, format_args!("join {name}({})", commas(parameters)), body)
            }
        }
    }
    match block.tail {
        Tail::Return(atom) => out.line(format_args!("return {atom}")),
        Tail::Call(callee, atoms, at) => {
            out.line_from(at, format_args!("return {}", Op::Call(callee, atoms)))
        }
        Tail::Jump(target, atoms) => out.line(format_args!("jump {target}({})", commas(atoms))),
        Tail::If(condition, then, otherwise, at) => {
            out.line_from(at, format_args!("if {condition}:"));
            out.indented(|out| write_block(out, then));
            write_under(out, "else", otherwise);
        }
        Tail::Loop(name, parameters, atoms, body) => {
            write_under(out, format_args!("loop {name}({})", assignments(parameters, atoms)), body)
        }
    }
}

fn write_under(out: &mut Listing, heading: impl Display, block: &Block) {
    out.line(format_args!("{heading}:"));
    out.indented(|out| write_block(out, block));
}

impl Display for Op<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Op::Atom(atom) => write!(f, "{atom}"),
            Op::Prim(operation, atoms) => write!(f, "{}", prim(operation, atoms)),
            Op::Safe(operation, atoms) => write!(f, "safe {}", prim(operation, atoms)),
            Op::Call(Callee::Direct(name), atoms) => write!(f, "{name}({})", commas(atoms)),
            Op::Call(Callee::Indirect(atom), atoms) if atom.intrinsic().is_some() => {
                write!(f, "{atom}({})", commas(atoms))
            }
            Op::Call(Callee::Indirect(atom), atoms) => write!(f, "apply {atom}({})", commas(atoms)),
            Op::Static(function) => write!(f, "static {function}"),
            Op::Captured(index) => write!(f, "captured[{index}]"),
        }
    }
}

impl Display for Closure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = closure {}[{}]", self.name, self.function, commas(self.captures))
    }
}
