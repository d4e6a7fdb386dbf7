//! Makes a tree of tests from rows of patterns, by Wadler's *mixture rule*.
//!
//! The first row says which part of the value to look at. The rows below it that look at that part
//! too share one switch on its head. The rest wait until those have all failed:
//!
//! ```text
//! (None, true)         switch on the first part: None => the second is true, Some => case 2
//! (Some(_), _)    =>   and if that fails,
//! (_, false)           switch on the second part: false => case 3
//! ```
//!
//! A plain decision tree would copy the waiting rows into every arm, and can be exponential.

use std::collections::VecDeque;

use garter_ir::surface::{Expr, Form, Kind, Pattern};
use garter_ir::{Name, OrderedMap, Prim};

use super::Decider;
use super::tree::Tree;
use crate::head::{Head, Test, fits_all};

/// What is still to be tested before a case is taken.
#[derive(Clone)]
struct Row<'a> {
    /// Parts of the value, and the patterns that they must fit, the leftmost last.
    pending: Vec<(Expr<'a>, &'a Pattern<'a>)>,
    case: usize,
}

impl<'a> Row<'a> {
    /// Adds a test, unless every value passes it.
    fn with(mut self, part: Expr<'a>, pattern: &'a Pattern<'a>) -> Self {
        self.pending.extend((!fits_all(pattern)).then_some((part, pattern)));
        self
    }

    /// Takes out the pattern that `part` must fit, if there is one.
    fn take(&mut self, part: Expr<'a>) -> Option<&'a Pattern<'a>> {
        let index = self.pending.iter().rposition(|(tested, _)| *tested == part)?;
        Some(self.pending.remove(index).1)
    }

    // only for matrix
    fn has_or(&self) -> bool {
        let mut found = false;
        for (_, pattern) in &self.pending {
            pattern.walk(|inner| found |= matches!(inner.form, Form::Or(_)));
        }
        found
    }
}

impl<'a> Decider<'a, '_> {
    /// The tree that finds the first of `patterns` that `value` fits.
    pub(super) fn tests(
        &mut self,
        value: Expr<'a>,
        patterns: impl Iterator<Item = &'a Pattern<'a>>,
    ) -> Tree<'a> {
        let row = |(case, pattern)| Row { pending: vec![], case }.with(value, pattern);
        self.matrix(patterns.enumerate().map(row).collect())
    }

    /// The tree that finds the first row whose tests all pass.
    fn matrix(&mut self, mut rows: VecDeque<Row<'a>>) -> Tree<'a> {
        // hole matrix: one `switch` for the first rows that test the same part, `or_else` the rest
        let (mut blocks, mut last) = (vec![], Tree::FAIL);
        while let Some(first) = rows.front() {
            match first.pending.last() {
                Some(&(part, _)) => blocks.extend(self.block(part, &mut rows)),
                None => {
                    last = Tree::case(first.case);
                    break;
                }
            }
        }
        blocks.into_iter().rfold(last, |later, block| self.or_else(block, later))
    }

    // only for matrix
    /// Takes the first rows, as long as they test `part`, and gives the tree for them.
    fn block(&mut self, part: Expr<'a>, rows: &mut VecDeque<Row<'a>>) -> Option<Tree<'a>> {
        let (binding, value) = match part.kind {
            Kind::Var(_) => (None, part),
            _ => Some(self.bind(Name::new("part"), part)).map(|(it, value)| (Some(it), value))?,
        };
        let mut arms: OrderedMap<Head, VecDeque<Row>> = OrderedMap::default();
        while let Some(pattern) = rows.front_mut().and_then(|row| row.take(part)) {
            let row = rows.pop_front()?;
            match Test::of(pattern) {
                Test::Nothing => rows.push_front(row),
                Test::Head(head, fields) => {
                    let fields = fields.into_iter().enumerate();
                    let row = fields.rfold(row, |row, (index, it)| {
                        row.with(self.field(head, index, value), it)
                    });
                    arms.entry(head).or_default().push_back(row);
                }
                Test::Or(sides) if !row.has_or() => {
                    sides
                        .iter()
                        .rev()
                        .for_each(|side| rows.push_front(row.clone().with(part, side)));
                }
                // A row for each side of each `|` would be exponential, so this `|` is one test.
                Test::Or(sides) if arms.is_empty() => {
                    let side = |side| Row { pending: vec![], case: 0 }.with(value, side);
                    let fits = self.matrix(sides.iter().map(side).collect());
                    let (fits, rest) = (self.is_case(fits, 0), self.matrix([row].into()));
                    return Some(Tree::branch(fits, rest, Tree::FAIL).under(binding));
                }
                Test::Or(_) => {
                    rows.push_front(row.with(part, pattern));
                    break;
                }
            }
        }
        let arms = Vec::from_iter(arms.into_iter().map(|(head, rows)| (head, self.matrix(rows))));
        match arms[..] {
            [] => None,
            // One test needs no name for what it tests.
            [(head, _)] if head.arity(self.constructors) == 0 => Some(self.switch(part, arms)),
            _ => Some(self.switch(value, arms).under(binding)),
        }
    }

    /// The part at `index` of a value that has this head.
    pub(super) fn field(&self, head: Head, index: usize, value: Expr<'a>) -> Expr<'a> {
        // hole field: a constructor has `Kind::Field`, and a pair has `First` and `Second`
        self.expr(match head {
            Head::Constructor(name) => Kind::Field(name, index as u32, self.arena.node(value)),
            _ => Kind::Prim([Prim::First, Prim::Second][index], self.arena.list([value])),
        })
    }
}
