//! Makes the pass a command for `garterc --with`. The grader uses its own copy of this file.

use garter_ir::Program;

fn main() -> std::process::ExitCode {
    garter_kit::serve(|_, _, program| match program {
        Program::X86(program) => Some(Program::Allocated(pass::regalloc(program))),
        _ => None,
    })
}
