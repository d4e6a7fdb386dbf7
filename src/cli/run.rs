//! `garterc run FILE`: compiles a program and runs it, leaving no file.

use std::io::{self, IsTerminal};
use std::process;

use garter_driver::{Failure, Request, run_unit_tests};
use garter_ir::{Arenas, Header};

use super::{Command, flags::takes_a_program, interpret};
use crate::{files, link};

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
        let request = self.input().request()?;
        let (after, stats) = (self.after.as_deref(), self.stats);
        let (header, ended_well) = if self.verify {
            interpret::verify(&request, after, stats)?
        } else if after.is_some() || stats {
            interpret::run(&request, after.or(Some("emit")), stats)?
        } else if let Some(why) = link::obstacle() {
            if io::stderr().is_terminal() {
                interpret::say(&format!("garterc: interpreting, since {why}"));
            }
            interpret::run(&request, None, stats)?
        } else {
            run_natively(&request)?
        };
        // An error as it ran has been reported, and need not concern every test.
        run_unit_tests(&header, interpret::limits()?, &|| false, &mut files::print)?;
        if ended_well { Ok(()) } else { Err(Failure::Status(1)) }
    }
}

/// Gives the program's header, and whether it ended well. Without unit tests it does not return.
fn run_natively(request: &Request) -> Result<(Header, bool), Failure> {
    let arena = Arenas::default();
    let mut compilation = request.open(&arena)?;
    let executable = link(&compilation.assembly()?)?;
    #[cfg(unix)]
    if !garter_driver::has_unit_tests(compilation.header()) {
        // It takes this process's place, and so has its streams, its signals and its exit status.
        use std::os::unix::process::CommandExt;
        return start_executable(&executable, |command| Err(command.exec()));
    }
    let status = start_executable(&executable, process::Command::status)?;
    Ok((compilation.header().clone(), status.success()))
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
fn start_executable<T>(
    _: &[u8],
    _: fn(&mut process::Command) -> io::Result<T>,
) -> Result<T, Failure> {
    unreachable!("only Linux can link")
}
