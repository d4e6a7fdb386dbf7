//! The wall around a submission: bubblewrap gives it no network, and of the files only the system,
//! the Rust toolchain and its own folder.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

const SYSTEM: [&str; 8] =
    ["/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/opt", "/nix/store"];
/// What programs need of `/etc`, by the start of its name.
const SETTINGS: [&str; 5] = ["alternatives", "ld.so", "java", "python", "localtime"];
/// The variables that are passed on, by the ends of their names. Another may hold a password.
const VARIABLES: [&str; 5] = ["PATH", "HOME", "RUSTFLAGS", "LANG", "LC_ALL"];

pub struct Wall {
    /// What a submission must not see, wherever it is.
    secrets: Vec<PathBuf>,
    /// What every submission may read.
    shared: Vec<PathBuf>,
    path: OsString,
}

impl Wall {
    pub fn new(secrets: &[&Path]) -> Wall {
        let home = env::home_dir().unwrap_or_default();
        let cargo = env::var_os("CARGO_HOME").map_or(home.join(".cargo"), PathBuf::from);
        let sysroot = Command::new("rustc").args(["--print", "sysroot"]).output().ok();
        let sysroot = sysroot.map(|it| PathBuf::from(String::from_utf8_lossy(&it.stdout).trim()));

        let mut settings = crate::files::entries(Path::new("/etc")).unwrap_or_default();
        settings
            .retain(|it| SETTINGS.iter().any(|name| it.to_string_lossy()[5..].starts_with(name)));
        let mut shared = Vec::from_iter(SYSTEM.map(PathBuf::from).into_iter().chain(settings));
        shared.extend(["registry", "config.toml"].map(|it| cargo.join(it)));
        shared.extend(sysroot.clone().filter(|it| it.is_dir()));

        // The toolchain's own programs come first, since rustup is in the home folder.
        let path = sysroot.map(|it| it.join("bin")).into_iter().chain(search_path());
        let others = [home, cargo].into_iter().chain(on_path("garterc"));
        let secrets = secrets.iter().map(|it| it.to_path_buf()).chain(others);
        Wall {
            secrets: secrets.filter_map(|it| it.canonicalize().ok()).collect(),
            shared,
            path: env::join_paths(path).unwrap_or_default(),
        }
    }

    /// A command that takes a program and its arguments, and runs them in `folder`.
    pub fn around(&self, folder: &Path, readable: &[PathBuf], writable: &Path) -> Command {
        let mut mounts: Vec<(&str, Option<&Path>, &Path)> = vec![];
        for secret in self.secrets.iter().filter(|it| !readable.contains(it)) {
            if self.shared.iter().any(|it| secret.starts_with(it) && secret != it) {
                let blank = secret.is_file().then_some(Path::new("/dev/null"));
                mounts.push((
                    if secret.is_file() { "--ro-bind" } else { "--tmpfs" },
                    blank,
                    secret,
                ));
            }
        }
        let read = self.shared.iter().chain(readable);
        mounts.extend(read.map(|it| ("--ro-bind-try", Some(it.as_path()), it.as_path())));
        mounts.push(("--bind", Some(writable), writable));
        // What is inside another must be mounted after it.
        mounts.sort_by_key(|(.., path)| path.components().count());

        let mut command = Command::new(on_path("bwrap").unwrap_or("bwrap".into()));
        command.args(["--unshare-all", "--cap-drop", "ALL", "--die-with-parent", "--new-session"]);
        command.args(["--proc", "/proc", "--dev", "/dev", "--tmpfs", "/tmp"]);
        for (how, from, to) in mounts {
            command.arg(how).args(from).arg(to);
        }
        let is_kept =
            |name: &OsString| VARIABLES.iter().any(|it| name.to_string_lossy().ends_with(it));
        command.env_clear().envs(env::vars_os().filter(|(name, _)| is_kept(name)));
        command.env("PATH", &self.path).arg("--chdir").arg(folder);
        command
    }

    /// What the instructor's shell command names outside `folder`: a script with the files beside
    /// it, or an interpreter with the rest of its installation. No folder is given that has a secret.
    pub fn named_by(&self, line: &str, folder: &Path) -> Vec<PathBuf> {
        let quoted = line.split(['"', '\'']);
        let words =
            quoted.chain(line.split(|it: char| it.is_whitespace() || "\"';|&<>()=:".contains(it)));
        let mut named = vec![];
        for word in words.filter(|it| !it.starts_with("/dev") && !it.starts_with("/proc")) {
            let in_home = ["~/", "$HOME/"].iter().find_map(|it| word.strip_prefix(it));
            let (path, levels) = match in_home {
                Some(rest) => (env::home_dir().map(|home| home.join(rest)), 1),
                None if word.starts_with('/') => (Some(word.into()), 1),
                None if word.starts_with("../") => (folder.join(word).canonicalize().ok(), 1),
                None => (on_path(word), 2),
            };
            let target = path.as_ref().and_then(|it| it.canonicalize().ok());
            for path in path.iter().chain(&target).filter(|it| it.exists()) {
                let is_open = |it: &&Path| {
                    let has_secret = self.secrets.iter().any(|secret| secret.starts_with(it));
                    it.is_file() || !has_secret && !it.ends_with(".local") && *it != env::temp_dir()
                };
                let is_shared = self.shared.iter().any(|it| path.starts_with(it));
                let levels = if path.is_dir() || is_shared { 0 } else { levels };
                let widest = path.ancestors().take(levels + 1).take_while(is_open).last();
                named.extend(
                    widest.filter(|_| !is_shared || self.secrets.contains(path)).map(PathBuf::from),
                );
            }
        }
        named
    }
}

fn search_path() -> Vec<PathBuf> {
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .filter(|it| it.is_absolute())
        .collect()
}

fn on_path(name: &str) -> Option<PathBuf> {
    search_path().iter().map(|it| it.join(name)).find(|it| !name.contains('/') && it.is_file())
}
