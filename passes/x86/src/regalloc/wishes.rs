//! Coalescing: finds the register in which a value will be wanted, by a call, a return or a jump.
//! If the value is put there from the start, the move there comes to nothing.
//!
//! ```text
//! m = sub! n, 2             `m` wishes for `rdi`, where the call wants it
//! r = call f(m)
//! ```

use garter_ir::x86::{Exit, Function, Instruction, Label, Operand, Register};

use super::{Assigned, Home, Variable};

/// A wish is followed through so many jumps.
const MOST_JUMPS_AHEAD: usize = 4;

/// A block, and the index of an instruction in it.
type Moment = (Label, usize);

#[derive(Clone, Copy)]
enum Wish {
    Register(Register),
    /// Wherever this parameter of this block is.
    Parameter(Label, usize),
}

pub struct Wishes<'f> {
    function: &'f Function<Home>,
    /// For each variable, its wishes in order.
    of: Vec<Vec<(Moment, Wish)>>,
}

impl<'f> Wishes<'f> {
    /// Finds every place where a variable is passed or returned.
    pub fn new(function: &'f Function<Home>, variables: usize) -> Self {
        let mut of = vec![vec![]; variables];
        let mut note = |at, operands: &[Operand<Home>], wish: &dyn Fn(usize) -> Option<Wish>| {
            for (index, operand) in operands.iter().enumerate() {
                if let Operand::Var(Home::Register(variable)) = *operand {
                    of[variable as usize].extend(wish(index).map(|wish| (at, wish)));
                }
            }
        };
        let as_argument = |index| Register::ALLOCATABLE.get(index).copied().map(Wish::Register);
        for block in &function.blocks {
            for (index, (instruction, _)) in block.instructions.iter().enumerate() {
                if let Instruction::Call(_, _, arguments) = instruction {
                    note((block.label, index), arguments, &as_argument);
                }
            }
            let at = (block.label, usize::MAX);
            match &block.exit.0 {
                Exit::Return(it) => note(at, &[*it], &|_| Some(Wish::Register(Register::RESULT))),
                Exit::TailCall(_, arguments) => note(at, arguments, &as_argument),
                Exit::Jump(to, arguments) => {
                    note(at, arguments, &|it| Some(Wish::Parameter(*to, it)))
                }
                Exit::Branch(..) => {}
            }
        }
        Wishes { function, of }
    }

    /// Where `variable` is next wanted after `now`, given the parameters that are assigned so far.
    pub fn next(
        &self,
        mut variable: Variable,
        mut now: Moment,
        parameters: &[Option<Vec<Assigned>>],
    ) -> Option<Register> {
        for _ in 0..MOST_JUMPS_AHEAD {
            let wishes = &self.of[variable as usize];
            let (label, index) = match wishes.get(wishes.partition_point(|it| it.0 <= now))?.1 {
                Wish::Register(register) => return Some(register),
                Wish::Parameter(label, index) => (label, index),
            };
            if let Some(assigned) = &parameters[label] {
                return assigned[index].1;
            }
            variable = self.function.blocks[label].parameters[index].in_register()?;
            now = (label, 0);
        }
        None
    }
}
