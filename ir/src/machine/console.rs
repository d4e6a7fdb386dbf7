//! A running program's input and output: reading integers, and printing values.

use std::io::{self, BufRead, BufReader, Read, Write};

use super::memory::{Memory, WORD, Word};
use super::{Limit, Stop, stuck};
use crate::x86::Routine;
use crate::x86::layout::{CLOSURE_TAG, EMPTY, FALSE, INT_MASK, PAIR_TAG, TAG_MASK, int};
use crate::{MAX_INT, MIN_INT, Spelling};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub(super) struct Console<'a> {
    pub vocabulary: Vocabulary,
    /// Bytes of output so far.
    pub written: u64,
    most: u64,
    has_read: bool,
    input: BufReader<&'a mut dyn Read>,
    output: &'a mut dyn Write,
}

/// A [`Spelling`], with the program's symbols.
pub(super) struct Vocabulary {
    pub prints_result: bool,
    /// `function`, `open`, `separator`, `close` and `dot`.
    pub punctuation: [String; 5],
    /// The texts of `false`, `true`, the empty list, unit and the symbols.
    pub immediates: Vec<String>,
}

/// What is still to be written of a value.
enum Pending {
    Value(Word),
    /// The second half of a pair, and the bracket after it.
    Rest(Word),
    Close,
}

impl<'a> Console<'a> {
    pub fn new(
        spelling: Spelling,
        input: &'a mut dyn Read,
        output: &'a mut dyn Write,
        most: u64,
    ) -> Self {
        let Spelling { function, open, separator, close, dot, .. } = spelling;
        let immediates = [spelling.false_, spelling.true_, spelling.empty, spelling.unit];
        let vocabulary = Vocabulary {
            prints_result: spelling.prints_result,
            punctuation: [function, open, separator, close, dot].map(String::from),
            immediates: immediates.map(String::from).into(),
        };
        Console {
            vocabulary,
            written: 0,
            most,
            has_read: false,
            input: BufReader::new(input),
            output,
        }
    }

    /// Does what a routine of the run time does, and gives its result.
    pub fn call(&mut self, routine: Routine, value: Word, memory: &Memory) -> Result<Word, Stop> {
        let Console { vocabulary, written, most, output, .. } = self;
        let mut write = |text: &str| {
            // Even an empty text counts against the limit, or printing might never end.
            *most = most.checked_sub(text.len().max(1) as u64).ok_or(Stop::Limit(Limit::Output))?;
            *written += text.len() as u64;
            output.write_all(text.as_bytes()).map_err(|error| Stop::Unwritable(error.kind()))
        };
        match routine {
            Routine::Print => {
                vocabulary.spell(value, memory, &mut write)?;
                write("\n")?;
            }
            Routine::Write => vocabulary.spell(value, memory, &mut write)?,
            Routine::WriteChar => {
                let character = u32::try_from(value >> 1).ok().and_then(char::from_u32);
                write(character.unwrap_or(char::REPLACEMENT_CHARACTER).encode_utf8(&mut [0; 4]))?;
            }
            Routine::Input => return self.read_int().map(int),
            Routine::Fail => return Err(Stop::Error(String::new(), Some(value))),
        }
        Ok(value)
    }

    /// Prints the program's own value, in the languages that do.
    pub fn finish(&mut self, value: Word, memory: &Memory) -> Result<(), Stop> {
        if self.vocabulary.prints_result {
            self.call(Routine::Print, value, memory)?;
        }
        Ok(())
    }

    /// The text of a value, if it has at most so many bytes.
    pub fn show(&self, value: Word, memory: &Memory, mut most: u64) -> Result<String, Stop> {
        let mut shown = String::new();
        self.vocabulary.spell(value, memory, &mut |text| {
            most = most.checked_sub(text.len().max(1) as u64).ok_or(Stop::Limit(Limit::Output))?;
            shown.push_str(text);
            Ok(())
        })?;
        Ok(shown)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    fn read_int(&mut self) -> Result<i64, Stop> {
        let failure = |why| Stop::Error(format!("input: {why}"), None);
        let is_space = |byte: u8| byte == b' ' || (b'\t'..=b'\r').contains(&byte);
        let mut next = self.read_byte()?;
        if !std::mem::replace(&mut self.has_read, true) && next == Some(BYTE_ORDER_MARK[0]) {
            for &expected in &BYTE_ORDER_MARK[1..] {
                if self.read_byte()? != Some(expected) {
                    return Err(failure("not an Int"));
                }
            }
            next = self.read_byte()?;
        }
        while next.is_some_and(is_space) {
            next = self.read_byte()?;
        }
        let first = next.ok_or_else(|| failure("end of input"))?;
        if first == b'-' || first == b'+' {
            next = self.read_byte()?;
        }
        let mut value = None;
        while let Some(byte) = next.filter(|&byte| !is_space(byte)) {
            let digit = i128::from(byte) - i128::from(b'0');
            let longer = 10 * value.unwrap_or(0) + if first == b'-' { -digit } else { digit };
            if !byte.is_ascii_digit() || !(MIN_INT.into()..=MAX_INT.into()).contains(&longer) {
                return Err(failure("not an Int"));
            }
            value = Some(longer);
            next = self.read_byte()?;
        }
        value.map(|value| value as i64).ok_or_else(|| failure("not an Int"))
    }

    /// The next byte. Input that cannot be read has ended.
    fn read_byte(&mut self) -> Result<Option<u8>, Stop> {
        if self.input.buffer().is_empty() {
            self.flush().map_err(|error| Stop::Unwritable(error.kind()))?;
        }
        let byte = self.input.fill_buf().ok().and_then(|bytes| bytes.first().copied());
        self.input.consume(byte.iter().len());
        Ok(byte)
    }
}

impl Vocabulary {
    /// Hands the text of a value to `write`, piece by piece.
    fn spell(
        &self,
        value: Word,
        memory: &Memory,
        write: &mut dyn FnMut(&str) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let [function, open, separator, close, dot] = &self.punctuation;
        let halves = |pair: Word| {
            let second = memory.load((pair - PAIR_TAG).wrapping_add(WORD))?;
            Ok([Pending::Rest(second), Pending::Value(memory.load(pair - PAIR_TAG)?)])
        };
        let mut pending = vec![Pending::Value(value)];
        while let Some(next) = pending.pop() {
            if pending.len() > memory.words() {
                stuck!("a pair that holds itself is printed");
            }
            match next {
                Pending::Value(value) if value & INT_MASK == 0 => write(&(value >> 1).to_string())?,
                Pending::Value(value) if value & TAG_MASK == CLOSURE_TAG => write(function)?,
                Pending::Value(value) if value & TAG_MASK == PAIR_TAG => {
                    pending.extend(halves(value)?);
                    write(open)?;
                }
                Pending::Value(value) => {
                    let index = (value.wrapping_sub(FALSE) as u64).rotate_right(3) as usize;
                    let Some(text) = self.immediates.get(index) else {
                        stuck!("the word {value:#x} is printed, and is no value")
                    };
                    write(text)?;
                }
                Pending::Rest(EMPTY) if !dot.is_empty() => write(close)?,
                Pending::Rest(rest) if !dot.is_empty() && rest & TAG_MASK == PAIR_TAG => {
                    pending.extend(halves(rest)?);
                    write(separator)?;
                }
                Pending::Rest(rest) => {
                    pending.extend([Pending::Close, Pending::Value(rest)]);
                    write(if dot.is_empty() { separator } else { dot })?;
                }
                Pending::Close => write(close)?,
            }
        }
        Ok(())
    }
}
