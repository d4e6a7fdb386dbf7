//! A collector. `README.md` is the handout.

// What you are given has no user until the holes are filled. Remove this when they are.
#![allow(dead_code, unused_imports)]

mod collector;
mod space;

use garter_ir::x86;
use garter_kit::{Heap, Survivors};

use collector::Collector;
use space::{Space, Statics, Trouble, WORD, Word};

/// The new space has room for so many words, so a collector that never stops copying is stopped.
const ROOM: usize = 100_000;

/// Has the collector forward each root of a heap, and then finish.
pub fn collect(heap: &Heap) -> Result<Survivors, Trouble> {
    let top = heap.bottom + WORD * heap.words.len() as Word;
    let mut from = Space::new(top, heap.words.len());
    from.words.extend(heap.words.iter().rev());
    let statics = Statics { bottom: heap.statics_bottom, words: &heap.statics };

    let mut collector = Collector::new(from, Space::new(heap.bottom, ROOM), statics);
    let roots = heap.roots.iter().map(|&root| collector.forward(root)).collect::<Result<_, _>>()?;
    Ok(Survivors::new(roots, collector.finish()?.words.into_iter().rev().collect()))
}
