//! `garterc repl`: a prompt. The entries are the driver's work, and this is their terminal.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, BufRead, BufWriter, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use argh::{ArgsInfo, FromArgs};
use garter_driver::{Failure, LANGUAGES, Session, Streams, language_of};
use garter_ir::Arenas;
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use super::{Command, flags::choose, interpret::limits, takes_colour};
use crate::{files, host::System, interrupt};

/// The history has so many entries.
const LONGEST_HISTORY: usize = 1000;

/// Gives a prompt, at which to try expressions and definitions.
#[derive(FromArgs, ArgsInfo)]
#[argh(help_triggers("-h", "--help"))]
#[argh(example = "{command_name}\n\
                  {command_name} examples/fib.gtr\n\
                  {command_name} --lang nano-ml < examples/nano-ml/map.nml")]
pub(super) struct Repl {
    /// a file whose definitions are loaded first
    #[argh(positional)]
    file: Option<String>,
    /// garter, nano, nano-ml, typed-uscheme or lambda; by default the file's ending tells
    #[argh(option)]
    lang: Option<String>,
}

impl Command for Repl {
    fn execute(self) -> Result<(), Failure> {
        let languages = Vec::from_iter(LANGUAGES.iter().map(|&(it, name, _)| (name, it)));
        let chosen = self.lang.map(|name| choose("--lang", &name, &languages)).transpose()?;
        let language = chosen.or(self.file.as_deref().and_then(language_of)).unwrap_or_default();
        // A file that is not there is a fault of the command line, and no prompt is given.
        if let Some(file) = &self.file {
            files::read(Path::new(file), 0)?;
        }
        interrupt::hold_only_ctrl_c();
        let arena = Arenas::default();
        let session = &RefCell::new(Session::new(&arena, &System::Plain, language, limits()?));
        let mut user = User::new(session)?;
        if user.editor.is_some() {
            files::print("`:help` lists the commands, and Ctrl-D ends the session.\n")?;
        }
        let mut goes_on =
            self.file.is_none_or(|file| user.serve(|it, streams| it.load(&file, streams)));
        while goes_on && let Some(entry) = user.entry() {
            goes_on = user.serve(|it, streams| it.enter(&entry, streams));
            if user.editor.is_some() {
                user.serve(|it, streams| it.run_tests(streams));
            }
        }
        user.serve(|it, streams| it.run_tests(streams));
        let has_failed = user.editor.is_none() && session.borrow().has_failed();
        if has_failed { Err(Failure::Status(1)) } else { Ok(()) }
    }
}

/// Standard input, which has both the entries and what they read.
struct User<'s, 'a> {
    session: &'s RefCell<Session<'a>>,
    /// A pipe or a file has none.
    editor: Option<Editor<Names<'s, 'a>, DefaultHistory>>,
    /// Lines that have been read, and are for the next entries.
    lines: VecDeque<Vec<u8>>,
    /// Lines of a pipe that came with the last one.
    piped: VecDeque<Vec<u8>>,
    /// The rest of the line that a program last read from.
    unread: VecDeque<u8>,
}

enum Line {
    Text(Vec<u8>),
    Interrupted,
    End,
}

impl<'s, 'a> User<'s, 'a> {
    fn new(session: &'s RefCell<Session<'a>>) -> Result<Self, Failure> {
        let editor = io::stdin().is_terminal().then(|| {
            let config = Config::builder().completion_type(CompletionType::List);
            let mut editor =
                Editor::with_config(config.max_history_size(LONGEST_HISTORY)?.build())?;
            editor.set_helper(Some(Names(session)));
            // There may be none yet.
            let _ = history().map(|file| editor.load_history(&file));
            Ok(editor)
        });
        let unusable =
            |error: ReadlineError| Failure::Usage(format!("cannot use the terminal: {error}"));
        let editor = editor.transpose().map_err(unusable)?;
        let (lines, piped, unread) = Default::default();
        Ok(User { session, editor, lines, piped, unread })
    }

    /// The next entry, which ends with the first line that makes it whole, unless more are waiting.
    fn entry(&mut self) -> Option<Vec<u8>> {
        let (mut entry, mut is_whole) = (vec![], false);
        loop {
            let line = match self.line(if entry.is_empty() { "> " } else { ". " }) {
                Line::Text(line) => line,
                Line::Interrupted => {
                    (entry, is_whole) = (vec![], false);
                    continue;
                }
                Line::End if entry.is_empty() => return None,
                Line::End => break,
            };
            let (session, text) = (self.session.borrow(), String::from_utf8_lossy(&line));
            if !entry.is_empty() {
                // An empty line that is typed gives up on the entry. One that is pasted does not.
                if self.editor.is_some() && self.lines.is_empty() && text.trim().is_empty() {
                    break;
                } else if is_whole && !continues_an_entry(&text) || session.is_command(&text) {
                    self.lines.push_front(line);
                    break;
                }
                entry.push(b'\n');
            }
            entry.extend(&line);
            is_whole = session.is_finished(&entry);
            // More constructors may follow, and so may more lines of what was pasted or recalled.
            let lists_constructors = entry.starts_with(b"type") && text.trim().starts_with('|');
            if is_whole && !lists_constructors && self.lines.is_empty() {
                break;
            }
        }
        if let Some(editor) = &mut self.editor {
            // A prompt works without its history.
            let _ = editor.add_history_entry(String::from_utf8_lossy(&entry));
            let _ = history().map(|file| editor.append_history(&file));
        }
        Some(entry)
    }

    fn line(&mut self, prompt: &str) -> Line {
        if let Some(line) = self.lines.pop_front() {
            return Line::Text(line);
        }
        let Some(editor) = &mut self.editor else {
            if self.piped.is_empty() {
                // Input that cannot be read has ended.
                self.piped = piped_lines().unwrap_or_default();
            }
            return self.piped.pop_front().map_or(Line::End, Line::Text);
        };
        match editor.readline(prompt) {
            Ok(text) => {
                self.lines.extend(text.split('\n').map(Vec::from));
                self.line(prompt)
            }
            Err(ReadlineError::Interrupted) => Line::Interrupted,
            Err(_) => Line::End,
        }
    }

    /// Has the session do some work, which Ctrl-C ends.
    fn serve<T>(&mut self, work: impl FnOnce(&mut Session<'a>, &mut Streams) -> T) -> T {
        interrupt::asking(|is_signalled| {
            let (session, was_typed) = (self.session, &Cell::new(false));
            let stop = &|| is_signalled() || was_typed.get();
            let stdout = io::stdout().lock();
            let size = if stdout.is_terminal() { 0 } else { 1 << 16 };
            let output = &mut Output { stream: BufWriter::with_capacity(size, stdout), stop };
            let input = &mut Input { user: self, was_typed, has_ended: false };
            work(
                &mut session.borrow_mut(),
                &mut Streams { input, output, report: &mut report, stop },
            )
        })
    }
}

/// The next lines of standard input: usually one, and none at its end.
fn piped_lines() -> io::Result<VecDeque<Vec<u8>>> {
    let (mut stdin, mut text) = (io::stdin().lock(), vec![]);
    if stdin.read_until(b'\n', &mut text)? == 0 {
        return Ok(VecDeque::new());
    }
    // UTF-16 cannot be cut at a byte, so it is decoded whole.
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] = text[..] {
        stdin.read_to_end(&mut text)?;
        text = garter_parse::decode(&text).map_or(text, String::into_bytes);
    }
    text.pop_if(|last| *last == b'\n');
    text.pop_if(|last| *last == b'\r');
    Ok(text.split(|byte| b"\n\r".contains(byte)).map(Vec::from).collect())
}

fn continues_an_entry(line: &str) -> bool {
    let first = line.split_whitespace().next();
    first.is_some_and(|word| line.starts_with([' ', '\t', '|']) || ["in", "and"].contains(&word))
}

fn report(failure: Failure) {
    let shown = match failure {
        Failure::Input(line) => line + "\n",
        _ => failure.human(takes_colour(&io::stderr())),
    };
    // If standard error is closed there is nobody to tell.
    let _ = anstream::AutoStream::always(io::stderr()).write_all(shown.as_bytes());
}

fn history() -> Option<PathBuf> {
    Some(std::env::home_dir()?.join(".garterc_history"))
}

/// What a program reads: the lines after its entry, a byte at a time.
struct Input<'u, 's, 'a> {
    user: &'u mut User<'s, 'a>,
    /// Whether Ctrl-C has come as a key, which it does while a line is edited.
    was_typed: &'u Cell<bool>,
    has_ended: bool,
}

impl Read for Input<'_, '_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.user.unread.is_empty() && !self.has_ended {
            match self.user.line("") {
                Line::Text(line) => self.user.unread.extend(line.into_iter().chain(*b"\n")),
                Line::Interrupted => self.was_typed.set(true),
                Line::End => {}
            }
            self.has_ended = self.user.unread.is_empty();
        }
        (&mut self.user.unread).take(1).read(buffer)
    }
}

/// Standard output. A value may be too long ever to be written, so Ctrl-C ends that too.
struct Output<'u, W> {
    stream: W,
    stop: &'u dyn Fn() -> bool,
}

impl<W: Write> Write for Output<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if (self.stop)() { Err(io::ErrorKind::Other.into()) } else { self.stream.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

/// Completes the names of a session, and after `:load` those of files.
struct Names<'s, 'a>(&'s RefCell<Session<'a>>);

impl Completer for Names<'_, '_> {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        if line.starts_with(":l") && line[..end].contains(' ') {
            let (start, files) = FilenameCompleter::new().complete_path(line, end)?;
            return Ok((start, files.into_iter().map(|file| file.replacement).collect()));
        }
        // While a program is reading, the session is busy.
        Ok(self.0.try_borrow().map_or((end, vec![]), |session| session.completions(&line[..end])))
    }
}

impl rustyline::hint::Hinter for Names<'_, '_> {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Names<'_, '_> {}
impl rustyline::validate::Validator for Names<'_, '_> {}
impl rustyline::Helper for Names<'_, '_> {}
