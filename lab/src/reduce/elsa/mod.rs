//! Checks an Elsa file, in which a student claims each step of some reductions.
//!
//! ```text
//! let ID = \x -> x
//! eval it : ID a   =d> (\x -> x) a   =b> a
//! ```
//!
//! | file | its job |
//! |---|---|
//! | `relations.rs` | Whether one term leads to another. |
//! | `normalize.rs` | Normal forms, quickly. |

mod normalize;
mod relations;

use garter_ir::syntax::{Expr, Kind};
use garter_ir::{Arenas, Diagnostic, Map, Name, Place, Set};
use garter_parse::{Arrow, Elsa, Eval};

use super::MAX_TERM_SIZE;
use super::term::{Form, Term};
use relations::{Fuel, Tired, beta, is_beta_step, reaches, redexes, renames};

/// The work that one step may take. It halves each time that it does not suffice.
const FUEL: u64 = 10_000_000;
/// A message lists so many possible steps.
const MOST_LISTED: usize = 6;

/// What [`check_elsa`] found.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Checked {
    /// The name of each `eval`, and whether it is right.
    pub evals: Vec<(String, bool)>,
    /// What is wrong with the definitions, and the first fault of each `eval`.
    pub faults: Vec<Diagnostic>,
}

/// Checks every step of every `eval`, and that each ends in a normal form.
pub fn check_elsa(text: &str) -> Result<Checked, Diagnostic> {
    let arena = Arenas::default();
    let (mut checker, mut checked) =
        (Checker { meanings: Map::default(), fuel: FUEL }, Checked::default());
    let (mut evals, mut names) = (vec![], Set::default());
    // An `eval` sees every definition, even one below it.
    for item in garter_parse::read_elsa(&arena, text)? {
        match item {
            Elsa::Let(name, place, value) => {
                checker.define(name, place, &value, &mut checked.faults)
            }
            Elsa::Eval(eval) => evals.push(eval),
            _ => unreachable!("a file has nothing else"),
        }
    }
    for eval in evals {
        let verdict = if names.insert(eval.name) {
            checker.eval(&eval).map_err(|fault| *fault)
        } else {
            Err(Diagnostic::new(eval.place, format!("Duplicate eval '{}'", eval.name)))
        };
        checked.evals.push((eval.name.to_string(), verdict.is_ok()));
        checked.faults.extend(verdict.err());
    }
    Ok(checked)
}

struct Checker {
    /// The definitions, with those that they use expanded.
    meanings: Map<Name, Term>,
    fuel: u64,
}

/// A term as it is written, and with its definitions expanded.
struct Line {
    place: Place,
    written: Term,
    meaning: Term,
}

impl Checker {
    fn define(&mut self, name: Name, place: Place, value: &Expr, faults: &mut Vec<Diagnostic>) {
        let meaning = self.expanded(value, &mut |name, place| {
            let fault = Diagnostic::new(place, format!("Unbound variable '{name}'"));
            faults.push(fault.hint("a definition may use only the definitions above it"));
        });
        if self.meanings.insert(name, meaning).is_some() {
            faults.push(Diagnostic::new(place, format!("Duplicate definition '{name}'")));
        }
    }

    fn eval(&mut self, eval: &Eval) -> Result<(), Box<Diagnostic>> {
        let (name, mut before) = (eval.name, self.line(&eval.start)?);
        for (arrow, place, term) in &eval.steps {
            let (after, place) = (self.line(term)?, place.to(term.place));
            let fault = |message| {
                Diagnostic::new(place, message).mark(place, "").mark(before.place, "from this")
            };
            match self.holds(*arrow, &before, &after) {
                Ok(true) => before = after,
                Ok(false) => {
                    let fault = fault(format!("`{name}` has a wrong step: {}", claim(*arrow)));
                    return Err(self.advised(fault, *arrow, &before, &after).into());
                }
                Err(Tired) => {
                    let fault = fault(format!("`{name}` has a step that is too long to check"));
                    return Err(fault
                        .hint("the reduction may never end; if it does, take smaller steps")
                        .into());
                }
            }
        }
        if !eval.must_end || redexes(&before.meaning, 1).is_empty() {
            return Ok(());
        }
        let fault =
            Diagnostic::new(before.place, format!("`{name}` does not end in a normal form"));
        Err(Diagnostic { notes: possible(&before), ..fault }.into())
    }

    fn holds(&mut self, arrow: Arrow, before: &Line, after: &Line) -> Result<bool, Tired> {
        let (from, to, fuel) = (&before.meaning, &after.meaning, &mut Fuel(self.fuel));
        let verdict = match arrow {
            Arrow::Alpha => Ok(renames(&before.written, &after.written)),
            Arrow::Beta => is_beta_step(&before.written, &after.written, fuel),
            Arrow::Definitions => Ok(from == to),
            Arrow::Many if !redexes(to, 1).is_empty() => reaches(from, to, fuel),
            Arrow::Many | Arrow::Normal => {
                normalize::normalize(from, fuel).map(|it| renames(&it, to))
            }
            Arrow::BetaBack => return self.holds(Arrow::Beta, after, before),
            Arrow::ManyBack => return self.holds(Arrow::Many, after, before),
            _ => unreachable!("there is no other arrow"),
        };
        verdict.inspect_err(|_| self.fuel /= 2)
    }

    /// Adds what was possible, and what may have been meant.
    fn advised(
        &mut self,
        mut fault: Diagnostic,
        arrow: Arrow,
        before: &Line,
        after: &Line,
    ) -> Diagnostic {
        fault.notes = possible(before);
        if matches!(arrow, Arrow::Many | Arrow::Normal)
            && let Ok(normal) = normalize::normalize(&before.meaning, &mut Fuel(self.fuel))
        {
            fault.notes.insert(0, format!("possible: =~> {}", normal.quoted(true)));
        }
        // This is only advice, so it is worth little work.
        let all = std::mem::replace(&mut self.fuel, 0);
        let mut others = [Arrow::Alpha, Arrow::Beta, Arrow::Definitions, Arrow::Many].into_iter();
        let other = others.find(|&other| {
            self.fuel = all / 100;
            other != arrow && self.holds(other, before, after) == Ok(true)
        });
        self.fuel = all;
        match other {
            Some(Arrow::Many) if arrow != Arrow::Normal => fault
                .hint("it is right as `=*>`, but takes more than this step: mind the names, too"),
            Some(other) => fault.hint(format!("it is right as `{other}`")),
            None => fault,
        }
    }

    fn line(&self, term: &Expr) -> Result<Line, Box<Diagnostic>> {
        let meaning = self.expanded(term, &mut |_, _| {});
        if meaning.size() > MAX_TERM_SIZE || meaning.depth() > garter_ir::syntax::MAX_DEPTH {
            let message = format!(
                "this term is too large with its definitions expanded: the limit is {MAX_TERM_SIZE} nodes"
            );
            return Err(Diagnostic::new(term.place, message).into());
        }
        Ok(Line { place: term.place, written: Term::erase(term)?, meaning })
    }

    /// A term with the meanings of its defined names. It tells of those that are `free` still.
    fn expanded(&self, term: &Expr, free: &mut dyn FnMut(Name, Place)) -> Term {
        fn go(
            this: &Checker,
            term: &Expr,
            bound: &mut Map<Name, usize>,
            free: &mut dyn FnMut(Name, Place),
        ) -> Term {
            match term.kind {
                Kind::Var(name) => {
                    let is_bound = bound.get(&name).is_some_and(|&binders| binders > 0);
                    let meaning = this.meanings.get(&name).filter(|_| !is_bound);
                    if !is_bound && meaning.is_none() {
                        free(name, term.place);
                    }
                    meaning.cloned().unwrap_or_else(|| Term::new(Form::Var(name), []))
                }
                Kind::Lambda([binder], body) => {
                    *bound.entry(binder.name).or_default() += 1;
                    let body = go(this, body, bound, free);
                    *bound.entry(binder.name).or_default() -= 1;
                    Term::new(Form::Lambda(binder.name), [body])
                }
                _ => Term::new(
                    Form::Apply,
                    term.children().into_iter().map(|part| go(this, part, bound, free)),
                ),
            }
        }
        go(self, term, &mut Map::default(), free)
    }
}

/// What a wrong step is not.
fn claim(arrow: Arrow) -> &'static str {
    match arrow {
        Arrow::Alpha => "this is no renaming of bound variables",
        Arrow::Beta | Arrow::BetaBack => "this is not one β-step",
        Arrow::Definitions => "the terms differ once their definitions are expanded",
        Arrow::Normal => "this is not the normal form",
        _ => "no steps lead from the one to the other",
    }
}

/// The single steps that lead on from a line.
fn possible(Line { written, meaning, .. }: &Line) -> Vec<String> {
    let step = |path: &Vec<usize>| match beta(written.at(path), &mut 0) {
        (result, false) => format!("possible: =b> {}", written.replace(path, result).quoted(true)),
        _ => format!(
            "possible: =a>, to rename the binder that would capture in {}",
            written.at(path).quoted(true)
        ),
    };
    let mut steps = Vec::from_iter(redexes(written, MOST_LISTED).iter().map(step));
    steps.extend((written != meaning).then(|| format!("possible: =d> {}", meaning.quoted(true))));
    steps.extend(
        steps
            .is_empty()
            .then(|| "it is in normal form, so only `=a>` and `=d>` are possible".into()),
    );
    steps
}
