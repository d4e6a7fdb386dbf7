//! The checkers and interpreters. Each language has one legal program, written by hand,
//! and an edit of it for each rule.

mod allocated;
mod anf;
mod assembly;
mod flat;
mod framed;
mod names;
mod x86;

use garter_ir::machine::{Behaviour, Ending, Limits};
use garter_ir::{Arenas, Header, Language, Program, dump};
use garterc::Compilation;

const INPUT: &[u8] = b"5";
const LIMITS: Limits = Limits { steps: 100_000, stack: 1 << 20, heap: 1 << 20, output: 1 << 10 };

/// The RON of a program, in which `$` stands for a place.
#[derive(Clone)]
struct Sample(String);

impl Sample {
    fn new(text: &str) -> Sample {
        Sample(text.into())
    }

    /// Replaces a piece of text that occurs just once.
    #[track_caller]
    fn with(&self, old: &str, new: &str) -> Sample {
        assert_eq!(self.0.matches(old).count(), 1, "{old}");
        Sample(self.0.replace(old, new))
    }

    #[track_caller]
    fn read(&self) -> (Header, Program<'static>) {
        let empty = dump::write(
            &Header::new(Language::Garter, "p", ""),
            &Program::Source,
            dump::Format::Ron,
        );
        let program = self.0.replace('$', "\"1:2-3\"");
        dump::read(&empty.replace("program: Source", &format!("program: {program}"))).unwrap()
    }

    #[track_caller]
    fn run(&self) -> Behaviour {
        let (header, program) = self.read();
        Behaviour::of(&program, &header, INPUT, LIMITS)
    }

    /// Asserts that it is legal, what it prints when it reads 5, and that the later passes agree.
    #[track_caller]
    fn prints(&self, expected: &str) {
        let (header, program) = self.read();
        assert_eq!(program.check(), Ok(()));
        let arena = Arenas::default();
        let mut compilation = Compilation::resume(&arena, header, program);
        let verified = garterc::verify(&mut compilation, None, INPUT, LIMITS).unwrap();
        assert_eq!(verified.open, None, "the passes were compared only in part");
        let Behaviour { output, outcome } = verified.reference.behaviour();
        assert_eq!(
            (&*String::from_utf8_lossy(output), &outcome.ending),
            (expected, &Ending::Finished)
        );
    }

    #[track_caller]
    fn is_refused(&self, words: &str) {
        let found = self.read().1.check().expect_err(words).message;
        assert!(found.contains(words), "{words:?} is not in {found:?}");
    }

    /// Each row is an edit, and words of the checker's message.
    #[track_caller]
    fn breaks(&self, edits: &[(&str, &str, &str)]) {
        for (old, new, words) in edits {
            self.with(old, new).is_refused(words);
        }
    }

    /// Each row is an edit, and words of the interpreter's objection. No checker is asked.
    #[track_caller]
    fn sticks(&self, edits: &[(&str, &str, &str)]) {
        for (old, new, words) in edits {
            let ending = self.with(old, new).run().outcome.ending;
            assert!(
                matches!(&ending, Ending::Stuck(why) if why.contains(words)),
                "{words:?}: {ending:?}"
            );
        }
    }
}
