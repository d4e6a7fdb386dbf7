//! Builds a function's blocks in order, and fills in each jump once its target has a label.

use garter_ir::x86::{Block, Condition, Exit, Instruction, Label, Op, Operand};
use garter_ir::{Map, Name, NameSupply, Place};

/// Stands in a jump until its target has been started.
const NOT_YET: Label = Label::MAX;

pub struct Builder {
    /// Where the next instructions come from.
    pub place: Place,
    names: NameSupply,
    finished: Vec<Block<Name>>,
    /// The parameters and instructions of the block being built.
    parameters: Vec<Name>,
    instructions: Vec<(Instruction<Name>, Place)>,
    /// The label of each join point that has been started.
    labels: Map<Name, Label>,
    /// The blocks that jump to each one that has not.
    waiting: Map<Name, Vec<Label>>,
}

impl Builder {
    pub fn new(names: NameSupply, parameters: Vec<Name>, place: Place) -> Self {
        let (labels, waiting) = Default::default();
        Builder {
            place,
            names,
            finished: vec![],
            parameters,
            instructions: vec![],
            labels,
            waiting,
        }
    }

    pub fn push(&mut self, instruction: Instruction<Name>) {
        self.instructions.push((instruction, self.place));
    }

    /// Computes `op` into a fresh variable.
    pub fn temporary(&mut self, stem: &str, op: Op<Name>) -> Operand<Name> {
        let name = self.names.named(stem);
        self.push(Instruction::Let(name, op));
        Operand::Var(name)
    }

    /// Ends the block, and gives its label.
    pub fn end(&mut self, exit: Exit<Name>) -> Label {
        let label = self.finished.len();
        self.finished.push(Block {
            label,
            parameters: std::mem::take(&mut self.parameters),
            instructions: std::mem::take(&mut self.instructions),
            exit: (exit, self.place),
        });
        label
    }

    /// Ends the block with a branch. The next block is where the condition holds.
    pub fn branch(&mut self, condition: Condition<Name>) -> Label {
        self.end(Exit::Branch(condition, self.finished.len() + 1, NOT_YET))
    }

    /// Makes the next block the other target of `branch`.
    pub fn start_otherwise(&mut self, branch: Label) {
        self.place = self.finished[branch].exit.1;
        self.point_here(branch);
    }

    /// Ends the block with a jump.
    pub fn jump(&mut self, join_point: Name, arguments: Vec<Operand<Name>>) {
        let target = self.labels.get(&join_point).copied();
        let from = self.end(Exit::Jump(target.unwrap_or(NOT_YET), arguments));
        if target.is_none() {
            self.waiting.entry(join_point).or_default().push(from);
        }
    }

    pub fn is_jumped_to(&self, join_point: Name) -> bool {
        self.waiting.contains_key(&join_point)
    }

    /// Makes the next block the one that `join_point` names.
    pub fn start_join_point(&mut self, join_point: Name, parameters: &[Name]) {
        self.labels.insert(join_point, self.finished.len());
        self.parameters = parameters.to_vec();
        for from in self.waiting.remove(&join_point).unwrap_or_default() {
            self.point_here(from);
        }
    }

    pub fn finish(self) -> Vec<Block<Name>> {
        self.finished
    }

    fn point_here(&mut self, from: Label) {
        let here = self.finished.len();
        if let Exit::Jump(target, _) | Exit::Branch(_, _, target) = &mut self.finished[from].exit.0
        {
            *target = here;
        }
    }
}
