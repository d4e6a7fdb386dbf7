//! The relations between pure λ-terms that Elsa's arrows stand for.

use garter_ir::{Name, syntax::MAX_DEPTH};

use crate::reduce::MAX_TERM_SIZE;
use crate::reduce::substitute::{captures, substitute};
use crate::reduce::term::{Form, Term};

/// How much work is left.
pub struct Fuel(pub u64);

/// It has run out.
#[derive(Debug, PartialEq)]
pub struct Tired;

impl Fuel {
    pub fn spend(&mut self, work: u64) -> Result<(), Tired> {
        self.0 = self.0.checked_sub(work).filter(|_| !garter_ir::stack::is_short()).ok_or(Tired)?;
        Ok(())
    }
}

/// The function's parameter and body, and the argument, if `term` is a redex.
fn redex(term: &Term) -> Option<(Name, &Term, &Term)> {
    let (Form::Apply, [function, argument]) = term.split() else { return None };
    let (Form::Lambda(name), [body]) = function.split() else { return None };
    Some((name, body, argument))
}

/// What a redex becomes, and whether a binder had to be renamed for that.
pub fn beta(term: &Term, work: &mut u64) -> (Term, bool) {
    let (name, body, argument) = redex(term).expect("it is a redex");
    (substitute(body, name, argument, work), captures(body, name, argument))
}

/// The paths to the first few redexes.
pub fn redexes(term: &Term, most: usize) -> Vec<Vec<usize>> {
    fn search(term: &Term, most: usize, path: &mut Vec<usize>, found: &mut Vec<Vec<usize>>) {
        found.extend(redex(term).map(|_| path.clone()));
        for (index, part) in term.split().1.iter().enumerate() {
            if found.len() < most {
                path.push(index);
                search(part, most, path, found);
                path.pop();
            }
        }
    }
    let mut found = vec![];
    search(term, most, &mut vec![], &mut found);
    found
}

/// `=b>`: whether one redex of `from` is contracted, and nothing is renamed.
pub fn is_beta_step(from: &Term, to: &Term, fuel: &mut Fuel) -> Result<bool, Tired> {
    let mut work = 1;
    if redex(from).is_some() && matches!(beta(from, &mut work), (result, false) if result == *to) {
        return Ok(true);
    }
    fuel.spend(work)?;
    let ((form, these), (other, those)) = (from.split(), to.split());
    let differing = Vec::from_iter(these.iter().zip(those).filter(|(this, that)| this != that));
    match differing[..] {
        _ if form != other => Ok(false),
        [(this, that)] => is_beta_step(this, that, fuel),
        // A redex may become itself.
        [] => these.iter().try_fold(false, |found, it| Ok(found || is_beta_step(it, it, fuel)?)),
        _ => Ok(false),
    }
}

/// `=a>`: whether the terms differ only in the names of their bound variables.
pub fn renames(from: &Term, to: &Term) -> bool {
    let mut search =
        Search { binders: vec![], steps: 0, was_cut: false, fuel: &mut Fuel(u64::MAX) };
    from.size() == to.size() && search.leads(from, to) == Ok(true)
}

/// `=*>`: whether any steps lead from the one term to the other, up to renaming.
///
/// By the standardization theorem, if any do then these do: some steps at the head, and then the
/// same in each part. How many to take at the head is not known, so ever more are tried.
pub fn reaches(from: &Term, to: &Term, fuel: &mut Fuel) -> Result<bool, Tired> {
    let mut search = Search { binders: vec![], steps: 4, was_cut: false, fuel };
    while !search.leads(from, to)? {
        if !std::mem::take(&mut search.was_cut) {
            return Ok(false);
        }
        search.steps *= 2;
    }
    Ok(true)
}

struct Search<'f> {
    /// The binders around the two terms, in pairs.
    binders: Vec<[Name; 2]>,
    /// The most steps to take at one head, and whether more could have been taken somewhere.
    steps: u64,
    was_cut: bool,
    fuel: &'f mut Fuel,
}

impl Search<'_> {
    fn leads(&mut self, from: &Term, to: &Term) -> Result<bool, Tired> {
        let mut from = from.clone();
        for _ in 0..self.steps {
            if self.parts_lead(&from, to)? {
                return Ok(true);
            }
            let Some(next) = self.head_step(&from)? else { return Ok(false) };
            from = next;
        }
        self.was_cut = true;
        self.parts_lead(&from, to)
    }

    fn parts_lead(&mut self, from: &Term, to: &Term) -> Result<bool, Tired> {
        self.fuel.spend(1)?;
        Ok(match (from.split(), to.split()) {
            ((Form::Var(this), _), (Form::Var(that), _)) => {
                let nearest = self.binders.iter().rfind(|pair| pair[0] == this || pair[1] == that);
                nearest.map_or(this == that, |pair| *pair == [this, that])
            }
            ((Form::Lambda(this), [from]), (Form::Lambda(that), [to])) => {
                self.binders.push([this, that]);
                let leads = self.leads(from, to);
                self.binders.pop();
                leads?
            }
            ((Form::Apply, these), (Form::Apply, those)) => {
                self.leads(&these[0], &those[0])? && self.leads(&these[1], &those[1])?
            }
            _ => false,
        })
    }

    /// Contracts the redex at the left end of the applications, if there is one.
    fn head_step(&mut self, term: &Term) -> Result<Option<Term>, Tired> {
        let (mut path, mut head, mut work) = (vec![], term, 0);
        while let (Form::Apply, [function, _], None) = (head.split().0, head.split().1, redex(head))
        {
            path.push(0);
            head = function;
        }
        let Some((name, body, argument)) = redex(head) else { return Ok(None) };
        let next = term.replace(&path, substitute(body, name, argument, &mut work));
        self.fuel.spend(work + path.len() as u64)?;
        if next.size() > MAX_TERM_SIZE || next.depth() > MAX_DEPTH {
            Err(Tired)
        } else {
            Ok(Some(next))
        }
    }
}
