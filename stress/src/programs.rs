//! Each generated program must behave alike in every interpreter and natively, at every level.

use std::fmt;

use argh::FromArgs;
use garter_driver::{Compilation, Failure};
use garter_generate::Program;
use garter_ir::machine::{Behaviour, Ending, Limits, Verdict};
use garter_ir::{Arenas, Header, Language, Options};

use crate::native;

const LIMITS: Limits = Limits { steps: 1 << 20, stack: 64 << 20, heap: 256 << 20, output: 1 << 18 };

/// Runs random programs in every interpreter and natively, at every level.
#[derive(FromArgs)]
#[argh(subcommand, name = "programs")]
pub struct Programs {
    /// how many (1000 by default)
    #[argh(option, default = "1000")]
    count: u64,
    /// the seed of the first (0 by default)
    #[argh(option, default = "0")]
    seed: u64,
    /// stop after so many failures (3 by default)
    #[argh(option, default = "3")]
    failures: u64,
}

#[derive(Default)]
pub struct Report {
    programs: u64,
    errors: u64,
    collected: u64,
    open: u64,
    pub failures: u64,
}

/// What one program did.
#[derive(Default)]
pub struct Seen {
    pub output: Vec<u8>,
    is_error: bool,
    collected: bool,
    is_open: bool,
}

impl Programs {
    pub fn run(&self) -> Report {
        let mut report = Report::default();
        for seed in (self.seed..).take(self.count as usize) {
            let program = program(seed);
            report.programs += 1;
            let tried = (0..=2).try_fold(Seen::default(), |before, level| {
                let seen = try_level(&program, seed, level).map_err(|failure| (level, failure))?;
                Ok(Seen { collected: seen.collected || before.collected, ..seen })
            });
            match tried {
                Ok(seen) => {
                    report.errors += u64::from(seen.is_error);
                    report.collected += u64::from(seen.collected);
                    report.open += u64::from(seen.is_open);
                }
                Err((level, failure)) => {
                    report.failures += 1;
                    println!("{}", shrunk(&program, seed, level, &failure));
                }
            }
            if report.failures >= self.failures {
                break;
            } else if report.programs.is_multiple_of(500) && report.programs < self.count {
                eprintln!("{report}");
            }
        }
        println!("{report}");
        report
    }
}

/// The program for a seed. One in three has data types.
pub fn program(seed: u64) -> Program {
    match seed % 3 {
        0 => Program::with_data(seed, 30 + (seed % 29 * 8) as usize),
        _ => Program::new(seed),
    }
}

/// A program and its input, as a file of `tests/cases` would have them.
pub fn case(program: &Program, seed: u64) -> String {
    format!("// stdin: {}\n{}", program.input(seed), program.text())
}

/// The flags for a seed. Some programs keep their dynamic checks, for the optimizer to meet.
pub fn options(seed: u64, level: u8) -> Options {
    Options { level, untyped: seed % 8 == 3, keep_checks: seed % 8 == 7, ..Options::default() }
}

fn try_level(program: &Program, seed: u64, level: u8) -> Result<Seen, Failure> {
    try_text(&case(program, seed), &program.input(seed), seed, level)
}

/// Runs a program after every pass, and natively. All must agree.
pub fn try_text(text: &str, input: &str, seed: u64, level: u8) -> Result<Seen, Failure> {
    let (arena, header) = (Arenas::default(), Header::new(Language::Garter, "random.gtr", text));
    let mut compilation =
        Compilation::new(&arena, Header { options: options(seed, level), ..header });
    let verified = garter_driver::verify(&mut compilation, None, input.as_bytes(), LIMITS)?;
    let Behaviour { outcome, output, .. } = verified.reference.behaviour().clone();
    let is_error = matches!(outcome.ending, Ending::Error(_));
    let mut seen = Seen { output, is_error, is_open: verified.open.is_some(), collected: false };

    // Past an open point, or a limit, an executable might run for ever.
    if native::is_possible() && !seen.is_open {
        let executable = garterc::link(&compilation.assembly()?)?;
        let run = native::run(&executable, input, 256 << (seed % 4))
            .map_err(|error| Failure::Usage(format!("cannot run an executable: {error}")))?;
        if verified.reference.judge(&run.output, &run.ending) != Verdict::Same {
            let [due, came] = verified.reference.contrast(&run.output, &run.ending);
            return Err(Failure::Internal(format!("the executable gives {came:?}, not {due:?}")));
        }
        seen.collected = run.collected;
    }
    Ok(seen)
}

/// The smallest program found that fails in the same pass, as a case, with what goes wrong.
fn shrunk(program: &Program, seed: u64, level: u8, failure: &Failure) -> String {
    let culprit = |failure: &Failure| match failure {
        Failure::Pass { name, .. } => name.clone(),
        Failure::Refused { diagnostics, .. } => diagnostics[0].message.chars().take(10).collect(),
        _ => String::new(),
    };
    let fails =
        |it: &Program| try_level(it, seed, level).is_err_and(|it| culprit(&it) == culprit(failure));
    let smallest = program.shrink(fails);
    let failure = try_level(&smallest, seed, level).err().unwrap_or(failure.clone());
    let Options { untyped, keep_checks, .. } = options(seed, level);
    let flag = if untyped {
        " --untyped"
    } else if keep_checks {
        " --keep-checks"
    } else {
        ""
    };
    format!("seed {seed} fails with -O{level}{flag}: {failure}\n{}", case(&smallest, seed))
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Report { programs, errors, collected, open, failures } = self;
        write!(
            f,
            "{programs} programs: {errors} ended in an error, {collected} collected garbage natively, \
             {open} were compared only up to an open point, {failures} failed"
        )
    }
}

#[test]
fn the_first_programs_behave_alike_everywhere() {
    let report = garterc::on_large_stack(|| Programs { count: 30, seed: 0, failures: 1 }.run());
    assert_eq!(report.failures, 0);
    // The generator must keep reaching what it is aimed at.
    assert!((2..20).contains(&report.errors) && report.open < 10, "{report}");
    if native::is_possible() {
        assert!(report.collected > 8, "{report}");
    } else {
        // Unlike `eprintln!`, this gets past the test harness.
        let notice = b"skipped the random programs' executables: they need x86-64 Linux\n";
        std::io::Write::write_all(&mut std::io::stderr(), notice).unwrap();
    }
}
