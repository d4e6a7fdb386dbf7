//! `garterc check FILE`: prints the program's type.

use garter_infer::Settings;
use garter_ir::{Arenas, Program};

use super::input::takes_a_program;
use super::{Command, files};
use crate::Failure;

takes_a_program! {
    /// Prints the type of a program.
    #[argh(example = "{command_name} examples/fib.gtr --bindings\n\
                      {command_name} -e 'lambda(x): (x, x)'")]
    pub(super) struct Check {
        /// first print `name : type` for each `let` and `def`
        #[argh(switch)]
        bindings: bool,
    }
}

impl Command for Check {
    fn execute(self) -> Result<(), Failure> {
        let arena = Arenas::default();
        let mut compilation = self.input().open(&arena)?;
        compilation.run_for_types()?;
        let header = compilation.header();
        let Program::Core(program) = compilation.program() else {
            let message =
                "this dump has no types any more: `check` takes one from `infer` or before";
            return Err(Failure::Usage(message.into()));
        };
        let mut typing = garter_infer::check(&arena, program, header, &Settings::default())
            .map_err(|errors| Failure::refused(header, errors))?;
        crate::script::keep_definitions(&arena, header, &mut typing);
        files::print(&typing.text(&arena, header.language.notation(), self.bindings))
    }
}
