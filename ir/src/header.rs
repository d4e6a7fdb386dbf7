//! What travels beside a program: its sources, its language and the options that shape it.

use serde::{Deserialize, Serialize};

use crate::Place;

/// The version of the dump format that this compiler writes.
pub const FORMAT_VERSION: u32 = 1;

/// The start of every dump.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Header {
    #[serde(deserialize_with = "crate::dump::fields::version")]
    pub format: u32,
    /// The pass that wrote the program.
    pub pass: String,
    pub language: Language,
    pub options: Options,
    /// The user's file first, then any others that places point into.
    #[serde(deserialize_with = "crate::dump::fields::sources")]
    pub sources: Vec<Source>,
}

/// A language that users write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Language {
    #[default]
    Garter,
    Nano,
    NanoMl,
    TypedUscheme,
    Lambda,
}

/// The flags that change what the passes make.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// `-O0`, `-O1` or `-O2`.
    #[serde(deserialize_with = "crate::dump::fields::level")]
    pub level: u8,
    /// The whole program is a trusted body.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub untyped: bool,
    /// No dynamic check is elided.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub keep_checks: bool,
    /// The assembly says where its lines and frames are, for a debugger.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub debug: bool,
    /// Optional passes that are left out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub without: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        Options { level: 2, untyped: false, keep_checks: false, debug: false, without: vec![] }
    }
}

/// A source file. Its lines end in `\n`, however it was saved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Source {
    pub name: String,
    #[serde(with = "crate::dump::fields::lines")]
    pub text: String,
}

impl Header {
    /// The header of one source that no pass has read yet.
    pub fn new(language: Language, name: &str, text: &str) -> Self {
        Header {
            format: FORMAT_VERSION,
            pass: "source".into(),
            language,
            options: Options::default(),
            sources: vec![Source { name: name.into(), text: text.into() }],
        }
    }

    /// A place as errors start with it: `file:line:column-column`.
    pub fn locate(&self, place: Place) -> String {
        let name = self.sources.get(place.source as usize).map_or("?", |source| &source.name);
        format!("{name}:{}", Place { source: 0, ..place })
    }
}
