//! Writes out what the calling convention and the collector need: frames, moves and root maps.
//!
//! ```text
//! b0(x@rdi, y@rsi):                     enter
//!   x@slot0 = x@rdi                     slot0 = rdi
//!   r@rdi = call f(y@rsi, x@rdi)  =>    rdx = rdi, rdi = rsi, rsi = rdx
//!   ...                                 call f/2, roots [slot0]
//! ```
//!
//! A frame is entered only when a path first needs it (*shrink-wrapping*), so the base case of a
//! recursion has none.

mod moves;
mod roots;

use garter_ir::framed::{Block, Exit, Function, Instruction, Program};
use garter_ir::x86::{self, Label, Location, Op, Operand, Placed, Register};
use garter_ir::{Diagnostic, Place};

use crate::liveness::Liveness;

const RESULT: Location = Location::Register(Register::RESULT);

/// Frames every function, unless one's root maps would be too large.
pub fn frame(program: &x86::Program<Placed>) -> Result<Program, Vec<Diagnostic>> {
    let functions = program.functions.iter().map(frame_function).collect::<Result<_, _>>()?;
    Ok(Program { functions, symbols: program.symbols.clone() })
}

fn frame_function(function: &x86::Function<Placed>) -> Result<Function, Vec<Diagnostic>> {
    let maps = roots::root_maps(function).ok_or_else(|| vec![too_many_roots(function.place)])?;
    let mut slots = 0;
    function.map(|placed| slots = slots.max(slot_of(placed).map_or(0, |slot| slot + 1)));
    let on_entry = framed_on_entry(function);
    let blocks = function.blocks.iter().zip(maps).map(|(block, roots)| {
        let code =
            Code { instructions: vec![], is_framed: on_entry[block.label], has_slots: slots > 0 };
        frame_block(function, block, roots, &on_entry, code)
    });
    let x86::Function { name, place, descriptor, .. } = *function;
    let parameters = function.blocks[0].parameters.len();
    Ok(Function { name, place, descriptor, parameters, slots, blocks: blocks.collect() })
}

fn too_many_roots(place: Place) -> Diagnostic {
    Diagnostic::new(place, "Too many values are kept across too many calls")
        .note(format!("the limit is {} in a function, counting each once a call", roots::MAX_ROOTS))
        .hint("use values sooner after they are made, or keep them in a list")
}

fn frame_block(
    function: &x86::Function<Placed>,
    block: &x86::Block<Placed>,
    mut roots: Vec<Vec<Location>>,
    on_entry: &[bool],
    mut code: Code,
) -> Block {
    let locate = &mut |placed: Placed| placed.location;
    if block.label == 0 {
        code.set_frame(block.parameters.iter().any(is_slot), function.place);
        let arriving = (0..).map(|index| Operand::Var(Location::argument(index)));
        code.moves(block.parameters.iter().map(|it| it.location).zip(arriving), function.place);
    }
    for (instruction, place) in &block.instructions {
        code.set_frame(code.is_framed || needs_frame(instruction), *place);
        let mut next_roots = || roots.pop().expect("each point of collection has a map");
        match instruction.map(&mut *locate, |placed| placed.location) {
            x86::Instruction::Let(target, Op::Copy(word)) => code.moves([(target, word)], *place),
            x86::Instruction::Let(target, op) => code.push(Instruction::Let(target, op), *place),
            x86::Instruction::FailIf(condition, fault, shown) => {
                code.push(Instruction::FailIf(condition, fault, shown), *place)
            }
            x86::Instruction::Reserve(bytes) => {
                code.push(Instruction::Reserve(bytes, next_roots()), *place)
            }
            x86::Instruction::Store(offset, word) => {
                code.push(Instruction::Store(offset, word), *place)
            }
            x86::Instruction::Call(target, callee, arguments) => {
                code.pass(&arguments, *place);
                code.push(Instruction::Call(callee, arguments.len(), next_roots()), *place);
                code.moves([(target, Operand::Var(RESULT))], *place);
            }
        }
    }
    let place = block.exit.1;
    let (exit, framed_next) = match block.exit.0.map(locate) {
        x86::Exit::Return(word) => {
            code.moves([(RESULT, word)], place);
            (Exit::Return, false)
        }
        x86::Exit::TailCall(callee, arguments) => {
            code.pass(&arguments, place);
            (Exit::TailCall(callee, arguments.len()), false)
        }
        x86::Exit::Jump(target, arguments) => {
            code.set_frame(code.is_framed || on_entry[target], place);
            let parameters = function.blocks[target].parameters.iter().map(|it| it.location);
            code.moves(parameters.zip(arguments), place);
            (Exit::Jump(target), on_entry[target])
        }
        x86::Exit::Branch(condition, yes, no) => (Exit::Branch(condition, yes, no), code.is_framed),
    };
    code.set_frame(framed_next, place);
    Block { label: block.label, instructions: code.instructions, exit: (exit, place) }
}

/// A block starts with a frame if a slot holds something, or if every path to it has one anyway.
fn framed_on_entry(function: &x86::Function<Placed>) -> Vec<bool> {
    let live_slots = Liveness::new(function, &slot_of);
    let (mut on_entry, mut on_exit) = (vec![], Vec::<bool>::new());
    for (block, predecessors) in function.blocks.iter().zip(function.predecessors()) {
        let label: Label = block.label;
        let holds_something =
            !live_slots.live_in(label).is_empty() || block.parameters.iter().any(is_slot);
        let arrives_framed =
            label > 0 && predecessors.iter().all(|&from| from >= label || on_exit[from]);
        let starts_framed = holds_something || arrives_framed;
        on_entry.push(starts_framed && label > 0);
        on_exit.push(starts_framed || block.instructions.iter().any(|(it, _)| needs_frame(it)));
    }
    on_entry
}

/// Reading a slot needs no test: the write before it has made the frame.
fn needs_frame(instruction: &x86::Instruction<Placed>) -> bool {
    matches!(instruction, x86::Instruction::Call(..))
        || instruction.writes().is_some_and(|it| is_slot(&it))
}

fn slot_of(placed: Placed) -> Option<u32> {
    if let Location::Slot(slot) = placed.location { Some(slot) } else { None }
}

fn is_slot(placed: &Placed) -> bool {
    slot_of(*placed).is_some()
}

/// The instructions so far of one block.
struct Code {
    instructions: Vec<(Instruction, Place)>,
    is_framed: bool,
    has_slots: bool,
}

impl Code {
    fn push(&mut self, instruction: Instruction, place: Place) {
        self.instructions.push((instruction, place));
    }

    fn set_frame(&mut self, wanted: bool, place: Place) {
        if self.has_slots && wanted != self.is_framed {
            self.push(if wanted { Instruction::Enter } else { Instruction::Leave }, place);
        }
        self.is_framed = wanted;
    }

    fn moves(
        &mut self,
        all: impl IntoIterator<Item = (Location, Operand<Location>)>,
        place: Place,
    ) {
        for (target, word) in moves::in_sequence(all) {
            self.push(Instruction::Let(target, Op::Copy(word)), place);
        }
    }

    fn pass(&mut self, arguments: &[Operand<Location>], place: Place) {
        self.moves((0..).map(Location::argument).zip(arguments.iter().copied()), place);
    }
}
