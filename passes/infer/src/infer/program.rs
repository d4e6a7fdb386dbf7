//! The start and the end of inference: the names that are assumed, and the types that are reported.

use garter_ir::core::Expr;
use garter_ir::typed::{Binder, Typing};
use garter_ir::{Diagnostic, Name, Set, types::Type};

use super::annotations::canonical;
use super::inferrer::{Inferrer, Node};
use super::levels::GROUND;
use super::{Step, free_variables};

impl<'a> Inferrer<'a> {
    /// The principal scheme of the whole program, or its errors in source order.
    pub(super) fn infer_program(
        &mut self,
        main: &'a Expr<'a>,
    ) -> Result<Type<'a>, Vec<Diagnostic>> {
        let scheme = self.within(Node::Program(main), |this| {
            let type_ = this.infer(main);
            let mut scheme = this.most_general(type_);
            if !this.notes.unknowns.is_empty() {
                scheme = this.close_program(type_);
            }
            this.report(Step::Generalize { name: None, type_, scheme });
            scheme
        });
        self.errors.sort_by_key(|error| (error.place.source, error.place.start));
        if self.errors.is_empty() { Ok(scheme) } else { Err(self.errors.clone()) }
    }

    /// The scheme of a name that the environment does not have: `input`, or a name in doubt.
    pub(super) fn predefined(&mut self, name: Name) -> Type<'a> {
        if let Some(scheme) = self.known(name) {
            return scheme;
        }
        if name == Name::new("input") {
            return Type::function(self.arena, &[], Type::Int);
        }
        let any = Name::new("a");
        Type::forall(self.arena, &[any], Type::Var(any))
    }

    /// The unknown type that a variable in an annotation stands for. No `let` generalizes it.
    pub(super) fn unknown(&mut self, written: Name) -> Type<'a> {
        *self.notes.unknowns.entry(written).or_insert_with(|| {
            let unknown = self.subst.fresh();
            self.subst.lower(unknown, GROUND);
            unknown
        })
    }

    /// The whole program does generalize those unknowns.
    fn close_program(&mut self, type_: Type<'a>) -> Type<'a> {
        let assumed: Set<Name> = self.assumed().into_iter().map(|(now, _)| now).collect();
        let type_ = self.subst.apply(type_);
        let mut variables = free_variables(type_);
        variables.retain(|variable| !assumed.contains(variable));
        Type::forall(self.arena, &variables, type_)
    }

    /// The variables that are free in the assumptions now, each with the name that the user gave
    /// it, if any.
    pub(super) fn assumed(&self) -> Vec<(Name, Option<Name>)> {
        let schemes = self.settings.assumptions.iter();
        let written = schemes.flat_map(|&(_, scheme)| free_variables(scheme));
        let now = |name| match self.subst.apply(Type::Var(name)) {
            Type::Var(now) => vec![(now, Some(name))],
            type_ => free_variables(type_).into_iter().map(|now| (now, None)).collect(),
        };
        written.flat_map(now).collect()
    }

    /// What `check` reports, given the scheme of the whole program.
    pub(super) fn typing(&self, scheme: Type<'a>) -> Typing<'a> {
        let mut renaming: Vec<(Name, Name)> = vec![];
        for (now, written) in self.assumed() {
            if let Some(written) = written.filter(|_| renaming.iter().all(|&(old, _)| old != now)) {
                renaming.push((now, written));
            }
        }
        let finish = |scheme| {
            let type_ = canonical(self.arena, self.subst.apply(scheme));
            match &renaming[..] {
                [] => type_,
                _ => type_
                    .substitute(self.arena, renaming.iter().map(|&(now, to)| (now, Type::Var(to)))),
            }
        };
        let schemes = self.notes.definitions.keys().filter_map(|name| self.notes.schemes.get(name));
        let mut bindings: Vec<Binder> = schemes
            .map(|&(binder, scheme)| Binder {
                place: binder.place,
                name: binder.name,
                type_: finish(scheme),
            })
            .collect();
        bindings.sort_by_key(|binder| binder.place);
        let written = self.settings.assumptions.iter();
        let assumed = written.flat_map(|&(_, scheme)| free_variables(scheme)).collect();
        Typing { bindings, type_: finish(scheme), assumed }
    }
}
