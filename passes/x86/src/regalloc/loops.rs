//! Finds the natural loops, and what the spiller wants to know of each before it goes in.

use garter_ir::x86::{Function, Instruction, Label};
use garter_ir::{Map, OrderedSet, Set};

use super::{Liveness, Variable};

#[derive(Default)]
pub struct Loop {
    /// The variables that it reads.
    pub reads: OrderedSet<Variable>,
    pub has_call: bool,
    /// The most variables that are live at once in it.
    pub pressure: u64,
}

/// The loop of each block that a jump goes back to.
pub fn find(function: &Function<Variable>, liveness: &Liveness<Variable>) -> Map<Label, Loop> {
    let predecessors = function.predecessors();
    let mut loops = Map::default();
    for header in 0..function.blocks.len() {
        // The loop is what reaches a backward jump without passing its header.
        let mut to_visit: Vec<_> =
            predecessors[header].iter().filter(|&&it| it >= header).collect();
        let mut seen = Set::default();
        while let Some(&label) = to_visit.pop() {
            if !seen.insert(label) {
                continue;
            }
            if label != header {
                to_visit.extend(&predecessors[label]);
            }
            let (found, block): (&mut Loop, _) =
                (loops.entry(header).or_default(), &function.blocks[label]);
            found.reads.extend(block.exit.0.reads());
            let at_start = liveness.walk_backward(block, |_, instruction, live| {
                found.reads.extend(instruction.reads());
                found.has_call |= matches!(instruction, Instruction::Call(..));
                found.pressure = found.pressure.max(live.len());
            });
            found.pressure = found.pressure.max(at_start.len());
        }
    }
    loops
}
