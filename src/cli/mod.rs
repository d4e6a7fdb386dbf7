//! The command line. A verb is one file, with a struct of flags, and one row of [`VERBS`].

mod arguments;
mod check;
mod compile;
mod explain;
mod explore;
mod files;
mod inference;
mod input;
mod interpret;
mod reduce;
mod resume;
mod rules;
mod run;
mod terms;
mod unit_tests;
mod uses;

use std::io::{self, IsTerminal, Write};
use std::{env, process::ExitCode};

use argh::{ArgsInfo, FromArgs};

use crate::failure::{catch_panic, quieten_panics};
use crate::{Failure, interrupt, on_large_stack, render};
use arguments::Arguments;

const VERBS: &[Verb] = &[
    Verb::new::<run::Run>("run"),
    // Each is described in `--help` by the first line of its struct's comment.
    Verb::new::<check::Check>("check"),
    Verb::new::<explain::Explain>("explain"),
    Verb::new::<terms::Unify>("unify"),
    Verb::new::<terms::Apply>("apply"),
    Verb::new::<reduce::Reduce>("reduce"),
    Verb::new::<explore::Explore>("explore"),
];

/// What `garterc` does when it is given no verb.
const COMPILE: Verb = Verb::new::<compile::Compile>("");

/// The flags of a verb, and what it does with them.
trait Command: FromArgs + ArgsInfo {
    fn execute(self) -> Result<(), Failure>;
}

struct Verb {
    name: &'static str,
    describe: fn() -> argh::CommandInfoWithArgs,
    execute: fn(&Arguments) -> Result<(), Failure>,
}

impl Verb {
    const fn new<C: Command>(name: &'static str) -> Verb {
        let execute = |arguments: &Arguments| arguments.parse::<C>()?.execute();
        Verb { name, describe: C::get_args_info, execute }
    }
}

/// Does what the process's command line asks, and reports any failure.
pub fn main() -> ExitCode {
    quieten_panics();
    interrupt::install();
    let words: Result<Vec<String>, _> =
        env::args_os().skip(1).map(|word| word.into_string()).collect();
    let status = on_large_stack(|| {
        let arguments = Arguments::new(words.as_deref().unwrap_or_default());
        let outcome = catch_panic(None, || match &words {
            Ok(_) => (arguments.verb.execute)(&arguments),
            Err(word) => Err(Failure::Usage(format!("the argument {word:?} is not UTF-8"))),
        });
        outcome.map_or_else(|failure| report(failure, &arguments), |()| 0)
    });
    ExitCode::from(status)
}

/// Writes a failure to standard error, and gives the exit status.
fn report(mut failure: Failure, arguments: &Arguments) -> u8 {
    // The header holds no absolute path, but an editor wants the file as the user named it.
    if let (Failure::Refused { sources, .. }, Some(path)) = (&mut failure, arguments.file())
        && let Some(source) = sources.first_mut()
        && source.name == input::portable_name(path)
    {
        source.name = path.into();
    }
    let shown = catch_panic(None, || {
        Ok(if arguments.wants_json() {
            render::json(&failure)
        } else {
            render::human(&failure, colour())
        })
    });
    // If standard error is closed there is nobody to tell.
    let _ = io::stderr().write_all(shown.unwrap_or_else(|bug| format!("{bug}\n")).as_bytes());
    failure.status()
}

/// Whether errors are to be in colour.
fn colour() -> bool {
    io::stderr().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}
