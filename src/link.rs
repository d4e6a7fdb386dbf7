//! Makes an executable of assembly and the run time, with `as` and `ld`.

use std::process::{Command, Stdio};
use std::{env, fs, io, path::Path};

use crate::{Failure, interrupt};

/// Why this host cannot make an executable, if it cannot.
pub(crate) fn obstacle() -> Option<String> {
    if garter_runtime::OBJECT.is_empty() {
        return Some("executables can only be made on x86-64 Linux".into());
    }
    let path = env::var_os("PATH").unwrap_or_default();
    let found = |tool: &str| env::split_paths(&path).any(|folder| folder.join(tool).is_file());
    let missing = ["as", "ld"].into_iter().find(|tool| !found(tool))?;
    Some(format!("`{missing}` was not found: install the package `binutils`, which has it"))
}

/// Assembles and links, and gives the bytes of a static executable.
pub fn link(assembly: &str) -> Result<Vec<u8>, Failure> {
    if let Some(obstacle) = obstacle() {
        return Err(Failure::Usage(obstacle));
    }
    interrupt::held_back(|| {
        let scratch = tempfile::tempdir().map_err(no_scratch)?;
        let [source, object, runtime, executable] =
            ["program.s", "program.o", "runtime.o", "program"]
                .map(|name| scratch.path().join(name));
        fs::write(&source, assembly).map_err(no_scratch)?;
        fs::write(&runtime, garter_runtime::OBJECT).map_err(no_scratch)?;
        // `as` runs in the user's folder, since a debugger looks for the source from there.
        tool("as", &["--64"], &[&source], &object)?;
        tool(
            "ld",
            &["-static", "--gc-sections", "-z", "noexecstack"],
            &[&object, &runtime],
            &executable,
        )?;
        fs::read(&executable).map_err(no_scratch)
    })
}

fn tool(name: &str, flags: &[&str], inputs: &[&Path], output: &Path) -> Result<(), Failure> {
    let mut command = Command::new(name);
    // In the C locale it loads no translations, and its complaints can be told apart.
    command.args(flags).args(inputs).arg("-o").arg(output).env("LC_ALL", "C").stdin(Stdio::null());
    let cannot_start = |error| Failure::Usage(format!("cannot run `{name}`: {error}"));
    let outcome = command.output().map_err(cannot_start)?;
    if outcome.status.success() {
        return Ok(());
    }
    let complaint = String::from_utf8_lossy(&outcome.stderr);
    let complaint: Vec<_> = complaint.lines().take(20).collect();
    let message = format!("`{name}` failed ({}):\n{}", outcome.status, complaint.join("\n"));
    let blames_the_program = ["Error:", "undefined reference", "multiple definition", "relocation"];
    Err(if blames_the_program.iter().any(|words| message.contains(words)) {
        Failure::Pass { name: "emit".into(), message: format!("wrote assembly on which {message}") }
    } else {
        Failure::Usage(message)
    })
}

/// The complaint about a temporary file.
pub(crate) fn no_scratch(error: io::Error) -> Failure {
    let folder = env::temp_dir();
    let folder = folder.display();
    Failure::Usage(format!(
        "cannot use the temporary folder {folder}: {error}\nTMPDIR names another"
    ))
}
