//! The operating system, as the driver's host: its files, and its shell.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{fs, thread};

use garter_driver::{Host, Reply};

/// Of a command's standard error, so many bytes are kept.
const MOST_REMARKS: u64 = 64 << 10;

pub(crate) struct System;

impl Host for System {
    fn find(&self, path: &Path) -> Option<PathBuf> {
        fs::canonicalize(path).ok().filter(|file| file.is_file())
    }

    fn read(&self, file: &Path, limit: usize) -> Option<Vec<u8>> {
        crate::files::read(file, limit).ok()
    }

    /// Each of the command's three pipes has a thread, so none can fill and stall it.
    fn converse(&self, command: &str, question: &str, limit: usize) -> io::Result<Reply> {
        let mut child = shell(command)?;
        let (Some(mut input), Some(output), Some(mut errors)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            unreachable!("all three are piped")
        };
        thread::scope(|scope| {
            // A command need not read its input, so a closed pipe is no fault.
            scope.spawn(move || input.write_all(question.as_bytes()));
            let remarks = scope.spawn(move || {
                let mut remarks = vec![];
                let _ = errors.by_ref().take(MOST_REMARKS).read_to_end(&mut remarks);
                let _ = io::copy(&mut errors, &mut io::sink());
                String::from_utf8_lossy(&remarks).into_owned()
            });
            let mut reply = Reply::default();
            let read = output.take(limit as u64 + 1).read_to_end(&mut reply.answer);
            if read.is_err() || reply.answer.len() > limit {
                child.kill()?;
            }
            let status = child.wait()?;
            reply.crash = (!status.success()).then(|| status.to_string());
            reply.remarks = remarks.join().unwrap_or_default();
            read.map(|_| reply)
        })
    }

    fn pass_on(&self, remarks: &str) {
        let _ = io::stderr().write_all(remarks.as_bytes());
    }
}

fn shell(line: &str) -> io::Result<Child> {
    #[cfg(windows)]
    let mut shell = Command::new("cmd");
    #[cfg(windows)]
    std::os::windows::process::CommandExt::raw_arg(&mut shell, format!("/C \"{line}\""));
    #[cfg(not(windows))]
    let mut shell = Command::new("/bin/sh");
    #[cfg(not(windows))]
    shell.args(["-c", line]);
    shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()
}
