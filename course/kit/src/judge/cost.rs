//! What an optimizing pass has to lower.

use garter_ir::anf::{Atom, Block, Op, Statement, Tail};
use garter_ir::{Name, Prim, Program, Set, x86::Location};
use serde::{Deserialize, Serialize};

use super::{Judgement, Trial};

/// A measure of a program's text.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cost {
    /// The cycles that the primitives of an Anf program take, each run once. One that cannot fail,
    /// and whose result is not needed, is free.
    Cycles,
    /// The mentions of variables that are not in registers. Before `regalloc`, that is all of them.
    Slots,
}

impl Cost {
    /// What a program costs. It is nothing in a language that the measure does not apply to.
    pub fn of(self, program: &Program) -> u64 {
        let mut count = 0;
        match (self, program) {
            (Cost::Cycles, Program::Anf(program)) => {
                count = block_cycles(&program.main, &mut Set::default())
            }
            (Cost::Slots, Program::X86(program)) => {
                program.map_functions(|function| function.map(|_| count += 1));
            }
            (Cost::Slots, Program::Allocated(program)) => {
                let in_memory = |location| !matches!(location, Location::Register(_));
                program.map_functions(|it| it.map(|it| count += u64::from(in_memory(it.location))));
            }
            _ => {}
        }
        count
    }

    pub(super) fn compare(self, trial: &Trial, bar: u64) -> Judgement {
        let unit = match self {
            Cost::Cycles => "cycles",
            Cost::Slots => "mentions of variables outside registers",
        };
        saves_enough(trial.programs().map(|it| self.of(super::closed(it))), unit, bar)
    }
}

/// An answer must save `bar` percent of what ours saves, and always something.
pub(super) fn saves_enough([before, ours, theirs]: [u64; 3], unit: &str, bar: u64) -> Judgement {
    let most = before.saturating_sub((before.saturating_sub(ours) * bar / 100).max(1));
    if theirs <= most {
        return Ok(());
    }
    let expected = format!("at most {most} {unit}: the program has {before}, and ours {ours}");
    let title = "The answer is right, but it costs too much.\n";
    Err(super::contrast(title, &expected, &theirs.to_string()))
}

/// Goes from the last statement to the first, so that `used` has all that is needed further on.
fn block_cycles(block: &Block, used: &mut Set<Name>) -> u64 {
    let mut cycles = match block.tail {
        Tail::If(_, then, otherwise, _) => block_cycles(then, used) + block_cycles(otherwise, used),
        Tail::Loop(.., body) => block_cycles(body, used),
        Tail::Return(_) | Tail::Call(..) | Tail::Jump(..) => 0,
    };
    used.extend(block.tail.atoms().filter_map(Atom::variable));
    for statement in block.statements.iter().rev() {
        cycles += match *statement {
            Statement::Let(name, op, _) if !used.contains(&name) && is_harmless(op) => continue,
            Statement::Let(_, Op::Prim(prim, _) | Op::Safe(prim, _), _) => prim_cycles(prim),
            Statement::Let(_, Op::Atom(_) | Op::Call(..), _) | Statement::Check(..) => 0,
            Statement::Functions(group) => {
                group.iter().map(|it| block_cycles(&it.body, used)).sum()
            }
            Statement::Join(_, _, body) => block_cycles(body, used),
        };
        used.extend(statement.atoms().filter_map(Atom::variable));
    }
    cycles
}

fn is_harmless(op: Op) -> bool {
    op.is_pure() || matches!(op, Op::Prim(Prim::Divide | Prim::Remainder, [_, Atom::Int(1..)]))
}

fn prim_cycles(prim: Prim) -> u64 {
    match prim {
        Prim::Divide | Prim::Remainder => 20,
        Prim::Multiply => 3,
        _ => 1,
    }
}
