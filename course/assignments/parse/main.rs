//! Makes the pass a command for `garterc --with`. The grader uses its own copy of this file.

use garter_ir::Program;

fn main() -> std::process::ExitCode {
    garter_kit::serve(|arena, header, program| match program {
        Program::Source => Some(
            pass::parse(arena, &header.sources[0].text)
                .map_or_else(Program::Refused, Program::Syntax),
        ),
        _ => None,
    })
}
