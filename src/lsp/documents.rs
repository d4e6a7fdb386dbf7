//! The editor's buffers, which hide the files that they came from.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use garter_driver::{Analysis, Columns, Detail, Encoding, Failure, Host, Inference};
use garter_driver::{LANGUAGES, Request, analyse, language_of};
use garter_ir::{Language, Place, Position};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};

use super::wire::{self, INVALID_PARAMS, Refusal};
use crate::host::System;

/// The driver takes in no larger one.
const LARGEST_FILE: usize = 16 << 20;

/// The open buffers, by their URIs.
#[derive(Default)]
pub(super) struct Documents {
    pub encoding: Encoding,
    pub open: BTreeMap<String, Document>,
    /// The true paths that have been asked for since this was last taken.
    asked: RefCell<Vec<PathBuf>>,
}

pub(super) struct Document {
    pub version: Value,
    pub language: Language,
    text: String,
    /// As the editor names it, and with its links followed.
    pub path: PathBuf,
    true_path: PathBuf,
    /// It has none between a change and the next pause.
    pub view: Option<View>,
}

/// An analysis, and how to tell the editor of its places.
pub(super) struct View {
    pub analysis: Analysis,
    /// One for each source.
    pub files: Vec<File>,
    /// What the buffer's lines end with.
    pub line_ending: &'static str,
    /// The files that it depends on, or would if they were there.
    asked: Vec<PathBuf>,
}

pub(super) struct File {
    pub uri: String,
    pub columns: Columns,
}

impl Documents {
    pub fn open(&mut self, item: &Value) -> Result<(), Refusal> {
        let (uri, text) = (wire::string(item, "uri")?, wire::string(item, "text")?.into());
        let path = path_of(uri);
        let named =
            LANGUAGES.iter().find(|(_, name, _)| item["languageId"] == *name).map(|it| it.0);
        let language = language_of(&path.to_string_lossy()).or(named).unwrap_or_default();
        let (version, true_path) = (item["version"].clone(), true_path(&path));
        self.open
            .insert(uri.into(), Document { version, language, text, path, true_path, view: None });
        self.touch(uri);
        Ok(())
    }

    /// Makes all the changes, or if one is malformed, none.
    pub fn change(&mut self, params: &Value) -> Result<(), Refusal> {
        let (uri, document) = self.find(params)?;
        let (uri, mut text) = (uri.to_owned(), document.text.clone());
        for change in wire::array(params, "contentChanges")? {
            let [start, end] = match change["range"] {
                Value::Null => [0, text.len()],
                _ => wire::range(change)?.map(|it| self.encoding.offset(&text, it)),
            };
            text.replace_range(start..end, wire::string(change, "text")?);
        }
        let document = self.open.get_mut(&uri).expect("it was found");
        (document.text, document.view) = (text, None);
        document.version = params["textDocument"]["version"].clone();
        self.touch(&uri);
        Ok(())
    }

    /// Forgets the analyses that depend on a file.
    pub fn touch(&mut self, uri: &str) {
        let path = true_path(&path_of(uri));
        for document in self.open.values_mut() {
            document.view.take_if(|view| view.asked.contains(&path));
        }
    }

    /// The document that a message is about, and its URI.
    pub fn find<'p>(&self, params: &'p Value) -> Result<(&'p str, &Document), Refusal> {
        let uri = wire::string(&params["textDocument"], "uri")?;
        let closed = || Refusal(INVALID_PARAMS, format!("{uri} is not open"));
        Ok((uri, self.open.get(uri).ok_or_else(closed)?))
    }

    pub fn request(&self, document: &Document) -> Result<Request<'_>, Failure> {
        // An ending tells the driver that this is no dump.
        let mut path = document.path.to_string_lossy().into_owned();
        if language_of(&path).is_none() {
            path += ".gtr";
        }
        let mut request = Request::new(self, &path, document.text.as_bytes())?;
        request.language = Some(document.language);
        Ok(request)
    }

    pub fn analyse(&mut self, uri: &str) {
        let document = &self.open[uri];
        let mut files =
            vec![File { uri: uri.into(), columns: Columns::new(&document.text, self.encoding) }];
        let analysis = match self.request(document) {
            Ok(request) => {
                let analysis = analyse(&request, &Inference::default(), Detail::Places);
                let others = analysis.sources.iter().skip(1);
                files.extend(others.map(|it| self.file(&request.path_of(&it.name), &it.text)));
                analysis
            }
            Err(failure) => Analysis::from(failure),
        };
        let line_ending = if document.text.contains("\r\n") { "\r\n" } else { "\n" };
        let view = View { analysis, files, line_ending, asked: self.asked.take() };
        self.open.get_mut(uri).expect("it is open").view = Some(view);
    }

    /// A file that is taken in. If it is not in UTF-8, its `tidied` text is the best guide.
    fn file(&self, path: &Path, tidied: &str) -> File {
        let path = true_path(path);
        let (uri, text) = match self.buffer(&path) {
            Some((uri, document)) => (uri.clone(), document.text.clone()),
            None => {
                let text = self.read(&path, LARGEST_FILE).and_then(|it| String::from_utf8(it).ok());
                let text = text.filter(|it| !it.contains('\0')).unwrap_or(tidied.into());
                (uri_of(&path), text.trim_start_matches('\u{FEFF}').into())
            }
        };
        File { uri, columns: Columns::new(&text, self.encoding) }
    }

    fn buffer(&self, file: &Path) -> Option<(&String, &Document)> {
        self.open.iter().find(|(_, document)| document.true_path == file)
    }
}

impl Host for Documents {
    fn find(&self, path: &Path) -> Option<PathBuf> {
        let file = true_path(path);
        self.asked.borrow_mut().push(file.clone());
        if self.buffer(&file).is_some() { Some(file) } else { System::Plain.find(&file) }
    }

    fn is_folder(&self, path: &Path) -> bool {
        System::Plain.is_folder(path)
    }

    fn link(&self, path: &Path) -> Option<PathBuf> {
        System::Plain.link(path)
    }

    fn read(&self, file: &Path, limit: usize) -> Option<Vec<u8>> {
        if let Some((_, document)) = self.buffer(file) {
            return Some(document.text.clone().into());
        }
        let mut bytes = vec![];
        fs::File::open(file).ok()?.take(limit as u64 + 1).read_to_end(&mut bytes).ok()?;
        Some(bytes)
    }
}

impl View {
    /// The position in the buffer that a field of a message means.
    pub fn position(&self, params: &Value, name: &str) -> Result<Position, Refusal> {
        Ok(self.files[0].columns.inner(wire::position(params, name)?))
    }

    pub fn point(&self, source: u32, position: Position) -> Value {
        let (line, character) = self.files[source as usize].columns.outer(position);
        json!({ "line": line, "character": character })
    }

    pub fn range(&self, Place { source, start, end }: Place) -> Value {
        json!({ "start": self.point(source, start), "end": self.point(source, end) })
    }

    pub fn uri(&self, place: Place) -> &str {
        &self.files[place.source as usize].uri
    }

    pub fn location(&self, place: Place) -> Value {
        json!({ "uri": self.uri(place), "range": self.range(place) })
    }
}

/// A file that has never been saved has one too, if its folder has.
fn true_path(path: &Path) -> PathBuf {
    let in_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or(path.into())
}

/// A buffer that is no file is taken to be in the current folder.
fn path_of(uri: &str) -> PathBuf {
    let decoded = percent_decode_str(uri).decode_utf8_lossy();
    match decoded.strip_prefix("file://").map(|rest| rest.trim_start_matches("localhost")) {
        Some(path) if cfg!(windows) => path.trim_start_matches('/').into(),
        Some(path) => path.into(),
        None => decoded.replace(['/', '\\', ':'], "-").into(),
    }
}

pub(super) fn uri_of(path: &Path) -> String {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    let path = path.to_string_lossy();
    let path = if cfg!(windows) {
        format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"))
    } else {
        path.into()
    };
    format!("file://{}", utf8_percent_encode(&path, ESCAPED))
}
