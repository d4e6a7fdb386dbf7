//! Finds where a type came from, however far away.
//!
//! Inference keeps no such record, and needs none. The `Int` that a variable stands for came from
//! the other side of the unification that assigned the variable. That side is the type of some
//! expression, which either made the `Int` itself or had it from another variable. So we follow
//! one part of a type back through the notes, until we reach the code that made it.

use garter_ir::core::{Expr, Function, Kind, Signature};
use garter_ir::types::{ByAddress, Type};
use garter_ir::{Name, Place, Set};

use super::phrases::{Form, Role};
use super::words::{is_constructor, signature_place};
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
    /// An operand, whose operation needs this type.
    Need(&'a Expr<'a>),
    /// A call, which needs a function.
    Call(&'a Expr<'a>),
    /// A pattern. If it is not `sure`, it may be a later one of the same match.
    Pattern { place: Place, sure: bool },
    /// A `def`, which is a function.
    Definition(&'a Function<'a>),
    /// The signature of a `def`, or the declaration of a constructor.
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
                Holder::Expected(constraint) => self.in_expected(constraint, &mut path),
                Holder::Found(constraint) => in_found(constraint, &mut path)?,
            };
            match progress {
                Next(next) => holder = next,
                Done(origin) => return Some(self.without_glue(origin, &path)),
            }
        }
        None
    }

    /// Lays what glue has made at the door of its phrase, or of a pattern.
    fn without_glue(&self, origin: Origin<'a>, path: &Path) -> Origin<'a> {
        let phrases = self.phrases();
        let (Origin::Value(expr) | Origin::Need(expr) | Origin::Mention(expr, _)) = origin else {
            return origin;
        };
        let Some(owner) = phrases.owner(expr).filter(|_| phrases.of(expr).is_none()) else {
            return origin;
        };
        match (origin, phrases.parts(owner).first().map(|first| first.role)) {
            (Origin::Need(_), Some(Role::Matched(_))) => Origin::Need(phrases.first_in(expr).expr),
            (_, Some(Role::Matched(first))) => match phrases.accessors.get(&expr.label) {
                Some(&place) => Origin::Pattern { place, sure: true },
                None => {
                    let is_outside = expr.place == first && path.len() <= 1;
                    Origin::Pattern { place: first, sure: is_outside || owner.parts.len() == 2 }
                }
            },
            _ => Origin::Value(owner.expr),
        }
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
        let then = self.subst.as_of(assignment);
        let way = first_difference(&then, constraint.expected, constraint.found)?;
        let is_expected = part_at(&then, constraint.expected, &way).is(Type::Var(variable));
        path.extend(way);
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
                    let is_declared = !signature_place(function).is_empty()
                        && is_constructor(name)
                        && self.phrases().of(expr).is_some();
                    Done(if is_declared {
                        Origin::Signature(function)
                    } else {
                        Origin::Mention(expr, name)
                    })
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

    fn in_expected(&self, constraint: Constraint<'a>, path: &mut Path) -> Progress<'a> {
        if let Some(variable) = variable_on_the_way(constraint.expected, path) {
            return Next(variable);
        }
        match constraint.site {
            Site::Call(call @ &Expr { kind: Kind::Call(function, arguments), .. }) => {
                // `++` and `...` have become calls, but are seen as operators.
                let form = self.phrases().owner(call).map(|owner| owner.form);
                match (form, path.last().and_then(|&index| arguments.get(index))) {
                    (Some(Form::Operator(_) | Form::List), Some(it)) => Done(Origin::Need(it)),
                    _ => Next(Holder::Expr(function)),
                }
            }
            Site::Operand(&Expr { kind: Kind::If(test, then, _), .. }, operand)
                if operand.label != test.label =>
            {
                Next(Holder::Expr(then))
            }
            Site::Operand(_, operand) | Site::Call(operand) => Done(Origin::Need(operand)),
            Site::Result(function) => Done(Origin::Signature(function)),
        }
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
            _ => Done(Origin::Call(call)),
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

/// The leftmost part in which two types differed `then`.
pub(super) fn first_difference<'a>(
    then: &Past<'_, 'a>,
    left: Type<'a>,
    right: Type<'a>,
) -> Option<Path> {
    fn search<'a>(
        then: &Past<'_, 'a>,
        (left, right): (Type<'a>, Type<'a>),
        seen: &mut Set<(ByAddress<'a>, ByAddress<'a>)>,
    ) -> Option<Path> {
        let (left, right) = (then.head(left), then.head(right));
        if left.is(right) || !seen.insert((ByAddress(left), ByAddress(right))) {
            return None;
        }
        if !left.has_same_head(right) {
            return Some(vec![]);
        }
        left.parts().zip(right.parts()).enumerate().find_map(|(index, pair)| {
            let mut path = search(then, pair, seen)?;
            path.push(index);
            Some(path)
        })
    }
    search(then, (left, right), &mut Set::default())
}

/// The part of a type that `path` led to `then`.
pub(super) fn part_at<'a>(then: &Past<'_, 'a>, type_: Type<'a>, path: &[usize]) -> Type<'a> {
    let down = |type_: Type<'a>, &index| then.head(type_.parts().nth(index).unwrap_or(type_));
    path.iter().rev().fold(then.head(type_), down)
}
