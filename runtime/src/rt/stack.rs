//! The program's stack, which is ours so that it can be deep, and the search for roots in it.
//!
//! Each return address has a root map, which gives the size of the frame above it and the slots
//! that are roots. So the frames can be walked from the youngest to the oldest.
//!
//! A frame that has been scanned points only to old objects, and stays so until it runs again. So
//! the scan leaves *barriers*: now and then it swaps a return address for that of a stub, which
//! takes the barrier down and goes on to the true address. A minor collection stops at the first
//! barrier still standing, which keeps a deep recursion from being scanned over and over.

use core::slice;

use super::copy::Copier;
use super::region::Region;
use super::value::WORD;

/// No frame is this large, so none can step over the guard.
const GUARD_SIZE: usize = 16 << 20;
/// Bytes of stack between barriers.
const BARRIER_SPACING: usize = 4096;
/// A shallow stack stays in small pages, so that a small program is small.
const SHALLOW: usize = 2 << 20;

/// The registers of the program at a collection, by their encoding.
#[repr(C)]
pub struct Registers([usize; 16]);

impl Registers {
    const RAX: usize = 0;
    const RSP: usize = 4;
    const R15: usize = 15;

    pub fn request(&self) -> usize {
        self.0[Self::RAX]
    }

    /// In the place of `rsp`, the stub leaves its frame pointer, which is one word below.
    fn return_address(&self) -> *mut usize {
        (self.0[Self::RSP] + WORD) as *mut usize
    }

    pub fn heap_pointer(&self) -> usize {
        self.0[Self::R15]
    }

    pub fn set_heap_pointer(&mut self, address: usize) {
        self.0[Self::R15] = address;
    }
}

#[repr(C)]
struct RootMap {
    frame_size: usize,
    registers: usize,
    /// A bit for each slot, in as many words as that takes.
    slots: [usize; 0],
}

#[derive(Clone, Copy)]
#[repr(C)]
struct Entry {
    return_address: usize,
    map: *const RootMap,
}

#[repr(C)]
struct RootMaps {
    count: usize,
    by_return_address: [Entry; 0],
}

#[repr(C)]
pub struct Barrier {
    place: *mut usize,
    true_address: usize,
}

unsafe extern "C" {
    #[link_name = "garter.root_maps"]
    static ROOT_MAPS: RootMaps;
    #[link_name = "garter.barrier"]
    fn barrier_stub();
}

/// One past the youngest barrier. The stub lowers it.
pub static mut BARRIERS_END: *mut Barrier = core::ptr::null_mut();

pub struct Stack {
    memory: Region,
    /// The oldest first. The very first is no real barrier: it marks the main program's return.
    barriers: Region,
    /// Maps that were looked up lately, since a deep stack has the same few again and again.
    recent: [Entry; 64],
}

impl Stack {
    pub fn new(size: usize) -> Self {
        let memory = Region::new(GUARD_SIZE + size);
        memory.forbid(GUARD_SIZE);
        memory.prefer_huge_pages(memory.size().saturating_sub(SHALLOW));
        let barriers = Region::new((memory.size() / BARRIER_SPACING + 1) * size_of::<Barrier>());
        let first = barriers.start() as *mut Barrier;
        // SAFETY: the region is fresh and has room, and there is one thread.
        unsafe {
            *first = Barrier { place: (memory.end() - WORD) as *mut usize, true_address: 0 };
            BARRIERS_END = first.add(1);
        }
        Stack {
            memory,
            barriers,
            recent: [Entry { return_address: 0, map: core::ptr::null() }; 64],
        }
    }

    pub fn top(&self) -> usize {
        self.memory.end()
    }

    pub fn depth(&self, registers: &Registers) -> usize {
        self.top() - registers.return_address() as usize
    }

    pub fn is_guard(&self, address: usize) -> bool {
        address.wrapping_sub(self.memory.start()) < GUARD_SIZE
    }

    /// Forwards the roots in the registers, and in the frames that are younger than every barrier.
    pub fn forward_roots(&mut self, registers: &mut Registers, copier: &mut Copier) {
        let mut place = registers.return_address();
        // SAFETY: compiled code has a root map for every return address on its stack, and the maps
        // are true. Barriers are spaced, so their region has room.
        unsafe {
            let in_registers = (*self.root_map(*place)).registers;
            for_each_bit(in_registers, |index| copier.forward(&mut registers.0[index % 16]));

            let first_new = BARRIERS_END;
            let end = (*first_new.sub(1)).place;
            let mut next_barrier = place.byte_add(BARRIER_SPACING);
            while place < end {
                let map = self.root_map(*place);
                if place >= next_barrier && place.byte_add(BARRIER_SPACING) <= end {
                    let true_address = place.replace(barrier_stub as *const () as usize);
                    *BARRIERS_END = Barrier { place, true_address };
                    BARRIERS_END = BARRIERS_END.add(1);
                    next_barrier = place.byte_add(BARRIER_SPACING);
                }
                let (frame, slots) = (place.add(1), (*map).frame_size / WORD);
                let masks = (&raw const (*map).slots).cast::<usize>();
                for word in 0..slots.div_ceil(64) {
                    let slots = frame.add(64 * word);
                    for_each_bit(*masks.add(word), |index| copier.forward(&mut *slots.add(index)));
                }
                place = frame.add(slots);
            }
            // They were pushed youngest first, but the stub pops the youngest.
            slice::from_raw_parts_mut(first_new, BARRIERS_END.offset_from_unsigned(first_new))
                .reverse();
        }
    }

    /// Takes every barrier down, so that the next scan sees the whole stack.
    pub fn remove_barriers(&mut self) {
        let first_real = (self.barriers.start() as *mut Barrier).wrapping_add(1);
        // SAFETY: each barrier's place is in a frame that has not returned.
        unsafe {
            while BARRIERS_END > first_real {
                BARRIERS_END = BARRIERS_END.sub(1);
                *(*BARRIERS_END).place = (*BARRIERS_END).true_address;
            }
        }
    }

    #[inline(always)]
    fn root_map(&mut self, return_address: usize) -> *const RootMap {
        let recent = &mut self.recent[return_address % 64];
        if recent.return_address != return_address {
            *recent = search_root_maps(return_address);
        }
        recent.map
    }
}

#[cold]
fn search_root_maps(return_address: usize) -> Entry {
    // SAFETY: the program defines this table, with so many entries.
    let table = unsafe {
        slice::from_raw_parts((&raw const ROOT_MAPS.by_return_address).cast(), ROOT_MAPS.count)
    };
    match table.binary_search_by_key(&return_address, |entry: &Entry| entry.return_address) {
        Ok(index) => table[index],
        Err(_) => super::stop(b"a return address has no root map"),
    }
}

#[inline(always)]
fn for_each_bit(mut mask: usize, mut visit: impl FnMut(usize)) {
    while mask != 0 {
        visit(mask.trailing_zeros() as usize);
        mask &= mask - 1;
    }
}
