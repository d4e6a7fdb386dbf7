//! A skeleton's Cargo files. They are made from the checkout's, so they have the same versions.

use std::path::Path;
use std::process::Command;

use toml::{Table, Value};

use crate::Result;
use crate::assignment::Assignment;
use crate::files::{self, Files};

/// The crates that a skeleton has copies of: the name, the folder here, and the folder there.
pub const SHIPPED: [(&str, &str, &str); 2] =
    [("garter-ir", "ir", "ir"), ("garter-kit", "course/kit", "kit")];

/// The manifests and the lock file.
pub fn manifests(assignment: &Assignment, checkout: &Path) -> Result<Files> {
    let root: Table = files::read_toml(&checkout.join("Cargo.toml"))?;
    let workspace = table(&root, "workspace");
    let pass: Table = files::read_toml(&checkout.join(&assignment.source).join("Cargo.toml"))?;

    let mut files = Files::new();
    let of_crate = table(&pass, "dependencies").into_iter().map(|(name, _)| name);
    let mut own = assignment.crates.clone().unwrap_or(of_crate.collect());
    own.push("garter-kit".into());
    let mut needed = own.clone();
    for (_, here, there) in SHIPPED {
        let mut manifest: Table = files::read_toml(&checkout.join(here).join("Cargo.toml"))?;
        manifest.remove("dev-dependencies");
        needed.extend(table(&manifest, "dependencies").into_iter().map(|(name, _)| name));
        files.insert(format!("{there}/Cargo.toml"), manifest.to_string());
    }
    let mut versions = table(&workspace, "dependencies");
    versions.retain(|name, _| needed.iter().any(|it| it == name));
    for (name, _, there) in SHIPPED {
        versions
            .insert(name.into(), Value::Table(Table::from_iter([("path".into(), there.into())])));
    }

    let lines = |table: Table| table.into_iter().map(|(key, value)| format!("{key} = {value}\n"));
    let text = files::read(&checkout.join("course/skeleton/Cargo.toml.in"))?
        .replace("{{name}}", &assignment.name)
        .replace(
            "{{own}}\n",
            &String::from_iter(own.iter().map(|it| format!("{it}.workspace = true\n"))),
        )
        .replace("{{package}}\n", &String::from_iter(lines(table(&workspace, "package"))))
        .replace("{{versions}}\n", &String::from_iter(lines(versions)));
    files.insert("Cargo.toml".into(), text);
    files.insert("Cargo.lock".into(), files::read(&checkout.join("Cargo.lock"))?);
    Ok(files)
}

/// Has cargo drop from the lock file what the project does not use. It changes no version.
pub fn trim_lock_file(project: &Path) {
    // If this fails, the first build does the same. `cargo update` would take six times as long.
    let _ = Command::new("cargo")
        .args(["tree", "--offline", "--depth=0"])
        .current_dir(project)
        .output();
}

fn table(outer: &Table, key: &str) -> Table {
    outer.get(key).and_then(Value::as_table).cloned().unwrap_or_default()
}
