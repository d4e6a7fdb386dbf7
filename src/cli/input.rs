//! From FILE and the flags that shape a program to a [`Compilation`].

use std::path::Path;

use garter_ir::{Arenas, Header, Language, Options, Program, dump};

use super::{VERBS, files};
use crate::failure::did_you_mean;
use crate::replace::LARGEST_DUMP;
use crate::schedule::steps_at;
use crate::{Compilation, Failure, Step};

/// A source may have so many bytes.
const LARGEST_SOURCE: usize = 16 << 20;

/// Each source language's name for `--lang`, and the ending of its files.
const LANGUAGES: [(Language, &str, &str); 5] = [
    (Language::Garter, "garter", "gtr"),
    (Language::Nano, "nano", "nano"),
    (Language::NanoMl, "nano-ml", "nml"),
    (Language::TypedUscheme, "typed-uscheme", "tus"),
    (Language::Lambda, "lambda", "lam"),
];

/// Declares the flags of a verb that takes a program: its own, and then those that all such verbs
/// share, since argh cannot put one struct in another. `self.input()` gives the shared ones.
macro_rules! takes_a_program {
    ($(#[$($attribute:tt)*])* $visibility:vis struct $verb:ident { $($own:tt)* }) => {
        #[derive(argh::FromArgs, argh::ArgsInfo)]
        $(#[$($attribute)*])*
        #[argh(help_triggers("-h", "--help"))]
        $visibility struct $verb {
            /// a source file, a .ron or .json dump, or - for standard input
            #[argh(positional)]
            file: Vec<String>,
            $($own)*
            /// the program's text, in the place of a file
            #[argh(option, short = 'e', arg_name = "text")]
            expression: Option<String>,
            /// garter, nano, nano-ml, typed-uscheme or lambda; by default the file's ending tells
            #[argh(option)]
            lang: Option<String>,
            /// which passes run: -O0, -O1 or -O2 (the default)
            #[argh(option, short = 'O')]
            level: Option<String>,
            /// treat the whole program as a trusted body
            #[argh(switch)]
            untyped: bool,
            /// infer the types, but elide no dynamic check
            #[argh(switch)]
            keep_checks: bool,
            /// tell a debugger of the source lines and the frames
            #[argh(switch, short = 'g')]
            debug: bool,
            /// leave out an optional pass; may be repeated
            #[argh(option, arg_name = "pass")]
            without: Vec<String>,
            /// have a shell command replace a pass, as in infer=./mine; may be repeated
            #[argh(option, arg_name = "pass=command")]
            with: Vec<String>,
            /// what such commands are sent: ron (the default) or json
            #[argh(option, arg_name = "format")]
            with_format: Option<String>,
        }

        impl $verb {
            fn input(&self) -> $crate::cli::input::Input<'_> {
                $crate::cli::input::Input {
                    files: &self.file,
                    expression: self.expression.as_deref(),
                    lang: self.lang.as_deref(),
                    level: self.level.as_deref(),
                    untyped: self.untyped,
                    keep_checks: self.keep_checks,
                    debug: self.debug,
                    without: &self.without,
                    with: &self.with,
                    with_format: self.with_format.as_deref(),
                }
            }
        }
    };
}
pub(super) use takes_a_program;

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
        let by_ending = LANGUAGES.iter().find(|(_, _, known)| *known == ending(name));
        let language = self.language()?.or(by_ending.map(|row| row.0)).unwrap_or_default();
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
        within(LARGEST_DUMP, "any file")?;
        let text =
            garter_parse::decode(&bytes).map_err(|why| Failure::Input(format!("{name}: {why}")))?;
        if is_dump(name, &text) {
            return self.read_dump(name, &text);
        }
        within(LARGEST_SOURCE, "a source")?;
        let mut header = self.header(&portable_name(name), &text)?;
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
            [first, ..] if mistyped_verb(first) => {
                format!("`{first}` is neither a file nor a verb{}", nearest_verb(first))
            }
            [_, second, ..] if VERBS.iter().any(|verb| verb.name == second) => {
                format!("the verb comes first: `garterc {second} FILE`")
            }
            [first, second, ..] => format!("give one program, not both {first} and {second}"),
            [file] => format!("give one program, not both {file} and -e"),
        }
    }
}

/// The value that a flag's word stands for.
pub(super) fn choose<T: Copy>(flag: &str, word: &str, choices: &[(&str, T)]) -> Result<T, Failure> {
    choices.iter().find(|(name, _)| *name == word).map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
        let nearest = did_you_mean(word, names.iter().copied());
        Failure::Usage(format!("{flag} takes one of {}, not `{word}`{nearest}", names.join(", ")))
    })
}

/// A file's name as the header has it. An absolute path would make dumps and assembly differ from
/// one machine to the next, so only its last part is kept.
pub(super) fn portable_name(path: &str) -> String {
    match Path::new(path).file_name() {
        Some(last) if Path::new(path).has_root() => last.to_string_lossy().into(),
        _ => path.into(),
    }
}

/// Whether a file's ending is that of a source.
pub(super) fn named_like_a_source(path: &str) -> bool {
    LANGUAGES.iter().any(|(_, _, known)| *known == ending(path))
}

fn ending(path: &str) -> String {
    Path::new(path).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Where the ending does not tell, as on standard input, the start does: no source starts so.
fn is_dump(name: &str, text: &str) -> bool {
    let starts_like_one = ["#![enable(", "{"].iter().any(|start| text.starts_with(start));
    matches!(&*ending(name), "ron" | "json") || starts_like_one && !named_like_a_source(name)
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
    !word.contains(['.', '/']) && !Path::new(word).exists() && !nearest_verb(word).is_empty()
}

fn nearest_verb(word: &str) -> String {
    did_you_mean(word, VERBS.iter().map(|verb| verb.name))
}
