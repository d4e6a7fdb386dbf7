//! `garterc shrink FILE --with PASS=COMMAND`: prints a small program on which that pass goes wrong.

use std::io;

use garter_driver::{Failure, shrink};

use super::{Command, flags::takes_a_program, interpret};
use crate::{files, host::System};

takes_a_program! {
    /// Prints the smallest program it can find on which `run --verify` blames the same pass.
    #[argh(example = "echo 7 3 | {command_name} big.gtr --with anf=./mine")]
    pub(super) struct Shrink {}
}

impl Command for Shrink {
    fn execute(self) -> Result<(), Failure> {
        let request = self.input().request()?.on(&System::Shrinking);
        let Some(shrunk) = shrink(&request, io::stdin().lock(), interpret::verified_limits()?)?
        else {
            interpret::say("garterc: nothing fails: `run --verify` blames no pass, on this input");
            return Err(Failure::Status(1));
        };
        interpret::say(&shrunk.failure.to_string());
        files::print(&format!("{}\n", shrunk.text.trim()))
    }
}
