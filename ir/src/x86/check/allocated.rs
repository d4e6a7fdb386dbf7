//! The rules for an allocation. Any that keeps them is right, however many slots it uses.
//!
//! - A location is a slot, or one of [`Register::ALLOCATABLE`].
//! - The parameters of one block are in different locations.
//! - A variable is defined again only to take the value that it has: by a `Copy`, or as a
//!   parameter for which every jump passes that value.
//! - `x@l` is read only if `x` was put in `l`, and on every path `l` still holds its value. A call
//!   spoils every register. A copy has the value of its original, so the two can share a location.

use super::at_parameters;
use super::flow::{MOST_WORDS, Table, solve};
use super::instructions::{Rule, Site};
use crate::x86::{Exit, Function, Instruction, Location, Op, Operand, Placed, Register};
use crate::{Malformed, Map, Name, Set};

/// What a variable holds: a constant, or whatever its first holder was given.
type Value = Operand<Name>;

/// What a location holds.
#[derive(Clone, Copy, Default, PartialEq)]
enum Content {
    #[default]
    Unset,
    Spoiled,
    /// Different things on different paths.
    Mixed,
    Value(Value),
}

pub(super) fn follow_values(function: &Function<Placed>) -> Result<(), Malformed> {
    let values = find_values(function)?;
    let successors =
        Vec::from_iter(function.blocks.iter().map(|b| b.exit.0.successors().collect()));
    let write = |table: &mut Table<Content>, target: Placed| {
        table.set(target.location, Content::Value(values.of[&target.name]));
    };
    let through = |label: usize, table: &mut Table<Content>| {
        let (block, site) = (&function.blocks[label], Site { function: function.name, label });
        block.parameters.iter().for_each(|&parameter| write(table, parameter));
        for (instruction, place) in &block.instructions {
            site.at(instruction, *place, || values.read(table, instruction.reads()))?;
            if let Instruction::Call(..) = instruction {
                table.spoil(Content::Spoiled);
            }
            instruction.writes().into_iter().for_each(|target| write(table, target));
        }
        site.at(&block.exit.0, block.exit.1, || values.read(table, block.exit.0.reads()))
    };
    solve(&successors, Table::default(), through, |_, ours, theirs| {
        Ok(ours.meet(theirs, |_, _| Content::Mixed))
    })
}

/// The value of each variable, and the locations that each has been put in.
#[derive(Default)]
struct Values {
    of: Map<Name, Value>,
    placed: Set<Placed>,
}

fn find_values(function: &Function<Placed>) -> Result<Values, Malformed> {
    let mut values = Values::default();
    let predecessors = function.predecessors();
    for block in &function.blocks {
        let site = Site { function: function.name, label: block.label };
        at_parameters(function, block, || {
            let mut taken = Set::default();
            for (index, &parameter) in block.parameters.iter().enumerate() {
                if !taken.insert(parameter.location) {
                    return Err(format!("two parameters are in {}", parameter.location));
                }
                let arguments = predecessors[block.label].iter().map(|&from| {
                    let Exit::Jump(_, words) = &function.blocks[from].exit.0 else {
                        unreachable!("only a jump goes to a block with parameters")
                    };
                    words[index]
                });
                values.define(parameter, values.common(parameter.name, arguments))?;
            }
            Ok(())
        })?;
        for (instruction, place) in &block.instructions {
            site.at(instruction, *place, || {
                values.were_placed(instruction.reads())?;
                let copied = match *instruction {
                    Instruction::Let(_, Op::Copy(word)) => values.value(word),
                    _ => None,
                };
                instruction.writes().map_or(Ok(()), |target| values.define(target, copied))
            })?;
        }
        site.at(&block.exit.0, block.exit.1, || values.were_placed(block.exit.0.reads()))?;
    }
    Ok(values)
}

impl Values {
    /// The value of an operand, unless its definition is still to come.
    fn value(&self, word: Operand<Placed>) -> Option<Value> {
        match word {
            Operand::Var(variable) => self.of.get(&variable.name).copied(),
            _ => Some(word.map(&mut |variable| variable.name)),
        }
    }

    /// The one value that all the arguments for a parameter have, if there is one.
    fn common(&self, name: Name, words: impl Iterator<Item = Operand<Placed>>) -> Option<Value> {
        let is_itself = |word: Operand<Placed>| word.variable().is_some_and(|v| v.name == name);
        let is_new = !self.of.contains_key(&name);
        let mut values = words.filter(|&w| !(is_new && is_itself(w))).map(|w| self.value(w));
        let first = values.next()??;
        values.all(|value| value == Some(first)).then_some(first)
    }

    /// Notes a definition, which gives a known value or a new one.
    fn define(&mut self, target: Placed, value: Option<Value>) -> Rule {
        let Placed { name, location } = target;
        match location {
            Location::Register(register) if Register::ALLOCATABLE.contains(&register) => {}
            Location::Slot(..MOST_WORDS) => {}
            _ => return Err(format!("{location} may not hold a variable")),
        }
        self.placed.insert(target);
        match self.of.insert(name, value.unwrap_or(Operand::Var(name))) {
            Some(before) if Some(before) != value => {
                Err(format!("`{name}` is defined again, and not with the value that it has"))
            }
            _ => Ok(()),
        }
    }

    fn were_placed(&self, reads: Vec<Placed>) -> Rule {
        match reads.into_iter().find(|read| !self.placed.contains(read)) {
            Some(Placed { name, location }) => {
                Err(format!("`{name}` has not been put in {location}"))
            }
            None => Ok(()),
        }
    }

    fn read(&self, table: &Table<Content>, reads: Vec<Placed>) -> Rule {
        reads.into_iter().try_for_each(|Placed { name, location }| {
            let instead = match table.get(location) {
                Content::Value(value) if value == self.of[&name] => return Ok(()),
                Content::Value(value) => format!("which holds `{value}` here"),
                Content::Unset => "which is not set here".into(),
                Content::Spoiled => "which a call has spoiled".into(),
                Content::Mixed => "which does not hold it on every path to here".into(),
            };
            Err(format!("`{name}` is read from {location}, {instead}"))
        })
    }
}
