//! The message for a failed unification.
//!
//! The first line has the innermost pair that clashes. The first mark is on the operand at fault,
//! and the others are on the origins of the two types.

use garter_ir::core::{Expr, Kind, Signature};
use garter_ir::types::Type;
use garter_ir::{Diagnostic, Mark, Prim};

use super::origin::{Holder, Origin, Path, first_difference};
use super::words::{Words, add_mark, count, operator, subject};
use crate::infer::inferrer::Inferrer;
use crate::infer::notes::Definition;
use crate::infer::{Constraint, Failure, Site};

/// What is known of a failed unification.
pub(super) struct Clash<'i, 'a> {
    pub words: Words<'i, 'a>,
    pub constraint: Constraint<'a>,
    pub failure: Failure<'a>,
    /// How many variables were assigned before it started.
    pub assigned_before: usize,
    /// The operand or argument at fault. If a call fails as a whole, it is what is called.
    pub culprit: &'a Expr<'a>,
    /// Which argument that is.
    pub argument: Option<usize>,
    /// The type that was expected of it, and the one that was found.
    pub whole: (Type<'a>, Type<'a>),
    /// The innermost parts of those that differ, and their origins.
    pub parts: (Type<'a>, Type<'a>),
    pub origins: (Option<Origin<'a>>, Option<Origin<'a>>),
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
        let (culprit, argument) = culprit(constraint.site, &path);
        let origin = |holder| inferrer.origin(holder, path.clone());
        Clash {
            words: Words::new(inferrer, &[]),
            constraint,
            failure,
            assigned_before: inferrer.notes.enforced.last().map_or(0, |&(before, _)| before),
            culprit,
            argument,
            whole: parts_at(argument.as_slice()),
            parts: parts_at(&path),
            origins: (origin(Holder::Expected(constraint)), origin(Holder::Found(constraint))),
        }
    }

    pub fn diagnostic(&self) -> Diagnostic {
        let message = format!("Type error: {}", self.message());
        let mut error = Diagnostic::new(self.constraint.site.place(), message);
        error.marks.push(self.blame());
        let sides = [(self.origins.1, self.parts.1), (self.origins.0, self.parts.0)];
        let origins = sides.map(|(origin, part)| Some(self.words.origin(origin?, part)));
        let [found, expected] = origins;
        // A call that fails as a whole is itself the origin of the function type that it needs.
        let found = found.filter(|_| !self.fails_as_a_call());
        for mark in [self.counterpart(), found, expected, self.definition()].into_iter().flatten() {
            add_mark(&mut error, mark);
        }
        let is_after = |mark: &Mark| mark.place.end <= error.marks[0].place.start;
        if error.marks[1..].iter().any(is_after) && !error.marks[0].label.contains(", but ") {
            error.marks[0].label.insert_str(0, "but ");
        }
        Diagnostic { notes: self.notes(), hint: self.hint(), ..error }
    }

    /// The numbers of parameters and of arguments, if a call fails because they differ.
    pub fn arities(&self) -> Option<(usize, usize)> {
        match (self.constraint.site, self.argument, self.parts) {
            (Site::Call(_), None, (Type::Function(takes, _), Type::Function(given, _))) => {
                Some((takes.len(), given.len()))
            }
            _ => None,
        }
    }

    /// Whether what is called is no function of so many parameters.
    pub fn fails_as_a_call(&self) -> bool {
        matches!(self.constraint.site, Site::Call(_)) && self.argument.is_none()
    }

    fn message(&self) -> String {
        let show = |type_| self.words.show(type_);
        match (self.arities(), self.failure) {
            (Some((takes, given)), _) => format!(
                "arity mismatch: {} takes {}, but is given {given}",
                subject(self.culprit, "the function"),
                count(takes, "argument"),
            ),
            (_, Failure::Clash(left, right)) => {
                format!("cannot unify {} and {}", show(left), show(right))
            }
            (_, Failure::Occurs(variable, type_)) => {
                let variable = show(Type::Var(variable));
                format!("occurs check fails: {variable} occurs in {}", show(type_))
            }
        }
    }

    /// The mark on the culprit.
    fn blame(&self) -> Mark {
        let (words, (expected, found)) = (&self.words, self.whole);
        let this = |noun| subject(self.culprit, noun);
        let label = match self.constraint.site {
            Site::Call(call) if self.fails_as_a_call() => match (self.arities(), self.failure) {
                (Some((_, given)), _) => {
                    let label = format!("this call has {}", count(given, "argument"));
                    return Mark { place: call.place, label };
                }
                (_, Failure::Occurs(..)) => {
                    format!(
                        "{} is called with an argument whose type contains its own",
                        this("this")
                    )
                }
                _ => format!("{} {}, but it is called", this("this"), words.has(expected)),
            },
            Site::Call(_) => format!("{} {}", this("this argument"), words.has(found)),
            Site::Result(function) => {
                format!("the result of `{}` {}", function.name.name.stem(), words.has(found))
            }
            Site::Operand(Expr { kind: Kind::If(..), .. }, _) if self.counterpart().is_some() => {
                format!("this branch {}", words.has(found))
            }
            Site::Operand(..) if self.counterpart().is_some() => {
                format!("this side {}", words.has(found))
            }
            Site::Operand(whole, _) => {
                let needed = words.a(expected);
                format!(
                    "{} needs {needed}, but {} {}",
                    operator(whole),
                    this("this"),
                    words.has(found)
                )
            }
        };
        Mark { place: self.culprit.place, label }
    }

    /// The expression whose type the culprit must have too: the first branch, or the left side.
    pub fn twin(&self) -> Option<&'a Expr<'a>> {
        let Site::Operand(whole, operand) = self.constraint.site else { return None };
        match whole.kind {
            Kind::If(_, first, second)
            | Kind::Prim(Prim::Equal | Prim::NotEqual, [first, second]) => {
                (second.label == operand.label).then_some(first)
            }
            _ => None,
        }
    }

    /// The mark on that.
    fn counterpart(&self) -> Option<Mark> {
        let (twin, has) = (self.twin()?, self.words.has(self.whole.0));
        Some(match self.constraint.site {
            Site::Operand(Expr { kind: Kind::If(..), .. }, _) => {
                Mark { place: result_of(twin).place, label: format!("this branch {has}") }
            }
            _ => Mark { place: twin.place, label: format!("this side {has}") },
        })
    }

    /// The mark on the value of a culprit that is a name, since the slip is often there.
    fn definition(&self) -> Option<Mark> {
        let Kind::Var(name) = self.culprit.kind else { return None };
        let Definition::Value(value) = self.words.inferrer.notes.definitions.get(&name)? else {
            return None;
        };
        let label = format!("`{}` has its type from this", name.stem());
        let is_short = value.place.start.line == value.place.end.line;
        let is_made_here =
            |origin| matches!(origin, Origin::Value(it) if value.place.holds(it.place));
        let is_news = !self.fails_as_a_call() && !self.origins.1.is_some_and(is_made_here);
        (is_short && is_news).then_some(Mark { place: value.place, label })
    }

    /// The whole types, where the first line has only parts of them.
    fn notes(&self) -> Vec<String> {
        let (words, mut notes) = (&self.words, vec![]);
        let expected = words.show(self.whole.0);
        let is_part = !self.whole.0.is(self.parts.0);
        match (self.constraint.site, self.argument) {
            (Site::Call(Expr { kind: Kind::Call(function, _), .. }), Some(index))
                if is_part || matches!(self.failure, Failure::Occurs(..)) =>
            {
                let function = subject(function, "the function");
                notes.push(format!("{function} expects {expected} as argument {}", index + 1));
            }
            (Site::Call(_), _) if self.arities().is_some() => {
                notes.push(format!("{} has the type {expected}", subject(self.culprit, "it")));
            }
            (Site::Result(function), _) => {
                let name = function.name.name.stem();
                notes.extend(match function.signature {
                    Signature::Inferred => Some(format!("the uses of `{name}` expect {expected}")),
                    _ => is_part.then(|| format!("the signature of `{name}` promises {expected}")),
                });
            }
            _ if is_part && self.twin().is_none() => notes.push(format!("expected {expected}")),
            _ => {}
        }
        match (self.failure, self.arities()) {
            (Failure::Clash(Type::Function(left, _), Type::Function(right, _)), None) => {
                let (left, right) = (count(left.len(), "parameter"), right.len());
                notes.push(format!(
                    "the arity differs: one function has {left}, and the other {right}"
                ));
            }
            (Failure::Occurs(variable, _), _) => {
                let variable = words.show(Type::Var(variable));
                notes.push(format!(
                    "the type {variable} would have to contain itself, and no type does"
                ));
            }
            _ => {}
        }
        notes
    }
}

/// The expression at fault in a clash at `path`, and which argument it is.
fn culprit<'a>(site: Site<'a>, path: &Path) -> (&'a Expr<'a>, Option<usize>) {
    match (site, path.last()) {
        (Site::Call(Expr { kind: Kind::Call(_, arguments), .. }), Some(&index))
            if index < arguments.len() =>
        {
            (&arguments[index], Some(index))
        }
        (Site::Call(Expr { kind: Kind::Call(function, _), .. }), _) => (function, None),
        (Site::Call(operand) | Site::Operand(_, operand), _) => (result_of(operand), None),
        (Site::Result(function), _) => (result_of(&function.body), None),
    }
}

/// What gives `expr` its value, after any `let`s.
fn result_of<'a>(expr: &'a Expr<'a>) -> &'a Expr<'a> {
    match expr.kind {
        Kind::Let(_, body) => result_of(body),
        _ => expr,
    }
}
