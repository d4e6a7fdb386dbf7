//! `garterc run FILE`: compiles a program and runs it, leaving no file.

use std::io::{self, IsTerminal};

use garter_ir::{Arenas, Stage};

use super::input::takes_a_program;
use super::{Command, interpret};
use crate::{Failure, link};

takes_a_program! {
    /// Compiles a program and runs it.
    #[argh(example = "{command_name} examples/fib.gtr\n\
                      {command_name} -e 'let x = 6 in x * 7'\n\
                      {command_name} examples/fib.gtr --after anf --stats\n\
                      {command_name} examples/fib.gtr --with anf=./mine --verify")]
    pub(super) struct Run {
        /// interpret the program as it stands after this pass
        #[argh(option, arg_name = "pass")]
        after: Option<String>,
        /// interpret, and count steps, allocations and dynamic checks
        #[argh(switch)]
        stats: bool,
        /// check and interpret after every pass, and name the first that goes wrong
        #[argh(switch)]
        verify: bool,
    }
}

impl Command for Run {
    fn execute(self) -> Result<(), Failure> {
        let arena = Arenas::default();
        let mut compilation = self.input().open(&arena)?;
        if self.verify {
            return interpret::verify(compilation, self.after.as_deref(), self.stats);
        }
        match &self.after {
            Some(pass) => compilation.run_through(pass)?,
            None => compilation.run_until(Stage::Assembly)?,
        }
        if self.after.is_none() && !self.stats {
            match link::obstacle() {
                None => return Err(become_executable(&link(&compilation.assembly()?)?)),
                Some(why) if io::stderr().is_terminal() => {
                    interpret::say(&format!("garterc: interpreting, since {why}"));
                }
                Some(_) => {}
            }
        }
        interpret::run(&compilation, self.stats)
    }
}

/// Replaces this process by the executable, which so has its streams, its signals and its exit
/// status. The executable's file has no name, so nothing is left to clean up.
#[cfg(unix)]
fn become_executable(executable: &[u8]) -> Failure {
    use std::os::{fd::AsRawFd, unix::fs::PermissionsExt, unix::process::CommandExt};
    use std::{fs, io::Write, process};

    let path = |file: &fs::File| format!("/proc/self/fd/{}", file.as_raw_fd());
    let nameless = || -> io::Result<fs::File> {
        let mut file = tempfile::tempfile()?;
        file.write_all(executable)?;
        file.set_permissions(fs::Permissions::from_mode(0o700))?;
        // A file that is open for writing cannot be run.
        fs::File::open(path(&file))
    };
    crate::link::no_scratch(match crate::interrupt::held_back(nameless) {
        Ok(file) => process::Command::new(path(&file)).arg0("garter").exec(),
        Err(error) => error,
    })
}

#[cfg(not(unix))]
fn become_executable(_: &[u8]) -> Failure {
    unreachable!("only Linux can link")
}
