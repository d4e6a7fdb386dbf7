//! The rules of X86.
//!
//! - Functions, operands, operations and allocations are as `instructions.rs` says.
//! - The blocks are in the order that `graph.rs` says.
//! - Over names, a variable is defined once in its function, and its definition dominates its uses.
//! - Over locations, every use reads the value that it read before: see `allocated.rs`.

mod allocated;
pub(crate) mod flow;
mod graph;
pub(crate) mod instructions;

use super::{Block, Exit, Function, Instruction, Label, Placed, Program};
use crate::{Malformed, Map, Name, listing::commas};
use graph::Dominators;
use instructions::{Reservation, Rule, Signature, Signatures, Site, Variable};

impl Program<Name> {
    /// Finds the first instruction that breaks a rule of X86 over names.
    pub fn check(&self) -> Result<(), Malformed> {
        self.check_with(single_assignment)
    }
}

impl Program<Placed> {
    /// Finds the first instruction that breaks a rule of X86 over registers and slots.
    pub fn check(&self) -> Result<(), Malformed> {
        self.check_with(|function, _| allocated::follow_values(function))
    }
}

impl<V> Program<V> {
    fn check_with(
        &self,
        variables: fn(&Function<V>, &Dominators) -> Result<(), Malformed>,
    ) -> Result<(), Malformed>
    where
        V: Variable,
    {
        let signatures = Signatures::new(self.functions.iter().map(|function| Signature {
            name: function.name,
            place: function.place,
            descriptor: function.descriptor,
            parameters: function.blocks.first().map_or(0, |entry| entry.parameters.len()),
            blocks: function.blocks.len(),
        }))?;
        for function in &self.functions {
            let dominators = graph::check(function)?;
            for block in &function.blocks {
                check_block(function, block, &signatures)?;
            }
            variables(function, &dominators)?;
        }
        Ok(())
    }
}

fn check_block<V: Variable>(
    function: &Function<V>,
    block: &Block<V>,
    signatures: &Signatures,
) -> Result<(), Malformed> {
    let site = Site { function: function.name, label: block.label };
    let mut reservation = Reservation::default();
    for (instruction, place) in &block.instructions {
        site.at(instruction, *place, || match *instruction {
            Instruction::Let(_, op) => signatures.op(op).and(reservation.op(op)),
            Instruction::FailIf(condition, fault, shown) => {
                signatures.fail_if(condition, fault, shown)
            }
            Instruction::Reserve(bytes) => reservation.reserve(bytes),
            Instruction::Store(offset, word) => {
                signatures.operands(&[word]).and(reservation.store(offset))
            }
            Instruction::Call(_, callee, ref words) => {
                signatures.call(callee, words.len())?;
                signatures.operands(words).and(reservation.close())
            }
        })?;
    }
    let (exit, place) = &block.exit;
    site.at(exit, *place, || {
        reservation.close()?;
        match *exit {
            Exit::Return(word) => signatures.operands(&[word]),
            Exit::TailCall(callee, ref words) => {
                signatures.call(callee, words.len()).and(signatures.operands(words))
            }
            Exit::Jump(_, ref words) => signatures.operands(words),
            Exit::Branch(condition, ..) => signatures.operands(&[condition.1, condition.2]),
        }
    })
}

/// Checks the parameters of a block.
fn at_parameters<V: Variable>(
    function: &Function<V>,
    block: &Block<V>,
    rules: impl FnOnce() -> Rule,
) -> Result<(), Malformed> {
    let heading = format_args!("b{}({})", block.label, commas(&block.parameters));
    Site { function: function.name, label: block.label }.at(heading, function.place, rules)
}

fn single_assignment(function: &Function<Name>, dominators: &Dominators) -> Result<(), Malformed> {
    // A block comes after those that dominate it, so a definition is met before its uses.
    let mut homes: Map<Name, Label> = Map::default();
    for block in &function.blocks {
        let site = Site { function: function.name, label: block.label };
        let mut step = |reads: &[Name], writes: &[Name]| {
            for name in reads {
                if !homes.get(name).is_some_and(|&home| dominators.dominates(home, block.label)) {
                    return Err(format!("`{name}` is not defined on every path to here"));
                }
            }
            writes.iter().try_for_each(|&name| match homes.insert(name, block.label) {
                Some(_) => Err(format!("`{name}` is defined twice")),
                None => Ok(()),
            })
        };
        at_parameters(function, block, || step(&[], &block.parameters))?;
        for (it, place) in &block.instructions {
            site.at(it, *place, || step(&it.reads(), it.writes().as_slice()))?;
        }
        site.at(&block.exit.0, block.exit.1, || step(&block.exit.0.reads(), &[]))?;
    }
    Ok(())
}
