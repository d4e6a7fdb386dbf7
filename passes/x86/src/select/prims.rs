//! The instructions for each primitive and each check. An `Int` *n* is the word 2*n*.

use garter_ir::x86::layout::{self, CLOSURE_TAG, FALSE, PAIR_TAG, TAG_MASK, TRUE, TRUTH_BIT, WORD};
use garter_ir::x86::{Arithmetic, Comparison, Condition, Instruction, Op, Operand, Routine};
use garter_ir::{Fault, Name, Prim, Shape};

use super::builder::Builder;
use Arithmetic::{Add, And, Divide, Multiply, Or, Remainder, ShiftRight, Subtract, Xor};
use Operand::Word;

const ONE: Operand<Name> = Word(layout::int(1));

/// Writes all the steps of a primitive but the last, which it returns.
pub fn prim(
    code: &mut Builder,
    prim: Prim,
    operands: &[Operand<Name>],
    can_fail: bool,
) -> Op<Name> {
    // hole prim: the handout has the table; mind which results have lost their tag
    let arithmetic = if can_fail { Op::Trapping } else { Op::Wrapping };
    let operand = |index: usize| operands.get(index).copied().unwrap_or(Word(0));
    let (a, b) = (operand(0), operand(1));
    if can_fail && matches!(prim, Prim::Divide | Prim::Remainder) {
        let is_zero = Condition(Comparison::Equal, b, Word(0));
        code.push(Instruction::FailIf(is_zero, Fault::DivisionByZero, None));
    }
    match prim {
        Prim::Add1 => arithmetic(Add, a, ONE),
        Prim::Sub1 => arithmetic(Subtract, a, ONE),
        Prim::Negate => arithmetic(Subtract, Word(0), a),
        Prim::Add => arithmetic(Add, a, b),
        Prim::Subtract => arithmetic(Subtract, a, b),
        // 2a × b = 2ab, so one operand loses its tag, for free if it is a constant.
        Prim::Multiply => match (a, b) {
            (Word(constant), other) | (other, Word(constant)) => {
                arithmetic(Multiply, other, Word(constant >> 1))
            }
            _ => {
                arithmetic(Multiply, code.temporary("raw", Op::Wrapping(ShiftRight, a, Word(1))), b)
            }
        },
        // 2a / 2b = a / b, which needs its tag again. That overflows for the smallest Int over -1.
        Prim::Divide => {
            let quotient = code.temporary("raw", Op::Wrapping(Divide, a, b));
            arithmetic(Add, quotient, quotient)
        }
        Prim::Remainder => Op::Wrapping(Remainder, a, b),
        Prim::Less => boolean(Condition(Comparison::Less, a, b)),
        Prim::LessEqual => boolean(Condition(Comparison::LessEqual, a, b)),
        Prim::Greater => boolean(Condition(Comparison::Greater, a, b)),
        Prim::GreaterEqual => boolean(Condition(Comparison::GreaterEqual, a, b)),
        Prim::Equal => boolean(Condition(Comparison::Equal, a, b)),
        Prim::NotEqual => boolean(Condition(Comparison::NotEqual, a, b)),
        Prim::Not => Op::Wrapping(Xor, a, Word(TRUTH_BIT)),
        Prim::Pair => {
            code.push(Instruction::Reserve(2 * WORD));
            code.push(Instruction::Store(0, a));
            code.push(Instruction::Store(WORD, b));
            Op::Object(PAIR_TAG as u32)
        }
        Prim::First => Op::Load(a, -PAIR_TAG as i32),
        Prim::Second => Op::Load(a, WORD as i32 - PAIR_TAG as i32),
        Prim::Print => Op::Runtime(Routine::Print, a),
        Prim::Input => Op::Runtime(Routine::Input, Word(0)),
        Prim::Write => Op::Runtime(Routine::Write, a),
        Prim::WriteChar => Op::Runtime(Routine::WriteChar, a),
        Prim::Fail => Op::Runtime(Routine::Fail, a),
        Prim::IsPair => boolean(has_tag(code, a, PAIR_TAG)),
        Prim::IsFunction => boolean(has_tag(code, a, CLOSURE_TAG)),
        Prim::ShiftRight(bits) => {
            let shifted =
                code.temporary("raw", Op::Wrapping(ShiftRight, a, Word(bits.min(62).into())));
            Op::Wrapping(And, shifted, Word(!layout::INT_MASK))
        }
        Prim::BitAnd => Op::Wrapping(And, a, b),
        Prim::Choose => Op::Choose(Condition(Comparison::Equal, a, Word(TRUE)), b, operand(2)),
    }
}

/// Writes a dynamic check.
pub fn check(code: &mut Builder, shape: Shape, value: Operand<Name>) {
    // hole check: `FailIf` the tag is wrong, and for a function, the arity
    let (is_right, fault) = match shape {
        Shape::Int => {
            (Condition(Comparison::Disjoint, value, Word(layout::INT_MASK)), Fault::NotInt)
        }
        Shape::Bool => {
            let as_true = code.temporary("tag", Op::Wrapping(Or, value, Word(TRUTH_BIT)));
            (Condition(Comparison::Equal, as_true, Word(TRUE)), Fault::NotBool)
        }
        Shape::Pair => (has_tag(code, value, PAIR_TAG), Fault::NotPair),
        Shape::Function(_) => (has_tag(code, value, CLOSURE_TAG), Fault::NotFunction),
    };
    code.push(Instruction::FailIf(is_right.negated(), fault, Some(value)));
    if let Shape::Function(expected) = shape {
        let address = code.temporary("code", Op::Load(value, -CLOSURE_TAG as i32));
        let arity = code.temporary("arity", Op::Load(address, layout::ARITY_OFFSET));
        let differs = Condition(Comparison::NotEqual, arity, Word(layout::int(expected.into())));
        code.push(Instruction::FailIf(differs, Fault::Arity, None));
    }
}

// only for prim
fn boolean(condition: Condition<Name>) -> Op<Name> {
    Op::Choose(condition, Word(TRUE), Word(FALSE))
}

// only for prim, check
/// Taking the right tag away leaves the low bits clear.
fn has_tag(code: &mut Builder, value: Operand<Name>, tag: i64) -> Condition<Name> {
    let untagged = code.temporary("tag", Op::Wrapping(Subtract, value, Word(tag)));
    Condition(Comparison::Disjoint, untagged, Word(TAG_MASK))
}
