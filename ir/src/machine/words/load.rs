//! The steps for X86, Allocated and Framed.

use super::{Block, Call, Code, Function, Source, Step, Target};
use crate::machine::memory::{code_address, static_closure};
use crate::machine::{Ending, World};
use crate::x86::{self, Callee, Condition, Descriptor, Location, Op, Operand, Placed, Register};
use crate::{Datum, Intrinsic, Map, Name, Place, framed};

pub(in crate::machine) fn run_x86(program: &x86::Program<Name>, world: &mut World) -> Ending {
    let functions = Vec::from_iter(program.functions.iter().map(in_slots));
    run_located(&functions, &program.symbols, world)
}

pub(in crate::machine) fn run_allocated(
    program: &x86::Program<Placed>,
    world: &mut World,
) -> Ending {
    let functions = Vec::from_iter(program.functions.iter().map(|f| f.map(|it| it.location)));
    run_located(&functions, &program.symbols, world)
}

/// Stacks a function's variables up in the order of their definitions.
fn in_slots(function: &x86::Function<Name>) -> x86::Function<Location> {
    let mut slots = Map::default();
    let mut heights = vec![0; function.blocks.len()];
    for block in &function.blocks {
        let mut height = heights[block.label];
        let written = block.instructions.iter().filter_map(|(instruction, _)| instruction.writes());
        for name in block.parameters.iter().copied().chain(written) {
            slots.insert(name, Location::Slot(height));
            height += 1;
        }
        block.exit.0.successors().for_each(|next| heights[next] = height.max(heights[next]));
    }
    function.map(|name| slots[&name])
}

fn run_located(
    functions: &[x86::Function<Location>],
    symbols: &[Name],
    world: &mut World,
) -> Ending {
    use x86::{Exit, Instruction};
    let mut loader = Loader::new(functions.iter().map(|f| (f.name, f.descriptor, f.blocks.len())));
    for function in functions {
        let entry = loader.code.blocks.len();
        for block in &function.blocks {
            loader.start_block(block.parameters.clone());
            for (instruction, place) in &block.instructions {
                let step = match *instruction {
                    Instruction::Let(target, op) => Step::Let(target, op),
                    Instruction::FailIf(test, fault, shown) => Step::FailIf(test, fault, shown),
                    Instruction::Reserve(bytes) => Step::Reserve(bytes, None),
                    Instruction::Store(offset, word) => Step::Store(offset, word),
                    Instruction::Call(target, callee, ref words) => {
                        Step::Call(target, loader.call(callee, words[..].into()), None)
                    }
                };
                loader.add(step, *place);
            }
            let step = match block.exit.0 {
                Exit::Return(word) => Step::Return(word),
                Exit::TailCall(to, ref words) => Step::TailCall(loader.call(to, words[..].into())),
                Exit::Jump(label, ref words) => Step::Jump(entry + label, words[..].into()),
                Exit::Branch(test, yes, no) => Step::Branch(test, entry + yes, entry + no),
            };
            loader.add(step, block.exit.1);
        }
    }
    loader.code.run(symbols, world)
}

pub(in crate::machine) fn run_framed(program: &framed::Program, world: &mut World) -> Ending {
    framed(program).run(&program.symbols, world)
}

pub(super) fn framed(program: &framed::Program) -> Code {
    use framed::{Exit, Instruction};
    const RESULT: Location = Location::Register(Register::RESULT);
    let locations = |count| (0..count).map(Location::argument);
    let arguments = |count| locations(count).map(Operand::Var).collect();
    // Each function gets a block in front, for its parameters: a jump to its own first moves nothing.
    let outlines = program.functions.iter().map(|f| (f.name, f.descriptor, 1 + f.blocks.len()));
    let mut loader = Loader::new(outlines);
    for function in &program.functions {
        loader.start_block(locations(function.parameters).collect());
        let first = loader.code.blocks.len();
        for block in &function.blocks {
            loader.start_block(vec![]);
            for (instruction, place) in &block.instructions {
                let step = match *instruction {
                    Instruction::Let(target, op) => Step::Let(target, op),
                    Instruction::FailIf(test, fault, shown) => Step::FailIf(test, fault, shown),
                    Instruction::Reserve(bytes, ref map) => {
                        Step::Reserve(bytes, Some(map[..].into()))
                    }
                    Instruction::Store(offset, word) => Step::Store(offset, word),
                    Instruction::Call(callee, count, ref map) => Step::Call(
                        RESULT,
                        loader.call(callee, arguments(count)),
                        Some(map[..].into()),
                    ),
                    Instruction::Enter | Instruction::Leave => Step::Frame,
                };
                loader.add(step, *place);
            }
            let step = match block.exit.0 {
                Exit::Return => Step::Return(Operand::Var(RESULT)),
                Exit::TailCall(callee, count) => {
                    Step::TailCall(loader.call(callee, arguments(count)))
                }
                Exit::Jump(label) => Step::Jump(first + label, Box::default()),
                Exit::Branch(test, yes, no) => Step::Branch(test, first + yes, first + no),
            };
            loader.add(step, block.exit.1);
        }
    }
    loader.code
}

#[derive(Default)]
struct Loader {
    code: Code,
    positions: Map<Name, usize>,
}

impl Loader {
    /// Takes each function's name, descriptor and number of blocks.
    fn new(functions: impl Iterator<Item = (Name, Option<Descriptor>, usize)>) -> Self {
        let (mut loader, mut entry) = (Loader::default(), 0);
        for (position, (name, descriptor, blocks)) in functions.enumerate() {
            loader.positions.insert(name, position);
            loader.code.functions.push(Function { name, descriptor, entry });
            entry += blocks;
        }
        loader
    }

    fn start_block(&mut self, parameters: Vec<Location>) {
        self.code.blocks.push(Block { start: self.code.steps.len(), parameters });
    }

    fn call(&self, callee: Callee, arguments: Box<[Source]>) -> Call {
        let Callee::Direct(name) = callee else { return Call(None, arguments) };
        let own = self.positions.get(&name).map(|&it| Target::Block(self.code.functions[it].entry));
        Call(own.or_else(|| Intrinsic::of(Datum::Symbol(name)).map(Target::Intrinsic)), arguments)
    }

    fn add(&mut self, mut step: Step, place: Place) {
        for source in sources(&mut step) {
            match *source {
                Operand::Code(name) => *source = Operand::Word(code_address(self.positions[&name])),
                Operand::Static(name) => {
                    *source = Operand::Word(static_closure(self.positions[&name]));
                }
                Operand::Var(_) | Operand::Word(_) => {}
            }
        }
        self.code.steps.push(step);
        self.code.places.push(place);
    }
}

fn sources(step: &mut Step) -> Vec<&mut Source> {
    match step {
        Step::Let(_, Op::Copy(word) | Op::Load(word, _) | Op::Runtime(_, word)) => vec![word],
        Step::Let(_, Op::Wrapping(_, a, b) | Op::Trapping(_, a, b)) => vec![a, b],
        Step::Let(_, Op::Choose(Condition(_, a, b), yes, no)) => vec![a, b, yes, no],
        Step::Let(_, Op::Object(_)) | Step::Reserve(..) | Step::Frame => vec![],
        Step::FailIf(Condition(_, a, b), _, shown) => [a, b].into_iter().chain(shown).collect(),
        Step::Store(_, word) | Step::Return(word) => vec![word],
        Step::Call(_, Call(_, words), _)
        | Step::TailCall(Call(_, words))
        | Step::Jump(_, words) => words.iter_mut().collect(),
        Step::Branch(Condition(_, a, b), ..) => vec![a, b],
    }
}
