//! Reduces an untyped λ-term by rewriting it, one redex at a time.
//!
//! ```text
//! ⟦(λx. λz. x) z⟧    →    λz'. z
//! ```
//!
//! | file | its job |
//! |---|---|
//! | `term.rs` | Terms, and how they are written. |
//! | `order.rs` | Which redex comes next. |
//! | `substitute.rs` | Substitution that captures no variable. |
//! | `zipper.rs` | Keeps the place of the last step, near which the next usually is. |
//! | `elsa/` | Checks the reductions that a student has written. |

mod elsa;
mod order;
mod substitute;
mod term;
mod zipper;

use std::fmt::Display;

use garter_ir::syntax::{self, MAX_DEPTH};
use garter_ir::{Diagnostic, MAX_INT, Place};

use crate::page::{BLANK, Block, Page};
pub use elsa::{Checked, check_elsa};
pub use order::Order;
use substitute::substitute;
use term::{Form, Term};
use zipper::Zipper;

/// A term may grow to so many nodes.
const MAX_TERM_SIZE: u64 = 1_000_000;
/// A reduction may visit so many nodes for each step that it is allowed, counting at least 10,000.
const MAX_WORK_PER_STEP: u64 = 15_000;

/// A term on its way to a normal form.
#[derive(Clone)]
pub struct Reduction {
    term: Zipper,
    size: u64,
    order: Order,
    place: Place,
    steps: u64,
    most_steps: u64,
    work: u64,
}

impl Reduction {
    /// Starts from a program of the λ-calculi, without its types. Its variables may be free.
    pub fn new(
        program: &syntax::Program,
        order: Order,
        most_steps: u64,
    ) -> Result<Self, Diagnostic> {
        let (term, place) = (Term::erase(&program.main)?, program.main.place);
        let (size, term) = (term.size(), Zipper::new(term));
        Ok(Reduction { term, size, order, place, steps: 0, most_steps, work: 0 })
    }

    /// Takes a step, if there is one, and gives the term from before it with the redex marked. It
    /// fails at a limit.
    pub fn step(&mut self) -> Result<Option<impl Display + use<>>, Diagnostic> {
        if !self.find_redex() {
            return Ok(None);
        }
        let before = self.term.whole().marked(self.term.path());
        self.contract().map(|()| Some(before))
    }

    /// Takes all the steps that are left, which is quicker than to show them.
    #[doc(hidden)]
    pub fn finish(&mut self) -> Result<(), Diagnostic> {
        while self.find_redex() {
            self.contract()?;
        }
        Ok(())
    }

    /// The term as it stands. Here and in a step, `{:#}` writes `\x -> x` for `λx. x`.
    pub fn term(&self) -> impl Display {
        self.term.whole()
    }

    /// The same, cut short if it is long.
    #[doc(hidden)]
    pub fn excerpt(&self) -> String {
        self.term.whole().quoted(false)
    }

    /// A page with the terms that it went through, up to the present one. A worksheet has the
    /// first, and a line for each of the others.
    #[doc(hidden)]
    pub fn page(&self, terms: &[String], worksheet: bool) -> Page {
        let terms = terms.iter().cloned().enumerate();
        let line = |(index, term): (usize, String)| match (index, worksheet) {
            (0, false) => term,
            (0, true) => term.replace(['⟦', '⟧'], ""),
            (_, false) => format!("→ {term}"),
            (_, true) => format!("→ {BLANK}"),
        };
        let steps = Block::Listing(Vec::from_iter(terms.map(line)).join("\n"));
        let encoding = self.encoding().filter(|_| !worksheet).map(|it| format!("That is {it}."));
        let blocks = vec![steps, Block::Formulas(encoding.into_iter().collect())];
        Page { title: "Reduction", worksheet, blocks }
    }

    /// The term before each step, for as many as fit in so many bytes.
    #[doc(hidden)]
    pub fn steps(mut self, mut room: usize) -> Vec<String> {
        let mut terms = vec![];
        while room > 0
            && let Ok(Some(step)) = self.step()
        {
            let term = step.to_string();
            room = room.saturating_sub(term.len());
            terms.push(if room > 0 {
                term
            } else {
                "… (further steps are too long to show)".into()
            });
        }
        terms
    }

    /// What the term stands for in Church's encodings, if anything.
    pub fn encoding(&self) -> Option<String> {
        let term = self.term.whole();
        let (Form::Lambda(first), [inner]) = term.split() else { return None };
        let (Form::Lambda(second), [body]) = inner.split() else { return None };
        let (mut body, mut count) = (body, 0);
        while let (Form::Apply, [function, argument]) = body.split()
            && function.split().0 == Form::Var(first)
            && first != second
        {
            (body, count) = (argument, count + 1);
        }
        match (body.split().0, count) {
            (Form::Var(name), 0) if name == second => {
                Some("the Church numeral 0, and the Church boolean False".into())
            }
            (Form::Var(name), _) if name == second => Some(format!("the Church numeral {count}")),
            (Form::Var(name), 0) if name == first => Some("the Church boolean True".into()),
            _ => None,
        }
    }

    /// Moves to the next redex. A step can make one only of its own parent, so the search starts
    /// there, and then looks ever further out.
    fn find_redex(&mut self) -> bool {
        let mut levels = 1;
        loop {
            self.term.up(levels);
            match self.order.next_redex(&self.term.focus, &mut self.work) {
                Some(path) => {
                    self.term.down(&path);
                    return true;
                }
                None if self.term.depth() == 0 => return false,
                None => levels *= 8,
            }
        }
    }

    /// Replaces the redex that has been found, unless that would pass a limit.
    fn contract(&mut self) -> Result<(), Diagnostic> {
        if self.steps == self.most_steps {
            let fault = self.stop("that is the step limit");
            return Err(fault.hint("it may never end: try another --order, or more --steps"));
        }
        let redex = &self.term.focus;
        let overflow = || Diagnostic::new(self.place, "Error: arithmetic overflow");
        let next = contracted(redex, &mut self.work).ok_or_else(overflow)?;
        let size = (self.size - redex.size()).saturating_add(next.size());
        if size > MAX_TERM_SIZE.max(self.size)
            || next.depth() > MAX_DEPTH.saturating_sub(self.term.depth()).max(redex.depth())
        {
            return Err(
                self.stop(&format!("a term's limit is {MAX_TERM_SIZE} nodes, {MAX_DEPTH} deep"))
            );
        }
        if self.work / MAX_WORK_PER_STEP > self.most_steps.max(10_000) {
            return Err(self
                .stop("its terms are so large that it has reached the limit of work")
                .hint("more --steps allow more work"));
        }
        (self.term.focus, self.size, self.steps) = (next, size, self.steps + 1);
        Ok(())
    }

    fn stop(&self, why: &str) -> Diagnostic {
        Diagnostic::new(
            self.place,
            format!("the reduction stopped after {} steps: {why}", self.steps),
        )
    }
}

/// What a redex becomes, unless it is a sum that overflows.
fn contracted(redex: &Term, work: &mut u64) -> Option<Term> {
    let forms: Vec<_> = redex.split().1.iter().map(Term::split).collect();
    Some(match (redex.split(), &forms[..]) {
        ((Form::Apply, [_, argument]), [(Form::Lambda(name), [body]), _]) => {
            substitute(body, *name, argument, work)
        }
        ((Form::Let(name), [value, body]), _) => substitute(body, name, value, work),
        ((Form::If, [_, then, otherwise]), [(Form::Bool(test), _), ..]) => {
            if *test { then } else { otherwise }.clone()
        }
        ((Form::Add, _), [(Form::Int(left), _), (Form::Int(right), _)]) => Term::new(
            Form::Int(Some(left + right).filter(|sum| (-MAX_INT - 1..=MAX_INT).contains(sum))?),
            [],
        ),
        _ => unreachable!("`next_redex` finds only redexes"),
    })
}
