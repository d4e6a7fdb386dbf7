//! The commands of a prompt, and what a line editor asks as one types.

use garter_ir::{Arenas, Header, Language, Program, Stage};
use garter_lab::explain::{self, Refusal};

use super::entry::{Entry, Labelled, Role, lacks_only_in};
use super::{QUIT, Session, Streams, print};
use crate::text::{self, Reading};
use crate::{Compilation, Failure, did_you_mean, schedule, script};

/// Each command, what follows it, and what it does. Any start of its name will do.
const COMMANDS: [(&str, &str, &str); 6] = [
    (":type", "E", "prints the type of E, and does not run it"),
    (":explain", "E", "shows how that type is inferred"),
    (":after", "PASS E", "shows E after a pass, with the definitions that it needs"),
    (":load", "FILE", "takes in the definitions of a file"),
    (":help", "", "prints this"),
    (":quit", "", "ends the session, as Ctrl-D does"),
];

/// A command as it was typed.
pub(super) struct Command<'t> {
    word: &'t str,
    /// Its whole name, if it has one.
    name: Option<&'static str>,
    /// The pass of `:after`.
    pass: &'t str,
    rest: &'t str,
    whole: &'t str,
}

/// The command that `text` is, if it is one.
pub(super) fn split(text: &str) -> Option<Command<'_>> {
    fn first_word(text: &str) -> (&str, &str) {
        let text = text.trim_start();
        text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()))
    }
    let (word, rest) = Some(first_word(text)).filter(|it| it.0.starts_with(':') && it.0 != ":")?;
    let start = if word == ":?" { ":help" } else { word };
    let name = COMMANDS.iter().map(|command| command.0).find(|name| name.starts_with(start));
    let (pass, rest) = if name == Some(":after") { first_word(rest) } else { ("", rest) };
    Some(Command { word, name, pass, rest, whole: text })
}

impl<'a> Session<'a> {
    /// Whether `text` is a whole entry, or a faulty one, so that no further line is to be read for it.
    pub fn is_finished(&self, text: &[u8]) -> bool {
        let Ok(text) = self.tidied(text) else { return true };
        let (text, may_define) = match split(&text) {
            Some(Command { name: Some(":type" | ":explain" | ":after"), rest, .. }) => {
                (rest, false)
            }
            Some(_) => return true,
            None => (&*text, true),
        };
        let tokens = garter_parse::tokens(self.language, text, 0);
        match tokens.last() {
            None => true,
            Some(last) if script::LANGUAGES.contains(&self.language) => {
                last.1 != "'" && text::closers(&tokens).is_empty()
            }
            Some(_) => {
                text::reading(self.language, text) != Reading::Unfinished
                    || may_define && lacks_only_in(self.language, text)
            }
        }
    }

    /// Whether a line is a command, and so ends an entry that is not finished.
    pub fn is_command(&self, line: &str) -> bool {
        split(line).is_some_and(|command| command.name.is_some() && line.starts_with(':'))
    }

    /// The byte at which the last word of `line` starts, and the words that it may be the start of.
    pub fn completions(&self, line: &str) -> (usize, Vec<String>) {
        let is_in_word = |it: char| match script::LANGUAGES.contains(&self.language) {
            true => !it.is_whitespace() && !"()[]'".contains(it),
            false => it.is_alphanumeric() || "_'".contains(it),
        };
        let (start, mut words) = match split(line) {
            _ if line.starts_with(':') && !line.contains(' ') => {
                (0, COMMANDS.map(|command| command.0.to_owned()).into())
            }
            Some(Command { name: Some(":after"), pass, rest: "", .. }) => {
                let steps = schedule(&Header::new(self.language, "", ""));
                (line.len() - pass.len(), steps.iter().map(|step| step.name().into()).collect())
            }
            _ => {
                let built_in =
                    [garter_parse::predefined, garter_parse::keywords].map(|it| it(self.language));
                let own = self.earlier.names().map(|name| name.to_string());
                let words = own.chain(built_in.concat().into_iter().map(String::from));
                (line.trim_end_matches(is_in_word).len(), Vec::from_iter(words))
            }
        };
        words.retain(|word: &String| word.starts_with(&line[start..]));
        words.sort();
        words.dedup();
        (start, words)
    }

    pub(super) fn command(
        &mut self,
        entry: &str,
        command: Command,
        streams: &mut Streams,
    ) -> Result<(), Failure> {
        let Command { word, name, pass, rest, whole } = command;
        let Some(&(name, operand, _)) = COMMANDS.iter().find(|it| Some(it.0) == name) else {
            let nearest = did_you_mean(word, COMMANDS.map(|command| command.0));
            return Err(Failure::Usage(format!(
                "there is no command `{word}`{nearest}\n`:help` lists them"
            )));
        };
        match name {
            ":quit" => return Err(QUIT),
            ":help" => return print(streams, &self.help()),
            _ if rest.trim().is_empty() => {
                return Err(Failure::Usage(format!("write `{name} {operand}`")));
            }
            ":load" => return self.load_file(rest.trim().trim_matches('"'), streams),
            _ => {}
        }
        // The command gives way to spaces, so that places count within the entry.
        let blank = whole[..whole.len() - rest.len()].replace(|it| it != '\n', " ");
        let request = self.request(entry, (blank + rest).as_bytes())?;
        let outcome = self.read(&request, Role::Expression).and_then(|entry| match name {
            ":type" => self.type_of(&entry, streams),
            ":explain" => self.explain(&entry, streams),
            _ => self.after(pass, &entry, streams),
        });
        outcome.map_err(|mut failure| {
            if let Failure::Refused { sources, .. } = &mut failure {
                sources[0].text = whole.into();
            }
            failure
        })
    }

    fn help(&self) -> String {
        let example = match self.language {
            Language::Garter => {
                "A `def`, `let`, `type` or `import` needs no `in`, and stays in scope."
            }
            Language::Nano | Language::Lambda => "A `let` needs no `in`, and stays in scope.",
            _ => "A definition stays in scope, and `it` is the last value.",
        };
        let line = |(name, operand, job)| format!("  {:16}{job}\n", format!("{name} {operand}"));
        format!(
            "Enter an expression to see its value and its type.\n{example}\n\
             An entry goes on over lines until it is whole. Ctrl-C ends it, and Tab completes a name.\n\n{}",
            COMMANDS.map(line).concat()
        )
    }

    fn type_of(&self, entry: &Entry<'a>, streams: &mut Streams) -> Result<(), Failure> {
        let arena = &Arenas::default();
        let mut typing = self.check(arena, entry)?.typing;
        typing.bindings.clear();
        print(streams, &self.types_as_text(arena, &typing))
    }

    fn explain(&self, entry: &Entry<'a>, streams: &mut Streams) -> Result<(), Failure> {
        let arena = &Arenas::default();
        let Labelled { header, core, settings, .. } = self.label(arena, entry)?;
        let request = explain::Request { settings, ..Default::default() };
        let errors = match explain::explain(arena, &core, &header, &request) {
            Ok(explanation) => {
                print(streams, &text::unnumbered(self.language, explanation.text().trim_start()))?;
                explanation.errors
            }
            Err(Refusal::TooLarge(why)) => vec![*why],
            Err(Refusal::NotDefined(_)) => unreachable!("no one definition was asked for"),
        };
        if errors.is_empty() { Ok(()) } else { Err(Failure::refused(&header, errors)) }
    }

    fn after(&self, pass: &str, entry: &Entry<'a>, streams: &mut Streams) -> Result<(), Failure> {
        let (arena, mut header) = (&Arenas::default(), entry.header.clone());
        let position = |name: &str| schedule(&entry.header).iter().position(|it| it.name() == name);
        // Its faults are found first, where each has its place. An unknown pass is refused below.
        if position(pass) >= position("infer") {
            self.check(arena, entry)?;
        } else if position(pass).is_some() {
            self.label(arena, entry)?;
        }
        let program = self.earlier.closed(arena, entry, &mut header);
        let mut compilation = Compilation::resume(arena, header, program);
        if position(pass) >= position("label") {
            compilation.run_until(Stage::Syntax)?;
            let Some(Program::Syntax(program)) = compilation.program().closed() else {
                unreachable!("the front end leaves Syntax")
            };
            // The one fault left is that a name is defined again, which a prompt allows.
            let (core, _) = garter_parse::label_anyway(arena, program, self.language, &[]);
            let header = Header { pass: "label".into(), ..compilation.header().clone() };
            compilation = Compilation::resume(arena, header, Program::Core(core).into());
        }
        compilation.run_through(pass)?;
        let listing = compilation.program().listing_for(self.language).text;
        print(streams, &text::unnumbered(self.language, &listing))
    }
}
