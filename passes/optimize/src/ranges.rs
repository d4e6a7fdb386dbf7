//! Marks as `safe` the arithmetic that the ranges of its operands keep from failing, and decides
//! the comparisons that they settle.
//!
//! ```text
//! let small = n < 2            let small = n < 2
//! if small: ...          =>    if small: ...
//! else:                        else:
//!   let t = n - 1                let t = safe n - 1
//!   let u = t > 0                let u = true
//! ```
//!
//! Safe arithmetic needs no test for overflow, can be done by `lea`, and is dead if it is unused.

use garter_ir::anf::{Atom, Op, Program, Statement};
use garter_ir::{Arenas, Prim};

use crate::support::{Interval, operand_bounds};

/// Uses what the range analysis knows.
pub fn ranges<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let bounds = operand_bounds(program);
    let main = program.main.rewrite(arena, &mut |block| {
        block.map_statements(arena, |statement| match *statement {
            Statement::Let(name, op, place) => {
                Statement::Let(name, improve(arena, op, bounds.get(&name)), place)
            }
            other => other,
        })
    });
    Program { main }
}

fn improve<'a>(arena: &'a Arenas<'a>, op: Op<'a>, operands: Option<&[Interval; 2]>) -> Op<'a> {
    let Some(&operands) = operands else { return op };
    // A parameter that every call gives the same number is that number.
    let mut constants = operands.iter().map(|interval| interval.constant());
    let op = op.map_atoms(arena, |atom| constants.next().flatten().map_or(atom, Atom::Int));
    let Op::Prim(prim, atoms) = op else { return op };
    let divides_by_zero = matches!(prim, Prim::Divide | Prim::Remainder) && operands[1].contains(0);
    let is_safe =
        prim.can_fail() && !divides_by_zero && Interval::of(prim, &operands[..atoms.len()]).fits();
    match decide(prim, operands) {
        Some(answer) => Op::Atom(Atom::Bool(answer)),
        None if is_safe => Op::Safe(prim, atoms),
        None => op,
    }
}

/// The answer of a comparison, if it is the same all through the intervals.
fn decide(prim: Prim, [a, b]: [Interval; 2]) -> Option<bool> {
    let less =
        |a: Interval, b: Interval| (a.high < b.low || a.low >= b.high).then_some(a.high < b.low);
    let are_apart = a.high < b.low || b.high < a.low;
    match prim {
        Prim::Less => less(a, b),
        Prim::Greater => less(b, a),
        Prim::LessEqual => less(b, a).map(|it| !it),
        Prim::GreaterEqual => less(a, b).map(|it| !it),
        Prim::Equal | Prim::NotEqual => are_apart.then_some(prim == Prim::NotEqual),
        _ => None,
    }
}
