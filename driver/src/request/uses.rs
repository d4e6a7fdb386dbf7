//! Loads the files that a nano-ML or Typed uScheme program names in `(use file)`,
//! since a pass does no I/O.

use std::path::{Path, PathBuf};

use garter_ir::{Header, Language, Map, Set, Source};

use super::MOST_FILES;
use crate::{Host, script};

/// Adds to the header all that its source, which was read from `path`, uses. A file that cannot be
/// read, or that would take the sources past `room` bytes, is left for `parse` to report at its place.
pub(super) fn load(host: &dyn Host, header: &mut Header, path: &str, mut room: usize) {
    // The path by which each source was reached, and the source that each true path became.
    let mut paths = vec![PathBuf::from(path)];
    let mut loaded = Map::from_iter(host.find(&paths[0]).map(|file| (file, 0)));
    let mut tried = Set::from_iter([header.sources[0].name.clone()]);
    let mut next = 0;
    while let Some(user) = header.sources.get(next) {
        for (candidates, name) in named_files(header.language, user, &paths[next]) {
            let find = |path: PathBuf| Some((host.find(&path)?, path));
            if paths.len() <= MOST_FILES
                && tried.insert(name.clone())
                && let Some((file, path)) = candidates.into_iter().find_map(find)
                && let Some(text) = match loaded.get(&file) {
                    // It is one file under two names, and `use` takes it in under each.
                    Some(&earlier) => Some(header.sources[earlier].text.clone()),
                    None => read(host, &file, room),
                }
                && let Some(left) = room.checked_sub(text.len())
            {
                room = left;
                loaded.entry(file).or_insert(paths.len());
                paths.push(path);
                header.sources.push(Source { name, text });
            }
        }
        next += 1;
    }
}

/// For each file that the source at `path` names: where to look for it, in order, and the name that
/// `parse` will know it by.
fn named_files(language: Language, source: &Source, path: &Path) -> Vec<(Vec<PathBuf>, String)> {
    if !script::LANGUAGES.contains(&language) {
        return vec![];
    }
    let beside_or_here = |file: &str| vec![path.with_file_name(file), file.into()];
    let used = garter_parse::used_files(source).into_iter();
    used.map(|(written, name)| (beside_or_here(&written), name)).collect()
}

fn read(host: &dyn Host, file: &Path, room: usize) -> Option<String> {
    let bytes = host.read(file, room).filter(|bytes| bytes.len() <= room)?;
    garter_parse::decode(&bytes).ok()
}
