//! Limits on what a student's code may use, whom it runs as, and what it can reach.
//!
//! A shell sets the limits with `ulimit`. Where there is none, only the runner's own limits hold.

use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use crate::wall::Wall;

#[derive(Clone, Copy)]
pub struct Sandbox<'w> {
    /// Seconds of processor time, for each process.
    pub seconds: u32,
    /// The memory of each process, besides the stack of a pass.
    pub megabytes: u32,
    pub user: Option<u32>,
    pub wall: Option<&'w Wall>,
}

/// Where a command runs, and what it can reach from behind a wall.
pub struct Room {
    pub folder: PathBuf,
    pub readable: Vec<PathBuf>,
    pub writable: PathBuf,
}

impl Room {
    /// One folder, to read and write.
    pub fn of(folder: &Path) -> Room {
        let folder = std::path::absolute(folder).unwrap_or(folder.into());
        // A mount needs the real path. On Windows that is one which `cmd` cannot start in.
        let folder = folder.canonicalize().ok().filter(|_| cfg!(unix)).unwrap_or(folder);
        Room { folder: folder.clone(), readable: vec![], writable: folder }
    }
}

impl Sandbox<'_> {
    /// Why nothing can run behind this sandbox's wall, if that is so.
    pub fn obstacle(self) -> Option<String> {
        if !cfg!(target_os = "linux") {
            return Some("bubblewrap needs Linux".into());
        }
        let scratch = tempfile::tempdir().ok()?;
        match self.shell("true", &Room::of(scratch.path())).output() {
            Ok(ran) if ran.status.success() => None,
            Ok(ran) => {
                Some(format!("bubblewrap fails ({})", String::from_utf8_lossy(&ran.stderr).trim()))
            }
            Err(_) => Some("bubblewrap is not installed".into()),
        }
    }

    /// A shell that runs `line` within the limits.
    pub fn shell(self, line: &str, room: &Room) -> Command {
        let mut command = match self.wall {
            Some(wall) => wall.around(&room.folder, &room.readable, &room.writable),
            None => Command::new(SHELL),
        };
        command.args(self.wall.map(|_| SHELL)).current_dir(&room.folder);
        self.confine(&mut command, line);
        // Else Java sizes its heap and its threads by the machine, and breaks the limit at once.
        let java = format!("-XX:MaxRAM={}m -XX:MaxRAMPercentage=75", self.megabytes);
        command.env("JAVA_TOOL_OPTIONS", java + " -XX:ActiveProcessorCount=1");
        command
    }
}

const SHELL: &str = if cfg!(unix) { "/bin/sh" } else { "cmd" };

#[cfg(unix)]
impl Sandbox<'_> {
    /// Runs a program within the limits.
    pub fn program(self, program: &Path, room: &Room) -> Command {
        let mut command = self.shell(r#"exec "$0" "$@""#, room);
        command.arg(program);
        command
    }

    fn confine(self, shell: &mut Command, line: &str) {
        use std::os::unix::process::CommandExt;
        const MOST_PROCESSES: u32 = 512;
        const LARGEST_FILE_IN_BLOCKS: u32 = 1 << 20;

        let Sandbox { seconds, megabytes, user, .. } = self;
        // `-d` counts all that is writable, so a thread's whole stack, touched or not.
        let mut limits = format!(
            "ulimit -S -t {seconds}; ulimit -H -t {}; ulimit -d {}; ulimit -c 0; ulimit -f {};",
            seconds + 1,
            ((megabytes as usize) << 10) + (garter_kit::STACK_BYTES >> 10),
            LARGEST_FILE_IN_BLOCKS
        );
        if let Some(user) = user {
            // dash and bash spell this differently.
            limits += &format!(" ulimit -u {MOST_PROCESSES} || ulimit -p {MOST_PROCESSES};");
            shell.uid(user).gid(user);
        }
        shell.arg("-c").arg(format!("{{ {limits} }} 2>/dev/null\n{line}")).process_group(0);
    }
}

#[cfg(windows)]
impl Sandbox<'_> {
    pub fn program(self, program: &Path, room: &Room) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&room.folder);
        command
    }

    /// `cmd` does not read quotes as other programs do, so it gets the line as it is.
    fn confine(self, shell: &mut Command, line: &str) {
        std::os::windows::process::CommandExt::raw_arg(shell, format!("/C \"{line}\""));
    }
}

/// Ends a command, and the rest of the process group that it leads.
pub fn end(child: &mut Child) {
    if cfg!(unix) {
        let kill = format!("kill -s KILL -- -{}", child.id());
        let _ = Command::new(SHELL).args(["-c", &kill]).stderr(Stdio::null()).status();
    }
    let _ = child.kill();
}

/// Lets the sandbox's user, if it has one, write in a folder.
pub fn hand_over(folder: &Path, user: Option<u32>) -> std::io::Result<()> {
    #[cfg(unix)]
    return user.map_or(Ok(()), |_| std::os::unix::fs::chown(folder, user, user));
    #[cfg(not(unix))]
    user.map_or(Ok(()), |_| {
        Err(std::io::Error::other(format!(
            "only Unix can hand {} to another user",
            folder.display()
        )))
    })
}
