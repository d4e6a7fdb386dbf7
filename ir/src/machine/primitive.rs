//! What the primitives mean, on values that are words.

use super::memory::Word;
use super::{Open, Stop, World};
use crate::anf::Atom;
use crate::x86::Routine;
use crate::x86::layout::*;
use crate::{Fault, MAX_INT, MIN_INT, Prim, Shape};

impl Prim {
    /// What the interpreters make of this primitive on integers and booleans.
    ///
    /// It is `None` if the operands do not suit it, or if it needs the heap or has an effect.
    ///
    /// ```
    /// use garter_ir::{Fault, MAX_INT, Prim, anf::Atom::Int};
    /// assert_eq!(Prim::Remainder.evaluate(&[Int(-7), Int(2)]), Some(Ok(Int(-1))));
    /// assert_eq!(Prim::Add1.evaluate(&[Int(MAX_INT)]), Some(Err(Fault::Overflow)));
    /// assert_eq!(Prim::Not.evaluate(&[Int(0)]), None);
    /// ```
    pub fn evaluate(self, operands: &[Atom]) -> Option<Result<Atom, Fault>> {
        if operands.len() != self.operands().len() {
            return None;
        }
        let mut words = [0; 3];
        for ((word, operand), shape) in words.iter_mut().zip(operands).zip(self.operands()) {
            *word = match (*operand, shape) {
                (Atom::Int(n @ MIN_INT..=MAX_INT), None | Some(Shape::Int)) => int(n),
                (Atom::Bool(truth), None | Some(Shape::Bool)) => boolean(truth),
                _ => return None,
            };
        }
        let atom = |word| match word {
            FALSE | TRUE => Atom::Bool(word == TRUE),
            _ => Atom::Int(word >> 1),
        };
        Some(calculate(self, words)?.map(atom))
    }
}

pub(super) fn boolean(truth: bool) -> Word {
    if truth { TRUE } else { FALSE }
}

/// The result of a primitive that needs nothing but its operands, which have the right shapes.
#[inline(always)]
fn calculate(prim: Prim, [first, second, third]: [Word; 3]) -> Option<Result<Word, Fault>> {
    let (a, b) = (first >> 1, second >> 1);
    let exact =
        |n| if (MIN_INT..=MAX_INT).contains(&n) { Ok(int(n)) } else { Err(Fault::Overflow) };
    Some(match prim {
        Prim::Add1 => exact(a + 1),
        Prim::Sub1 => exact(a - 1),
        Prim::Negate => exact(-a),
        Prim::Add => exact(a + b),
        Prim::Subtract => exact(a - b),
        Prim::Multiply => exact(a.saturating_mul(b)),
        Prim::Divide | Prim::Remainder if b == 0 => Err(Fault::DivisionByZero),
        Prim::Divide => exact(a / b),
        Prim::Remainder => exact(a % b),
        Prim::ShiftRight(power) => exact(a >> power.min(62)),
        Prim::BitAnd => exact(a & b),
        Prim::Less => Ok(boolean(a < b)),
        Prim::LessEqual => Ok(boolean(a <= b)),
        Prim::Greater => Ok(boolean(a > b)),
        Prim::GreaterEqual => Ok(boolean(a >= b)),
        Prim::Equal => Ok(boolean(first == second)),
        Prim::NotEqual => Ok(boolean(first != second)),
        Prim::Not => Ok(boolean(first == FALSE)),
        Prim::IsPair => Ok(boolean(first & TAG_MASK == PAIR_TAG)),
        Prim::IsFunction => Ok(boolean(first & TAG_MASK == CLOSURE_TAG)),
        Prim::Choose => Ok(if first == TRUE { second } else { third }),
        Prim::Pair | Prim::First | Prim::Second => return None,
        Prim::Print | Prim::Input | Prim::Write | Prim::WriteChar | Prim::Fail => return None,
    })
}

impl World<'_> {
    /// The fault, if a value does not have this shape.
    #[inline(always)]
    pub(super) fn misfit(&self, value: Word, shape: Shape) -> Option<Fault> {
        match shape {
            Shape::Int => (value & INT_MASK != 0).then_some(Fault::NotInt),
            Shape::Bool => (value | TRUTH_BIT != TRUE).then_some(Fault::NotBool),
            Shape::Pair => (value & TAG_MASK != PAIR_TAG).then_some(Fault::NotPair),
            Shape::Function(_) if value & TAG_MASK != CLOSURE_TAG => Some(Fault::NotFunction),
            Shape::Function(arity) => {
                let code = self.memory.load(value - CLOSURE_TAG);
                let found = code.and_then(|code| self.memory.load(code + ARITY_OFFSET as Word));
                (found.ok() != Some(int(arity.into()))).then_some(Fault::Arity)
            }
        }
    }

    /// The objection to an operation that meets a value of the wrong shape, and has no check.
    #[cold]
    pub(super) fn wrong_shape(&self, operation: &str, fault: Fault, value: Word) -> Stop {
        let shown = match fault {
            Fault::Arity => "a function with another number of parameters".into(),
            _ => self.console.show(value, &self.memory, 60).unwrap_or("a large pair".into()),
        };
        Stop::Stuck(format!("{operation} has no check, and meets {shown}"))
    }

    /// Replaces a primitive's operands, on top of the stack, by its result.
    #[inline(always)]
    pub(super) fn apply(&mut self, prim: Prim, stack: &mut Vec<Word>) -> Result<(), Stop> {
        let shapes = prim.operands();
        let start = stack.len() - shapes.len();
        let mut operands = [0; 3];
        for ((operand, &value), &shape) in operands.iter_mut().zip(&stack[start..]).zip(shapes) {
            if let Some(fault) = shape.and_then(|shape| self.misfit(value, shape)) {
                return Err(self.wrong_shape(&format!("`{}`", prim.symbol()), fault, value));
            }
            *operand = value;
        }
        let [first, second, _] = operands;
        if matches!(prim, Prim::Equal | Prim::NotEqual) && first & TAG_MASK == CLOSURE_TAG {
            self.compare_closure(first, second)?;
        }
        let result = match prim {
            Prim::Pair => self.object(start, stack)? + PAIR_TAG,
            Prim::First => self.memory.word(first, 0)?,
            Prim::Second => self.memory.word(first, 1)?,
            Prim::Print => self.console.call(Routine::Print, first, &self.memory)?,
            Prim::Input => self.console.call(Routine::Input, first, &self.memory)?,
            Prim::Write => self.console.call(Routine::Write, first, &self.memory)?,
            Prim::WriteChar => self.console.call(Routine::WriteChar, first, &self.memory)?,
            Prim::Fail => self.console.call(Routine::Fail, first, &self.memory)?,
            _ => calculate(prim, operands)
                .expect("the other primitives are above")
                .map_err(|fault| Stop::Fault(fault, first))?,
        };
        stack.truncate(start);
        stack.push(result);
        Ok(())
    }

    /// Reserves the bytes for so many objects. All values that matter are on the stack.
    #[inline]
    pub(super) fn allocate(
        &mut self,
        objects: usize,
        bytes: u32,
        stack: &mut [Word],
    ) -> Result<(), Stop> {
        self.counts.allocations += objects as u64;
        self.counts.bytes += u64::from(bytes);
        self.memory.reserve(bytes, |collector| collector.guess(stack))
    }

    fn compare_closure(&mut self, closure: Word, other: Word) -> Result<(), Stop> {
        let code = |closure| self.memory.load(closure - CLOSURE_TAG);
        if other != closure && other & TAG_MASK == CLOSURE_TAG && code(closure)? == code(other)? {
            self.leave_open(Open::ClosuresCompared);
        }
        Ok(())
    }
}
