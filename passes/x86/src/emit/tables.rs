//! Jump tables: many tests of one register against close constants become one indirect jump.
//!
//! ```text
//! if rdi < 6: b1 else: b2           lea rax, [rdi - 2]
//! b1: if rdi < 4: ...        =>     cmp rax, 10
//! b2: if rdi < 10: ...              jae .L9                  where the tests still are
//!                                   mov rdx, offset .Ltable0
//!                                   jmp [rdx + rax * 8]
//! ```

use garter_ir::assembly::Instruction::{Cmp, J, Jmp, Lea, Mov};
use garter_ir::assembly::{Flag, Line, Memory, Operand};
use garter_ir::framed::{Block, Exit, Function};
use garter_ir::x86::layout::WORD;
use garter_ir::x86::{self, Comparison, Condition, Label, Location, Register};
use garter_ir::{Map, Name, Set};

use super::code::Emitter;
use super::operands::{RAX, RDX};

/// So few tests are as quick as the jump.
const FEWEST_TESTS: usize = 5;
/// More are left to be a search among tables.
const MOST_TESTS: usize = 128;
/// Neighbouring symbols are eight words apart.
const MOST_ENTRIES_A_TEST: usize = 8;

/// Where some tests go, for each word from the `lowest` on.
pub struct Table {
    register: Register,
    lowest: i32,
    pub targets: Vec<Label>,
}

/// The blocks whose exit starts such tests.
pub fn find(function: &Function) -> Map<Label, Table> {
    let (mut tables, mut inside) = (Map::default(), Set::default());
    for block in &function.blocks {
        if !inside.contains(&block.label)
            && let Some((table, tests)) = table_at(block, &function.blocks)
        {
            tables.insert(block.label, table);
            inside.extend(tests.into_iter().map(|(label, _)| label));
        }
    }
    tables
}

/// A table, and the block and the constant of each test that it stands for.
fn table_at(first: &Block, blocks: &[Block]) -> Option<(Table, Vec<(Label, i32)>)> {
    let (register, constant) = tested(first)?;
    // Only forward, so that every path through the tests ends.
    let goes_on = |from: Label, to: Label| {
        let test = tested(&blocks[to]).filter(|_| to > from && blocks[to].instructions.is_empty());
        test.filter(|test| test.0 == register).map(|test| (to, test.1))
    };
    let (mut tests, mut visited) = (vec![(first.label, constant)], 0);
    while let Some(&(from, _)) = tests.get(visited).filter(|_| tests.len() <= MOST_TESTS) {
        tests.extend(
            blocks[from].exit.0.successors().into_iter().filter_map(|to| goes_on(from, to)),
        );
        visited += 1;
    }
    // A search's lowest constant has a case below it.
    let lowest =
        tests.iter().map(|test| test.1).min()?.checked_sub(2).filter(|&it| it != i32::MIN)?;
    let words = lowest..=tests.iter().map(|test| test.1).max()?;
    let is_dense = words.size_hint().0 <= MOST_ENTRIES_A_TEST * tests.len();
    if !is_dense || !(FEWEST_TESTS..=MOST_TESTS).contains(&tests.len()) {
        return None;
    }
    let target = |word: i32| {
        let mut from = first.label;
        loop {
            let to = outcome(&blocks[from].exit.0, word.into());
            if goes_on(from, to).is_none() {
                return to;
            }
            from = to;
        }
    };
    Some((Table { register, lowest, targets: words.map(target).collect() }, tests))
}

fn tested(block: &Block) -> Option<(Register, i32)> {
    use x86::Operand::{Var, Word};
    let Exit::Branch(Condition(_, Var(Location::Register(register)), Word(word)), ..) =
        block.exit.0
    else {
        return None;
    };
    Some((register, word.try_into().ok()?))
}

/// Where a test goes if its register holds this word.
fn outcome(test: &Exit, word: i64) -> Label {
    let &Exit::Branch(Condition(comparison, _, x86::Operand::Word(constant)), yes, no) = test
    else {
        unreachable!("it is a test against a constant")
    };
    let holds = match comparison {
        Comparison::Equal => word == constant,
        Comparison::NotEqual => word != constant,
        Comparison::Less => word < constant,
        Comparison::LessEqual => word <= constant,
        Comparison::Greater => word > constant,
        Comparison::GreaterEqual => word >= constant,
        Comparison::Disjoint => word & constant == 0,
        Comparison::Overlap => word & constant != 0,
    };
    if holds { yes } else { no }
}

impl Emitter<'_> {
    /// Jumps by the table, or falls through if the word is not in it.
    pub fn jump_by(&mut self, table: &Table, labels: &[Name]) {
        let outside = self.fresh_label();
        let entries = table.targets.iter().map(|&target| Operand::Address(labels[target], 0));
        let address = self.data.table(entries.collect());
        self.push(Lea(Register::Rax, Memory::Based(table.register, -table.lowest)));
        self.push(Cmp(RAX, Operand::Immediate(table.targets.len() as i64)));
        self.push(J(Flag::Ae, outside));
        self.push(Mov(RDX, address));
        self.push(Jmp(Operand::Memory(Memory::Indexed(
            Register::Rdx,
            Register::Rax,
            WORD as u8,
            0,
        ))));
        self.lines.push(Line::Label(outside));
    }
}
