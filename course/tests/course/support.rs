//! A scratch folder to run the tool in.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, LazyLock, Mutex};
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

pub const COURSE: &str = env!("CARGO_MANIFEST_DIR");
const WORKSHOP: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/workshop");

/// A workshop builds one pass at a time, so there are two. The second is a copy of the first, once
/// that has built the languages and the most crates that any assignment needs.
static WORKSHOPS: LazyLock<Mutex<[Arc<str>; 2]>> = LazyLock::new(|| {
    let (scratch, copy) = (Scratch::new(), format!("{WORKSHOP}-copy"));
    scratch.output(&["grade", "peephole", ".", "--workshop", WORKSHOP]);
    let _ = fs::remove_dir_all(&copy);
    assert_eq!(run(Command::new("cp").args(["-Rp", WORKSHOP, &copy])).stderr, "");
    Mutex::new([WORKSHOP.into(), copy.into()])
});

/// A few random programs show that they work, and keep the tests quick.
const SETTINGS: &str = "random = 4\n";

pub struct Scratch {
    folder: TempDir,
    workshop: OnceCell<Arc<str>>,
}

pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// A row of the CSV, by the names of its columns.
pub type Row = BTreeMap<String, String>;

impl Scratch {
    pub fn new() -> Scratch {
        Scratch::with_settings("")
    }

    /// A folder whose `course.toml` goes on with these lines.
    pub fn with_settings(more: &str) -> Scratch {
        let scratch = Scratch { folder: TempDir::new().unwrap(), workshop: OnceCell::new() };
        scratch.write("course.toml", &format!("{SETTINGS}{more}"));
        scratch
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.folder.path().join(path)
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    pub fn write(&self, path: &str, text: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), text).unwrap();
    }

    pub fn tool(&self, arguments: &[&str]) -> Ran {
        run(&mut self.command(arguments))
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut tool = Command::new(env!("CARGO_BIN_EXE_garter-course"));
        tool.args(arguments).current_dir(self.path(""));
        if !arguments.contains(&"--course") {
            tool.args(["--course", "course.toml"]);
        }
        let needs_no_workshop = |word: &&str| ["--command", "--workshop"].contains(word);
        if arguments[0] == "grade" && !arguments.iter().any(needs_no_workshop) {
            tool.args(["--workshop", self.workshop()]);
        }
        tool
    }

    /// The one that the fewest tests had when this one first asked.
    fn workshop(&self) -> &str {
        self.workshop.get_or_init(|| {
            WORKSHOPS.lock().unwrap().iter().min_by_key(|it| Arc::strong_count(it)).unwrap().clone()
        })
    }

    /// What the tool prints, if it succeeds.
    #[track_caller]
    pub fn output(&self, arguments: &[&str]) -> String {
        let ran = self.tool(arguments);
        assert_eq!(ran.status, Some(0), "{arguments:?}: {}", ran.stderr);
        ran.stdout
    }

    /// Writes a submission: our solution, with the given holes filled in another way.
    pub fn plant(&self, assignment: &str, folder: &str, fillings: &[(&str, &str)]) {
        self.plant_with("random = 1", assignment, folder, fillings);
    }

    pub fn plant_with(
        &self,
        settings: &str,
        assignment: &str,
        folder: &str,
        fillings: &[(&str, &str)],
    ) {
        let open = Vec::from_iter(fillings.iter().map(|(hole, _)| hole));
        self.write(
            "planted.toml",
            &format!("{settings}\n[assignments.{assignment}]\nopen = {open:?}\n"),
        );
        self.output(&["skeleton", assignment, "-o", folder, "--course", "planted.toml"]);
        fs::remove_file(self.path(folder).join("skeleton.toml")).unwrap();
        for file in files_below(&self.path(folder).join("src")) {
            let text = fs::read_to_string(&file).unwrap();
            let filled = text.lines().map(|line| {
                let is_here = |(hole, _): &&(&str, &str)| line.contains(&format!("\"hole {hole}:"));
                format!("{}\n", fillings.iter().find(is_here).map_or(line, |(_, body)| body))
            });
            fs::write(file, String::from_iter(filled)).unwrap();
        }
    }

    /// Grades a folder of submissions. No cell before the notes may have a comma.
    pub fn marks(&self, assignment: &str, class: &str) -> BTreeMap<String, Row> {
        self.output(&["grade", assignment, class, "--csv", "marks.csv"]);
        let table = self.read("marks.csv");
        let heading = Vec::from_iter(table.lines().next().unwrap().split(','));
        let rows = table.lines().skip(1).map(|line| {
            let cells = line.splitn(heading.len(), ',').map(|cell| cell.trim_matches('"').into());
            Row::from_iter(heading.iter().map(|name| name.to_string()).zip(cells))
        });
        rows.map(|row| (row["submission"].clone(), row)).collect()
    }

    /// Runs a skeleton's own tests, with the languages that the workshop has built.
    pub fn cargo_test(&self, project: &str, filter: &str, on_path: Option<&Path>) -> Ran {
        let (project, workshop) = (self.path(project), Path::new(self.workshop()));
        let lock = File::create(workshop.join("lock")).unwrap();
        lock.lock().unwrap();
        // Cargo goes by the files' times.
        let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(1);
        for (folder, time) in [
            ("ir", long_ago),
            ("kit", long_ago),
            ("src", SystemTime::now()),
            ("tests", SystemTime::now()),
        ] {
            for file in files_below(&project.join(folder)) {
                File::open(file).unwrap().set_modified(time).unwrap();
            }
        }
        let mut cargo = Command::new("cargo");
        cargo.args(["test", "--locked", "--offline", "--test", "steps", filter, "--target-dir"]);
        cargo.arg(workshop.join("target")).current_dir(project);
        let path = env::var_os("PATH").unwrap();
        let path = on_path.map(Path::to_owned).into_iter().chain(env::split_paths(&path));
        cargo.env("PATH", env::join_paths(path).unwrap());
        run(cargo.env("CARGO_INCREMENTAL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false"))
    }
}

pub fn run(command: &mut Command) -> Ran {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

pub fn files_below(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_below(&path) } else { vec![path] }).collect()
}

#[track_caller]
pub fn assert_has(text: &str, words: &str) {
    assert!(text.contains(words), "`{words}` is not in:\n{text}");
}

/// The score on the last line of a report.
pub fn score(report: &str) -> f64 {
    let last = report.lines().last().unwrap();
    last.split_once(": ").unwrap().1.split_once(" / ").unwrap().0.parse().unwrap()
}
