//! Makes the pass a command for `garterc --with`. The grader uses its own copy of this file.

use garter_ir::Program;

fn main() -> std::process::ExitCode {
    garter_kit::serve(|arena, header, program| match program {
        Program::Syntax(program) => Some(
            pass::label(arena, program, header.language)
                .map_or_else(Program::Refused, Program::Core),
        ),
        _ => None,
    })
}
