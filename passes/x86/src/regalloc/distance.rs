//! How soon a variable is used again, reading the blocks from first to last.
//!
//! That ignores which way branches go. It is only advice: a wrong guess costs a copy, no more.

use garter_ir::x86::{Exit, Function, Instruction, Label};

use super::Variable;

/// A position counts instructions and exits from the start of the function.
pub struct Distances {
    block_starts: Vec<usize>,
    /// The positions at which each variable is read, in order.
    uses: Vec<Vec<usize>>,
    calls: Vec<usize>,
}

impl Distances {
    pub fn new(function: &Function<Variable>, variables: usize) -> Self {
        let mut all =
            Distances { block_starts: vec![], uses: vec![vec![]; variables], calls: vec![] };
        let mut now = 0;
        for block in &function.blocks {
            all.block_starts.push(now);
            for (instruction, _) in &block.instructions {
                instruction.reads().iter().for_each(|&it| all.uses[it as usize].push(now));
                if matches!(instruction, Instruction::Call(..)) {
                    all.calls.push(now);
                }
                now += 1;
            }
            block.exit.0.reads().iter().for_each(|&it| all.uses[it as usize].push(now));
            if matches!(block.exit.0, Exit::TailCall(..)) {
                all.calls.push(now);
            }
            now += 1;
        }
        all
    }

    pub fn position(&self, label: Label, index: usize) -> usize {
        self.block_starts[label] + index
    }

    /// The position of the first use at or after `now`.
    pub fn next_use(&self, variable: Variable, now: usize) -> usize {
        first_from(&self.uses[variable as usize], now)
    }

    /// Whether a register that held the variable would be read before a call spoiled it.
    pub fn is_used_before_a_call(&self, variable: Variable, now: usize) -> bool {
        self.next_use(variable, now) <= first_from(&self.calls, now)
    }
}

fn first_from(positions: &[usize], now: usize) -> usize {
    positions
        .get(positions.partition_point(|&position| position < now))
        .copied()
        .unwrap_or(usize::MAX)
}
