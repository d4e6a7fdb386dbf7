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
            let refuse = |header: &Header, why: &str| {
                let fault = Diagnostic::new(place, format!("Cannot import {name}: {why}"));
                let note = "the path starts at the folder of the file that has the `import`";
                Failure::refused(header, vec![fault.note(note)])
            };
            if paths.len() > MOST_FILES {
                return Err(refuse(header, &format!("the limit is {MOST_FILES} files")));
            }
            let file = crate::host::find(host, &path).map_err(|why| refuse(header, why))?;
            let index = *loaded.entry(file.clone()).or_insert(paths.len());
            if index == paths.len() {
                let text = decode(host.read(&file, room), &mut room);
                let text = text.map_err(|why| refuse(header, &why))?;
                // Its own imports start where it really is, so a link is only an alias.
                let (path, name) = match host.link(&path) {
                    Some(way) => {
                        let folder = name.rfind(['/', '\\']).map_or("", |end| &name[..=end]);
                        (path.with_file_name(&way), format!("{folder}{}", way.display()))
                    }
                    None => (path.clone(), name.clone()),
                };
                names.insert(name.clone());
                paths.push(path);
                header.sources.push(Source { name, text });
            }
            if header.sources[index].name != name {
                let text = garter_parse::alias(&header.sources[index].name);
                paths.push(path);
                header.sources.push(Source { name, text });
            }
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
