//! Mapped memory. A page costs nothing until it is touched.

use super::system::{self, Call};

const PAGE: usize = 4096;

pub struct Region {
    start: usize,
    size: usize,
}

impl Region {
    /// Maps at least so many bytes of zeros, or stops the program.
    pub fn new(bytes: usize) -> Self {
        const READ_WRITE: usize = 0x3;
        const PRIVATE_ANONYMOUS_NORESERVE: usize = 0x4022;
        let size = bytes.max(1).next_multiple_of(PAGE);
        let arguments = [0, size, READ_WRITE, PRIVATE_ANONYMOUS_NORESERVE, usize::MAX, 0];
        // SAFETY: a new mapping disturbs nothing.
        match unsafe { system::call(Call::Mmap, &arguments) } {
            Ok(start) => Region { start, size },
            Err(_) => super::stop(b"out of memory"),
        }
    }

    pub fn start(&self) -> usize {
        self.start
    }

    pub fn end(&self) -> usize {
        self.start + self.size
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Makes any access to the first so many bytes a fault.
    pub fn forbid(&self, bytes: usize) {
        // SAFETY: the memory is this region's, and nothing points into it yet.
        if unsafe { system::call(Call::Mprotect, &[self.start, bytes, 0]) }.is_err() {
            super::stop(b"out of memory");
        }
    }

    /// Gives back the pages after the first so many bytes. They are zeros again.
    pub fn release_after(&self, bytes: usize) {
        const DO_NOT_NEED: usize = 4;
        let rest = self.size.saturating_sub(bytes);
        // SAFETY: the memory is this region's, and its owner is done with what it holds.
        let _ = unsafe { system::call(Call::Madvise, &[self.end() - rest, rest, DO_NOT_NEED]) };
    }

    /// Asks for the first so many bytes in pages of 2 MB, which take far fewer faults to fill.
    pub fn prefer_huge_pages(&self, bytes: usize) {
        const HUGE_PAGES: usize = 14;
        // SAFETY: it is only advice, and so it does not matter if it is refused.
        let _ = unsafe { system::call(Call::Madvise, &[self.start, bytes, HUGE_PAGES]) };
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        // SAFETY: the memory is this region's, and its owner is done with it.
        let _ = unsafe { system::call(Call::Munmap, &[self.start, self.size]) };
    }
}
