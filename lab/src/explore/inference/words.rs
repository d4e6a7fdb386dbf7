//! What the stepper says of each step.

use garter_infer::{Event, Failure, Site, Step};
use garter_ir::core::{Expr, Kind};
use garter_ir::{Place, Prim, types::Type};

use super::{Follower, glimpse, write};

impl<'a> Follower<'_, 'a, '_> {
    /// For a step that is shown: what it is called; what it did; and where, unless at its own node.
    pub fn describe(&self, event: &Event<'a>) -> Option<(&'static str, String, Option<Place>)> {
        let now = |type_| self.show(type_, event.assigned);
        Some(match &event.step {
            Step::Enter(expr) => ("start", format!("The rule for `{}` starts.", rule(expr)), None),
            Step::Leave(_, type_) => ("type", format!("It has the type `{}`.", now(*type_)), None),
            Step::EnterFunction(function, type_) => {
                let name = function.name.name.stem();
                ("start", format!("The body of `{name}` must fit `{}`.", now(*type_)), None)
            }
            Step::LeaveFunction(function, type_) => {
                let name = function.name.name.stem();
                ("type", format!("`{name}` has the type `{}`.", now(*type_)), None)
            }
            Step::Fresh(variable) => {
                ("fresh", format!("`{}` stands for a type not yet known.", now(*variable)), None)
            }
            Step::Bind(binder, scheme) => {
                let (name, scheme) = (binder.name.stem(), now(*scheme));
                ("bind", format!("`{name} : {scheme}` joins the environment."), Some(binder.place))
            }
            Step::Instantiate { scheme, instance } => {
                let (scheme, instance) = (now(*scheme), now(*instance));
                ("instantiate", format!("This use of `{scheme}` is at `{instance}`."), None)
            }
            Step::Generalize { name, type_, scheme } => {
                let says = match scheme {
                    Type::Forall(..) => format!("`{}` becomes `{}`.", now(*type_), now(*scheme)),
                    _ => format!("`{}` has no variable of its own to generalize.", now(*type_)),
                };
                ("generalize", says, name.map(|binder| binder.place))
            }
            Step::Unify(constraint, unification) => {
                let before = self.out.steps.last().map_or(0, |step| step.assigned);
                let [expected, found] =
                    [constraint.expected, constraint.found].map(|type_| self.show(type_, before));
                let result = match unification.outcome {
                    Err(Failure::Clash(..)) if unification.comparisons.len() <= 1 => {
                        ", and cannot".into()
                    }
                    outcome => self.unified(outcome, before, event.assigned),
                };
                let place = match constraint.site {
                    Site::Operand(_, operand) => operand.place,
                    site => site.place(),
                };
                let action = if unification.outcome.is_ok() { "unify" } else { "fail" };
                (action, format!("`{expected}` must equal `{found}`{result}."), Some(place))
            }
            Step::Refuse(error) => ("fail", error.message.clone(), Some(error.place)),
            Step::EnterBinding(_) | Step::LeaveBinding(_) => return None,
            // Only the algorithms that the compiler does not use take these.
            Step::Constrain(_) | Step::Solve(_) | Step::Expand(_) => {
                return None;
            }
        })
    }

    /// How the sentence about a unification ends.
    fn unified(&self, outcome: Result<(), Failure<'a>>, before: usize, after: usize) -> String {
        let now = |type_| self.show(type_, after);
        match outcome {
            Ok(()) if before == after => ", and does".into(),
            Ok(()) => {
                let made = self.trace.subst.assignments()[before..after].iter();
                let made = made.map(|(&name, &type_)| {
                    format!("`{} := {}`", write(self.notation, Type::Var(name)), now(type_))
                });
                format!(", so {}", made.collect::<Vec<_>>().join(", "))
            }
            Err(Failure::Clash(left, right)) => {
                format!(", but `{}` is not `{}`", now(left), now(right))
            }
            Err(Failure::Occurs(name, type_)) => {
                format!(", but `{}` occurs in `{}`", now(Type::Var(name)), now(type_))
            }
        }
    }

    fn show(&self, type_: Type<'a>, assigned: usize) -> String {
        let subst = &self.trace.subst;
        write(self.notation, glimpse(subst.arena(), &subst.as_of(assigned), type_))
    }
}

/// The name of the rule for `expr`.
pub fn rule(expr: &Expr) -> &'static str {
    match expr.kind {
        Kind::Int(_) => "Int",
        Kind::Bool(_) => "Bool",
        Kind::Datum(_) => "Const",
        Kind::Var(_) => "Var",
        Kind::Prim(Prim::Pair, _) => "Pair",
        Kind::Prim(prim, _) => prim.symbol(),
        Kind::And(..) => "&&",
        Kind::Or(..) => "||",
        Kind::If(..) => "If",
        Kind::Let(..) => "Let",
        Kind::Lambda(..) => "Lambda",
        Kind::Call(..) => "Call",
        Kind::Annotate(..) => "Annotate",
        Kind::TypeLambda(..) => "TypeLambda",
        Kind::TypeApply(..) => "TypeApply",
    }
}
