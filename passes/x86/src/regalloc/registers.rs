//! Assignment: picks a register for each variable that the spiller put in one.
//!
//! Definitions are coloured in order, each with a register that is free just then. In SSA form that
//! never gets stuck, whichever is picked. So each gets the one that it [wishes](Wishes) for, if it can.

use garter_ir::x86::{Block, Exit, Function, Instruction, Label, Register};

use super::{Assigned, Home, Liveness, Variable, wishes::Wishes};

/// The variables that are in registers.
type Holders = Vec<(Variable, Register)>;

/// Assigns every register of a function.
pub fn assign(function: &Function<Home>, variables: usize) -> Function<Assigned> {
    let mut assigner = Assigner {
        function,
        liveness: Liveness::new(function, &Home::in_register),
        wishes: Wishes::new(function, variables),
        parameters: vec![None; function.blocks.len()],
        inherited: vec![vec![]; function.blocks.len()],
    };
    let on_arrival = (0..).map(|index| Register::ALLOCATABLE.get(index).copied());
    assigner.assign_parameters(0, on_arrival.take(function.blocks[0].parameters.len()).collect());
    let blocks = function.blocks.iter().map(|block| assigner.block(block)).collect();
    Function { name: function.name, place: function.place, descriptor: function.descriptor, blocks }
}

struct Assigner<'f> {
    function: &'f Function<Home>,
    liveness: Liveness<'f, Home>,
    wishes: Wishes<'f>,
    /// Each block's parameters, from the time that the first jump to it is met.
    parameters: Vec<Option<Vec<Assigned>>>,
    /// What the target of a branch takes over from it.
    inherited: Vec<Holders>,
}

impl Assigner<'_> {
    fn block(&mut self, block: &Block<Home>) -> Block<Assigned> {
        let label = block.label;
        let (live_at_start, deaths) = self.liveness.deaths(label);
        let parameters = self.parameters[label].clone().unwrap_or_default();
        let mut holders = std::mem::take(&mut self.inherited[label]);
        holders.extend(parameters.iter().filter_map(|&(variable, it)| Some((variable, it?))));
        holders.retain(|&(variable, _)| live_at_start.contains(variable));

        let mut instructions = vec![];
        for (index, ((instruction, place), dead)) in
            block.instructions.iter().zip(deaths).enumerate()
        {
            let before = holders.clone();
            holders.retain(|(variable, _)| !dead.contains(variable));
            let write = |target| match target {
                Home::Slot(variable) => (variable, None),
                Home::Register(variable) => {
                    let wish = self.wishes.next(variable, (label, index), &self.parameters);
                    let wishes = wish.into_iter().chain(natural(instruction, &before));
                    let register = first_free(&holders, wishes);
                    holders.extend((!dead.contains(&variable)).then_some((variable, register)));
                    (variable, Some(register))
                }
            };
            instructions.push((instruction.map(|home| locate(&before, home), write), *place));
        }

        let exit = block.exit.0.map(|home| locate(&holders, home));
        match &exit {
            Exit::Jump(target, arguments) if self.parameters[*target].is_none() => {
                let arriving = arguments.iter().map(|it| it.variable()?.1);
                self.assign_parameters(*target, arriving.collect());
            }
            Exit::Branch(_, yes, no) => {
                (self.inherited[*yes], self.inherited[*no]) = (holders.clone(), holders)
            }
            _ => {}
        }
        Block { label, parameters, instructions, exit: (exit, block.exit.1) }
    }

    /// A parameter keeps the register in which its first argument arrives, if it can.
    fn assign_parameters(&mut self, label: Label, arriving: Vec<Option<Register>>) {
        let homes = &self.function.blocks[label].parameters;
        let in_registers = || {
            homes.iter().zip(&arriving).filter_map(|(home, it)| Some((home.in_register()?, *it)))
        };
        let mut holders = Holders::new();
        // Backward, so that a variable carried through wins over a new copy of it.
        for (variable, register) in in_registers().rev() {
            holders.extend(register.filter(|&it| is_free(&holders, it)).map(|it| (variable, it)));
        }
        for (variable, _) in in_registers() {
            if holders.iter().all(|holder| holder.0 != variable) {
                let wish = self.wishes.next(variable, (label, 0), &self.parameters);
                holders.push((variable, first_free(&holders, wish)));
            }
        }
        self.parameters[label] = Some(homes.iter().map(|&home| locate(&holders, home)).collect());
    }
}

/// Where an instruction leaves its result with no move: x86 writes over its first operand.
fn natural(instruction: &Instruction<Home>, holders: &Holders) -> Vec<Register> {
    match instruction {
        Instruction::Call(..) => vec![Register::RESULT],
        _ => instruction.reads().into_iter().filter_map(|home| locate(holders, home).1).collect(),
    }
}

/// The first free register among the wishes, or else the one that calls are least likely to want.
fn first_free(holders: &Holders, wishes: impl IntoIterator<Item = Register>) -> Register {
    let mut candidates = wishes.into_iter().chain(Register::ALLOCATABLE.into_iter().rev());
    candidates.find(|&register| is_free(holders, register)).expect("the spiller left room")
}

fn is_free(holders: &Holders, register: Register) -> bool {
    holders.iter().all(|holder| holder.1 != register)
}

fn locate(holders: &Holders, home: Home) -> Assigned {
    match home {
        Home::Slot(variable) => (variable, None),
        Home::Register(variable) => {
            let holder = holders.iter().find(|holder| holder.0 == variable);
            (variable, Some(holder.expect("a register is written before it is read").1))
        }
    }
}
