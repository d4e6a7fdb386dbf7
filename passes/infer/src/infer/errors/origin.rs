//! Finds where a type came from, however far away.
//!
//! Inference keeps no such record, and needs none. The `Int` that a variable stands for came from
//! the other side of the unification that assigned the variable. That side is the type of some
//! expression, which either made the `Int` itself or had it from another variable. So we follow
//! one part of a type back through the notes, until we reach the code that made it.

use garter_ir::core::{Expr, Function, Kind, Signature};
use garter_ir::types::{ByAddress, Type};
use garter_ir::{Name, Set};

use crate::infer::inferrer::Inferrer;
use crate::infer::notes::Definition;
use crate::infer::{Constraint, Past, Site};

/// A search gives up after so many steps.
const LONGEST_SEARCH: usize = 1_000_000;

/// The way down to a part of a type, as indexes into [`Type::parts`]. The first step comes last.
pub(super) type Path = Vec<usize>;

/// The code that made a part of a type.
#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    /// An expression that has this type by its form: a literal, a lambda, an operation.
    Value(&'a Expr<'a>),
    /// An operation or a call that needs this type.
    Need(Site<'a>),
    /// A `def`, which is a function.
    Definition(&'a Function<'a>),
    /// The signature of a `def`.
    Signature(&'a Function<'a>),
    /// A mention of a name whose type is not to be seen in the program.
    Mention(&'a Expr<'a>, Name),
}

/// A type that the search stands at.
#[derive(Clone, Copy)]
pub(super) enum Holder<'a> {
    Expr(&'a Expr<'a>),
    Variable(Name),
    Expected(Constraint<'a>),
    Found(Constraint<'a>),
}

enum Progress<'a> {
    Next(Holder<'a>),
    Done(Origin<'a>),
}
use Progress::{Done, Next};

impl<'a> Inferrer<'a> {
    /// The origin of the part at `path` in the type of `holder`. An unknown part has none.
    pub(super) fn origin(&self, mut holder: Holder<'a>, mut path: Path) -> Option<Origin<'a>> {
        for _ in 0..LONGEST_SEARCH {
            let progress = match holder {
                Holder::Expr(expr) => self.in_expr(expr, &mut path)?,
                Holder::Variable(variable) => Next(self.other_side(variable, &mut path)?),
                Holder::Expected(constraint) => in_expected(constraint, &mut path),
                Holder::Found(constraint) => in_found(constraint, &mut path)?,
            };
            match progress {
                Next(next) => holder = next,
                Done(origin) => return Some(origin),
            }
        }
        None
    }

    /// The constraint that made the assignment of this number.
    pub(super) fn cause_of(&self, assignment: usize) -> Option<Constraint<'a>> {
        let enforced = &self.notes.enforced;
        let later = enforced.partition_point(|&(before, _)| before <= assignment);
        enforced[..later].last().map(|&(_, constraint)| constraint)
    }

    /// What `variable` met when it was assigned.
    fn other_side(&self, variable: Name, path: &mut Path) -> Option<Holder<'a>> {
        let assignment = self.subst.assignments().get_index_of(&variable)?;
        let constraint = self.cause_of(assignment)?;
        let (way, expected) = first_difference(&self.subst.as_of(assignment), constraint)?;
        path.extend(way);
        let is_expected = expected.is(Type::Var(variable));
        Some(if is_expected { Holder::Found(constraint) } else { Holder::Expected(constraint) })
    }

    fn in_expr(&self, expr: &'a Expr<'a>, path: &mut Path) -> Option<Progress<'a>> {
        if let Some(variable) = variable_on_the_way(*self.notes.types.get(&expr.label)?, path) {
            return Some(Next(variable));
        }
        Some(match expr.kind {
            Kind::Let(_, result) | Kind::If(_, result, _) => Next(Holder::Expr(result)),
            Kind::Lambda(parameters, body) if path.last() == Some(&parameters.len()) => {
                path.pop();
                Next(Holder::Expr(body))
            }
            Kind::Var(name) => match self.notes.definitions.get(&name) {
                Some(Definition::Value(value)) => Next(Holder::Expr(value)),
                Some(Definition::Function(function)) if function.name.place.is_empty() => {
                    Done(Origin::Mention(expr, name))
                }
                Some(Definition::Function(function)) => self.in_function(function, path),
                None => match self.notes.signed_parameters.get(&name) {
                    Some(function) => Done(Origin::Signature(function)),
                    None => Done(Origin::Mention(expr, name)),
                },
            },
            _ => Done(Origin::Value(expr)),
        })
    }

    fn in_function(&self, function: &'a Function<'a>, path: &mut Path) -> Progress<'a> {
        if !matches!(function.signature, Signature::Inferred) {
            return Done(Origin::Signature(function));
        }
        let type_ = self.notes.functions.get(&function.name.name);
        let variable = type_.and_then(|&type_| variable_on_the_way(type_, path));
        variable.map_or(Done(Origin::Definition(function)), Next)
    }
}

fn in_expected<'a>(constraint: Constraint<'a>, path: &mut Path) -> Progress<'a> {
    if let Some(variable) = variable_on_the_way(constraint.expected, path) {
        return Next(variable);
    }
    match constraint.site {
        Site::Call(&Expr { kind: Kind::Call(function, _), .. }) => Next(Holder::Expr(function)),
        Site::Operand(&Expr { kind: Kind::If(test, then, _), .. }, operand)
            if operand.label != test.label =>
        {
            Next(Holder::Expr(then))
        }
        Site::Result(function) => Done(Origin::Signature(function)),
        site => Done(Origin::Need(site)),
    }
}

fn in_found<'a>(constraint: Constraint<'a>, path: &mut Path) -> Option<Progress<'a>> {
    if let Some(variable) = variable_on_the_way(constraint.found, path) {
        return Some(Next(variable));
    }
    Some(match constraint.site {
        Site::Operand(_, operand) => Next(Holder::Expr(operand)),
        Site::Result(function) => Next(Holder::Expr(&function.body)),
        Site::Call(call) => match (call.kind, path.pop()) {
            (Kind::Call(_, arguments), Some(index)) => Next(Holder::Expr(arguments.get(index)?)),
            _ => Done(Origin::Need(constraint.site)),
        },
    })
}

/// The variable that `path` runs into in `type_`, if it does. The rest of the path then remains.
fn variable_on_the_way<'a>(mut type_: Type<'a>, path: &mut Path) -> Option<Holder<'a>> {
    let mut rest = path.len();
    loop {
        if let Type::Var(variable) = type_ {
            path.truncate(rest);
            return Some(Holder::Variable(variable));
        }
        rest = rest.checked_sub(1)?;
        type_ = type_.parts().nth(path[rest])?;
    }
}

/// The leftmost place where the two sides differed `then`, and what was expected there.
pub(super) fn first_difference<'a>(
    then: &Past<'_, 'a>,
    constraint: Constraint<'a>,
) -> Option<(Path, Type<'a>)> {
    fn search<'a>(
        then: &Past<'_, 'a>,
        (left, right): (Type<'a>, Type<'a>),
        seen: &mut Set<(ByAddress<'a>, ByAddress<'a>)>,
    ) -> Option<(Path, Type<'a>)> {
        let (left, right) = (then.head(left), then.head(right));
        if left.is(right) || !seen.insert((ByAddress(left), ByAddress(right))) {
            return None;
        }
        if !left.has_same_head(right) {
            return Some((vec![], left));
        }
        left.parts().zip(right.parts()).enumerate().find_map(|(index, pair)| {
            let (mut path, expected) = search(then, pair, seen)?;
            path.push(index);
            Some((path, expected))
        })
    }
    search(then, (constraint.expected, constraint.found), &mut Set::default())
}
