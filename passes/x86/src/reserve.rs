//! Merges neighbouring allocations, so that the heap's limit is tested once for all of them.
//!
//! ```text
//! reserve 16                  reserve 32
//! [heap + 0] = l              [heap + 16] = l
//! [heap + 8] = r              [heap + 24] = r
//! p = heap + 1          =>    p = heap + 17
//! reserve 16                  [heap + 0] = k
//! [heap + 0] = k              [heap + 8] = p
//! [heap + 8] = p
//! ```
//!
//! The heap fills downward, so the earlier objects end up above the later ones.

use garter_ir::x86::{Instruction, Op, Program};
use garter_ir::{Name, Place};

/// A merged allocation stays far smaller than the nursery.
const MOST_BYTES: u32 = 1024;

/// Merges the allocations of each block that no call separates.
pub fn reserve(program: &Program<Name>) -> Program<Name> {
    program.map_functions(|function| {
        let mut function = function.clone();
        for block in &mut function.blocks {
            block.instructions = merge(std::mem::take(&mut block.instructions));
        }
        function
    })
}

fn merge(instructions: Vec<(Instruction<Name>, Place)>) -> Vec<(Instruction<Name>, Place)> {
    let mut merged: Vec<(Instruction<Name>, Place)> = vec![];
    // The `Reserve` that can still grow: its index, and its size so far.
    let mut open = None;
    for (instruction, place) in instructions {
        match (&instruction, open) {
            (&Instruction::Reserve(more), Some((index, size))) if size + more <= MOST_BYTES => {
                merged[index..].iter_mut().for_each(|(earlier, _)| make_room(earlier, more));
                open = Some((index, size + more));
                continue;
            }
            (&Instruction::Reserve(size), _) => open = Some((merged.len(), size)),
            (Instruction::Call(..), _) => open = None,
            (Instruction::Let(..) | Instruction::FailIf(..) | Instruction::Store(..), _) => {}
        }
        merged.push((instruction, place));
    }
    merged
}

/// Allows for the heap pointer being so many bytes lower.
fn make_room(instruction: &mut Instruction<Name>, bytes: u32) {
    if let Instruction::Reserve(offset)
    | Instruction::Store(offset, _)
    | Instruction::Let(_, Op::Object(offset)) = instruction
    {
        *offset += bytes;
    }
}
