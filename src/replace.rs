//! Runs a command in the place of a pass: a dump goes in, and a dump comes out.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;

use garter_ir::{Header, Program, dump};

use crate::schedule::Answer;
use crate::{Failure, Step};

/// A dump may have so many bytes, whether it is a file or a command's answer.
pub(crate) const LARGEST_DUMP: usize = 256 << 20;
/// Of a command's standard error, so many bytes are kept.
const MOST_REMARKS: u64 = 64 << 10;

/// What `--with PASS=COMMAND` asks for.
#[derive(Clone)]
pub(crate) struct Replacement {
    pub pass: String,
    pub command: String,
    pub format: dump::Format,
}

/// All that a command did.
struct Outcome {
    status: ExitStatus,
    answer: Vec<u8>,
    remarks: String,
}

impl Replacement {
    /// Asks the command for the step's result, and checks it.
    pub fn run<'a>(
        &self,
        step: &Step,
        header: &Header,
        program: &Program,
    ) -> Result<Answer<'a>, Failure> {
        let question = dump::write(header, program, self.format);
        let outcome = converse(&self.command, &question).map_err(|error| {
            Failure::Usage(format!("cannot run `{}` for `{}`: {error}", self.command, self.pass))
        })?;
        let remarks = outcome.remarks.trim_end();
        match judge(step, header, &outcome) {
            Ok(Ok(program)) => {
                let _ = io::stderr().write_all(outcome.remarks.as_bytes());
                Ok(Ok(program))
            }
            Ok(Err(mut diagnostics)) => {
                if let Some(last) = diagnostics.last_mut().filter(|_| !remarks.is_empty()) {
                    last.notes.push(format!("the command's standard error:\n{remarks}"));
                }
                Ok(Err(diagnostics))
            }
            Err(fault) => {
                let mut message = format!("{fault}\nThe command was: {}", self.command);
                if !remarks.is_empty() {
                    message += &format!("\nIts standard error:\n{remarks}");
                }
                Err(Failure::Pass { name: self.pass.clone(), message })
            }
        }
    }
}

/// Reads the command's answer, or says what is wrong with it.
fn judge<'a>(step: &Step, header: &Header, outcome: &Outcome) -> Result<Answer<'a>, String> {
    if outcome.answer.len() > LARGEST_DUMP {
        return Err(format!("answered with more than {} MB", LARGEST_DUMP >> 20));
    }
    if !outcome.status.success() {
        return Err(format!("crashed ({})", outcome.status));
    }
    let text = str::from_utf8(&outcome.answer).map_err(|_| "did not answer in UTF-8")?;
    let text = text.trim_start_matches('\u{feff}');
    if text.trim().is_empty() {
        return Err("gave no answer: it must write a dump to its standard output".into());
    }
    let (_, program) = dump::read(text).map_err(|mut diagnostic| {
        let stray_output =
            "standard output is for the dump alone: print all else to standard error";
        diagnostic.hint = diagnostic.hint.or(has_other_output(text).then(|| stray_output.into()));
        format!("did not answer with a dump\n{}", Failure::in_text("answer", text, *diagnostic))
    })?;
    match program {
        Program::Refused(diagnostics) if diagnostics.is_empty() => {
            Err("refused the program, but gave no diagnostic".into())
        }
        Program::Refused(diagnostics) => Ok(Err(diagnostics)),
        _ if program.stage() != step.writes() => {
            Err(format!("answered in {}, but must write {}", program.stage(), step.writes()))
        }
        _ => match program.check() {
            Ok(()) => Ok(Ok(program)),
            Err(malformed) => Err(crate::failure::malformed_program(header, &malformed)),
        },
    }
}

/// Runs a shell command. Each of its three pipes has a thread, so none can fill and stall it.
fn converse(command: &str, question: &str) -> io::Result<Outcome> {
    let mut child = shell(command)?;
    let (Some(mut input), Some(output), Some(mut errors)) =
        (child.stdin.take(), child.stdout.take(), child.stderr.take())
    else {
        unreachable!("all three are piped")
    };
    thread::scope(|scope| {
        // A command need not read its input, so a closed pipe is no fault.
        scope.spawn(move || input.write_all(question.as_bytes()));
        let remarks = scope.spawn(move || {
            let mut remarks = vec![];
            let _ = errors.by_ref().take(MOST_REMARKS).read_to_end(&mut remarks);
            let _ = io::copy(&mut errors, &mut io::sink());
            String::from_utf8_lossy(&remarks).into_owned()
        });
        let mut answer = vec![];
        let read = output.take(LARGEST_DUMP as u64 + 1).read_to_end(&mut answer);
        if read.is_err() || answer.len() > LARGEST_DUMP {
            child.kill()?;
        }
        let status = child.wait()?;
        read.map(|_| Outcome { status, answer, remarks: remarks.join().unwrap_or_default() })
    })
}

fn shell(line: &str) -> io::Result<Child> {
    #[cfg(windows)]
    let mut shell = Command::new("cmd");
    #[cfg(windows)]
    std::os::windows::process::CommandExt::raw_arg(&mut shell, format!("/C \"{line}\""));
    #[cfg(not(windows))]
    let mut shell = Command::new("/bin/sh");
    #[cfg(not(windows))]
    shell.args(["-c", line]);
    shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()
}

/// Whether an answer starts or ends as no dump does, as when a pass prints what it is doing.
fn has_other_output(answer: &str) -> bool {
    let answer = answer.trim();
    !answer.starts_with(['#', '(', '{']) || !answer.ends_with([')', '}'])
}
