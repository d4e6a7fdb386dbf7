//! Loads the files that a Garter program imports, since a pass does no I/O.

use std::path::PathBuf;

use garter_ir::{Diagnostic, Header, Map, Set, Source};

use super::{LARGEST_SOURCE, MOST_FILES};
use crate::{Failure, Host};

/// Adds to the header all that its source, which was read from `path`, imports, each file once.
pub(super) fn load(host: &dyn Host, header: &mut Header, path: &str) -> Result<(), Failure> {
    // The path by which each source was reached, and the source that each true path became.
    let mut paths = vec![PathBuf::from(path)];
    let mut loaded = Map::from_iter(host.find(&paths[0]).map(|file| (file, 0)));
    let mut names = Set::from_iter([header.sources[0].name.clone()]);
    let (mut next, mut room) = (0, LARGEST_SOURCE);
    while let Some(importer) = header.sources.get(next) {
        for (place, written, name) in garter_parse::imported_files(importer, next as u32) {
            if !names.insert(name.clone()) {
                continue;
            }
            let path = paths[next].with_file_name("").join(written);
            let text = match host.find(&path) {
                _ if paths.len() > MOST_FILES => Err(format!("the limit is {MOST_FILES} files")),
                None => Err("there is no such file".into()),
                Some(file) => match *loaded.entry(file.clone()).or_insert(paths.len()) {
                    earlier if earlier < paths.len() => {
                        Ok(garter_parse::alias(&header.sources[earlier].name))
                    }
                    _ => decode(host.read(&file, room), &mut room),
                },
            };
            let text =
                text.map_err(|why| {
                    let fault = Diagnostic::new(place, format!("Cannot import {name}: {why}"));
                    Failure::refused(
                        header,
                        vec![fault.note(
                            "the path starts at the folder of the file that has the `import`",
                        )],
                    )
                })?;
            paths.push(path);
            header.sources.push(Source { name, text });
        }
        next += 1;
    }
    Ok(())
}

fn decode(bytes: Option<Vec<u8>>, room: &mut usize) -> Result<String, String> {
    let bytes = bytes.ok_or("it cannot be read")?;
    let too_large = || format!("the limit for all imports together is {} MB", LARGEST_SOURCE >> 20);
    *room = room.checked_sub(bytes.len()).ok_or_else(too_large)?;
    garter_parse::decode(&bytes).map_err(|why| why.to_string())
}
