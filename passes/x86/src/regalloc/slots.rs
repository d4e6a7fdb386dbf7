//! Gives each spilled variable a slot, sharing them to keep frames small and recursion deep.
//!
//! This is linear scan: a variable needs its slot over one interval of the function's text, and
//! two may share a slot if their intervals do not meet.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use garter_ir::x86::{Exit, Function};
use garter_ir::{Map, OrderedMap};

use super::{Home, Liveness, Variable};

/// The slot of each variable that has one.
pub fn assign(function: &Function<Home>) -> Map<Variable, u32> {
    let mut slots = Map::default();
    // Every slot so far, the one whose last holder ends soonest on top.
    let mut by_end: BinaryHeap<Reverse<(usize, u32)>> = BinaryHeap::new();
    for (variable, (start, end)) in intervals(function) {
        let mut slot = by_end.len() as u32;
        if let Some(&Reverse((last_end, free))) = by_end.peek()
            && last_end < start
        {
            by_end.pop();
            slot = free;
        }
        by_end.push(Reverse((end, slot)));
        slots.insert(variable, slot);
    }
    slots
}

/// The first and last position at which each slot matters, in order of the first.
fn intervals(function: &Function<Home>) -> OrderedMap<Variable, (usize, usize)> {
    let liveness = Liveness::new(function, &Home::in_slot);
    let predecessors = function.predecessors();
    let mut intervals = OrderedMap::default();
    let mut now = 0;
    let mut step = |homes: Vec<Home>| {
        for variable in homes.into_iter().filter_map(Home::in_slot) {
            intervals.entry(variable).or_insert((now, now)).1 = now;
        }
        now += 1;
    };
    for block in &function.blocks {
        step(block.parameters.clone());
        for (instruction, _) in &block.instructions {
            step(instruction.reads().into_iter().chain(instruction.writes()).collect());
        }
        let mut at_exit = block.exit.0.reads();
        if let Exit::Jump(target, _) = block.exit.0 {
            at_exit.extend(&function.blocks[target].parameters);
            if target <= block.label && predecessors[target].last() == Some(&block.label) {
                // What the next turn of a loop reads must last to the end of this one.
                at_exit.extend(liveness.live_in(target).iter().map(Home::Slot));
            }
        }
        step(at_exit);
    }
    intervals
}
