//! Chooses among the heads of one value: by a chain of tests if they are few, else by binary search.

use std::ops::RangeInclusive;

use garter_ir::surface::{Expr, Kind};
use garter_ir::{MAX_INT, MIN_INT, Name, Prim};

use super::Decider;
use super::tree::Tree;
use crate::head::Head;

// only for switch
/// Up to so many heads are tested one after another.
const LONGEST_CHAIN: usize = 4;

impl<'a> Decider<'a, '_> {
    /// Goes on with the arm for the head of `value`, or fails if there is none.
    pub(super) fn switch(&mut self, value: Expr<'a>, mut arms: Vec<(Head, Tree<'a>)>) -> Tree<'a> {
        // hole switch: a `Tree::branch` for each arm, on whether the value `has` its head
        let (first, count) = (arms[0].0, arms[0].0.count_in_type(self.constructors));
        if self.is_typed && arms.len() > LONGEST_CHAIN {
            let mut arms =
                Vec::from_iter(arms.into_iter().map(|(head, arm)| (self.key(head), arm)));
            arms.sort_by_key(|(key, _)| *key);
            let Head::Constructor(name) = first else {
                return self.bisect(value, arms, MIN_INT..=MAX_INT);
            };
            let tag = self.expr(Kind::Tag(name, self.arena.node(value)));
            let (binding, tag) = self.bind(Name::new("tag"), tag);
            return self.bisect(tag, arms, 0..=count as i64 - 1).under(Some(binding));
        }
        // If every head of the type has an arm, the last needs no test.
        let is_complete = self.is_typed && arms.len() == count;
        let last = arms.pop_if(|_| is_complete).map_or(Tree::FAIL, |(_, arm)| arm);
        arms.into_iter()
            .rfold(last, |later, (head, arm)| Tree::branch(self.has(value, head), arm, later))
    }

    // only for switch
    /// Searches the sorted `arms` for `key`, which is known to lie within `bounds`.
    fn bisect(
        &self,
        key: Expr<'a>,
        mut arms: Vec<(i64, Tree<'a>)>,
        bounds: RangeInclusive<i64>,
    ) -> Tree<'a> {
        let (low, high) = bounds.into_inner();
        if arms.len() > 1 {
            let upper = arms.split_off(arms.len() / 2);
            let middle = upper[0].0;
            let (below, above) =
                (self.bisect(key, arms, low..=middle - 1), self.bisect(key, upper, middle..=high));
            return Tree::branch(self.compare(Prim::Less, key, middle), below, above);
        }
        match arms.pop() {
            Some((_, arm)) if low == high => arm,
            Some((only, arm)) => {
                Tree::branch(self.compare(Prim::Equal, key, only), arm, Tree::FAIL)
            }
            None => Tree::FAIL,
        }
    }

    /// Whether `value` has this head. Where types are not checked, it may be any value at all.
    fn has(&self, value: Expr<'a>, head: Head) -> Expr<'a> {
        // hole has: `Equal` for a number or a boolean, `IsPair`, or `Kind::Is`
        let prim = |prim, operands: &[Expr<'a>]| {
            Kind::Prim(prim, self.arena.list(operands.iter().copied()))
        };
        self.expr(match head {
            Head::Int(number) => return self.compare(Prim::Equal, value, number),
            Head::Bool(true) if self.is_typed => return value,
            Head::Bool(false) if self.is_typed => prim(Prim::Not, &[value]),
            Head::Bool(truth) => prim(Prim::Equal, &[value, self.expr(Kind::Bool(truth))]),
            Head::Pair => prim(Prim::IsPair, &[value]),
            Head::Constructor(name) => Kind::Is(name, self.arena.node(value)),
        })
    }

    // only for switch
    fn key(&self, head: Head) -> i64 {
        match head {
            Head::Int(number) => number,
            Head::Constructor(name) => self.constructors[name].tag as i64,
            Head::Bool(_) | Head::Pair => 0,
        }
    }
}
