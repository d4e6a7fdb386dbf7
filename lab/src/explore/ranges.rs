//! Live ranges: from where to where each variable holds its register or its slot.
//!
//! A function is taken as the rows of its text form: for each block a heading, its instructions and
//! its exit. Row `r` reads at the *point* `2r`, and writes at `2r + 1`. A variable is live at every
//! point on a path back from where it is read to where it was written.

use std::collections::BTreeSet;

use garter_ir::x86::{Function, Instruction, Location, Op, Operand, Placed};
use garter_ir::{OrderedMap, Program};
use serde::Serialize;

use super::AnyPass;

/// A function with more rows than this gets no chart.
const MAX_ROWS: usize = 2_000;

/// The result of register allocation.
#[derive(Serialize)]
pub struct Allocation<'e> {
    pass: &'e str,
    most_rows: usize,
    charts: Vec<Chart>,
}

#[derive(Serialize)]
struct Chart {
    function: String,
    /// The registers in use, and then the slots.
    locations: Vec<String>,
    ranges: Vec<LiveRange>,
    /// The rows that copy from a register to a slot.
    spills: Vec<usize>,
    /// The rows that copy from a slot to a register.
    reloads: Vec<usize>,
}

/// One variable in one location.
#[derive(Serialize)]
struct LiveRange {
    variable: String,
    location: String,
    /// The first and the last point of each stretch in which it is live.
    stretches: Vec<(usize, usize)>,
    reads: Vec<usize>,
    writes: Vec<usize>,
}

#[derive(Default)]
struct Row {
    reads: Vec<Placed>,
    writes: Vec<Placed>,
    /// The rows that can run just before it.
    predecessors: Vec<usize>,
    /// Where it copies from and to, if that is all that it does.
    copy: Option<(Location, Location)>,
}

/// The charts of the first Allocated program.
pub fn measure<'e>(passes: &'e [AnyPass]) -> Option<Allocation<'e>> {
    passes.iter().find_map(|pass| {
        let Some(Program::Allocated(program)) = pass.closed() else { return None };
        let charts = program.functions.iter().filter_map(chart).collect();
        Some(Allocation { pass: &pass.name, most_rows: MAX_ROWS, charts })
    })
}

fn chart(function: &Function<Placed>) -> Option<Chart> {
    let rows = Some(rows(function)).filter(|rows| rows.len() <= MAX_ROWS)?;
    let mut uses: OrderedMap<Placed, (Vec<usize>, Vec<usize>)> = OrderedMap::default();
    for (index, row) in rows.iter().enumerate() {
        row.reads.iter().for_each(|&placed| uses.entry(placed).or_default().0.push(index));
        row.writes.iter().for_each(|&placed| uses.entry(placed).or_default().1.push(index));
    }
    let locations: BTreeSet<Location> = uses.keys().map(|placed| placed.location).collect();
    let ranges = uses.into_iter().map(|(placed, (reads, writes))| LiveRange {
        variable: placed.name.to_string(),
        location: placed.location.to_string(),
        stretches: stretches(&rows, &reads, &writes),
        reads,
        writes,
    });
    let copies = |from_slot, to_slot| {
        let is_slot = |location| matches!(location, Location::Slot(_));
        let fits = |(from, to)| (is_slot(from), is_slot(to)) == (from_slot, to_slot);
        (0..rows.len()).filter(|&index| rows[index].copy.is_some_and(fits)).collect()
    };
    Some(Chart {
        function: function.name.to_string(),
        locations: locations.iter().map(Location::to_string).collect(),
        ranges: ranges.collect(),
        spills: copies(false, true),
        reloads: copies(true, false),
    })
}

fn rows(function: &Function<Placed>) -> Vec<Row> {
    let (mut rows, mut headings, mut exits) = (vec![], vec![], vec![]);
    for block in &function.blocks {
        headings.push(rows.len());
        rows.push(Row { writes: block.parameters.clone(), ..Row::default() });
        for (instruction, _) in &block.instructions {
            let copy = match instruction {
                Instruction::Let(to, Op::Copy(Operand::Var(from))) => {
                    Some((from.location, to.location))
                }
                _ => None,
            };
            let (reads, writes) = (instruction.reads(), Vec::from_iter(instruction.writes()));
            rows.push(Row { reads, writes, predecessors: vec![rows.len() - 1], copy });
        }
        exits.push(rows.len());
        let (reads, predecessors) = (block.exit.0.reads(), vec![rows.len() - 1]);
        rows.push(Row { reads, predecessors, ..Row::default() });
    }
    for (heading, blocks) in headings.into_iter().zip(function.predecessors()) {
        rows[heading].predecessors = blocks.into_iter().map(|label| exits[label]).collect();
    }
    rows
}

/// Where a variable is live, given the rows that read it and those that write it, in order.
fn stretches(rows: &[Row], reads: &[usize], writes: &[usize]) -> Vec<(usize, usize)> {
    let mut live: BTreeSet<usize> = writes.iter().map(|row| 2 * row + 1).collect();
    let mut needed_by = reads.to_vec();
    while let Some(row) = needed_by.pop() {
        live.insert(2 * row);
        // The point after a write is in the set from the start, so the search stops there.
        needed_by.extend(rows[row].predecessors.iter().filter(|&row| live.insert(2 * row + 1)));
    }
    let points = Vec::from_iter(live);
    points.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_has_a_hole_in_the_branch_that_does_not_need_it_and_spans_a_loop() {
        let after = |rows: &[usize]| Row { predecessors: rows.into(), ..Row::default() };
        // Row 1 branches to 2, which returns, and to 3, which is the head of a loop that ends at 5.
        let rows = [&[][..], &[0], &[1], &[1, 5], &[3], &[4]].map(after);
        assert_eq!(stretches(&rows, &[4], &[0]), [(1, 3), (6, 11)]);
        assert_eq!(stretches(&rows, &[4], &[3]), [(7, 8)]);
        assert_eq!(stretches(&rows, &[], &[4]), [(9, 9)]);
    }
}
