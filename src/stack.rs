//! The large stack that lets every pass recurse on the depth of a program.

use std::{hint::black_box, panic, thread};

/// Only the pages that are touched cost memory.
const LARGEST: usize = 1 << 30;
const SMALLEST: usize = 8 << 20;

/// Does `work` on a thread with a very large stack, and waits for it.
///
/// A [`garter_ir::Name`] cannot leave its thread, so do all that concerns one program in one call.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    // Under a cap on the address space, such as `ulimit -v`, most of it is left for the heap.
    let mut size = LARGEST;
    while size > SMALLEST && !can_map(size.saturating_mul(3)) {
        size -= size / 8;
    }
    thread::scope(|scope| {
        let work = move || {
            garter_ir::stack::declare(size);
            work()
        };
        let worker = thread::Builder::new().stack_size(size).spawn_scoped(scope, work);
        let outcome = worker.expect("the system has a thread to spare").join();
        outcome.unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

fn can_map(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let mapped = probe.try_reserve_exact(bytes).is_ok();
    // Otherwise the optimizer would drop the allocation, and take it to have worked.
    black_box(&mut probe);
    mapped
}
