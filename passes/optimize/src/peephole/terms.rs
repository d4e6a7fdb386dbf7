//! Statements as egg sees them: the language of terms, and the interval that it keeps for each class.

use std::{fmt, str::FromStr};

use egg::{Analysis, DidMerge, Id, Language, define_language};
use garter_ir::Prim;

use crate::support::Interval;

define_language! {
    pub enum Term {
        Int(i64),
        Bool(bool),
        Leaf(Leaf),
        "neg" = Negate([Id; 1]),
        "+" = Add([Id; 2]),
        "-" = Subtract([Id; 2]),
        "*" = Multiply([Id; 2]),
        "/" = Divide([Id; 2]),
        "%" = Remainder([Id; 2]),
        "&" = BitAnd([Id; 2]),
        "<" = Less([Id; 2]),
        "<=" = LessEqual([Id; 2]),
        ">" = Greater([Id; 2]),
        ">=" = GreaterEqual([Id; 2]),
        "==" = Equal([Id; 2]),
        "!=" = NotEqual([Id; 2]),
        "!" = Not([Id; 1]),
        // Division that rounds down, by a power of two. It is written as a shift.
        "floor/" = FloorDivide([Id; 2]),
    }
}

pub type EGraph = egg::EGraph<Term, Bounds>;
pub type Rule = egg::Rewrite<Term, Bounds>;

/// A variable, numbered within one question, so that questions of one form are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Leaf(pub usize);

impl fmt::Display for Leaf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "${}", self.0)
    }
}

impl FromStr for Leaf {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        text.strip_prefix('$').and_then(|digits| digits.parse().ok()).map(Leaf).ok_or(())
    }
}

impl Term {
    /// The term for a primitive, if the rules know it.
    pub fn from_prim(prim: Prim, operands: &[Id]) -> Option<Term> {
        Some(match (prim, operands) {
            (Prim::Negate, &[a]) => Term::Negate([a]),
            (Prim::Not, &[a]) => Term::Not([a]),
            (Prim::Add | Prim::Add1, &[a, b]) => Term::Add([a, b]),
            (Prim::Subtract | Prim::Sub1, &[a, b]) => Term::Subtract([a, b]),
            (Prim::Multiply, &[a, b]) => Term::Multiply([a, b]),
            (Prim::Divide, &[a, b]) => Term::Divide([a, b]),
            (Prim::Remainder, &[a, b]) => Term::Remainder([a, b]),
            (Prim::BitAnd, &[a, b]) => Term::BitAnd([a, b]),
            (Prim::Less, &[a, b]) => Term::Less([a, b]),
            (Prim::LessEqual, &[a, b]) => Term::LessEqual([a, b]),
            (Prim::Greater, &[a, b]) => Term::Greater([a, b]),
            (Prim::GreaterEqual, &[a, b]) => Term::GreaterEqual([a, b]),
            (Prim::Equal, &[a, b]) => Term::Equal([a, b]),
            (Prim::NotEqual, &[a, b]) => Term::NotEqual([a, b]),
            _ => return None,
        })
    }

    /// The primitive that computes this term, and its operands. `constant` finds a divisor's value.
    pub fn as_prim(&self, constant: impl Fn(Id) -> Option<i64>) -> Option<(Prim, &[Id])> {
        let prim = match self {
            Term::Int(_) | Term::Bool(_) | Term::Leaf(_) => return None,
            Term::Negate(_) => Prim::Negate,
            Term::Add(_) => Prim::Add,
            Term::Subtract(_) => Prim::Subtract,
            Term::Multiply(_) => Prim::Multiply,
            Term::Divide(_) => Prim::Divide,
            Term::Remainder(_) => Prim::Remainder,
            Term::BitAnd(_) => Prim::BitAnd,
            Term::Less(_) => Prim::Less,
            Term::LessEqual(_) => Prim::LessEqual,
            Term::Greater(_) => Prim::Greater,
            Term::GreaterEqual(_) => Prim::GreaterEqual,
            Term::Equal(_) => Prim::Equal,
            Term::NotEqual(_) => Prim::NotEqual,
            Term::Not(_) => Prim::Not,
            Term::FloorDivide([_, divisor]) => {
                Prim::ShiftRight(constant(*divisor)?.trailing_zeros() as u8)
            }
        };
        Some((prim, &self.children()[..prim.operands().len()]))
    }
}

/// egg's analysis: an interval for each class, from those of the leaves. It folds constants too.
pub struct Bounds(pub Vec<Interval>);

impl Analysis<Term> for Bounds {
    type Data = Interval;

    fn make(egraph: &mut EGraph, term: &Term, _: Id) -> Interval {
        match (term, term.as_prim(|id| egraph[id].data.constant())) {
            (Term::Int(value), _) => Interval::only(*value),
            (Term::Leaf(Leaf(index)), _) => egraph.analysis.0[*index],
            // It has no value if it fails, so it must not be taken for a constant.
            (Term::Divide([_, by]) | Term::Remainder([_, by]), _)
                if egraph[*by].data.contains(0) =>
            {
                Interval::UNBOUNDED
            }
            (_, Some((prim, operands))) => {
                Interval::of(prim, &operands.iter().map(|&id| egraph[id].data).collect::<Vec<_>>())
            }
            (_, None) => Interval::INT,
        }
    }

    fn merge(&mut self, kept: &mut Interval, other: Interval) -> DidMerge {
        let before = std::mem::replace(kept, other.meet(*kept));
        DidMerge(*kept != before, *kept != other)
    }

    fn modify(egraph: &mut EGraph, class: Id) {
        if let Some(value) = egraph[class].data.constant() {
            let constant = egraph.add(Term::Int(value));
            egraph.union_trusted(class, constant, "constant");
        }
    }
}
