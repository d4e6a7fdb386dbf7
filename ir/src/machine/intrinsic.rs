//! What the intrinsics mean, on values that are words.

use super::memory::{WORD, Word};
use super::primitive::boolean;
use super::{Stop, World, stuck};
use crate::Intrinsic;
use crate::x86::layout::*;

impl World<'_> {
    /// Replaces an intrinsic's operands, the top `count` words of the stack, by its result.
    pub(super) fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        count: usize,
        stack: &mut Vec<Word>,
    ) -> Result<(), Stop> {
        use Intrinsic::*;
        let start = stack.len() - count;
        let is_record = |value: Word| value & TAG_MASK == RECORD_TAG;
        let header_of = |record| self.memory.word(record, 0);
        let result = match (intrinsic, &stack[start..]) {
            (Constructors, symbols) if symbols.iter().all(|&it| is_immediate(it) && it > UNIT) => {
                self.console.vocabulary.constructors.extend(symbols);
                UNIT
            }
            (Record, &[symbol, _, ..]) if is_immediate(symbol) => {
                stack[start] = header(self.rank(symbol)?, count - 1);
                self.object(start, stack)? + RECORD_TAG
            }
            (Field, &[record, index])
                if is_record(record)
                    && index & INT_MASK == 0
                    && (0..fields_in(header_of(record)?) as Word).contains(&(index >> 1)) =>
            {
                self.memory.word(record, 1 + (index >> 1) as usize)?
            }
            (Size, &[record]) if is_record(record) => int(fields_in(header_of(record)?) as Word),
            (Tag, &[record]) if is_record(record) => int(rank_in(header_of(record)?) as Word),
            (Rank, &[immediate]) if is_immediate(immediate) => int(self.rank(immediate)? as Word),
            (IsInt, &[value]) => boolean(value & INT_MASK == 0),
            (IsImmediate, &[value]) => boolean(is_immediate(value)),
            (IsCell, &[value]) => boolean(is_cell(value)),
            (IsRecord, &[value]) => boolean(is_record(value)),
            (Cons, [_, _]) => self.object(start, stack)? + CELL_TAG,
            (Head, &[cell]) if is_cell(cell) => self.memory.word(cell, 0)?,
            (Tail, &[cell]) if is_cell(cell) => self.memory.word(cell, 1)?,
            (Text, &[symbol]) if is_immediate(symbol) => self.text(symbol)?,
            (Spell, &[value]) => self.console.spell(value, &self.memory).map(|()| UNIT)?,
            (ReadAll, []) => self.console.read_all(&self.memory).map(|()| UNIT)?,
            (Pop, []) => int(self.console.buffer.pop().map_or(-1, |last| last as Word)),
            (FailWith, &[symbol, value]) => {
                self.console.spell(symbol, &self.memory)?;
                return Err(Stop::Error(String::new(), Some(value)));
            }
            (_, operands) => {
                let show = |&word| self.console.show(word, &self.memory, 60).unwrap_or("…".into());
                let shown = Vec::from_iter(operands.iter().take(3).map(show)).join(", ");
                stuck!("`%{}` has no check, and meets ({shown})", intrinsic.name())
            }
        };
        stack.truncate(start);
        stack.push(result);
        Ok(())
    }

    /// The address of a new object, whose words are those of the stack from `start` on.
    pub(super) fn object(&mut self, start: usize, stack: &mut [Word]) -> Result<Word, Stop> {
        self.allocate(1, (WORD as usize * (stack.len() - start)) as u32, stack)?;
        for (index, &word) in (0..).zip(&stack[start..]) {
            self.memory.store(self.memory.pointer + WORD * index, word)?;
        }
        Ok(self.memory.pointer)
    }

    fn rank(&self, immediate: Word) -> Result<usize, Stop> {
        let vocabulary = &self.console.vocabulary;
        match vocabulary.constructors.get_index_of(&immediate) {
            Some(index) => Ok(FIRST_RANK + index),
            None if immediate <= UNIT || vocabulary.constructors.is_empty() => Ok(rank(immediate)),
            None => stuck!("`{}` is not among the constructors", vocabulary.text(immediate)?),
        }
    }

    /// The string of a symbol's text.
    fn text(&mut self, literal: Word) -> Result<Word, Stop> {
        if let Some(&string) = self.memory.texts.get(&literal) {
            return Ok(string);
        }
        let vocabulary = &self.console.vocabulary;
        let mut symbols = vocabulary.immediates.iter().skip(FIRST_RANK);
        let Some(index) = symbols.position(|text| text == Intrinsic::STRING) else {
            stuck!("a string is made, and its constructor is not listed")
        };
        let header = header(self.rank(symbol(index))?, 1);
        let list = (vocabulary.text(literal)?.bytes())
            .rfold(EMPTY, |rest, byte| self.memory.constant([int(byte.into()), rest]) + CELL_TAG);
        let string = self.memory.constant([header, list]) + RECORD_TAG;
        self.memory.texts.insert(literal, string);
        Ok(string)
    }
}
