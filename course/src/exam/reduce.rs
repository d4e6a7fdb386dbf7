//! A λ-term, to reduce in normal order.
//!
//! The measure: it has five λs and five applications. It reaches its normal form in four steps, of
//! which one must rename a binder.

use fastrand::Rng;
use garter_ir::{Arenas, Header, Language};
use garter_lab::{Order, Reduction};

use super::Question;
use super::expression::{Expression, Form, letters};

const STEPS: usize = 4;
/// The most letters of a term, so that a student's writing fits its line.
const LONGEST: usize = 60;

const TASK: &str = "Reduce this term to its normal form, a step a line. Always take the leftmost \
    outermost redex. Rename a binder only where it would capture a variable.";

pub fn draw(random: &mut Rng, language: Language) -> Option<Question> {
    let names @ [a, b, c, d] = letters(random, "abcdfghkmnpqrstuvwxyz");
    let mut forms = [[a, b, c, d, a].map(Form::Lambda), [Form::Apply; 5]].concat();
    let term = Expression::random(random, &mut forms, &|random, scope| {
        let from = if scope.is_empty() || random.u8(..5) == 0 { &names } else { scope };
        Form::Var(from[random.usize(..from.len())])
    });
    let (arena, text) = (Arenas::default(), term.text(Language::Lambda));
    let program = garter_parse::parse(&arena, &Header::new(Language::Lambda, "", &text)).ok()?;
    let mut reduction = Reduction::new(&program, Order::Normal, STEPS as u64).ok()?;

    let write = |term: &dyn std::fmt::Display| match language {
        Language::Nano => format!("{term:#}"),
        _ => format!("{term}"),
    };
    let mut terms = vec![];
    while let Some(term) = reduction.step().ok()? {
        terms.push(write(&term));
    }
    terms.push(write(&reduction.term()));
    let renamed = |term: &String| term.matches("'.").count() + term.matches("' ->").count();
    let has_the_measure = terms.len() == STEPS + 1
        && terms.windows(2).filter(|pair| renamed(&pair[1]) > renamed(&pair[0])).count() == 1
        && terms.iter().all(|term| term.chars().count() <= LONGEST && renamed(term) <= 1);
    let page = |worksheet| reduction.page(&terms, worksheet);
    has_the_measure.then(|| Question { task: TASK, paper: page(true), key: page(false) })
}
