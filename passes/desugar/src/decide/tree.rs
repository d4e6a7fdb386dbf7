//! The tree of tests that finds a case, and the expressions that it can be written as.

use garter_ir::surface::{Binding, Expr, Kind};
use garter_ir::{Name, Prim};

use super::Decider;

/// Tests whose leaves are the indices of cases. It keeps a summary of them, which saves a walk.
#[derive(Clone)]
pub struct Tree<'a> {
    pub node: Node<'a>,
    /// The lowest and the highest case among its leaves.
    pub lowest: usize,
    pub highest: usize,
    /// In how many places it can fail.
    failures: usize,
}

#[derive(Clone)]
pub enum Node<'a> {
    Case(usize),
    /// No case of this tree fits.
    Fail,
    If(Expr<'a>, Box<Tree<'a>>, Box<Tree<'a>>),
    Let(Binding<'a>, Box<Tree<'a>>),
    /// Backtracking: where the first fails, the second is tried. Its cases are no lower.
    Else(Box<Tree<'a>>, Box<Tree<'a>>),
}

impl<'a> Tree<'a> {
    pub const FAIL: Self = Tree { node: Node::Fail, lowest: usize::MAX, highest: 0, failures: 1 };

    pub fn case(case: usize) -> Self {
        Tree { node: Node::Case(case), lowest: case, highest: case, failures: 0 }
    }

    pub fn branch(test: Expr<'a>, yes: Self, no: Self) -> Self {
        let (lowest, highest) = (yes.lowest.min(no.lowest), yes.highest.max(no.highest));
        let failures = yes.failures + no.failures;
        Tree { node: Node::If(test, Box::new(yes), Box::new(no)), lowest, highest, failures }
    }

    fn backtrack(first: Self, second: Self) -> Self {
        let (lowest, highest) =
            (first.lowest.min(second.lowest), first.highest.max(second.highest));
        let failures = second.failures;
        Tree { node: Node::Else(Box::new(first), Box::new(second)), lowest, highest, failures }
    }

    /// This tree after a `let`, which a leaf has no use for.
    pub fn under(self, binding: Option<Binding<'a>>) -> Self {
        match (binding, &self.node) {
            (None, _) | (_, Node::Case(_) | Node::Fail) => self,
            (Some(binding), _) => {
                let Tree { lowest, highest, failures, .. } = self;
                Tree { node: Node::Let(binding, Box::new(self)), lowest, highest, failures }
            }
        }
    }

    /// This tree for a value that is sure to fit: a test that could only lead to failure is dropped.
    pub fn without_failure(self) -> Self {
        match self.node {
            Node::If(test, yes, no) => match (yes.without_failure(), no.without_failure()) {
                (Tree { node: Node::Fail, .. }, only) | (only, Tree { node: Node::Fail, .. }) => {
                    only
                }
                (yes, no) => Tree::branch(test, yes, no),
            },
            Node::Let(binding, inner) => inner.without_failure().under(Some(binding)),
            Node::Else(first, second) => Tree::backtrack(*first, second.without_failure()),
            Node::Case(_) | Node::Fail => self,
        }
    }

    /// This tree with what `next` gives in each place where it fails.
    fn graft(self, next: &mut dyn FnMut() -> Self) -> Self {
        match self.node {
            _ if self.failures == 0 => self,
            Node::If(test, yes, no) => Tree::branch(test, yes.graft(next), no.graft(next)),
            Node::Let(binding, inner) => inner.graft(next).under(Some(binding)),
            Node::Else(first, second) => Tree::backtrack(*first, second.graft(next)),
            Node::Case(_) | Node::Fail => next(),
        }
    }
}

impl<'a> Decider<'a, '_> {
    /// Tries `first`, and where that fails, `second`. No test is ever written twice.
    pub(super) fn or_else(&mut self, first: Tree<'a>, second: Tree<'a>) -> Tree<'a> {
        match second.node {
            _ if first.failures == 0 => first,
            Node::Fail => first,
            // The tests for a single case are one condition.
            _ if first.lowest == first.highest => {
                let case = first.lowest;
                Tree::branch(self.is_case(first, case), Tree::case(case), second)
            }
            // A leaf has no test, so it may be copied.
            Node::Case(case) => first.graft(&mut || Tree::case(case)),
            _ if first.failures == 1 => {
                let mut second = Some(second);
                first.graft(&mut || second.take().expect("it fails in one place"))
            }
            _ => Tree::backtrack(first, second),
        }
    }

    /// The expression for whether the tree finds `case`, which is no higher than any of its own.
    pub(super) fn is_case(&mut self, tree: Tree<'a>, case: usize) -> Expr<'a> {
        let node = |expr| self.arena.node(expr);
        let kind = match tree.node {
            _ if tree.lowest > case => Kind::Bool(false),
            Node::Case(_) | Node::Fail => Kind::Bool(true),
            Node::Let(binding, inner) => {
                return self.is_case(*inner, case).under(self.arena, vec![binding]);
            }
            Node::Else(first, second) => {
                match [self.is_case(*first, case), self.is_case(*second, case)] {
                    [first, Expr { kind: Kind::Bool(false), .. }] => first.kind,
                    [first, second] => Kind::Or(node(first), node(second)),
                }
            }
            Node::If(test, yes, no) => {
                let (yes, no) = (self.is_case(*yes, case), self.is_case(*no, case));
                match (yes.kind, no.kind) {
                    (Kind::Bool(true), Kind::Bool(false)) => test.kind,
                    (Kind::Bool(false), Kind::Bool(true)) => {
                        Kind::Prim(Prim::Not, self.arena.list([test]))
                    }
                    (Kind::Bool(true), _) => Kind::Or(node(test), node(no)),
                    (_, Kind::Bool(false)) => Kind::And(node(test), node(yes)),
                    _ => Kind::If(node(test), node(yes), node(no)),
                }
            }
        };
        self.expr(kind)
    }

    /// The expression for the number of the case that the tree finds, counting from 1, or 0 if it fails.
    pub(super) fn number(&mut self, tree: Tree<'a>) -> Expr<'a> {
        match tree.node {
            Node::Case(case) => self.expr(Kind::Int(case as i64 + 1)),
            Node::Fail => self.expr(Kind::Int(0)),
            Node::Let(binding, inner) => self.number(*inner).under(self.arena, vec![binding]),
            Node::If(test, yes, no) => {
                let (yes, no) = (self.number(*yes), self.number(*no));
                self.branch(test, yes, no)
            }
            Node::Else(first, second) => {
                let first = self.number(*first);
                let (binding, found) = self.bind(Name::new("found"), first);
                let (fits, second) = (self.compare(Prim::Greater, found, 0), self.number(*second));
                self.branch(fits, found, second).under(self.arena, vec![binding])
            }
        }
    }
}
