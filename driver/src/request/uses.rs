//! Loads the files that a nano-ML or Typed uScheme program names in `(use file)`.

use std::path::PathBuf;

use garter_ir::{Header, Set, Source};

use super::{LARGEST_SOURCE, MOST_FILES};
use crate::Host;

/// Adds to the header all that its source, which was read from `path`, uses. A file is looked for
/// beside the one that uses it, and then in the current folder. One that cannot be read, or that
/// is past a limit, is left for `parse` to report at its place.
pub(super) fn load(host: &dyn Host, header: &mut Header, path: &str) {
    let mut paths = vec![PathBuf::from(path)];
    let mut tried = Set::from_iter([header.sources[0].name.clone()]);
    let (mut next, mut room) = (0, LARGEST_SOURCE);
    while let Some(user) = header.sources.get(next) {
        for (written, name) in garter_parse::used_files(user) {
            let candidates = [paths[next].with_file_name(&written), written.into()];
            let find = |path: PathBuf| Some((host.find(&path)?, path));
            if paths.len() <= MOST_FILES
                && tried.insert(name.clone())
                && let Some((file, path)) = candidates.into_iter().find_map(find)
                && let Some(bytes) = host.read(&file, room).filter(|bytes| bytes.len() <= room)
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
