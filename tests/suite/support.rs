//! Runs `garterc`, and what it makes, as a user would.

#![allow(dead_code, reason = "two test programs share this file, and each uses a part")]

use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use garter_ir::{Header, Language};

/// The checkout.
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// The compiler under test.
pub const GARTERC: &str = env!("CARGO_BIN_EXE_garterc");
/// Whether executables can be made on this host.
pub fn native() -> bool {
    !garter_runtime::OBJECT.is_empty()
}

/// The same, for a test that checks less if they cannot. That is then said.
pub fn can_link() -> bool {
    native() || skip("x86-64 Linux")
}

/// The names of the passes that every Garter program goes through at this level.
pub fn usual_passes(level: u8) -> Vec<String> {
    let mut header = Header::new(Language::Garter, "", "");
    header.options.level = level;
    let steps = garter_driver::schedule(&header);
    steps.iter().filter(|step| !step.is_occasional()).map(|step| step.name().into()).collect()
}

/// Only a command that hangs takes so long.
const PATIENCE: Duration = Duration::from_secs(300);

/// What a command did.
#[derive(Clone, Debug, PartialEq)]
pub struct Ran {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    /// Asserts that it succeeded with nothing on standard error, and gives its output.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert!(self.status == Some(0) && self.stderr.is_empty(), "{self:#?}");
        self.stdout
    }

    /// Asserts its status, and that the first line of its standard error has these words.
    #[track_caller]
    pub fn fails(self, status: i32, words: &str) -> Ran {
        assert!(!words.is_empty(), "say which failure: every message has the empty string in it");
        let first_line = self.stderr.lines().next().unwrap_or_default();
        assert!(self.status == Some(status) && first_line.contains(words), "{words:?}? {self:#?}");
        self
    }
}

/// Runs `garterc` in an empty folder, with no input.
pub fn garterc(arguments: &[&str]) -> Ran {
    Folder::new().garterc(arguments)
}

/// A temporary folder to work in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    /// A new folder with one file in it.
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Folder {
        let folder = Folder::new();
        folder.write(name, contents);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The files in it and below it, sorted.
    pub fn files(&self) -> Vec<String> {
        files_below(self.0.path()).iter().map(|file| relative(file, self.0.path())).collect()
    }

    /// A command that will run in it, with `garterc` on its `PATH`.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let path = env::var_os("PATH").unwrap_or_default();
        let ours = Path::new(GARTERC).parent().unwrap().to_owned();
        let path = env::join_paths([ours].into_iter().chain(env::split_paths(&path))).unwrap();
        let mut command = Command::new(program.as_ref());
        command.current_dir(&self.0).env("PATH", path);
        command
    }

    pub fn garterc(&self, arguments: &[&str]) -> Ran {
        self.garterc_reading(arguments, "")
    }

    pub fn garterc_reading(&self, arguments: &[&str], input: &str) -> Ran {
        run(self.command(GARTERC).args(arguments), input)
    }

    pub fn shell(&self, line: &str) -> Ran {
        run(self.command("sh").args(["-c", line]), "")
    }
}

/// Runs a command to its end, or panics if it hangs.
pub fn run(command: &mut Command, input: &str) -> Ran {
    let mut streams = [(); 3].map(|()| tempfile::tempfile().unwrap());
    streams[0].write_all(input.as_bytes()).unwrap();
    streams[0].rewind().unwrap();
    let [stdin, stdout, stderr] = streams.each_ref().map(|file| file.try_clone().unwrap());
    let status = wait(command.stdin(stdin).stdout(stdout).stderr(stderr).spawn().unwrap());
    let [_, stdout, stderr] = streams.map(|mut file| {
        let mut bytes = vec![];
        file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    });
    Ran { status, stdout, stderr }
}

/// Waits for a child, and gives its exit status unless a signal ended it.
pub fn wait(mut child: Child) -> Option<i32> {
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() && start.elapsed() < PATIENCE {
        thread::sleep(
            (start.elapsed() / 8).clamp(Duration::from_millis(1), Duration::from_secs(1)),
        );
    }
    child.kill().unwrap();
    let status = child.wait().unwrap();
    assert!(start.elapsed() < PATIENCE, "the command hung");
    status.code()
}

/// Whether a tool is installed. If not, this says that a test is skipped.
pub fn installed(tool: &str) -> bool {
    Command::new(tool).arg("--version").output().is_ok() || skip(&format!("`{tool}`"))
}

/// Says that this test leaves something untried, and gives `false`. CI has it fail instead.
pub fn skip(need: &str) -> bool {
    assert!(env::var_os("GARTER_SKIP_NOTHING").is_none(), "this test needs {need}");
    let test =
        thread::current().name().filter(|name| *name != "main").unwrap_or("the tests").to_owned();
    // Unlike `eprintln!`, this gets past the test harness.
    let _ = writeln!(std::io::stderr(), "skipped all or part of {test}: it needs {need}");
    false
}

/// All the files in a folder and below it, sorted.
pub fn files_below(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder:?}: {error}"));
    let entries = entries.map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries
        .flat_map(|path| if path.is_dir() { files_below(&path) } else { vec![path] })
        .collect();
    files.sort();
    files
}

/// A path from `base`, written with slashes.
pub fn relative(path: &Path, base: impl AsRef<Path>) -> String {
    path.strip_prefix(base).unwrap().to_string_lossy().replace('\\', "/")
}

/// Whether expected outputs are to be rewritten, not compared.
pub fn refreshing() -> bool {
    env::var_os("UPDATE_EXPECT").is_some()
}

/// How many times over to run a random test: `GARTER_ROUNDS=100` makes a long one.
pub fn rounds() -> u64 {
    std::env::var("GARTER_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}
