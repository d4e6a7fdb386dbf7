//! The program's symbols: which stand for intrinsics, and the order of those that are constructors.

use garter_ir::x86::Operand::{self, Word};
use garter_ir::x86::layout::symbol;
use garter_ir::x86::{Block, Callee, Condition, Exit, Instruction, Op, Program};
use garter_ir::{Datum, Intrinsic, Map, Name, OrderedMap};

/// The intrinsic that each reserved symbol's word stands for.
pub struct Intrinsics(Map<i64, Intrinsic>);

impl Intrinsics {
    pub fn of(program: &Program<Name>) -> Self {
        let intrinsic = |(word, name)| Some((word, Intrinsic::of(Datum::Symbol(name))?));
        Intrinsics(numbered(program).filter_map(intrinsic).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The intrinsic that a call calls, if any, and its operands.
    pub fn called<'w>(
        &self,
        callee: Callee,
        words: &'w [Operand<Name>],
    ) -> Option<(Intrinsic, &'w [Operand<Name>])> {
        let (Callee::Indirect, [operands @ .., Word(closure)]) = (callee, words) else {
            return None;
        };
        Some((*self.0.get(closure)?, operands))
    }
}

/// `select` numbers symbols as it meets them. This numbers them again, with the constructors first
/// and in their declared order, so that the word of each tells its rank.
pub fn put_constructors_first(program: &mut Program<Name>) {
    let old: OrderedMap<i64, Name> = numbered(program).collect();
    let listed = constructors(program).into_iter().filter_map(|word| old.get_key_value(&word));
    // A word that comes twice keeps its first position.
    let new: OrderedMap<i64, Name> =
        listed.chain(&old).map(|(&word, &name)| (word, name)).collect();
    for block in program.functions.iter_mut().flat_map(|function| &mut function.blocks) {
        for value in values(block) {
            if let Word(word) = value {
                *word = new.get_index_of(word).map_or(*word, symbol);
            }
        }
    }
    program.symbols = new.into_values().collect();
}

/// Each symbol, after its word.
fn numbered(program: &Program<Name>) -> impl Iterator<Item = (i64, Name)> {
    (0..).map(symbol).zip(program.symbols.iter().copied())
}

/// The words that [`Intrinsic::Constructors`] is given.
fn constructors(program: &Program<Name>) -> Vec<i64> {
    let (intrinsics, mut listed) = (Intrinsics::of(program), vec![]);
    let mut note = |callee, words| {
        if let Some((Intrinsic::Constructors, operands)) = intrinsics.called(callee, words) {
            listed.extend(operands.iter().filter_map(|&it| match it {
                Word(word) => Some(word),
                _ => None,
            }));
        }
    };
    for block in program.functions.iter().flat_map(|function| &function.blocks) {
        for (instruction, _) in &block.instructions {
            if let Instruction::Call(_, callee, words) = instruction {
                note(*callee, words);
            }
        }
        if let Exit::TailCall(callee, words) = &block.exit.0 {
            note(*callee, words);
        }
    }
    listed
}

/// The operands that are values. Those of arithmetic may be raw words that only look like symbols.
fn values(block: &mut Block<Name>) -> Vec<&mut Operand<Name>> {
    let mut values = vec![];
    for (instruction, _) in &mut block.instructions {
        match instruction {
            Instruction::Let(_, Op::Copy(word) | Op::Runtime(_, word))
            | Instruction::Store(_, word) => values.push(word),
            Instruction::Let(_, Op::Choose(Condition(_, a, b), yes, no)) => {
                values.extend([a, b, yes, no])
            }
            Instruction::FailIf(Condition(_, a, b), _, shown) => {
                values.extend([a, b].into_iter().chain(shown))
            }
            Instruction::Call(_, _, words) => values.extend(words),
            Instruction::Let(
                _,
                Op::Wrapping(..) | Op::Trapping(..) | Op::Load(..) | Op::Object(_),
            )
            | Instruction::Reserve(_) => {}
        }
    }
    match &mut block.exit.0 {
        Exit::Return(word) => values.push(word),
        Exit::TailCall(_, words) | Exit::Jump(_, words) => values.extend(words),
        Exit::Branch(Condition(_, a, b), ..) => values.extend([a, b]),
    }
    values
}
