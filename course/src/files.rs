//! Reading and writing. A file or a folder is written whole, or not at all.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::Result;

/// Texts by their relative paths, which have `/` on every system.
pub type Files = BTreeMap<String, String>;

/// The checkout that the current folder is in, or else the one that this tool was built from.
pub fn checkout() -> Result<PathBuf> {
    let here = env::current_dir().unwrap_or_default();
    let mut folders = here.ancestors().chain(Path::new(env!("CARGO_MANIFEST_DIR")).parent());
    let found = folders.find(|folder| folder.join("course/assignments").is_dir());
    let why = "run this in a checkout of garterc: skeletons are cut from its source";
    found.map(Path::to_owned).ok_or_else(|| why.into())
}

/// A file's text. One that is not UTF-8 is decoded as a source would be.
pub fn read(path: &Path) -> Result<String> {
    let text = String::from_utf8(fs::read(path).map_err(cannot("read", path))?)
        .or_else(|other| garter_parse::decode(other.as_bytes()))
        .map_err(|_| format!("{} is not plain text", path.display()))?;
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n"))
}

pub fn read_toml<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T> {
    toml::from_str(&read(path)?).map_err(|error| format!("{}: {error}", path.display()))
}

/// The entries of a folder, sorted, without the hidden ones.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).map_err(cannot("read", folder))?.flatten();
    let shown = entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut paths = Vec::from_iter(shown.map(|entry| entry.path()));
    paths.sort();
    Ok(paths)
}

/// The relative paths of the files below a folder. Links and build folders are passed over.
pub fn below(folder: &Path) -> Result<Vec<String>> {
    let mut found = vec![];
    for path in entries(folder)? {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let kind = fs::symlink_metadata(&path).map_err(cannot("read", &path))?;
        if kind.is_dir() && !["target", "node_modules", "__MACOSX"].contains(&&*name) {
            found.extend(below(&path)?.into_iter().map(|rest| format!("{name}/{rest}")));
        } else if kind.is_file() {
            found.push(name.into_owned());
        }
    }
    Ok(found)
}

/// The files below a folder, with `prefix` before their paths.
pub fn read_all(folder: &Path, prefix: &str) -> Result<Files> {
    let read = |path: String| Ok((format!("{prefix}{path}"), read(&folder.join(path))?));
    below(folder)?.into_iter().map(read).collect()
}

/// Writes files below a folder. One that is already right keeps its time, so cargo rests.
pub fn write_all(folder: &Path, files: &Files) -> Result<()> {
    for (path, text) in files {
        let path = folder.join(path);
        if fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
            continue;
        }
        let made = fs::create_dir_all(parent(&path));
        made.and_then(|()| fs::write(&path, text)).map_err(cannot("write", &path))?;
    }
    Ok(())
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    // A device, such as /dev/stdout, cannot be replaced.
    if path.is_symlink() || path.exists() && !path.is_file() {
        return fs::write(path, bytes).map_err(cannot("write", path));
    }
    let written = fs::create_dir_all(parent(path)).and_then(|()| {
        let draft = tempfile::tempdir_in(parent(path))?;
        fs::write(draft.path().join("draft"), bytes)?;
        fs::rename(draft.path().join("draft"), path)
    });
    written.map_err(cannot("write", path))
}

/// Has `fill` write a folder, which must be new or empty.
pub fn write_folder(path: &Path, fill: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    if path.exists() && fs::read_dir(path).map_err(cannot("write", path))?.next().is_some() {
        return Err(format!("{} is not empty: choose a new folder", path.display()));
    }
    let is_new = !path.exists();
    fs::create_dir_all(path).map_err(cannot("write", path))?;
    fill(path).inspect_err(|_| {
        let _ = fs::remove_dir_all(path).and_then(|()| match is_new {
            true => Ok(()),
            false => fs::create_dir(path),
        });
    })
}

/// Writes to standard output, whose reader may have seen enough.
pub fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.to_string()),
        _ => Ok(()),
    }
}

/// The words for a failure to `act` on a path.
pub fn cannot(act: &str, path: &Path) -> impl Fn(io::Error) -> String {
    move |error| format!("cannot {act} {}: {error}", path.display())
}

/// Whether it is a folder, and not a link to one, which may lead to our solution.
pub fn is_real_folder(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok_and(|it| it.is_dir())
}

pub fn is_same(one: &Path, other: &Path) -> bool {
    one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

pub fn parent(path: &Path) -> &Path {
    path.parent().filter(|parent| parent != &Path::new("")).unwrap_or(Path::new("."))
}

/// A number that stands for some texts, and is the same on every host (FNV-1a).
pub fn fingerprint<'a>(texts: impl IntoIterator<Item = &'a str>) -> u64 {
    let bytes = texts.into_iter().flat_map(|text| text.bytes().chain([0]));
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}
