//! Reads and writes the user's files, and loses none.
//!
//! An output appears whole or not at all, and never in the place of a file that has been read.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::{cell::RefCell, fs};

use crate::{Failure, interrupt};

/// These name a stream that is already open, even if it leads to a plain file.
const STREAMS: [&str; 4] = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"];

thread_local! {
    static INPUTS: RefCell<Vec<PathBuf>> = RefCell::default();
}

/// Reads a file, or standard input for `-`. It stops one byte beyond `limit`.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let name = path.display();
    if path.is_dir() {
        return Err(Failure::Usage(format!("{name} is a folder: name a file in it")));
    }
    let mut bytes = vec![];
    let mut take = |reader: &mut dyn Read| reader.take(limit as u64 + 1).read_to_end(&mut bytes);
    let (read, real_path) = match path.to_str() {
        Some("-") => (take(&mut io::stdin()), Path::new("/dev/stdin")),
        _ => (fs::File::open(path).and_then(|mut file| take(&mut file)), path),
    };
    read.map_err(|error| {
        let meant = with_another_ending(path)
            .filter(|_| error.kind() == io::ErrorKind::NotFound)
            .map(|other| format!("; did you mean {}?", other.display()));
        let meant = meant.unwrap_or_default();
        Failure::Usage(format!("cannot read {name}: {}{meant}", cause(&error)))
    })?;
    INPUTS.with_borrow_mut(|inputs| inputs.extend(fs::canonicalize(real_path)));
    Ok(bytes)
}

/// A file that is named like `path` but for its case and its ending, which some systems hide.
fn with_another_ending(path: &Path) -> Option<PathBuf> {
    let start = format!("{}.", path.file_stem()?.to_str()?.to_lowercase());
    let entries = fs::read_dir(Path::new(".").join(path.parent()?)).ok()?;
    let names = entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let name = names.filter(|name| name.to_lowercase().starts_with(&start)).min()?;
    Some(path.with_file_name(name))
}

/// Writes to standard output. If its reader has gone, that ends `garterc` quietly.
pub(crate) fn print(text: &str) -> Result<(), Failure> {
    // A console of Windows shows colour only once it is asked to, or by calls of its own.
    let mut output = anstream::AutoStream::always(io::stdout().lock());
    let written = output.write_all(text.as_bytes()).and_then(|()| output.flush());
    written.map_err(|error| unwritable(Path::new("standard output"), &error))
}

/// Writes to the file that `-o` names, or else to standard output.
pub(crate) fn write(path: Option<&str>, text: &str) -> Result<(), Failure> {
    match path {
        None | Some("-") => print(text),
        Some(path) => write_file(Path::new(path), text.as_bytes(), 0o666),
    }
}

/// Writes a file, with these permissions if the host has such.
pub(crate) fn write_file(path: &Path, bytes: &[u8], mode: u32) -> Result<(), Failure> {
    let refuse = |why| Failure::Usage(format!("{} {why}: name another with -o", path.display()));
    // Following a symbolic link keeps it a link.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let is_stream = STREAMS.iter().any(|stream| path.starts_with(stream));
    let written = match fs::metadata(path) {
        Ok(found) if found.is_dir() => return Err(refuse("is a folder")),
        // A device, a pipe or an open stream cannot be replaced, only written to.
        found if is_stream || found.as_ref().is_ok_and(|found| !found.is_file()) => {
            fs::File::options().append(true).open(path).and_then(|mut file| file.write_all(bytes))
        }
        _ if INPUTS.with_borrow(|inputs| inputs.contains(&target)) => {
            return Err(refuse("is the input, which the output would overwrite"));
        }
        _ => interrupt::held_back(|| Ok(draft(&target, bytes, mode)?.persist(&target)?)),
    };
    written.map_err(|error| unwritable(path, &error))
}

/// Writes a temporary file beside `target`, from where a rename can put it in place at a stroke.
#[cfg_attr(not(unix), expect(unused_variables))]
fn draft(target: &Path, bytes: &[u8], mode: u32) -> io::Result<tempfile::TempPath> {
    let mut options = fs::File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
    let folder = target.parent().unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new().make_in(folder, |path| options.open(path))?;
    draft.as_file_mut().write_all(bytes)?;
    Ok(draft.into_temp_path())
}

/// The complaint about an output.
pub(crate) fn unwritable(path: &Path, error: &io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::Status(0),
        _ => Failure::Usage(format!("cannot write {}: {}", path.display(), cause(error))),
    }
}

/// The system's words for an error, without its number.
fn cause(error: &io::Error) -> String {
    let words = error.to_string();
    words.split(" (os error").next().unwrap_or_default().into()
}
