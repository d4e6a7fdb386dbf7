//! Replaces each call of an intrinsic by its instructions.
//!
//! ```text
//!                                      reserve 16
//!                                      [heap + 0] = 20971522      the header: a rank, and 1 field
//! s = call *("Some", x, %record)       [heap + 8] = x
//!                                =>    s = heap + 5
//! y = call *(s, 0, %field)             y = [s + 3]
//! ```
//!
//! `select` takes such a call for that of a closure, so the intrinsic comes last, and it writes each
//! symbol as a number. Records and cells are laid out as [`garter_ir::x86::layout`] says. What works
//! on text stays a call, of the run time.

mod symbols;

use garter_ir::x86::Arithmetic::{Add, And, ShiftLeft, ShiftRight, Subtract};
use garter_ir::x86::Operand::{self, Var, Word};
use garter_ir::x86::layout::{self, *};
use garter_ir::x86::{
    Callee, Comparison, Condition, Exit, Function, Instruction, Op, Program, Routine,
};
use garter_ir::{Diagnostic, Intrinsic, Name, NameSupply, Place};

use symbols::Intrinsics;

/// Expands every intrinsic, or gives `None` if there is none. It refuses a call whose operands the
/// intrinsic cannot take.
pub fn expand(program: &Program<Name>) -> Result<Option<Program<Name>>, Vec<Diagnostic>> {
    if Intrinsics::of(program).is_empty() {
        return Ok(None);
    }
    let mut program = program.clone();
    symbols::put_constructors_first(&mut program);
    let intrinsics = Intrinsics::of(&program);
    for function in &mut program.functions {
        expand_function(function, &intrinsics).map_err(|error| vec![error])?;
    }
    Ok(Some(program))
}

fn expand_function(
    function: &mut Function<Name>,
    intrinsics: &Intrinsics,
) -> Result<(), Diagnostic> {
    let mut names = function.name_supply();
    for block in &mut function.blocks {
        // No intrinsic calls Garter code, so a tail call of one may become a call and a return.
        if let (Exit::TailCall(callee, words), place) = &block.exit
            && intrinsics.called(*callee, words).is_some()
        {
            let result = names.named("t");
            block.instructions.push((Instruction::Call(result, *callee, words.clone()), *place));
            block.exit.0 = Exit::Return(Var(result));
        }
        for (instruction, place) in std::mem::take(&mut block.instructions) {
            let mut writer = Writer { out: &mut block.instructions, names: &mut names, place };
            let last = match &instruction {
                Instruction::Call(target, callee, words)
                    if let Some((intrinsic, operands)) = intrinsics.called(*callee, words) =>
                {
                    writer.intrinsic(*target, intrinsic, operands)?
                }
                _ => instruction,
            };
            writer.push(last);
        }
    }
    Ok(())
}

/// Where the instructions of one call go.
struct Writer<'c> {
    out: &'c mut Vec<(Instruction<Name>, Place)>,
    names: &'c mut NameSupply,
    place: Place,
}

impl Writer<'_> {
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
            // An index is an `Int`, so its word is twice the number.
            (Field, &[record, Word(index @ 0..=SIZE_MASK)]) => {
                load(record, RECORD_TAG, 1 + (index >> 1))
            }
            (Field, &[record, index]) => {
                // The tag goes first, so that no word looks like a pointer to the record's middle.
                let start = self.bind("raw", Op::Wrapping(Subtract, record, Word(RECORD_TAG)));
                // Four times the doubled index is eight bytes a field.
                let offset = self.bind("raw", Op::Wrapping(ShiftLeft, index, Word(2)));
                load(self.bind("raw", Op::Wrapping(Add, start, offset)), 0, 1)
            }
            (Size, &[record]) => Op::Wrapping(And, self.header(record), Word(SIZE_MASK)),
            (Tag, &[record]) => {
                Op::Wrapping(ShiftRight, self.header(record), Word(SIZE_BITS.into()))
            }
            // Immediates are 8 apart, and `Int`s are 2 apart.
            (Rank, &[immediate]) => {
                let untagged = self.bind("raw", Op::Wrapping(Subtract, immediate, Word(FALSE)));
                Op::Wrapping(ShiftRight, untagged, Word(2))
            }
            (IsInt, &[value]) => self.has_tag(value, 0, INT_MASK),
            // Immediates and cells have one tag, and only a cell has a high bit set.
            (IsImmediate, &[value]) => self.has_tag(value, CELL_TAG, TAG_MASK | -LOWEST_CELL),
            (IsCell, &[value]) => {
                let is_low = Condition(Comparison::Less, value, Word(LOWEST_CELL));
                let unless_low = self.bind("high", Op::Choose(is_low, Word(0), value));
                self.has_tag(unless_low, CELL_TAG, TAG_MASK)
            }
            (IsRecord, &[value]) => self.has_tag(value, RECORD_TAG, TAG_MASK),
            (Cons, [_, _]) => self.object(CELL_TAG, operands),
            (Head, &[cell]) => load(cell, CELL_TAG, 0),
            (Tail, &[cell]) => load(cell, CELL_TAG, 1),
            (Text | Spell, [_]) | (ReadAll | Pop, []) => {
                return Ok(call_run_time(target, intrinsic, operands));
            }
            // An error that shows a value starts with what is in the buffer.
            (FailWith, &[text, value]) => {
                let unit = self.names.named("t");
                self.push(call_run_time(unit, Spell, &[text]));
                Op::Runtime(Routine::Fail, value)
            }
            _ => {
                let message = format!("`{}` cannot take these operands", intrinsic.symbol());
                return Err(Diagnostic::new(self.place, message));
            }
        };
        Ok(Instruction::Let(target, op))
    }

    /// Puts the words on the heap, and gives the operation that yields their tagged address.
    fn object(&mut self, tag: i64, words: &[Operand<Name>]) -> Op<Name> {
        self.push(Instruction::Reserve(WORD * words.len() as u32));
        for (index, &word) in (0..).zip(words) {
            self.push(Instruction::Store(WORD * index, word));
        }
        Op::Object(tag as u32)
    }

    fn header(&mut self, record: Operand<Name>) -> Operand<Name> {
        self.bind("header", load(record, RECORD_TAG, 0))
    }

    /// Whether taking the tag away leaves the bits of the mask clear.
    fn has_tag(&mut self, mut value: Operand<Name>, tag: i64, mask: i64) -> Op<Name> {
        if tag != 0 {
            value = self.bind("tag", Op::Wrapping(Subtract, value, Word(tag)));
        }
        Op::Choose(Condition(Comparison::Disjoint, value, Word(mask)), Word(TRUE), Word(FALSE))
    }

    /// Writes `name = op` with a fresh name, and gives that variable.
    fn bind(&mut self, stem: &str, op: Op<Name>) -> Operand<Name> {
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

fn call_run_time(
    target: Name,
    routine: Intrinsic,
    operands: &[Operand<Name>],
) -> Instruction<Name> {
    Instruction::Call(target, Callee::Direct(routine.callee()), operands.to_vec())
}
