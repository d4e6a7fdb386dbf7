//! Writes the assembly: instructions that x86 can encode, and the data that the run time reads.
//!
//! ```text
//!                                  mov rax, qword ptr [rsp]
//! slot1 = add! slot0, rdi    =>    add rax, rdi
//!                                  jo .L7
//!                                  mov qword ptr [rsp + 8], rax
//! ```
//!
//! What is rare, an error or a collection, is a *cold stub* after the function, so the common path
//! is straight and falls through its branches.

mod arithmetic;
mod code;
mod data;
mod operands;

use garter_ir::assembly::Instruction::{Add, Call, Cmp, J, Jmp, Lea, Mov, Ret, Sub};
use garter_ir::assembly::{Flag, Line, Memory, Operand, Program, Section, link};
use garter_ir::framed::{self, Exit, Function, Instruction};
use garter_ir::x86::layout::{self, CLOSURE_TAG, WORD};
use garter_ir::x86::{self, Callee, Location, Op, Register, Routine};
use garter_ir::{Header, Name};

use code::Emitter;
use operands::{HEAP, RAX, RDX, RSP, address};

/// Functions start on this boundary, which suits the instruction cache and makes their addresses even.
const CODE_ALIGNMENT: u32 = 16;

/// Emits a whole program.
pub fn emit(program: &framed::Program, header: &Header) -> Program {
    let mut out = Emitter::new(program, header);
    if header.options.debug {
        out.lines.extend(
            (0..).zip(&header.sources).map(|(n, it)| Line::Source(n, it.name.replace('\0', ""))),
        );
    }
    out.lines.push(Line::Section(Section::Code));
    for (index, function) in program.functions.iter().enumerate() {
        out.function(function, index == 0);
    }
    out.finish(program)
}

impl Emitter<'_> {
    fn function(&mut self, function: &Function, is_main: bool) {
        self.lines.push(Line::Align(CODE_ALIGNMENT));
        if let Some(descriptor) = function.descriptor {
            let size = layout::closure_size(descriptor.captures).into();
            let words = [size, layout::int(descriptor.arity.into())];
            self.lines.push(Line::Words(words.map(Operand::Immediate).to_vec()));
        }
        let label = self.function_label(function.name);
        self.lines.push(Line::Function(label, function.name));
        self.lines.extend(is_main.then(|| Line::Global(Name::new(link::MAIN))));

        let labels: Vec<_> = function.blocks.iter().map(|_| self.fresh_label()).collect();
        let mut targets = vec![false; labels.len()];
        for block in &function.blocks {
            let jumped_to =
                block.exit.0.successors().into_iter().filter(|&it| it != block.label + 1);
            jumped_to.for_each(|label| targets[label] = true);
        }
        for (block, is_framed) in function.blocks.iter().zip(function.framed_on_entry()) {
            self.lines.extend(targets[block.label].then_some(Line::Label(labels[block.label])));
            self.set_frame_size(if is_framed { WORD * function.slots } else { 0 });
            for (instruction, place) in &block.instructions {
                self.come_from(*place);
                self.instruction(instruction, WORD * function.slots);
            }
            self.come_from(block.exit.1);
            self.exit(&block.exit.0, &labels, block.label + 1);
        }
        self.end_function(label);
    }

    fn instruction(&mut self, instruction: &Instruction, frame_size: u32) {
        // hole instruction: one case for each; `op` and `reserve` do the long ones
        match *instruction {
            Instruction::Let(target, op) => self.op(target, op),
            Instruction::FailIf(condition, fault, shown) => {
                let flag = self.compare(condition);
                self.fail_if(flag, fault, shown);
            }
            Instruction::Reserve(bytes, ref roots) => self.reserve(bytes, roots),
            Instruction::Store(offset, word) => {
                let word = self.word(word);
                self.copy(Operand::Memory(Memory::Based(Register::HEAP, offset as i32)), word);
            }
            Instruction::Call(callee, arguments, ref roots) => {
                let code = self.callee(callee, arguments);
                self.push(Call(code));
                self.note_roots(roots);
            }
            Instruction::Enter => {
                self.push(Sub(RSP, Operand::Immediate(frame_size.into())));
                self.set_frame_size(frame_size);
            }
            Instruction::Leave => {
                self.push(Add(RSP, Operand::Immediate(frame_size.into())));
                self.set_frame_size(0);
            }
        }
    }

    fn op(&mut self, target: Location, op: Op<Location>) {
        // hole op: compute in a register, then `copy` to the target
        let target = self.location(target);
        // The result is made in the target if that is a register, and otherwise in `rax`.
        let work = if let Operand::Register(register) = target { register } else { Register::Rax };
        let result = match op {
            Op::Copy(word) => self.word(word),
            Op::Wrapping(how, left, right) => self.wrapping(how, work, left, right),
            Op::Trapping(how, left, right) => self.trapping(how, work, left, right),
            Op::Choose(condition, yes, no) => self.choose(condition, work, yes, no),
            Op::Load(base, offset) => {
                let base = self.word(base);
                Operand::Memory(Memory::Based(self.in_register(base, Register::Rax), offset))
            }
            Op::Object(offset) => {
                self.push(Lea(work, Memory::Based(Register::HEAP, offset as i32)));
                Operand::Register(work)
            }
            Op::Runtime(routine, word) => self.runtime(routine, word),
        };
        self.copy(target, result);
    }

    fn exit(&mut self, exit: &Exit, labels: &[Name], next: x86::Label) {
        // hole exit: the block `next` follows at once, and may have no label
        match *exit {
            Exit::Return => self.push(Ret),
            Exit::TailCall(callee, arguments) => {
                let code = self.callee(callee, arguments);
                self.push(Jmp(code));
            }
            Exit::Jump(target) if target == next => {}
            Exit::Jump(target) => self.push(Jmp(Operand::Address(labels[target], 0))),
            Exit::Branch(_, yes, no) if yes == no => self.exit(&Exit::Jump(yes), labels, next),
            // The conditional jump goes back to a loop if it can, and never to the next block.
            Exit::Branch(condition, yes, no)
                if yes == next || (no < next && !(no..next).contains(&yes)) =>
            {
                self.exit(&Exit::Branch(condition.negated(), no, yes), labels, next)
            }
            Exit::Branch(condition, yes, no) => {
                let flag = self.compare(condition);
                self.push(J(flag, labels[yes]));
                self.exit(&Exit::Jump(no), labels, next);
            }
        }
    }

    /// Allocation is three instructions, unless the nursery is full.
    fn reserve(&mut self, bytes: u32, roots: &[Location]) {
        // hole reserve: lower the heap pointer, and collect in a `cold_if` stub
        let (bytes, resume) = (Operand::Immediate(bytes.into()), self.fresh_label());
        self.push(Sub(HEAP, bytes));
        self.push(Cmp(HEAP, Operand::Memory(Memory::Static(Name::new(link::HEAP_LIMIT), 0))));
        self.cold_if(Flag::B, |stub| {
            stub.push(Mov(RAX, bytes));
            stub.push(Call(address(link::COLLECT)));
            stub.note_roots(roots);
            stub.push(Jmp(Operand::Address(resume, 0)));
        });
        self.lines.push(Line::Label(resume));
    }

    /// Calls a routine, and gives the register that has its result.
    fn runtime(&mut self, routine: Routine, word: x86::Operand<Location>) -> Operand {
        // hole runtime: the operand goes in `rax`; see `link`
        let word = self.word(word);
        let (argument, entry) = match routine {
            Routine::Print => (word, link::PRINT),
            Routine::Write => (word, link::WRITE),
            Routine::WriteChar => (word, link::WRITE_CHAR),
            Routine::Input => (self.error_text(""), link::INPUT),
            Routine::Fail => {
                self.copy(RDX, word);
                (self.error_text(""), link::FAIL_WITH)
            }
        };
        self.copy(RAX, argument);
        self.push(Call(address(entry)));
        RAX
    }

    /// What to call or jump to. A closure starts with the address of its code.
    fn callee(&mut self, callee: Callee, arguments: usize) -> Operand {
        // hole callee: a function's label, or the first word of the last argument
        match callee {
            Callee::Direct(function) => Operand::Address(self.function_label(function), 0),
            Callee::Indirect => {
                let closure = self.location(Location::argument(arguments - 1));
                let closure = self.in_register(closure, Register::Rax);
                Operand::Memory(Memory::Based(closure, -CLOSURE_TAG as i32))
            }
        }
    }
}
