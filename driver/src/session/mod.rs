//! The fourth question, which a prompt asks: what an entry does, after those before it.
//!
//! An entry is a program of its own, in which the earlier names are free. Their schemes are assumed
//! and their values are in a [`Lasting`] machine, so nothing is compiled or run twice, and an entry
//! pays only for the names that it mentions.
//!
//! | file | job |
//! |---|---|
//! | `commands.rs` | `:type` and the rest, where an entry ends, and what completes a word. |
//! | `entry.rs` | Reads an entry, and checks it. |
//! | `earlier.rs` | What is kept of the entries that went well. |
//! | `link.rs` | Ties an entry in Garter to the earlier types and imports. |
//! | `tree.rs`, `moved.rs` | Take an entry's tree apart, and put it among another's sources. |
//! | `forms.rs` | nano-ML and Typed uScheme, a form at a time, and their unit tests. |

mod commands;
mod earlier;
mod entry;
mod forms;
mod link;
mod moved;
mod tree;

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use garter_ir::machine::{Ending, Lasting, Limits};
use garter_ir::typed::Typing;
use garter_ir::{AnyProgram, Arenas, Header, Language, Name, Source};

use crate::{Failure, Host, Request, catch_panic, script, text};
use earlier::Earlier;
use entry::Role;

/// What a failure is once the user has stopped the entry, as in a shell.
const INTERRUPTED: Failure = Failure::Status(130);
/// What it is once the session is to end.
const QUIT: Failure = Failure::Status(0);

/// The entries at one prompt. Its names are this thread's, and are not forgotten.
pub struct Session<'a> {
    /// For what is kept. Each entry is compiled in arenas of its own.
    arena: &'a Arenas<'a>,
    host: &'a dyn Host,
    language: Language,
    limits: Limits,
    machine: Lasting,
    earlier: Earlier<'a>,
    /// How many entries there have been.
    count: usize,
    /// The unit tests that are yet to run.
    tests: Vec<Source>,
    /// The files that are being loaded, each by the one before.
    open: Vec<PathBuf>,
    has_failed: bool,
}

/// How a session meets its user.
pub struct Streams<'s> {
    /// What programs read. It should give a byte at a time, for what is left over is lost.
    pub input: &'s mut dyn Read,
    /// What they print, and the answers.
    pub output: &'s mut dyn Write,
    /// Is told of each fault. A run-time error is [`Failure::Input`], with its whole line.
    pub report: &'s mut dyn FnMut(Failure),
    /// Is asked now and then whether to end the entry.
    pub stop: &'s dyn Fn() -> bool,
}

impl<'a> Session<'a> {
    /// A session in which nothing is defined yet.
    pub fn new(
        arena: &'a Arenas<'a>,
        host: &'a dyn Host,
        language: Language,
        limits: Limits,
    ) -> Self {
        let (earlier, count, tests, open, has_failed) = Default::default();
        let machine = Lasting::new(language, limits.heap);
        Session { arena, host, language, limits, machine, earlier, count, tests, open, has_failed }
    }

    /// Does one entry, or a command. Says whether the session goes on.
    pub fn enter(&mut self, bytes: &[u8], streams: &mut Streams) -> bool {
        self.attempt(streams, |this, streams| {
            let text = this.tidied(bytes)?;
            if garter_parse::tokens(this.language, &text, 0).is_empty() {
                return Ok(());
            }
            this.count += 1;
            let name = format!("<entry {}>", this.count);
            match commands::split(&text) {
                Some(command) => this.command(&name, command, streams),
                None => this.evaluate(&this.request(&name, text.as_bytes())?, Role::Entry, streams),
            }
        })
    }

    /// Takes in the definitions of a file, as `:load` does. Says whether the session goes on.
    pub fn load(&mut self, path: &str, streams: &mut Streams) -> bool {
        self.attempt(streams, |this, streams| this.load_file(path, streams))
    }

    /// Runs the unit tests that have been entered since this was last called.
    pub fn run_tests(&mut self, streams: &mut Streams) {
        self.attempt(streams, Self::try_tests);
    }

    /// Whether any entry or test has failed.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// The text of an entry. An `in` at its start ends the definition before it, which needed none.
    fn tidied(&self, bytes: &[u8]) -> Result<String, Failure> {
        let mut text =
            garter_parse::decode(bytes).map_err(|why| Failure::Usage(why.to_string()))?;
        if let Some(&(place, "in")) = garter_parse::tokens(self.language, &text, 0).first()
            && !script::LANGUAGES.contains(&self.language)
        {
            let start = text::offset(&text, place.start);
            text.replace_range(start..start + "in".len(), "  ");
        }
        Ok(text)
    }

    fn attempt(
        &mut self,
        streams: &mut Streams,
        work: impl FnOnce(&mut Self, &mut Streams) -> Result<(), Failure>,
    ) -> bool {
        let outcome = catch_panic(None, || work(self, streams));
        let outcome = outcome.and(streams.output.flush().map_err(|it| unwritable(it.kind())));
        match outcome {
            Ok(()) => {}
            Err(QUIT) => return false,
            Err(_) if (streams.stop)() => {
                self.report(Failure::Input("Interrupted".into()), streams)
            }
            Err(failure) => self.report(failure, streams),
        }
        true
    }

    fn report(&mut self, failure: Failure, streams: &mut Streams) {
        self.has_failed = true;
        // The message follows what was printed before it. If that is lost, the next write says so.
        let _ = streams.output.flush();
        (streams.report)(text::unnumbered_failure(self.language, failure));
    }

    fn request(&self, path: &str, bytes: &[u8]) -> Result<Request<'a>, Failure> {
        let mut request =
            Request::new(self.host, path, bytes).map_err(|failure| match failure {
                Failure::Input(why) => Failure::Usage(why),
                other => other,
            })?;
        request.language = Some(self.language);
        Ok(request)
    }

    fn load_file(&mut self, path: &str, streams: &mut Streams) -> Result<(), Failure> {
        let refuse = |why| Failure::Usage(format!("cannot load {path}: {why}"));
        let file = crate::host::find(self.host, Path::new(path)).map_err(refuse)?;
        if self.open.contains(&file) {
            return Err(refuse("it uses itself"));
        } else if crate::language_of(path).is_some_and(|language| language != self.language) {
            return Err(refuse(
                "it is in another language, so give it a `garterc repl` of its own",
            ));
        }
        let bytes = self.host.read(&file, crate::request::LARGEST_SOURCE);
        let request = self.request(path, &bytes.ok_or_else(|| refuse("it cannot be read"))?)?;
        // A file's tests run at its end.
        let waiting = std::mem::take(&mut self.tests);
        self.open.push(file);
        let outcome = self.evaluate(&request, Role::File, streams);
        self.open.pop();
        let outcome = outcome.and_then(|()| self.try_tests(streams));
        self.tests = waiting;
        outcome
    }

    /// Runs an expression and prints its value, or keeps definitions and prints their types.
    fn evaluate(
        &mut self,
        request: &Request,
        role: Role,
        streams: &mut Streams,
    ) -> Result<(), Failure> {
        if script::LANGUAGES.contains(&self.language) {
            return self.forms(request, streams);
        }
        let (entry, arena) = (self.read(request, role)?, &Arenas::default());
        let checked = self.check(arena, &entry)?;
        let defined = entry.defined(arena, &checked.typing);
        self.run(&checked.runnable, &checked.header, &entry.kept(&defined), streams)?;

        let typing = Typing { bindings: defined, ..checked.typing };
        let lines = self.types_as_text(arena, &typing);
        // Lines for the definitions, or for the parts of a large type, and then the type itself.
        let (above, type_) = lines.split_at(lines.trim_end().rfind('\n').map_or(0, |end| end + 1));
        if entry.defines {
            self.earlier.keep(self.arena, entry, &typing.bindings);
            return print(streams, above);
        }
        print(streams, above)?;
        let ending = self.machine.write_value(streams.output);
        self.ended(ending, streams)?;
        print(streams, &format!(" : {type_}"))
    }

    fn types_as_text<'t>(&self, arena: &'t Arenas<'t>, typing: &Typing<'t>) -> String {
        text::unnumbered(self.language, &typing.text(arena, self.language.notation(), true))
    }

    fn run(
        &mut self,
        program: &AnyProgram,
        header: &Header,
        keep: &[(Name, Name)],
        streams: &mut Streams,
    ) -> Result<(), Failure> {
        let Streams { input, output, stop, .. } = streams;
        let ending =
            self.machine.run((program, &header.sources), keep, (input, output), self.limits, stop);
        self.ended(ending, streams)
    }

    fn ended(&mut self, ending: Ending, streams: &Streams) -> Result<(), Failure> {
        let Some(mut message) = ending.message() else { return Ok(()) };
        if self.machine.is_spoilt_by(&ending) {
            (self.machine, self.earlier) =
                (Lasting::new(self.language, self.limits.heap), Earlier::default());
            message +=
                "\nThe system had too little to collect the heap, so all definitions are lost";
        }
        Err(match ending {
            _ if (streams.stop)() => INTERRUPTED,
            Ending::Unwritable(cause) => unwritable(cause),
            _ => Failure::Input(message),
        })
    }
}

fn print(streams: &mut Streams, text: &str) -> Result<(), Failure> {
    streams.output.write_all(text.as_bytes()).map_err(|error| unwritable(error.kind()))
}

/// If the reader of the output has gone, the session ends quietly.
fn unwritable(cause: io::ErrorKind) -> Failure {
    match cause {
        io::ErrorKind::BrokenPipe => QUIT,
        _ => Failure::Usage(format!("cannot write the output: {cause}")),
    }
}
