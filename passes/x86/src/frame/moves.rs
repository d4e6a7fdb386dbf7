//! Parallel moves: puts moves that are meant to happen all at once into an order that is safe.
//!
//! A move can go as soon as nothing still reads its target. When none can, those that remain form
//! cycles, such as a swap, and one value steps aside into a spare register.

use garter_ir::x86::{Location, Operand, Register};
use garter_ir::{Map, OrderedMap};

/// A target, and what it is to hold.
type Move = (Location, Operand<Location>);

const SPARE: Location = Location::Register(Register::Rdx);

/// Moves that, one after another, do what `parallel` does all at once.
pub fn in_sequence(parallel: impl IntoIterator<Item = Move>) -> Vec<Move> {
    let mut waiting: OrderedMap<_, _> = parallel.into_iter().collect();
    waiting.retain(|&target, source| *source != Operand::Var(target));
    let mut readers: Map<Location, usize> = Map::default();
    for source in waiting.values().filter_map(|source| source.variable()) {
        *readers.entry(source).or_default() += 1;
    }

    let mut sequence = vec![];
    let mut ready: Vec<_> =
        waiting.keys().rev().filter(|it| !readers.contains_key(it)).copied().collect();
    let mut set_aside = None;
    while let Some((&last, _)) = waiting.last() {
        let target = ready.pop().unwrap_or_else(|| {
            sequence.push((SPARE, Operand::Var(last)));
            set_aside = Some(last);
            last
        });
        let source = waiting.swap_remove(&target).expect("only a waiting move gets ready");
        sequence
            .push((target, source.map(&mut |it| if Some(it) == set_aside { SPARE } else { it })));
        if let Operand::Var(source) = source {
            let left = readers.entry(source).or_default();
            *left -= 1;
            if *left == 0 && waiting.contains_key(&source) {
                ready.push(source);
            }
        }
    }
    sequence
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every way to fill five slots from those five and a constant.
    #[test]
    fn all_small_parallel_moves_come_out_right() {
        const SLOTS: u32 = 5;
        const CONSTANT: i64 = SLOTS as i64;
        for choice in 0..(SLOTS + 1).pow(SLOTS) {
            let source_of = |slot| choice / (SLOTS + 1).pow(slot) % (SLOTS + 1);
            let parallel = (0..SLOTS).map(|slot| match source_of(slot) {
                SLOTS => (Location::Slot(slot), Operand::Word(CONSTANT)),
                source => (Location::Slot(slot), Operand::Var(Location::Slot(source))),
            });
            let mut words: Map<_, i64> =
                (0..SLOTS).map(|n| (Location::Slot(n), n.into())).collect();
            for (target, source) in in_sequence(parallel) {
                words.insert(target, source.variable().map_or(CONSTANT, |from| words[&from]));
            }
            for slot in 0..SLOTS {
                assert_eq!(
                    words[&Location::Slot(slot)],
                    i64::from(source_of(slot)),
                    "choice {choice}"
                );
            }
        }
    }
}
