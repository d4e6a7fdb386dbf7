//! The types that the user wrote: Garter's signatures, and the annotations of the λ-calculi.

use garter_ir::core::{Binder, Expr, Function, Kind, Signature};
use garter_ir::types::{ByAddress, Type};
use garter_ir::{Arenas, Map, Name, OrderedSet, Set};

use super::inferrer::Inferrer;
use super::{Subst, free_variables};

/// Whether two schemes differ only in the names and the order of their bound variables.
pub fn same_scheme<'a>(arena: &'a Arenas<'a>, left: Type<'a>, right: Type<'a>) -> bool {
    canonical(arena, left).equals(arena, canonical(arena, right))
}

/// The scheme whose `forall` lists just the variables that appear, in the order in which they do.
pub(super) fn canonical<'a>(arena: &'a Arenas<'a>, scheme: Type<'a>) -> Type<'a> {
    let Type::Forall(bound, &body) = scheme else { return scheme };
    let bound: OrderedSet<_> = bound.iter().collect();
    let mut appearing = free_variables(body);
    appearing.retain(|variable| bound.contains(variable));
    Type::forall(arena, &appearing, body)
}

/// What each variable of `scheme` stands for in `instance`. One that does not appear stands
/// for itself.
pub(super) fn type_arguments<'a>(
    subst: &Subst<'a>,
    scheme: Type<'a>,
    instance: Type<'a>,
) -> Vec<Type<'a>> {
    let Type::Forall(variables, &body) = scheme else { return vec![] };
    let mut found: Map<Name, Type> = Map::default();
    let (mut pending, mut seen) = (vec![(body, instance)], Set::default());
    while let Some((general, special)) = pending.pop() {
        match general {
            Type::Var(variable) => found.extend([(variable, special)]),
            _ if general.is(special) || !seen.insert(ByAddress(general)) => {}
            _ => pending.extend(general.parts().zip(subst.head(special).parts())),
        }
    }
    variables.iter().map(|name| found.get(name).copied().unwrap_or(Type::Var(*name))).collect()
}

impl<'a> Inferrer<'a> {
    /// Infers a group in three rounds: the signed members are assumed, the unsigned are inferred,
    /// and then the `::` bodies are checked. An `as` body never is.
    pub(super) fn infer_group(&mut self, group: &'a [Function<'a>]) {
        let (mut unsigned, mut checked) = (vec![], vec![]);
        for function in group {
            let (Signature::Checked(_, written) | Signature::Trusted(_, written)) =
                function.signature
            else {
                unsigned.push(function);
                continue;
            };
            let scheme = self.close(*written);
            match scheme.quantified().1 {
                Type::Function(types, _) if types.len() == function.parameters.len() => {
                    if let Signature::Checked(..) = function.signature {
                        checked.push((function, scheme));
                        let names = function.parameters.iter().map(|it| (it.name, function));
                        self.notes.signed_parameters.extend(names);
                    }
                }
                _ => self.report_malformed(function, scheme),
            }
            self.bind(&function.name, scheme);
        }
        if !unsigned.is_empty() {
            self.infer_recursive(&unsigned);
        }
        for (function, scheme) in checked {
            if !self.has_scheme(function, scheme) {
                self.report_mismatch(function, scheme);
            }
        }
    }

    /// `(inner : written)` is checked like a signature. Then it is instantiated like a variable,
    /// unless a parameter is to take the whole scheme.
    pub(super) fn infer_annotated(
        &mut self,
        whole: &'a Expr<'a>,
        inner: &'a Expr<'a>,
        written: Type<'a>,
    ) -> Type<'a> {
        let passed_on = self.notes.passed_on.get(&whole.label).copied();
        let scheme = passed_on.unwrap_or_else(|| self.close(written));
        self.notes.annotations.insert(whole.label, scheme);
        let instance = self.instantiate(scheme);
        let found = self.infer(inner);
        self.unify(instance, found);
        if !same_scheme(self.arena, self.most_general(instance), scheme) {
            self.report_annotation((whole, inner), scheme, instance);
        }
        passed_on.unwrap_or_else(|| self.instantiate(scheme))
    }

    /// In `(λx. λy. e) (a : σ) b`, arranges for `x` to have the scheme `σ`.
    pub(super) fn pass_on_schemes(&mut self, call: &'a Expr<'a>) {
        let Kind::Call(mut function, arguments) = call.kind else { return };
        if !arguments.iter().any(|argument| matches!(argument.kind, Kind::Annotate(..))) {
            return;
        }
        let mut earlier_calls = 0;
        while let Kind::Call(inner, _) = function.kind {
            (function, earlier_calls) = (inner, earlier_calls + 1);
        }
        for _ in 0..earlier_calls {
            let Kind::Lambda(_, body) = function.kind else { return };
            function = body;
        }
        let Kind::Lambda(parameters, _) = function.kind else { return };
        for (parameter, argument) in parameters.iter().zip(arguments) {
            if let (None, Kind::Annotate(_, &written)) = (parameter.annotation, argument.kind) {
                let scheme = self.close(written);
                self.notes.passed_on.insert(argument.label, scheme);
                self.notes.given.insert(parameter.name, scheme);
            }
        }
    }

    /// A fresh variable for the type of a parameter. The λ-calculi may have written one instead.
    pub(super) fn fresh_for(&mut self, parameter: &'a Binder<'a>) -> Type<'a> {
        let Some(&written) = parameter.annotation else {
            return self.notes.given.get(&parameter.name).copied().unwrap_or_else(|| self.fresh());
        };
        // Its variables stand for the same unknown types throughout the program.
        let unknowns: Vec<_> =
            free_variables(written).into_iter().map(|name| (name, self.unknown(name))).collect();
        written.substitute(self.arena, unknowns)
    }

    /// A signature is closed: a variable that its `forall` leaves out is quantified too.
    fn close(&mut self, written: Type<'a>) -> Type<'a> {
        self.subst.avoid(written);
        let (mut variables, mut body) = (OrderedSet::default(), written);
        while let Type::Forall(listed, inner) = body {
            variables.extend(listed.iter().copied());
            body = *inner;
        }
        variables.extend(free_variables(body));

        // The substitution knows variables by their names, so these must not be any that it has met.
        let unmet = |mut name: Name| {
            while self.subst.levels.knows(name) {
                name = Name::new(&format!("{name}'"));
            }
            name
        };
        let renamed: Vec<Name> = variables.iter().copied().map(unmet).collect();
        let replacements = variables.into_iter().zip(renamed.iter().copied().map(Type::Var));
        Type::forall(self.arena, &renamed, body.substitute(self.arena, replacements))
    }
}
