//! A mutated dump is refused with a message, or else goes through every later pass and runs.
//!
//! Nothing may panic or hang, no pass may make a malformed program, and `as` and `ld` may not
//! complain. Down to Flat the passes must also keep the mutant's behaviour. After that a mutant
//! can see addresses, so it is only run.

use std::path::PathBuf;
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{env, fs, io, panic, process, thread};

use argh::FromArgs;
use fastrand::Rng;
use garter_driver::{Compilation, Failure, NoHost, Request};
use garter_generate::Program as Generated;
use garter_ir::dump::{self, Format};
use garter_ir::machine::Limits;
use garter_ir::{Arenas, Header, Language, Options, Program, Stage};

use crate::{mutate, native, programs};

const LIMITS: Limits = Limits { steps: 20_000, stack: 16 << 20, heap: 16 << 20, output: 1 << 16 };
const MUTANTS_OF_A_DUMP: usize = 12;
/// Reading a dump leaks it, so a long run is a series of processes with so many seeds each.
const BATCH: u64 = 50;
/// One mutant that takes so long has hung.
const PATIENCE: Duration = Duration::from_secs(120);
const INPUT: &str = "3 1 4 1 5 9 2 6 5 3 5 8 9 7 9";
const LECTURES: [(Language, &str); 3] = [
    (Language::NanoMl, "(define f (x) (if (= x '(a)) (printu 955) (error 'no))) (f (cdr '(b a)))"),
    (
        Language::TypedUscheme,
        "((@ (type-lambda ['a] (lambda ([x : 'a]) x)) (list int)) (@ '() int))",
    ),
    (Language::Lambda, "(λf. if f True then f 1 + 2 else 0) ((λx. x): (∀α. α → α))"),
];

/// Mutates the dumps of random programs, after every pass.
#[derive(FromArgs)]
#[argh(subcommand, name = "dumps")]
pub struct Dumps {
    /// how many programs (50 by default)
    #[argh(option, default = "BATCH")]
    count: u64,
    /// the seed of the first (0 by default)
    #[argh(option, default = "0")]
    seed: u64,
    /// go on for so many minutes, in the place of --count
    #[argh(option)]
    minutes: Option<u64>,
    /// where the dumps that fail are saved (target/stress by default)
    #[argh(option, default = "\"target/stress\".into()")]
    save: PathBuf,
}

#[derive(Debug, Default)]
struct Report {
    mutants: u64,
    read: u64,
    accepted: u64,
    failures: u64,
}

impl Dumps {
    /// Gives the number of failures, or of batches with any.
    pub fn run(&self) -> u64 {
        let Some(minutes) = self.minutes else { return self.batch().failures };
        let (start, mut failures) = (Instant::now(), 0);
        let seeds = (self.seed..).step_by(BATCH as usize);
        for seed in seeds.take_while(|_| start.elapsed().as_secs() < 60 * minutes) {
            let status = env::current_exe().and_then(|this| {
                let arguments = ["dumps", "--seed", &seed.to_string(), "--save"];
                process::Command::new(this).args(arguments).arg(&self.save).status()
            });
            if !status.as_ref().is_ok_and(|status| status.success()) {
                println!("the batch from seed {seed} failed: {status:?}");
                failures += 1;
            }
        }
        failures
    }

    fn batch(&self) -> Report {
        let watchdog = self.watchdog();
        let mut report = Report::default();
        for seed in (self.seed..).take(self.count as usize) {
            let mut rng = Rng::with_seed(seed);
            for (pass, original) in dumps_of(seed) {
                for index in 0..MUTANTS_OF_A_DUMP {
                    let (name, mutant) =
                        (format!("{seed}-{pass}-{index}"), original.mutant(&mut rng));
                    watchdog.send((name.clone(), mutant.clone())).expect("it outlives the batch");
                    report.mutants += 1;
                    let tried = panic::catch_unwind(panic::AssertUnwindSafe(|| {
                        try_dump(&mutant, &mut report).map_err(|failure| failure.to_string())
                    }));
                    if let Err(why) = tried.unwrap_or(Err("a panic".into())) {
                        report.failures += 1;
                        println!("{}: {why}", save(&self.save, &name, &mutant));
                    }
                }
            }
        }
        let Report { mutants, read, accepted, failures } = report;
        println!(
            "{mutants} mutants: {read} were read, {accepted} passed their checker, {failures} failed"
        );
        report
    }

    /// Is sent each mutant as it is tried, and ends the process if one takes too long.
    fn watchdog(&self) -> mpsc::Sender<(String, String)> {
        let ((sender, receiver), folder) = (mpsc::channel::<(String, String)>(), self.save.clone());
        thread::spawn(move || {
            let (mut name, mut mutant) = (String::new(), String::new());
            loop {
                match receiver.recv_timeout(PATIENCE) {
                    Ok(next) => (name, mutant) = next,
                    Err(mpsc::RecvTimeoutError::Disconnected) => return,
                    Err(mpsc::RecvTimeoutError::Timeout) => break,
                }
            }
            println!("{}: a hang", save(&folder, &name, &mutant));
            process::exit(1);
        });
        sender
    }
}

fn save(folder: &std::path::Path, name: &str, dump: &str) -> String {
    let ending = if Format::of(dump) == Format::Json { "json" } else { "ron" };
    let path = folder.join(format!("{name}.{ending}"));
    match fs::create_dir_all(folder).and_then(|()| fs::write(&path, dump)) {
        Ok(()) => path.display().to_string(),
        Err(error) => format!("{name} (not saved: {error})"),
    }
}

/// One dump, in both notations.
struct Original {
    ron: String,
    json: String,
}

impl Original {
    fn mutant(&self, rng: &mut Rng) -> String {
        if rng.u32(..8) == 0 {
            return mutate::text(if rng.bool() { &self.ron } else { &self.json }, rng);
        }
        let Ok(mut tree) = serde_json::from_str::<serde_json::Value>(&self.json) else {
            // It is deeper than a `Value` may be.
            return mutate::text(&self.json, rng);
        };
        for _ in 0..[1, 1, 1, 2, 3][rng.usize(..5)] {
            mutate::tree(&mut tree[if rng.u32(..30) == 0 { "header" } else { "program" }], rng);
        }
        tree.to_string()
    }
}

/// A program for a seed. The lectures' languages have constants and primitives that Garter lacks.
fn source(seed: u64) -> (Language, String) {
    let size = 10 + (seed % 7 * 8) as usize;
    match LECTURES.get((seed % 13) as usize) {
        Some(&(language, text)) => (language, text.into()),
        None if seed % 2 == 1 => (Language::Garter, Generated::with_data(seed, size).text()),
        None => (Language::Garter, Generated::sized(seed, size).text()),
    }
}

/// The dumps of a seed's program, after each pass that changes it.
fn dumps_of(seed: u64) -> Vec<(String, Original)> {
    let (language, text) = source(seed);
    let options = Options { debug: seed.is_multiple_of(3), ..programs::options(seed, 2) };
    let header = Header { options, ..Header::new(language, "random", &text) };
    let arena = Arenas::default();
    let mut compilation = Compilation::new(&arena, header);
    let (mut dumps, mut previous) = (vec![], Program::Source.into());
    while let Some(step) = compilation.step().expect("the programs are right") {
        let (header, program) = (compilation.header(), compilation.program());
        if std::mem::replace(&mut previous, program.clone()) != *program {
            let [ron, json] =
                [Format::Ron, Format::Json].map(|it| dump::write_any(header, program, it));
            dumps.push((step.name().into(), Original { ron, json }));
        }
    }
    dumps
}

fn try_dump(text: &str, report: &mut Report) -> Result<(), Failure> {
    report.read += u64::from(dump::read_any(text).is_ok());
    let arena = Arenas::default();
    let request = Request::new(&NoHost, "mutant.ron", text.as_bytes());
    let Ok(mut compilation) = request.and_then(|it| it.open(&arena)) else { return Ok(()) };
    report.accepted += 1;
    let stage = compilation.program().stage();
    compilation.program().listing();
    dump::write_any(compilation.header(), compilation.program(), Format::Ron);

    compilation.check_every_pass(true);
    let compiled = if stage <= Stage::Flat.into() {
        garter_driver::verify(&mut compilation, None, INPUT.as_bytes(), LIMITS).map(drop)
    } else {
        run_every_stage(&mut compilation)
    };
    match compiled {
        // `label` and `infer` may find the program at fault. That must be shown without a panic.
        Err(refusal @ Failure::Refused { .. }) => {
            assert!(!refusal.to_string().is_empty());
            Ok(())
        }
        // Linking is slow, and only the late mutants can make it fail.
        Ok(()) if stage >= Stage::X86.into() && native::is_possible() => {
            garterc::link(&compilation.assembly()?).map(drop)
        }
        other => other,
    }
}

fn run_every_stage(compilation: &mut Compilation) -> Result<(), Failure> {
    loop {
        let (header, input) = (compilation.header(), &mut INPUT.as_bytes());
        compilation.program().run(header, input, &mut io::sink(), LIMITS);
        if compilation.step()?.is_none() {
            return Ok(());
        }
    }
}

#[test]
fn the_first_mutants_are_refused_or_compiled() {
    let save = env::temp_dir().join("garter-stress");
    let report =
        garterc::on_large_stack(|| Dumps { count: 6, seed: 0, minutes: None, save }.batch());
    assert_eq!(report.failures, 0);
    assert!(report.accepted > report.mutants / 20 && report.read > report.accepted, "{report:?}");
}
