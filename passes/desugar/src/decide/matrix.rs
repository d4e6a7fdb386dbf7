//! Makes a tree of tests from rows of patterns, by Wadler's *mixture rule*.
//!
//! The first row says which part of the value to look at. It and the next rows that look there
//! too are a *block*, and share one switch on the part's head. The rest wait until those all fail:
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
use garter_ir::{OrderedMap, Prim};

use super::Decider;
use super::tree::Tree;
use crate::head::{Head, Test, fits_all};

/// What is still to be tested before a case is taken.
#[derive(Clone)]
struct Row<'a> {
    /// Parts of the value, and the patterns that they must fit, as a stack with the leftmost on top.
    pending: Vec<(Expr<'a>, &'a Pattern<'a>)>,
    case: usize,
}

type Rows<'a> = VecDeque<Row<'a>>;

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
    fn matrix(&mut self, mut rows: Rows<'a>) -> Tree<'a> {
        // hole matrix: one `switch` for the first rows that test the same part, `or_else` the rest
        let mut blocks = vec![];
        while let Some(&(part, _)) = rows.front().and_then(|first| first.pending.last()) {
            blocks.push(self.block(part, &mut rows));
        }
        let last = rows.front().map_or(Tree::FAIL, |passed| Tree::case(passed.case));
        blocks.into_iter().rfold(last, |later, block| self.or_else(block, later))
    }

    // only for matrix
    /// Takes the first rows, as long as they test `part`, and gives the tree for them.
    fn block(&mut self, part: Expr<'a>, rows: &mut Rows<'a>) -> Tree<'a> {
        let (binding, value) = self.as_variable(part);
        let arms = self.take_arms(part, value, rows).into_iter();
        let arms = Vec::from_iter(arms.map(|(head, rows)| (head, self.matrix(rows))));
        match arms[..] {
            [] => self.lone_row(part, value, rows).under(binding),
            // One test needs no name for what it tests.
            [(head, _)] if head.arity(self.constructors) == 0 => self.switch(part, arms),
            _ => self.switch(value, arms).under(binding),
        }
    }

    // only for matrix
    /// Sorts those rows by their heads. Each then tests the fields of `value`, which names `part`.
    fn take_arms(
        &self,
        part: Expr<'a>,
        value: Expr<'a>,
        rows: &mut Rows<'a>,
    ) -> OrderedMap<Head, Rows<'a>> {
        let mut arms: OrderedMap<Head, Rows> = OrderedMap::default();
        while let Some(pattern) = rows.front_mut().and_then(|row| row.take(part))
            && let Some(mut row) = rows.pop_front()
        {
            match Test::of(pattern) {
                Test::Nothing => rows.push_front(row),
                Test::Head(head, fields) => {
                    for (index, field) in fields.into_iter().enumerate().rev() {
                        row = row.with(self.field(head, index, value), field);
                    }
                    arms.entry(head).or_default().push_back(row);
                }
                // A row for each side of each `|` would be exponential, so the block ends here.
                Test::Or(_) if row.has_or() => {
                    rows.push_front(row.with(part, pattern));
                    break;
                }
                Test::Or(sides) => {
                    for side in sides.iter().rev() {
                        rows.push_front(row.clone().with(part, side));
                    }
                }
            }
        }
        arms
    }

    // only for matrix
    /// A row with several `|`s is a block of its own, in which the one for `part` is a single test.
    fn lone_row(&mut self, part: Expr<'a>, value: Expr<'a>, rows: &mut Rows<'a>) -> Tree<'a> {
        let Some(pattern) = rows.front_mut().and_then(|row| row.take(part)) else {
            return Tree::FAIL;
        };
        let fits = self.tests(value, [pattern].into_iter());
        Tree::branch(self.is_case(fits, 0), self.matrix(rows.drain(..1).collect()), Tree::FAIL)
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
