//! `garterc run FILE`: compiles a program and runs it, leaving no file.

use garter_ir::Arenas;

use super::Command;
use super::input::takes_a_program;
use crate::{Failure, link};

takes_a_program! {
    /// Compiles a program and runs it.
    #[argh(example = "{command_name} examples/fib.gtr\n\
                      {command_name} -e 'let x = 6 in x * 7'")]
    pub(super) struct Run {}
}

impl Command for Run {
    fn execute(self) -> Result<(), Failure> {
        let arena = Arenas::default();
        let mut compilation = self.input().open(&arena)?;
        Err(become_executable(&link(&compilation.assembly()?)?))
    }
}

/// Replaces this process by the executable, which so has its streams, its signals and its exit
/// status. The executable's file has no name, so nothing is left to clean up.
#[cfg(unix)]
fn become_executable(executable: &[u8]) -> Failure {
    use std::os::{fd::AsRawFd, unix::fs::PermissionsExt, unix::process::CommandExt};
    use std::{fs, io, io::Write, process};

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
