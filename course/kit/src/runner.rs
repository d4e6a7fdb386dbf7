//! Runs a command that may panic, loop or flood its output.
//!
//! Its three streams are files, not pipes, so nothing that it leaves running can keep us waiting.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::thread;
use std::time::{Duration, Instant};

use crate::section;

/// The most that a command may write to its standard error.
const MOST_REMARKS: u64 = 8 << 20;
/// What Rust says when a stack is full.
const OVERFLOW: &str = "has overflowed its stack";
/// Lines of standard error that a run time wrote, and that tell a student nothing.
const NOISE: [&str; 3] =
    ["note: run with `RUST_BACKTRACE", "fatal runtime error: stack", "Picked up JAVA_TOOL_OPTIONS"];

/// How a command is run.
pub struct Runner<'a> {
    /// A folder for the command's streams, which nothing else is using.
    pub folder: &'a Path,
    /// How long it may take.
    pub patience: Duration,
    /// The most bytes that it may answer with.
    pub longest_answer: u64,
    /// Ends all that the command has started.
    pub end: fn(&mut Child),
}

/// Why a command gave no answer.
#[derive(Debug)]
pub struct Trouble {
    /// What happened, and the command's standard error.
    pub message: String,
    /// Whether it ran out of time.
    pub timed_out: bool,
}

impl Runner<'_> {
    /// Sends the question to the command's standard input, and gives its standard output.
    pub fn ask(
        &self,
        command: &mut Command,
        question: &str,
    ) -> io::Result<Result<String, Trouble>> {
        let [input, output, errors] = ["in", "out", "err"].map(|name| self.folder.join(name));
        // New files, so that nothing left over from the last run can write to them.
        for file in [&input, &output, &errors] {
            let _ = fs::remove_file(file);
        }
        fs::write(&input, question)?;
        let (answer, said) = (File::create(&output)?, File::create(&errors)?);
        command.stdin(File::open(&input)?).stdout(answer.try_clone()?).stderr(said.try_clone()?);
        let floods = || {
            let length = |file: &File| file.metadata().map_or(0, |it| it.len());
            length(&answer) > self.longest_answer || length(&said) > MOST_REMARKS
        };
        let mut child = command.spawn()?;
        let status = self.wait(&mut child, floods);
        (self.end)(&mut child);
        child.wait()?;

        let (status, remarks) = (status?, self.remarks()?);
        let what = match status {
            _ if floods() => "It wrote far too much, and was stopped.".into(),
            Some(status) if status.success() => return Ok(Ok(read(&output, self.longest_answer)?)),
            _ if remarks.contains(OVERFLOW) => "It recursed too deep. Does it ever stop?".into(),
            _ if remarks.contains("memory allocation of") => "It ran out of memory.".into(),
            Some(status) if !used_up_its_time(status) => format!("It failed ({status})."),
            _ => "It ran out of time. Does it loop?".into(),
        };
        let timed_out = !floods() && status.is_none_or(used_up_its_time);
        Ok(Err(Trouble { message: format!("{what}\n{remarks}"), timed_out }))
    }

    /// What the last command wrote to its standard error, under a title. Of a long text it has the
    /// start and the end, where a panic is.
    pub(crate) fn remarks(&self) -> io::Result<String> {
        const FIRST: usize = 12;
        const LAST: usize = 26;
        let text = read(&self.folder.join("err"), MOST_REMARKS)?;
        let is_noise = |line: &str| NOISE.iter().any(|start| line.starts_with(start));
        let mut lines = Vec::from_iter(text.trim().lines().filter(|line| !is_noise(line)));
        let skipped = FIRST..lines.len().saturating_sub(LAST);
        let gap = format!("({} lines are left out)", skipped.len());
        if skipped.len() > 1 {
            lines.splice(skipped, [gap.as_str()]);
        }
        Ok(match lines[..] {
            [] => String::new(),
            _ => section("Its standard error", &lines.join("\n")),
        })
    }

    /// Gives no status if the command has to be stopped.
    fn wait(&self, child: &mut Child, floods: impl Fn() -> bool) -> io::Result<Option<ExitStatus>> {
        let start = Instant::now();
        loop {
            let status = child.try_wait()?;
            if status.is_some() || floods() || start.elapsed() > self.patience {
                return Ok(status);
            }
            thread::sleep(Duration::from_millis(1) + (start.elapsed() / 20).min(LONGEST_NAP));
        }
    }
}

const LONGEST_NAP: Duration = Duration::from_millis(10);

/// Whether the system ended the command at its limit of processor time.
fn used_up_its_time(status: ExitStatus) -> bool {
    const SIGXCPU: i32 = 24;
    #[cfg(unix)]
    if std::os::unix::process::ExitStatusExt::signal(&status) == Some(SIGXCPU) {
        return true;
    }
    // A shell passes a signal on in this way.
    status.code() == Some(128 + SIGXCPU)
}

fn read(path: &Path, most: u64) -> io::Result<String> {
    let mut bytes = vec![];
    File::open(path)?.take(most).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
