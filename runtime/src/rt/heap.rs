//! A generational heap: when to collect, and how large each space is.
//!
//! Objects are born in the *nursery*, and most die there. A *minor* collection moves the survivors
//! to the *old space*. Nothing is mutable, so an old object never points to a young one: there is
//! no write barrier, and a minor collection never looks at the old space. When that is full, a
//! *major* collection copies what is live into a new one, sized by how much that was.

use super::copy::Copier;
use super::limits::Limits;
use super::output::{Output, Sink};
use super::region::Region;
use super::stack::{Registers, Stack};

const MEGABYTE: usize = 1 << 20;
/// The nursery starts out fitting the processor's second-level cache.
const SMALLEST_NURSERY: usize = MEGABYTE / 4;
/// It doubles while more than one part in this many survives, which gives objects time to die.
const HIGH_SURVIVAL: usize = 32;
/// It halves again after so many collections in a row from which next to nothing survived.
const QUIET_RUN: usize = 16;
const LARGEST_NURSERY: usize = 8 * MEGABYTE;
/// The old space may grow by this much beyond twice what was live.
const OLD_SLACK: usize = 2 * MEGABYTE;
/// So much of an emptied old space is kept for the next, since Linux takes time to clear new pages.
const KEPT: usize = 6 * MEGABYTE;
/// But not if the space is so large that this would hardly help.
const LARGEST_SPARE: usize = 64 * MEGABYTE;

/// Compiled code collects when the heap pointer goes below this.
#[unsafe(export_name = "garter.heap_limit")]
static mut HEAP_LIMIT: usize = 0;
pub static mut FIRST_HEAP_POINTER: usize = 0;

pub struct Heap {
    /// The part in use is at its end, and fills downward.
    nursery: Region,
    nursery_in_use: usize,
    /// The size that `GARTER_NURSERY` fixed, if it did.
    fixed_nursery: Option<usize>,
    quiet_collections: usize,
    old: Region,
    old_end: usize,
    spare: Option<Region>,
    /// How much the old space may hold before a major collection.
    old_budget: usize,
    /// The most that it may ever hold: half the limit, since it has to be copied.
    old_limit: usize,
    minor_collections: usize,
    major_collections: usize,
}

impl Heap {
    pub fn new(limits: &Limits) -> Self {
        let largest = limits.nursery.unwrap_or(LARGEST_NURSERY.min(limits.heap / 8));
        let nursery = Region::new(largest);
        let old_budget = limits.nursery.map_or(OLD_SLACK, |size| size.min(OLD_SLACK));
        let old = Region::new(old_budget + nursery.size());
        let mut heap = Heap {
            nursery_in_use: 0,
            fixed_nursery: limits.nursery,
            quiet_collections: 0,
            old_end: old.start(),
            spare: None,
            old_budget,
            old_limit: limits.heap / 2,
            nursery,
            old,
            minor_collections: 0,
            major_collections: 0,
        };
        heap.resize_nursery(SMALLEST_NURSERY);
        // SAFETY: there is one thread.
        unsafe { FIRST_HEAP_POINTER = heap.nursery.end() };
        heap
    }

    /// Empties the nursery, and then reserves `request` bytes in it.
    pub fn collect(&mut self, stack: &mut Stack, registers: &mut Registers, request: usize) {
        let survived = self.minor(stack, registers);
        self.adapt_nursery(survived);
        if request > self.nursery.size() {
            self.nursery = huge_region(request);
            self.resize_nursery(self.nursery_in_use);
        }
        let has_room = self.old_end + self.nursery.size() <= self.old.end();
        if self.old_size() > self.old_budget || !has_room {
            self.major(stack, registers);
        }
        registers.set_heap_pointer(self.nursery.end() - request);
    }

    /// Returns the number of bytes that survived.
    fn minor(&mut self, stack: &mut Stack, registers: &mut Registers) -> usize {
        self.minor_collections += 1;
        // SAFETY: `collect` leaves room in the old space for a whole nursery.
        let mut copier =
            unsafe { Copier::new(registers.heap_pointer()..self.nursery.end(), self.old_end) };
        stack.forward_roots(registers, &mut copier);
        let old_end = core::mem::replace(&mut self.old_end, copier.finish());
        self.old_end - old_end
    }

    /// Runs just after a minor collection, so all that is live is old.
    fn major(&mut self, stack: &mut Stack, registers: &mut Registers) {
        self.major_collections += 1;
        // A deep stack is as much work to scan as live data, so it too puts off the next collection.
        let slack = self.fixed_nursery.unwrap_or(OLD_SLACK) + stack.depth(registers);
        let limit = self.old_limit;
        let budget_for = |live: usize| (2 * live + slack).min(limit);
        let size = self.old_size();
        let needed = budget_for(size).max(size) + self.nursery.size();
        let spare = self.spare.take().filter(|spare| spare.size() >= needed);
        let new = spare.unwrap_or_else(|| huge_region(needed));
        // SAFETY: the new space is at least as large as the old.
        let mut copier = unsafe { Copier::new(self.old.start()..self.old_end, new.start()) };
        stack.remove_barriers();
        stack.forward_roots(registers, &mut copier);
        self.old_end = copier.finish();
        let emptied = core::mem::replace(&mut self.old, new);
        self.spare = Some(emptied).filter(|it| it.size() <= LARGEST_SPARE);
        self.spare.iter().for_each(|spare| spare.release_after(KEPT));

        // Nearer the limit than this, the program would do little but collect.
        if self.old_size() > limit - limit / 8 {
            super::stop(b"out of memory");
        }
        self.old_budget = budget_for(self.old_size());
    }

    fn adapt_nursery(&mut self, survived: usize) {
        let is_quiet = survived < self.nursery_in_use / HIGH_SURVIVAL / 8;
        self.quiet_collections = if is_quiet { self.quiet_collections + 1 } else { 0 };
        if survived > self.nursery_in_use / HIGH_SURVIVAL {
            if self.nursery_in_use == SMALLEST_NURSERY {
                // Only now is it clear that the program will fill them.
                self.nursery.prefer_huge_pages(self.nursery.size());
                self.old.prefer_huge_pages(self.old.size());
            }
            self.resize_nursery(self.nursery_in_use * 2);
        } else if self.quiet_collections == QUIET_RUN {
            self.quiet_collections = 0;
            self.resize_nursery((self.nursery_in_use / 2).max(SMALLEST_NURSERY));
        }
    }

    fn resize_nursery(&mut self, wanted: usize) {
        self.nursery_in_use = self.fixed_nursery.unwrap_or(wanted).min(self.nursery.size());
        // SAFETY: there is one thread.
        unsafe { HEAP_LIMIT = self.nursery.end() - self.nursery_in_use };
    }

    fn old_size(&self) -> usize {
        self.old_end - self.old.start()
    }

    pub fn write_statistics(&self, out: &mut Output) {
        out.write(b"collections: ");
        out.write_int(self.minor_collections as i64);
        out.write(b" minor, ");
        out.write_int(self.major_collections as i64);
        out.write(b" major\n");
    }
}

fn huge_region(bytes: usize) -> Region {
    let region = Region::new(bytes);
    region.prefer_huge_pages(region.size());
    region
}
