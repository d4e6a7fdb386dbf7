//! The little that the driver asks of the world: files, and commands.

use std::io;
use std::path::{Path, PathBuf};

/// Where the driver runs. By default a host has no files, and can run no command.
pub trait Host {
    /// The true path of the file at `path`, if there is one. Two paths that lead to one file have
    /// the same true path.
    fn find(&self, _path: &Path) -> Option<PathBuf> {
        None
    }

    /// Whether there is a folder at `path`.
    fn is_folder(&self, _path: &Path) -> bool {
        false
    }

    /// If `path` is a symbolic link, the way from its folder to the file itself.
    fn link(&self, _path: &Path) -> Option<PathBuf> {
        None
    }

    /// The bytes of a file, by its true path. Reading may stop once there are more than `limit`.
    fn read(&self, _file: &Path, _limit: usize) -> Option<Vec<u8>> {
        None
    }

    /// Runs a shell command on this standard input. It may be stopped once it has answered with
    /// more than `limit` bytes.
    fn converse(&self, _command: &str, _question: &str, _limit: usize) -> io::Result<Reply> {
        Err(io::Error::other("no command can be run here"))
    }

    /// Shows the user what a command that succeeded wrote to its standard error.
    fn pass_on(&self, _remarks: &str) {}
}

/// The true path of the file at `path`, or why there is none.
pub(crate) fn find(host: &dyn Host, path: &Path) -> Result<PathBuf, &'static str> {
    let why = || if host.is_folder(path) { "it is a folder" } else { "there is no such file" };
    host.find(path).ok_or_else(why)
}

/// The host that has nothing.
pub struct NoHost;

impl Host for NoHost {}

/// All that a command did.
#[derive(Default)]
#[non_exhaustive]
pub struct Reply {
    /// Its standard output.
    pub answer: Vec<u8>,
    /// Its standard error.
    pub remarks: String,
    /// How it ended, unless it succeeded.
    pub crash: Option<String>,
}
