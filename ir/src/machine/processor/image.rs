//! Assembles and links a program for the [`super::Processor`].

use std::ops::Range;

use super::routines::{ROUTINES, Routine, text_at};
use crate::assembly::{self, Instruction, Line, Program, Section, link};
use crate::machine::Counts;
use crate::machine::memory::{Memory, STATICS, UNSET, WORD, Word, static_index};
use crate::x86::Register;
use crate::x86::layout::INT_MASK;
use crate::{Intrinsic, Map, Name, Place};

/// The static area is the run time, then the code, then the data.
#[derive(Default)]
pub(super) struct Image {
    /// What each word of the run time and the code is.
    pub cells: Vec<Cell>,
    /// The words that may be written.
    pub data: Range<usize>,
    labels: Map<Name, Word>,
}

pub(super) enum Cell {
    Instruction(Decoded),
    Routine(Routine),
    Intrinsic(Intrinsic),
    /// Where the main program returns to.
    Exit,
    Data,
}

pub(super) struct Decoded {
    pub instruction: Instruction,
    /// What it writes or where it goes, and its other operand.
    pub operands: [Operand; 2],
    pub tally: Tally,
    pub function: Option<Name>,
    pub place: Place,
}

/// An operand whose label has become a number.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operand {
    Register(Register),
    Immediate(Word),
    Memory { base: Option<Register>, index: Option<Register>, scale: u8, offset: Word },
}

/// What an instruction looks like it is for. Nothing but the counts depends on this.
#[derive(Clone, Copy)]
pub(super) enum Tally {
    Nothing,
    /// It lowers the heap pointer.
    Bytes(u32),
    /// It makes a tagged pointer from the heap pointer.
    Allocation,
    /// It branches to a failure that shows the value which it got.
    Check,
}

impl Tally {
    #[inline(always)]
    pub fn count(self, counts: &mut Counts) {
        match self {
            Tally::Nothing => {}
            Tally::Bytes(bytes) => counts.bytes += u64::from(bytes),
            Tally::Allocation => counts.allocations += 1,
            Tally::Check => counts.checks += 1,
        }
    }
}

impl Image {
    /// The address of [`Cell::Exit`].
    pub const EXIT: Word = STATICS;
    /// The address of [`link::HEAP_LIMIT`].
    pub const HEAP_LIMIT: Word = STATICS + WORD;

    pub fn load(program: &Program, memory: &mut Memory) -> Image {
        let mut image = Image { cells: vec![Cell::Exit, Cell::Data], ..Image::default() };
        image.labels.insert(Name::new(link::HEAP_LIMIT), Image::HEAP_LIMIT);
        let routines = ROUTINES.map(|(name, routine)| (name, Cell::Routine(routine)));
        let intrinsics = link::INTRINSICS.iter().map(|&(it, name)| (name, Cell::Intrinsic(it)));
        for (name, cell) in routines.into_iter().chain(intrinsics) {
            image.labels.insert(Name::new(name), STATICS + WORD * image.cells.len() as Word);
            image.cells.push(cell);
        }
        let (code, data) = (in_section(program, Section::Code), in_section(program, Section::Data));
        let end_of_code = image.place_labels(&code, image.cells.len());
        image.data = end_of_code..image.place_labels(&data, end_of_code);

        memory.statics.resize(image.cells.len(), UNSET);
        code.iter().chain(&data).for_each(|line| image.write(line, &mut memory.statics));
        image.decode(&code);
        image.find_checks(memory);
        image
    }

    pub fn label(&self, name: &str) -> Word {
        self.labels[&Name::new(name)]
    }

    /// Gives addresses to the labels of a section that starts at this word, and finds its end.
    fn place_labels(&mut self, lines: &[&Line], mut next: usize) -> usize {
        for line in lines {
            if let Line::Label(label) | Line::Global(label) | Line::Function(label, _) = line {
                self.labels.insert(*label, STATICS + WORD * next as Word);
            }
            next += size(line);
        }
        next
    }

    fn write(&self, line: &Line, words: &mut Vec<Word>) {
        match line {
            Line::Words(data) => words.extend(data.iter().map(|&word| match self.operand(word) {
                Operand::Immediate(word) => word,
                _ => unreachable!("the checker holds that data is constant"),
            })),
            Line::Text(text) => {
                words.push(text.len() as Word);
                let word =
                    |bytes: &[u8]| bytes.iter().rfold(0, |word, &b| word << 8 | Word::from(b));
                words.extend(text.as_bytes().chunks(WORD as usize).map(word));
            }
            Line::Zeros(_) => words.resize(words.len() + size(line), 0),
            _ => words.resize(words.len() + size(line), UNSET),
        }
    }

    fn decode(&mut self, code: &[&Line]) {
        let (mut function, mut place) = (None, Place::START);
        for &line in code {
            match *line {
                Line::Function(_, name) => function = Some(name),
                Line::EndFunction(_) => function = None,
                Line::From(from) => place = from,
                Line::Do(instruction) => {
                    let operands = operands(instruction).map(|operand| self.operand(operand));
                    let tally = tally(instruction);
                    let decoded = Decoded { instruction, operands, tally, function, place };
                    self.cells.push(Cell::Instruction(decoded));
                }
                _ => self.cells.extend((0..size(line)).map(|_| Cell::Data)),
            }
        }
    }

    fn operand(&self, operand: assembly::Operand) -> Operand {
        use assembly::{Memory::*, Operand::*};
        let at = |label, offset| self.labels[&label] + Word::from(offset);
        let (base, index, scale, offset) = match operand {
            Register(register) => return Operand::Register(register),
            Immediate(word) => return Operand::Immediate(word),
            Address(label, offset) => return Operand::Immediate(at(label, offset)),
            Memory(Based(base, offset)) => (Some(base), None, 1, offset.into()),
            Memory(Indexed(base, index, scale, by)) => (Some(base), Some(index), scale, by.into()),
            Memory(Static(label, offset)) => (None, None, 1, at(label, offset)),
        };
        Operand::Memory { base, index, scale, offset }
    }

    fn find_checks(&mut self, memory: &Memory) {
        let instruction = |cell: &Cell| match cell {
            Cell::Instruction(it) => Some((it.instruction, it.operands)),
            _ => None,
        };
        for index in 0..self.cells.len() {
            let Some((Instruction::J(..), [Operand::Immediate(target), _])) =
                instruction(&self.cells[index])
            else {
                continue;
            };
            let is_check = (self.cells.iter().skip(static_index(target)).take(3))
                .map_while(instruction)
                .take_while(|(it, _)| matches!(it, Instruction::Mov(..) | Instruction::Lea(..)))
                .any(|(_, operands)| match operands {
                    [Operand::Register(Register::Rax), Operand::Immediate(text)]
                    | [_, Operand::Memory { base: None, offset: text, .. }] => {
                        text_at(text, memory).is_ok_and(|text| text.ends_with(" but got "))
                    }
                    _ => false,
                });
            if let (true, Cell::Instruction(it)) = (is_check, &mut self.cells[index]) {
                it.tally = Tally::Check;
            }
        }
    }
}

fn in_section(program: &Program, wanted: Section) -> Vec<&Line> {
    let mut section = None;
    Vec::from_iter(program.lines.iter().filter(|line| {
        if let Line::Section(next) = line {
            section = Some(*next);
        }
        section == Some(wanted)
    }))
}

/// How many words a line takes up.
fn size(line: &Line) -> usize {
    match line {
        Line::Do(_) => 1,
        Line::Words(words) => words.len(),
        Line::Text(text) => 1 + text.len().div_ceil(WORD as usize),
        Line::Zeros(bytes) => bytes.div_ceil(WORD as u32) as usize,
        _ => 0,
    }
}

fn operands(instruction: Instruction) -> [assembly::Operand; 2] {
    use Instruction::*;
    use assembly::Operand::{Address, Immediate, Memory, Register as In};
    const NONE: assembly::Operand = Immediate(0);
    match instruction {
        Mov(a, b) | Add(a, b) | Sub(a, b) | And(a, b) | Or(a, b) | Xor(a, b) => [a, b],
        Cmp(a, b) | Test(a, b) => [a, b],
        Lea(to, address) => [In(to), Memory(address)],
        Imul(to, from) | ImulBy(to, from, _) | Cmov(_, to, from) => [In(to), from],
        ImulWide(by) | Idiv(by) => [In(Register::Rax), by],
        Cqo => [In(Register::Rdx), NONE],
        Shl(word, _) | Sar(word, _) | Jmp(word) | Call(word) => [word, NONE],
        J(_, label) => [Address(label, 0), NONE],
        Ret => [NONE, NONE],
    }
}

fn tally(instruction: Instruction) -> Tally {
    use assembly::{Memory::Based, Operand::*};
    const HEAP: crate::x86::Register = crate::x86::Register::HEAP;
    match instruction {
        Instruction::Sub(Register(HEAP), Immediate(bytes @ 0..)) => Tally::Bytes(bytes as u32),
        Instruction::Lea(_, Based(HEAP, tag)) if Word::from(tag) & INT_MASK != 0 => {
            Tally::Allocation
        }
        _ => Tally::Nothing,
    }
}
