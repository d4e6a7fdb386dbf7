//! Checks the names of types, constructors and patterns, and renames patterns' names apart.
//!
//! ```text
//! let x = 1 in                   type T = A(Int) in
//! type T = A(Int) in       =>    let x = 1 in
//! let A(x) = A(2) in x           match A(2): case A(x#2): x#2 end
//! ```
//!
//! Afterwards the types come first, and every pattern is in a match. No name in a pattern hides
//! another, or is bound anywhere else, so `decide` may bind it by a `let` wherever it likes.

use garter_ir::surface::{Binder, Binding, Case, Declaration, Expr, Form, Kind, Pattern};
use garter_ir::surface::{Phase, Program};
use garter_ir::{Arenas, Diagnostic, Header, Name, NameSupply, Place};

use super::faults::{self, Declared};
use super::renamer::{Context, Renamer, Role, Within};
use super::survey::Survey;
use crate::scope::MOST_SUGGESTIONS;

/// The `resolve` pass. The faults come in source order.
pub fn resolve<'a>(
    arena: &'a Arenas<'a>,
    program: &Program<'a>,
    header: &Header,
) -> Result<Program<'a>, Vec<Diagnostic>> {
    let survey = Survey::of(arena, program);
    // A pattern's name is kept if nothing else has it, so the supply avoids only the others.
    let mut names = NameSupply::default();
    let others = survey.bound.iter().filter(|(_, role)| *role != Role::Pattern);
    others.map(|(name, _)| name).chain(&survey.free).for_each(|&name| names.avoid(name));
    let context = Context::new(arena, header.options.untyped);
    let (types, constructors, faults) = Default::default();
    let mut resolver = Resolver { context, survey, names, types, constructors, faults };

    let resolved = Program::new(resolver.expr(&program.main));
    resolver.faults.sort_by_key(|fault| fault.place);
    if !resolver.faults.is_empty() {
        return Err(resolver.faults);
    }
    // A long run of `let`s of patterns has become a nest of matches, which may be too deep.
    resolved.check_in(Phase::Resolved).map_err(|malformed| {
        vec![Diagnostic::new(malformed.place.unwrap_or(resolved.main.place), malformed.message)]
    })?;
    Ok(resolved)
}

struct Resolver<'a> {
    context: Context<'a>,
    survey: Survey<'a>,
    names: NameSupply,
    /// What has been declared so far.
    types: Declared,
    constructors: Declared,
    faults: Vec<Diagnostic>,
}

impl<'a> Renamer<'a> for Resolver<'a> {
    fn context(&mut self) -> &mut Context<'a> {
        &mut self.context
    }

    fn binder(&mut self, binder: Binder<'a>, role: Role) -> Binder<'a> {
        match role {
            Role::Pattern => Binder { name: self.names.fresh(binder.name), ..binder },
            Role::Definition | Role::Parameter => binder,
        }
    }

    fn constructor(&mut self, name: Name, place: Place, fields: Option<usize>) -> Name {
        let (known, is_later) = (&self.constructors, self.survey.constructors.contains(&name));
        let suggest = self.faults.len() < MOST_SUGGESTIONS;
        self.faults.extend(match known.get(&name) {
            Some(&declared) => {
                fields.and_then(|it| faults::arity(name, declared, "field", it, place))
            }
            None => Some(faults::unbound("constructor", name, place, known, is_later, suggest)),
        });
        name
    }

    fn type_name(&mut self, name: Name, arguments: usize, place: Place, within: Within) -> Name {
        let in_signature = within != Within::Declaration;
        let is_later = self.survey.declared_types.contains(&name);
        let suggest = self.faults.len() < MOST_SUGGESTIONS;
        self.faults.extend(match self.types.get(&name) {
            // A signature may name types that are declared nowhere, such as `Option[a, b]`.
            Some((Place::START, _)) if in_signature => None,
            Some(&declared) => faults::arity(name, declared, "argument", arguments, place),
            None if in_signature && !is_later || self.survey.is_made_by_trust(name) => None,
            None => Some(faults::unbound("type", name, place, &self.types, is_later, suggest)),
        });
        name
    }

    fn declare(&mut self, group: &'a [Declaration<'a>]) {
        for declaration in group {
            let count = declaration.parameters.len();
            self.faults.extend(record(&mut self.types, "type", declaration.name, count));
            let mut parameters = Declared::default();
            for &parameter in declaration.parameters {
                self.faults.extend(record(&mut parameters, "parameter", parameter, 0));
            }
            for variant in declaration.variants {
                let count = variant.fields.len();
                self.faults.extend(record(
                    &mut self.constructors,
                    "constructor",
                    variant.name,
                    count,
                ));
                for &(place, type_) in variant.fields {
                    type_.visit_variables(&mut |name| {
                        let fault = || faults::unbound_type_variable(name, place, declaration);
                        self.faults.extend((!parameters.contains_key(&name)).then(fault));
                    });
                }
            }
        }
    }

    fn finish(&mut self, expr: Expr<'a>) -> Expr<'a> {
        for pattern in expr.patterns() {
            self.gather_names(pattern, &mut Declared::default());
        }
        match expr.kind {
            Kind::Let(bindings, body) => {
                without_patterns(self.context.arena, bindings, *body, expr.place)
            }
            _ => expr,
        }
    }
}

impl<'a> Resolver<'a> {
    /// Adds a pattern's names to `bound`. None may be there yet, and the sides of a `|` must agree.
    fn gather_names(&mut self, pattern: &Pattern<'a>, bound: &mut Declared) {
        let Form::Or(sides) = pattern.form else {
            pattern.parts().into_iter().for_each(|part| self.gather_names(part, bound));
            self.faults.extend(pattern.binder().and_then(|it| record(bound, "variable", it, 0)));
            return;
        };
        let mut first = None;
        for side in sides {
            let mut names = Declared::default();
            self.gather_names(side, &mut names);
            let first = first.get_or_insert_with(|| names.clone());
            let lacking = |has: &Declared, other: &Declared, lacks: &Pattern| {
                let (&name, &(place, _)) =
                    has.iter().find(|(name, _)| !other.contains_key(*name))?;
                Some(faults::one_sided(name, place, lacks.place))
            };
            self.faults.extend(lacking(first, &names, side).or(lacking(&names, first, &sides[0])));
        }
        for (name, (place, _)) in first.unwrap_or_default() {
            self.faults.extend(record(bound, "variable", Binder::new(place, name), 0));
        }
    }
}

/// `let bindings in body`, with a match for each `let` of a pattern. The types and the library go
/// first, so that they are still in the outermost `Let`.
fn without_patterns<'a>(
    arena: &'a Arenas<'a>,
    bindings: &[Binding<'a>],
    mut body: Expr<'a>,
    place: Place,
) -> Expr<'a> {
    let comes_first = |binding: &Binding| match binding {
        Binding::Group([first, ..]) => first.name.place == Place::START,
        other => matches!(other, Binding::Types(_)),
    };
    let (first, mut rest): (Vec<_>, Vec<_>) = bindings.iter().copied().partition(comes_first);
    while let Some(last) = rest.iter().rposition(|it| matches!(it, Binding::Pattern(..))) {
        body = body.under(arena, rest.split_off(last + 1));
        if let Some(Binding::Pattern(pattern, value)) = rest.pop() {
            let cases = arena.list([Case::new(pattern, None, body)]);
            body = Expr::new(pattern.place.to(value.place), Kind::Match(arena.node(value), cases));
        }
    }
    let mut whole = body.under(arena, [first, rest].concat());
    if let Kind::Let(..) = whole.kind {
        whole.place = place;
    }
    whole
}

/// Records a name that takes `count` of something, unless it is there already.
fn record(all: &mut Declared, what: &str, binder: Binder, count: usize) -> Option<Diagnostic> {
    if let Some(&(first, _)) = all.get(&binder.name) {
        return Some(faults::duplicate(what, binder, first));
    }
    all.insert(binder.name, (binder.place, count));
    None
}
