//! Buffered output: first to standard output, and at the end perhaps an error to standard error.

use super::system;

const STANDARD_OUTPUT: usize = 1;
const STANDARD_ERROR: usize = 2;
const CAPACITY: usize = 1 << 16;
/// An error shows so many characters of a value, as it does in the interpreters.
const LONGEST_QUOTED: usize = 400;

/// Where text goes.
pub trait Sink {
    /// Takes whole characters of UTF-8.
    fn write(&mut self, bytes: &[u8]);

    fn write_char(&mut self, character: char) {
        self.write(character.encode_utf8(&mut [0; 4]).as_bytes());
    }

    fn write_int(&mut self, int: i64) {
        let (mut digits, mut rest) = ([0; 20], int.unsigned_abs());
        let count = rest.checked_ilog10().unwrap_or(0) as usize + 1;
        for digit in digits[..count].iter_mut().rev() {
            (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        self.write(if int < 0 { b"-" } else { b"" });
        self.write(&digits[..count]);
    }
}

/// All zeros at first, so that it takes no room in the executable.
pub struct Output {
    is_for_errors: bool,
    /// Whether the first line has been written, and whether that was to a terminal.
    has_started: bool,
    is_terminal: bool,
    length: usize,
    buffer: [u8; CAPACITY],
}

static mut OUTPUT: Output = Output {
    is_for_errors: false,
    has_started: false,
    is_terminal: false,
    length: 0,
    buffer: [0; CAPACITY],
};

impl Output {
    pub fn standard() -> &'static mut Output {
        let output = &raw mut OUTPUT;
        // SAFETY: there is one thread, and an earlier borrower either has finished or never will.
        unsafe { &mut *output }
    }

    /// Flushes standard output, and sends all that follows to standard error.
    pub fn switch_to_errors() -> &'static mut Output {
        let output = Output::standard();
        output.flush();
        output.is_for_errors = true;
        output
    }

    /// A person sees each line as it is printed.
    pub fn end_line(&mut self) {
        self.write(b"\n");
        if !self.has_started {
            (self.has_started, self.is_terminal) = (true, system::is_terminal(STANDARD_OUTPUT));
        }
        if self.is_terminal {
            self.flush();
        }
    }

    pub fn flush(&mut self) {
        const BROKEN_PIPE: system::Errno = 32;
        let file = if self.is_for_errors { STANDARD_ERROR } else { STANDARD_OUTPUT };
        let mut rest = &self.buffer[..core::mem::take(&mut self.length)];
        while !rest.is_empty() {
            match system::write(file, rest) {
                Ok(written) => rest = &rest[written..],
                Err(BROKEN_PIPE) => system::exit(1),
                Err(_) if self.is_for_errors => system::exit(1),
                Err(_) => super::stop(b"cannot write to standard output"),
            }
        }
    }
}

impl Sink for Output {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if self.length >= CAPACITY {
                self.flush();
            }
            self.buffer[self.length % CAPACITY] = byte;
            self.length += 1;
        }
    }
}

/// A value in an error. Once that is long enough, the error is over.
pub struct Quotation<'o> {
    error: &'o mut Output,
    /// In characters.
    room: usize,
}

impl<'o> Quotation<'o> {
    pub fn new(error: &'o mut Output) -> Self {
        Quotation { error, room: LONGEST_QUOTED }
    }
}

impl Sink for Quotation<'_> {
    fn write(&mut self, bytes: &[u8]) {
        for character in str::from_utf8(bytes).unwrap_or_default().chars() {
            let Some(room) = self.room.checked_sub(1) else {
                super::fail_by(|it| it.write_char('…'))
            };
            self.room = room;
            self.error.write_char(character);
        }
    }
}
