//! What is known of a failed unification: where it was met, and where its two types came from.
//!
//! Nothing here is English. The message and its hint are written from a [`Clash`] alone.

use garter_ir::core::{Expr, Kind};
use garter_ir::{Place, types::Type};

use super::origin::{Holder, Origin, first_difference, part_at};
use super::phrases::{Form, Phrase, Phrases, Role};
use super::words::{Words, is_equality};
use crate::infer::{Constraint, Failure, Site, inferrer::Inferrer};

/// In each pair here, what was expected comes before what was found.
pub(super) struct Clash<'i, 'a> {
    pub words: Words<'i, 'a>,
    pub constraint: Constraint<'a>,
    pub failure: Failure<'a>,
    /// The phrase whose type did not fit. If a function does not fit its call, it is the call.
    pub culprit: &'i Phrase<'a>,
    /// The function, in that case.
    pub callee: Option<&'a Expr<'a>>,
    /// The branch, case, element or side whose type the culprit must have too.
    pub twin: Option<&'i Phrase<'a>>,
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
        let (subst, phrases) = (&inferrer.subst, inferrer.phrases());
        let now = subst.as_of(subst.assignments().len());
        let path =
            first_difference(&now, constraint.expected, constraint.found).unwrap_or_default();
        let parts_at = |path: &[usize]| {
            (part_at(&now, constraint.expected, path), part_at(&now, constraint.found, path))
        };
        let (operand, callee, mut whole) = match constraint.site {
            Site::Call(call @ &Expr { kind: Kind::Call(function, arguments), .. }) => {
                match path.last().filter(|&&index| index < arguments.len()) {
                    Some(&index) => (&arguments[index], None, parts_at(&[index])),
                    None => (call, Some(function), parts_at(&[])),
                }
            }
            Site::Operand(_, operand) | Site::Call(operand) => (operand, None, parts_at(&[])),
            Site::Result(function) => (&function.body, None, parts_at(&[])),
        };
        let origin = |holder| inferrer.origin(holder, path.clone());
        let mut origins = (origin(Holder::Expected(constraint)), origin(Holder::Found(constraint)));
        let mut parts = parts_at(&path);

        let (culprit, twin) = match callee {
            Some(_) => (phrases.owner(operand).unwrap_or(&phrases.all[0]), None),
            None => culprit_and_twin(phrases, constraint.site, operand),
        };
        // An element clashes with a list of the others, but the user sees two elements.
        if let (Role::Element, Some(_)) = (culprit.role, twin) {
            let element = |list: Type<'a>| list.parts().next().unwrap_or(list);
            whole = (element(whole.0), element(whole.1));
            if let Kind::Var(_) = operand.kind {
                (whole, parts) = ((whole.1, whole.0), (parts.1, parts.0));
                origins = (origins.1, origins.0);
            }
        }
        let words = Words::new(inferrer, &[]);
        Clash { words, constraint, failure, culprit, callee, twin, whole, parts, origins }
    }

    /// The place of the call or the operation. For two cases, it is that of their match.
    pub fn place(&self) -> Place {
        match (self.culprit.role, self.twin) {
            (Role::Case, Some(_)) => self.words.phrases.parent(self.culprit).expr.place,
            _ => self.constraint.site.place(),
        }
    }

    /// The numbers of parameters and of arguments, if a call fails because they differ.
    pub fn arities(&self) -> Option<(usize, usize)> {
        let (Type::Function(takes, _), Type::Function(given, _)) = self.parts else { return None };
        self.callee.map(|_| (takes.len(), given.len()))
    }
}

/// The phrase that gave `operand` its type at `site`, and its twin.
fn culprit_and_twin<'p, 'a>(
    phrases: &'p Phrases<'a>,
    site: Site<'a>,
    operand: &'a Expr<'a>,
) -> (&'p Phrase<'a>, Option<&'p Phrase<'a>>) {
    let culprit = phrases.first_in(operand);
    let (Site::Operand(whole, _) | Site::Call(whole)) = site else { return (culprit, None) };
    let form = phrases.owner(whole).map(|owner| owner.form);
    match (whole.kind, form) {
        (Kind::If(_, first, second), _) if second.label == operand.label => {
            (culprit, Some(phrases.first_in(first)))
        }
        (Kind::Prim(_, [left, _]) | Kind::Call(_, [left, _]), Some(Form::Operator(symbol)))
            if is_equality(symbol) && left.label != operand.label =>
        {
            (culprit, phrases.of(left))
        }
        (Kind::Call(_, [head, _]), Some(Form::List)) if !matches!(culprit.role, Role::Rest) => {
            match (phrases.of(head), operand.kind) {
                // In a long list the tail is a name, for the elements that come before.
                (Some(head), Kind::Var(_)) => {
                    let elements = &phrases.parent(head).parts;
                    let before = elements.partition_point(|&it| it < head.index).saturating_sub(1);
                    (head, Some(&phrases.all[elements[before]]))
                }
                (head, _) => (culprit, head),
            }
        }
        _ => (culprit, None),
    }
}
