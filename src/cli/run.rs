//! `garterc run FILE`: compiles a program and runs it, leaving no file.

use std::io::{self, IsTerminal};
use std::process;

use garter_ir::{Arenas, Stage};

use super::input::takes_a_program;
use super::{Command, interpret, unit_tests::UnitTests};
use crate::{Compilation, Failure, link};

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
        let compilation = self.input().open(&arena)?;
        let Some(tests) = UnitTests::of(&arena, compilation.header()) else {
            return self.run(compilation, become_executable);
        };
        match self.run(compilation, wait_for_executable) {
            // An error as it ran has been reported, and need not concern every test.
            ran @ (Ok(()) | Err(Failure::Status(1))) => tests.run().and(ran),
            refused => refused,
        }
    }
}

impl Run {
    fn run(
        &self,
        mut compilation: Compilation,
        start: fn(&[u8]) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        if self.verify {
            return interpret::verify(compilation, self.after.as_deref(), self.stats);
        }
        match &self.after {
            Some(pass) => compilation.run_through(pass)?,
            None if self.stats => compilation.run_until(Stage::Assembly)?,
            None => {
                let Some(why) = link::obstacle() else {
                    return start(&link(&compilation.assembly()?)?);
                };
                // Allocated is the quickest to interpret, but a replaced pass must have its say.
                let stage = if self.with.is_empty() { Stage::Allocated } else { Stage::Assembly };
                compilation.run_until(stage)?;
                if io::stderr().is_terminal() {
                    interpret::say(&format!("garterc: interpreting, since {why}"));
                }
            }
        }
        interpret::run(&compilation, self.stats)
    }
}

/// Replaces this process by the executable, which so has its streams, its signals and its exit
/// status.
#[cfg(unix)]
fn become_executable(executable: &[u8]) -> Result<(), Failure> {
    start_executable(executable, |command| Err(std::os::unix::process::CommandExt::exec(command)))
}

/// Runs the executable to its end, when there is more to do afterwards.
fn wait_for_executable(executable: &[u8]) -> Result<(), Failure> {
    let status = start_executable(executable, process::Command::status)?;
    if status.success() { Ok(()) } else { Err(Failure::Status(1)) }
}

/// Gives `start` a command that runs the executable. Its file has no name, so nothing is left to
/// clean up.
#[cfg(unix)]
fn start_executable<T>(
    executable: &[u8],
    start: fn(&mut process::Command) -> io::Result<T>,
) -> Result<T, Failure> {
    use std::os::{fd::AsRawFd, unix::fs::PermissionsExt, unix::process::CommandExt};
    use std::{fs, io::Write};

    let path = |file: &fs::File| format!("/proc/self/fd/{}", file.as_raw_fd());
    let nameless = || -> io::Result<fs::File> {
        let mut file = tempfile::tempfile()?;
        file.write_all(executable)?;
        file.set_permissions(fs::Permissions::from_mode(0o700))?;
        // A file that is open for writing cannot be run.
        fs::File::open(path(&file))
    };
    let file = crate::interrupt::held_back(nameless);
    file.and_then(|file| start(process::Command::new(path(&file)).arg0("garter")))
        .map_err(crate::link::no_scratch)
}

#[cfg(not(unix))]
fn become_executable(executable: &[u8]) -> Result<(), Failure> {
    wait_for_executable(executable)
}

#[cfg(not(unix))]
fn start_executable<T>(
    _: &[u8],
    _: fn(&mut process::Command) -> io::Result<T>,
) -> Result<T, Failure> {
    unreachable!("only Linux can link")
}
