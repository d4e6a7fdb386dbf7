//! Who handed in what. A class is a folder or a zip, in any of these layouts:
//!
//! | from | a student's work is |
//! |---|---|
//! | anywhere | `alice/`, or `alice.zip` |
//! | Canvas | `smithalice_LATE_340934_208490284_anf-1.zip`, and other files that start alike |
//! | Moodle | `Alice Smith_12_assignsubmission_file_/anf.zip`, or a file that starts so |
//! | Gradescope | `assignment_7_export/submission_81/`, named in `submission_metadata.yml` |

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use tempfile::TempDir;

use crate::archive::{self, Allowance, is_zip};
use crate::files::{self, cannot};
use crate::{Result, submission};

pub const CLASS: Allowance = Allowance { files: 500_000, bytes: 4 << 30 };
const STUDENT: Allowance = Allowance { files: 5_000, bytes: 100 << 20 };
/// A zip may be in a zip, so many deep.
const DEEPEST_ZIP: usize = 3;

const METADATA: &str = "submission_metadata.yml";
/// The endings of what is handed in beside the code.
const DOCUMENTS: [&str; 8] = ["pdf", "txt", "md", "html", "docx", "png", "jpg", "jpeg"];
const OTHER_ARCHIVES: [&str; 7] = ["tar", "gz", "tgz", "xz", "bz2", "7z", "rar"];

/// One student's files and folders, each with the name that the student gave it.
#[derive(Default)]
pub struct Work {
    paths: Vec<(PathBuf, String)>,
    /// Whose it is, if its own name does not say.
    pub authors: Vec<String>,
}

/// A student's work as one folder, with no zip left in it.
pub struct Unpacked {
    pub folder: PathBuf,
    _scratch: Option<TempDir>,
}

/// Whether a folder holds several submissions, and is not one itself.
pub fn is_class(folder: &Path) -> bool {
    let all = roster(folder, &[]).unwrap_or_default();
    let paths = || all.values().map(|work| &work.paths[0]);
    let is_renamed = |(path, name): &(PathBuf, String)| !path.ends_with(name);
    let is_work = |it: &&(PathBuf, String)| it.0.is_dir() || is_zip(&it.0) || is_renamed(it);
    let has_pass = |it: &(PathBuf, String)| {
        is_renamed(it) || !submission::projects(&it.0).is_empty() || has_zip(&it.0)
    };
    !submission::is_project(folder) && paths().filter(is_work).count() > 1 && paths().any(has_pass)
}

/// Everything in a class's folder but the instructor's `own` files, by the name of its row.
pub fn roster(folder: &Path, own: &[&Path]) -> Result<BTreeMap<String, Work>> {
    let mut entries = files::entries(folder)?;
    let is_own = |entry: &Path| own.iter().any(|it| files::is_same(it, entry));
    entries.retain(|it| !it.ends_with("__MACOSX") && !it.ends_with(METADATA) && !is_own(it));
    if let [only] = &entries[..]
        && files::is_real_folder(only)
        && (only.join(METADATA).is_file() || is_class(only))
    {
        return roster(only, own);
    }
    let mut all = BTreeMap::<String, Work>::new();
    for path in entries {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let renamed = canvas(&name).or_else(|| moodle(&name)).filter(|_| !path.is_dir());
        let (student, own_name) = renamed.unwrap_or((name.clone(), name));
        all.entry(student).or_default().paths.push((path, own_name));
    }
    let (metadata, mut current) = (files::read(&folder.join(METADATA)).unwrap_or_default(), "");
    for line in metadata.lines() {
        if let Some(author) = line.strip_prefix("  - :name: ") {
            all.get_mut(current).into_iter().for_each(|work| work.authors.push(author.into()));
        } else if !line.starts_with(' ') {
            current = line.trim_end_matches(':');
        }
    }
    Ok(all)
}

/// Splits `NAME_[LATE_]USER_FILE_own-1.rs`, where `-1` marks a second upload.
fn canvas(name: &str) -> Option<(String, String)> {
    let is_number = |it: &str| !it.is_empty() && it.bytes().all(|it| it.is_ascii_digit());
    let fields = Vec::from_iter(name.split('_'));
    let user = 1 + fields[1..].windows(3).position(|it| is_number(it[0]) && is_number(it[1]))?;
    let own = fields[user + 2..].join("_");
    let (stem, ending) = own.rsplit_once('.')?;
    let stem = stem.rsplit_once('-').filter(|it| is_number(it.1)).map_or(stem, |it| it.0);
    Some((fields[..=user].join("_"), format!("{stem}.{ending}")))
}

fn moodle(name: &str) -> Option<(String, String)> {
    let (student, rest) = name.split_once("_assignsubmission_")?;
    Some((student.into(), rest.split_once('_')?.1.into()))
}

impl Work {
    /// What is in a folder that the instructor has named.
    pub fn of(folder: &Path) -> Work {
        // The dot follows a link, which in a class is refused.
        Work { paths: vec![(folder.join("."), "work".into())], authors: vec![] }
    }

    /// An error says why the work cannot be graded.
    pub fn unpack(&self) -> Result<Unpacked> {
        if self.paths.iter().any(|(path, _)| path.is_symlink()) {
            return Err("it is a link, and links are not followed".into());
        }
        let (mut folder, mut scratch, mut allowance) = (self.paths[0].0.clone(), None, STUDENT);
        if !folder.is_dir() || self.paths.len() > 1 || is_packed(&folder) {
            let made = tempfile::tempdir().map_err(cannot("write", &env::temp_dir()))?;
            for (path, name) in &self.paths {
                copy(path, &made.path().join(name), &mut allowance)?;
            }
            (folder, scratch) = (made.path().to_owned(), Some(made));
            for depth in (1..).take_while(|_| is_packed(&folder)) {
                if depth > DEEPEST_ZIP {
                    return Err(format!("its zips are more than {DEEPEST_ZIP} deep"));
                }
                for zip in contents(&folder).into_iter().filter(|it| is_zip(it)) {
                    let inside = zip.with_extension("unzipped");
                    archive::unpack(&zip, &inside, &mut allowance)?;
                    fs::remove_file(&zip).map_err(cannot("remove", &zip))?;
                }
            }
            folder = innermost(folder);
        }
        let code = Vec::from_iter(contents(&folder).into_iter().filter(|it| !ends(it, &DOCUMENTS)));
        if !code.is_empty() && code.iter().all(|it| ends(it, &OTHER_ARCHIVES)) {
            return Err("of archives, only zips are read".into());
        }
        Ok(Unpacked { folder, _scratch: scratch })
    }
}

/// Copies a file, or the zips in a folder.
fn copy(from: &Path, to: &Path, allowance: &mut Allowance) -> Result<()> {
    if !from.is_dir() {
        // A pipe or a device would keep us waiting.
        let copied = if from.is_file() { fs::copy(from, to) } else { Ok(0) };
        return copied.map(drop).map_err(cannot("copy", from));
    }
    let mut zips = files::below(from)?.into_iter().filter(|it| is_zip(&from.join(it)));
    zips.try_for_each(|zip| archive::unpack(&from.join(&zip), &to.join(zip), allowance))
}

/// Whether a folder's code, if it has any, is in zips.
fn is_packed(folder: &Path) -> bool {
    has_zip(folder) && contents(folder).iter().all(|it| is_zip(it) || ends(it, &DOCUMENTS))
}

fn has_zip(path: &Path) -> bool {
    is_zip(path) || contents(path).iter().any(|it| is_zip(it))
}

/// A zip often has all that matters inside one more folder.
fn innermost(folder: PathBuf) -> PathBuf {
    let mut entries = files::entries(&folder).unwrap_or_default();
    entries.retain(|it| !ends(it, &DOCUMENTS));
    match &entries[..] {
        [only] if only.is_dir() && !only.ends_with("src") => innermost(only.clone()),
        _ => folder,
    }
}

fn contents(folder: &Path) -> Vec<PathBuf> {
    files::below(folder).unwrap_or_default().into_iter().map(|it| folder.join(it)).collect()
}

fn ends(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|own| endings.iter().any(|it| own.eq_ignore_ascii_case(it)))
}
