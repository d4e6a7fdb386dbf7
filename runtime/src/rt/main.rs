//! Start-up, and the routines that compiled code calls. `garter_ir::assembly::link` says what the
//! program may expect of them.

#![no_std]
#![deny(clippy::undocumented_unsafe_blocks)]

mod copy;
mod entry;
mod heap;
mod input;
mod limits;
mod output;
mod print;
mod region;
mod stack;
mod system;
mod value;

use heap::Heap;
use input::Input;
use limits::Limits;
use output::Output;
use print::Text;
use stack::{Registers, Stack};
use value::Value;

struct State {
    heap: Heap,
    stack: Stack,
    input: Input,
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
    // SAFETY: nothing else has run yet.
    unsafe {
        STATE =
            Some(State { heap: Heap::new(&limits), stack, input: Input::new(), shows_statistics })
    };
    system::on_memory_fault(memory_fault);
    top
}

/// The main program has returned.
extern "C" fn finish(result: Value) -> ! {
    if print::prints_result() {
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
    state();
    print::value(Output::standard(), value);
    value
}

extern "C" fn write_char(value: Value) -> Value {
    let letter = u32::try_from(value.as_int()).ok().and_then(char::from_u32);
    let letter = letter.unwrap_or(char::REPLACEMENT_CHARACTER);
    Output::standard().write(letter.encode_utf8(&mut [0; 4]).as_bytes());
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
    state();
    fail_by(|error| {
        error.write(message.bytes());
        print::value(error, value);
    })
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
