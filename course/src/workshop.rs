//! Where passes are built. One project and one build folder serve every submission of every
//! assignment, so the languages are compiled once.

use std::fs::{self, File};
use std::path::{self, Path, PathBuf};
use std::time::Duration;

use garter_kit::{Runner, section};
use tempfile::TempDir;

use crate::files::{self, Files, cannot};
use crate::sandbox::{self, Room, Sandbox};
use crate::{Result, manifest};

/// What the compiler may use on a student's pass, since a macro or a constant can loop too.
const BUILD_SECONDS: u32 = 60;
const BUILD_MEGABYTES: u32 = 2000;

pub struct Workshop<'w> {
    folder: PathBuf,
    sandbox: Sandbox<'w>,
    /// Another grader that shares the folder waits for this.
    _lock: File,
}

/// A pass that has been built, in a folder that is its own.
pub struct Built {
    pub program: PathBuf,
    pub folder: TempDir,
}

impl<'w> Workshop<'w> {
    /// Takes the workshop, and builds in it all that is not the student's.
    pub fn open(folder: &Path, frame: &Files, sandbox: Sandbox<'w>) -> Result<Self> {
        let folder = path::absolute(folder).map_err(cannot("use", folder))?;
        let is_first_use = !folder.join("target").exists();
        if !folder.join("lock").exists() && files::entries(&folder).is_ok_and(|it| !it.is_empty()) {
            return Err(format!("{} is not empty, and is no workshop", folder.display()));
        }
        let lock = fs::create_dir_all(&folder).and_then(|()| File::create(folder.join("lock")));
        let lock =
            lock.and_then(|lock| lock.lock().map(|()| lock)).map_err(cannot("use", &folder))?;
        let sandbox = Sandbox { seconds: BUILD_SECONDS, megabytes: BUILD_MEGABYTES, ..sandbox };
        let workshop = Workshop { folder: Room::of(&folder).folder, sandbox, _lock: lock };
        let target = workshop.folder.join("target");
        let made =
            fs::create_dir_all(&target).and_then(|()| sandbox::hand_over(&target, sandbox.user));
        made.map_err(cannot("use", &target))?;
        if is_first_use {
            eprintln!("Building the languages, once, in {}", workshop.folder.display());
        }

        files::write_all(&workshop.project(), frame)?;
        for stale in files::below(&workshop.project())? {
            if !frame.contains_key(&stale) {
                let _ = fs::remove_file(workshop.project().join(stale));
            }
        }
        workshop.replace_pass(&Files::from([("lib.rs".into(), String::new())]))?;
        manifest::trim_lock_file(&workshop.project());
        let unhurried = Sandbox { seconds: 3600, megabytes: 4 * BUILD_MEGABYTES, ..sandbox };
        if !is_first_use && workshop.cargo(unhurried, "--lib")?.is_ok() {
            return Ok(workshop);
        }
        // This is our own code, and it may need the network for its crates.
        let built = workshop.cargo(Sandbox { wall: None, ..unhurried }, "--lib")?;
        built.map_err(|why| format!("cannot build the code that students are given. {why}"))?;
        if sandbox.wall.is_some() {
            let built = workshop.cargo(unhurried, "--lib")?;
            built.map_err(|why| format!("cargo fails behind the wall: try --no-wall. {why}"))?;
        }
        Ok(workshop)
    }

    /// Builds the command `name` from a pass's files. The inner error is for the student.
    pub fn build(&self, name: &str, pass: &Files) -> Result<Result<Built>> {
        self.replace_pass(pass)?;
        self.forget(name);
        if let Err(why) = self.cargo(self.sandbox, "--bins")? {
            return Ok(Err(format!("The pass does not compile.\n{why}")));
        }
        let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
        let folder = tempfile::tempdir_in(&self.folder).map_err(cannot("write", &self.folder))?;
        let (built, program) =
            (self.folder.join("target/debug").join(&file), folder.path().join(file));
        let copied = fs::copy(&built, &program)
            .and_then(|_| sandbox::hand_over(folder.path(), self.sandbox.user));
        copied.map_err(cannot("copy", &built))?;
        Ok(Ok(Built { program, folder }))
    }

    /// Removes what the last pass was built to, which the next could include.
    fn forget(&self, name: &str) {
        for folder in ["target/debug", "target/debug/deps"] {
            for path in files::entries(&self.folder.join(folder)).unwrap_or_default() {
                let file = path.file_name().unwrap_or_default().to_string_lossy();
                if [name, "pass", "libpass"]
                    .contains(&file.split(['-', '.']).next().unwrap_or_default())
                {
                    let _ = fs::remove_file(&path);
                }
            }
        }
    }

    fn project(&self) -> PathBuf {
        self.folder.join("project")
    }

    /// Leaves no file of the last pass, and no doubt for cargo that this one is new.
    fn replace_pass(&self, pass: &Files) -> Result<()> {
        let source = self.project().join("src");
        let mut files = pass.clone();
        files.insert("main.rs".into(), files::read(&source.join("main.rs"))?);
        fs::remove_dir_all(&source).map_err(cannot("clear", &source))?;
        files::write_all(&source, &files)
    }

    fn cargo(&self, sandbox: Sandbox, targets: &str) -> Result<Result<()>> {
        let (folder, writable) = (self.project(), self.folder.join("target"));
        let room = Room { readable: vec![folder.clone()], folder, writable };
        let mut cargo = sandbox.program(Path::new("cargo"), &room);
        cargo.args(["build", "--quiet", "--color=never", targets, "--target-dir"]);
        cargo.arg(&room.writable).args(sandbox.wall.map(|_| "--offline"));
        cargo.env("CARGO_INCREMENTAL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
        let streams = tempfile::tempdir().map_err(cannot("write", &std::env::temp_dir()))?;
        let patience = Duration::from_secs(3 * u64::from(sandbox.seconds));
        let runner =
            Runner { folder: streams.path(), patience, longest_answer: 1 << 20, end: sandbox::end };
        let outcome =
            runner.ask(&mut cargo, "").map_err(|error| format!("cannot run cargo: {error}"))?;
        Ok(outcome.map(drop).map_err(|trouble| {
            let said = files::read(&streams.path().join("err")).unwrap_or_default();
            // Warnings may come first, and are not why it failed.
            match format!("\n{said}").split_once("\nerror") {
                Some((_, rest)) if !trouble.timed_out => {
                    section("The compiler says", &format!("error{rest}"))
                }
                _ => trouble.message,
            }
        }))
    }
}
