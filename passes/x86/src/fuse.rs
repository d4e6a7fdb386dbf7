//! Fuses a comparison with the branch that tests its result, so that no boolean is made.
//!
//! ```text
//! bit = and n, 2
//! even = 15 if bit == 0 else 7      =>      if (n & 2) == 0: b1 else: b2
//! if even == 15: b1 else: b2
//! ```
//!
//! In SSA form an operand still has its value wherever the result is used, so a condition can
//! be asked again there. But not after a call or in a loop, through which the operands would stay alive.

use garter_ir::x86::Operand::{Var, Word};
use garter_ir::x86::{
    Arithmetic, Block, Comparison, Condition, Exit, Function, Instruction, Op, Program,
};
use garter_ir::{Map, Name, Place, Set};

/// Fuses every condition that can be.
pub fn fuse(program: &Program<Name>) -> Program<Name> {
    program.map_functions(|function| {
        let mut function = function.clone();
        let mut definitions = Map::default();
        let jumps_back =
            |it: &Block<Name>| it.exit.0.successors().into_iter().find(|&to| to <= it.label);
        let loops = Set::from_iter(function.blocks.iter().filter_map(jumps_back));
        for block in &mut function.blocks {
            if loops.contains(&block.label) {
                definitions.clear();
            }
            for (instruction, place) in &mut block.instructions {
                if let Instruction::Let(target, op) = instruction {
                    if let Op::Choose(condition, ..) = op {
                        *condition = fused(*condition, *place, &definitions).0;
                    }
                    definitions.insert(*target, (*op, *place));
                } else if let Instruction::Call(..) = instruction {
                    definitions.clear();
                }
            }
            if let (Exit::Branch(condition, ..), place) = &mut block.exit {
                (*condition, *place) = fused(*condition, *place, &definitions);
            }
        }
        drop_unused(&mut function);
        function
    })
}

/// The same condition, asked of what its operand was computed from, and the place of that.
fn fused(
    condition: Condition<Name>,
    place: Place,
    definitions: &Map<Name, (Op<Name>, Place)>,
) -> (Condition<Name>, Place) {
    match condition {
        Condition(Comparison::NotEqual, ..) => {
            let (opposite, place) = fused(condition.negated(), place, definitions);
            (opposite.negated(), place)
        }
        Condition(Comparison::Equal, Var(name), Word(word)) => match definitions.get(&name) {
            Some(&(Op::Choose(inner, Word(yes), Word(no)), place)) if yes == word && no != word => {
                (inner, place)
            }
            Some(&(Op::Wrapping(Arithmetic::And, left, right), _)) if word == 0 => {
                (Condition(Comparison::Disjoint, left, right), place)
            }
            _ => (condition, place),
        },
        _ => (condition, place),
    }
}

/// Drops the booleans and masks that nothing reads now. Every use comes after its definition, so
/// one walk backward finds them all.
fn drop_unused(function: &mut Function<Name>) {
    let mut used = Set::default();
    for block in function.blocks.iter_mut().rev() {
        used.extend(block.exit.0.reads());
        block.instructions.reverse();
        block.instructions.retain(|(instruction, _)| {
            let is_unused = matches!(instruction,
                Instruction::Let(target, Op::Choose(..) | Op::Wrapping(Arithmetic::And, ..))
                    if !used.contains(target));
            if !is_unused {
                used.extend(instruction.reads());
            }
            !is_unused
        });
        block.instructions.reverse();
    }
}
