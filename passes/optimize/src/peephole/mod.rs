//! Replaces a statement by a cheaper one that fails exactly when it did, by equality saturation.
//!
//! ```text
//! let t = a + b               let t = a + b
//! let u = t - b         =>    let u = a
//! let r = n % 2               let r = n % 2
//! let even = r == 0           let t#2 = n & 1
//!                             let even = t#2 == 0
//! ```
//!
//! Nearly all arithmetic can fail, each at its own place, so one statement is rewritten at a time.
//! `t` stays, but it has run, so it is known to be exactly `a + b`. egg collects the terms that the
//! [`rules`] make equal to the statement as mathematical integers. Any of them overflows just when
//! the statement did, provided that its inner steps cannot. The [`cost`] picks the cheapest such.

mod cost;
mod question;
mod rules;
mod terms;

use std::time::Duration;

use egg::{Extractor, Id, RecExpr, Runner};
use garter_ir::anf::{Atom, Block, Op, Program, Statement};
use garter_ir::{Arenas, Map, Name, NameSupply, Place, Prim};

use crate::support::{Interval, operand_bounds, rebuild};
use cost::Cycles;
use question::{Facts, Question};
use terms::{Rule, Term};

/// Limits on one search. A limit on time would make the result depend on the machine.
const MOST_ITERATIONS: usize = 4;
const MOST_NODES: usize = 200;

/// Rewrites every statement that has a cheaper form.
pub fn peephole<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    Program { main: Optimizer::new(arena, program, None).block(&program.main) }
}

/// What [`peephole`] does to the program, and why.
pub fn peephole_steps<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Vec<Rewriting> {
    let mut optimizer = Optimizer::new(arena, program, Some(vec![]));
    optimizer.block(&program.main);
    optimizer.log.unwrap_or_default()
}

/// One statement that was rewritten.
#[derive(Clone, Debug)]
pub struct Rewriting {
    /// Where it came from.
    pub place: Place,
    /// The variable that it binds.
    pub variable: String,
    /// What it computed.
    pub before: String,
    /// egg's explanation: each rule in turn, and the term that it leaves.
    pub steps: Vec<(String, String)>,
}

struct Optimizer<'a> {
    arena: &'a Arenas<'a>,
    names: NameSupply,
    bounds: Map<Name, [Interval; 2]>,
    /// The primitive that defines each variable of the current function.
    definitions: Map<Name, (Prim, &'a [Atom])>,
    rules: Vec<Rule>,
    /// Programs ask the same few questions over and over.
    answers: Map<Facts, Option<RecExpr<Term>>>,
    log: Option<Vec<Rewriting>>,
}

impl<'a> Optimizer<'a> {
    fn new(arena: &'a Arenas<'a>, program: &Program<'a>, log: Option<Vec<Rewriting>>) -> Self {
        let (names, bounds) = (program.name_supply(), operand_bounds(program));
        let (definitions, answers) = Default::default();
        Optimizer { arena, names, bounds, definitions, rules: rules::all(), answers, log }
    }

    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        let arena = self.arena;
        rebuild(arena, block, |out| {
            let mut equalities = vec![];
            for statement in block.statements {
                match *statement {
                    Statement::Let(name, Op::Prim(Prim::Equal | Prim::NotEqual, _), _) => {
                        equalities.push(name)
                    }
                    Statement::Let(_, Op::Prim(..) | Op::Safe(..), _) | Statement::Check(..) => {}
                    _ => self.forget(&mut equalities),
                }
                let statement = match *statement {
                    Statement::Let(name, op, place) => {
                        Statement::Let(name, self.op(name, op, place, out), place)
                    }
                    // To look through a captured variable would be to capture its operands as well.
                    Statement::Functions(_) => {
                        let outer = std::mem::take(&mut self.definitions);
                        let functions = statement.map_blocks(arena, &mut |body| self.block(body));
                        self.definitions = outer;
                        functions
                    }
                    _ => statement.map_blocks(arena, &mut |inner| self.block(inner)),
                };
                out.push(statement);
            }
            self.forget(&mut equalities);
            block.tail.map_blocks(arena, &mut |inner| self.block(inner))
        })
    }

    /// The operands of `==` may be large objects, so it is not asked again where a call may have run.
    fn forget(&mut self, equalities: &mut Vec<Name>) {
        equalities.drain(..).for_each(|name| _ = self.definitions.remove(&name));
    }

    /// The cheapest operation to bind to `name`. Its inner steps are pushed first.
    fn op(&mut self, name: Name, op: Op<'a>, place: Place, out: &mut Vec<Statement<'a>>) -> Op<'a> {
        let (Op::Prim(prim, atoms) | Op::Safe(prim, atoms)) = op else { return op };
        let Some(question) = Question::new(prim, atoms, self.bounds[&name], &self.definitions)
        else {
            return op;
        };
        self.definitions.insert(name, (prim, atoms));
        if !self.answers.contains_key(&question.facts) {
            let answer = cheaper(&question.facts, &self.rules);
            self.answers.insert(question.facts.clone(), answer);
        }
        let Some(best) = self.answers[&question.facts].clone() else { return op };
        if let Some(log) = &mut self.log {
            let steps = question.explain(saturate(&question.facts, &self.rules), &best);
            log.push(Rewriting {
                place,
                variable: name.to_string(),
                before: op.to_string(),
                steps,
            });
        }
        match self.write(&question, &best, best.root(), place, out) {
            // The last step keeps the statement's test for overflow.
            Op::Safe(prim, atoms) if !op.is_pure() => Op::Prim(prim, atoms),
            cheaper => cheaper,
        }
    }

    /// Turns a term back into statements, all of them safe, and gives the last one's operation.
    fn write(
        &mut self,
        question: &Question,
        term: &RecExpr<Term>,
        id: Id,
        place: Place,
        out: &mut Vec<Statement<'a>>,
    ) -> Op<'a> {
        if let Some(atom) = question.atom(&term[id]) {
            return Op::Atom(atom);
        }
        let constant = |id| if let Term::Int(value) = term[id] { Some(value) } else { None };
        let (prim, children) = term[id].as_prim(constant).expect("a shift is by a constant");
        let atoms = self.arena.list(children.iter().map(|&child| {
            match self.write(question, term, child, place, out) {
                Op::Atom(atom) => atom,
                step => {
                    let name = self.names.named("t");
                    out.push(Statement::Let(name, step, place));
                    Atom::Var(name)
                }
            }
        }));
        if prim.can_fail() { Op::Safe(prim, atoms) } else { Op::Prim(prim, atoms) }
    }
}

/// The cheapest term that is equal to the goal, unless the goal is as cheap itself.
fn cheaper(facts: &Facts, rules: &[Rule]) -> Option<RecExpr<Term>> {
    let runner = saturate(facts, rules);
    let cycles = Cycles { egraph: &runner.egraph, facts };
    let (after, best) = Extractor::new(&runner.egraph, cycles).find_best(runner.roots[0]);
    (after < cost::of_goal(facts)).then_some(best)
}

/// Applies the rules until they find nothing new, or a limit is reached. Explanations are always
/// on, since to turn them on only when they are wanted would change how ties fall.
fn saturate(facts: &Facts, rules: &[Rule]) -> Runner<Term, terms::Bounds> {
    let mut runner = Runner::new(terms::Bounds(facts.leaves.clone()))
        .with_explanations_enabled()
        .with_iter_limit(MOST_ITERATIONS)
        .with_node_limit(MOST_NODES)
        .with_time_limit(Duration::MAX)
        .with_expr(&facts.goal);
    for (variable, definition) in &facts.definitions {
        let (variable, definition) = (
            runner.egraph.add(Term::Leaf(*variable)),
            runner.egraph.add_expr_uncanonical(definition),
        );
        runner.egraph.union_trusted(variable, definition, "definition");
    }
    // egg times itself. Its clock takes a millisecond or two to calibrate, so it gets a stopped one.
    quanta::with_clock(&quanta::Clock::mock().0, || runner.run(rules))
}
