//! From FILE and the flags that shape a program to a [`Request`].

use std::path::Path;

use garter_driver::{Failure, LANGUAGES, LARGEST_DUMP, Request, did_you_mean};
use garter_ir::dump::Format;

use super::{VERBS, flags::choose};
use crate::{files, host::System};

/// The flags that say what the program is, and how it is to be compiled.
#[derive(Default)]
pub(super) struct Input<'f> {
    pub files: &'f [String],
    pub expression: Option<&'f str>,
    pub lang: Option<&'f str>,
    pub level: Option<&'f str>,
    pub untyped: bool,
    pub keep_checks: bool,
    pub debug: bool,
    pub without: &'f [String],
    pub with: &'f [String],
    pub with_format: Option<&'f str>,
}

impl Input<'_> {
    /// Reads the source or the dump.
    pub fn request(&self) -> Result<Request<'static>, Failure> {
        let read = |path| files::read(Path::new(path), LARGEST_DUMP);
        match (self.files, self.expression) {
            ([], Some(text)) => self.request_for("<expression>", text.as_bytes()),
            ([path], None) if path == "-" => self.request_for("<stdin>", &read(path)?),
            ([path], None) if !mistyped_verb(path) => self.request_for(path, &read(path)?),
            _ => Err(Failure::Usage(self.not_one_program())),
        }
    }

    /// What the flags ask of a file with this path and these contents.
    pub fn request_for(&self, path: &str, bytes: &[u8]) -> Result<Request<'static>, Failure> {
        let languages = Vec::from_iter(LANGUAGES.iter().map(|&(it, name, _)| (name, it)));
        let levels = [("0", 0), ("1", 1), ("2", 2)];
        let formats = [("ron", Format::Ron), ("json", Format::Json)];

        if self.lang == Some("elsa") {
            return Err(Failure::Usage(
                "Elsa is no program: `garterc reduce FILE` checks its steps".into(),
            ));
        }
        let mut request = Request::new(&System::Plain, path, bytes)?;
        request.language = self.lang.map(|name| choose("--lang", name, &languages)).transpose()?;
        request.level = self.level.map(|level| choose("-O", level, &levels)).transpose()?;
        request.untyped = self.untyped;
        request.keep_checks = self.keep_checks;
        request.debug = self.debug;
        request.without = self.without.into();
        request.with = self.with.iter().map(|with| replacement(with)).collect::<Result<_, _>>()?;
        request.with_format = choose("--with-format", self.with_format.unwrap_or("ron"), &formats)?;
        Ok(request)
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

fn replacement(with: &str) -> Result<(String, String), Failure> {
    match with.split_once('=') {
        Some((pass, command)) if !command.trim().is_empty() => Ok((pass.into(), command.into())),
        _ => Err(Failure::Usage(format!("--with takes PASS=COMMAND, not `{with}`"))),
    }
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
