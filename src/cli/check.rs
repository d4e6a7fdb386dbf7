//! `garterc check FILE`: prints the program's type.

use garter_ir::{Arenas, Program, Stage};

use super::inference::Inference;
use super::input::takes_a_program;
use super::{Command, files};
use crate::Failure;

takes_a_program! {
    /// Prints the type of a program.
    #[argh(example = "{command_name} examples/fib.gtr --bindings\n\
                      {command_name} -e 'lambda(x): (x, x)'\n\
                      {command_name} -e 'f(1)' --assume 'f : (a) => b'")]
    pub(super) struct Check {
        /// first print `name : type` for each `let` and `def`
        #[argh(switch)]
        bindings: bool,
        /// substitution (the default), constraints or macro
        #[argh(option, arg_name = "name")]
        algorithm: Option<String>,
        /// generalize no `let`
        #[argh(switch)]
        monomorphic: bool,
        /// start with a name in scope, as in 'x : Int'; may be repeated
        #[argh(option, arg_name = "name : scheme")]
        assume: Vec<String>,
    }
}

impl Command for Check {
    fn execute(self) -> Result<(), Failure> {
        let arena = Arenas::default();
        let mut compilation = self.input().open(&arena)?;
        let (algorithm, monomorphic) = (self.algorithm.as_deref(), self.monomorphic);
        let as_usual = algorithm.is_none() && !monomorphic && self.assume.is_empty();
        let is_replaced = self.with.iter().any(|with| with.starts_with("infer="));
        if is_replaced && !as_usual {
            let message =
                "a replacement of `infer` takes no --algorithm, --monomorphic or --assume";
            return Err(Failure::Usage(message.into()));
        }
        if is_replaced {
            compilation.run_for_types()?;
            compilation.run_until(Stage::Typed)?;
        }

        let mut typing = match *compilation.program() {
            Program::Typed(program) if as_usual => (program.typing(&arena))
                .map_err(|fault| Failure::malformed("infer", compilation.header(), &fault))?,
            _ => {
                let inference = Inference { algorithm, monomorphic, assume: &self.assume };
                let (program, settings) = inference.prepare(&arena, &mut compilation)?;
                let header = compilation.header();
                let check = |settings| {
                    garter_infer::check(&arena, &program, header, settings)
                        .map_err(|errors| Failure::refused(header, errors))
                };
                let mut typing = check(&settings)?;
                // The macro algorithm makes no schemes, so the definitions' come from substitution.
                let usual =
                    garter_infer::Settings { algorithm: Default::default(), ..settings.clone() };
                if self.bindings && usual.algorithm != settings.algorithm {
                    typing.bindings = check(&usual)?.bindings;
                }
                typing
            }
        };
        let header = compilation.header();
        if self.bindings
            && let Some(script) = crate::script::read(&arena, header)
        {
            crate::script::keep_definitions(&script, &mut typing);
        }
        files::print(&typing.text(&arena, header.language.notation(), self.bindings))
    }
}
