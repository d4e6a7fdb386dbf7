//! `exam`: a paper and its key for each student. A question is drawn at random until it has the
//! measure that all of its kind have, and the compiler answers it.
//!
//! | file | job |
//! |---|---|
//! | `roster.rs` | Reads the students' names. |
//! | `expression.rs` | Random expressions, in each language's notation. |
//! | `unify.rs`, `infer.rs`, `reduce.rs`, `anf.rs`, `liveness.rs` | A kind of question each. |

mod anf;
mod expression;
mod infer;
mod liveness;
mod reduce;
mod roster;
mod unify;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use argh::FromArgs;
use fastrand::Rng;
use garter_ir::Language;
use garter_lab::page::{Format, Page};

use crate::Result;
use crate::files::{self, Files};

/// Draws a question. It gives none if what it drew is too easy or too hard.
type Draw = fn(&mut Rng, Language) -> Option<Question>;

const KINDS: [(&str, Draw); 5] = [
    ("unify", unify::draw),
    ("infer", infer::draw),
    ("reduce", reduce::draw),
    ("anf", anf::draw),
    ("liveness", liveness::draw),
];
const LANGUAGES: [(&str, Language); 4] = [
    ("garter", Language::Garter),
    ("nano", Language::Nano),
    ("nano-ml", Language::NanoMl),
    ("lambda", Language::Lambda),
];
/// Far more draws than any kind needs.
const MOST_DRAWS: usize = 100_000;
/// So many bytes of a name go into a file's.
const LONGEST_STEM: usize = 80;

/// Writes a paper and its key for each student, in LaTeX.
#[derive(FromArgs)]
#[argh(subcommand, name = "exam", help_triggers("-h", "--help", "help"))]
pub struct Exam {
    /// a question each: unify, infer, reduce, anf or liveness
    #[argh(positional, arg_name = "kind")]
    kinds: Vec<String>,
    /// a name a line, or a CSV roster
    #[argh(option, arg_name = "file")]
    students: PathBuf,
    /// a number to keep secret; with a name, it settles that student's paper
    #[argh(option, arg_name = "n")]
    seed: u64,
    /// a folder that is new or empty
    #[argh(option, short = 'o', arg_name = "dir")]
    output: PathBuf,
    /// the notation: garter (the default), nano, nano-ml or lambda
    #[argh(option, default = "String::from(\"garter\")")]
    lang: String,
}

struct Question {
    /// What the student is to do.
    task: &'static str,
    paper: Page,
    key: Page,
}

impl Exam {
    pub fn run(self) -> Result<()> {
        let language = choose("--lang", &self.lang, &LANGUAGES)?;
        if self.kinds.is_empty() {
            return Err(format!("name the kinds of question, from {}", names(&KINDS)));
        }
        let kinds = self.kinds.iter().map(|kind| choose("a kind of question", kind, &KINDS));
        let draws = kinds.collect::<Result<Vec<_>>>()?;
        let students = roster::read(&self.students)?;

        files::write_folder(&self.output, |folder| {
            let (mut namesakes, mut stems) = (BTreeMap::new(), BTreeSet::new());
            for name in &students {
                let count = *namesakes.entry(name).and_modify(|count| *count += 1).or_insert(1);
                let [paper, key] = self.pages(name, count, &draws, language)?;
                let stem = unused_stem(name, &mut stems);
                let file =
                    |kind, page: Page| (format!("{kind}/{stem}.tex"), page.set(Format::Document));
                files::write_all(folder, &Files::from([file("papers", paper), file("keys", key)]))?;
            }
            Ok(())
        })?;
        let [papers, keys] =
            ["papers", "keys"].map(|it| self.output.join(it).display().to_string());
        files::print(&format!("{} students: hand out {papers}, and keep {keys}\n", students.len()))
    }

    /// The paper and the key of a student, who is number `count` of that name.
    fn pages(
        &self,
        name: &str,
        count: usize,
        draws: &[Draw],
        language: Language,
    ) -> Result<[Page; 2]> {
        let shown = if count == 1 { name.into() } else { format!("{name} ({count})") };
        let mut pages = [Page::new("Exam", true), Page::new("Exam: the key", false)];
        pages.iter_mut().for_each(|page| page.listing(&format!("Name: {shown}")));
        for (index, (kind, draw)) in self.kinds.iter().zip(draws).enumerate() {
            // Each question has its own numbers, so that another kind beside it changes nothing.
            let earlier = self.kinds[..index].iter().filter(|other| *other == kind).count();
            let place = format!("{} {count} {kind} {earlier}", self.seed);
            let mut random = Rng::with_seed(files::fingerprint([&*place, name]));
            let drawn = (0..MOST_DRAWS).find_map(|_| draw(&mut random, language));
            let Question { task, paper, key } = drawn
                .ok_or(format!("this compiler gives no `{kind}` question of the right measure"))?;
            for (page, question) in pages.iter_mut().zip([paper, key]) {
                // The name again, for sheets that come loose.
                page.heading(&format!("Question {}", index + 1), &format!("for {shown}"));
                page.prose(task);
                page.append(question);
            }
        }
        Ok(pages)
    }
}

/// A file's name, without its ending, that is safe on every system and is not yet `taken`.
fn unused_stem(name: &str, taken: &mut BTreeSet<String>) -> String {
    let words = name.split(|letter: char| letter.is_ascii() && !letter.is_ascii_alphanumeric());
    let words = words.map(|word| word.replace(|letter: char| !letter.is_alphanumeric(), ""));
    let mut stem = Vec::from_iter(words.filter(|word| !word.is_empty())).join("-");
    stem.truncate(stem.floor_char_boundary(LONGEST_STEM));
    // Windows keeps these for its devices.
    let device = stem.trim_end_matches(char::is_numeric).to_uppercase();
    if ["", "CON", "PRN", "AUX", "NUL", "COM", "LPT"].contains(&&*device) {
        stem = format!("student-{stem}").trim_end_matches('-').into();
    }
    let mut candidates =
        [stem.clone()].into_iter().chain((2..).map(|count| format!("{stem}-{count}")));
    candidates.find(|it| taken.insert(it.to_uppercase())).expect("numbers do not run out")
}

fn choose<T: Copy>(what: &str, word: &str, choices: &[(&str, T)]) -> Result<T> {
    let found = choices.iter().find(|(name, _)| *name == word);
    found.map(|it| it.1).ok_or_else(|| format!("{what} is one of {}, not `{word}`", names(choices)))
}

fn names<T>(choices: &[(&str, T)]) -> String {
    Vec::from_iter(choices.iter().map(|it| it.0)).join(", ")
}
