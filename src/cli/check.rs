//! `garterc check FILE`: prints the program's type.

use garter_driver::{Detail, Failure, analyse};

use super::Command;
use super::flags::{inference, takes_a_program};
use crate::files;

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
        let request = self.input().request()?;
        let inference = inference(self.algorithm.as_deref(), self.monomorphic, &self.assume)?;
        let detail = if self.bindings { Detail::Bindings } else { Detail::Type };
        files::print(&analyse(&request, &inference, detail).summary?)
    }
}
