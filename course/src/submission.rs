//! What is taken from a submission: the Rust files of its pass, and nothing else.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::files::{self, Files};
use crate::skeleton::{STAMP, Stamp};

const MOST_FILES: usize = 500;
const MOST_BYTES: u64 = 4 << 20;

/// Whether a folder holds several submissions, and is not one itself.
pub fn is_class(folder: &Path) -> bool {
    let inside = folders(folder).unwrap_or_default();
    !is_project(folder) && inside.len() > 1 && inside.iter().any(|it| is_project(&project(it)))
}

/// The folders in a folder. A link is not followed, since it may lead to our solution.
pub fn folders(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut entries = files::entries(folder)?;
    entries.retain(|entry| is_real_folder(entry) && !entry.ends_with("__MACOSX"));
    Ok(entries)
}

/// The project in a submission. A zip often has it inside one more folder.
pub fn project(submission: &Path) -> PathBuf {
    match &folders(submission).unwrap_or_default()[..] {
        [only] if !is_project(submission) && is_project(&project(only)) => project(only),
        _ => submission.into(),
    }
}

/// The student's files, by their paths below `src/`. An error is for the student.
///
/// Without a `src/`, a file that was handed in alone stands for the `given` one of that name.
pub fn pass(project: &Path, given: &Files) -> Result<Files> {
    let folder = if is_project(project) { project.join("src") } else { project.into() };
    let mut paths = files::below(&folder)?;
    paths.retain(|path| path.ends_with(".rs") && path != "main.rs" && !path.starts_with("bin/"));
    let size = |path: &String| fs::metadata(folder.join(path)).map_or(0, |it| it.len());
    if paths.len() > MOST_FILES || paths.iter().map(size).sum::<u64>() > MOST_BYTES {
        return Err(format!("A pass may have {MOST_FILES} files, and {} MB.", MOST_BYTES >> 20));
    }
    let mut taken = Files::new();
    for path in paths {
        let namesakes = given.keys().filter(|it| **it == path || it.ends_with(&format!("/{path}")));
        let home = match Vec::from_iter(namesakes)[..] {
            _ if is_project(project) => &path,
            [only] => only,
            _ => continue,
        };
        taken.insert(home.clone(), files::read(&folder.join(&path))?);
    }
    if taken.is_empty() {
        return Err(
            "The submission has no pass: hand in the project, with its `src` folder.".into()
        );
    }
    Ok(taken)
}

/// A warning, if the project was not cut from what the grader has.
pub fn mismatch(project: &Path, ours: &Stamp) -> Option<String> {
    let path = project.join(STAMP);
    fs::symlink_metadata(&path).ok().filter(|it| it.is_file() && it.len() < MOST_BYTES)?;
    let Ok(theirs) = files::read_toml::<Stamp>(&path) else {
        return Some(format!("{STAMP} has been changed, so the skeleton's version is unknown."));
    };
    if theirs.assignment != ours.assignment {
        let (theirs, ours) = (theirs.assignment.escape_debug(), &ours.assignment);
        return Some(format!("This is the skeleton of `{theirs}`, but it is graded as `{ours}`."));
    }
    let version =
        |it: &Stamp| format!("{} ({})", it.version, it.fingerprint).escape_debug().to_string();
    (theirs != *ours).then(|| {
        format!(
            "Version mismatch: the skeleton was cut by version {}, but the grader is version {}.\n\
             The given code or the open holes differ. If the pass fails for that, move your work \
             to a new skeleton.",
            version(&theirs),
            version(ours)
        )
    })
}

/// Whether a folder is a Cargo project, as far as the grader cares.
pub fn is_project(folder: &Path) -> bool {
    is_real_folder(&folder.join("src"))
}

fn is_real_folder(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok_and(|it| it.is_dir())
}
