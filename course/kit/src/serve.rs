//! Makes a pass a command for `garterc --with`: it reads a dump, and writes one.

use std::io::{self, Write};
use std::{env, fs, path::PathBuf, process::ExitCode};

use garter_ir::{AnyProgram, Arenas, Diagnostic, Header, Program, dump, surface, types::Type};
use serde::{Deserialize, Serialize};

use crate::heap;

/// A pass. It gives nothing for a program in a language that it does not read.
type Pass = for<'a> fn(&'a Arenas<'a>, &Header, &Program<'a>) -> Option<Program<'a>>;
/// A pass from Surface to Surface, which may refuse the program.
type SurfacePass = for<'a> fn(
    &'a Arenas<'a>,
    &surface::Program<'a>,
    &Header,
) -> Result<surface::Program<'a>, Vec<Diagnostic>>;
/// Calls one hole's function, and says what it gave.
type Caller = for<'a> fn(&'a Arenas<'a>, &Call<'a>) -> String;

/// A question for one hole's function, in a step that is not yet a whole pass.
#[derive(Debug, Serialize, Deserialize)]
pub struct Call<'a> {
    /// The function's name.
    pub function: String,
    /// What to call it with.
    pub arguments: Vec<Argument<'a>>,
}

/// One argument of a [`Call`], such as `(a, Int)`, `x : Int` or `a := Int`.
#[derive(Debug, Serialize, Deserialize)]
pub struct Argument<'a> {
    /// The text before the type, such as `x :`. If there is no type, the whole text.
    pub label: String,
    /// The type that the text ends with.
    pub type_: Option<Type<'a>>,
}

impl Call<'_> {
    /// What starts a question that is a call, and not a dump.
    pub(crate) const PREFIX: &'static str = "call ";

    /// The call as a command is sent it.
    pub fn question(&self) -> String {
        Self::PREFIX.to_owned() + &serde_json::to_string(self).expect("a call can be written")
    }
}

/// The `main` of a pass.
pub fn serve(pass: Pass) -> ExitCode {
    serve_with_calls(pass, |_, call| format!("nothing here calls `{}`", call.function))
}

/// The `main` of a pass whose holes are also called one by one.
pub fn serve_with_calls(pass: Pass, caller: Caller) -> ExitCode {
    serve_text(|question| {
        let arena = Arenas::default();
        if let Some(call) = question.strip_prefix(Call::PREFIX) {
            let call = serde_json::from_str(call).map_err(|error| error.to_string())?;
            return Ok(caller(&arena, &call));
        }
        answer(question, |header, program| pass(&arena, header, program.closed()?).map(Into::into))
    })
}

/// The `main` of a pass on Surface.
pub fn serve_surface(pass: SurfacePass) -> ExitCode {
    serve_text(|question| {
        let arena = Arenas::default();
        answer(question, |header, program| {
            let AnyProgram::Surface(program) = program else { return None };
            Some(
                pass(&arena, program, header)
                    .map_or_else(|it| Program::Refused(it).into(), Into::into),
            )
        })
    })
}

/// The `main` of a collector.
pub fn serve_heaps(collect: heap::Collect) -> ExitCode {
    serve_text(|question| heap::answer(question, collect))
}

fn serve_text(answer: impl FnOnce(&str) -> Result<String, String> + Send) -> ExitCode {
    let answer = crate::on_deep_stack(|| {
        let answer = answer(&question()?)?;
        io::stdout().write_all(answer.as_bytes()).map_err(|error| error.to_string())
    });
    match answer {
        Some(Ok(())) => return ExitCode::SUCCESS,
        Some(Err(message)) => eprintln!("{message}"),
        None => {}
    }
    ExitCode::FAILURE
}

/// The file that the command line names, or else standard input. Not every shell has `<`.
fn question() -> Result<String, String> {
    match env::args_os().nth(1).map(PathBuf::from) {
        Some(path) => fs::read_to_string(&path)
            .map_err(|error| format!("cannot read {}: {error}", path.display())),
        None => io::read_to_string(io::stdin()).map_err(|error| error.to_string()),
    }
}

fn answer<'a>(
    question: &str,
    pass: impl FnOnce(&Header, &AnyProgram<'a>) -> Option<AnyProgram<'a>>,
) -> Result<String, String> {
    let (header, program) = dump::read_any(question).map_err(|fault| {
        format!("the question must be a dump. {}: {}", fault.place, fault.message)
    })?;
    let answer = pass(&header, &program)
        .ok_or_else(|| format!("this pass does not read {}", program.stage()))?;
    Ok(dump::write_any(&header, &answer, dump::Format::of(question)))
}
