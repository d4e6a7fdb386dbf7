//! From FILE and the flags that shape a program to a [`Compilation`].

mod flags;
mod mistaken;
mod names;

use std::path::Path;

use garter_ir::{Arenas, Header, Language, Options, Program, dump};

use super::{VERBS, files};
use crate::failure::did_you_mean;
use crate::replace::LARGEST_DUMP;
use crate::schedule::steps_at;
use crate::{Compilation, Failure, Step};
pub(super) use flags::{Input, choose, takes_a_program};
use names::{LANGUAGES, is_dump, language_of};
pub(super) use names::{named_like_a_source, portable_name};

/// A source may have so many bytes.
const LARGEST_SOURCE: usize = 16 << 20;

impl Input<'_> {
    /// Reads the source or the dump. No pass has run yet.
    pub fn open<'a>(&self, arena: &'a Arenas<'a>) -> Result<Compilation<'a>, Failure> {
        let formats = [("ron", dump::Format::Ron), ("json", dump::Format::Json)];
        let format = choose("--with-format", self.with_format.unwrap_or("ron"), &formats)?;
        let (header, program) = self.read()?;
        let mut compilation = Compilation::resume(arena, header, program);
        for with in self.with {
            match with.split_once('=') {
                Some((pass, command)) if !command.trim().is_empty() => {
                    compilation.replace(pass, command, format)?;
                }
                _ => {
                    return Err(Failure::Usage(format!("--with takes PASS=COMMAND, not `{with}`")));
                }
            }
        }
        Ok(compilation)
    }

    /// The header of a source with this name and text.
    pub fn header(&self, name: &str, text: &str) -> Result<Header, Failure> {
        let language = self.language()?.or(language_of(name)).unwrap_or_default();
        let mut header = Header::new(language, name, text);
        header.options = self.options(&header.options, language)?;
        Ok(header)
    }

    fn read<'a>(&self) -> Result<(Header, Program<'a>), Failure> {
        let (name, bytes) = match (self.files, self.expression) {
            ([], Some(text)) => ("<expression>", text.into()),
            ([path], None) if path == "-" => ("<stdin>", files::read(path, LARGEST_DUMP)?),
            ([path], None) if !mistyped_verb(path) => (&**path, files::read(path, LARGEST_DUMP)?),
            _ => return Err(Failure::Usage(self.not_one_program())),
        };
        let within = |limit: usize, kind| {
            let message =
                format!("{name} is too large: the limit for {kind} is {} MB", limit >> 20);
            if bytes.len() > limit { Err(Failure::Input(message)) } else { Ok(()) }
        };
        if named_like_a_source(name) {
            within(LARGEST_SOURCE, "a source")?;
        }
        within(LARGEST_DUMP, "any file")?;
        let text =
            garter_parse::decode(&bytes).map_err(|why| Failure::Input(format!("{name}: {why}")))?;
        mistaken::refuse_rich_text(name, &text)?;
        if is_dump(name, &text) {
            return self.read_dump(name, &text);
        }
        within(LARGEST_SOURCE, "a source")?;
        let mut header = self.header(&portable_name(name), &text)?;
        // A replacement of `parse` may read what ours does not.
        if self.lang.is_none() && !named_like_a_source(name) && self.with.is_empty() {
            mistaken::refuse_what_is_not_garter(name, &header)?;
        }
        super::uses::load(&mut header, name, LARGEST_SOURCE);
        Ok((header, Program::Source))
    }

    fn read_dump<'a>(&self, name: &str, text: &str) -> Result<(Header, Program<'a>), Failure> {
        let (header, program) = super::resume::read(name, text)?;
        let same_language = self.language()?.is_none_or(|language| language == header.language);
        if !same_language || self.options(&header.options, header.language)? != header.options {
            return Err(Failure::Usage(format!(
                "{name} goes on with the options that it was made with, and these flags differ\n\
                 Leave them out, or edit the dump's header"
            )));
        }
        Ok((header, program))
    }

    fn language(&self) -> Result<Option<Language>, Failure> {
        let names = LANGUAGES.map(|(language, name, _)| (name, language));
        self.lang.map(|name| choose("--lang", name, &names)).transpose()
    }

    /// `before`, changed by the flags.
    fn options(&self, before: &Options, language: Language) -> Result<Options, Failure> {
        let mut options = before.clone();
        if let Some(level) = self.level {
            options.level = choose("-O", level, &[("0", 0), ("1", 1), ("2", 2)])?;
        }
        options.untyped |= self.untyped;
        options.keep_checks |= self.keep_checks;
        options.debug |= self.debug;
        for pass in self.without {
            may_be_left_out(pass, language)?;
            if !options.without.contains(pass) {
                options.without.push(pass.clone());
            }
        }
        Ok(options)
    }

    fn not_one_program(&self) -> String {
        match self.files {
            [] => {
                "no program was given: name a FILE, or use -e TEXT, or - for standard input".into()
            }
            [_, _, ..] if Path::new(&self.files.join(" ")).is_file() => {
                format!("a name with spaces needs quotes: '{}'", self.files.join(" "))
            }
            [file, ..] if self.expression.is_some() => format!(
                "give one program, not both {file} and -e\nIf it is all one text, put it in quotes"
            ),
            [first, ..] if mistyped_verb(first) => {
                format!("`{first}` is neither a file nor a verb{}", nearest_verb(first))
            }
            [_, second, ..] if VERBS.iter().any(|verb| verb.name == second) => {
                format!("the verb comes first: `garterc {second} FILE`")
            }
            [first, ..] if is_no_file(first) => format!(
                "`{first}` is neither a file nor a verb\n`garterc --help` lists the verbs; compiling needs none"
            ),
            [file, number, ..] if number.parse::<i64>().is_ok() => format!(
                "a program takes no arguments\n`input()` reads standard input: echo {number} | garterc run {file}"
            ),
            files => format!("give one program, not both {}", files.join(" and ")),
        }
    }
}

fn may_be_left_out(pass: &str, language: Language) -> Result<(), Failure> {
    let steps = steps_at(2, language);
    let optional = steps.iter().filter(|step| step.pass.when.optional).map(Step::name);
    Err(Failure::Usage(match steps.iter().find(|step| step.name() == pass) {
        Some(step) if step.pass.when.optional => return Ok(()),
        Some(_) => format!("`{pass}` cannot be left out: every program needs it"),
        None => format!("there is no pass `{pass}`{}", did_you_mean(pass, optional)),
    }))
}

fn mistyped_verb(word: &str) -> bool {
    is_no_file(word) && !nearest_verb(word).is_empty()
}

/// Whether `word` names no file, and does not even look like a file's name.
fn is_no_file(word: &str) -> bool {
    word != "-" && !word.contains(['.', '/']) && !Path::new(word).exists()
}

fn nearest_verb(word: &str) -> String {
    did_you_mean(word, VERBS.iter().map(|verb| verb.name))
}
