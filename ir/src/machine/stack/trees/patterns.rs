//! What patterns mean. Each is tried against the value just as it is written, so this is no match
//! compiler, and can be the judge of one.

use std::ops::Range;

use crate::machine::memory::{UNSET, Word};
use crate::machine::stack::Machine;
use crate::machine::{Open, Stop, stuck};
use crate::x86::layout::*;

pub(super) enum Pattern {
    Any,
    /// A pattern, and the word of the frame that names the whole value.
    As(Box<Pattern>, usize),
    Int(i64),
    Pair(Vec<Pattern>),
    /// A string is a constructor too, whose field is a list of numbers.
    Constructor(Constructor, Vec<Pattern>),
    /// The first elements, and the rest.
    List(Vec<Pattern>, Box<Pattern>),
    Or(Vec<Pattern>),
}

/// What a value shows of the constructor that made it.
#[derive(Clone)]
pub(super) struct Constructor {
    pub rank: usize,
    /// The ranks of all the constructors of its type.
    pub siblings: Range<usize>,
}

pub(super) const BOOLEANS: Range<usize> = rank(FALSE)..rank(TRUE) + 1;
/// A cell has no rank, so it borrows that of unit, which no pattern asks for.
const LISTS: Range<usize> = rank(EMPTY)..rank(UNIT) + 1;
pub(super) const NIL: Constructor = Constructor { rank: rank(EMPTY), siblings: LISTS };
pub(super) const CONS: Constructor = Constructor { rank: rank(UNIT), siblings: LISTS };

/// The test of one case.
pub(super) struct Test {
    pub pattern: Pattern,
    /// The words of the frame for the pattern's names. The matched value is just below them.
    pub names: Range<usize>,
    /// Whether the types promise that the value is of the pattern's kind.
    pub is_typed: bool,
}

impl Test {
    /// Whether the matched value fits. If it does, the names have their values.
    pub fn run(&self, machine: &mut Machine) -> Result<bool, Stop> {
        // These words may hold the names of an earlier case.
        let start = machine.base + self.names.start;
        machine.stack.truncate(start);
        machine.stack.resize(start + self.names.len(), UNSET);
        let fits = self.fits(&self.pattern, machine.stack[start - 1], machine)?;
        if fits && machine.stack[start..].contains(&UNSET) {
            return Err(Stop::Error("a name is not bound on both sides of `|`".into(), None));
        }
        Ok(fits)
    }

    /// It goes on past a part that does not fit, since compiled code may look at the parts in any
    /// order, and so meet one of the wrong kind.
    fn fits(
        &self,
        pattern: &Pattern,
        mut value: Word,
        machine: &mut Machine,
    ) -> Result<bool, Stop> {
        machine.step();
        match pattern {
            Pattern::Any => Ok(true),
            Pattern::As(inner, index) => {
                machine.stack[machine.base + index] = value;
                self.fits(inner, value, machine)
            }
            Pattern::Int(number) => {
                Ok(self.is_kind(value & INT_MASK == 0, machine) && value == int(*number))
            }
            Pattern::Pair(halves) => Ok(self.is_kind(value & TAG_MASK == PAIR_TAG, machine)
                && self.all_fit(halves, value, machine)?),
            Pattern::Constructor(constructor, fields) => {
                Ok(self.is_made_by(constructor, value, machine)?
                    && self.all_fit(fields, value, machine)?)
            }
            Pattern::List(elements, rest) => {
                let mut fits = true;
                for element in elements {
                    if !self.is_made_by(&CONS, value, machine)? {
                        return Ok(false);
                    }
                    fits &= self.fits(element, part(value, 0, machine)?, machine)?;
                    value = part(value, 1, machine)?;
                }
                Ok(fits & self.fits(rest, value, machine)?)
            }
            Pattern::Or(sides) => {
                let start = machine.base + self.names.start;
                let names = machine.stack[start..].to_vec();
                for side in sides {
                    if self.fits(side, value, machine)? {
                        return Ok(true);
                    }
                    machine.stack[start..].copy_from_slice(&names);
                }
                Ok(false)
            }
        }
    }

    fn all_fit(
        &self,
        parts: &[Pattern],
        object: Word,
        machine: &mut Machine,
    ) -> Result<bool, Stop> {
        let mut fits = true;
        for (index, pattern) in parts.iter().enumerate() {
            fits &= self.fits(pattern, part(object, index, machine)?, machine)?;
        }
        Ok(fits)
    }

    fn is_made_by(
        &self,
        wanted: &Constructor,
        value: Word,
        machine: &mut Machine,
    ) -> Result<bool, Stop> {
        let found = maker(value, machine)?.filter(|rank| wanted.siblings.contains(rank));
        Ok(self.is_kind(found.is_some(), machine) && found == Some(wanted.rank))
    }

    /// A value of the wrong kind does not fit. Where the types promised better, a signature lied.
    fn is_kind(&self, is_right: bool, machine: &mut Machine) -> bool {
        if self.is_typed && !is_right {
            machine.world.leave_open(Open::TrustBroken);
        }
        is_right
    }
}

/// The rank of the constructor that made a value, if one did.
pub(super) fn maker(value: Word, machine: &Machine) -> Result<Option<usize>, Stop> {
    Ok(match value {
        _ if value & TAG_MASK == RECORD_TAG => Some(rank_in(machine.world.memory.word(value, 0)?)),
        _ if is_cell(value) => Some(CONS.rank),
        _ if is_immediate(value) && value != UNIT => Some(rank(value)),
        _ => None,
    })
}

/// The position in its type of the constructor that made a value, which must be one of these.
pub(super) fn tag(value: Word, siblings: &Range<usize>, machine: &Machine) -> Result<Word, Stop> {
    match maker(value, machine)? {
        Some(rank) if siblings.contains(&rank) => Ok(int((rank - siblings.start) as Word)),
        _ => stuck!("a tag is taken of a value of another type"),
    }
}

/// A part of a pair, a cell or a record.
fn part(object: Word, index: usize, machine: &Machine) -> Result<Word, Stop> {
    machine.world.memory.word(object, usize::from(object & TAG_MASK == RECORD_TAG) + index)
}
