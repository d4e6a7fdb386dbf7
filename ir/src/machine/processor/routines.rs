//! The run time, as [`crate::assembly::link`] describes it.

use super::image::Image;
use super::{Flags, Processor, STACK_TOP};
use crate::Intrinsic;
use crate::assembly::link;
use crate::machine::memory::{Memory, UNSET, WORD, Word, static_index};
use crate::machine::printer::Vocabulary;
use crate::machine::{Stop, stuck};
use crate::machine::{roots::Collection, space::Space};
use crate::x86::Register::{self, Rax, Rdx};
use crate::x86::{self, Routine::*};

#[derive(Clone, Copy)]
pub(super) enum Routine {
    Console(x86::Routine),
    Fail { shows_value: bool },
    Collect,
}

pub(super) const ROUTINES: [(&str, Routine); 7] = [
    (link::PRINT, Routine::Console(Print)),
    (link::WRITE, Routine::Console(Write)),
    (link::WRITE_CHAR, Routine::Console(WriteChar)),
    (link::INPUT, Routine::Console(Input)),
    (link::FAIL, Routine::Fail { shows_value: false }),
    (link::FAIL_WITH, Routine::Fail { shows_value: true }),
    (link::COLLECT, Routine::Collect),
];

impl Processor<'_, '_> {
    /// Reads the program's tables, and calls its main function.
    pub(super) fn start(&mut self) -> Result<(), Stop> {
        self.world.console.vocabulary =
            vocabulary(self.image.label(link::SPELLING), &self.world.memory)?;
        check_sorted(self.image.label(link::ROOT_MAPS), &self.world.memory)?;
        self.open_heap(0);
        self.next = Image::EXIT;
        self.call(self.image.label(link::MAIN))
    }

    pub(super) fn finish(&mut self) -> Result<(), Stop> {
        if self.stack.bottom() != STACK_TOP {
            stuck!("the main program returns with words left on the stack");
        }
        self.world.console.finish(self.register(Register::RESULT)?, &self.world.memory)
    }

    pub(super) fn call_routine(&mut self, routine: Routine) -> Result<(), Stop> {
        let operand = self.register(Rax)?;
        let (console, memory) = (&mut self.world.console, &self.world.memory);
        self.registers[Rax as usize] = match routine {
            Routine::Console(Input) => match console.call(Input, 0, memory) {
                Err(Stop::Error(why, _)) => {
                    Err(Stop::Error(text_at(operand, memory)? + &why, None))
                }
                other => other,
            }?,
            Routine::Console(routine) => console.call(routine, operand, memory)?,
            Routine::Fail { shows_value } => {
                let text = text_at(operand, memory)?;
                return Err(Stop::Error(
                    text,
                    shows_value.then(|| self.register(Rdx)).transpose()?,
                ));
            }
            Routine::Collect => {
                self.collect(operand)?;
                UNSET
            }
        };
        self.registers[Rdx as usize] = UNSET;
        self.flags = Flags::default();
        self.return_()
    }

    /// Runs one of [`link::INTRINSICS`], which is called as a function is.
    pub(super) fn call_intrinsic(&mut self, intrinsic: Intrinsic) -> Result<(), Stop> {
        let arguments = Register::ALLOCATABLE.iter().take(intrinsic.arity().unwrap_or(0));
        let mut stack = arguments.map(|&it| self.register(it)).collect::<Result<Vec<_>, _>>()?;
        self.world.intrinsic(intrinsic, stack.len(), &mut stack)?;
        for register in Register::ALLOCATABLE.into_iter().chain([Rax, Rdx]) {
            self.registers[register as usize] = UNSET;
        }
        self.registers[Register::RESULT as usize] = stack[0];
        self.flags = Flags::default();
        self.return_()
    }

    fn collect(&mut self, bytes: Word) -> Result<(), Stop> {
        let Some(bytes) = u32::try_from(bytes).ok().filter(|_| bytes % WORD == 0) else {
            stuck!("the collector is asked for {bytes} bytes")
        };
        let (maps, stack) = (self.image.label(link::ROOT_MAPS), &mut self.stack);
        let registers = &mut self.registers;
        self.world
            .memory
            .collect(bytes, |collector| show_roots(maps, registers, stack, collector))?;
        self.open_heap(bytes);
        Ok(())
    }

    /// Tells the program where the free space is, less so many bytes.
    fn open_heap(&mut self, reserved: u32) {
        let memory = &mut self.world.memory;
        self.registers[Register::HEAP as usize] = memory.pointer - Word::from(reserved);
        memory.statics[static_index(Image::HEAP_LIMIT)] = memory.limit();
    }
}

/// Walks the stack by the root maps, from the return address of the collector's own call.
fn show_roots(
    maps: Word,
    registers: &mut [Word],
    stack: &mut Space,
    collector: &mut Collection,
) -> Result<(), Stop> {
    let mut frames = &mut stack.words[..];
    let mut innermost = true;
    while let Some((&mut return_address, older)) = frames.split_last_mut() {
        if return_address == Image::EXIT {
            return Ok(());
        }
        let map = find_map(maps, return_address, collector.memory)?;
        let (bytes, in_registers) =
            (word(map, 0, collector.memory)?, word(map, 1, collector.memory)?);
        let size = usize::try_from(bytes / WORD).ok().filter(|_| bytes % WORD == 0);
        let Some(start) = size.and_then(|size| older.len().checked_sub(size)) else { break };
        if in_registers != 0 && !innermost {
            stuck!("a root map lists a register that a call has spoiled");
        }
        for (index, register) in registers.iter_mut().enumerate() {
            if (in_registers >> index) & 1 == 1 {
                collector.root(register)?;
            }
        }
        let (rest, slots) = older.split_at_mut(start);
        collector.frame(slots.len() + 1);
        for (index, slot) in slots.iter_mut().rev().enumerate() {
            if (word(map, 2 + index / 64, collector.memory)? >> (index % 64)) & 1 == 1 {
                collector.root(slot)?;
            }
        }
        (frames, innermost) = (rest, false);
    }
    stuck!("the frame sizes in the root maps do not fit the stack")
}

/// The word at this index in a table.
fn word(table: Word, index: usize, memory: &Memory) -> Result<Word, Stop> {
    memory.load(table.wrapping_add(WORD.wrapping_mul(index as Word)))
}

fn find_map(maps: Word, return_address: Word, memory: &Memory) -> Result<Word, Stop> {
    let mut entries = 0..word(maps, 0, memory)? as u32 as usize;
    while !entries.is_empty() {
        let middle = entries.start.midpoint(entries.end);
        match word(maps, 1 + 2 * middle, memory)?.cmp(&return_address) {
            std::cmp::Ordering::Less => entries.start = middle + 1,
            std::cmp::Ordering::Greater => entries.end = middle,
            std::cmp::Ordering::Equal => return word(maps, 2 + 2 * middle, memory),
        }
    }
    stuck!("the collector finds a call with no root map, or a frame of another size than its map's")
}

fn check_sorted(maps: Word, memory: &Memory) -> Result<(), Stop> {
    for entry in 1..word(maps, 0, memory)? as usize {
        if word(maps, 2 * entry - 1, memory)? >= word(maps, 2 * entry + 1, memory)? {
            stuck!("the root maps are not sorted by their return addresses");
        }
    }
    Ok(())
}

fn vocabulary(table: Word, memory: &Memory) -> Result<Vocabulary, Stop> {
    let text = |index| text_at(word(table, index, memory)?, memory);
    Ok(Vocabulary {
        prints_result: word(table, 0, memory)? != 0,
        punctuation: [text(1)?, text(2)?, text(3)?, text(4)?, text(5)?],
        // Nothing says where the table ends.
        immediates: (6..).map_while(|index| text(index).ok()).collect(),
        constructors: Default::default(),
    })
}

pub(super) fn text_at(address: Word, memory: &Memory) -> Result<String, Stop> {
    let words = memory.statics.get(static_index(address)..).and_then(<[_]>::split_first);
    let text = words.and_then(|(&length, words)| {
        let length = usize::try_from(length).ok()?;
        let words = words.get(..length.div_ceil(WORD as usize))?;
        String::from_utf8(words.iter().flat_map(|word| word.to_le_bytes()).take(length).collect())
            .ok()
    });
    text.ok_or_else(|| Stop::Stuck(format!("the run time finds no text at {address:#x}")))
}
