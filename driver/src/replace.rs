//! Has a command do the work of a pass: a dump goes in, and a dump comes out.

use garter_ir::{AnyProgram, Header, Malformed, Program, dump, typed::Told};

use crate::row::Answer;
use crate::{Failure, Host, LARGEST_DUMP, Reply, Step};

/// Of a command's standard error, so many bytes are shown.
const MOST_REMARKS: usize = 64 << 10;

/// What `--with PASS=COMMAND` asks for.
#[derive(Clone)]
pub(crate) struct Replacement<'h> {
    pub pass: String,
    pub host: &'h dyn Host,
    pub command: String,
    pub format: dump::Format,
}

/// What a command did, besides giving a legal answer.
#[derive(Clone, Default)]
pub(crate) struct Seen<'a> {
    /// The lines in which it told its steps.
    pub steps: Vec<String>,
    /// Its answer, if the checker rejects that.
    pub illegal: Option<(AnyProgram<'a>, Malformed)>,
}

impl Replacement<'_> {
    /// Asks the command for the step's result, and checks it.
    pub fn run<'a>(
        &self,
        step: &Step,
        header: &Header,
        program: &AnyProgram,
        seen: &mut Seen<'a>,
    ) -> Result<Answer<'a>, Failure> {
        let question = dump::write_any(header, program, self.format);
        let mut reply =
            self.host.converse(&self.command, &question, LARGEST_DUMP).map_err(|error| {
                Failure::Usage(format!(
                    "cannot run `{}` for `{}`: {error}",
                    self.command, self.pass
                ))
            })?;
        let (steps, others): (Vec<_>, _) =
            reply.remarks.split_inclusive('\n').partition(|it| it.starts_with(Told::PREFIX));
        seen.steps = steps.into_iter().map(String::from).collect();
        reply.remarks = others.concat();
        reply.remarks.truncate(reply.remarks.floor_char_boundary(MOST_REMARKS));
        let remarks = reply.remarks.trim_end();
        match judge(step, header, &reply, seen) {
            Ok(Ok(program)) => {
                self.host.pass_on(&reply.remarks);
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
fn judge<'a>(
    step: &Step,
    header: &Header,
    reply: &Reply,
    seen: &mut Seen<'a>,
) -> Result<Answer<'a>, String> {
    if reply.answer.len() > LARGEST_DUMP {
        return Err(format!("answered with more than {} MB", LARGEST_DUMP >> 20));
    }
    if let Some(crash) = &reply.crash {
        return Err(format!("crashed ({crash})"));
    }
    let text = str::from_utf8(&reply.answer).map_err(|_| "did not answer in UTF-8")?;
    let text = text.trim_start_matches('\u{feff}');
    if text.trim().is_empty() {
        return Err("gave no answer: it must write a dump to its standard output".into());
    }
    let (_, program) = dump::read_any(text).map_err(|mut diagnostic| {
        let stray_output =
            "standard output is for the dump alone: print all else to standard error";
        diagnostic.hint = diagnostic.hint.or(has_other_output(text).then(|| stray_output.into()));
        format!("did not answer with a dump\n{}", Failure::in_text("answer", text, *diagnostic))
    })?;
    match program {
        AnyProgram::Closed(Program::Refused(diagnostics)) if diagnostics.is_empty() => {
            Err("refused the program, but gave no diagnostic".into())
        }
        AnyProgram::Closed(Program::Refused(diagnostics)) => Ok(Err(diagnostics)),
        _ if !step.may_write(program.stage()) => {
            Err(format!("answered in {}, but must write {}", program.stage(), step.writes()))
        }
        _ => match step.check(&program) {
            Ok(()) => Ok(Ok(Some(program))),
            Err(malformed) => {
                let fault = crate::failure::malformed_program(header, &malformed);
                seen.illegal = Some((program, malformed));
                Err(fault)
            }
        },
    }
}

/// Whether an answer starts or ends as no dump does, as when a pass prints what it is doing.
fn has_other_output(answer: &str) -> bool {
    let answer = answer.trim();
    !answer.starts_with(['#', '(', '{']) || !answer.ends_with([')', '}'])
}
