//! What an X86 instruction reads and writes, and how to give it other variables.

use super::{Comparison, Condition, Exit, Function, Instruction, Label, Op, Operand, Program};
use crate::{Name, NameSupply};

impl<V: Copy> Operand<V> {
    /// The variable, if it is one.
    pub fn variable(self) -> Option<V> {
        if let Operand::Var(variable) = self { Some(variable) } else { None }
    }

    /// Replaces the variable, if it is one.
    pub fn map<W>(self, f: &mut impl FnMut(V) -> W) -> Operand<W> {
        match self {
            Operand::Var(variable) => Operand::Var(f(variable)),
            Operand::Word(word) => Operand::Word(word),
            Operand::Code(function) => Operand::Code(function),
            Operand::Static(function) => Operand::Static(function),
        }
    }
}

impl<V: Copy> Condition<V> {
    /// Replaces the variables.
    pub fn map<W>(self, f: &mut impl FnMut(V) -> W) -> Condition<W> {
        Condition(self.0, self.1.map(f), self.2.map(f))
    }

    /// The condition that holds when this one does not.
    pub fn negated(self) -> Self {
        let comparison = match self.0 {
            Comparison::Equal => Comparison::NotEqual,
            Comparison::NotEqual => Comparison::Equal,
            Comparison::Less => Comparison::GreaterEqual,
            Comparison::LessEqual => Comparison::Greater,
            Comparison::Greater => Comparison::LessEqual,
            Comparison::GreaterEqual => Comparison::Less,
            Comparison::Disjoint => Comparison::Overlap,
            Comparison::Overlap => Comparison::Disjoint,
        };
        Condition(comparison, self.1, self.2)
    }
}

impl<V: Copy> Op<V> {
    /// Replaces the variables.
    pub fn map<W>(self, f: &mut impl FnMut(V) -> W) -> Op<W> {
        match self {
            Op::Copy(word) => Op::Copy(word.map(f)),
            Op::Wrapping(how, left, right) => Op::Wrapping(how, left.map(f), right.map(f)),
            Op::Trapping(how, left, right) => Op::Trapping(how, left.map(f), right.map(f)),
            Op::Choose(condition, yes, no) => Op::Choose(condition.map(f), yes.map(f), no.map(f)),
            Op::Load(base, offset) => Op::Load(base.map(f), offset),
            Op::Object(offset) => Op::Object(offset),
            Op::Runtime(routine, word) => Op::Runtime(routine, word.map(f)),
        }
    }
}

impl<V: Copy> Instruction<V> {
    /// The variables that it reads.
    pub fn reads(&self) -> Vec<V> {
        let mut read = vec![];
        self.map(|variable| read.push(variable), |_| ());
        read
    }

    /// The variable that it writes.
    pub fn writes(&self) -> Option<V> {
        match *self {
            Instruction::Let(target, _) | Instruction::Call(target, ..) => Some(target),
            Instruction::FailIf(..) | Instruction::Reserve(_) | Instruction::Store(..) => None,
        }
    }

    /// Replaces the variables that it reads, and the one that it writes.
    pub fn map<W>(
        &self,
        mut read: impl FnMut(V) -> W,
        write: impl FnOnce(V) -> W,
    ) -> Instruction<W> {
        let read = &mut read;
        match *self {
            Instruction::Let(target, op) => Instruction::Let(write(target), op.map(read)),
            Instruction::FailIf(condition, fault, shown) => {
                Instruction::FailIf(condition.map(read), fault, shown.map(|word| word.map(read)))
            }
            Instruction::Reserve(bytes) => Instruction::Reserve(bytes),
            Instruction::Store(offset, word) => Instruction::Store(offset, word.map(read)),
            Instruction::Call(target, callee, ref arguments) => {
                Instruction::Call(write(target), callee, map_all(arguments, read))
            }
        }
    }
}

impl<V: Copy> Exit<V> {
    /// The variables that it reads.
    pub fn reads(&self) -> Vec<V> {
        let mut read = vec![];
        self.map(|variable| read.push(variable));
        read
    }

    /// The blocks that it can go to.
    pub fn successors(&self) -> impl Iterator<Item = Label> + use<V> {
        let labels = match *self {
            Exit::Return(_) | Exit::TailCall(..) => [None, None],
            Exit::Jump(label, _) => [Some(label), None],
            Exit::Branch(_, yes, no) => [Some(yes), Some(no)],
        };
        labels.into_iter().flatten()
    }

    /// Replaces the variables.
    pub fn map<W>(&self, mut f: impl FnMut(V) -> W) -> Exit<W> {
        let f = &mut f;
        match *self {
            Exit::Return(word) => Exit::Return(word.map(f)),
            Exit::TailCall(callee, ref arguments) => Exit::TailCall(callee, map_all(arguments, f)),
            Exit::Jump(label, ref arguments) => Exit::Jump(label, map_all(arguments, f)),
            Exit::Branch(condition, yes, no) => Exit::Branch(condition.map(f), yes, no),
        }
    }
}

impl<V: Copy> Function<V> {
    /// For each block, the blocks that can go to it, in order.
    pub fn predecessors(&self) -> Vec<Vec<Label>> {
        let mut predecessors = vec![vec![]; self.blocks.len()];
        for block in &self.blocks {
            block.exit.0.successors().for_each(|label| predecessors[label].push(block.label));
        }
        predecessors
    }

    /// Replaces every variable, wherever it stands.
    pub fn map<W>(&self, mut f: impl FnMut(V) -> W) -> Function<W> {
        let blocks = self.blocks.iter().map(|block| super::Block {
            label: block.label,
            parameters: block.parameters.iter().map(|&parameter| f(parameter)).collect(),
            instructions: (block.instructions.iter())
                .map(|(instruction, place)| {
                    let target = instruction.writes().map(&mut f);
                    (instruction.map(&mut f, |_| target.expect("it writes")), *place)
                })
                .collect(),
            exit: (block.exit.0.map(&mut f), block.exit.1),
        });
        let Function { name, place, descriptor, .. } = *self;
        Function { name, place, descriptor, blocks: blocks.collect() }
    }
}

impl Function<Name> {
    /// A supply of variables that the function does not have.
    pub fn name_supply(&self) -> NameSupply {
        let mut supply = NameSupply::default();
        for block in &self.blocks {
            let targets = block.instructions.iter().filter_map(|(it, _)| it.writes());
            block.parameters.iter().copied().chain(targets).for_each(|name| supply.avoid(name));
        }
        supply
    }
}

impl<V> Program<V> {
    /// The program with `f` of each function.
    pub fn map_functions<W>(&self, f: impl FnMut(&Function<V>) -> Function<W>) -> Program<W> {
        Program { functions: self.functions.iter().map(f).collect(), symbols: self.symbols.clone() }
    }
}

fn map_all<V: Copy, W>(words: &[Operand<V>], f: &mut impl FnMut(V) -> W) -> Vec<Operand<W>> {
    words.iter().map(|word| word.map(f)).collect()
}
