//! A vector, for a program that has no allocator.

use super::region::Region;

/// Items in a region of their own, which doubles when it is full.
pub struct List<T> {
    memory: Option<Region>,
    items: *mut T,
    length: usize,
}

impl<T: Copy> List<T> {
    pub const fn new() -> Self {
        List { memory: None, items: core::ptr::dangling_mut(), length: 0 }
    }

    pub fn items(&mut self) -> &mut [T] {
        // SAFETY: so many have been pushed.
        unsafe { core::slice::from_raw_parts_mut(self.items, self.length) }
    }

    pub fn push(&mut self, item: T) {
        let bytes = (self.length + 1) * size_of::<T>();
        // SAFETY: the region is grown, by a copy into a fresh one, before it is overrun.
        unsafe {
            if bytes > self.memory.as_ref().map_or(0, Region::size) {
                let larger = Region::new(2 * bytes);
                self.items.copy_to_nonoverlapping(larger.start() as *mut T, self.length);
                (self.items, self.memory) = (larger.start() as *mut T, Some(larger));
            }
            self.items.add(self.length).write(item);
        }
        self.length += 1;
    }

    pub fn pop(&mut self) -> Option<T> {
        let last = *self.items().last()?;
        self.length -= 1;
        Some(last)
    }

    pub fn clear(&mut self) {
        self.length = 0;
    }
}
