//! The rules that X86 and Framed share.
//!
//! - There is a main program, which has no parameter. Every function has a block, and its own name.
//! - A descriptor agrees with the number of parameters.
//! - `Code` names a function with a descriptor, and `Static` one that also captures nothing.
//! - A direct call, of a function or of one of [`link::INTRINSICS`], has an argument for each
//!   parameter. An indirect one has at least the closure.
//! - Only addition, subtraction and multiplication trap. A shift is by an immediate below 64.
//! - A `FailIf` has a value to show just when its fault shows one.
//! - A `Reserve` is of whole words, and each is stored before the block's next `Reserve`, call or
//!   exit. Until then, and only then, `Store` and `Object` may point into them.

use std::fmt::Display;

use crate::anf::scope::{WIDEST, takes};
use crate::assembly::link;
use crate::x86::layout::{CELL_TAG, CLOSURE_TAG, PAIR_TAG, RECORD_TAG, TAG_MASK, WORD};
use crate::x86::{Arithmetic, Callee, Condition, Descriptor, Label, Op, Operand};
use crate::{Fault, Malformed, Map, Name, Place, Set};

pub(crate) use crate::anf::scope::Rule;

/// What may stand for a variable.
pub(crate) trait Variable: Copy + Display {}
impl<V: Copy + Display> Variable for V {}

/// A block of a function.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub function: Name,
    pub label: Label,
}

impl Site {
    /// Checks one instruction, and names it if it breaks a rule.
    pub fn at(
        self,
        instruction: impl Display,
        place: Place,
        rules: impl FnOnce() -> Rule,
    ) -> Result<(), Malformed> {
        let Site { function, label } = self;
        rules().map_err(|rule| Malformed {
            message: format!("in `{function}`, block b{label}, at `{instruction}`: {rule}"),
            place: Some(place),
        })
    }

    /// The rule that a block's label is its position, and that its exit goes to blocks.
    pub fn labels(
        self,
        written: Label,
        mut targets: impl Iterator<Item = Label>,
        n: usize,
    ) -> Rule {
        if written != self.label {
            return Err(format!("the block is labelled b{written}, which is not its position"));
        }
        targets.find(|&target| target >= n).map_or(Ok(()), |b| Err(format!("there is no b{b}")))
    }
}

/// What the rest of the program needs to know of a function.
pub(crate) struct Signature {
    pub name: Name,
    pub place: Place,
    pub descriptor: Option<Descriptor>,
    pub parameters: usize,
    pub blocks: usize,
}

impl Signature {
    fn check(&self, is_main: bool) -> Rule {
        let parameters = self.parameters;
        if self.blocks == 0 {
            return Err("it has no block".into());
        } else if is_main && parameters > 0 {
            return Err("the first function is the main program, which has no parameter".into());
        } else if parameters > WIDEST + 1 {
            return Err(format!("it has more than {WIDEST} parameters"));
        }
        match self.descriptor {
            Some(Descriptor { captures, .. }) if captures as usize > WIDEST => {
                Err(format!("it captures more than {WIDEST} values"))
            }
            Some(it) if it.arity as usize + usize::from(it.captures > 0) != parameters => {
                Err(format!("its descriptor does not agree with its {parameters} parameters"))
            }
            _ => Ok(()),
        }
    }
}

pub(crate) struct Signatures(Map<Name, Signature>);

impl Signatures {
    pub fn new(functions: impl Iterator<Item = Signature>) -> Result<Self, Malformed> {
        let mut all = Map::default();
        for signature in functions {
            let Signature { name, place, .. } = signature;
            let rule = signature.check(all.is_empty());
            let twice =
                all.insert(name, signature).map(|_| "another function has this name".into());
            if let Some(rule) = rule.err().or(twice) {
                return Err(Malformed {
                    message: format!("in `{name}`: {rule}"),
                    place: Some(place),
                });
            }
        }
        if all.is_empty() {
            return Err(Malformed { message: "there is no main program".into(), place: None });
        }
        Ok(Signatures(all))
    }

    fn function(&self, name: Name) -> Result<&Signature, String> {
        self.0.get(&name).ok_or_else(|| format!("there is no function `{name}`"))
    }

    pub fn operands<V>(&self, operands: &[Operand<V>]) -> Rule {
        operands.iter().try_for_each(|operand| {
            let (&Operand::Code(name) | &Operand::Static(name)) = operand else { return Ok(()) };
            match (self.function(name)?.descriptor, operand) {
                (None, _) => Err(format!("`{name}` has no descriptor, so it has no closures")),
                (Some(Descriptor { captures: 1.., .. }), Operand::Static(_)) => {
                    Err(format!("`{name}` captures values, so it has no static closure"))
                }
                _ => Ok(()),
            }
        })
    }

    pub fn call(&self, callee: Callee, arguments: usize) -> Rule {
        match callee {
            Callee::Direct(name) => {
                let routine =
                    || link::INTRINSICS.iter().find(|it| it.0.callee() == name)?.0.arity();
                let own = self.function(name).map(|function| function.parameters);
                takes(callee, own.or_else(|unknown| routine().ok_or(unknown))?, arguments)
            }
            Callee::Indirect if (1..=WIDEST + 2).contains(&arguments) => Ok(()),
            Callee::Indirect => {
                Err(format!("an indirect call has up to {WIDEST} arguments, and then its closure"))
            }
        }
    }

    pub fn op<V>(&self, op: Op<V>) -> Rule {
        use Arithmetic::*;
        match op {
            Op::Copy(word) | Op::Load(word, _) | Op::Runtime(_, word) => self.operands(&[word]),
            Op::Wrapping(ShiftLeft | ShiftRight, word, Operand::Word(0..64)) => {
                self.operands(&[word])
            }
            Op::Wrapping(ShiftLeft | ShiftRight, ..) => {
                Err("a shift is by an immediate from 0 to 63".into())
            }
            Op::Wrapping(_, left, right) | Op::Trapping(Add | Subtract | Multiply, left, right) => {
                self.operands(&[left, right])
            }
            Op::Trapping(other, ..) => Err(format!("{other:?} cannot trap")),
            Op::Choose(Condition(_, left, right), yes, no) => {
                self.operands(&[left, right, yes, no])
            }
            Op::Object(_) => Ok(()),
        }
    }

    pub fn fail_if<V>(&self, test: Condition<V>, fault: Fault, shown: Option<Operand<V>>) -> Rule {
        match (fault.shows_value(), &shown) {
            (true, None) => Err(format!("{fault:?} shows a value, and none is given")),
            (false, Some(_)) => Err(format!("{fault:?} shows no value, and one is given")),
            _ => self.operands(&[test.1, test.2]).and(self.operands(shown.as_slice())),
        }
    }
}

/// The bytes that a block has reserved and is filling.
#[derive(Default)]
pub(crate) struct Reservation {
    bytes: u32,
    stored: Set<u32>,
}

impl Reservation {
    pub fn reserve(&mut self, bytes: u32) -> Rule {
        self.close()?;
        self.bytes = bytes;
        if bytes.is_multiple_of(WORD) { Ok(()) } else { Err("it is not whole words".into()) }
    }

    pub fn store(&mut self, offset: u32) -> Rule {
        if offset >= self.bytes || !offset.is_multiple_of(WORD) {
            return Err(format!("it is not a word of the {} bytes that are reserved", self.bytes));
        }
        self.stored.insert(offset);
        Ok(())
    }

    pub fn op<V>(&self, op: Op<V>) -> Rule {
        let Op::Object(offset) = op else { return Ok(()) };
        let least_words = match i64::from(offset) & TAG_MASK {
            PAIR_TAG | RECORD_TAG | CELL_TAG => 2,
            CLOSURE_TAG => 1,
            _ => return Err("its tag is that of an Int".into()),
        };
        if offset / WORD + least_words > self.bytes / WORD {
            return Err(format!("it is not inside the {} bytes that are reserved", self.bytes));
        }
        Ok(())
    }

    /// Ends the reservation, which must have been filled.
    pub fn close(&mut self) -> Rule {
        let Reservation { bytes, stored } = std::mem::take(self);
        match (0..bytes).step_by(WORD as usize).find(|offset| !stored.contains(offset)) {
            Some(offset) => Err(format!("[heap + {offset}] was reserved, and has not been filled")),
            None => Ok(()),
        }
    }
}
