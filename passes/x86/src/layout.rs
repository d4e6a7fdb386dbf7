//! Takes jumps out of the way: skips blocks that only jump, and copies a block that only tests or
//! returns to where it is jumped to. So a loop is tested at its bottom, with one branch a turn.
//! A block that ends in an error goes last.
//!
//! ```text
//! b1:                               b1:
//!   if rdi == 0: b2 else: b3          if rdi == 0: b2 else: b3
//! b3:                         =>    b3:
//!   rdi = sub! rdi, 2                 rdi = sub! rdi, 2
//!   jump b1                           if rdi == 0: b2 else: b3
//! ```

use garter_ir::OrderedSet;
use garter_ir::framed::{Block, Exit, Function, Instruction, Program};
use garter_ir::x86::{Label, Op, Routine};

/// The most instructions that are copied to save a jump.
const SHORT: usize = 3;
/// A loop may be all jumps, so the search for the end of a chain gives up.
const LONGEST_CHAIN: usize = 8;

/// Lays out every function.
pub fn layout(program: &Program) -> Program {
    let functions = program.functions.iter().map(|function| {
        let shortened: Vec<_> =
            function.blocks.iter().map(|it| shorten(it, &function.blocks)).collect();
        Function { blocks: drop_unreached(shortened), ..*function }
    });
    Program { functions: functions.collect(), symbols: program.symbols.clone() }
}

fn shorten(block: &Block, blocks: &[Block]) -> Block {
    let mut block = block.clone();
    retarget(&mut block.exit.0, |label| skip_jumps(label, blocks));
    if let Exit::Jump(target) = block.exit.0
        && is_worth_copying(&blocks[target])
    {
        block.instructions.extend(blocks[target].instructions.iter().cloned());
        block.exit = blocks[target].exit.clone();
        retarget(&mut block.exit.0, |label| skip_jumps(label, blocks));
    }
    block
}

fn skip_jumps(mut label: Label, blocks: &[Block]) -> Label {
    for _ in 0..LONGEST_CHAIN {
        match blocks[label].exit.0 {
            Exit::Jump(next) if blocks[label].instructions.is_empty() => label = next,
            _ => break,
        }
    }
    label
}

fn is_worth_copying(block: &Block) -> bool {
    let is_light =
        |it: &Instruction| !matches!(it, Instruction::Call(..) | Instruction::Reserve(..));
    block.instructions.len() <= SHORT && block.instructions.iter().all(|(it, _)| is_light(it))
}

/// Drops the blocks that nothing reaches now. The rest keep their order, but for the errors.
fn drop_unreached(mut blocks: Vec<Block>) -> Vec<Block> {
    let mut reached = OrderedSet::from_iter([0]);
    let mut visited = 0;
    while let Some(&label) = reached.get_index(visited) {
        reached.extend(blocks[label].exit.0.successors());
        visited += 1;
    }
    reached.sort_by_cached_key(|&label| (label > 0 && is_error(&blocks[label]), label));
    let position = |label| reached.get_index_of(&label).expect("it was reached");
    blocks.retain(|block| reached.contains(&block.label));
    blocks.sort_by_key(|block| position(block.label));
    for block in &mut blocks {
        block.label = position(block.label);
        retarget(&mut block.exit.0, position);
    }
    blocks
}

fn is_error(block: &Block) -> bool {
    let fails = |it: &Instruction| matches!(it, Instruction::Let(_, Op::Runtime(Routine::Fail, _)));
    block.exit.0 == Exit::Return && block.instructions.iter().any(|(it, _)| fails(it))
}

fn retarget(exit: &mut Exit, f: impl Fn(Label) -> Label) {
    match exit {
        Exit::Return | Exit::TailCall(..) => {}
        Exit::Jump(target) => *target = f(*target),
        Exit::Branch(_, yes, no) => (*yes, *no) = (f(*yes), f(*no)),
    }
}
