//! Tries every rule against the interpreters' arithmetic, on edge values and random ones.

use egg::{ENodeOrVar, Id, RecExpr, Var};
use garter_ir::anf::Atom;
use garter_ir::{Fault, MAX_INT, MIN_INT};

use super::super::terms::{Bounds, EGraph, Leaf, Rule, Term};
use crate::support::Interval;

const EDGES: [i64; 15] = [
    MIN_INT,
    MIN_INT + 1,
    -(1 << 31),
    -8,
    -3,
    -2,
    -1,
    0,
    1,
    2,
    3,
    8,
    1 << 61,
    MAX_INT - 1,
    MAX_INT,
];

#[test]
fn every_rule_keeps_the_value_wherever_it_fires() {
    for rule in super::all() {
        let variables = rule.searcher.vars();
        let mut random = fastrand::Rng::with_seed(1);
        let edge_cases = EDGES.len().pow(variables.len() as u32);
        let mut compared = 0;
        for trial in 0..edge_cases + 300 {
            let values: Vec<_> = (0..variables.len())
                .map(|index| match trial < edge_cases {
                    true => EDGES[trial / EDGES.len().pow(index as u32) % EDGES.len()],
                    false if random.bool() => 1 << random.u32(..62),
                    false => random.i64(MIN_INT..=MAX_INT) >> random.u32(..62),
                })
                .collect();
            compared += usize::from(agrees(&rule, &variables, &values));
        }
        assert!(compared >= 10, "{} was hardly tried", rule.name);
    }
}

/// Panics if the two sides differ. Says whether the rule fired and both sides had a value.
fn agrees(rule: &Rule, variables: &[Var], values: &[i64]) -> bool {
    let instantiate = |pattern: &RecExpr<ENodeOrVar<Term>>| -> RecExpr<Term> {
        let leaf = |it| Term::Leaf(Leaf(variables.iter().position(|&other| other == it).unwrap()));
        let nodes = pattern.iter().map(|node| match node {
            ENodeOrVar::ENode(term) => term.clone(),
            ENodeOrVar::Var(variable) => leaf(*variable),
        });
        nodes.collect::<Vec<_>>().into()
    };
    let left = instantiate(rule.searcher.get_pattern_ast().unwrap());
    if !conditions_hold(rule, variables, values) {
        return false;
    }
    // `?p` stands for a boolean.
    let atom = |(variable, &value): (&Var, &i64)| match variable.to_string().as_str() {
        "?p" => Atom::Bool(value % 2 == 0),
        _ => Atom::Int(value),
    };
    let atoms: Vec<_> = variables.iter().zip(values).map(atom).collect();
    let right = instantiate(rule.applier.get_pattern_ast().unwrap());
    match (evaluate(&left, left.root(), &atoms), evaluate(&right, right.root(), &atoms)) {
        (Some(left), Some(right)) => assert_eq!(left, right, "{} on {values:?}", rule.name),
        _ => return false,
    }
    true
}

/// Applies the rule to a class that has nothing to do with it, which changes only if it fires.
fn conditions_hold(rule: &Rule, variables: &[Var], values: &[i64]) -> bool {
    let leaves = values.iter().map(|&value| Interval::only(value)).chain([Interval::INT]);
    let mut egraph = EGraph::new(Bounds(leaves.collect()));
    let mut found = egg::Subst::default();
    for (index, &variable) in variables.iter().enumerate() {
        found.insert(variable, egraph.add(Term::Leaf(Leaf(index))));
    }
    let stranger = egraph.add(Term::Leaf(Leaf(variables.len())));
    !rule.applier.apply_one(&mut egraph, stranger, &found, None, rule.name).is_empty()
}

/// The outermost step's result. `None` if an inner step fails: such a term is never met or made.
fn evaluate(term: &RecExpr<Term>, id: Id, leaves: &[Atom]) -> Option<Result<Atom, Fault>> {
    let value = |id| evaluate(term, id, leaves)?.ok();
    match term[id] {
        Term::Int(int) => Some(Ok(Atom::Int(int))),
        Term::Bool(truth) => Some(Ok(Atom::Bool(truth))),
        Term::Leaf(Leaf(index)) => Some(Ok(leaves[index])),
        ref step => {
            let constant = |id| if let Atom::Int(int) = value(id)? { Some(int) } else { None };
            let (prim, operands) = step.as_prim(constant)?;
            let operands: Option<Vec<_>> = operands.iter().map(|&id| value(id)).collect();
            Some(prim.evaluate(&operands?).expect("a rule is about arithmetic"))
        }
    }
}
