//! Replaces each call of an intrinsic by its instructions.
//!
//! ```text
//!                                      reserve 16
//!                                      [heap + 0] = 16777218      the header
//! s = call *("Some", x, %record)       [heap + 8] = x
//!                                =>    s = heap + 5
//! y = call *(s, 0, %field)             y = [s + 3]
//! ```
//!
//! `select` takes such a call for that of a closure, and writes each symbol as a number. Records
//! and cells are laid out as [`garter_ir::x86::layout`] says. What works on text stays a call, of
//! the run time.

mod symbols;

use garter_ir::x86::Arithmetic::{Add, And, ShiftLeft, ShiftRight, Subtract};
use garter_ir::x86::Operand::{self, Var, Word};
use garter_ir::x86::layout::{self, *};
use garter_ir::x86::{
    Callee, Comparison, Condition, Exit, Function, Instruction, Op, Program, Routine,
};
use garter_ir::{Diagnostic, Intrinsic, Name, NameSupply, Place};

use symbols::Symbols;

/// Expands every intrinsic, or gives `None` if there is none. It refuses a call whose operands the
/// intrinsic cannot take.
pub fn expand(program: &Program<Name>) -> Result<Option<Program<Name>>, Vec<Diagnostic>> {
    if !Symbols::of(program).has_intrinsics() {
        return Ok(None);
    }
    let mut program = program.clone();
    symbols::put_constructors_first(&mut program);
    let symbols = Symbols::of(&program);
    for function in &mut program.functions {
        expand_function(function, &symbols).map_err(|error| vec![error])?;
    }
    Ok(Some(program))
}

fn expand_function(function: &mut Function<Name>, symbols: &Symbols) -> Result<(), Diagnostic> {
    let mut names = function.name_supply();
    for block in &mut function.blocks {
        if let (Exit::TailCall(callee, words), place) = &block.exit
            && symbols.called(*callee, words).is_some()
        {
            let result = names.named("t");
            block.instructions.push((Instruction::Call(result, *callee, words.clone()), *place));
            block.exit.0 = Exit::Return(Var(result));
        }
        for (instruction, place) in std::mem::take(&mut block.instructions) {
            let mut code = Code { out: &mut block.instructions, names: &mut names, place };
            let last = match &instruction {
                Instruction::Call(target, callee, words)
                    if let Some((intrinsic, operands)) = symbols.called(*callee, words) =>
                {
                    code.intrinsic(*target, intrinsic, operands)?
                }
                _ => instruction,
            };
            code.push(last);
        }
    }
    Ok(())
}

/// Where the instructions of one call go.
struct Code<'c> {
    out: &'c mut Vec<(Instruction<Name>, Place)>,
    names: &'c mut NameSupply,
    place: Place,
}

impl Code<'_> {
    /// Writes all the steps of an intrinsic but the last, which it returns.
    fn intrinsic(
        &mut self,
        target: Name,
        intrinsic: Intrinsic,
        operands: &[Operand<Name>],
    ) -> Result<Instruction<Name>, Diagnostic> {
        use Intrinsic::*;
        let op = match (intrinsic, operands) {
            (Constructors, _) => Op::Copy(Word(UNIT)),
            (Record, &[Word(symbol), ref fields @ ..])
                if is_immediate(symbol) && !fields.is_empty() =>
            {
                let header = Word(layout::header(rank(symbol), fields.len()));
                self.object(RECORD_TAG, &[&[header], fields].concat())
            }
            (Field, &[record, Word(index @ 0..=SIZE_MASK)]) => {
                load(record, RECORD_TAG, 1 + (index >> 1))
            }
            (Field, &[record, index]) => {
                // The tag goes first, so that no word looks like a pointer to the record's middle.
                let start = self.name("raw", Op::Wrapping(Subtract, record, Word(RECORD_TAG)));
                let offset = self.name("raw", Op::Wrapping(ShiftLeft, index, Word(2)));
                load(self.name("raw", Op::Wrapping(Add, start, offset)), 0, 1)
            }
            (Size, &[record]) => Op::Wrapping(And, self.header(record), Word(SIZE_MASK)),
            (Tag, &[record]) => {
                Op::Wrapping(ShiftRight, self.header(record), Word(SIZE_BITS.into()))
            }
            (Rank, &[immediate]) => {
                let untagged = self.name("raw", Op::Wrapping(Subtract, immediate, Word(FALSE)));
                Op::Wrapping(ShiftRight, untagged, Word(2))
            }
            (IsInt, &[value]) => self.test(value, 0, INT_MASK),
            (IsImmediate, &[value]) => self.test(value, CELL_TAG, TAG_MASK | -LOWEST_CELL),
            (IsCell, &[value]) => {
                let is_low = Condition(Comparison::Less, value, Word(LOWEST_CELL));
                let unless_low = self.name("high", Op::Choose(is_low, Word(0), value));
                self.test(unless_low, CELL_TAG, TAG_MASK)
            }
            (IsRecord, &[value]) => self.test(value, RECORD_TAG, TAG_MASK),
            (Cons, [_, _]) => self.object(CELL_TAG, operands),
            (Head, &[cell]) => load(cell, CELL_TAG, 0),
            (Tail, &[cell]) => load(cell, CELL_TAG, 1),
            (Text | Spell, [_]) | (ReadAll | Pop, []) => {
                return Ok(call(target, intrinsic, operands));
            }
            // An error that shows a value starts with what is in the buffer.
            (FailWith, &[text, value]) => {
                let unit = self.names.named("t");
                self.push(call(unit, Spell, &[text]));
                Op::Runtime(Routine::Fail, value)
            }
            _ => {
                let message = format!("`{}` cannot take these operands", intrinsic.symbol());
                return Err(Diagnostic::new(self.place, message));
            }
        };
        Ok(Instruction::Let(target, op))
    }

    fn object(&mut self, tag: i64, words: &[Operand<Name>]) -> Op<Name> {
        self.push(Instruction::Reserve(WORD * words.len() as u32));
        for (index, &word) in (0..).zip(words) {
            self.push(Instruction::Store(WORD * index, word));
        }
        Op::Object(tag as u32)
    }

    fn header(&mut self, record: Operand<Name>) -> Operand<Name> {
        self.name("header", load(record, RECORD_TAG, 0))
    }

    /// Whether taking the tag away leaves the bits of the mask clear.
    fn test(&mut self, mut value: Operand<Name>, tag: i64, mask: i64) -> Op<Name> {
        if tag != 0 {
            value = self.name("tag", Op::Wrapping(Subtract, value, Word(tag)));
        }
        Op::Choose(Condition(Comparison::Disjoint, value, Word(mask)), Word(TRUE), Word(FALSE))
    }

    fn name(&mut self, stem: &str, op: Op<Name>) -> Operand<Name> {
        let name = self.names.named(stem);
        self.push(Instruction::Let(name, op));
        Var(name)
    }

    fn push(&mut self, instruction: Instruction<Name>) {
        self.out.push((instruction, self.place));
    }
}

/// The word at this index in an object.
fn load(object: Operand<Name>, tag: i64, index: i64) -> Op<Name> {
    Op::Load(object, (i64::from(WORD) * index - tag) as i32)
}

fn call(target: Name, routine: Intrinsic, operands: &[Operand<Name>]) -> Instruction<Name> {
    Instruction::Call(target, Callee::Direct(routine.callee()), operands.to_vec())
}
