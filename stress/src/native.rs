//! Runs an executable, and says how it went in the interpreters' terms.

use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use garter_ir::machine::{Ending, Limit};

/// Far more than any program takes that an interpreter has finished.
const PATIENCE: Duration = Duration::from_secs(20);

/// Whether executables can be made on this host.
pub fn is_possible() -> bool {
    !garter_runtime::OBJECT.is_empty()
}

pub struct Run {
    pub output: Vec<u8>,
    pub ending: Ending,
    pub collected: bool,
}

/// Runs an executable with a nursery of so many bytes.
pub fn run(executable: &[u8], input: &str, nursery: usize) -> io::Result<Run> {
    let folder = tempfile::tempdir()?;
    let [program, stdin, stdout, stderr] =
        ["program", "stdin", "stdout", "stderr"].map(|name| folder.path().join(name));
    fs::write(&program, executable)?;
    #[cfg(unix)]
    fs::set_permissions(&program, std::os::unix::fs::PermissionsExt::from_mode(0o700))?;
    fs::write(&stdin, input)?;

    let mut command = Command::new(&program);
    command.env("GARTER_NURSERY", nursery.to_string()).env("GARTER_STATS", "1");
    command.env("GARTER_STACK", "64M").env("GARTER_HEAP", "256M");
    command.stdin(fs::File::open(stdin)?);
    command.stdout(fs::File::create(&stdout)?).stderr(fs::File::create(&stderr)?);
    let status = loop {
        match command.spawn() {
            // Another thread has forked while the file was being written.
            Err(error) if error.kind() == io::ErrorKind::ExecutableFileBusy => thread::yield_now(),
            child => break wait(child?)?,
        }
    };

    let stderr = String::from_utf8_lossy(&fs::read(stderr)?).into_owned();
    let (error, statistics) = stderr.rsplit_once("collections: ").unwrap_or((&stderr, "0 "));
    let ending = match (status.code(), error.trim_end()) {
        (Some(0), "") => Ending::Finished,
        (Some(1), "Error: stack overflow") => Ending::Limit(Limit::Stack),
        (Some(1), "Error: out of memory") => Ending::Limit(Limit::Heap),
        (Some(1), error) => Ending::Error(error.into()),
        (_, error) => Ending::Stuck(format!("{status} {error}")),
    };
    Ok(Run { output: fs::read(stdout)?, ending, collected: !statistics.starts_with("0 ") })
}

fn wait(mut child: Child) -> io::Result<ExitStatus> {
    let start = Instant::now();
    while child.try_wait()?.is_none() && start.elapsed() < PATIENCE {
        thread::sleep(start.elapsed() / 4 + Duration::from_micros(200));
    }
    child.kill()?;
    child.wait()
}
