//! Which functions can be moved to their one call.

use garter_ir::anf::Block;
use garter_ir::{Map, Name, Set};

use super::{Census, calls_in};

/// A variable is copied into each closure that it passes through, so moves nest no deeper than this.
const DEEPEST: usize = 16;

/// The functions that are called once and have no other use, but for those that would nest too deep.
pub fn movable(main: &Block) -> Set<Name> {
    let (census, mut movable) = (Census::of(main), Set::default());
    // Bodies, each with the number of functions around it: those to visit, and those not yet called.
    let (mut pending, mut uncalled) = (vec![(*main, 0)], Map::default());
    while let Some((body, depth)) = pending.pop() {
        body.walk_local(&mut |block| {
            for function in block.functions() {
                match census.uses(function.name) == 1 && census.is_only_called(function.name) {
                    true => _ = uncalled.insert(function.name, (function.body, depth)),
                    false => pending.push((function.body, depth + 1)),
                }
            }
            for (callee, _) in calls_in(block) {
                let Some((body, at_home)) = uncalled.remove(&callee) else { continue };
                let moves = depth < DEEPEST || depth == at_home;
                movable.extend(moves.then_some(callee));
                pending.push((body, 1 + if moves { depth } else { at_home }));
            }
        });
    }
    movable
}
