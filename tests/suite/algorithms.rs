//! The three algorithms accept the same programs at the same types, and System F's checker agrees.

use fastrand::Rng;
use garter_infer::{Algorithm, Settings, check, infer, same_scheme};
use garter_ir::{Arenas, Header, Language};

use crate::support::rounds;

/// How many programs of each kind were tried.
#[derive(Debug, Default)]
struct Tally {
    accepted: usize,
    refused: usize,
    /// The macro algorithm reached its limit, so only the other two were compared.
    too_long: usize,
}

impl Tally {
    fn compare(&mut self, text: &str) {
        let (arena, header) = (Arenas::default(), Header::new(Language::Garter, "random", text));
        let parsed = garter_parse::parse(&arena, &header);
        let Ok(program) = parsed.and_then(|it| garter_parse::label(&arena, &it, header.language))
        else {
            return;
        };
        let by = |algorithm| {
            check(&arena, &program, &header, &Settings { algorithm, ..Settings::default() })
        };
        let expected = by(Algorithm::Substitution).map(|typing| typing.type_);
        let agrees = |found: Option<_>| match (&expected, found) {
            (Ok(expected), Some(found)) => same_scheme(&arena, *expected, found),
            (expected, found) => expected.is_err() && found.is_none(),
        };
        for algorithm in [Algorithm::Constraints, Algorithm::Macro] {
            match by(algorithm) {
                Err(errors) if errors[0].message.contains("its limit") => self.too_long += 1,
                found => assert!(agrees(found.ok().map(|it| it.type_)), "{algorithm:?}:\n{text}"),
            }
        }
        let typed = infer(&arena, &program, &header).ok();
        let checked =
            typed.map(|it| it.typing(&arena).unwrap_or_else(|e| panic!("{e:?}:\n{text}")));
        assert!(agrees(checked.map(|it| it.type_)), "System F:\n{text}");
        *if expected.is_ok() { &mut self.accepted } else { &mut self.refused } += 1;
    }
}

#[test]
fn on_generated_programs_and_their_mutants() {
    garterc::on_large_stack(|| {
        let (mut originals, mut mutants) = (Tally::default(), Tally::default());
        for seed in 0..40 * rounds() {
            let text = garter_generate::Program::sized(seed, 60).text();
            originals.compare(&text);
            let mut random = Rng::with_seed(seed);
            (0..5).for_each(|_| mutants.compare(&mutate(&text, &mut random)));
        }
        println!("{originals:?}, mutants {mutants:?}");
        assert_eq!(originals.refused, 0);
        assert!(originals.accepted >= 40 && originals.too_long * 10 < originals.accepted);
        assert!(mutants.refused > 30 && mutants.accepted > 10, "{mutants:?}");
    });
}

/// Replaces one word by a constant, or by a word from nearby.
fn mutate(text: &str, random: &mut Rng) -> String {
    let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
    let keywords = ["", "let", "in", "def", "and", "if", "else", "lambda", "as", "forall"];
    let words: Vec<&str> =
        text.split(|it| !is_letter(it)).filter(|it| !keywords.contains(it)).collect();
    let index = random.usize(..words.len());
    let nearby = words[index.saturating_sub(random.usize(1..8))];
    let new = *random.choice(&["1", "true", "(1, 1)", nearby, nearby, nearby]).unwrap();
    let start = words[index].as_ptr().addr() - text.as_ptr().addr();
    format!("{}{new}{}", &text[..start], &text[start + words[index].len()..])
}

/// These know nothing of types, so they reach the corners of generalizing that careful ones miss.
#[test]
fn on_arbitrary_terms() {
    garterc::on_large_stack(|| {
        let mut tally = Tally::default();
        for seed in 0..1000 * rounds() {
            let mut writer = Writer { random: Rng::with_seed(seed), names: 0 };
            tally.compare(&format!(
                "lambda(x): {}",
                writer.term(2 + seed as u32 % 3, &["x".into()])
            ));
        }
        println!("{tally:?}");
        assert!(tally.accepted > 300 && tally.refused > 300, "{tally:?}");
    });
}

struct Writer {
    random: Rng,
    names: usize,
}

impl Writer {
    fn term(&mut self, depth: u32, scope: &[String]) -> String {
        if depth == 0 || self.random.u8(..6) == 0 {
            let newer = self.random.usize(..scope.len()).max(self.random.usize(..scope.len()));
            return self
                .random
                .choice(["1", &scope[newer], &scope[newer], &scope[newer]])
                .unwrap()
                .into();
        }
        let [f, g, x, y] = ["f", "g", "x", "y"].map(|stem| format!("{stem}{}", self.names));
        self.names += 1;
        let signatures = [
            "",
            "",
            "",
            " :: (a) => a",
            " :: (a) => b",
            " :: (a) => Int",
            " as (a) => (a, b)",
            "",
            "",
            " :: forall a, a1. (a0) => a0",
            " as (a2) => a1",
        ];
        let [first, second] = [(); 2].map(|()| self.random.choice(signatures).unwrap());
        let form = self.random.u8(..10);
        let mut term = |more: &[&String]| {
            let scope: Vec<String> = scope.iter().chain(more.iter().copied()).cloned().collect();
            self.term(depth - 1, &scope)
        };
        match form {
            0 | 1 => format!("(lambda({x}): {})", term(&[&x])),
            2 => format!("({})({})", term(&[]), term(&[])),
            3 => format!("({}, {})", term(&[]), term(&[])),
            4 => format!("({})[0]", term(&[])),
            5 => format!("(if true: {} else: {})", term(&[]), term(&[])),
            6 => format!("(let {x} = {} in {})", term(&[]), term(&[&x])),
            7 => format!(
                "(let {f} = lambda({x}): {} in ({f}({}), {f}(true)))",
                term(&[&x]),
                term(&[])
            ),
            8 => format!("(def {f}({x}){first}: {} in {})", term(&[&f, &x]), term(&[&f])),
            _ => format!(
                "(def {f}({x}){first}: {} and {g}({y}){second}: {} in {})",
                term(&[&f, &g, &x]),
                term(&[&f, &g, &y]),
                term(&[&f, &g]),
            ),
        }
    }
}
