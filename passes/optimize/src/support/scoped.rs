//! A map of facts that hold only inside some block.

use std::hash::Hash;

use garter_ir::Map;

/// A map whose insertions can be undone, the latest first.
pub struct Scoped<K, V> {
    facts: Map<K, V>,
    /// Each key inserted, and what it had before.
    trail: Vec<(K, Option<V>)>,
}

impl<K: Copy + Eq + Hash, V: Copy> Scoped<K, V> {
    pub fn new() -> Self {
        Scoped { facts: Map::default(), trail: vec![] }
    }

    pub fn get(&self, key: K) -> Option<V> {
        self.facts.get(&key).copied()
    }

    pub fn insert(&mut self, key: K, value: V) {
        self.trail.push((key, self.facts.insert(key, value)));
    }

    /// A point to come back to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets all that was inserted since `mark`.
    pub fn restore(&mut self, mark: usize) {
        for (key, before) in self.trail.drain(mark..).rev() {
            match before {
                Some(value) => self.facts.insert(key, value),
                None => self.facts.remove(&key),
            };
        }
    }
}
