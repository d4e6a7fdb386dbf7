//! The command line. A verb is one file, with a struct of flags, and one row of [`VERBS`].

mod arguments;
mod check;
mod compile;
mod explain;
mod explore;
mod flags;
mod input;
mod interpret;
mod lsp;
mod reduce;
mod repl;
mod run;
mod sheet;
mod shrink;
mod terms;

use std::io::{self, IsTerminal, Write};
use std::{env, panic, process::ExitCode};

use argh::{ArgsInfo, FromArgs};
use garter_driver::{Failure, catch_panic, note_panic, portable_name};

use crate::{interrupt, on_large_stack};
use arguments::Arguments;

const VERBS: &[Verb] = &[
    Verb::new::<run::Run>("run"),
    // Each is described in `--help` by the first line of its struct's comment.
    Verb::new::<check::Check>("check"),
    Verb::new::<repl::Repl>("repl"),
    Verb::new::<explain::Explain>("explain"),
    Verb::new::<terms::Unify>("unify"),
    Verb::new::<terms::Apply>("apply"),
    Verb::new::<reduce::Reduce>("reduce"),
    Verb::new::<explore::Explore>("explore"),
    Verb::new::<shrink::Shrink>("shrink"),
    Verb::new::<lsp::Lsp>("lsp"),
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

/// Leaves the telling of panics to [`catch_panic`], unless a backtrace is asked for.
fn quieten_panics() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        note_panic(info);
        if env::var_os("GARTERC_BACKTRACE").is_some() {
            usual(info);
        }
    }));
}

/// Writes a failure to standard error, and gives the exit status.
fn report(mut failure: Failure, arguments: &Arguments) -> u8 {
    // The header holds no absolute path, but an editor wants the file as the user named it.
    if let (Failure::Refused { sources, .. }, Some(path)) = (&mut failure, arguments.file())
        && let Some(source) = sources.first_mut()
        && source.name == portable_name(path)
    {
        source.name = path.into();
    }
    let shown = catch_panic(None, || {
        Ok(if arguments.wants_json() {
            failure.json()
        } else {
            failure.human(takes_colour(&io::stderr()))
        })
    });
    // If standard error is closed there is nobody to tell.
    let _ = anstream::AutoStream::always(io::stderr())
        .write_all(shown.unwrap_or_else(|bug| format!("{bug}\n")).as_bytes());
    failure.status()
}

/// Whether what is written to a stream is to be in colour.
fn takes_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}
