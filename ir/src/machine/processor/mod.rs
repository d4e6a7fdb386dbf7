//! An x86-64 processor, as far as Assembly needs one, with the run time built in.
//!
//! It objects to reading a register, a flag or a word of memory that is not set. An instruction
//! takes up one word here, whatever its encoding.

mod image;
mod routines;

use super::memory::{UNSET, WORD, Word, static_index};
use super::space::Space;
use super::{Ending, Stop, World, stuck};
use crate::assembly::{Flag, Instruction, Program};
use crate::x86::Register::{self, Rax, Rdx, Rsp};
use image::{Cell, Decoded, Image, Operand};

const STACK_TOP: Word = 0x7FFF_0000_0000;

pub(super) fn run(program: &Program, world: &mut World) -> Ending {
    let image = Image::load(program, &mut world.memory);
    let header = world.header;
    let mut processor = Processor {
        registers: [UNSET; _],
        flags: Flags::default(),
        stack: Space::new(STACK_TOP, usize::MAX),
        next: 0,
        last: None,
        image: &image,
        world,
    };
    let Err(stop) = processor.execute() else { return Ending::Finished };
    let site = match processor.last {
        Some(last) => {
            let function = last.function.map(|name| format!("in `{name}`, ")).unwrap_or_default();
            format!("{}: {function}at `{}`", header.locate(last.place), last.instruction)
        }
        None => "at the start".into(),
    };
    // The program's own texts have the places of its errors.
    world.ending(stop, "", &site)
}

struct Processor<'a, 'w> {
    registers: [Word; Register::ALL.len()],
    flags: Flags,
    /// It ends at `rsp`, so a word that has been popped is gone.
    stack: Space,
    /// The address of the next instruction.
    next: Word,
    last: Option<&'a Decoded>,
    image: &'a Image,
    world: &'a mut World<'w>,
}

/// Each is `None` where the manual leaves it undefined.
#[derive(Clone, Copy, Default)]
struct Flags {
    zero: Option<bool>,
    sign: Option<bool>,
    overflow: Option<bool>,
    carry: Option<bool>,
}

impl Flags {
    fn of(result: Word, overflow: Option<bool>, carry: Option<bool>) -> Flags {
        Flags { zero: Some(result == 0), sign: Some(result < 0), overflow, carry }
    }

    fn hold(self, flag: Flag) -> Result<bool, Stop> {
        let less = || Some(self.sign? != self.overflow?);
        let at_most = || Some(less()? | self.zero?);
        let (found, wanted) = match flag {
            Flag::E | Flag::Ne => (self.zero, flag == Flag::E),
            Flag::L | Flag::Ge => (less(), flag == Flag::L),
            Flag::Le | Flag::G => (at_most(), flag == Flag::Le),
            Flag::B | Flag::Ae => (self.carry, flag == Flag::B),
            Flag::O | Flag::No => (self.overflow, flag == Flag::O),
        };
        let Some(found) = found else { stuck!("it reads a flag that is unset or spoiled") };
        Ok(found == wanted)
    }
}

impl Processor<'_, '_> {
    fn execute(&mut self) -> Result<(), Stop> {
        self.start()?;
        loop {
            match self.image.cells.get(static_index(self.next)) {
                Some(Cell::Instruction(decoded)) => {
                    self.last = Some(decoded);
                    self.next += WORD;
                    self.world.counts.steps += 1;
                    self.step(decoded)?;
                }
                Some(&Cell::Routine(routine)) => self.call_routine(routine)?,
                Some(&Cell::Intrinsic(intrinsic)) => self.call_intrinsic(intrinsic)?,
                Some(Cell::Exit) => return self.finish(),
                Some(Cell::Data) | None => {
                    stuck!("control goes to {:#x}, where there is no instruction", self.next)
                }
            }
        }
    }

    #[inline(always)]
    fn step(&mut self, decoded: &Decoded) -> Result<(), Stop> {
        use Instruction::*;
        let [first, second] = decoded.operands;
        decoded.tally.count(&mut self.world.counts);
        let result = match decoded.instruction {
            Mov(..) => self.read(second)?,
            Lea(..) => self.address(second)?,
            Xor(..) if first == second => self.logical(0),
            Add(..) => self.add(self.read(first)?, self.read(second)?),
            Sub(..) | Cmp(..) => self.subtract(self.read(first)?, self.read(second)?),
            And(..) | Test(..) => self.logical(self.read(first)? & self.read(second)?),
            Or(..) => self.logical(self.read(first)? | self.read(second)?),
            Xor(..) => self.logical(self.read(first)? ^ self.read(second)?),
            Shl(_, 0) | Sar(_, 0) => self.read(first)?,
            Shl(_, bits) => {
                let word = self.read(first)?;
                let (result, carry) = (word << bits, word << (bits - 1) < 0);
                self.flags =
                    Flags::of(result, (bits == 1).then_some(carry != (result < 0)), Some(carry));
                result
            }
            Sar(_, bits) => {
                let word = self.read(first)?;
                let carry = (word >> (bits - 1)) & 1 == 1;
                self.flags = Flags::of(word >> bits, (bits == 1).then_some(false), Some(carry));
                word >> bits
            }
            Imul(..) => self.multiply(self.read(first)?, self.read(second)?) as Word,
            ImulBy(.., by) => self.multiply(self.read(second)?, by.into()) as Word,
            ImulWide(_) => {
                let product = self.multiply(self.register(Rax)?, self.read(second)?);
                self.registers[Rdx as usize] = (product >> Word::BITS) as Word;
                product as Word
            }
            Cqo => self.register(Rax)? >> (Word::BITS - 1),
            Idiv(_) => self.divide(self.read(second)?)?,
            Cmov(flag, ..) => {
                // The source is read either way.
                let word = self.read(second)?;
                if !self.flags.hold(flag)? {
                    return Ok(());
                }
                word
            }
            J(flag, _) if !self.flags.hold(flag)? => return Ok(()),
            Jmp(_) | J(..) => return self.jump(self.read(first)?),
            Call(_) => return self.call(self.read(first)?),
            Ret => return self.return_(),
        };
        match decoded.instruction {
            Cmp(..) | Test(..) => Ok(()),
            _ => self.write(first, result),
        }
    }

    fn add(&mut self, a: Word, b: Word) -> Word {
        let (sum, overflow) = a.overflowing_add(b);
        self.flags = Flags::of(sum, Some(overflow), Some((sum as u64) < a as u64));
        sum
    }

    fn subtract(&mut self, a: Word, b: Word) -> Word {
        let (difference, overflow) = a.overflowing_sub(b);
        self.flags = Flags::of(difference, Some(overflow), Some((a as u64) < b as u64));
        difference
    }

    fn logical(&mut self, result: Word) -> Word {
        self.flags = Flags::of(result, Some(false), Some(false));
        result
    }

    fn multiply(&mut self, a: Word, b: Word) -> i128 {
        let overflow = Some(a.checked_mul(b).is_none());
        self.flags = Flags { overflow, carry: overflow, ..Flags::default() };
        i128::from(a) * i128::from(b)
    }

    /// Divides `rdx:rax`, leaves the remainder in `rdx`, and gives the quotient.
    fn divide(&mut self, divisor: Word) -> Result<Word, Stop> {
        let high = i128::from(self.register(Rdx)?) << Word::BITS;
        let dividend = high | i128::from(self.register(Rax)? as u64);
        let Some(Ok(quotient)) = dividend.checked_div(divisor.into()).map(Word::try_from) else {
            stuck!("the processor would trap, dividing {dividend} by {divisor}")
        };
        self.registers[Rdx as usize] = (dividend % i128::from(divisor)) as Word;
        self.flags = Flags::default();
        Ok(quotient)
    }

    fn jump(&mut self, target: Word) -> Result<(), Stop> {
        self.next = target;
        self.world.may_go_on()
    }

    fn call(&mut self, target: Word) -> Result<(), Stop> {
        self.move_stack(self.stack.bottom() - WORD)?;
        *self.stack.words.last_mut().expect("it has just grown") = self.next;
        self.jump(target)
    }

    fn return_(&mut self) -> Result<(), Stop> {
        let target = self.load(self.stack.bottom())?;
        self.move_stack(self.stack.bottom() + WORD)?;
        self.jump(target)
    }

    fn move_stack(&mut self, bottom: Word) -> Result<(), Stop> {
        if bottom % WORD != 0 || !(0..=STACK_TOP).contains(&bottom) {
            stuck!("rsp becomes {bottom:#x}, which is not a word of the stack");
        }
        let words = ((STACK_TOP - bottom) / WORD) as usize;
        self.world.grow(&mut self.stack.words, words)?;
        self.stack.words.resize(words, UNSET);
        self.registers[Rsp as usize] = bottom;
        Ok(())
    }

    #[inline(always)]
    fn register(&self, register: Register) -> Result<Word, Stop> {
        match self.registers[register as usize] {
            UNSET => stuck!("{register} is read, and is unset or spoiled"),
            word => Ok(word),
        }
    }

    #[inline(always)]
    fn address(&self, operand: Operand) -> Result<Word, Stop> {
        let Operand::Memory { base, index, scale, offset } = operand else {
            unreachable!("only memory has an address")
        };
        let part = |register: Option<Register>| register.map_or(Ok(0), |it| self.register(it));
        Ok(part(base)?.wrapping_add(part(index)?.wrapping_mul(scale.into())).wrapping_add(offset))
    }

    #[inline(always)]
    fn load(&self, address: Word) -> Result<Word, Stop> {
        match self.stack.words.get(self.stack.index(address)) {
            Some(&UNSET) => stuck!("a word of the stack is read, and is not set"),
            Some(&word) => Ok(word),
            None => self.world.memory.load(address),
        }
    }

    #[inline(always)]
    fn read(&self, operand: Operand) -> Result<Word, Stop> {
        match operand {
            Operand::Register(register) => self.register(register),
            Operand::Immediate(word) => Ok(word),
            Operand::Memory { .. } => self.load(self.address(operand)?),
        }
    }

    #[inline(always)]
    fn write(&mut self, operand: Operand, word: Word) -> Result<(), Stop> {
        let place = match operand {
            Operand::Register(Rsp) => return self.move_stack(word),
            Operand::Register(register) => &mut self.registers[register as usize],
            _ => {
                let address = self.address(operand)?;
                let (on_stack, in_data) = (self.stack.index(address), static_index(address));
                if on_stack < self.stack.words.len() {
                    &mut self.stack.words[on_stack]
                } else if self.image.data.contains(&in_data) {
                    &mut self.world.memory.statics[in_data]
                } else {
                    return self.world.memory.store(address, word);
                }
            }
        };
        *place = word;
        Ok(())
    }
}
