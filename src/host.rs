//! The operating system, as the driver's host: its files, and its shell.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::{fs, thread};

use garter_driver::{Host, Reply};
use garter_ir::typed::Told;

/// Of a command's standard error, so many bytes are kept. Its steps may be there.
const MOST_REMARKS: u64 = 32 << 20;
/// While a program is shrunk, a command may take so many seconds of the processor on each try.
#[cfg(unix)]
const SECONDS_A_TRY: u32 = 10;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum System {
    Plain,
    /// Commands are asked for their steps.
    Watching,
    /// Commands are run many times, on programs that may make them loop.
    Shrinking,
}

impl Host for System {
    fn find(&self, path: &Path) -> Option<PathBuf> {
        let file = fs::canonicalize(path).ok().filter(|file| file.is_file());
        #[cfg(unix)]
        let file = file.and_then(first_hard_link);
        file
    }

    fn is_folder(&self, path: &Path) -> bool {
        path.is_dir()
    }

    fn link(&self, path: &Path) -> Option<PathBuf> {
        let file = fs::canonicalize(path).ok().filter(|_| path.is_symlink())?;
        let folder = fs::canonicalize(path.with_file_name(".")).ok()?;
        let mut above = folder.ancestors().enumerate();
        above.find_map(|(up, it)| {
            Some(Path::new(&"../".repeat(up)).join(file.strip_prefix(it).ok()?))
        })
    }

    fn read(&self, file: &Path, limit: usize) -> Option<Vec<u8>> {
        crate::files::read(file, limit).ok()
    }

    /// Each of the command's three pipes has a thread, so none can fill and stall it.
    fn converse(&self, command: &str, question: &str, limit: usize) -> io::Result<Reply> {
        let mut child = self.shell(command)?;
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
            if *self == System::Shrinking && is_out_of_time(status) {
                return Err(io::Error::other("it ran out of time"));
            }
            reply.crash = (!status.success()).then(|| status.to_string());
            reply.remarks = remarks.join().unwrap_or_default();
            read.map(|_| reply)
        })
    }

    fn pass_on(&self, remarks: &str) {
        if *self != System::Shrinking {
            let _ = io::stderr().write_all(remarks.as_bytes());
        }
    }
}

impl System {
    fn shell(self, line: &str) -> io::Result<Child> {
        let mut shell = Command::new(if cfg!(windows) { "cmd" } else { "/bin/sh" });
        #[cfg(windows)]
        std::os::windows::process::CommandExt::raw_arg(&mut shell, format!("/C \"{line}\""));
        #[cfg(unix)]
        shell.arg("-c").arg(match self {
            System::Shrinking => {
                format!("ulimit -S -t {SECONDS_A_TRY} 2>/dev/null; ulimit -c 0\n{line}")
            }
            _ => line.into(),
        });
        if self == System::Watching {
            shell.env(Told::WANTED, "1");
        }
        shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()
    }
}

/// No hard link is truer than another, so a file keeps the path by which it was first found.
#[cfg(unix)]
fn first_hard_link(file: PathBuf) -> Option<PathBuf> {
    use std::{collections::BTreeMap, os::unix::fs::MetadataExt, sync::Mutex};
    static FIRST: Mutex<BTreeMap<(u64, u64), PathBuf>> = Mutex::new(BTreeMap::new());
    let identity = |path: &Path| fs::metadata(path).ok().map(|it| (it.dev(), it.ino()));
    let (key, mut all) = (identity(&file)?, FIRST.lock().ok()?);
    // In a long session, that path may since have become another file's.
    let first = all.remove(&key).filter(|it| identity(it) == Some(key)).unwrap_or(file);
    Some(all.entry(key).or_insert(first).clone())
}

/// Whether the limit of processor time ended the shell, or a command that it waited for.
fn is_out_of_time(status: ExitStatus) -> bool {
    const SIGXCPU: i32 = 24;
    #[cfg(unix)]
    if std::os::unix::process::ExitStatusExt::signal(&status) == Some(SIGXCPU) {
        return true;
    }
    status.code() == Some(128 + SIGXCPU)
}
