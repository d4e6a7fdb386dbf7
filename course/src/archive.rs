//! Reads zips, which may be broken, or far larger than they look.

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Component, Path, PathBuf};

use crate::Result;

/// How much may still be unpacked.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub files: usize,
    pub bytes: u64,
}

/// What is in these folders is not unpacked, and does not count.
const LITTER: [&str; 3] = ["target", ".git", "__MACOSX"];

pub fn is_zip(path: &Path) -> bool {
    let is_file = fs::symlink_metadata(path).is_ok_and(|it| it.is_file());
    is_file && path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("zip"))
}

/// Unpacks a zip into a folder. Links are left out.
pub fn unpack(zip: &Path, folder: &Path, allowance: &mut Allowance) -> Result<()> {
    let name = zip.file_name().unwrap_or_default().to_string_lossy();
    extract(zip, folder, allowance)
        .map_err(|why| format!("cannot unpack {}: {why}", name.escape_debug()))
}

fn extract(zip: &Path, folder: &Path, left: &mut Allowance) -> io::Result<()> {
    let Allowance { files, bytes } = *left;
    let too_much =
        || io::Error::other(format!("it has more than {files} files or {} MB", bytes >> 20));
    let mut zip = zip::ZipArchive::new(BufReader::new(File::open(zip)?))?;
    fs::create_dir_all(folder)?;
    for index in 0..zip.len() {
        let mut entry = zip.by_index(index)?;
        // Some of Windows' tools write its own separator.
        let name = entry.name().replace('\\', "/");
        let parts = || Path::new(&name).components().filter(|it| *it != Component::CurDir);
        if !parts().all(|part| matches!(part, Component::Normal(_))) {
            return Err(io::Error::other("a path in it leads outside it"));
        }
        let is_kept = |part: &Component| !LITTER.iter().any(|it| part.as_os_str() == *it);
        let path = folder.join(PathBuf::from_iter(parts().take_while(is_kept)));
        let is_file = parts().all(|it| is_kept(&it)) && !name.ends_with('/');
        if entry.is_symlink() || !is_file && path.exists() {
            continue;
        }
        left.files = left.files.checked_sub(1).ok_or_else(too_much)?;
        fs::create_dir_all(if is_file { crate::files::parent(&path) } else { &path })?;
        if is_file {
            // The size that a zip states may be a lie.
            let written =
                io::copy(&mut entry.by_ref().take(left.bytes + 1), &mut File::create(&path)?)?;
            left.bytes = left.bytes.checked_sub(written).ok_or_else(too_much)?;
            #[cfg(unix)]
            if entry.unix_mode().is_some_and(|mode| mode & 0o100 != 0) {
                fs::set_permissions(&path, std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
            }
        }
    }
    Ok(())
}
