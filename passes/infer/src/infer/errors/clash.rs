//! What is known of a failed unification: who is at fault, in what role, and what would have done.
//!
//! Nothing here is English. The message and its hint are written from a [`Clash`] alone.

use garter_ir::core::{Expr, Function, Kind};
use garter_ir::{Name, Prim, types::Type};

use super::origin::{Holder, Origin, first_difference};
use super::words::Words;
use crate::infer::{Constraint, Failure, Site, Subst, inferrer::Inferrer, unify};

/// No guess is tried on types with more parts than this.
const LARGEST_TRIED: usize = 1_000;

/// In each pair here, what was expected comes before what was found.
pub(super) struct Clash<'i, 'a> {
    pub words: Words<'i, 'a>,
    pub constraint: Constraint<'a>,
    pub failure: Failure<'a>,
    /// How many variables were assigned before it started.
    pub assigned_before: usize,
    /// The expression at fault.
    pub culprit: &'a Expr<'a>,
    pub role: Role<'a>,
    /// The type that was expected of it, and the one that was found.
    pub whole: (Type<'a>, Type<'a>),
    /// The innermost parts of those that differ, and their origins.
    pub parts: (Type<'a>, Type<'a>),
    pub origins: (Option<Origin<'a>>, Option<Origin<'a>>),
}

/// What the culprit is to the code around it.
#[derive(Clone, Copy)]
pub(super) enum Role<'a> {
    /// It is called, and is no function of so many parameters.
    Callee,
    /// It is given to this function, at this index.
    Argument(&'a Expr<'a>, usize),
    /// It is the second branch of an `if`, and this is the first.
    Branch(&'a Expr<'a>),
    /// It is compared with this.
    Side(&'a Expr<'a>),
    /// It is any other operand of this.
    Operand(&'a Expr<'a>),
    /// It is the result of this `def`.
    Result(&'a Function<'a>),
}

impl<'i, 'a> Clash<'i, 'a> {
    pub fn new(
        inferrer: &'i Inferrer<'a>,
        constraint: Constraint<'a>,
        failure: Failure<'a>,
    ) -> Self {
        let subst = &inferrer.subst;
        let now = subst.as_of(subst.assignments().len());
        let path = first_difference(&now, constraint).map_or(vec![], |(path, _)| path);
        let parts_at = |path: &[usize]| {
            let down =
                |type_: Type<'a>, &index| subst.head(type_.parts().nth(index).unwrap_or(type_));
            let follow = |type_| path.iter().rev().fold(subst.head(type_), down);
            (follow(constraint.expected), follow(constraint.found))
        };
        let (culprit, role) = culprit(constraint.site, path.last().copied());
        let origin = |holder| inferrer.origin(holder, path.clone());
        Clash {
            words: Words::new(inferrer, &[]),
            constraint,
            failure,
            assigned_before: inferrer.notes.enforced.last().map_or(0, |&(before, _)| before),
            culprit,
            role,
            whole: if let Role::Argument(_, at) = role { parts_at(&[at]) } else { parts_at(&[]) },
            parts: parts_at(&path),
            origins: (origin(Holder::Expected(constraint)), origin(Holder::Found(constraint))),
        }
    }

    /// Which argument the culprit is.
    pub fn argument(&self) -> Option<usize> {
        if let Role::Argument(_, index) = self.role { Some(index) } else { None }
    }

    /// The expression whose type the culprit must have too.
    pub fn twin(&self) -> Option<&'a Expr<'a>> {
        if let Role::Branch(twin) | Role::Side(twin) = self.role { Some(twin) } else { None }
    }

    /// The numbers of parameters and of arguments, if a call fails because they differ.
    pub fn arities(&self) -> Option<(usize, usize)> {
        let (Type::Function(takes, _), Type::Function(given, _)) = self.parts else { return None };
        matches!(self.role, Role::Callee).then_some((takes.len(), given.len()))
    }

    /// Whether the two would have unified, in the place of the constraint that failed.
    pub fn fit(&self, expected: Type<'a>, found: Type<'a>) -> bool {
        let inferrer = self.words.inferrer;
        let before = inferrer.subst.as_of(self.assigned_before);
        let (expected, found) = (before.apply(expected), before.apply(found));
        expected.size() + found.size() <= LARGEST_TRIED
            && unify(&mut Subst::new(inferrer.arena), expected, found).is_ok()
    }

    /// The function and the arguments' types, if a call failed.
    pub fn call(&self) -> Option<(&'a Expr<'a>, &'a [Type<'a>])> {
        match (self.constraint.site, self.constraint.found) {
            (Site::Call(Expr { kind: Kind::Call(function, _), .. }), Type::Function(given, _)) => {
                Some((function, given))
            }
            _ => None,
        }
    }

    /// Whether the call would have worked with arguments of these types.
    pub fn takes(&self, arguments: &[Type<'a>]) -> bool {
        let call = Type::function(self.words.inferrer.arena, arguments, Type::Var(Name::new("?")));
        self.fit(self.constraint.expected, call)
    }

    /// Whether all would have been well had the culprit had this type.
    pub fn accepts(&self, type_: Type<'a>) -> bool {
        match (self.call(), self.argument()) {
            (Some((_, given)), Some(index)) => {
                self.takes(&[&given[..index], &[type_], &given[index + 1..]].concat())
            }
            (Some(_), None) => self.fit(type_, self.constraint.found),
            (None, _) => self.fit(self.constraint.expected, type_),
        }
    }
}

/// The expression at fault, when the two types of `site` differ in their part of this index.
fn culprit<'a>(site: Site<'a>, part: Option<usize>) -> (&'a Expr<'a>, Role<'a>) {
    let (whole, operand) = match site {
        Site::Operand(whole, operand) => (whole, operand),
        Site::Call(call) => (call, call),
        Site::Result(function) => return (result_of(&function.body), Role::Result(function)),
    };
    let role = match whole.kind {
        Kind::Call(function, arguments) => {
            return match part.filter(|&index| index < arguments.len()) {
                Some(index) => (&arguments[index], Role::Argument(function, index)),
                None => (function, Role::Callee),
            };
        }
        Kind::If(_, first, second) if second.label == operand.label => Role::Branch(first),
        Kind::Prim(Prim::Equal | Prim::NotEqual, [left, right]) if right.label == operand.label => {
            Role::Side(left)
        }
        _ => Role::Operand(whole),
    };
    (result_of(operand), role)
}

/// What gives `expr` its value, after any `let`s.
pub(super) fn result_of<'a>(expr: &'a Expr<'a>) -> &'a Expr<'a> {
    if let Kind::Let(_, body) = expr.kind { result_of(body) } else { expr }
}
