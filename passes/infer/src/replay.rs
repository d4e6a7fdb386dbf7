//! Makes a [`Trace`] of the steps that another implementation has told, so that whatever shows our
//! inference can show that one.

use garter_ir::core::{Binder, Binding, Expr, Function, Kind};
use garter_ir::typed::Told;
use garter_ir::{Arenas, Map, Name, types::Type};

use crate::{Constraint, Env, Event, Failure, Scope, Site, Step, Subst, Trace, Unification};

/// The trace of these steps, up to the first that fails. Its outcome is left for the caller to set.
/// An error says which step makes no sense.
pub fn replay<'a>(
    arena: &'a Arenas<'a>,
    main: &'a Expr<'a>,
    lines: &[String],
) -> Result<Trace<'a>, String> {
    let (subst, env) = (Subst::new(arena), Env::default());
    let mut player = Player { subst, env, main, open: vec![], binders: Map::default() };
    let mut events: Vec<Event> = vec![];
    for (number, line) in (1..).zip(lines.iter().take(Told::MOST)) {
        let step = Told::read(line).and_then(|told| Ok(player.step(told)?));
        if let Some(step) = step.map_err(|why| format!("step {number}: {why}"))? {
            let (scope, assigned) = (player.env.scope(), player.subst.assignments().len());
            events.push(Event { step, scope, assigned });
        }
        if events.last().is_some_and(|event| event.step.has_failed()) {
            break;
        }
    }
    let Player { subst, env, .. } = player;
    Ok(Trace { events, cut_short: lines.len() > Told::MOST, subst, env, outcome: Err(vec![]) })
}

struct Player<'a> {
    subst: Subst<'a>,
    env: Env<'a>,
    main: &'a Expr<'a>,
    /// What has been entered and not left, the innermost last.
    open: Vec<Open<'a>>,
    binders: Map<Name, &'a Binder<'a>>,
}

#[derive(Clone, Copy)]
struct Open<'a> {
    node: Node<'a>,
    scope: Scope,
    /// The subexpression that was left last.
    operand: Option<&'a Expr<'a>>,
}

#[derive(Clone, Copy)]
enum Node<'a> {
    Expr(&'a Expr<'a>),
    Binding(&'a Binding<'a>),
    Function(&'a Function<'a>),
}

const MISPLACED: &str = "it is out of place";

impl<'a> Player<'a> {
    fn step(&mut self, told: Told<'a>) -> Result<Option<Step<'a>>, &'static str> {
        let within = self.open.last().map(|open| open.node);
        Ok(Some(match (told, within) {
            (Told::Enter(label), _) => {
                let expr = self.inside(within).into_iter().find(|expr| expr.label == label);
                let expr = expr.ok_or("no expression directly inside the last has that label")?;
                if let Kind::Lambda(parameters, _) = expr.kind {
                    self.binders.extend(parameters.iter().map(|it| (it.name, it)));
                }
                self.enter(Node::Expr(expr), Step::Enter(expr))
            }
            (Told::EnterBinding(name), Some(Node::Expr(&Expr { kind: Kind::Let(run, _), .. }))) => {
                let is_named =
                    |it: &&'a Binding<'a>| binders(it).first().is_some_and(|it| it.name == name);
                let binding = run.iter().find(is_named).ok_or(MISPLACED)?;
                self.binders.extend(binders(binding).into_iter().map(|it| (it.name, it)));
                self.enter(Node::Binding(binding), Step::EnterBinding(binding))
            }
            (Told::EnterFunction(name, type_), Some(Node::Binding(Binding::Group(group)))) => {
                let function = group.iter().find(|it| it.name.name == name).ok_or(MISPLACED)?;
                self.binders.extend(function.parameters.iter().map(|it| (it.name, it)));
                self.enter(Node::Function(function), Step::EnterFunction(function, type_))
            }
            (Told::Leave(type_), Some(Node::Expr(expr))) => {
                self.leave();
                self.open.last_mut().into_iter().for_each(|open| open.operand = Some(expr));
                Step::Leave(expr, type_)
            }
            (Told::Leave(type_), Some(Node::Function(function))) => {
                self.leave();
                Step::LeaveFunction(function, type_)
            }
            (Told::LeaveBinding, Some(Node::Binding(binding))) => {
                self.open.pop();
                Step::LeaveBinding(binding)
            }
            (Told::Fresh(variable), Some(_)) => Step::Fresh(variable),
            (Told::Bind(name, scheme), Some(_)) => {
                let binder = self.unbound(name)?;
                self.env.bind(&mut self.subst, name, scheme);
                Step::Bind(binder, scheme)
            }
            (Told::Instantiate(scheme, instance), Some(_)) => {
                Step::Instantiate { scheme, instance }
            }
            (Told::Generalize(name, type_, scheme), _) => {
                let name = name.map(|name| self.unbound(name)).transpose()?;
                Step::Generalize { name, type_, scheme }
            }
            (Told::Assign(variable, type_), Some(_)) => {
                let mut occurs = crate::free_variables(self.subst.apply(type_)).contains(&variable);
                occurs |= matches!(type_, Type::Forall(bound, _) if bound.contains(&variable));
                if occurs || self.subst.get(variable).is_some() {
                    return Err("its variable is assigned already, or occurs in its type");
                }
                self.subst.insert(variable, type_);
                return Ok(None);
            }
            (Told::Unify(expected, found, fault), Some(_)) => {
                let outcome = match fault {
                    None => Ok(()),
                    Some((Type::Var(variable), type_)) => Err(Failure::Occurs(variable, type_)),
                    Some((left, right)) => Err(Failure::Clash(left, right)),
                };
                let constraint = Constraint { expected, found, site: self.site() };
                Step::Unify(constraint, Unification { comparisons: vec![], outcome })
            }
            (Told::Refuse(fault), Some(_)) => Step::Refuse(fault),
            _ => return Err(MISPLACED),
        }))
    }

    /// The expressions that may be entered next.
    fn inside(&self, node: Option<Node<'a>>) -> Vec<&'a Expr<'a>> {
        match node {
            None => vec![self.main],
            Some(Node::Expr(&Expr { kind: Kind::Let(_, body), .. })) => vec![body],
            Some(Node::Expr(expr)) => expr.children(),
            Some(Node::Binding(Binding::Value(_, value))) => vec![value],
            Some(Node::Binding(Binding::Group(group))) => group.iter().map(|it| &it.body).collect(),
            Some(Node::Function(function)) => vec![&function.body],
        }
    }

    fn enter(&mut self, node: Node<'a>, step: Step<'a>) -> Step<'a> {
        self.open.push(Open { node, scope: self.env.scope(), operand: None });
        step
    }

    fn leave(&mut self) {
        self.open.pop().into_iter().for_each(|open| self.env.restore(open.scope));
    }

    /// The binder of a name that is about to be bound. A group binds its names twice: to check its
    /// bodies, and then for good.
    fn unbound(&mut self, name: Name) -> Result<&'a Binder<'a>, &'static str> {
        if let (Some(_), Some(open)) = (self.env.get(name), self.open.last()) {
            let own = self.env.entries_of(self.env.scope());
            let mut own = own.take_while(|entry| entry.2.number() >= open.scope.number());
            let before = own.find(|entry| entry.0 == name).map(|entry| entry.2);
            drop(own);
            before.into_iter().for_each(|scope| self.env.restore(scope));
        }
        self.binders.get(&name).copied().ok_or("nothing here binds that name")
    }

    /// Who asks for a unification now.
    fn site(&self) -> Site<'a> {
        let Open { node, operand, .. } = self.open[self.open.len() - 1];
        match node {
            Node::Expr(call @ Expr { kind: Kind::Call(..), .. }) => Site::Call(call),
            Node::Expr(whole) | Node::Binding(Binding::Value(_, whole)) => {
                Site::Operand(whole, operand.unwrap_or(whole))
            }
            Node::Function(function) => Site::Result(function),
            Node::Binding(Binding::Group(group)) => Site::Result(&group[0]),
        }
    }
}

fn binders<'a>(binding: &'a Binding<'a>) -> Vec<&'a Binder<'a>> {
    match binding {
        Binding::Value(binder, _) => vec![binder],
        Binding::Group(group) => group.iter().map(|function| &function.name).collect(),
    }
}
