//! Root maps: at each point where the collector may run, the locations that hold a value that is
//! still needed. The collector follows exactly these, and updates them when objects move.

use garter_ir::framed::Roots;
use garter_ir::x86::{Function, Instruction, Location, Placed};
use garter_ir::{Name, OrderedSet, Set};

use crate::liveness::Liveness;

/// With *n* values live across *n* calls the maps are quadratic, so a function's are limited.
pub const MAX_ROOTS: u64 = 30_000_000;

/// For each block, the maps of its `Reserve`s and `Call`s, the last first. `None` past the limit.
pub fn root_maps(function: &Function<Placed>) -> Option<Vec<Vec<Roots>>> {
    let instructions = function.blocks.iter().flat_map(|block| &block.instructions);
    let raw: Set<Name> = instructions
        .filter_map(|(instruction, _)| match instruction {
            Instruction::Let(target, op) if op.is_raw() => Some(target.name),
            _ => None,
        })
        .collect();
    let mut locations: OrderedSet<Location> = OrderedSet::default();
    let numbered = function.map(|placed| {
        (!raw.contains(&placed.name)).then(|| locations.insert_full(placed.location).0 as u32)
    });
    let liveness = Liveness::new(&numbered, &std::convert::identity);

    let mut total = 0;
    let maps_of_block = |block| {
        let mut maps = vec![];
        liveness.walk_backward(block, |_, instruction, live| {
            if matches!(instruction, Instruction::Reserve(_) | Instruction::Call(..)) {
                total += live.len();
                if total > MAX_ROOTS {
                    return;
                }
                // A call's result is live afterwards, but is not there yet.
                let result = instruction.writes().flatten();
                let roots = live.iter().filter(|&number| Some(number) != result);
                maps.push(roots.map(|number| locations[number as usize]).collect());
            }
        });
        (total <= MAX_ROOTS).then_some(maps)
    };
    numbered.blocks.iter().map(maps_of_block).collect()
}
