//! One statement as a question for egg, and the way back from its answer.

use egg::{FlatTerm, Id, RecExpr, Runner};
use garter_ir::anf::Atom;
use garter_ir::{Map, Name, OrderedSet, Prim};

use super::terms::{Bounds, Leaf, Term};
use crate::support::Interval;

/// All that egg is told. It has no names in it.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Facts {
    pub goal: RecExpr<Term>,
    /// The operands that earlier statements computed, and how.
    pub definitions: Vec<(Leaf, RecExpr<Term>)>,
    /// The interval of each leaf.
    pub leaves: Vec<Interval>,
}

#[derive(Default)]
pub struct Question {
    pub facts: Facts,
    /// What each leaf stands for.
    atoms: OrderedSet<Atom>,
}

impl Question {
    /// The question for a primitive whose operands lie in `bounds`, if the rules know it.
    pub fn new(
        prim: Prim,
        operands: &[Atom],
        bounds: [Interval; 2],
        definitions: &Map<Name, (Prim, &[Atom])>,
    ) -> Option<Question> {
        let mut question = Question::default();
        question.facts.goal = question.term(prim, operands, bounds)?;
        for (index, atom) in question.atoms.clone().into_iter().enumerate() {
            if let Some(&(prim, operands)) = atom.variable().and_then(|name| definitions.get(&name))
            {
                let definition = question.term(prim, operands, [Interval::INT; 2])?;
                question.facts.definitions.push((Leaf(index), definition));
            }
        }
        Some(question)
    }

    fn term(
        &mut self,
        prim: Prim,
        operands: &[Atom],
        bounds: [Interval; 2],
    ) -> Option<RecExpr<Term>> {
        let mut term = RecExpr::default();
        let mut children: Vec<Id> =
            operands.iter().zip(bounds).map(|(&atom, it)| term.add(self.leaf(atom, it))).collect();
        if matches!(prim, Prim::Add1 | Prim::Sub1) {
            children.push(term.add(Term::Int(1)));
        }
        term.add(Term::from_prim(prim, &children)?);
        Some(term)
    }

    fn leaf(&mut self, atom: Atom, bounds: Interval) -> Term {
        match atom {
            Atom::Int(value) => Term::Int(value),
            Atom::Bool(value) => Term::Bool(value),
            Atom::Datum(_) | Atom::Var(_) => {
                let (index, is_new) = self.atoms.insert_full(atom);
                self.facts.leaves.extend(is_new.then(|| roughly(bounds)));
                Term::Leaf(Leaf(index))
            }
        }
    }

    /// The atom for a term that has no children.
    pub fn atom(&self, term: &Term) -> Option<Atom> {
        match *term {
            Term::Int(value) => Some(Atom::Int(value)),
            Term::Bool(value) => Some(Atom::Bool(value)),
            Term::Leaf(Leaf(index)) => Some(self.atoms[index]),
            _ => None,
        }
    }

    /// The steps from the goal to `best`: each rule's name, and the term after it.
    pub fn explain(
        &self,
        mut runner: Runner<Term, Bounds>,
        best: &RecExpr<Term>,
    ) -> Vec<(String, String)> {
        let mut explanation = runner.explain_equivalence(&self.facts.goal, best);
        let steps = explanation.make_flat_explanation().iter().skip(1);
        steps.map(|term| (rule_in(term).unwrap_or_default(), self.show(term, false))).collect()
    }

    fn show(&self, term: &FlatTerm<Term>, is_inner: bool) -> String {
        let children: Vec<_> = term.children.iter().map(|child| self.show(child, true)).collect();
        let text = match (self.atom(&term.node), &children[..]) {
            (Some(atom), _) => return atom.to_string(),
            // The program has a shift for this.
            (_, [left, right]) if matches!(term.node, Term::FloorDivide(_)) => {
                match right.parse::<u64>() {
                    Ok(divisor) => format!("{left} >> {}", divisor.trailing_zeros()),
                    Err(_) => format!("{left} >> log2({right})"),
                }
            }
            (_, [left, right]) => format!("{left} {} {right}", term.node),
            _ => format!(
                "{}{}",
                if let Term::Not(_) = term.node { '!' } else { '-' },
                children.concat()
            ),
        };
        if is_inner { format!("({text})") } else { text }
    }
}

/// The rules ask only for a sign, so questions that differ in nothing else can share an answer.
fn roughly(bounds: Interval) -> Interval {
    if bounds.low >= 0 { Interval { low: 0, ..Interval::INT } } else { Interval::INT }
}

fn rule_in(term: &FlatTerm<Term>) -> Option<String> {
    let here = term.forward_rule.or(term.backward_rule).map(|rule| rule.to_string());
    here.or_else(|| term.children.iter().find_map(rule_in))
}
