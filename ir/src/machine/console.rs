//! A running program's input and output: reading integers and text, and writing values.

use std::io::{self, BufRead, BufReader, Read, Write};

use super::memory::{Memory, Word};
use super::printer::{Vocabulary, character};
use super::{Limit, Stop};
use crate::x86::Routine;
use crate::x86::layout::int;
use crate::{MAX_INT, MIN_INT, Spelling};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
/// An error shows so many characters of a value, as it does in an executable.
const LONGEST_QUOTED: usize = 400;

pub(super) struct Console<'a> {
    pub vocabulary: Vocabulary,
    /// What [`crate::Intrinsic::Pop`] takes from.
    pub buffer: String,
    /// Bytes of output so far.
    pub written: u64,
    most: u64,
    has_read: bool,
    /// A terminal tells of the end only once.
    has_ended: bool,
    input: BufReader<&'a mut dyn Read>,
    output: &'a mut dyn Write,
}

impl<'a> Console<'a> {
    pub fn new(
        spelling: Spelling,
        input: &'a mut dyn Read,
        output: &'a mut dyn Write,
        most: u64,
    ) -> Self {
        Console {
            vocabulary: Vocabulary::new(spelling),
            buffer: String::new(),
            written: 0,
            most,
            has_read: false,
            has_ended: false,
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
            Routine::WriteChar => write(character(value).encode_utf8(&mut [0; 4]))?,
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

    /// A value as an error quotes it.
    pub fn quote(&self, value: Word, memory: &Memory) -> Result<String, Stop> {
        let (mut shown, mut room) = (String::new(), LONGEST_QUOTED);
        let spelt = self.vocabulary.spell(value, memory, &mut |text| {
            shown.extend(text.chars().take(room));
            room = room.checked_sub(text.chars().count()).ok_or(Stop::Limit(Limit::Output))?;
            Ok(())
        });
        match spelt {
            Err(Stop::Limit(_)) => Ok(shown + "…"),
            other => other.map(|()| shown),
        }
    }

    /// Fills the buffer with the text of a value.
    pub fn spell(&mut self, value: Word, memory: &Memory) -> Result<(), Stop> {
        self.buffer = match self.show(value, memory, longest_string(memory) as u64) {
            Err(Stop::Limit(_)) => Err(Stop::Limit(Limit::Heap)),
            other => other,
        }?;
        Ok(())
    }

    /// Fills the buffer with the rest of the input.
    pub fn read_all(&mut self, memory: &Memory) -> Result<(), Stop> {
        let mut bytes = vec![];
        while let Some(byte) = self.peek()? {
            if bytes.len() > longest_string(memory) {
                return Err(Stop::Limit(Limit::Heap));
            }
            bytes.push(byte);
            self.input.consume(1);
        }
        self.buffer = String::from_utf8_lossy(&bytes).into();
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    fn read_int(&mut self) -> Result<i64, Stop> {
        let failure = |why| Stop::Error(format!("input: {why}"), None);
        let is_space = |byte: u8| byte == b' ' || (b'\t'..=b'\r').contains(&byte);
        if !std::mem::replace(&mut self.has_read, true) && self.take(BYTE_ORDER_MARK[0])? {
            for &expected in &BYTE_ORDER_MARK[1..] {
                if !self.take(expected)? {
                    return Err(failure("not an Int"));
                }
            }
        }
        while is_space(self.peek()?.ok_or_else(|| failure("end of input"))?) {
            self.input.consume(1);
        }
        let is_negative = !self.take(b'+')? && self.take(b'-')?;
        let mut value = None;
        while let Some(byte) = self.peek()?.filter(|&byte| !is_space(byte)) {
            let digit = i128::from(byte) - i128::from(b'0');
            let longer = 10 * value.unwrap_or(0) + if is_negative { -digit } else { digit };
            if !byte.is_ascii_digit() || !(MIN_INT.into()..=MAX_INT.into()).contains(&longer) {
                return Err(failure("not an Int"));
            }
            value = Some(longer);
            self.input.consume(1);
        }
        value.map(|value| value as i64).ok_or_else(|| failure("not an Int"))
    }

    /// Reads a byte if it is the next.
    fn take(&mut self, byte: u8) -> Result<bool, Stop> {
        let is_next = self.peek()? == Some(byte);
        self.input.consume(is_next.into());
        Ok(is_next)
    }

    /// The next byte. Input that cannot be read has ended.
    fn peek(&mut self) -> Result<Option<u8>, Stop> {
        if self.has_ended {
            return Ok(None);
        } else if self.input.buffer().is_empty() {
            self.flush().map_err(|error| Stop::Unwritable(error.kind()))?;
        }
        let next = self.input.fill_buf().ok().and_then(|bytes| bytes.first().copied());
        self.has_ended = next.is_none();
        Ok(next)
    }
}

/// No text of more bytes than this fits the heap, where four bytes take at least two words.
fn longest_string(memory: &Memory) -> usize {
    2 * memory.most_words
}
