//! Capture-avoiding substitution. A binder is renamed, as `z` to `z'`, only if it would capture.

use garter_ir::{Map, Name, Set};

use super::term::{Form, Term};

/// `[name ↦ value] body`. The nodes that it visits are added to `work`.
pub fn substitute(body: &Term, name: Name, value: &Term, work: &mut u64) -> Term {
    Substitution::new(name, value, work).apply(body).unwrap_or_else(|| body.clone())
}

/// Whether that substitution has to rename a binder.
pub fn captures(body: &Term, name: Name, value: &Term) -> bool {
    let work = &mut 0;
    let mut substitution = Substitution::new(name, value, work);
    substitution.apply(body);
    substitution.has_renamed
}

struct Substitution<'s> {
    name: Name,
    value: &'s Term,
    /// The free variables of the value, which no binder may capture.
    free: Set<Name>,
    has_renamed: bool,
    work: &'s mut u64,
}

impl<'s> Substitution<'s> {
    fn new(name: Name, value: &'s Term, work: &'s mut u64) -> Self {
        Substitution { name, value, free: free_variables(value, work), has_renamed: false, work }
    }

    /// The term with the value put in, or `None` if the name is not free in it.
    fn apply(&mut self, term: &Term) -> Option<Term> {
        // Making a node costs several times as much as looking at one.
        *self.work += 4;
        let (mut form, parts) = term.split();
        if form == Form::Var(self.name) {
            return Some(self.value.clone());
        }
        let mut changed = vec![];
        for (index, part) in parts.iter().enumerate() {
            changed.push(match form.binds_in(index) {
                Some(bound) if bound == self.name => None,
                Some(bound) if self.free.contains(&bound) => {
                    self.rename(bound, part).and_then(|(fresh, part)| {
                        form = if let Form::Let(_) = form {
                            Form::Let(fresh)
                        } else {
                            Form::Lambda(fresh)
                        };
                        self.apply(&part)
                    })
                }
                _ => self.apply(part),
            });
        }
        let is_changed = changed.iter().any(Option::is_some);
        let parts =
            changed.into_iter().zip(parts).map(|(new, old)| new.unwrap_or_else(|| old.clone()));
        is_changed.then(|| Term::new(form, parts))
    }

    /// A new name for `bound`, and `body` with it, unless nothing is to be put into `body`.
    fn rename(&mut self, bound: Name, body: &Term) -> Option<(Name, Term)> {
        let in_body = free_variables(body, self.work);
        in_body.get(&self.name)?;
        self.has_renamed = true;
        let mut fresh = bound;
        while self.free.contains(&fresh) || in_body.contains(&fresh) {
            fresh = Name::new(&format!("{fresh}'"));
        }
        Some((fresh, substitute(body, bound, &Term::new(Form::Var(fresh), []), self.work)))
    }
}

pub fn free_variables(term: &Term, work: &mut u64) -> Set<Name> {
    fn visit(term: &Term, bound: &mut Map<Name, usize>, free: &mut Set<Name>) {
        let (form, parts) = term.split();
        if let Form::Var(name) = form
            && bound.get(&name).is_none_or(|binders| *binders == 0)
        {
            free.insert(name);
        }
        for (index, part) in parts.iter().enumerate() {
            form.binds_in(index).inspect(|name| *bound.entry(*name).or_default() += 1);
            visit(part, bound, free);
            form.binds_in(index).inspect(|name| *bound.entry(*name).or_default() -= 1);
        }
    }
    *work += term.size();
    let mut free = Set::default();
    visit(term, &mut Map::default(), &mut free);
    free
}
