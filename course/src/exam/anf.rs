//! An expression, to put in A-normal form.
//!
//! The measure: it has four operators, three calls and an `if`, whose branches meet at a join
//! point. Its answer has thirteen lines.

use fastrand::Rng;
use garter_ir::{Arenas, Header, Language};
use garter_lab::page::Page;
use garterc::Compilation;

use super::Question;
use super::expression::{Expression, Form, letters, operator};

const LINES: usize = 13;

const TASK: &str = "Write this body of a function in A-normal form, with `let`, `if`, `join`, `jump` \
    and `return`. Evaluate from left to right, give no name to a variable or a constant, and copy \
    no code. The function `p` gives a boolean, and every other value is an integer.";

pub fn draw(random: &mut Rng, language: Language) -> Option<Question> {
    let operators = [(); 4].map(|()| operator(random, "+-*", language));
    let mut forms = [&operators[..], &[Form::Call('f'), Form::Call('g'), Form::If('p')]].concat();
    let body = Expression::random(random, &mut forms, &|random, _| match random.u8(..4) {
        0 => Form::Int(random.u8(1..10)),
        _ => Form::Var(letters::<1>(random, "abcd")[0]),
    });

    // Anf is written in one way, whatever the source's language is.
    let source = format!("def body(f, g, p, a, b, c, d): {} in body", body.text(Language::Garter));
    let (arena, mut header) = (Arenas::default(), Header::new(Language::Garter, "", &source));
    header.options.level = 0;
    let mut compilation = Compilation::new(&arena, header);
    compilation.run_through("anf").ok()?;
    let listing = compilation.program().listing().text;
    let answer = Vec::from_iter(listing.lines().filter_map(|line| line.strip_prefix("  ")));

    let [mut paper, mut key] = [true, false].map(|worksheet| Page::new("", worksheet));
    paper.listing(&body.text(language));
    paper.lines(LINES + 1);
    key.listing(&body.text(language));
    key.listing(&answer.join("\n"));
    key.prose("The new names may be any others.");
    (answer.len() == LINES).then_some(Question { task: TASK, paper, key })
}
