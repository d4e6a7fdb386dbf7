//! Makes the pass a command for `garterc --with`. The grader uses its own copy of this file.

use garter_ir::Program;

fn main() -> std::process::ExitCode {
    garter_kit::serve(|_, header, program| match program {
        Program::Framed(program) => Some(Program::Assembly(pass::emit(program, header))),
        _ => None,
    })
}
