//! What the stepper says of each step.

use garter_infer::{Event, Failure, Site, Step};
use garter_ir::core::{Binder, Binding, Expr, Kind};
use garter_ir::{Map, Name, Place, types::Type};

use super::{Follower, history::read};
use crate::explain::outline::{Node, Subject};
use crate::explain::witness::is_turned;
use crate::printer::{Assignment, substitution};

/// What a fresh variable is the type of.
#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    Parameter(&'a Binder<'a>),
    ResultOf(&'a Binder<'a>),
    Call,
    Element,
}

/// A rule does not say why it takes a variable, but it shows by what it does with it first.
pub fn purposes<'a>(events: &[Event<'a>]) -> Map<Name, Purpose<'a>> {
    let (mut purposes, mut functions) = (Map::default(), Map::default());
    let mut note = |type_, purpose| {
        if let Type::Var(variable) = type_ {
            purposes.entry(variable).or_insert(purpose);
        }
    };
    for event in events {
        match event.step {
            Step::EnterBinding(Binding::Group(group)) => {
                functions.extend(group.iter().map(|it| (it.name.name, it.parameters)));
            }
            Step::Bind(binder, Type::Function(types, &result)) => {
                let Some(parameters) = functions.get(&binder.name) else { continue };
                parameters.iter().zip(types).for_each(|(it, &of)| note(of, Purpose::Parameter(it)));
                note(result, Purpose::ResultOf(binder));
            }
            Step::Bind(binder, type_) => note(type_, Purpose::Parameter(binder)),
            Step::Leave(Expr { kind: Kind::Datum(_), .. }, type_) => {
                type_.parts().for_each(|it| note(it, Purpose::Element));
            }
            Step::Unify(constraint, _) if matches!(constraint.site, Site::Call(_)) => {
                constraint.found.parts().last().into_iter().for_each(|it| note(it, Purpose::Call));
            }
            _ => {}
        }
    }
    purposes
}

impl<'a> Follower<'_, 'a, '_> {
    pub fn starts(&self, node: &Node<'a>) -> String {
        match *self.witness.step(node.start) {
            Step::EnterFunction(function, type_) => {
                let name = self.witness.spell(function.name.name);
                format!("The body of `{name}` must fit `{}`.", self.show(type_, node.start))
            }
            _ => format!("The rule `{}` starts.", self.witness.rule(node)),
        }
    }

    pub fn ends(&self, node: &Node<'a>, end: usize) -> String {
        match (node.subject, node.type_.map(|type_| self.show(type_, end))) {
            (Subject::Function(function), Some(type_)) => {
                format!("`{}` has the type `{type_}`.", self.witness.spell(function.name.name))
            }
            (Subject::Expr(Expr { kind: Kind::Var(_), .. }), Some(type_))
                if node.items.is_empty() =>
            {
                format!("The environment gives it the type `{type_}`.")
            }
            (_, Some(type_)) => format!("It has the type `{type_}`."),
            (_, None) => "The definition is done.".into(),
        }
    }

    /// For an action that is shown: what it is called; what it did; and where, unless at its node.
    pub fn describe(&self, event: usize) -> Option<(&'static str, String, Option<Place>)> {
        let (witness, now) = (self.witness, |type_| self.show(type_, event));
        Some(match witness.step(event) {
            &Step::Fresh(variable) => {
                let Type::Var(name) = variable else { return None };
                let (what, binder) = match self.purposes.get(&name) {
                    Some(Purpose::Parameter(it)) => ("the type of", Some(it)),
                    Some(Purpose::ResultOf(it)) => ("the type of the result of", Some(it)),
                    Some(Purpose::Call) => ("the type of this call", None),
                    Some(Purpose::Element) => ("the type of its elements", None),
                    None => ("a type", None),
                };
                let whose =
                    binder.map_or(String::new(), |it| format!(" `{}`", witness.spell(it.name)));
                let says = format!("`{}` stands for {what}{whose}, not yet known.", now(variable));
                ("fresh", says, binder.map(|it| it.place))
            }
            Step::Bind(binder, scheme) if self.out.scopes.bound.contains(&binder.name) => {
                let entry = [&witness.spell(binder.name), self.out.signs[0], &now(*scheme)];
                (
                    "bind",
                    format!("`{}` joins the environment.", entry.join(" ")),
                    Some(binder.place),
                )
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
                let mut sides = [constraint.expected, constraint.found];
                sides.rotate_left(is_turned(constraint).into());
                let [left, right] = sides.map(|side| read(witness, side, witness.before(event)).1);
                let result = match unification.outcome {
                    Ok(()) => self.assigned(event),
                    Err(Failure::Clash(..)) if unification.comparisons.len() <= 1 => {
                        "and cannot".into()
                    }
                    Err(Failure::Clash(left, right)) => {
                        format!("but `{}` is not `{}`", now(left), now(right))
                    }
                    Err(Failure::Occurs(name, type_)) => {
                        format!("but `{}` occurs in `{}`", now(Type::Var(name)), now(type_))
                    }
                };
                let place = match constraint.site {
                    Site::Operand(_, operand) => operand.place,
                    site => site.place(),
                };
                let action = if unification.outcome.is_ok() { "unify" } else { "fail" };
                (action, format!("`{left}` must equal `{right}`, {result}."), Some(place))
            }
            Step::Refuse(error) => ("fail", error.message.clone(), Some(error.place)),
            _ => return None,
        })
    }

    /// How the sentence about a unification that succeeds ends.
    fn assigned(&self, event: usize) -> String {
        let witness = self.witness;
        let made = &witness.trace.subst.assignments()[witness.before(event)..witness.after(event)];
        let made = Vec::from_iter(made.iter().map(|(&name, &type_)| Assignment {
            variable: read(witness, Type::Var(name), 0).1,
            type_: self.show(type_, event),
        }));
        match &made[..] {
            [] => "and does".into(),
            made => format!("so `{}`", substitution(witness.printer.notation, made)),
        }
    }

    /// A type as it was known just after an event.
    fn show(&self, type_: Type<'a>, event: usize) -> String {
        read(self.witness, type_, self.witness.trace.events[event].assigned).1
    }
}
