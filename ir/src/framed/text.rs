//! The text form of Framed.

use std::fmt::{self, Display};

use super::{Exit, Instruction, Program};
use crate::x86::{described, fail_if};
use crate::{Listing, listing::commas};

impl Program {
    /// The text form.
    pub fn listing(&self) -> Listing {
        let mut out = Listing::default();
        for (index, function) in self.functions.iter().enumerate() {
            let (name, closures) = (function.name, described(function.descriptor));
            let heading = format!("function {name}{closures}, slots {}", function.slots);
            if index > 0 {
                out.line("");
            }
            out.function(name, |out| {
                out.line_from(function.place, heading);
                for super::Block { label, instructions, exit: (exit, place) } in &function.blocks {
                    out.line(format_args!("b{label}:"));
                    out.indented(|out| {
                        instructions.iter().for_each(|(it, place)| out.line_from(*place, it));
                        out.line_from(*place, exit);
                    });
                }
            });
        }
        out
    }
}

impl Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Instruction::Let(target, op) => write!(f, "{target} = {op}"),
            Instruction::FailIf(condition, fault, _) => f.write_str(&fail_if(condition, *fault)),
            Instruction::Reserve(bytes, roots) => {
                write!(f, "reserve {bytes}, roots [{}]", commas(roots))
            }
            Instruction::Store(offset, word) => write!(f, "[heap + {offset}] = {word}"),
            Instruction::Call(callee, count, roots) => {
                write!(f, "call {callee}/{count}, roots [{}]", commas(roots))
            }
            Instruction::Enter => write!(f, "enter"),
            Instruction::Leave => write!(f, "leave"),
        }
    }
}

impl Display for Exit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Exit::Return => write!(f, "return"),
            Exit::TailCall(callee, count) => write!(f, "tail call {callee}/{count}"),
            Exit::Jump(label) => write!(f, "jump b{label}"),
            Exit::Branch(condition, yes, no) => write!(f, "if {condition}: b{yes} else: b{no}"),
        }
    }
}
