//! Loads the files that a nano-ML or Typed uScheme program names in `(use file)`.

use std::path::{Path, PathBuf};

use garter_ir::{Header, Set, Source};

use super::files;

/// A program may use so many files.
const MAX_USED_FILES: usize = 1000;

/// Adds to the header all that its source, which was read from `path`, uses. A file is looked for
/// beside the one that uses it, and then in the current folder. One that cannot be read, or that
/// would take the sources past `room` bytes, is left for `parse` to report at its place.
pub(super) fn load(header: &mut Header, path: &str, mut room: usize) {
    if !crate::script::is_script(header.language) {
        return;
    }
    let mut paths = vec![PathBuf::from(path)];
    let mut tried = Set::from_iter([header.sources[0].name.clone()]);
    let mut next = 0;
    while let Some(user) = header.sources.get(next) {
        for (written, name) in garter_parse::used_files(user) {
            let candidates = [paths[next].with_file_name(&written), Path::new(".").join(&written)];
            if paths.len() <= MAX_USED_FILES
                && tried.insert(name.clone())
                && let Some(path) = candidates.into_iter().find(|path| path.is_file())
                && let Ok(bytes) = files::read(&Path::new(".").join(&path).to_string_lossy(), room)
                && bytes.len() <= room
                && let Ok(text) = garter_parse::decode(&bytes)
            {
                room -= bytes.len();
                paths.push(path);
                header.sources.push(Source { name, text });
            }
        }
        next += 1;
    }
}
