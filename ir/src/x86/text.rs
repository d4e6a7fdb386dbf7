//! The text form of X86, before and after `regalloc`. Numbers are machine words: `2` is the `Int` 1.

use std::fmt::{self, Display};

use super::{
    Arithmetic, Callee, Comparison, Condition, Descriptor, Exit, Instruction, Op, Operand, Program,
    Routine,
};
use crate::{Datum, Fault, Intrinsic, Listing, listing::commas};

impl<V: Display> Program<V> {
    /// The text form.
    pub fn listing(&self) -> Listing {
        let mut out = Listing::default();
        for (index, function) in self.functions.iter().enumerate() {
            if index > 0 {
                out.line("");
            }
            out.function(function.name, |out| {
                let (name, closures) = (function.name, described(function.descriptor));
                out.line_from(function.place, format_args!("function {name}{closures}"));
                for block in &function.blocks {
                    match &block.parameters[..] {
                        [] => out.line(format_args!("b{}:", block.label)),
                        some => out.line(format_args!("b{}({}):", block.label, commas(some))),
                    }
                    out.indented(|out| {
                        block.instructions.iter().for_each(|(it, place)| out.line_from(*place, it));
                        out.line_from(block.exit.1, &block.exit.0);
                    });
                }
            });
        }
        out
    }
}

/// What follows the name of a function that has closures.
pub(crate) fn described(descriptor: Option<Descriptor>) -> String {
    let describe = |it: Descriptor| format!(", arity {}, captures {}", it.arity, it.captures);
    descriptor.map(describe).unwrap_or_default()
}

/// A `FailIf`, which starts with `check` where it is a dynamic check.
pub(crate) fn fail_if<V: Display>(condition: &Condition<V>, fault: Fault) -> String {
    let is_arithmetic = matches!(fault, Fault::Overflow | Fault::DivisionByZero);
    format!("{}fail {fault:?} if {condition}", if is_arithmetic { "" } else { "check: " })
}

impl<V: Display> Display for Instruction<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Instruction::Let(target, op) => write!(f, "{target} = {op}"),
            Instruction::FailIf(condition, fault, _) => f.write_str(&fail_if(condition, *fault)),
            Instruction::Reserve(bytes) => write!(f, "reserve {bytes}"),
            Instruction::Store(offset, word) => write!(f, "[heap + {offset}] = {word}"),
            Instruction::Call(target, callee, arguments) => {
                write!(f, "{target} = call {callee}({})", commas(arguments))
            }
        }
    }
}

impl<V: Display> Display for Exit<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Exit::Return(word) => write!(f, "return {word}"),
            Exit::TailCall(callee, words) => write!(f, "tail call {callee}({})", commas(words)),
            Exit::Jump(label, words) if words.is_empty() => write!(f, "jump b{label}"),
            Exit::Jump(label, words) => write!(f, "jump b{label}({})", commas(words)),
            Exit::Branch(condition, yes, no) => write!(f, "if {condition}: b{yes} else: b{no}"),
        }
    }
}

impl<V: Display> Display for Op<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Op::Copy(word) => write!(f, "{word}"),
            Op::Wrapping(operation, left, right) => write!(f, "{operation} {left}, {right}"),
            Op::Trapping(operation, left, right) => write!(f, "{operation}! {left}, {right}"),
            Op::Choose(condition, yes, no) => write!(f, "{yes} if {condition} else {no}"),
            Op::Load(base, offset) => {
                write!(
                    f,
                    "[{base} {} {}]",
                    if *offset < 0 { '-' } else { '+' },
                    offset.unsigned_abs()
                )
            }
            Op::Object(offset) => write!(f, "heap + {offset}"),
            Op::Runtime(Routine::Input, _) => write!(f, "runtime Input"),
            Op::Runtime(routine, word) => write!(f, "runtime {routine:?} {word}"),
        }
    }
}

impl Display for Arithmetic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Arithmetic::Add => "add",
            Arithmetic::Subtract => "sub",
            Arithmetic::Multiply => "mul",
            Arithmetic::MultiplyHigh => "mulhigh",
            Arithmetic::Divide => "div",
            Arithmetic::Remainder => "rem",
            Arithmetic::And => "and",
            Arithmetic::Or => "or",
            Arithmetic::Xor => "xor",
            Arithmetic::ShiftLeft => "shl",
            Arithmetic::ShiftRight => "sar",
        })
    }
}

impl<V: Display> Display for Condition<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Condition(comparison, left, right) = self;
        match comparison {
            Comparison::Equal => write!(f, "{left} == {right}"),
            Comparison::NotEqual => write!(f, "{left} != {right}"),
            Comparison::Less => write!(f, "{left} < {right}"),
            Comparison::LessEqual => write!(f, "{left} <= {right}"),
            Comparison::Greater => write!(f, "{left} > {right}"),
            Comparison::GreaterEqual => write!(f, "{left} >= {right}"),
            Comparison::Disjoint => write!(f, "({left} & {right}) == 0"),
            Comparison::Overlap => write!(f, "({left} & {right}) != 0"),
        }
    }
}

impl<V: Display> Display for Operand<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Operand::Var(variable) => write!(f, "{variable}"),
            Operand::Word(word) => write!(f, "{word}"),
            Operand::Code(function) => write!(f, "code {function}"),
            Operand::Static(function) => write!(f, "static {function}"),
        }
    }
}

impl Display for Callee {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Callee::Direct(function) => match Intrinsic::of(Datum::Symbol(*function)) {
                Some(intrinsic) => write!(f, "{}", intrinsic.symbol()),
                None => write!(f, "{function}"),
            },
            Callee::Indirect => write!(f, "*"),
        }
    }
}
