//! The Gradescope autograder: two scripts, the instructor's file, and the source of this tool.

use std::io::{Cursor, Write};
use std::path::Path;

use garter_ir::dump::Format;
use toml::Table;
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::assignment::Assignment;
use crate::files::{self, cannot};
use crate::settings::Settings;
use crate::skeleton::RUST_VERSION;
use crate::{Result, private, suite};

const SCRIPTS: [&str; 2] = ["setup.sh", "run_autograder"];

pub fn zip(assignment: &Assignment, settings: &Settings) -> Result<Vec<u8>> {
    // A fault in a private test is better found now than when Gradescope builds its image.
    suite::graded(assignment, settings, Format::Json)?;

    let mut contents = vec![];
    for script in SCRIPTS {
        let text = files::read(&settings.checkout.join("course/bundle").join(script))?;
        let text = text.replace("@ASSIGNMENT@", &assignment.name).replace("@RUST@", RUST_VERSION);
        contents.push((script.to_owned(), text.into_bytes()));
    }
    let private = private::folder(assignment, settings)?;
    let mut own = settings.clone();
    own.private = private.as_ref().map(|_| "private".into());
    own.assignments.retain(|name, _| *name == assignment.name);
    let own = toml::to_string(&own).map_err(|error| error.to_string())?;
    contents.push(("course.toml".into(), own.into_bytes()));
    if let Some(private) = &private {
        let prefix = format!("private/{}/", assignment.name);
        contents.extend(read(private, files::below(private)?, &prefix)?);
    }
    contents.extend(read(&settings.checkout, source_paths(&settings.checkout)?, "garterc/")?);

    let mut zip = ZipWriter::new(Cursor::new(vec![]));
    for (path, bytes) in contents {
        let mode = if SCRIPTS.contains(&path.as_str()) { 0o755 } else { 0o644 };
        let started = zip.start_file(path, SimpleFileOptions::default().unix_permissions(mode));
        started.and_then(|()| Ok(zip.write_all(&bytes)?)).map_err(|error| error.to_string())?;
    }
    Ok(zip.finish().map_err(|error| error.to_string())?.into_inner())
}

/// What this tool is built from and cuts from: the root package, and each member of the workspace.
fn source_paths(checkout: &Path) -> Result<Vec<String>> {
    let root: Table = files::read_toml(&checkout.join("Cargo.toml"))?;
    let members = root.get("workspace").and_then(|it| it.get("members")?.as_array());
    let members = members.into_iter().flatten().filter_map(|it| it.as_str()?.split('/').next());
    let loose = ["Cargo.toml", "Cargo.lock", "LICENSE", "rustfmt.toml", ".devcontainer/Dockerfile"];
    let mut paths = Vec::from(loose.map(String::from));
    for folder in members.chain(["src"]) {
        paths.extend(
            files::below(&checkout.join(folder))?.iter().map(|it| format!("{folder}/{it}")),
        );
    }
    paths.sort();
    paths.dedup();
    Ok(paths)
}

fn read(folder: &Path, paths: Vec<String>, prefix: &str) -> Result<Vec<(String, Vec<u8>)>> {
    let read = |path: String| {
        let file = folder.join(&path);
        Ok((format!("{prefix}{path}"), std::fs::read(&file).map_err(cannot("read", &file))?))
    };
    paths.into_iter().map(read).collect()
}
