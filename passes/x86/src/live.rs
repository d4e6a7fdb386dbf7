//! Liveness by name, for those who show it.

use garter_ir::x86::{Block, Function};
use garter_ir::{Name, OrderedSet};
use roaring::RoaringBitmap as Bits;

use crate::liveness::Liveness;

/// For each block, the variables that are live before each instruction, and then before its exit.
pub fn live_variables(function: &Function<Name>) -> Vec<Vec<Vec<Name>>> {
    let mut names = OrderedSet::default();
    function.map(|name| names.insert(name));
    let number = |name| names.get_index_of(&name).map(|index| index as u32);
    let named = |live: &Bits| Vec::from_iter(live.iter().map(|index| names[index as usize]));
    let liveness = Liveness::new(function, &number);
    let sets = |block: &Block<Name>| {
        let mut sets = vec![];
        let first = liveness.walk_backward(block, |_, _, after| sets.push(named(after)));
        sets.push(named(&first));
        sets.reverse();
        sets
    };
    function.blocks.iter().map(sets).collect()
}
