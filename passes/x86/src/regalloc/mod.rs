//! Register allocation: gives every variable a register, or a slot in the frame when it must.
//!
//! ```text
//! b0(n):                    b0(n@rdi):
//!   m = sub! n, 2             m@r14 = sub! n@rdi, 2
//!   r = call f(m)     =>      n@slot0 = n@rdi             a call spoils every register
//!   s = add! r, n             r@rdi = call f(m@r14)
//!   return s                  s@rdi = add! r@rdi, n@slot0
//!                             return s@rdi
//! ```
// only for allocate
//!
//! The program is in SSA form, so the two hard questions come apart:
//!
//! 1. [`spill`] decides *when* each variable is in a register, so that they are never too many.
//! 2. [`registers`] decides *which* one, and cannot fail. [`slots`] does the same for slots.
//!
//! All three ask [`Liveness`] which variables are still needed.

// only for allocate
mod distance;
// only for allocate
mod loops;
// only for allocate
mod registers;
// only for allocate
mod slots;
// only for allocate
mod spill;
// only for allocate
mod wishes;

use garter_ir::x86::{Function, Location, Placed, Program};
use garter_ir::{Name, OrderedSet, Set};

use crate::liveness::Liveness;

/// Allocates every function.
pub fn regalloc(program: &Program<Name>) -> Program<Placed> {
    program.map_functions(allocate)
}

/// A variable by its number, which makes sets and tables of them cheap.
type Variable = u32;

// only for allocate
/// A copy of a variable. It has at most one in a register and one in a slot.
#[derive(Clone, Copy, PartialEq)]
enum Home {
    Register(Variable),
    Slot(Variable),
}

// only for allocate
/// A variable and its register, or none for its slot.
type Assigned = (Variable, Option<garter_ir::x86::Register>);

fn allocate(function: &Function<Name>) -> Function<Placed> {
    // hole allocate: choose a location for each variable, and `map` the function
    let mut names = crossing_blocks(function);
    let numbered = function.map(|name| names.insert_full(name).0 as Variable);
    let spilled = spill::spill(&numbered, names.len());
    let slots = slots::assign(&spilled);
    registers::assign(&spilled, names.len()).map(|(variable, register)| Placed {
        name: names[variable as usize],
        location: register.map_or_else(|| Location::Slot(slots[&variable]), Location::Register),
    })
}

// only for allocate
/// The variables that are read outside their own block. They are numbered first, so that the sets
/// of those that are live between blocks are dense.
fn crossing_blocks(function: &Function<Name>) -> OrderedSet<Name> {
    let mut crossing = OrderedSet::default();
    for block in &function.blocks {
        let instructions = || block.instructions.iter().map(|(instruction, _)| instruction);
        let own: Set<_> = instructions().filter_map(|it| it.writes()).collect();
        let reads = instructions().flat_map(|it| it.reads()).chain(block.exit.0.reads());
        crossing.extend(reads.filter(|name| !own.contains(name)));
    }
    crossing
}

// only for allocate
impl Home {
    fn in_register(self) -> Option<Variable> {
        if let Home::Register(variable) = self { Some(variable) } else { None }
    }

    fn in_slot(self) -> Option<Variable> {
        if let Home::Slot(variable) = self { Some(variable) } else { None }
    }
}
