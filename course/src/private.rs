//! The instructor's private tests. One that is misplaced would be passed over, and change the marks
//! without a word, so it is refused.

use std::path::PathBuf;

use crate::assignment::Assignment;
use crate::settings::Settings;
use crate::{Result, files, written};

/// The folder of an assignment's private tests, if it has one.
pub fn folder(assignment: &Assignment, settings: &Settings) -> Result<Option<PathBuf>> {
    let Some(private) = &settings.private else { return Ok(None) };
    let (name, assignments) = (&assignment.name, crate::assignment::names(settings)?);
    let is_step = |path: &str| assignment.all_steps.iter().any(|it| it == written::step_of(path));
    for path in files::below(private)? {
        let (top, rest) = path.split_once('/').unwrap_or(("", &path));
        let is_test = [".gtr", ".calls", ".heap"].iter().any(|it| path.ends_with(it));
        let is_remark =
            path.ends_with(['~', '#']) || path.ends_with(".md") || path.contains("README");
        let fault = match (top == name, is_test) {
            (true, true) if !is_step(rest) => {
                format!("is in no step's folder: there are {}", assignment.all_steps.join(", "))
            }
            (true, false) if (is_step(rest) || rest.contains('/')) && !is_remark => {
                "would not be run: a test ends in .gtr, .calls or .heap, and a remark in .md".into()
            }
            (true, _) => continue,
            _ if !is_test || assignments.iter().any(|it| it == top) => continue,
            _ if is_step(rest) || is_step(top) => {
                format!("is in no assignment's folder: those of `{name}` go in {name}/STEP/")
            }
            _ => {
                eprintln!(
                    "Warning: the private test {path} is in no assignment's folder, and is not run."
                );
                continue;
            }
        };
        return Err(format!("the private test {path} {fault}"));
    }
    Ok(Some(private.join(name)).filter(|it| it.is_dir()))
}
