//! More measures of a program, some of them of its runs.
//!
//! The interpreters count neither calls nor tests. So each is given a mark that they do count, and
//! the program is run with the marks and without.

use garter_ir::anf::{self, Atom, Function, Statement};
use garter_ir::machine::Counts;
use garter_ir::surface::{self, Expr, Kind};
use garter_ir::{AnyProgram, Arenas, Header, Prim, Program, Shape};
use serde::{Deserialize, Serialize};

use super::{Judgement, LIMITS, Trial, contrast, cost};

/// An answer that is to make fewer calls may have so many times the program's size, and so much more.
const GROWTH: (u64, u64) = (5, 400);

/// What an answer is to have less of.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Measure {
    /// The statements, tails, functions and parameters of join points in an Anf program.
    Size,
    /// The calls of its functions that an Anf program makes.
    Calls,
    /// The comparisons, and the tests of a constructor or a pair, that a Surface program makes.
    Tests,
}

impl Measure {
    /// A program's figure, summed over the inputs if it is one of runs. It is nothing in a language
    /// that the measure does not apply to.
    pub fn of<'a>(self, program: &AnyProgram<'a>, header: &Header, inputs: &[String]) -> u64 {
        let arena = Arenas::default();
        let marks = |marked: AnyProgram, count: fn(Counts) -> u64| {
            let run = |program: &AnyProgram, input: &str| {
                count(program.run(header, &mut input.as_bytes(), &mut vec![], LIMITS).counts)
            };
            inputs.iter().map(|it| run(&marked, it).saturating_sub(run(program, it))).sum()
        };
        match (self, program) {
            (Measure::Size, AnyProgram::Closed(Program::Anf(program))) => size(program),
            (Measure::Calls, AnyProgram::Closed(Program::Anf(program))) => {
                marks(Program::Anf(mark_calls(&arena, program)).into(), |counts| counts.checks)
            }
            (Measure::Tests, AnyProgram::Surface(program)) => {
                marks(mark_tests(&arena, program).into(), |counts| counts.allocations)
            }
            _ => 0,
        }
    }

    pub(super) fn compare(self, trial: &Trial, inputs: &[String], bar: u64) -> Judgement {
        let of = |measure: Measure| trial.programs().map(|it| measure.of(it, trial.header, inputs));
        let [before, ours, theirs] = of(Measure::Size);
        let largest = ours.max(GROWTH.0 * before + GROWTH.1);
        if theirs > largest {
            let expected =
                format!("a size of at most {largest}: the program has {before}, and ours {ours}");
            return Err(contrast(
                "The answer is right, but it is too large.\n",
                &expected,
                &theirs.to_string(),
            ));
        }
        let unit = match self {
            Measure::Size => "statements, tails, functions and parameters of join points",
            Measure::Calls => "calls, on all the inputs together",
            Measure::Tests => "tests, on all the inputs together",
        };
        cost::saves_enough(of(self), unit, bar)
    }
}

fn size(program: &anf::Program) -> u64 {
    let own = |statement: &Statement| match statement {
        Statement::Let(..) | Statement::Check(..) => 1,
        Statement::Functions(group) => group.len(),
        Statement::Join(_, parameters, _) => 1 + parameters.len(),
    };
    let mut size = 0;
    program.main.walk(&mut |block| size += 1 + block.statements.iter().map(own).sum::<usize>());
    size as u64
}

/// Starts each function with a check that passes.
fn mark_calls<'a>(arena: &'a Arenas<'a>, program: &anf::Program<'a>) -> anf::Program<'a> {
    program.map_functions(arena, |&function| {
        let Function { place, body, .. } = function;
        let mark = Statement::Check(Shape::Int, Atom::Int(0), place);
        let statements = arena.list([mark].into_iter().chain(body.statements.iter().copied()));
        Function { body: anf::Block { statements, ..body }, ..function }
    })
}

/// Writes each test `t` as `(t, 0)[0]`.
fn mark_tests<'a>(arena: &'a Arenas<'a>, program: &surface::Program<'a>) -> surface::Program<'a> {
    use Prim::{Equal, Greater, GreaterEqual, IsPair, Less, LessEqual, NotEqual};
    surface::Program::new(program.main.rewrite(arena, false, &mut |expr, _| {
        let at = |kind| Expr::new(expr.place, kind);
        match expr.kind {
            Kind::Is(..)
            | Kind::Prim(
                Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | IsPair,
                _,
            ) => {
                let pair = at(Kind::Prim(Prim::Pair, arena.list([expr, at(Kind::Int(0))])));
                at(Kind::Prim(Prim::First, arena.list([pair])))
            }
            _ => expr,
        }
    }))
}
