//! Liveness: a variable is *live* at a point if some path from there reads it before writing it.
//!
//! This is the classic backward dataflow analysis, repeated until nothing changes.

use garter_ir::x86::{Block, Function, Instruction, Label};
use roaring::RoaringBitmap as Bits;

/// The analysis of one function.
pub struct Liveness<'f, V> {
    function: &'f Function<V>,
    /// The number of each thing that is followed. The others are ignored.
    number: &'f dyn Fn(V) -> Option<u32>,
    live_in: Vec<Bits>,
}

impl<'f, V: Copy> Liveness<'f, V> {
    pub fn new(function: &'f Function<V>, number: &'f dyn Fn(V) -> Option<u32>) -> Self {
        // hole liveness: start from empty sets, and walk the blocks until no set changes
        let live_in = vec![Bits::new(); function.blocks.len()];
        let mut liveness = Liveness { function, number, live_in };
        let predecessors = function.predecessors();
        // Later blocks go first, so that only a loop makes a block come up twice.
        let mut stale: std::collections::BTreeSet<Label> = (0..function.blocks.len()).collect();
        while let Some(label) = stale.pop_last() {
            let block = &function.blocks[label];
            let mut live = liveness.walk_backward(block, |_, _, _| {});
            block.parameters.iter().filter_map(|&it| number(it)).for_each(|it| _ = live.remove(it));
            // Sets only grow, so their sizes tell.
            if live.len() > liveness.live_in[label].len() {
                // Many variables that stay live together take less room as runs of numbers.
                live.optimize();
                liveness.live_in[label] = live;
                stale.extend(&predecessors[label]);
            }
        }
        liveness
    }

    /// What is live at the start of a block, before its parameters are bound.
    pub fn live_in(&self, label: Label) -> &Bits {
        &self.live_in[label]
    }

    /// Visits the instructions from last to first, each with its index and what is live after it.
    /// Returns what is live before the first.
    pub fn walk_backward(
        &self,
        block: &Block<V>,
        mut visit: impl FnMut(usize, &Instruction<V>, &Bits),
    ) -> Bits {
        // hole walk_backward: going up, a write ends a life and a read starts one
        let mut live = Bits::new();
        block.exit.0.successors().for_each(|successor| live |= &self.live_in[successor]);
        live.extend(block.exit.0.reads().into_iter().filter_map(self.number));
        for (index, (instruction, _)) in block.instructions.iter().enumerate().rev() {
            visit(index, instruction, &live);
            if let Some(written) = instruction.writes().and_then(self.number) {
                live.remove(written);
            }
            live.extend(instruction.reads().into_iter().filter_map(self.number));
        }
        live
    }

    // only for allocate
    /// What is live before a block's first instruction, and for each instruction the things that
    /// it reads or writes and that are dead after it.
    pub fn deaths(&self, label: Label) -> (Bits, Vec<Vec<u32>>) {
        let block = &self.function.blocks[label];
        let mut deaths = vec![vec![]; block.instructions.len()];
        let at_start = self.walk_backward(block, |index, instruction, live| {
            let touched = instruction.reads().into_iter().chain(instruction.writes());
            deaths[index] =
                touched.filter_map(self.number).filter(|&it| !live.contains(it)).collect();
        });
        (at_start, deaths)
    }
}
