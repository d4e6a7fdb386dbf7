//! What a file's name says.

use std::path::Path;

use garter_ir::{Language, dump};

/// Each source language's name for `--lang`, and the ending of its files.
pub const LANGUAGES: &[(Language, &str, &str)] = &[
    (Language::Garter, "garter", "gtr"),
    (Language::Nano, "nano", "nano"),
    (Language::NanoMl, "nano-ml", "nml"),
    (Language::TypedUscheme, "typed-uscheme", "tus"),
    (Language::Lambda, "lambda", "lam"),
];

/// A file's name as the header has it. An absolute path would make dumps and assembly differ from
/// one machine to the next, so only its last part is kept.
pub fn portable_name(path: &str) -> String {
    match Path::new(path).file_name() {
        Some(last) if Path::new(path).has_root() => last.to_string_lossy().into(),
        _ => path.into(),
    }
}

/// Whether a file's ending is that of a source.
pub fn named_like_a_source(path: &str) -> bool {
    language_of(path).is_some()
}

/// The language that a file's ending stands for.
pub fn language_of(path: &str) -> Option<Language> {
    LANGUAGES.iter().find(|(_, _, known)| *known == ending(path)).map(|row| row.0)
}

pub(super) fn ending(path: &str) -> String {
    Path::new(path).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Where the ending does not tell, as on standard input, the start does: no source starts so.
pub(super) fn is_dump(name: &str, text: &str) -> bool {
    let starts_like_one =
        ["#![enable(", "{"].iter().any(|start| text.starts_with(start)) || dump::is_brief(text);
    let is_a_source = named_like_a_source(name) || text.starts_with("{-");
    matches!(&*ending(name), "ron" | "json") || starts_like_one && !is_a_source
}
