//! Start-up, and the routines that compiled code calls. `garter_ir::assembly::link` says what the
//! program may expect of them.

#![no_std]
#![deny(clippy::undocumented_unsafe_blocks)]

mod cgroup;
mod copy;
mod entry;
mod heap;
mod input;
mod limits;
mod list;
mod output;
mod print;
mod region;
mod spelling;
mod stack;
mod system;
mod text;
mod value;

use heap::Heap;
use input::Input;
use limits::Limits;
use output::{Output, Quotation, Sink};
use print::Printer;
use spelling::{SPELLING, Text};
use stack::{Registers, Stack};
use text::{Buffer, Literals};
use value::Value;

struct State {
    heap: Heap,
    stack: Stack,
    input: Input,
    printer: Printer,
    buffer: Buffer,
    literals: Literals,
    shows_statistics: bool,
}

static mut STATE: Option<State> = None;

/// Each routine takes the state once, on entry, which is also when the stack is checked.
fn state() -> &'static mut State {
    if !entry::stack_is_aligned() {
        stop(b"the run time was entered with a misaligned stack");
    }
    let state = &raw mut STATE;
    // SAFETY: there is one thread, and no routine calls another.
    unsafe { &mut *state }.as_mut().unwrap_or_else(|| stop(b"the run time has not started"))
}

/// Sets everything up, and gives the top of the stack on which the program is to run.
extern "C" fn start(arguments: *const usize) -> usize {
    // SAFETY: `_start` passes the stack as Linux laid it out.
    let environment = unsafe { system::Environment::from_initial_stack(arguments) };
    let limits = Limits::new(environment);
    let stack = Stack::new(limits.stack);
    let top = stack.top();
    let shows_statistics = environment.get(b"GARTER_STATS").is_some_and(|value| value == b"1");
    let state = State {
        heap: Heap::new(&limits),
        stack,
        input: Input::new(),
        printer: Printer::new(),
        buffer: Buffer::new(limits.heap),
        literals: Literals::new(),
        shows_statistics,
    };
    // SAFETY: nothing else has run yet.
    unsafe { STATE = Some(state) };
    system::on_memory_fault(memory_fault);
    top
}

/// The main program has returned.
extern "C" fn finish(result: Value) -> ! {
    if SPELLING.prints_result != 0 {
        print_line(result);
    }
    Output::standard().flush();
    exit(0)
}

extern "C" fn print_line(value: Value) -> Value {
    write(value);
    Output::standard().end_line();
    value
}

extern "C" fn write(value: Value) -> Value {
    state().printer.print(Output::standard(), value);
    value
}

extern "C" fn write_char(value: Value) -> Value {
    match value.as_char() {
        '\n' => Output::standard().end_line(),
        other => Output::standard().write_char(other),
    }
    value
}

extern "C" fn read_int(error_start: &Text) -> Value {
    match state().input.int() {
        Ok(int) => Value::from_int(int),
        Err(cause) => {
            fail_by(|error| [error_start.bytes(), cause].iter().for_each(|it| error.write(it)))
        }
    }
}

extern "C" fn fail(message: &Text) -> ! {
    state();
    fail_by(|error| error.write(message.bytes()))
}

extern "C" fn fail_with(message: &Text, value: Value) -> ! {
    let State { printer, buffer, .. } = state();
    fail_by(|error| {
        error.write(message.bytes());
        buffer.characters.items().iter().for_each(|&character| error.write_char(character));
        printer.print(&mut Quotation::new(error), value);
    })
}

extern "C" fn text(symbol: Value) -> Value {
    state().literals.string(symbol)
}

extern "C" fn spell(value: Value) -> Value {
    let State { printer, buffer, .. } = state();
    buffer.characters.clear();
    printer.print(buffer, value);
    Value::UNIT
}

extern "C" fn read_all() -> Value {
    let State { input, buffer, .. } = state();
    buffer.characters.clear();
    while let Some(character) = input.character() {
        buffer.write_char(character);
    }
    Value::UNIT
}

extern "C" fn pop() -> Value {
    Value::from_int(state().buffer.characters.pop().map_or(-1, |last| last as i64))
}

/// The nursery had no room for `registers.rax` bytes.
extern "C" fn collect(registers: &mut Registers) {
    let state = state();
    let bytes = registers.request();
    registers.set_heap_pointer(registers.heap_pointer() + bytes);
    state.heap.collect(&mut state.stack, registers, bytes);
}

/// Runs on a stack of its own. A fault in the guard below the program's stack is its overflow.
extern "C" fn memory_fault(_signal: i32, fault: &system::Fault) -> ! {
    if state().stack.is_guard(fault.address) {
        stop(b"stack overflow");
    }
    stop(b"invalid memory access: a trusted signature is false (--keep-checks finds where)")
}

/// Stops with an error that has no place.
fn stop(message: &[u8]) -> ! {
    fail_by(|error| [b"Error: ", message].iter().for_each(|part| error.write(part)))
}

/// Stops with the error that `write` writes, after all earlier output.
fn fail_by(write: impl FnOnce(&mut Output)) -> ! {
    let error = Output::switch_to_errors();
    write(error);
    error.end_line();
    error.flush();
    exit(1)
}

fn exit(status: usize) -> ! {
    let state = &raw const STATE;
    // SAFETY: the program is over, and whatever routine was running never goes on.
    if let Some(state) = unsafe { &*state }
        && state.shows_statistics
    {
        let error = Output::switch_to_errors();
        state.heap.write_statistics(error);
        error.flush();
    }
    system::exit(status)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    stop(b"the run time has a fault: please report it")
}
