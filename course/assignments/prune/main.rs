//! Makes the pass a command for `garterc --with`. The grader uses its own copy of this file.

use garter_ir::Program;

fn main() -> std::process::ExitCode {
    garter_kit::serve(|arena, _, program| match program {
        Program::Anf(program) => Some(Program::Anf(pass::prune(arena, program))),
        _ => None,
    })
}
