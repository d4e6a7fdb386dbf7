//! Limits on what a student's code may use, and whom it runs as.
//!
//! A shell sets them with `ulimit`. Where there is none, only the runner's own limits hold.

use std::path::Path;
use std::process::{Child, Command, Stdio};

#[derive(Clone, Copy)]
pub struct Sandbox {
    /// Seconds of processor time, for each process.
    pub seconds: u32,
    pub megabytes: u32,
    pub user: Option<u32>,
}

#[cfg(unix)]
impl Sandbox {
    /// A shell that runs `line` within the limits. Further arguments become `$0`, `$1`, ...
    pub fn shell(self, line: &str) -> Command {
        use std::os::unix::process::CommandExt;
        const MOST_PROCESSES: u32 = 512;
        const LARGEST_FILE_IN_BLOCKS: u32 = 1 << 20;

        let Sandbox { seconds, megabytes, user } = self;
        // `-d` counts what is writable, so a JVM may still reserve its huge address space.
        let mut limits = format!(
            "ulimit -S -t {seconds}; ulimit -H -t {}; ulimit -d {}; ulimit -c 0; ulimit -f {};",
            seconds + 1,
            megabytes << 10,
            LARGEST_FILE_IN_BLOCKS
        );
        let mut command = Command::new("/bin/sh");
        if let Some(user) = user {
            // dash and bash spell this differently.
            limits += &format!(" ulimit -u {MOST_PROCESSES} || ulimit -p {MOST_PROCESSES};");
            command.uid(user).gid(user);
        }
        command.arg("-c").arg(format!("{{ {limits} }} 2>/dev/null\n{line}")).process_group(0);
        command
    }

    /// Runs a program within the limits.
    pub fn program(self, program: &Path) -> Command {
        let mut command = self.shell(r#"exec "$0" "$@""#);
        command.arg(program);
        command
    }
}

#[cfg(not(unix))]
impl Sandbox {
    pub fn shell(self, line: &str) -> Command {
        let mut command = Command::new("cmd");
        command.args(["/C", line]);
        command
    }

    pub fn program(self, program: &Path) -> Command {
        Command::new(program)
    }
}

/// Ends a command, and the rest of the process group that it leads.
pub fn end(child: &mut Child) {
    if cfg!(unix) {
        let kill = format!("kill -s KILL -- -{}", child.id());
        let _ = Command::new("/bin/sh").args(["-c", &kill]).stderr(Stdio::null()).status();
    }
    let _ = child.kill();
}

/// Lets the sandbox's user, if it has one, write in a folder.
pub fn hand_over(folder: &Path, user: Option<u32>) -> std::io::Result<()> {
    #[cfg(unix)]
    return user.map_or(Ok(()), |_| std::os::unix::fs::chown(folder, user, user));
    #[cfg(not(unix))]
    user.map_or(Ok(()), |_| Err(std::io::Error::other("--as-user needs Unix")))
}
