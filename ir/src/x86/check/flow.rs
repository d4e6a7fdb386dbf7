//! Forward data flow over what each location holds, for the checkers of Allocated and Framed.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::Malformed;
use crate::x86::{Label, Location, Register};

/// The slots and extras that a [`Table`] can hold are numbered below this.
pub(crate) const MOST_WORDS: u32 = 1 << (BITS * LEVELS);
const BITS: u32 = 4;
const LEVELS: u32 = 5;
const FAN: usize = 1 << BITS;

/// A fact for each location, which is `T::default()` at first.
///
/// Copies share their parts, so copying is quick, and a meet costs only as much as the two differ.
#[derive(Clone, Default)]
pub(crate) struct Table<T> {
    registers: [T; Register::ALL.len()],
    slots: Trie<T>,
    extras: Trie<T>,
}

#[derive(Clone, Default)]
enum Trie<T> {
    #[default]
    Empty,
    Leaf(Rc<[T; FAN]>),
    Branch(Rc<[Trie<T>; FAN]>),
}

impl<T: Copy + Default + PartialEq> Table<T> {
    pub fn get(&self, location: Location) -> T {
        match location {
            Location::Register(register) => self.registers[register as usize],
            Location::Slot(index) => self.slots.get(index, LEVELS - 1),
            Location::Extra(index) => self.extras.get(index, LEVELS - 1),
        }
    }

    pub fn set(&mut self, location: Location, fact: T) {
        match location {
            Location::Register(register) => self.registers[register as usize] = fact,
            Location::Slot(index) => self.slots.set(index, LEVELS - 1, fact),
            Location::Extra(index) => self.extras.set(index, LEVELS - 1, fact),
        }
    }

    /// Gives every register this fact, and forgets the extras.
    pub fn spoil(&mut self, fact: T) {
        self.registers.fill(fact);
        self.extras = Trie::Empty;
    }

    pub fn forget_slots(&mut self) {
        self.slots = Trie::Empty;
    }

    /// The locations of which something is known.
    pub fn known(&self) -> Vec<Location> {
        let registers = Register::ALL.into_iter().map(Location::Register);
        let mut known = Vec::from_iter(registers.filter(|&it| self.get(it) != T::default()));
        self.slots.each(0, &mut |index| known.push(Location::Slot(index)));
        self.extras.each(0, &mut |index| known.push(Location::Extra(index)));
        known
    }

    /// Combines the facts that differ from the other's. Says whether any changed.
    pub fn meet(&mut self, other: &Self, combine: fn(T, T) -> T) -> bool {
        let registers = meet_all(&self.registers, &other.registers, combine);
        let slots = self.slots.meet(&other.slots, combine);
        let extras = self.extras.meet(&other.extras, combine);
        let changed = registers.is_some() || slots.is_some() || extras.is_some();
        self.registers = registers.unwrap_or(self.registers);
        self.slots = slots.unwrap_or_else(|| self.slots.clone());
        self.extras = extras.unwrap_or_else(|| self.extras.clone());
        changed
    }
}

fn digit(index: u32, level: u32) -> usize {
    (index >> (BITS * level)) as usize % FAN
}

/// The combined facts, unless they are the same as `ours`.
fn meet_all<T: Copy + PartialEq, const N: usize>(
    ours: &[T; N],
    theirs: &[T; N],
    combine: fn(T, T) -> T,
) -> Option<[T; N]> {
    let one = |i: usize| if ours[i] == theirs[i] { ours[i] } else { combine(ours[i], theirs[i]) };
    Some(std::array::from_fn(one)).filter(|met| met != ours)
}

impl<T: Copy + Default + PartialEq> Trie<T> {
    fn get(&self, index: u32, level: u32) -> T {
        match self {
            Trie::Empty => T::default(),
            Trie::Leaf(facts) => facts[digit(index, 0)],
            Trie::Branch(parts) => parts[digit(index, level)].get(index, level - 1),
        }
    }

    fn set(&mut self, index: u32, level: u32, fact: T) {
        match self {
            Trie::Empty => {
                *self = if level == 0 {
                    Trie::Leaf(Rc::default())
                } else {
                    Trie::Branch(Rc::default())
                };
                self.set(index, level, fact);
            }
            Trie::Leaf(facts) => Rc::make_mut(facts)[digit(index, 0)] = fact,
            Trie::Branch(parts) => {
                Rc::make_mut(parts)[digit(index, level)].set(index, level - 1, fact)
            }
        }
    }

    fn each(&self, prefix: u32, visit: &mut impl FnMut(u32)) {
        let indices = prefix << BITS..;
        match self {
            Trie::Empty => {}
            Trie::Leaf(facts) => {
                let known = facts.iter().zip(indices).filter(|(fact, _)| **fact != T::default());
                known.for_each(|(_, index)| visit(index));
            }
            Trie::Branch(parts) => {
                parts.iter().zip(indices).for_each(|(part, index)| part.each(index, visit));
            }
        }
    }

    /// The combined facts, unless they are the same as these.
    fn meet(&self, other: &Self, combine: fn(T, T) -> T) -> Option<Self> {
        match (self, other) {
            (Trie::Empty, Trie::Empty) => None,
            (Trie::Leaf(ours), Trie::Leaf(theirs)) => {
                meet_all(ours, theirs, combine).map(|facts| Trie::Leaf(Rc::new(facts)))
            }
            (Trie::Branch(ours), Trie::Branch(theirs)) if Rc::ptr_eq(ours, theirs) => None,
            (Trie::Branch(ours), Trie::Branch(theirs)) => {
                let mut met = Rc::clone(ours);
                for (index, (our, their)) in ours.iter().zip(theirs.iter()).enumerate() {
                    if let Some(part) = our.meet(their, combine) {
                        Rc::make_mut(&mut met)[index] = part;
                    }
                }
                (!Rc::ptr_eq(&met, ours)).then_some(Trie::Branch(met))
            }
            (Trie::Empty, Trie::Leaf(_)) => Trie::Leaf(Rc::default()).meet(other, combine),
            (Trie::Empty, Trie::Branch(_)) => Trie::Branch(Rc::default()).meet(other, combine),
            (Trie::Leaf(_), _) => self.meet(&Trie::Leaf(Rc::default()), combine),
            (Trie::Branch(_), _) => self.meet(&Trie::Branch(Rc::default()), combine),
        }
    }
}

/// Carries a state through the blocks until nothing changes, in sweeps of reverse postorder.
///
/// `through` takes a state from the start of a block to its exit. `meet` adds what arrives at a
/// block to what it has had, and says whether that changed it.
pub(crate) fn solve<S: Clone>(
    successors: &[Vec<Label>],
    start: S,
    mut through: impl FnMut(Label, &mut S) -> Result<(), Malformed>,
    mut meet: impl FnMut(Label, &mut S, &S) -> Result<bool, Malformed>,
) -> Result<(), Malformed> {
    let ranks = reverse_postorder(successors);
    let mut states = vec![None; successors.len()];
    states[0] = Some(start);
    // Each entry is a sweep, a rank and a label.
    let mut waiting = BTreeSet::from([(0, ranks[0], 0)]);
    while let Some((sweep, rank, label)) = waiting.pop_first() {
        let mut state = states[label].clone().expect("a waiting block has been reached");
        through(label, &mut state)?;
        for &next in &successors[label] {
            let changed = match &mut states[next] {
                Some(known) => meet(next, known, &state)?,
                unreached => unreached.replace(state.clone()).is_none(),
            };
            if changed {
                waiting.insert((sweep + usize::from(ranks[next] <= rank), ranks[next], next));
            }
        }
    }
    Ok(())
}

/// For each block a number, which is lower than its successors' except along a loop's way back.
fn reverse_postorder(successors: &[Vec<Label>]) -> Vec<usize> {
    let mut ranks = vec![0; successors.len()];
    let mut seen = vec![false; successors.len()];
    let (mut path, mut rank) = (vec![(0, successors[0].iter())], successors.len());
    seen[0] = true;
    while let Some((label, rest)) = path.last_mut() {
        match rest.find(|&&next| !seen[next]) {
            Some(&next) => {
                seen[next] = true;
                path.push((next, successors[next].iter()));
            }
            None => {
                rank -= 1;
                ranks[*label] = rank;
                path.pop();
            }
        }
    }
    ranks
}
