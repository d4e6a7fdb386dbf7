//! What is taken from a submission: the Rust files of its pass, and nothing else.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::files::{self, Files, is_real_folder};
use crate::skeleton::{STAMP, Stamp};

const MOST_FILES: usize = 500;
const MOST_BYTES: u64 = 4 << 20;

/// The one project in a submission, which may lie in further folders, or else the submission.
pub fn project(submission: &Path, assignment: &str) -> Result<PathBuf> {
    let mut found = projects(submission);
    let is_meant =
        |project: &PathBuf| stamp(project).flatten().is_some_and(|it| it.assignment == assignment);
    if found.iter().any(is_meant) {
        found.retain(is_meant);
    }
    match &found[..] {
        [] => Ok(submission.into()),
        [only] => Ok(only.clone()),
        [first, second, ..] => {
            let [first, second] =
                [first, second].map(|it| it.strip_prefix(submission).unwrap_or(it));
            Err(format!("it has more than one project, such as {first:?} and {second:?}"))
        }
    }
}

/// The projects in a folder, unless it has Rust files of its own.
pub fn projects(folder: &Path) -> Vec<PathBuf> {
    let entries = files::entries(folder).unwrap_or_default();
    if is_project(folder) {
        return vec![folder.into()];
    } else if entries.iter().any(|it| it.extension().is_some_and(|ending| ending == "rs")) {
        return vec![];
    }
    let is_ours =
        |it: &PathBuf| ["ir", "kit", "target", "__MACOSX"].iter().any(|name| it.ends_with(name));
    let inside = entries.iter().filter(|it| is_real_folder(it) && !is_ours(it));
    inside.flat_map(|it| projects(it)).collect()
}

/// The `given` files with the student's in their place, by their paths below `src/`. An error is for
/// the student.
///
/// Without a `src/`, a file that was handed in alone stands for the given one of that name.
pub fn pass(project: &Path, given: &Files) -> Result<Files> {
    let folder = if is_project(project) { project.join("src") } else { project.into() };
    let mut paths = files::below(&folder)?;
    paths.retain(|path| path.ends_with(".rs") && path != "main.rs" && !path.starts_with("bin/"));
    let size = |path: &String| fs::metadata(folder.join(path)).map_or(0, |it| it.len());
    if paths.len() > MOST_FILES || paths.iter().map(size).sum::<u64>() > MOST_BYTES {
        return Err(format!("A pass may have {MOST_FILES} files, and {} MB.", MOST_BYTES >> 20));
    }
    let (mut pass, mut taken) = (given.clone(), 0);
    for path in paths {
        let namesakes = given.keys().filter(|it| Path::new(it).ends_with(&path));
        let home = match Vec::from_iter(namesakes)[..] {
            _ if is_project(project) => &path,
            [only] => only,
            _ => continue,
        };
        // `x.rs` may have become `x/mod.rs`, or the other way, and Rust takes only one of the two.
        match home.strip_suffix("/mod.rs") {
            Some(module) => pass.remove(&format!("{module}.rs")),
            None => pass.remove(&home.replace(".rs", "/mod.rs")),
        };
        pass.insert(home.clone(), files::read(&folder.join(&path))?);
        taken += 1;
    }
    if taken > 0 {
        return Ok(pass);
    }
    // The files may lie in one more folder.
    match &files::entries(&folder)?[..] {
        [only] if is_real_folder(only) => self::pass(only, given),
        _ => Err("The submission has no pass: hand in the project, with its `src` folder.".into()),
    }
}

/// A warning, if the project was not cut from what the grader has.
pub fn mismatch(project: &Path, ours: &Stamp) -> Option<String> {
    let Some(theirs) = stamp(project)? else {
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

/// A project's stamp, if it has one, and if that can be read.
fn stamp(project: &Path) -> Option<Option<Stamp>> {
    let path = project.join(STAMP);
    fs::symlink_metadata(&path).ok().filter(|it| it.is_file() && it.len() < MOST_BYTES)?;
    Some(files::read_toml(&path).ok())
}
