//! What a term costs, in tenths of a cycle.

use egg::{CostFunction, Id, Language};

use super::question::Facts;
use super::terms::{EGraph, Term};

/// The cost of a term that may not be used.
const FORBIDDEN: u32 = u32::MAX;

pub struct Cycles<'e> {
    pub egraph: &'e EGraph,
    pub facts: &'e Facts,
}

impl CostFunction<Term> for Cycles<'_> {
    type Cost = u32;

    fn cost<C: FnMut(Id) -> u32>(&mut self, term: &Term, mut cost_of: C) -> u32 {
        // hole cost: the term's `own_cost`, and that of its children
        // Only the outermost step may overflow, since only it does so just when the statement did.
        if term.any(|child| !self.egraph[child].data.fits()) {
            return FORBIDDEN;
        }
        // x86 takes a constant only as the second operand.
        let starts_with_constant =
            term.children().first().is_some_and(|&it| self.egraph[it].data.constant().is_some());
        let own = own_cost(term, self.facts) + u32::from(starts_with_constant);
        term.fold(own, |sum, child| sum.saturating_add(cost_of(child)))
    }
}

/// The cost of the statement as it stands.
pub fn of_goal(facts: &Facts) -> u32 {
    facts.goal.iter().map(|term| own_cost(term, facts)).sum()
}

fn own_cost(term: &Term, facts: &Facts) -> u32 {
    match term {
        Term::Int(_) | Term::Bool(_) => 0,
        // To use an operand's result is to wait for it, and to keep its statement alive.
        Term::Leaf(leaf) => match facts.definitions.iter().find(|(defined, _)| defined == leaf) {
            Some((_, definition)) => 1 + own_cost(&definition[definition.root()], facts) / 10,
            None => 0,
        },
        Term::Negate(_) | Term::Add(_) | Term::Subtract(_) | Term::BitAnd(_) | Term::Not(_) => 10,
        Term::Less(_) | Term::LessEqual(_) | Term::Greater(_) | Term::GreaterEqual(_) => 10,
        Term::Equal(_) | Term::NotEqual(_) => 10,
        Term::FloorDivide(_) => 20,
        Term::Multiply(_) => 30,
        Term::Divide(_) | Term::Remainder(_) => 200,
    }
}
