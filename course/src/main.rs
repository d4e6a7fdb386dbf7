//! `garter-course`, the instructor's tool: it cuts assignments from the compiler, and grades them.
//! `course/README.md` is its guide.
//!
//! | file | job |
//! |---|---|
//! | `main.rs`, `commands.rs` | The command line. |
//! | `assignment.rs`, `settings.rs` | What an assignment's folder and the instructor's file say. |
//! | `holes.rs` | Cuts the solution out of a pass's source. |
//! | `skeleton.rs`, `manifest.rs`, `handout.rs` | The students' project. |
//! | `suite.rs`, `written.rs`, `question.rs`, `random.rs`, `private.rs` | The tests, and our answers to them. |
//! | `class.rs`, `archive.rs`, `submission.rs` | Finds each student's pass. |
//! | `workshop.rs`, `sandbox.rs`, `wall.rs` | Builds and confines it. |
//! | `grade.rs`, `sitting.rs`, `candidate.rs`, `lend.rs` | Tests it, with our code in empty holes. |
//! | `marks.rs`, `leaderboard.rs`, `report.rs` | Marks, as text, `results.json` and CSV. |
//! | `bundle.rs` | The Gradescope autograder. |
//! | `exam/` | A paper for each student. |

mod archive;
mod assignment;
mod bundle;
mod candidate;
mod class;
mod commands;
mod exam;
mod files;
mod grade;
mod handout;
mod holes;
mod leaderboard;
mod lend;
mod manifest;
mod marks;
mod private;
mod question;
mod random;
mod report;
mod sandbox;
mod settings;
mod sitting;
mod skeleton;
mod submission;
mod suite;
mod wall;
mod workshop;
mod written;

use std::path::PathBuf;
use std::process::ExitCode;

use argh::FromArgs;

/// An error is the words for the instructor.
type Result<T> = std::result::Result<T, String>;

/// Cuts assignments from the Garter compiler, and grades them.
#[derive(FromArgs)]
#[argh(
    help_triggers("-h", "--help", "help"),
    example = "garter-course skeleton anf -o anf\n\
               garter-course grade anf anf\n\
               garter-course grade anf submissions.zip --csv marks.csv --feedback reports\n\
               garter-course bundle anf -o anf.zip\n\
               garter-course exam unify infer --students roster.csv --seed 20481 -o midterm"
)]
struct Arguments {
    #[argh(subcommand)]
    verb: Verb,
}

#[derive(FromArgs)]
#[argh(subcommand)]
enum Verb {
    List(List),
    Skeleton(Skeleton),
    Grade(Grade),
    Bundle(Bundle),
    Exam(exam::Exam),
}

/// Lists the assignments.
#[derive(FromArgs)]
#[argh(subcommand, name = "list", help_triggers("-h", "--help", "help"))]
struct List {
    /// list this assignment's steps and holes instead
    #[argh(positional)]
    name: Option<String>,
    /// the instructor's file (default: course/course.toml)
    #[argh(option, arg_name = "file")]
    course: Option<PathBuf>,
}

/// Writes the students' project.
#[derive(FromArgs)]
#[argh(subcommand, name = "skeleton", help_triggers("-h", "--help", "help"))]
struct Skeleton {
    /// the assignment
    #[argh(positional)]
    name: String,
    /// a folder that is new or empty
    #[argh(option, short = 'o', arg_name = "dir")]
    output: PathBuf,
    /// leave the holes filled
    #[argh(switch)]
    solution: bool,
    /// the instructor's file (default: course/course.toml)
    #[argh(option, arg_name = "file")]
    course: Option<PathBuf>,
}

/// Grades a submission, or a folder of them. It exits with 0 whatever the score.
#[derive(FromArgs)]
#[argh(subcommand, name = "grade", help_triggers("-h", "--help", "help"))]
struct Grade {
    /// the assignment
    #[argh(positional)]
    name: String,
    /// a submission or a class, as a folder or a zip
    #[argh(positional)]
    dir: PathBuf,
    /// also write Gradescope's results.json
    #[argh(option, arg_name = "file")]
    results: Option<PathBuf>,
    /// grade each submission in DIR, and write the marks here (default: standard output)
    #[argh(option, arg_name = "file")]
    csv: Option<PathBuf>,
    /// write each submission's report in this folder
    #[argh(option, arg_name = "dir")]
    feedback: Option<PathBuf>,
    /// grade this shell command, run in the submission's folder, as the pass
    #[argh(option, arg_name = "cmd")]
    command: Option<String>,
    /// send that command `ron` (the default) or `json`
    #[argh(option, arg_name = "format")]
    with_format: Option<String>,
    /// print the failures of tests that students may not see, too
    #[argh(switch)]
    reveal: bool,
    /// the instructor's file (default: course/course.toml)
    #[argh(option, arg_name = "file")]
    course: Option<PathBuf>,
    /// where submissions are built (default: target/course)
    #[argh(option, arg_name = "dir")]
    workshop: Option<PathBuf>,
    /// build and run submissions as the user of this number; only root can
    #[argh(option, arg_name = "uid")]
    as_user: Option<u32>,
    /// let submissions reach the network and your files, though bubblewrap could stop them
    #[argh(switch)]
    no_wall: bool,
}

/// Writes the Gradescope autograder.
#[derive(FromArgs)]
#[argh(subcommand, name = "bundle", help_triggers("-h", "--help", "help"))]
struct Bundle {
    /// the assignment
    #[argh(positional)]
    name: String,
    /// the zip to write
    #[argh(option, short = 'o', arg_name = "file")]
    output: PathBuf,
    /// the instructor's file (default: course/course.toml)
    #[argh(option, arg_name = "file")]
    course: Option<PathBuf>,
}

fn main() -> ExitCode {
    match garterc::on_large_stack(run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("garter-course: {}", garter_driver::shortened(message.trim_end()));
            ExitCode::from(2)
        }
    }
}

fn run() -> Result<()> {
    let mut words = vec![];
    for word in std::env::args_os().skip(1) {
        let word = word.into_string().map_err(|word| format!("{word:?} is not UTF-8"))?;
        // argh knows `--flag value`, but not `--flag=value`.
        match word.split_once('=').filter(|_| word.starts_with("--")) {
            Some((flag, value)) => words.extend([flag.to_owned(), value.to_owned()]),
            None => words.push(word),
        }
    }
    let words = Vec::from_iter(words.iter().map(String::as_str));
    if words == ["--version"] {
        return files::print(concat!("garter-course ", env!("CARGO_PKG_VERSION"), "\n"));
    }
    match Arguments::from_args(&["garter-course"], &words).map(|arguments| arguments.verb) {
        Ok(Verb::List(list)) => list.run(),
        Ok(Verb::Skeleton(skeleton)) => skeleton.run(),
        Ok(Verb::Grade(grade)) => grade.run(),
        Ok(Verb::Bundle(bundle)) => bundle.run(),
        Ok(Verb::Exam(exam)) => exam.run(),
        Err(help) if help.status.is_ok() => files::print(&help.output),
        Err(fault) => Err(format!("{}\n`garter-course --help` has examples", fault.output.trim())),
    }
}
