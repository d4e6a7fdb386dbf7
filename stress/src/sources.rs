//! A mutated source, in any language, is refused with a message, or else goes through the passes.
//!
//! Nothing may panic, and no pass may make a malformed program or change the behaviour. Besides:
//!
//! - decoding twice is decoding once, and a fault's place is in the text;
//! - the text form of a Garter program, and a type in any notation, read back as themselves;
//! - the explicit source of a nano-ML or λ program has the type of the original.

use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{fs, panic};

use argh::FromArgs;
use fastrand::Rng;
use garter_driver::{Compilation, Failure};
use garter_ir::machine::Limits;
use garter_ir::{AnyProgram, Arenas, Header, Language, Notation, Program, Stage};
use garter_lab::{Order, Reduction};

const LIMITS: Limits = Limits { steps: 5_000, stack: 1 << 20, heap: 4 << 20, output: 1 << 16 };
const LARGEST_SAMPLE: u64 = 2_000;
const LANGUAGES: [(&str, Language); 5] = [
    ("gtr", Language::Garter),
    ("nano", Language::Nano),
    ("nml", Language::NanoMl),
    ("tus", Language::TypedUscheme),
    ("lam", Language::Lambda),
];
/// Words that few samples have, with spaces between.
const RARE_WORDS: &str = "4611686018427387904 -4611686018427387904 _ x#2 %Add %mutate \" ' ` ; # /* */ {- // \
    λ Λ ∀ → × “ – é ß 数 \u{301} \u{202E} \u{FEFF} \r \t forall and as :: => @ set while use begin letrec let* \
    val-rec type-lambda && || quote it nil () [] 'a 'b list pair check-type-error input True head \
    match case end type import | ... ++ Some None Option List String \"\" \\u{ '\\n' error show";

/// Mutates the examples and the cases, in all the source languages.
#[derive(FromArgs)]
#[argh(subcommand, name = "sources")]
pub struct Sources {
    /// how many mutants (10000 by default)
    #[argh(option, default = "10_000")]
    count: u64,
    /// the seed of the first (0 by default)
    #[argh(option, default = "0")]
    seed: u64,
    /// go on for so many minutes, in the place of --count
    #[argh(option)]
    minutes: Option<u64>,
    /// where the sources that fail are saved (target/stress by default)
    #[argh(option, default = "\"target/stress\".into()")]
    save: PathBuf,
}

#[derive(Debug, Default)]
pub struct Report {
    mutants: u64,
    parsed: u64,
    typed: u64,
    pub failures: u64,
}

impl Sources {
    pub fn run(&self) -> Report {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let files =
            [files_below(&root.join("examples")), files_below(&root.join("tests/cases"))].concat();
        let samples = LANGUAGES.map(|(ending, _)| samples(&files, ending));
        let (start, mut report) = (Instant::now(), Report::default());
        let goes_on = |seed: &u64| match self.minutes {
            Some(minutes) => start.elapsed().as_secs() < 60 * minutes,
            None => seed - self.seed < self.count,
        };
        for seed in (self.seed..).take_while(goes_on) {
            // Garter has the most syntax, so it gets three turns in seven.
            let index = (seed % 7).saturating_sub(2) as usize;
            let (ending, language) = LANGUAGES[index];
            let bytes = mutant(&samples[index], &mut Rng::with_seed(seed));
            report.mutants += 1;
            let tried = panic::AssertUnwindSafe(|| try_source(&bytes, language, &mut report));
            if panic::catch_unwind(tried).is_err() {
                report.failures += 1;
                let path = self.save.join(format!("{seed}.{ending}"));
                let saved = fs::create_dir_all(&self.save).and_then(|()| fs::write(&path, bytes));
                println!("{} failed (saved: {saved:?})", path.display());
            }
        }
        let Report { mutants, parsed, typed, failures } = report;
        println!("{mutants} mutants: {parsed} were parsed, {typed} had types, {failures} failed");
        report
    }
}

fn files_below(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
        .into_iter()
        .flat_map(|path| if path.is_dir() { files_below(&path) } else { vec![path] })
        .collect()
}

/// The small files with this ending, each without its comments and cut into words and signs.
fn samples(files: &[PathBuf], ending: &str) -> Vec<Vec<String>> {
    let is_sample = |path: &&PathBuf| {
        path.extension() == Some(ending.as_ref())
            && path.metadata().is_ok_and(|it| it.len() < LARGEST_SAMPLE)
    };
    let pieces = |path: &PathBuf| {
        let text = fs::read_to_string(path).expect("the samples are UTF-8");
        let code = text
            .lines()
            .filter(|line| !["//", "--", ";"].iter().any(|comment| line.starts_with(comment)));
        let code: Vec<char> = code.flat_map(|line| line.chars().chain(['\n'])).collect();
        let class = |next: &char| match next {
            ' ' | '\n' | '(' | ')' | '[' | ']' | ',' | '.' | 'λ' => None,
            other => Some(other.is_alphanumeric() || "'?#-".contains(*other)),
        };
        code.chunk_by(|a, b| class(a).is_some() && class(a) == class(b))
            .map(String::from_iter)
            .collect()
    };
    files.iter().filter(is_sample).map(pieces).collect()
}

fn mutant(samples: &[Vec<String>], rng: &mut Rng) -> Vec<u8> {
    let mut pieces = samples[rng.usize(..samples.len())].clone();
    for _ in 0..[1, 1, 1, 2, 3, 8][rng.usize(..6)] {
        let donor = &samples[rng.usize(..samples.len())];
        let (start, from) = (rng.usize(..=pieces.len()), rng.usize(..donor.len()));
        let mut end = (start + rng.usize(..3)).min(pieces.len());
        let new = match rng.u32(..8) {
            0 => vec![],
            1 => vec![format!(
                " {} ",
                rng.choice(RARE_WORDS.split(' ').collect::<Vec<_>>()).unwrap_or("")
            )],
            2 => donor[from..].iter().take(rng.usize(..12)).cloned().collect(),
            // A name or a bracketed whole in the place of another keeps the brackets matched.
            kind => {
                let donor = if kind < 6 { &pieces.clone() } else { donor };
                let (Some(old), Some(new)) = (whole(&pieces, rng), whole(donor, rng)) else {
                    continue;
                };
                pieces.splice(old, donor[new].to_vec());
                continue;
            }
        };
        if rng.u32(..20) == 0 {
            end = pieces.len();
        }
        pieces.splice(start..end, new);
    }
    let mut bytes = pieces.concat().into_bytes();
    if rng.u32(..20) == 0 {
        bytes.insert(rng.usize(..=bytes.len()), rng.u8(..));
    }
    bytes
}

/// A random word, or a bracket with all up to the one that closes it.
fn whole(pieces: &[String], rng: &mut Rng) -> Option<std::ops::RangeInclusive<usize>> {
    let starts =
        |index: &usize| pieces[*index] == "(" || pieces[*index].ends_with(char::is_alphanumeric);
    let start = rng.choice((0..pieces.len()).filter(starts).collect::<Vec<_>>())?;
    let mut depth = 0;
    let length = pieces[start..].iter().position(|piece| {
        depth += i32::from(piece == "(") - i32::from(piece == ")");
        depth == 0
    })?;
    Some(start..=start + length)
}

fn try_source(bytes: &[u8], language: Language, report: &mut Report) {
    let Ok(text) = garter_parse::decode(bytes) else { return };
    assert!(garter_parse::decode(text.as_bytes()).map_or(true, |again| again == text));
    text.split([':', '[']).take(4).for_each(try_type);

    let arena = Arenas::default();
    let header = Header::new(language, "mutant", &text);
    let mut compilation = Compilation::new(&arena, header.clone());
    compilation.check_every_pass(true);
    let mut pure = compilation.clone();
    let mut passes = || {
        compilation.step()?;
        report.parsed += 1;
        try_syntax(compilation.program(), language);
        compilation.clone().run_until(Stage::Guarded)?;
        report.typed += 1;
        garter_driver::verify(&mut compilation, Some("anf"), &b"1 2 3"[..], LIMITS)?;
        pure.run_for_types()?;
        pure.run_until(Stage::Typed)
    };
    match passes() {
        Ok(()) => try_explicit(pure.program().closed(), &header),
        Err(ref refusal @ Failure::Refused { ref diagnostics, .. }) => {
            let lines: Vec<_> = text.split('\n').map(|line| line.chars().count() as u32).collect();
            for end in diagnostics.iter().map(|fault| fault.place.end) {
                assert!(end.column <= lines[end.line as usize - 1] + 1, "{refusal}");
            }
            assert!(refusal.to_string().starts_with("mutant:"));
        }
        Err(other) => panic!("{other}"),
    }
}

fn try_syntax(program: &AnyProgram, language: Language) {
    let text = program.listing().text;
    if language == Language::Garter {
        let arena = Arenas::default();
        let again =
            garter_parse::read(&arena, &Header::new(language, "again", &text), &[]).expect(&text);
        // A `let` in brackets at the end of another joins its run, which changes only the layout.
        assert!(again.listing().text.split_whitespace().eq(text.split_whitespace()), "{text}");
    }
    if let (Language::Lambda, Some(Program::Syntax(term))) = (language, program.closed()) {
        for order in [Order::Normal, Order::Applicative, Order::Name, Order::Value] {
            let Ok(mut reduction) = Reduction::new(term, order, 12) else { return };
            while let Ok(Some(_)) = reduction.step() {}
            let (arena, last) = (Arenas::default(), reduction.term().to_string());
            let again =
                garter_parse::parse(&arena, &Header::new(language, "again", &last)).expect(&last);
            assert_eq!(Reduction::new(&again, order, 0).expect(&last).term().to_string(), last);
        }
    }
}

fn try_type(text: &str) {
    use Notation::*;
    let arena = Arenas::default();
    for notation in [Garter, Nano, Scheme, Slides, Lambda, Prolog] {
        let show = |text: &str| {
            garter_parse::read_type(&arena, notation, text).map(|it| notation.show(&it).to_string())
        };
        if let Ok(shown) = show(text) {
            assert_eq!(show(&shown).as_ref(), Ok(&shown), "{notation:?}");
        }
    }
}

fn try_explicit(program: Option<&Program>, header: &Header) {
    let (Some(Program::Typed(typed)), language) = (program, header.language) else {
        unreachable!("it was inferred")
    };
    let explicit = match language {
        Language::NanoMl | Language::TypedUscheme => Language::TypedUscheme,
        Language::Lambda => language,
        Language::Garter | Language::Nano => {
            return drop(garter_lab::explicit_source(typed, language));
        }
    };
    let type_of = |header: &Header| {
        let arena = Arenas::default();
        let core =
            garter_parse::label(&arena, &garter_parse::parse(&arena, header)?, header.language)?;
        let typing = garter_infer::check(&arena, &core, header, &Default::default());
        typing.map(|typing| typing.text(&arena, language.notation(), false))
    };
    let source = garter_lab::explicit_source(typed, language);
    assert_eq!(type_of(&Header::new(explicit, "explicit", &source)), type_of(header), "{source}");
}

#[test]
fn the_first_mutants_are_refused_or_compiled() {
    let save = std::env::temp_dir().join("garter-stress");
    let report =
        garterc::on_large_stack(|| Sources { count: 1500, seed: 0, minutes: None, save }.run());
    assert_eq!(report.failures, 0);
    assert!(report.typed > report.mutants / 20 && report.parsed > report.typed, "{report:?}");
}
