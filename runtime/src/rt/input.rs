//! Reads integers and characters from standard input.

use super::output::Output;
use super::region::Region;
use super::system;

const LARGEST_MAGNITUDE: u64 = 1 << 62;
const BYTE_ORDER_MARK: [u8; 3] = [0xef, 0xbb, 0xbf];
const NOT_AN_INT: &[u8] = b"input: not an Int";

pub struct Input {
    buffer: Region,
    next: usize,
    length: usize,
    has_started: bool,
    /// A terminal tells of the end only once.
    has_ended: bool,
}

impl Input {
    pub fn new() -> Self {
        Input {
            buffer: Region::new(1 << 16),
            next: 0,
            length: 0,
            has_started: false,
            has_ended: false,
        }
    }

    /// The next word as an `Int`, or why there is none.
    pub fn int(&mut self) -> Result<i64, &'static [u8]> {
        if !core::mem::replace(&mut self.has_started, true)
            && self.take(BYTE_ORDER_MARK[0])
            && !BYTE_ORDER_MARK[1..].iter().all(|&byte| self.take(byte))
        {
            return Err(NOT_AN_INT);
        }
        while is_space(self.peek().ok_or(b"input: end of input".as_slice())?) {
            self.next += 1;
        }
        let is_negative = self.take(b'-');
        if !is_negative {
            self.take(b'+');
        }
        let mut magnitude = None;
        while let Some(byte) = self.peek().filter(|&byte| !is_space(byte)) {
            let digit = char::from(byte).to_digit(10).ok_or(NOT_AN_INT)?;
            magnitude =
                Some(magnitude.unwrap_or(0u64).saturating_mul(10).saturating_add(digit.into()));
            self.next += 1;
        }
        match magnitude {
            Some(magnitude @ ..=LARGEST_MAGNITUDE) if is_negative => Ok(-(magnitude as i64)),
            Some(magnitude @ ..LARGEST_MAGNITUDE) => Ok(magnitude as i64),
            _ => Err(NOT_AN_INT),
        }
    }

    /// The next character. What starts like one in UTF-8 and is none becomes U+FFFD.
    pub fn character(&mut self) -> Option<char> {
        let mut bytes = [self.peek()?, 0, 0, 0];
        for length in 1..=bytes.len() {
            let Some(byte) = self.peek() else { break };
            bytes[length - 1] = byte;
            let text = str::from_utf8(&bytes[..length]);
            let is_wrong = text.is_err_and(|error| error.error_len().is_some());
            // A byte that does not go on with a character may start the next.
            self.next += usize::from(length == 1 || !is_wrong);
            match text {
                Ok(text) => return text.chars().next(),
                Err(_) if is_wrong => break,
                Err(_) => {}
            }
        }
        Some(char::REPLACEMENT_CHARACTER)
    }

    fn take(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.next += usize::from(is_next);
        is_next
    }

    fn peek(&mut self) -> Option<u8> {
        // SAFETY: the region is this reader's alone.
        let buffer = unsafe {
            core::slice::from_raw_parts_mut(self.buffer.start() as *mut u8, self.buffer.size())
        };
        if self.next == self.length && !self.has_ended {
            // Whoever is to answer should first see the question.
            Output::standard().flush();
            (self.next, self.length) = (0, system::read(0, buffer).unwrap_or(0));
            self.has_ended = self.length == 0;
        }
        buffer[..self.length].get(self.next).copied()
    }
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}
