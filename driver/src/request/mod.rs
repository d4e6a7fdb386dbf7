//! From a text, and the flags that shape it, to a [`Compilation`].

mod imports;
mod mistaken;
mod names;
mod resume;
mod uses;

use std::path::{Path, PathBuf};

use garter_ir::{AnyProgram, Arenas, Header, Language, Options, Program, dump};

use crate::schedule::steps_at;
use crate::{Compilation, Failure, Host, Step, did_you_mean};
pub use mistaken::is_meant_for_elsa;
use names::is_dump;
pub use names::{LANGUAGES, language_of, named_like_a_source, portable_name};

/// A source may have so many bytes, and so may the files that it uses, together.
pub(crate) const LARGEST_SOURCE: usize = 16 << 20;
/// A program may import or use so many files.
const MOST_FILES: usize = 1000;
/// A dump may have so many bytes, whether it is a file or a command's answer.
pub const LARGEST_DUMP: usize = 256 << 20;

/// A source or a dump, and how it is to be compiled. The public fields are `garterc`'s flags.
#[derive(Clone)]
pub struct Request<'h> {
    host: &'h dyn Host,
    path: String,
    text: String,
    /// By default the ending of the path tells.
    pub language: Option<Language>,
    /// 0, 1 or 2, which is the default.
    pub level: Option<u8>,
    /// The whole program is a trusted body.
    pub untyped: bool,
    /// No dynamic check is elided.
    pub keep_checks: bool,
    /// The assembly says where its lines and frames are.
    pub debug: bool,
    /// Optional passes that are left out.
    pub without: Vec<String>,
    /// Passes, and the commands that replace them.
    pub with: Vec<(String, String)>,
    /// What those commands are sent.
    pub with_format: dump::Format,
}

impl<'h> Request<'h> {
    /// Takes the contents of the file at `path`, if they are text. The host need not have that
    /// file, but is asked for those that it names.
    pub fn new(host: &'h dyn Host, path: &str, bytes: &[u8]) -> Result<Self, Failure> {
        let within = |limit: usize, kind| {
            let message =
                format!("{path} is too large: the limit for {kind} is {} MB", limit >> 20);
            if bytes.len() > limit { Err(Failure::Input(message)) } else { Ok(()) }
        };
        if named_like_a_source(path) {
            within(LARGEST_SOURCE, "a source")?;
        }
        within(LARGEST_DUMP, "any file")?;
        let text =
            garter_parse::decode(bytes).map_err(|why| Failure::Input(format!("{path}: {why}")))?;
        mistaken::refuse_rich_text(path, &text)?;
        if !is_dump(path, &text) {
            within(LARGEST_SOURCE, "a source")?;
        }
        Ok(Request {
            host,
            path: path.into(),
            text,
            language: None,
            level: None,
            untyped: false,
            keep_checks: false,
            debug: false,
            without: vec![],
            with: vec![],
            with_format: dump::Format::Ron,
        })
    }

    /// Reads the dump, or the files that the source uses. No pass has run yet.
    pub fn open<'a>(&self, arena: &'a Arenas<'a>) -> Result<Compilation<'a>, Failure>
    where
        'h: 'a,
    {
        let (header, program) = match is_dump(&self.path, &self.text) {
            true => self.read_dump()?,
            false => (self.read_source()?, Program::Source.into()),
        };
        let mut compilation = Compilation::resume(arena, header, program);
        for (pass, command) in &self.with {
            compilation.replace(pass, self.host, command, self.with_format)?;
        }
        Ok(compilation)
    }

    /// The header that the text has as a source, without the files that it uses.
    pub fn header(&self) -> Result<Header, Failure> {
        let language = self.language.or(language_of(&self.path)).unwrap_or_default();
        let mut header = Header::new(language, &portable_name(&self.path), &self.text);
        header.options = self.options(&header.options, language)?;
        Ok(header)
    }

    /// The same request, to another host.
    #[doc(hidden)]
    pub fn on<'o>(self, host: &'o dyn Host) -> Request<'o>
    where
        'h: 'o,
    {
        Request { host, ..self }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn with_text(&self, text: &str) -> Self {
        Request { text: text.into(), ..self.clone() }
    }

    /// Whether the text is a source, and our own passes are to read it.
    pub(crate) fn is_plain_source(&self) -> bool {
        self.with.is_empty() && !is_dump(&self.path, &self.text)
    }

    /// The path of the file that has this name among the sources.
    #[doc(hidden)]
    pub fn path_of(&self, source: &str) -> PathBuf {
        let path = Path::new(&self.path);
        if path.has_root() { path.with_file_name(source) } else { source.into() }
    }

    /// Whether a command does the work of this pass.
    #[doc(hidden)]
    pub fn replaces(&self, pass: &str) -> bool {
        self.with.iter().any(|(name, _)| name == pass)
    }

    pub(crate) fn read_source(&self) -> Result<Header, Failure> {
        let mut header = self.header()?;
        match header.language {
            Language::Garter => imports::load(self.host, &mut header, &self.path)?,
            Language::NanoMl | Language::TypedUscheme => {
                uses::load(self.host, &mut header, &self.path)
            }
            Language::Nano | Language::Lambda => {}
        }
        // A replacement of `parse` may read what ours does not.
        if self.language.is_none() && !named_like_a_source(&self.path) && self.with.is_empty() {
            mistaken::refuse_what_is_not_garter(self.host, &self.path, &header)?;
        }
        Ok(header)
    }

    fn read_dump<'a>(&self) -> Result<(Header, AnyProgram<'a>), Failure> {
        let (header, program) = resume::read(&self.path, &self.text)?;
        let same_language = self.language.is_none_or(|language| language == header.language);
        if !same_language || self.options(&header.options, header.language)? != header.options {
            return Err(Failure::Usage(format!(
                "{} goes on with the options that it was made with, and these flags differ\n\
                 Leave them out, or edit the dump's header",
                self.path
            )));
        }
        Ok((header, program))
    }

    /// `before`, changed by the flags.
    fn options(&self, before: &Options, language: Language) -> Result<Options, Failure> {
        let mut options = before.clone();
        options.level = self.level.unwrap_or(options.level);
        options.untyped |= self.untyped;
        options.keep_checks |= self.keep_checks;
        options.debug |= self.debug;
        for pass in &self.without {
            may_be_left_out(pass, language)?;
            if !options.without.contains(pass) {
                options.without.push(pass.clone());
            }
        }
        Ok(options)
    }
}

fn may_be_left_out(pass: &str, language: Language) -> Result<(), Failure> {
    let steps = steps_at(2, language);
    let optional = steps.iter().filter(|step| step.is_optional()).map(Step::name);
    Err(Failure::Usage(match steps.iter().find(|step| step.name() == pass) {
        Some(step) if step.is_optional() => return Ok(()),
        Some(step) if step.is_occasional() => {
            format!("`{pass}` cannot be left out: it runs only where it is needed")
        }
        Some(_) => format!("`{pass}` cannot be left out: every program needs it"),
        None => format!("there is no pass `{pass}`{}", did_you_mean(pass, optional)),
    }))
}
