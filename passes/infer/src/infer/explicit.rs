//! The explicitly typed languages, where nothing is inferred.
//!
//! A program of Typed uScheme or System F is Typed already, but for the types of its `let`s. So it
//! is transcribed, and what Typed's checker finds in it is the user's error.

use garter_ir::core::{self, Kind};
use garter_ir::typed::{self, Derivation, Typing, transcribe};
use garter_ir::types::{Abbreviator, Type};
use garter_ir::{Arenas, Diagnostic, Language, Map, Name};

use super::inferrer::Inferrer;
use super::{Step, free_variables};

/// Whether a program states all its types.
pub fn is_explicit(program: &core::Program, language: Language) -> bool {
    fn has_forall(type_: Type) -> bool {
        matches!(type_, Type::Forall(..)) || type_.parts().any(has_forall)
    }
    let is_polymorphic =
        |binder: &core::Binder| binder.annotation.is_some_and(|&it| has_forall(it));
    let mut pending = vec![&program.main];
    while let Some(expr) = pending.pop() {
        match expr.kind {
            Kind::TypeLambda(..) | Kind::TypeApply(..) => return true,
            Kind::Lambda(parameters, _) if parameters.iter().any(is_polymorphic) => return true,
            _ => pending.extend(expr.children()),
        }
    }
    language == Language::TypedUscheme
}

/// The program in Typed, given the types of its definitions.
pub(super) fn write<'a>(
    arena: &'a Arenas<'a>,
    main: &core::Expr<'a>,
    typing: &Typing<'a>,
) -> typed::Program<'a> {
    let mut abbreviator = Abbreviator::default();
    let found = typing.bindings.iter().map(|it| (it.name, abbreviator.shorten(arena, it.type_)));
    let main = transcribe(arena, main, &found.collect());
    typed::Program { abbreviations: arena.list(abbreviator.table), main }
}

impl<'a> Inferrer<'a> {
    /// Has the checker derive the type of `main`, and reports the derivation to the observer.
    pub(super) fn derive(
        &mut self,
        main: &'a core::Expr<'a>,
    ) -> Result<Typing<'a>, Vec<Diagnostic>> {
        let typed = self.arena.node(transcribe(self.arena, main, &Map::default()));
        let notation = self.language.notation();
        let derivation = typed.derive(self.arena, notation, &self.settings.assumptions);
        self.replay(main, typed, &derivation);
        if self.settings.rehearsal {
            return Ok(Typing { bindings: vec![], type_: Type::Int, assumed: vec![] });
        }
        if let Err(fault) = &derivation.outcome {
            let message = format!("Type error: {}", fault.message);
            self.refuse(Diagnostic { message, ..fault.clone() });
        }
        derivation.outcome.ok().filter(|_| self.errors.is_empty()).ok_or(self.errors.clone())
    }

    /// Reports the steps for `expr`, whose transcription is `typed`. It stops where the checker did.
    fn replay(
        &mut self,
        expr: &'a core::Expr<'a>,
        typed: &typed::Expr<'a>,
        derivation: &Derivation<'a>,
    ) -> Option<()> {
        self.report(Step::Enter(expr));
        let scope = self.env.scope();
        let premises = match (expr.kind, typed.kind) {
            (Kind::Let(bindings, body), typed::Kind::Let(typed_bindings, typed_body)) => {
                for (binding, typed) in bindings.iter().zip(typed_bindings) {
                    self.replay_binding(binding, typed, derivation)?;
                }
                vec![(body, typed_body)]
            }
            (Kind::Lambda(parameters, body), typed::Kind::Lambda(_, typed_body)) => {
                parameters.iter().try_for_each(|it| self.replay_binder(it, derivation))?;
                vec![(body, typed_body)]
            }
            (Kind::TypeLambda(written, body), typed::Kind::TypeLambda(renamed, typed_body)) => {
                if self.language == Language::TypedUscheme
                    && written != renamed
                    && !self.settings.rehearsal
                {
                    self.refuse_capture(expr, written)?;
                }
                vec![(body, typed_body)]
            }
            _ => expr.children().into_iter().zip(premises(typed)).collect(),
        };
        premises.into_iter().try_for_each(|(expr, typed)| self.replay(expr, typed, derivation))?;
        self.env.restore(scope);
        self.report(Step::Leave(expr, self.derived(derivation.type_of(typed))?));
        Some(())
    }

    fn replay_binding(
        &mut self,
        binding: &'a core::Binding<'a>,
        typed: &typed::Binding<'a>,
        derivation: &Derivation<'a>,
    ) -> Option<()> {
        self.report(Step::EnterBinding(binding));
        match (binding, typed) {
            (core::Binding::Value(binder, value), typed::Binding::Value(_, typed)) => {
                self.replay(value, typed, derivation)?;
                self.replay_binder(binder, derivation)?;
            }
            (core::Binding::Group(group), typed::Binding::Group(members)) => {
                group.iter().try_for_each(|it| self.replay_binder(&it.name, derivation))?;
                for (function, (_, typed)) in group.iter().zip(*members) {
                    if !matches!(function.signature, core::Signature::Trusted(..)) {
                        self.replay_function(function, typed, derivation)?;
                    }
                }
            }
            _ => unreachable!("a transcription has the shape of its original"),
        }
        self.report(Step::LeaveBinding(binding));
        Some(())
    }

    fn replay_function(
        &mut self,
        function: &'a core::Function<'a>,
        typed: &typed::Expr<'a>,
        derivation: &Derivation<'a>,
    ) -> Option<()> {
        let mut body = typed;
        while let typed::Kind::TypeLambda(_, inner) = body.kind {
            body = inner;
        }
        let (type_, scope) = (self.env.get(function.name.name)?, self.env.scope());
        self.report(Step::EnterFunction(function, type_));
        function.parameters.iter().try_for_each(|it| self.replay_binder(it, derivation))?;
        self.replay(&function.body, premises(body)[0], derivation)?;
        self.env.restore(scope);
        self.derived(derivation.type_of(typed).filter(|found| found.equals(self.arena, type_)))?;
        self.report(Step::LeaveFunction(function, type_));
        Some(())
    }

    fn replay_binder(&mut self, binder: &'a core::Binder<'a>, from: &Derivation<'a>) -> Option<()> {
        self.bind(binder, self.derived(from.names.get(&binder.name).copied())?);
        Some(())
    }

    /// A type that the checker may not have reached. A rehearsal goes on without it.
    fn derived(&self, type_: Option<Type<'a>>) -> Option<Type<'a>> {
        if self.settings.rehearsal { Some(Type::Int) } else { type_ }
    }

    /// Typed uScheme renames nothing, so it may not abstract over a variable that is in use.
    fn refuse_capture(&mut self, abstraction: &core::Expr, variables: &[Name]) -> Option<()> {
        let in_use = |(name, type_)| {
            let mut free = free_variables(type_).into_iter().map(Name::stem);
            free.find(|it| variables.contains(it)).map(|variable| (name, variable))
        };
        let Some((name, variable)): Option<(Name, Name)> = self.env.iter().find_map(in_use) else {
            return Some(());
        };
        let message = format!(
            "Type error: {variable} is free in the type of `{}`, so it cannot be abstracted again",
            name.stem()
        );
        self.refuse(Diagnostic::new(abstraction.place, message).hint("give it another name"));
        None
    }
}

/// The expressions directly inside one that is not a `let`.
fn premises<'a>(expr: &typed::Expr<'a>) -> Vec<&'a typed::Expr<'a>> {
    use typed::Kind::*;
    match expr.kind {
        Int(_) | Bool(_) | Datum(_) | Var(_) | Trusted(..) | Let(..) => vec![],
        Prim(_, operands) => operands.iter().collect(),
        And(left, right) | Or(left, right) => vec![left, right],
        If(test, then, otherwise) => vec![test, then, otherwise],
        Call(callee, arguments) => [callee].into_iter().chain(arguments).collect(),
        Lambda(_, inner) | Annotate(inner, _) | TypeLambda(_, inner) | TypeApply(inner, _) => {
            vec![inner]
        }
    }
}
